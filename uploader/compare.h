/* A task that finds out whether a card holds a file, or its twin.
 *
 * There are two ways to ask, and a card may lack either or answer it oddly, so one never has the
 * last word against a file while the other is untried. File information is one short answer, but
 * its size and CRC are our reading of the document. Reading back shows the bytes themselves; of a
 * large file it takes only the two ends, which hold the real length and the real CRC. */
#ifndef BXC_UPLOADER_COMPARE_H
#define BXC_UPLOADER_COMPARE_H

#include "uploader/task.h"
#include "uploader/twins.h"

/* A 16-bit CRC collides once in 65,536 edits, so files up to this size are read back whole. */
enum { BXC_READ_BACK_BYTES = 4096 };

enum bxc_likeness {
    BXC_LIKENESS_UNKNOWN, /* the card cannot say */
    BXC_MISSING,
    BXC_DIFFERENT,
    BXC_SAME_OUTSIDE, /* in size and CRC; the bytes were not all compared */
    BXC_SAME,
};

struct bxc_compare_options {
    bool read_all;           /* only the bytes will do, if the card can give them */
    bool doubts_absence;     /* "no such file" counts only when both ways say so */
    bool exact;              /* not even a doubled reply can make the file seem missing */
    struct bxc_twins *twins; /* may be null */
};

struct bxc_compare {
    struct bxc_task task;

    /* The outcome. */
    enum bxc_likeness likeness;
    const struct bxc_file *file; /* the twin, if that is what the card has */
    uint32_t held_bytes;         /* the size of the card's copy, or 0 if it is not known */

    struct bxc_compare_options options;
    enum { BXC_ASKING_INFO, BXC_READING, BXC_COMPARED } stage;
    bool info_tried, read_tried, tail_tried, at_tail;
    uint8_t tail_support; /* a card that can read may yet only read from the start */
    enum bxc_likeness by_info;
    enum bxc_crc_style crc_style; /* as this file's information suggests */
    uint32_t offset;
};

void bxc_compare_init(struct bxc_compare *compare, const struct bxc_file *file,
                      struct bxc_compare_options options);

/* Whether file information says that there is no such file: some cards would give it no size. */
bool bxc_info_says_missing(const struct bxc_message *reply);

/* The length that a file states in its first bytes, or 0 if there are too few. */
uint32_t bxc_stated_size(struct bxc_bytes start);

#endif
