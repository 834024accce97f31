/* What disk.c needs of posix/disk.c or windows/disk.c, which also supply a part of disk.h directly.
 * Unless it says otherwise, each call returns 0 or an errno value. */
#ifndef BXC_BASE_DISK_SYSTEM_H
#define BXC_BASE_DISK_SYSTEM_H

#include "base/disk.h"

/* A descriptor, or -1 with errno set. */
int bxc_disk_open_to_read(const char *path);

/* An output on its way. */
struct bxc_staged {
    const char *temporary; /* null for one that is written in place */
    const char *final;
};

/* Writes the output's temporary file, if it is to have one, and checks that it may be replaced. */
int bxc_disk_stage(struct bxc_arena *arena, const struct bxc_output *output,
                   struct bxc_staged *staged);

/* Gives the temporary file its final name, and then sets `temporary` to null. */
int bxc_disk_commit(struct bxc_staged *staged, struct bxc_bytes bytes);

int bxc_disk_write_in_place(const char *path, struct bxc_bytes bytes);

/* One folder, in a folder that exists. */
int bxc_disk_add_folder(const char *path);

/* Appends each name in a folder, with its NUL, in any order. */
int bxc_disk_put_names(struct bxc_buffer *out, const char *path);

/* From disk.c, for both: all of the bytes to a descriptor, and the name to try for a temporary file
 * beside `final`, which is null when memory runs out. */
int bxc_disk_write_bytes(int fd, struct bxc_bytes bytes);
const char *bxc_disk_temporary_name(struct bxc_arena *arena, const char *final, int attempt);

enum { BXC_TEMPORARY_NAME_TRIES = 1000 };

#endif
