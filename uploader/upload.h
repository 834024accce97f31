/* The upload state machine: a task that brings one card up to date with a set of files.
 *
 * It asks what the card is and which of the files it holds, writes the rest between "begin files"
 * and "end files", and verifies each. The second of those lights the screen again, so it is sent
 * on every way out. */
#ifndef BXC_UPLOADER_UPLOAD_H
#define BXC_UPLOADER_UPLOAD_H

#include "uploader/blocks.h"
#include "uploader/identify.h"
#include "uploader/listing.h"
#include "uploader/transfer.h"

struct bxc_upload_options {
    bool look_only; /* find out what differs, and change nothing */
    bool force;     /* send every file, to whatever card is there */
    bool prune;     /* delete the programs that are not among the files */
    bool read_all;  /* compare every byte, of large files too */
};

enum bxc_file_state {
    BXC_STATE_UNKNOWN, /* not asked about, or the card cannot say */
    BXC_STATE_MISSING,
    BXC_STATE_DIFFERENT,
    BXC_STATE_UNCHANGED,
    BXC_STATE_WRITTEN,
    BXC_STATE_UNVERIFIED, /* written; the answer to its last block is the only proof */
};

struct bxc_upload_file {
    enum bxc_file_state state;
    bool held;      /* the card had a file of its name */
    bool ambiguous; /* see bxc_transfer_init() */
};

enum bxc_upload_stage {
    BXC_UPLOAD_IDENTIFY,
    BXC_UPLOAD_COMPARE,
    BXC_UPLOAD_LIST,
    BXC_UPLOAD_BEGIN,
    BXC_UPLOAD_WRITE,
    BXC_UPLOAD_PRUNE,
    BXC_UPLOAD_END,
    BXC_UPLOAD_CONFIGURE, /* after the end, since a new address or rate cuts the card off */
    BXC_UPLOAD_ENDED,
};

struct bxc_upload {
    struct bxc_task task;
    struct bxc_files files;
    struct bxc_panel expected;
    struct bxc_upload_options options;

    /* The outcome. */
    struct bxc_upload_file *outcomes; /* one for each file */
    struct bxc_panel card;
    struct bxc_card_traits traits;
    struct bxc_listing surplus; /* with `prune`: the programs to delete */
    size_t deleted_count;       /* the first so many of those */
    bool cut_off;               /* it took C000, and then could not be reached to verify it */
    bool programs_wiped;        /* a card that cannot list its programs had them all deleted */

    enum bxc_upload_stage stage;
    size_t index; /* of the file that the stage has reached */
    struct bxc_task *step;
    union {
        struct bxc_identify identify;
        struct bxc_compare compare;
        struct bxc_transfer transfer;
        struct bxc_sequence command;
    };
    struct bxc_error failure; /* held back until the screen is lit */
    uint64_t written_bytes;
    bool blanked, short_of_room, deleting, cancelled;
};

/* The files are borrowed, and in upload order. The upload must not move in memory. Running out of
 * memory sets the task's error. */
void bxc_upload_init(struct bxc_upload *upload, struct bxc_files files,
                     const struct bxc_panel *expected, struct bxc_upload_options options);
void bxc_upload_clear(struct bxc_upload *upload);

/* How many of the files are in that state. */
size_t bxc_upload_count(const struct bxc_upload *upload, enum bxc_file_state state);

/* Whether a file in that state has yet to be sent. */
bool bxc_state_needs_sending(enum bxc_file_state state);

/* Why the files that were written are not known to be on the card, or NULL. */
const char *bxc_upload_doubt(const struct bxc_upload *upload);

/* An estimate for the work that an upload with `look_only` has found. */
struct bxc_cost bxc_upload_cost(const struct bxc_upload *upload);

#endif
