#include "simulator/store.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/disk.h"
#include "base/path.h"

static enum bxc_status load_bytes(struct bxc_card *card, struct bxc_name name,
                                  struct bxc_bytes bytes, struct bxc_error *error)
{
    struct bxc_envelope envelope;

    BXC_TRY(bxc_file_open(bytes, &envelope, error));
    if (!bxc_name_equal(envelope.name, name))
        return BXC_FAIL(error, BXC_BAD_INPUT, "it holds %s", envelope.name.text);
    return bxc_card_load(card, bytes, error);
}

static enum bxc_status load_file(struct bxc_card *card, struct bxc_name name, const char *path,
                                 struct bxc_error *error)
{
    struct bxc_buffer bytes = {};
    enum bxc_status status =
        bxc_disk_read(path, BXC_FILE_MAX_BYTES, _("a card file"), &bytes, error);

    if (status == BXC_OK && load_bytes(card, name, bxc_buffer_bytes(&bytes), error) != BXC_OK)
        status = bxc_error_prefix(error, "%s", path);
    bxc_buffer_clear(&bytes);
    return status;
}

enum bxc_status bxc_store_load(const char *folder, struct bxc_card *card, struct bxc_error *error)
{
    struct bxc_arena arena = {};
    const char **names;
    size_t count;

    if (access(folder, F_OK) != 0)
        return BXC_OK;

    enum bxc_status status = bxc_disk_list(folder, &arena, &names, &count, error);
    for (size_t i = 0; status == BXC_OK && i < count; i++) {
        const char *path = bxc_path_join(&arena, folder, names[i]);
        struct bxc_name name;
        struct bxc_error ignored;

        if (bxc_name_parse(names[i], &name, &ignored) == BXC_OK && strcmp(names[i], name.text) == 0)
            status = path != nullptr ? load_file(card, name, path, error) : BXC_NO_MEMORY(error);
    }
    bxc_arena_clear(&arena);
    return status;
}

enum bxc_status bxc_store_write(const char *folder, struct bxc_file file, struct bxc_error *error)
{
    struct bxc_arena arena = {};
    const char *path = bxc_path_join(&arena, folder, file.name.text);
    enum bxc_status status =
        path != nullptr ? bxc_disk_make_folder(folder, error) : BXC_NO_MEMORY(error);

    if (status == BXC_OK && file.bytes.size > 0)
        status = bxc_disk_write(path, file.bytes, error);
    else if (status == BXC_OK && unlink(path) != 0 && errno != ENOENT)
        status = BXC_FAIL_ERRNO(error, BXC_SYSTEM_FAILED, errno, "%s: cannot delete", path);
    bxc_arena_clear(&arena);
    return status;
}
