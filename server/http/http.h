/* The HTTP interface of a server, on the server's own loop. docs/http.md describes it.
 *
 * In a build without HTTP, server/no_http.c defines these calls instead. */
#ifndef BXC_SERVER_HTTP_HTTP_H
#define BXC_SERVER_HTTP_HTTP_H

#include "link/loop.h"

enum { BXC_HTTP_DEFAULT_PORT = 8050 };

struct bxc_server;
struct bxc_http;

/* The strings are borrowed until the interface is closed. */
struct bxc_http_settings {
    const char *listen;       /* [HOST:]PORT, or null for the default port of 127.0.0.1 */
    const char *token;        /* the value of BXC_TOKEN; null or "" for none */
    struct bxc_warner warner; /* hears, sparingly, of requests that were refused */

    /* For tests. Null gives those of docs/http.md. */
    const struct bxc_route *routes;
    const struct bxc_http_limits *limits;
};

/* Takes the port. Call it before the server touches a sign, since it fails with BXC_BAD_USAGE for
 * an address beyond loopback that has no token. No request is read until the loop runs, so the
 * server need only be ready by then.
 *
 * Without HTTP in the build, `listen` is refused, and otherwise *http is null. */
enum bxc_status bxc_http_open(uv_loop_t *loop, const struct bxc_http_settings *settings,
                              struct bxc_http **http, struct bxc_error *error);

/* Gives it the server to answer for, which must outlive it. Call it before the loop runs. Accepts a
 * null `http`. */
void bxc_http_serve(struct bxc_http *http, struct bxc_server *server);

/* "http://127.0.0.1:8050", with the real port; or null for a null `http`. */
const char *bxc_http_url(const struct bxc_http *http);

/* Answers the requests that still wait with 503, and closes every connection. Not from inside a
 * callback of the server's. The memory is freed when the loop next runs. Accepts null. */
void bxc_http_close(struct bxc_http *http);

#endif
