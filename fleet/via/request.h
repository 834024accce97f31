/* The little HTTP that --via needs: a GET to a bxc server, and that server's reply. No I/O. */
#ifndef BXC_FLEET_VIA_REQUEST_H
#define BXC_FLEET_VIA_REQUEST_H

#include "link/target.h"

enum {
    BXC_VIA_MAX_HEAD_BYTES = 16 * 1024,
    BXC_VIA_MAX_REPLY_BYTES = 128 * 1024 * 1024,
    BXC_VIA_SILENCE_MS =
        15000, /* the longest that a server may keep a command waiting for a word */
};

struct bxc_via_server {
    struct bxc_target place;
    const char *token; /* borrowed; null or "" for none */
};

/* Asks for the list of signs; or with a name, for the tunnel to that sign. Fails with BXC_BAD_USAGE
 * for a token that cannot stand in a header. */
enum bxc_status bxc_put_via_request(struct bxc_buffer *out, const struct bxc_via_server *server,
                                    const char *sign, struct bxc_error *error);

struct bxc_via_reply {
    bool whole; /* otherwise more must come */
    struct bxc_bytes body, rest;
};

/* Reads all that has come so far. Fails with BXC_DEVICE_FAILED, in the server's own words if it
 * gives any, unless the reply has the status that is `expected`. */
enum bxc_status bxc_via_reply_read(struct bxc_bytes input, unsigned expected,
                                   struct bxc_via_reply *reply, struct bxc_error *error);

#endif
