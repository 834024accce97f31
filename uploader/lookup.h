/* A task that finds out whether a card has a file of some name, by file information or else by
 * reading its first block. A card that can say neither is no failure. */
#ifndef BXC_UPLOADER_LOOKUP_H
#define BXC_UPLOADER_LOOKUP_H

#include "uploader/task.h"

struct bxc_lookup {
    struct bxc_task task;

    /* The outcome. */
    enum bxc_presence presence;
    struct bxc_file_info info; /* its CRC is 0 if the file was found by reading */
    struct bxc_size cell;      /* of a font that was read, or zero */
    uint8_t refusal;           /* the last */

    bool doubts_absence, reading, tried_other, ended;
};

/* With `doubts_absence`, "no such file" counts only when both ways say so. With `wants_cell`,
 * reading comes first. */
void bxc_lookup_init(struct bxc_lookup *lookup, struct bxc_name name, bool doubts_absence,
                     bool wants_cell);

#endif
