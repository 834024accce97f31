/* Finding cards on the local network: a search by UDP, which each answers with a heartbeat. */
#ifndef BXC_FLEET_DISCOVERY_H
#define BXC_FLEET_DISCOVERY_H

#include "base/arena.h"
#include "formats/message.h"
#include "link/link.h"

#define BXC_DISCOVERY_BROADCAST "255.255.255.255"

enum { BXC_DISCOVERY_PORT = 5007, BXC_DISCOVERY_MAX_CARDS = 4096 };

struct bxc_discovery {
    const struct bxc_target *places; /* IPv4 addresses: of a card, or a network's broadcast */
    size_t place_count;
    uint32_t wait_ms; /* in all; the search is repeated within it, since UDP loses packets */

    /* Shown each packet. May be null. */
    void (*trace)(const char *peer, bool sent, struct bxc_bytes bytes);
};

struct bxc_found_cards {
    struct bxc_heartbeat *items; /* one for each card, by IP address */
    size_t count;
    bool overflowed; /* more than BXC_DISCOVERY_MAX_CARDS answered */
};

/* Appends the frame that a search sends. */
void bxc_put_search(struct bxc_buffer *out);

/* Fails with BXC_BAD_INPUT unless a search can go to that place. */
enum bxc_status bxc_discovery_address(const struct bxc_target *place, struct sockaddr_in *address,
                                      struct bxc_error *error);

/* Blocks for the whole wait. The list lives in the arena; finding nothing is no failure. */
enum bxc_status bxc_discover(const struct bxc_discovery *discovery, struct bxc_arena *arena,
                             struct bxc_found_cards *found, struct bxc_error *error);

#endif
