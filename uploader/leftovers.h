/* A task that finds the parts of programs (formats/parts.h) that an earlier schedule has left on a
 * card. It changes nothing.
 *
 * No byte marks a file as a part, so it takes three things together as proof. The file has a name
 * that is set aside for the parts of one of the source's programs; it shows exactly what the card's
 * own copy of that program shows; and the two never play at once. So this must run before the
 * programs are written again. */
#ifndef BXC_UPLOADER_LEFTOVERS_H
#define BXC_UPLOADER_LEFTOVERS_H

#include "formats/parts.h"
#include "uploader/download.h"
#include "uploader/inquiry.h"
#include "uploader/lookup.h"

enum { BXC_MOST_LEFTOVERS = 64 }; /* twice what any card holds */

struct bxc_leftovers {
    struct bxc_task task;

    /* The outcome. */
    struct bxc_name names[BXC_MOST_LEFTOVERS];
    size_t count;
    struct bxc_name stranger; /* the first program with such a name but no proof, or empty */

    struct bxc_files files;
    uint64_t owners;
    size_t held_count;
    enum { BXC_COUNTING, BXC_LOOKING_UP, BXC_READING_SUSPECT, BXC_READING_OWNER } stage;
    unsigned number;      /* the name that is being tried */
    unsigned owner;       /* the program that it is being compared with */
    size_t suspect_count; /* of names found so far */
    struct bxc_program suspect;
    struct bxc_program *copies[BXC_LOW_PROGRAMS]; /* the card's, of the owners read so far */
    struct bxc_arena arena;
    struct bxc_task *step; /* null at the end */
    struct bxc_inquiry inquiry;
    struct bxc_lookup lookup;
    struct bxc_download download;
};

/* `files` are those that the card is to have, and are borrowed; it holds `held_count` of their
 * programs, not counting LOGO. `owners` has bit n set if the source has a block for program n.
 * Null when memory runs out. */
struct bxc_leftovers *bxc_leftovers_new(struct bxc_files files, size_t held_count, uint64_t owners);

/* Accepts null. */
void bxc_leftovers_free(struct bxc_leftovers *leftovers);

#endif
