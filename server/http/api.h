/* The routes of bxc serve, and what their handlers share.
 *
 * A new route is a handler, a row in routes.c, and its description in openapi.json. The tests fail
 * if those two disagree. */
#ifndef BXC_SERVER_HTTP_API_H
#define BXC_SERVER_HTTP_API_H

#include "server/http/request.h"
#include "server/http/route.h"
#include "server/server.h"

struct bxc_api {
    struct bxc_server *server;
    uv_loop_t *loop;
    int64_t started_s;         /* since 1970 UTC */
    uint64_t replies[600];     /* how many have had each status */
    struct bxc_screen *screen; /* NULL until one is drawn; kept for its stand-in glyphs */
};

extern const struct bxc_route bxc_routes[];

/* The sign that the path names; or NULL, once the request has been answered with 404. */
struct bxc_server_sign *bxc_api_sign(struct bxc_http_request *request);

/* page.c */
void bxc_api_get_page(struct bxc_http_request *request);
void bxc_api_get_page_file(struct bxc_http_request *request);

/* signs.c */
void bxc_api_get_signs(struct bxc_http_request *request);
void bxc_api_get_sign(struct bxc_http_request *request);

/* screen.c */
void bxc_api_get_screen(struct bxc_http_request *request);

/* changes.c */
void bxc_api_post_values(struct bxc_http_request *request);
void bxc_api_post_settings(struct bxc_http_request *request);
void bxc_api_post_reload(struct bxc_http_request *request);

/* metrics.c */
void bxc_api_get_metrics(struct bxc_http_request *request);

#endif
