/* The clients' connections, and the limits that keep any of them from holding up another.
 *
 * libmicrohttpd reads and writes a copy of each socket. Ours is kept for what the library does not
 * do: timing a whole request, making room for a newcomer, and closing without losing the reply. */
#ifndef BXC_SERVER_HTTP_CONNECTION_H
#define BXC_SERVER_HTTP_CONNECTION_H

#include "server/http/admission.h"
#include "server/http/api.h"
#include "server/http/platform.h"

struct bxc_http_limits {
    size_t connections;  /* one more closes the one that has gone longest without progress */
    size_t waiting;      /* requests that are to be answered later; fewer than `connections` */
    size_t unsent_bytes; /* in all the replies that are on their way; more closes the oldest */
    uint32_t request_ms; /* for a request to arrive, body and all */
    uint32_t wait_ms;    /* for its handler to answer */
    uint32_t reply_ms;   /* for the client to take the reply */
    uint32_t idle_ms;    /* between requests */
};

extern const struct bxc_http_limits bxc_http_usual_limits;

/* Fill the first part and zero the rest. */
struct bxc_connections {
    struct bxc_admission admission;
    struct bxc_http_limits limits;
    struct bxc_api api;

    struct bxc_pump *pump;
    struct bxc_connection *first; /* in the order in which they entered their phases */
    struct bxc_connection *joining;
    bool closing;
};

enum bxc_status bxc_connections_open(struct bxc_connections *all, uv_loop_t *loop,
                                     struct bxc_error *error);

/* Takes the connection that waits on a listening socket. */
void bxc_connections_accept(struct bxc_connections *all, uv_stream_t *listener);

/* Answers the requests that wait with 503, and closes everything. Also after a failure to open. */
void bxc_connections_close(struct bxc_connections *all);

#endif
