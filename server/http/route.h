/* Routes, and finding the one that a request is for. */
#ifndef BXC_SERVER_HTTP_ROUTE_H
#define BXC_SERVER_HTTP_ROUTE_H

#include "base/arena.h"

struct bxc_http_request;

/* A table of routes ends with {}. */
struct bxc_route {
    const char *method; /* GET also serves HEAD */
    const char *path;   /* one segment may be {name}, which stands for any */

    /* Called once the request has been let in and its body is whole. See request.h. */
    void (*handle)(struct bxc_http_request *request);

    size_t max_body_bytes; /* 0 for a route that takes no body */
    bool public;           /* it needs no token */
    bool slow;             /* its handler may answer later */
};

/* Its strings are in the arena. */
struct bxc_route_match {
    const struct bxc_route *route; /* null if there is none for this path and method */
    const char *name;              /* what stood for {name}, decoded; or null */
    const char *allowed;           /* the path's methods, as for Allow; empty for an unknown path */
};

/* `target` is as the request line has it, with its escapes and any query. It is split before it is
 * decoded, so a name may hold %2F. A damaged escape, or %00, is BXC_BAD_INPUT. */
enum bxc_status bxc_route_find(const struct bxc_route *routes, const char *method,
                               const char *target, struct bxc_arena *arena,
                               struct bxc_route_match *match, struct bxc_error *error);

#endif
