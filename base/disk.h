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
 * what was there. As with cp, a link is followed, a file keeps its mode and its owner, and one that
 * may not be written is refused. A stream is written in place, and so is a file that cannot be
 * replaced on those terms; that happens once all the others are ready. */
enum bxc_status bxc_disk_write_all(const struct bxc_output *outputs, size_t count,
                                   struct bxc_error *error);

/* The same for one file. */
enum bxc_status bxc_disk_write(const char *path, struct bxc_bytes bytes, struct bxc_error *error);

/* Creates the folder and any that lead to it. */
enum bxc_status bxc_disk_make_folder(const char *path, struct bxc_error *error);

struct bxc_disk_info {
    enum { BXC_DISK_FILE = 1, BXC_DISK_FOLDER, BXC_DISK_DEVICE /* or a pipe */ } kind;
    uint64_t size_bytes;
    uint64_t volume, number;        /* together, they tell it from every other file */
    int64_t written_ns, changed_ns; /* since 1970: its content, and anything about it */
};

/* These three return 0 or an errno value. The first follows links, opens no device, and leaves
 * zeros if it fails. */
int bxc_disk_examine(const char *path, struct bxc_disk_info *info);
int bxc_disk_check_readable(const char *path);
int bxc_disk_remove(const char *path);

bool bxc_disk_exists(const char *path);
bool bxc_disk_is_folder(const char *path);

/* The absolute path of something that exists, with no links in it and / between its folders, for
 * the caller to free; or null with errno set. */
char *bxc_disk_real_path(const char *path);

/* The path as another library, which opens the file itself, must be given it. Inside a program of
 * someone else's on Windows, that is not in UTF-8. Null when memory runs out. */
const char *bxc_disk_library_path(struct bxc_arena *arena, const char *path);

/* The open descriptor that an output's path names, perhaps through links, or -1. "-", /dev/stdout
 * and /dev/fd/1 all give 1. */
int bxc_disk_descriptor(const char *path);

/* Whether an output is a descriptor, a device or a pipe, whose name says nothing of its content. */
bool bxc_disk_is_stream(const char *path);

/* Whether both paths lead to one plain file. */
bool bxc_disk_same_file(const char *a, const char *b);

/* The names in a folder, sorted, without the hidden ones. They live in the arena. */
enum bxc_status bxc_disk_list(const char *path, struct bxc_arena *arena, const char ***names,
                              size_t *count, struct bxc_error *error);

#endif
