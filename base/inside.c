#include "base/inside.h"

#include <stdlib.h>
#include <string.h>
#include <uv.h>

#include "base/disk.h"
#include "base/path.h"

static bool is_within(const char *root, const char *path)
{
    size_t length = strlen(root);

    return strncmp(root, path, length) == 0 &&
           (path[length] == '\0' || path[length] == '/' || root[length - 1] == '/');
}

/* With no link and no dots; null if it leads nowhere. */
static const char *real_path(struct bxc_arena *arena, const char *path)
{
    char *found = bxc_disk_real_path(path);
    const char *real = found != nullptr ? bxc_arena_text(arena, bxc_bytes_of(found)) : nullptr;

    free(found);
    return real;
}

bool bxc_path_is_absent(const char *path)
{
    uv_fs_t request;
    int result = uv_fs_lstat(nullptr, &request, path, nullptr);

    uv_fs_req_cleanup(&request);
    return result == UV_ENOENT || result == UV_ENOTDIR;
}

static bool walk(struct bxc_arena *arena, const char *root, const char *path)
{
    const char *here = root;

    while (*path != '\0') {
        size_t length = strcspn(path, bxc_path_separators);
        const char *next = bxc_arena_format(arena, "%s/%.*s", here, (int)length, path);

        if (next == nullptr)
            return false;
        if (bxc_path_is_reserved(bxc_path_base(next)))
            return false;
        path += length + strspn(path + length, bxc_path_separators);

        /* Windows takes "absent/.." for nothing at all, and goes on from there. */
        if (bxc_path_is_absent(next))
            return strstr(path, "..") == nullptr;
        here = real_path(arena, next);
        if (here == nullptr || !is_within(root, here))
            return false;
    }
    return true;
}

bool bxc_path_stays_inside(const char *folder, const char *path)
{
    struct bxc_arena arena = {};
    const char *root = real_path(&arena, folder[0] != '\0' ? folder : ".");
    bool inside = root != nullptr && bxc_path_drive_size(path) == 0 && walk(&arena, root, path);

    bxc_arena_clear(&arena);
    return inside;
}
