/* The upload state machine: a task that brings one card up to date with a set of files.
 *
 * It asks what the card is and which of the files it holds, and writes the rest between "begin
 * files" and "end files", where it also deletes the parts that a schedule has left. The second of
 * those lights the screen again, so it is sent on every way out. Only then does it ask for a second
 * opinion on what it wrote, and whether it can be seen.
 *
 * upload.c runs the stages, which are in upload_look.c and upload_write.c. */
#ifndef BXC_UPLOADER_UPLOAD_H
#define BXC_UPLOADER_UPLOAD_H

#include "uploader/compare.h"
#include "uploader/leftovers.h"
#include "uploader/listing.h"
#include "uploader/survey.h"
#include "uploader/transfer.h"

struct bxc_upload_options {
    bool look_only;       /* find out what differs, and change nothing */
    bool force;           /* send every file, to whatever card is there */
    bool prune;           /* delete the programs that are not among the files */
    bool read_all;        /* compare every byte, of large files too */
    bool any_card;        /* just the second half of `force` */
    bool keep_fonts;      /* trust the font list of a card that cannot be asked about files */
    bool spares_config;   /* fail with BXC_BAD_USAGE, before any write, if C000 would be written */
    uint16_t block_bytes; /* of every block, or 0 to find the best */

    /* For a card that refuses a file's dialect, unless that is fixed. May be null. */
    struct bxc_twins *twins;
    bool fixed_fonts, fixed_periods;

    /* What the survey is to check, and where it leaves its findings. Null for no survey. */
    struct bxc_expectations *expected;
};

enum bxc_file_state {
    BXC_STATE_UNKNOWN, /* not asked about, or the card cannot say */
    BXC_STATE_MISSING,
    BXC_STATE_DIFFERENT,
    BXC_STATE_UNCHANGED,
    BXC_STATE_KEPT, /* a font of its name and size is on the card's list */
    BXC_STATE_WRITTEN,
    BXC_STATE_UNVERIFIED, /* written; the answer to its last block is the only proof */
};

struct bxc_upload_file {
    enum bxc_file_state state;
    const struct bxc_file *file; /* its twin, if that is what the card has */
    const char *doubt;           /* why it is unverified */
    uint32_t old_bytes;          /* see struct bxc_transfer_options */
    uint8_t write_count;         /* of times that it has gone out whole */
    bool held;                   /* the card had a file of its name */
    bool unproven;               /* it has gone out, and has yet to be asked about */
};

enum bxc_upload_stage {
    BXC_UPLOAD_IDENTIFY,
    BXC_UPLOAD_COMPARE,
    BXC_UPLOAD_KEEP_FONTS,
    BXC_UPLOAD_LEFTOVERS,
    BXC_UPLOAD_LIST,
    BXC_UPLOAD_BEGIN,
    BXC_UPLOAD_WRITE,
    BXC_UPLOAD_PRUNE,
    BXC_UPLOAD_END,
    BXC_UPLOAD_VERIFY, /* then back to the beginning of the writes, if a file has not arrived */
    BXC_UPLOAD_SURVEY,
    BXC_UPLOAD_CONFIGURE, /* last, since a new address or rate cuts the card off */
    BXC_UPLOAD_VERIFY_CONFIG,
    BXC_UPLOAD_ENDED,
};

struct bxc_upload {
    struct bxc_task task;
    struct bxc_files files;
    struct bxc_panel panel; /* as the source states it */
    struct bxc_upload_options options;

    /* The outcome, with the card's profile. */
    struct bxc_upload_file *outcomes; /* one for each file */
    struct bxc_listing surplus;       /* the programs to delete: without `prune`, only leftovers */
    size_t deleted_count;             /* the first so many of those */
    struct bxc_name stranger;         /* see struct bxc_leftovers */
    bool wipes_programs; /* the card cannot list its programs, so pruning deletes them all */
    bool programs_wiped;
    bool surveyed;

    enum bxc_upload_stage stage;
    size_t index; /* how far the stage has got */
    struct bxc_task *step;
    union {
        struct bxc_inquiry inquiry;
        struct bxc_compare compare;
        struct bxc_transfer transfer;
        struct bxc_sequence command;
        struct bxc_survey survey;
    };
    struct bxc_leftovers *leftovers; /* while that is the step; it is large, and often not needed */
    struct bxc_error failure;        /* held back until the screen is lit */
    uint64_t written_bytes;
    enum { BXC_LIT, BXC_PERHAPS_DARK, BXC_DARK_FOR_SURE } screen;
    enum bxc_likeness likeness; /* of the file being verified, while `consulting` */
    bool consulting;            /* the card's lists are being asked for */
    bool ended_files;           /* "end files" has been sent since the last write */
    bool only_edits;            /* the writes leave the card's status as it was */
    bool nudging;               /* it is being sent out of turn, to get the card to answer */
    bool short_of_room, deleting, cancelled, unreachable;
};

/* The files are borrowed, and in upload order. The upload must not move in memory. Running out of
 * memory sets the task's error. */
void bxc_upload_init(struct bxc_upload *upload, struct bxc_files files,
                     const struct bxc_panel *panel, struct bxc_upload_options options);
void bxc_upload_clear(struct bxc_upload *upload);

/* How many of the files are in that state. */
size_t bxc_upload_count(const struct bxc_upload *upload, enum bxc_file_state state);

/* Whether a file in that state has yet to be sent. */
bool bxc_state_needs_sending(enum bxc_file_state state);

#endif
