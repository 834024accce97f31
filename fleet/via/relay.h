/* A relay: the task that stands on a server's line for a command at the far end of a tunnel.
 *
 * Most frames go at the next turn, like a feed's. One that reads or writes files waits until the
 * card is reserved for this relay, so that two uploads, or an upload and a backup, never mix. */
#ifndef BXC_FLEET_VIA_RELAY_H
#define BXC_FLEET_VIA_RELAY_H

#include "fleet/via/message.h"
#include "uploader/task.h"

/* What the frames that were sent may have done to the card. */
struct bxc_relay_effects {
    bool changed_files, changed_areas;
    bool in_file;  /* it has been erased, and not yet written whole */
    bool in_batch; /* the screen is dark */
};

struct bxc_relay;

/* How it reaches its owner, from inside a line's turn: with a message for the command, and to ask
 * whether it now has the sole use of the card's files. */
typedef void bxc_relay_tell_fn(struct bxc_relay *relay, struct bxc_via_message message);
typedef bool bxc_relay_reserve_fn(struct bxc_relay *relay);

struct bxc_relay {
    struct bxc_task task;

    bxc_relay_tell_fn *tell;
    bxc_relay_reserve_fn *reserve;

    struct bxc_relay_effects effects;
    bool offered; /* a frame is waiting for its turn */
    bool flying;  /* the one before it is in flight */

    struct bxc_deframer deframer; /* holds its data */
    struct bxc_frame frame;
    struct bxc_message request;
    uint32_t wait_ms;
};

void bxc_relay_init(struct bxc_relay *relay, bxc_relay_tell_fn *tell,
                    bxc_relay_reserve_fn *reserve);
void bxc_relay_clear(struct bxc_relay *relay);

/* Takes a message from the command; have the task asked again. False if it breaks the protocol. */
bool bxc_relay_take(struct bxc_relay *relay, struct bxc_via_message message);

/* Hands back the frame that is waiting. */
void bxc_relay_put_back(struct bxc_relay *relay);

#endif
