/* A task that examines one card, in phases. Between two phases its caller may show what is known so
 * far, or ask a person what the sign shows. uploader/doctor/report.h puts the findings in words.
 *
 * It never touches power, brightness, the clock, a lock or a file that it did not write, since none
 * of those could be put back exactly. A phase that fails or is cancelled tidies up before it ends;
 * after one that succeeds, BXC_DOCTOR_TIDY is the caller's to run. */
#ifndef BXC_UPLOADER_DOCTOR_DOCTOR_H
#define BXC_UPLOADER_DOCTOR_DOCTOR_H

#include "uploader/doctor/test_card.h"
#include "uploader/download.h"
#include "uploader/listing.h"
#include "uploader/survey.h"
#include "uploader/transfer.h"

enum bxc_doctor_phase {
    BXC_DOCTOR_CALL, /* one ping, to see whether a card is there at this rate */
    BXC_DOCTOR_LOOK, /* only reads */
    BXC_DOCTOR_TRY,  /* writes the scratch files */
    BXC_DOCTOR_SHOW, /* puts the test card for `question` on the sign */
    BXC_DOCTOR_TIDY,
};

/* How a card met one request. */
struct bxc_response {
    enum { BXC_NOT_ASKED, BXC_ACCEPTED, BXC_REFUSED, BXC_IGNORED } kind;
    uint8_t error; /* enum bxc_card_error */
};

struct bxc_scratch {
    struct bxc_file file; /* as last written, perhaps in the other dialect */
    bool claimed;         /* the name was unused, and is now ours to delete */
    bool written;
    const char *trouble; /* why it was not, or null */
    struct bxc_response described;
    struct bxc_file_info info, expected; /* as the card described it, and as it then was */
    bool read_back;                      /* with the same bytes */
};

/* What BXC_DOCTOR_LOOK finds. */
struct bxc_examination {
    struct bxc_card_profile card; /* before any scratch file */
    uint16_t address;             /* that it was called by */
    bool answers, complete;
    uint32_t quickest_ms, slowest_ms; /* of a ping */
    struct bxc_response firmware_query;
    struct bxc_firmware firmware;
    uint16_t own_address;
    bool short_status, short_params;
    struct bxc_expectations expected; /* what its programs use */
    size_t read_count, due_count; /* of the programs in `listing`: read back; scheduled for now */
    struct bxc_name overhanging;  /* a program with an area beyond the panel */
};

/* What BXC_DOCTOR_TRY finds. */
struct bxc_trials {
    bool complete;
    struct bxc_response unknown, clear, begin;
    bool busy_until_end;
    bool described_early, listed_early, listed_late; /* before and after "end files" */
    bool read_padded, read_without_crc;
    uint32_t erase_ms, font_ms;
    bool ends_with_own_address, ends_with_all_ones;
    uint8_t block_refusal; /* of a full block of the font */
    bool first_block_refused;
    bool rewritten;
    uint8_t rewrite_refusal;
    struct bxc_response after_pause;
    bool played_outside, period_tried, played_inside;
};

struct bxc_doctor {
    struct bxc_task task;
    struct bxc_examination found;
    struct bxc_trials trials;
    struct bxc_scratch scratch[BXC_SCRATCH_COUNT];
    struct bxc_response shown; /* to the latest test card */
    bool cancelled;

    /* The caller's to set: the test card to show, and what the person saw of each. */
    enum bxc_question_id question;
    const struct bxc_choice *seen[BXC_QUESTION_COUNT];

    /* Where it has got to. */
    enum bxc_doctor_phase phase;
    const struct bxc_probe *probe;
    unsigned round;
    struct bxc_task *step;
    union {
        struct bxc_sequence command;
        struct bxc_inquiry inquiry;
        struct bxc_lookup lookup;
        struct bxc_survey survey;
        struct bxc_transfer transfer;
    };
    struct bxc_listing listing;
    struct bxc_download download;
    struct bxc_message request;   /* the step's latest; its bytes do not last */
    struct bxc_response response; /* to that */
    bool optional;                /* the card may lack it */
    uint8_t support;              /* for a request that the profile has no place for */
    uint64_t now_ms, begun_ms, asked_ms, wake_ms;
    uint32_t pause_ms; /* a probe sets it, for a silence before the next request */
    bool name_taken, paused, dark, showing, unreachable;
    struct bxc_error failure; /* held back until the card is tidy */
    struct bxc_twins twins;
    struct bxc_arena arena;
};

/* `clock` gives the local time, or is null if that is not to be trusted. The doctor must not move
 * in memory. */
void bxc_doctor_init(struct bxc_doctor *doctor, struct bxc_moment (*clock)(void));
void bxc_doctor_clear(struct bxc_doctor *doctor);

/* Makes its task ready to run that phase. All phases must be given the same struct bxc_traffic. */
void bxc_doctor_start(struct bxc_doctor *doctor, enum bxc_doctor_phase phase);

/* Why BXC_DOCTOR_TRY or BXC_DOCTOR_SHOW would do harm or show nothing on this card; or null. */
const char *bxc_doctor_obstacle(const struct bxc_doctor *doctor, enum bxc_doctor_phase phase);

/* The scratch files that a test card may use. One that the card lacks has no bytes. */
struct bxc_test_kit bxc_doctor_kit(const struct bxc_doctor *doctor);

/* Appends "; " and each thing that has not been put back, with its cure. Nothing if it is tidy. */
void bxc_doctor_put_leftovers(struct bxc_buffer *out, const struct bxc_doctor *doctor);

#endif
