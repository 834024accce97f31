#include "cli/preview/watch.h"

#include "base/disk.h"
#include "fleet/card_files.h"

struct watched_path {
    const char *path;
    uint64_t stamp;
    struct watched_path *next;
};

void preview_watch_clear(struct preview_watch *watch)
{
    bxc_map_clear(&watch->known);
    bxc_arena_clear(&watch->arena);
    *watch = (struct preview_watch){};
}

static int64_t nanoseconds(struct timespec time)
{
    return (int64_t)time.tv_sec * 1000000000 + time.tv_nsec;
}

/* A number that changes with the file; 0 if it is not there. */
static uint64_t file_stamp(const char *path)
{
    struct bxc_disk_info info;

    if (path == nullptr || bxc_disk_examine(path, &info) != 0)
        return 0;

    const int64_t facts[] = {(int64_t)info.number, (int64_t)info.size_bytes, info.written_ns,
                             info.changed_ns};
    return bxc_bytes_hash((struct bxc_bytes){(const uint8_t *)facts, sizeof facts});
}

/* Only a folder's card files count, since the preview itself may be written there. */
static uint64_t path_stamp(const char *path)
{
    struct bxc_arena arena = {};
    struct bxc_error ignored;
    struct cli_words paths;
    uint64_t stamp = 0;

    if (!bxc_disk_is_folder(path))
        return file_stamp(path);
    bxc_card_files_list(path, false, &arena, &paths.items, &paths.count, &ignored);
    for (size_t i = 0; i < paths.count; i++)
        stamp += file_stamp(paths.items[i]);
    bxc_arena_clear(&arena);
    return stamp;
}

enum bxc_status preview_watch_add(struct preview_watch *watch, struct cli_words paths,
                                  struct timespec read_at, struct bxc_error *error)
{
    for (size_t i = 0; i < paths.count; i++) {
        struct bxc_disk_info info;

        if (bxc_map_get(&watch->known, bxc_bytes_of(paths.items[i])) != nullptr)
            continue;

        struct watched_path *item = bxc_arena_alloc(&watch->arena, 1, sizeof *item);
        const char *path = bxc_arena_text(&watch->arena, bxc_bytes_of(paths.items[i]));
        if (item == nullptr || path == nullptr ||
            !bxc_map_put(&watch->known, bxc_bytes_of(path), item))
            return BXC_NO_MEMORY(error);
        *item = (struct watched_path){path, path_stamp(path), watch->first};
        watch->first = item;
        if (bxc_disk_examine(path, &info) == 0 && info.changed_ns > nanoseconds(read_at))
            watch->unsettled = true;
    }
    return BXC_OK;
}

bool preview_watch_look(struct preview_watch *watch)
{
    bool was_unsettled = watch->unsettled;

    watch->unsettled = false;
    for (struct watched_path *item = watch->first; item != nullptr; item = item->next) {
        uint64_t stamp = path_stamp(item->path);

        watch->unsettled |= stamp != item->stamp;
        item->stamp = stamp;
    }
    return was_unsettled && !watch->unsettled;
}
