/* An errand: a task that makes a fixed list of requests, in order, and keeps the last reply. It
 * stops at the first one that the card refuses. */
#ifndef BXC_UPLOADER_ERRAND_H
#define BXC_UPLOADER_ERRAND_H

#include "uploader/task.h"

/* What to do. Any number of errands may share one. */
struct bxc_orders {
    const struct bxc_message *requests;
    size_t count;
    const struct bxc_message
        *fallback;          /* sent in place of a request that the card lacks; or NULL */
    const uint8_t *barcode; /* BXC_BARCODE_SIZE bytes to pick one card, or NULL */

    /* The receive buffer that the requests need. If a 5K card's is too small, the card is first
     * asked what it is. 0 skips that. */
    size_t buffer_bytes;

    /* The local time, to stamp the reply with; or NULL. With `sends_clock`, each attempt at a
     * BXC_CMD_SET_CLOCK carries it too, so that neither a retry nor a queue makes the card slow. */
    struct bxc_moment (*clock)(void);
    bool sends_clock;
};

struct bxc_errand {
    struct bxc_task task;
    const struct bxc_orders *orders;

    /* The outcome. */
    struct bxc_message request; /* the last that was sent */
    struct bxc_message reply;   /* the last that was heard; lasts until the errand is cleared */
    struct bxc_moment heard_at;
    bool fell_back;

    size_t done_count;
    bool buffer_checked, falling_back, resent;
    struct bxc_buffer reply_data;
};

/* The orders are borrowed. */
void bxc_errand_init(struct bxc_errand *errand, const struct bxc_orders *orders);
void bxc_errand_clear(struct bxc_errand *errand);

#endif
