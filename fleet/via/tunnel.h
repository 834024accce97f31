/* The carrier for --via: it reaches each sign through a tunnel to the server that keeps it.
 * fleet/via/message.h has the protocol. */
#ifndef BXC_FLEET_VIA_TUNNEL_H
#define BXC_FLEET_VIA_TUNNEL_H

#include "fleet/carrier.h"
#include "fleet/via/request.h"

struct bxc_via {
    struct bxc_carrier carrier;
    struct bxc_via_server server;

    /* For a command that has one sign, and may visit it in several runs. Its tunnel then stays open
     * from one to the next, so that the server does not take the card back in between. */
    bool lingers;
    uv_os_sock_t kept; /* that tunnel, or BXC_NO_SOCKET */
};

/* `timeout_ms` is the server's. It serves any number of runners, one after another. */
void bxc_via_init(struct bxc_via *via, const struct bxc_via_server *server, uint32_t timeout_ms);

#endif
