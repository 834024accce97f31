/* Files on this computer: reading within a limit, and writing whole or not at all.
 *
 * Errors begin with the path. */
#ifndef BXC_BASE_DISK_H
#define BXC_BASE_DISK_H

#include "base/arena.h"
#include "base/buffer.h"

/* Appends the file ("-" is standard input) to `out`. Reading stops one byte past `limit_bytes`,
 * with an error that calls the file `what`: "a source". */
enum bxc_status bxc_disk_read(const char *path, size_t limit_bytes, const char *what,
                              struct bxc_buffer *out, struct bxc_error *error);

struct bxc_output {
    const char *path;
    struct bxc_bytes bytes;
};

/* Writes every output under a temporary name and only then renames them, so that a failure leaves
 * what was there. A link is followed, and a device or a pipe is written in place. */
enum bxc_status bxc_disk_write_all(const struct bxc_output *outputs, size_t count,
                                   struct bxc_error *error);

/* The same for one file. */
enum bxc_status bxc_disk_write(const char *path, struct bxc_bytes bytes, struct bxc_error *error);

/* Creates the folder and any that lead to it. */
enum bxc_status bxc_disk_make_folder(const char *path, struct bxc_error *error);

bool bxc_disk_is_folder(const char *path);

/* The names in a folder, sorted, without the hidden ones. They live in the arena. */
enum bxc_status bxc_disk_list(const char *path, struct bxc_arena *arena, const char ***names,
                              size_t *count, struct bxc_error *error);

#endif
