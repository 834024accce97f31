/* One live area of one sign: what it should show, and what its card is believed to show. */
#ifndef BXC_FLEET_LIVE_SLOT_H
#define BXC_FLEET_LIVE_SLOT_H

#include "compiler/live.h"
#include "fleet/feed.h"

/* Where a sign's areas get their values at some moment. */
struct bxc_live_values {
    const struct bxc_feed *feed;
    const struct bxc_feed_own *own;
    const struct bxc_variables *fixed; /* under the feed's, and never stale; may be null */
    int64_t now_ms, started_ms;
    struct bxc_date today; /* {} if it is not known */
    uint64_t spoken_stamp; /* see struct bxc_live_show */
    bool lacks_pictures;   /* so an area that calls one is to be off */
};

/* All that decides what an area shows, in brief. The masks have a bit for each of its variables. */
struct bxc_live_basis {
    uint64_t stamp; /* of the newest value */
    uint64_t stale; /* unheard for too long; one that never came, since the feed started */
    uint64_t heard; /* at some time */
    int32_t day;
};

struct bxc_live_slot {
    const struct bxc_live *live;
    const char *waiting_for; /* a variable that has no value, or null */
    uint8_t refusal;         /* the card's, of `wanted` */
    uint8_t told_refusal;

    bool rendered;
    struct bxc_live_basis basis; /* of `wanted` */
    struct bxc_buffer wanted;    /* as bxc_put_live_area() writes it; empty if it is to be off */

    /* The speech of a `when` is kept apart, since it is due whether or not the area has changed. */
    size_t cue;               /* as in the rendering */
    struct bxc_buffer spoken; /* `wanted` with that speech */
    uint64_t words;           /* a hash of it, which is not 0 */
    uint64_t *said;           /* for each `when`, the words said since it began to hold, or 0 */

    bool in_flight;
    bool served;                /* in this round */
    bool needs_setting_up;      /* the card may have an older area of its id, in another place */
    bool on_card;               /* the card may show something of ours there */
    bool undeletable;           /* the card would not remove it, so it is blanked instead */
    bool held;                  /* the card is believed to show `accepted` */
    struct bxc_buffer accepted; /* like `wanted` */
    uint64_t accepted_ms;
    uint32_t life_ms; /* of `accepted` on the card, or 0 for ever */
};

/* False when memory runs out. */
bool bxc_live_slot_init(struct bxc_live_slot *slot, const struct bxc_live *live);
void bxc_live_slot_clear(struct bxc_live_slot *slot);

/* Takes over what is known of the card from the slot that had this id. */
void bxc_live_slot_inherit(struct bxc_live_slot *slot, const struct bxc_live_slot *old);

/* Whether the values are no longer those that it was rendered from. Also lowers `stale_ms` to when
 * the next of them goes stale, which may have passed. */
bool bxc_live_slot_is_behind(const struct bxc_live_slot *slot, const struct bxc_live_values *values,
                             uint64_t *stale_ms);

/* Renders it anew, and leaves any warnings in `render`, whose inputs are filled in. */
enum bxc_status bxc_live_slot_render(struct bxc_live_slot *slot,
                                     const struct bxc_live_values *values,
                                     struct bxc_live_render *render, struct bxc_error *error);

/* Whether there is something to show or say that the card has not accepted. */
bool bxc_live_slot_has_news(const struct bxc_live_slot *slot);

/* Appends the area to send, which is silent if its words have been said. */
void bxc_live_slot_put(const struct bxc_live_slot *slot, struct bxc_buffer *out);

/* The card has accepted what was put, at that time. */
void bxc_live_slot_accept(struct bxc_live_slot *slot, uint64_t sent_ms);

#endif
