/* A task that asks a card whatever decides if some content can be seen. It changes nothing, and
 * uploader/notices.h puts its findings in words. */
#ifndef BXC_UPLOADER_SURVEY_H
#define BXC_UPLOADER_SURVEY_H

#include "uploader/compare.h"
#include "uploader/inquiry.h"
#include "uploader/lookup.h"

enum { BXC_EXPECTED_FILES = 16 };

/* A font or a picture library that the content uses and does not bring. */
struct bxc_expected_file {
    struct bxc_name name;
    struct bxc_size cell; /* of a font */
    bool optional;        /* its absence is no news, but its size matters */

    /* What the survey finds. */
    uint8_t presence;           /* enum bxc_presence */
    struct bxc_size held_cell;  /* zero if it is not known */
    struct bxc_size rival_cell; /* a wider one that it may have, in a list with no names */
};

/* What some content expects of its card. Start from {}. */
struct bxc_expectations {
    bool whole; /* it is all that the sign is to show, so other programs and live areas are in its
                   way */
    struct bxc_live_ids live_ids;
    uint64_t owners; /* bit n: a source has a block for program n, and so says what its parts are */
    struct bxc_moment (*clock)(void); /* the local time, if it has a schedule or a clock field */
    struct bxc_expected_file files[BXC_EXPECTED_FILES];
    size_t file_count;

    /* A library of which only this very version will do, or null. Borrowed. */
    const struct bxc_file *exact;

    /* What the survey finds. */
    int64_t drift_s; /* how far the card's clock is ahead */
    bool has_other_version;
};

/* Adds a file unless it is there, or there is no more room. */
void bxc_expect_file(struct bxc_expectations *expected, struct bxc_expected_file file);

struct bxc_survey {
    struct bxc_task task;
    struct bxc_expectations *expected;
    size_t index;
    enum { BXC_SURVEY_ASKING, BXC_SURVEY_LOOKING_UP, BXC_SURVEY_COMPARING } stage;
    struct bxc_task *step;
    union {
        struct bxc_inquiry inquiry;
        struct bxc_lookup lookup;
        struct bxc_compare compare;
    };
};

/* The findings go into `expected` and the card's profile. The survey must not move in memory. */
void bxc_survey_init(struct bxc_survey *survey, struct bxc_expectations *expected);

#endif
