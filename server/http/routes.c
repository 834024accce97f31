#include "fleet/feed_sink.h"
#include "server/http/api.h"
#include "server/http/editor_input.h"

enum { SMALL_BODY_BYTES = 4096 };

static void get_description(struct bxc_http_request *request)
{
    static const uint8_t description[] = {
#embed "server/http/openapi.json"
    };

    bxc_http_reply_file(request, BXC_JSON_TYPE,
                        (struct bxc_bytes){description, sizeof description});
}

/* Any answer shows that the loop is turning, and it is the loop that feeds the signs. */
static void get_health(struct bxc_http_request *request)
{
    bxc_http_reply_outcome(request, MHD_HTTP_OK, "", nullptr);
}

const struct bxc_route bxc_routes[] = {
    {"GET", "/", bxc_api_get_page, .public = true},
    {"GET", "/web/{name}", bxc_api_get_page_file, .public = true},
    {"GET", "/healthz", get_health, .public = true},
    {"GET", "/metrics", .handle = bxc_api_get_metrics},
    {"GET", "/api/openapi.json", .handle = get_description},
    {"GET", "/api/signs", .handle = bxc_api_get_signs},
    {"GET", "/api/signs/{name}", .handle = bxc_api_get_sign},
    {"GET", "/api/signs/{name}/screen.png", .handle = bxc_api_get_screen},
    {"GET", "/api/signs/{name}/details", .handle = bxc_api_get_details},
    {"GET", "/api/wall", .handle = bxc_api_get_wall},
    {"POST", "/api/signs/{name}/preview", bxc_api_post_preview,
     .max_body_bytes = BXC_FEED_MAX_MESSAGE_BYTES},
    {"GET", "/api/via", .handle = bxc_api_get_via},
    {"GET", "/api/via/{name}", .handle = bxc_api_get_tunnel},
    {"POST", "/api/values", bxc_api_post_values, .max_body_bytes = BXC_FEED_MAX_MESSAGE_BYTES},
    {"POST", "/api/signs/{name}/values", bxc_api_post_values,
     .max_body_bytes = BXC_FEED_MAX_MESSAGE_BYTES},
    {"POST", "/api/signs/{name}/settings", bxc_api_post_settings,
     .max_body_bytes = SMALL_BODY_BYTES, .slow = true},
    {"POST", "/api/reload", bxc_api_post_reload, .max_body_bytes = SMALL_BODY_BYTES, .slow = true},
    {"GET", "/api/editor/vocabulary", .handle = bxc_api_get_vocabulary},
    {"GET", "/api/editor/source", bxc_api_get_source, .slow = true},
    {"POST", "/api/editor/save", bxc_api_post_save, BXC_EDITOR_MAX_BODY_BYTES, .slow = true},
    {"POST", "/api/editor/draft", bxc_api_post_draft, BXC_EDITOR_MAX_BODY_BYTES, .slow = true},
    {"POST", "/api/editor/plan", bxc_api_post_plan, SMALL_BODY_BYTES, .slow = true},
    {"POST", "/api/editor/deploy", bxc_api_post_deploy, SMALL_BODY_BYTES, .slow = true},
    {},
};
