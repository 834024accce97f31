#include "base/inside.h"

#include <string.h>
#include <uv.h>

#include "base/path.h"

/* Windows gives real paths with backslashes. Elsewhere one is part of a name. */
static bool is_separator(char c)
{
#ifdef _WIN32
    return c == '/' || c == '\\';
#else
    return c == '/';
#endif
}

static bool is_within(const char *root, const char *path)
{
    size_t length = strlen(root);

    return strncmp(root, path, length) == 0 &&
           (path[length] == '\0' || is_separator(path[length]) || is_separator(root[length - 1]));
}

/* With no link and no dots; NULL if it leads nowhere. */
static const char *real_path(struct bxc_arena *arena, const char *path)
{
    uv_fs_t request;
    const char *real = uv_fs_realpath(NULL, &request, path, NULL) == 0
                           ? bxc_arena_text(arena, bxc_bytes_of(request.ptr))
                           : NULL;

    uv_fs_req_cleanup(&request);
    return real;
}

bool bxc_path_is_absent(const char *path)
{
    uv_fs_t request;
    int result = uv_fs_lstat(NULL, &request, path, NULL);

    uv_fs_req_cleanup(&request);
    return result == UV_ENOENT || result == UV_ENOTDIR;
}

static bool walk(struct bxc_arena *arena, const char *root, const char *path)
{
    const char *here = root;

    while (*path != '\0') {
        size_t length = strcspn(path, "/");
        const char *next = bxc_arena_format(arena, "%s/%.*s", here, (int)length, path);

        if (next == NULL)
            return false;
        path += length + strspn(path + length, "/");

        /* Windows takes "absent/.." for nothing at all, and goes on from there. */
        if (bxc_path_is_absent(next))
            return strstr(path, "..") == NULL;
        here = real_path(arena, next);
        if (here == NULL || !is_within(root, here))
            return false;
    }
    return true;
}

bool bxc_path_stays_inside(const char *folder, const char *path)
{
    struct bxc_arena arena = {0};
    const char *root = real_path(&arena, folder[0] != '\0' ? folder : ".");
    bool inside = root != NULL && walk(&arena, root, path);

    bxc_arena_clear(&arena);
    return inside;
}
