/* The port that cards dial in to. It learns each connection's id, keeps the connections alive, and
 * lends them to a runner for the targets dial-in:ID.
 *
 * Nothing in the protocol proves an id: whoever reaches the port can claim any. */
#ifndef BXC_FLEET_DIAL_IN_ACCEPTOR_H
#define BXC_FLEET_DIAL_IN_ACCEPTOR_H

#include "fleet/carrier.h"
#include "fleet/fleet.h"

enum {
    BXC_DIAL_IN_LOGIN_BYTES = 4096,
    BXC_DIAL_IN_SPARE_LOGINS = 256, /* at once, beyond one for each id of the fleet */
    BXC_DIAL_IN_STRANGERS = 256,
};

struct bxc_acceptor;

struct bxc_acceptor_times {
    uint32_t search_ms;  /* the wait for a modem's login, before searching for an Ethernet card */
    uint32_t login_ms;   /* from connecting to having an id */
    uint32_t silence_ms; /* after that */
};

#define BXC_DIAL_IN_TIMES {1000, 30000, 65000}

struct bxc_acceptor_options {
    const char *listen; /* [HOST:]PORT, as for bxc_listen_parse(); borrowed for the call */
    struct bxc_acceptor_times times;

    /* A card of the fleet has logged in from that address, or with null has gone. `line_key` is as
     * its members have it. It comes from the loop, or from bxc_acceptor_expect(). May be null. */
    void (*changed)(void *context, const char *line_key, const char *peer);
    void *context;
    struct bxc_warner warner; /* hears, sparingly, of strangers, doubled ids and refusals */
};

/* Fails with BXC_BAD_INPUT for `listen`, and BXC_SYSTEM_FAILED if the port cannot be had. */
enum bxc_status bxc_acceptor_open(uv_loop_t *loop, const struct bxc_acceptor_options *options,
                                  struct bxc_acceptor **acceptor, struct bxc_error *error);

/* Free the runner first. The memory is freed when the loop next runs. Accepts null. */
void bxc_acceptor_close(struct bxc_acceptor *acceptor);

/* A numeric address with the real port. */
struct bxc_target bxc_acceptor_target(const struct bxc_acceptor *acceptor);

/* For a runner's `dial_in`. */
struct bxc_carrier *bxc_acceptor_carrier(struct bxc_acceptor *acceptor);

/* Copies the ids of the fleet's members, in place of the last fleet's. A stranger that is among
 * them arrives, and a card that is not becomes a stranger. Call it once the runner has lost the
 * jobs that have left. Fails only when memory runs out. */
enum bxc_status bxc_acceptor_expect(struct bxc_acceptor *acceptor, const struct bxc_fleet *fleet,
                                    struct bxc_error *error);

/* An id that has logged in and is not in the fleet. It is sent nothing from then on. */
struct bxc_stranger {
    const char *id;   /* not yet printable, and may be empty */
    const char *peer; /* "192.0.2.7:49152" */
    bool modem;       /* GPRS or 4G, and not Ethernet */
    bool connected;
    int64_t login_s; /* its latest, in seconds since 1970 UTC */
};

/* Fills in number `index` of the latest BXC_DIAL_IN_STRANGERS, oldest first, or gives false after
 * the last. The texts last until the loop next runs. */
bool bxc_acceptor_stranger(const struct bxc_acceptor *acceptor, size_t index,
                           struct bxc_stranger *stranger);

#endif
