/* A task that makes a fixed list of requests, in order, and keeps the last reply. It stops at the
 * first one that the card refuses. */
#ifndef BXC_UPLOADER_SEQUENCE_H
#define BXC_UPLOADER_SEQUENCE_H

#include "uploader/task.h"

/* What to do. Any number of sequences may share one. */
struct bxc_sequence_plan {
    const struct bxc_message *requests;
    size_t count;
    const struct bxc_message *fallback; /* for a request that the card lacks; or null */
    const uint8_t *barcode;             /* BXC_BARCODE_SIZE bytes to pick one card, or null */

    /* The receive buffer that the requests need. If a 5K card's is too small, the card is first
     * asked what it is. 0 skips that. */
    size_t buffer_bytes;

    /* The local time, to stamp the reply with; or null. With `sends_clock`, each attempt at a
     * BXC_CMD_SET_CLOCK carries it too, so that neither a retry nor a queue makes the card slow. */
    struct bxc_moment (*clock)(void);
    bool sends_clock;
};

struct bxc_sequence {
    struct bxc_task task;
    const struct bxc_sequence_plan *plan; /* null for a step */

    /* The outcome. */
    struct bxc_message request; /* the last that was sent */
    struct bxc_message reply;   /* the last that was heard; lasts until the sequence is cleared */
    struct bxc_moment heard_at;
    bool fell_back;
    bool doubtful; /* see struct bxc_request */

    uint8_t *support; /* a step may set it: see struct bxc_request */

    size_t done_count;
    bool buffer_checked, falling_back, resent, exact;
    struct bxc_buffer reply_data;
};

/* The plan is borrowed. */
void bxc_sequence_init(struct bxc_sequence *sequence, const struct bxc_sequence_plan *plan);
void bxc_sequence_clear(struct bxc_sequence *sequence);

/* A step of a larger task: one request, whose bytes are borrowed, that gets ACK or NACK and so
 * needs no clearing. A refusal is left in `reply.error`, since only the caller knows which ones
 * matter. For `exact`, see struct bxc_request. */
void bxc_sequence_init_step(struct bxc_sequence *sequence, struct bxc_message request, bool exact);

#endif
