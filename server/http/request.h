/* One request, as a route's handler sees it, and the ways to answer it.
 *
 * A handler answers once, with one of the bxc_http_reply calls. That of a `slow` route may return
 * first and answer later, from any callback of the loop, having set `abandon`. The request lasts
 * until it is answered or abandoned, even if its client has gone. If memory runs out, the client is
 * cut off.
 */
#ifndef BXC_SERVER_HTTP_REQUEST_H
#define BXC_SERVER_HTTP_REQUEST_H

#include <microhttpd.h>
#include <uv.h>

#include "base/locale.h"
#include "base/report.h"

#define BXC_JSON_TYPE "application/json"

struct bxc_http_request {
    struct bxc_api *api;
    const char *name;       /* what stood for {name} in the route's path, decoded; or null */
    struct bxc_buffer body; /* any bytes; the handler may overwrite them */
    struct bxc_arena arena; /* for the handler's use */
    const char *policy;     /* the answer's Content-Security-Policy; null allows nothing */
    bool translated;        /* the handler's report is in the request's language already */

    /* Called instead of waiting any longer for an answer, at the time limit or because the server
     * is closing. The request must not be used afterwards. */
    void (*abandon)(struct bxc_http_request *request);
    void *job; /* the handler's own */

    /* The rest is for connection.c. */
    struct MHD_Connection *library;
    void (*answered)(struct bxc_http_request *request);
    unsigned status; /* 0 until it is answered */
    struct MHD_Response *response;
    size_t response_bytes;
    void (*take)(void *context, uv_os_sock_t socket, struct bxc_bytes early);
    void *take_context;
};

/* A header's value, or a decoded parameter of the query; null if there is none. */
const char *bxc_http_request_header(const struct bxc_http_request *request, const char *name);
const char *bxc_http_request_parameter(const struct bxc_http_request *request, const char *name);

/* What its header Bxc-Language asks for, as the page does. The messages in a report and an outcome
 * are put into that language. Accept-Language is not heeded, since a program's HTTP library may
 * send it unasked. */
enum bxc_locale bxc_http_request_language(const struct bxc_http_request *request);

/* Takes over the memory of `body`, and leaves it empty. */
void bxc_http_reply(struct bxc_http_request *request, unsigned status, const char *type,
                    struct bxc_buffer *body);

/* 200, with bytes that last as long as the program. */
void bxc_http_reply_file(struct bxc_http_request *request, const char *type,
                         struct bxc_bytes bytes);

/* 200, with the report as JSON. */
void bxc_http_reply_report(struct bxc_http_request *request, const struct bxc_report *report);

/* {"ok": true} or {"ok": false, "error": message}, by the status, and then the members of
 * `details`, which may be null. */
void bxc_http_reply_outcome(struct bxc_http_request *request, unsigned status, const char *message,
                            const struct bxc_report *details);

BXC_PRINTF(3)
void bxc_http_reply_error(struct bxc_http_request *request, unsigned status, const char *format,
                          ...);

/* An error with the status that suits its kind: 400 for bad input, 502 for a card, else 500. */
void bxc_http_reply_failure(struct bxc_http_request *request, const struct bxc_error *error);

/* Adds a header to the answer that has just been given. */
void bxc_http_reply_header(struct bxc_http_request *request, const char *name, const char *value);

/* Switches the connection to another protocol, or answers 426 if the client did not ask for that.
 * Once 101 has been sent, `take` gets the socket to own, as for uv_tcp_open(), and any bytes that
 * had already come. No limit of HTTP's applies from then on. If the client goes first, `take` is
 * never called. */
void bxc_http_reply_upgrade(struct bxc_http_request *request, const char *protocol,
                            void (*take)(void *context, uv_os_sock_t socket,
                                         struct bxc_bytes early),
                            void *context);

/* Frees what the request holds, and zeroes it. */
void bxc_http_request_clear(struct bxc_http_request *request);

#endif
