#include "fleet/card_files.h"

#include <string.h>

#include "base/path.h"

struct loader {
    struct bxc_arena *arena;
    struct bxc_error *error;
    struct bxc_file *items;
    size_t count;
};

bool bxc_path_is_source(const char *path)
{
    /* Notepad adds ".txt" to "shop.led". */
    return (bxc_path_has_extension(path, ".led") || bxc_path_has_extension(path, ".txt")) &&
           !bxc_disk_is_folder(path);
}

static enum bxc_status add(struct loader *loader, struct bxc_bytes bytes)
{
    struct bxc_arena *arena = loader->arena;
    struct bxc_error *error = loader->error;
    struct bxc_envelope envelope;

    BXC_TRY(bxc_file_open(bytes, &envelope, error));
    const struct bxc_file *earlier =
        bxc_files_find((struct bxc_files){loader->items, loader->count}, envelope.name);
    if (earlier != nullptr && !bxc_bytes_equal(earlier->bytes, bytes))
        return BXC_FAIL(error, BXC_BAD_INPUT, "holds %s, and so does an earlier, different file",
                        envelope.name.text);
    if (earlier != nullptr)
        return BXC_OK;

    bytes = bxc_arena_copy(arena, bytes);
    loader->items = bxc_arena_grow(arena, loader->items, loader->count, sizeof *loader->items);
    if (arena->failed)
        return BXC_NO_MEMORY(error);
    loader->items[loader->count++] = (struct bxc_file){envelope.name, bytes};
    return BXC_OK;
}

static enum bxc_status load_file(struct loader *loader, const char *path)
{
    struct bxc_error *error = loader->error;
    struct bxc_buffer bytes = {};
    enum bxc_status status =
        bxc_disk_read(path, BXC_FILE_MAX_BYTES, _("a card file"), &bytes, error);

    if (status == BXC_OK && add(loader, bxc_buffer_bytes(&bytes)) != BXC_OK)
        status = bxc_error_prefix(error, "%s", path);
    bxc_buffer_clear(&bytes);
    return status;
}

enum bxc_status bxc_card_files_list(const char *folder, bool needed, struct bxc_arena *arena,
                                    const char ***paths, size_t *count, struct bxc_error *error)
{
    size_t name_count;

    *count = 0;
    BXC_TRY(bxc_disk_list(folder, arena, paths, &name_count, error));
    for (size_t i = 0; i < name_count; i++) {
        struct bxc_name name;
        struct bxc_error ignored;

        if (bxc_name_parse((*paths)[i], &name, &ignored) != BXC_OK)
            continue;
        const char *path = bxc_path_join(arena, folder, (*paths)[i]);
        if (path == nullptr)
            return BXC_NO_MEMORY(error);
        (*paths)[(*count)++] = path;
    }
    if (*count == 0 && needed)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "%s: holds no card files (names such as P000, O000 or T000)", folder);
    return BXC_OK;
}

static enum bxc_status load_folder(struct loader *loader, const char *folder)
{
    const char **paths;
    size_t count;

    BXC_TRY(bxc_card_files_list(folder, true, loader->arena, &paths, &count, loader->error));
    for (size_t i = 0; i < count; i++)
        BXC_TRY(load_file(loader, paths[i]));
    return BXC_OK;
}

enum bxc_status bxc_card_files_load(const char *const *paths, size_t count, struct bxc_arena *arena,
                                    struct bxc_files *files, struct bxc_error *error)
{
    struct loader loader = {.arena = arena, .error = error};

    for (size_t i = 0; i < count; i++) {
        if (bxc_disk_is_folder(paths[i]))
            BXC_TRY(load_folder(&loader, paths[i]));
        else if (!bxc_path_is_source(paths[i]))
            BXC_TRY(load_file(&loader, paths[i]));
    }
    bxc_files_sort(loader.items, loader.count);
    *files = (struct bxc_files){loader.items, loader.count};
    return BXC_OK;
}

const char *bxc_backup_folder(struct bxc_arena *arena, const char *folder, const char *name)
{
    struct bxc_buffer safe = {};

    /* Escaped as in a URL, so that no name leaves the folder and no two share a subfolder. */
    for (const char *c = name; *c != '\0'; c++) {
        if (strchr(bxc_path_forbidden, *c) != nullptr || *c == '%' || (*c > 0 && *c < ' ') ||
            (c == name && (*c == '.' || bxc_path_is_reserved(name))))
            bxc_put_format(&safe, "%%%02X", *c);
        else
            bxc_put_u8(&safe, (uint8_t)*c);
    }
    const char *path = safe.failed ? nullptr : bxc_path_join(arena, folder, bxc_buffer_text(&safe));
    bxc_buffer_clear(&safe);
    return path;
}
