/* Paths. Results live in the arena, and are NULL when memory runs out. */
#ifndef BXC_BASE_PATH_H
#define BXC_BASE_PATH_H

#include "base/arena.h"

/* What follows the last slash. */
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
