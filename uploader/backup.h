/* A task that reads every file of a card: those that a listing finds, and the fonts and picture
 * libraries that its programs name. */
#ifndef BXC_UPLOADER_BACKUP_H
#define BXC_UPLOADER_BACKUP_H

#include "base/arena.h"
#include "uploader/download.h"
#include "uploader/listing.h"

struct bxc_backup {
    struct bxc_task task;
    struct bxc_file *files; /* in the arena */
    size_t count;
    const char **gaps; /* what it could not find or read, in words; likewise */
    size_t gap_count;

    /* Called when every file has been read; it may fail the task. The files are freed after it, so
     * that a fleet's are never all in memory. */
    void (*complete)(struct bxc_backup *backup);

    struct bxc_arena arena;
    struct bxc_listing listing;
    struct bxc_download download;
    struct bxc_name *wanted; /* the listed files first */
    size_t wanted_count, next;
    uint64_t read_bytes;
    struct bxc_task *step;
};

/* The backup must not move in memory. */
void bxc_backup_init(struct bxc_backup *backup, void (*complete)(struct bxc_backup *backup));
void bxc_backup_clear(struct bxc_backup *backup);

#endif
