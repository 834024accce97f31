/* How a runner's frames reach the cards of a line. The usual carrier opens a link to their target.
 * Others use the connection that a card has made (fleet/dial_in/acceptor.h), or a server's lines
 * (fleet/via/tunnel.h). Embed struct bxc_carrier first in a struct of your own. */
#ifndef BXC_FLEET_CARRIER_H
#define BXC_FLEET_CARRIER_H

#include "link/link.h"
#include "uploader/line.h"

/* A runner's end of one line. It lasts until the channel is closed. */
struct bxc_carrier_user {
    const struct bxc_link_events *events; /* by the same rules as a link's */
    void *context;
    uv_loop_t *loop;
    const struct bxc_target *target;
    const char *name; /* of the line's first sign; only for the call that opens it */

    /* More events, from a carrier that `queues`: see bxc_line_sent(). */
    void (*sent)(void *context);
    void (*put_back)(void *context);
    void (*refused)(void *context, const struct bxc_error *why);
};

struct bxc_carrier;

enum { BXC_DIAL_IN_TIMEOUT_MS = 10000 }; /* the least for an answer, as the vendor's SDK waits */

struct bxc_carrier_type {
    /* As bxc_link_open(). `channel` is the carrier's own, and is left alone after a failure. */
    enum bxc_status (*open)(struct bxc_carrier *carrier, const struct bxc_carrier_user *user,
                            void **channel, struct bxc_error *error);
    enum bxc_status (*send)(void *channel, const struct bxc_line_step *step,
                            struct bxc_error *error);
    void (*close)(void *channel);

    bool opens_at_once; /* and so there is no `opened` event */
    bool queues;        /* see struct bxc_line_options; each sign then has a line of its own */
};

struct bxc_carrier {
    const struct bxc_carrier_type *type;
    uint32_t least_timeout_ms; /* its lines wait this long for an answer, whatever their options */
};

#endif
