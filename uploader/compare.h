/* A task that finds out whether a card holds a file. */
#ifndef BXC_UPLOADER_COMPARE_H
#define BXC_UPLOADER_COMPARE_H

#include "uploader/task.h"

/* A 16-bit CRC collides once in 65,536 edits, so files up to this size are read back. */
enum { BXC_READ_BACK_BYTES = 4096 };

/* What one upload has learned of its card. */
struct bxc_card_traits {
    uint16_t frame_bytes;                /* the largest frame to send */
    uint16_t block_bytes;                /* the most of a file to put in one */
    uint16_t proven_bytes;               /* the largest frame that it has accepted */
    bool has_file_info, lacks_file_info; /* neither, until it shows which */
    bool has_read, lacks_read;
    bool gives_addresses; /* it answers a block with the next address, not a plain ACK */
};

enum bxc_likeness {
    BXC_LIKENESS_UNKNOWN, /* the card cannot say */
    BXC_ABSENT,
    BXC_DIFFERENT,        /* in size or CRC */
    BXC_DIFFERENT_INSIDE, /* despite the same size and CRC */
    BXC_SAME_OUTSIDE,     /* in size and CRC; the bytes were not compared */
    BXC_SAME,
};

struct bxc_compare {
    struct bxc_task task;
    const struct bxc_file *file;
    struct bxc_card_traits *traits;
    enum bxc_likeness likeness;
    bool read_back, exact, ended;
    uint32_t offset;
};

/* With `exact`, not even a doubled reply can make a file seem absent. */
void bxc_compare_init(struct bxc_compare *compare, const struct bxc_file *file,
                      struct bxc_card_traits *traits, bool read_back, bool exact);

#endif
