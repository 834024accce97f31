/* The routes of bxc serve, and what their handlers share.
 *
 * A new route is a handler, a row in routes.c, and its description in openapi.json. The tests fail
 * if those two disagree. */
#ifndef BXC_SERVER_HTTP_API_H
#define BXC_SERVER_HTTP_API_H

#include "server/http/request.h"
#include "server/http/route.h"
#include "server/server.h"

/* The tag that a sign's picture had when it was last drawn. */
struct bxc_picture_tag {
    const struct bxc_server_sign *sign; /* only ever compared */
    uint64_t received_bytes, until_ms;
    uint64_t hash;
};

struct bxc_api {
    struct bxc_server *server;
    uv_loop_t *loop;
    int64_t started_s;                 /* since 1970 UTC */
    uint64_t replies[600];             /* how many have had each status */
    struct bxc_screen *screen;         /* null until one is drawn; kept for its stand-in glyphs */
    struct bxc_editor *editor;         /* null until it is first used */
    struct bxc_picture_tag tags[1024]; /* by the sign's index, which wraps round */
};

extern const struct bxc_route bxc_routes[];

/* The sign that the path names; or null, once the request has been answered with 404. */
struct bxc_server_sign *bxc_api_sign(struct bxc_http_request *request);

/* page.c */
void bxc_api_get_page(struct bxc_http_request *request);
void bxc_api_get_page_file(struct bxc_http_request *request);

/* signs.c. A time is written as RFC 3339 has it, in UTC; one of 0 is none. */
void bxc_api_report_sign(struct bxc_report *report, const struct bxc_server_sign *sign);
void bxc_api_report_time(struct bxc_report *report, const char *key, int64_t time_s);
void bxc_api_get_signs(struct bxc_http_request *request);
void bxc_api_get_sign(struct bxc_http_request *request);

/* screen.c */
void bxc_api_get_screen(struct bxc_http_request *request);
void bxc_api_post_preview(struct bxc_http_request *request);

/* Adds "picture": the screen's size, and a tag that changes when screen.png does. */
void bxc_api_report_picture(struct bxc_report *report, struct bxc_api *api,
                            const struct bxc_server_sign *sign);

/* wall.c */
void bxc_api_get_wall(struct bxc_http_request *request);
void bxc_api_get_details(struct bxc_http_request *request);

/* changes.c. The warnings are a warner's context. The first few are listed, and the rest counted.
 */
struct bxc_api_warnings {
    struct bxc_report *list;
    size_t count;
};

void bxc_api_add_warning(void *context, const char *message);
void bxc_api_end_warnings(const struct bxc_api_warnings *warnings);
void bxc_api_post_values(struct bxc_http_request *request);
void bxc_api_post_settings(struct bxc_http_request *request);
void bxc_api_post_reload(struct bxc_http_request *request);

/* via.c */
void bxc_api_get_via(struct bxc_http_request *request);
void bxc_api_get_tunnel(struct bxc_http_request *request);

/* editing.c */
void bxc_api_get_vocabulary(struct bxc_http_request *request);
void bxc_api_get_source(struct bxc_http_request *request);
void bxc_api_post_save(struct bxc_http_request *request);
void bxc_api_post_draft(struct bxc_http_request *request);
void bxc_api_post_plan(struct bxc_http_request *request);
void bxc_api_post_deploy(struct bxc_http_request *request);

/* metrics.c */
void bxc_api_get_metrics(struct bxc_http_request *request);

#endif
