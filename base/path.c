#include "base/path.h"

#include <string.h>

#include "base/words.h"

bool bxc_path_is_absolute(const char *path)
{
    return bxc_path_drive_size(path) > 0 || strspn(path, bxc_path_separators) > 0;
}

const char *bxc_path_base(const char *path)
{
    const char *base = path + bxc_path_drive_size(path);

    for (const char *at = base; (at = strpbrk(at, bxc_path_separators)) != nullptr;)
        base = ++at;
    return base;
}

bool bxc_path_has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(bxc_path_base(path), '.');

    return dot != nullptr && bxc_same_word(dot, extension);
}

char *bxc_path_join(struct bxc_arena *arena, const char *folder, const char *name)
{
    bool separated = folder[0] == '\0' || *bxc_path_base(folder) == '\0';

    return bxc_arena_format(arena, "%s%s%s", folder, separated ? "" : "/", name);
}

char *bxc_path_sibling(struct bxc_arena *arena, const char *path, const char *name)
{
    return bxc_arena_format(arena, "%.*s%s", (int)(bxc_path_base(path) - path), path, name);
}

char *bxc_path_resolve(struct bxc_arena *arena, const char *from, const char *written)
{
    char *path = bxc_arena_text(arena, bxc_bytes_of(written));

    if (path == nullptr)
        return nullptr;
    for (char *at = strchr(path, '\\'); at != nullptr; at = strchr(at, '\\'))
        *at = '/';
    return bxc_path_is_absolute(path) ? path : bxc_path_sibling(arena, from, path);
}
