/* A task that keeps one card's live areas showing the newest values of a feed.
 *
 * It holds no queue. When its turn comes it renders the areas whose values have changed, and sends
 * those that differ from what the card last accepted. It removes those that have lost a value or
 * have nothing to show. It sends nothing that writes flash. */
#ifndef BXC_FLEET_LIVE_H
#define BXC_FLEET_LIVE_H

#include "fleet/expectations.h"
#include "fleet/live_slot.h"
#include "uploader/notices.h"

enum {
    BXC_LIVE_CHECK_MS = 10000, /* how often the card is asked whether it still has its areas */
    BXC_LIVE_UNSENT_MS = 5000, /* how long an area may lack a value before that is told */
    BXC_LIVE_RECONNECT_MS = 1000,
    BXC_LIVE_LAST_WAIT_MS = 5000, /* the most of a long interval that the last values wait for */
};

struct bxc_live_sign;

/* What all the signs of a feed share. Fill the first part and zero the rest. */
struct bxc_live_show {
    uint32_t interval_ms; /* the least time between two updates of a card */
    bool cover;           /* live areas replace the program instead of sharing the screen */
    bool trusting;        /* do not first ask each card what it is */
    bool force;           /* send areas that the card says are off its panel */
    bool closing;         /* each task ends once its card has the last values, or cannot get them */
    bool polled;          /* each task ends rather than waits, and its caller runs it again later */

    /* The caller watches the cards itself, and tells of their notices and their absence. It passes
     * on what they say to bxc_live_sign_hear_status(). */
    bool watched;

    /* Values with stamps up to this are from an earlier run, which has spoken them. */
    uint64_t spoken_stamp;

    /* Tells of a value that could not be shown as it is, or of a sign that was lost or, with no
     * `trouble`, is back. The message is not yet printable. */
    void (*tell)(void *context, const struct bxc_live_sign *sign, bool trouble,
                 const char *message);
    void *context;
    struct bxc_moment (*clock)(void); /* for counters; null for this computer's, if that is set */

    struct bxc_date today;
    uint64_t today_until_ms;
    struct bxc_feed feed;
    struct bxc_live_render render;
    struct bxc_buffer packed;
};

void bxc_live_show_clear(struct bxc_live_show *show);

struct bxc_live_sign {
    struct bxc_task task;
    const char *name;
    struct bxc_feed_own own;
    struct bxc_live_slot *slots;
    size_t slot_count;
    uint64_t update_count;
    struct bxc_error lost; /* why the card is out of reach; BXC_OK while it answers */

    struct bxc_live_show *show;
    const struct bxc_variables *variables;
    const struct bxc_panel *panel;
    struct bxc_expectations expected;
    struct bxc_task *step; /* one of these two, while the card is asked what it is and has */
    union {
        struct bxc_inquiry inquiry;
        struct bxc_survey survey;
    };
    enum { BXC_LIVE_STRANGER, BXC_LIVE_IDENTIFIED, BXC_LIVE_SURVEYED } acquaintance;
    uint64_t started_ms;
    uint64_t unsent_ms; /* when to tell of the areas that lack a value; 0 until the first turn */
    struct bxc_buffer orphans; /* the ids of areas on the card that an earlier source had */
    size_t frame_bytes;
    uint64_t asked_ms, asked_hash; /* of the latest request */
    uint64_t next_update_ms, next_check_ms;
    uint64_t closed_ms; /* when it began to close, or BXC_NEVER */
    unsigned drops, closing_drops;
    bool answered, missed; /* since the last ask() */
    bool in_round;         /* some of the due areas have been sent */
    bool more;             /* and the request does not carry all the rest */
    bool checking;         /* the request is the status query */
    bool removing;         /* the request takes areas off */
    bool setting_up;       /* the request has the card set its areas up afresh */
    bool lacks_pictures;   /* see bxc_live_sign_withhold_pictures() */
    bool singly;           /* one area a frame */
    bool muddled;          /* retries have differed, so an answer may be to an older value */
};

/* Declares the areas' variables to the show's feed. Everything is borrowed; `variables` are those
 * that the feed's values are laid over, and may be null. Running out of memory sets the task's
 * error. */
void bxc_live_sign_init(struct bxc_live_sign *sign, struct bxc_live_show *show, const char *name,
                        const struct bxc_compiled *compiled, const struct bxc_variables *variables);
void bxc_live_sign_clear(struct bxc_live_sign *sign);

/* For a source that has been read again, before the new sign's first turn: takes over what the card
 * has accepted and said, so that neither is repeated. Areas that the source has lost are removed.
 */
void bxc_live_sign_inherit(struct bxc_live_sign *sign, const struct bxc_live_sign *old);

/* The card may have lost its areas, or have other fonts, or be another. It is asked afresh what it
 * is, even after a failure. Only while the task has no request in flight. */
void bxc_live_sign_forget_card(struct bxc_live_sign *sign);

/* While a card may lack the source's picture libraries, the areas that call pictures are kept off
 * it: they would show nothing, or an older picture of that name. */
void bxc_live_sign_withhold_pictures(struct bxc_live_sign *sign, bool withhold);

/* Renders area number `index` for this sign's card, but from other values, and changes nothing. */
enum bxc_status bxc_live_sign_try(const struct bxc_live_sign *sign, size_t index,
                                  const struct bxc_live_values *values,
                                  struct bxc_live_render *outcome, struct bxc_error *error);

/* Takes the answer to a status query, so as to send again the areas that the card has lost. */
void bxc_live_sign_hear_status(struct bxc_live_sign *sign, const struct bxc_message *reply);

/* At the end of a feed, tells of each area that still lacks a value. */
void bxc_live_sign_tell_unsent(const struct bxc_live_sign *sign);

#endif
