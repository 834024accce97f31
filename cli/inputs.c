#include "cli/inputs.h"

#include "base/disk.h"
#include "base/path.h"

struct loader {
    struct cli *cli;
    struct bxc_file *items;
    size_t count;
};

bool cli_is_source(const char *path)
{
    /* Notepad adds ".txt" to "shop.led". */
    return (bxc_path_has_extension(path, ".led") || bxc_path_has_extension(path, ".txt")) &&
           !bxc_disk_is_folder(path);
}

static enum bxc_status add(struct loader *loader, struct bxc_bytes bytes)
{
    struct bxc_arena *arena = &loader->cli->arena;
    struct bxc_error *error = &loader->cli->error;
    struct bxc_envelope envelope;

    BXC_TRY(bxc_file_open(bytes, &envelope, error));
    const struct bxc_file *earlier =
        bxc_files_find((struct bxc_files){loader->items, loader->count}, envelope.name);
    if (earlier != NULL && !bxc_bytes_equal(earlier->bytes, bytes))
        return BXC_FAIL(error, BXC_BAD_INPUT, "holds %s, and so does an earlier, different file",
                        envelope.name.text);
    if (earlier != NULL)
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
    struct bxc_error *error = &loader->cli->error;
    struct bxc_buffer bytes = {0};
    enum bxc_status status = bxc_disk_read(path, BXC_FILE_MAX_BYTES, "a card file", &bytes, error);

    if (status == BXC_OK && add(loader, bxc_buffer_bytes(&bytes)) != BXC_OK)
        status = bxc_error_prefix(error, "%s", path);
    bxc_buffer_clear(&bytes);
    return status;
}

enum bxc_status cli_list_card_files(const char *folder, struct bxc_arena *arena,
                                    struct cli_words *paths, struct bxc_error *error)
{
    size_t count;

    *paths = (struct cli_words){0};
    BXC_TRY(bxc_disk_list(folder, arena, &paths->items, &count, error));
    for (size_t i = 0; i < count; i++) {
        struct bxc_name name;
        struct bxc_error ignored;

        if (bxc_name_parse(paths->items[i], &name, &ignored) != BXC_OK)
            continue;
        const char *path = bxc_path_join(arena, folder, paths->items[i]);
        if (path == NULL)
            return BXC_NO_MEMORY(error);
        paths->items[paths->count++] = path;
    }
    return BXC_OK;
}

enum bxc_status cli_expand_folder(struct cli *cli, const char *folder, struct cli_words *paths)
{
    BXC_TRY(cli_list_card_files(folder, &cli->arena, paths, &cli->error));
    if (paths->count == 0)
        return BXC_FAIL(&cli->error, BXC_BAD_INPUT,
                        "%s: holds no card files (names such as P000, O000 or T000)", folder);
    return BXC_OK;
}

static enum bxc_status load_folder(struct loader *loader, const char *folder)
{
    struct cli_words paths;

    BXC_TRY(cli_expand_folder(loader->cli, folder, &paths));
    for (size_t i = 0; i < paths.count; i++)
        BXC_TRY(load_file(loader, paths.items[i]));
    return BXC_OK;
}

enum bxc_status cli_load_files(struct cli *cli, struct cli_words paths, struct bxc_files *files)
{
    struct loader loader = {.cli = cli};

    for (size_t i = 0; i < paths.count; i++) {
        if (bxc_disk_is_folder(paths.items[i]))
            BXC_TRY(load_folder(&loader, paths.items[i]));
        else if (!cli_is_source(paths.items[i]))
            BXC_TRY(load_file(&loader, paths.items[i]));
    }
    bxc_files_sort(loader.items, loader.count);
    *files = (struct bxc_files){loader.items, loader.count};
    return BXC_OK;
}
