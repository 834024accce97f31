/* Paths. Results live in the arena, and are null when memory runs out. */
#ifndef BXC_BASE_PATH_H
#define BXC_BASE_PATH_H

#include "base/arena.h"

/* What parts folders on this system, and what else a file's name cannot hold there. */
extern const char bxc_path_separators[];
extern const char bxc_path_forbidden[];

/* 2 for a path that begins with a drive, "C:", on Windows. Otherwise 0. */
size_t bxc_path_drive_size(const char *path);

/* Whether a file's name means a device in any folder, as COM1 and NUL do on Windows. */
bool bxc_path_is_reserved(const char *name);

/* Whether the path does not start from the current folder. */
bool bxc_path_is_absolute(const char *path);

/* What follows the last separator. */
const char *bxc_path_base(const char *path);

/* Whether the path ends in `extension` (".png"), in any letter case. */
bool bxc_path_has_extension(const char *path, const char *extension);

char *bxc_path_join(struct bxc_arena *arena, const char *folder, const char *name);

/* `name` in the folder that holds `path`. */
char *bxc_path_sibling(struct bxc_arena *arena, const char *path, const char *name);

/* A path written inside the file `from`, perhaps on Windows: it is relative to that file, and its
 * backslashes separate folders. */
char *bxc_path_resolve(struct bxc_arena *arena, const char *from, const char *written);

#endif
