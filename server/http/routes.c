#include "server/http/api.h"

static void get_page(struct bxc_request *request)
{
    static const uint8_t page[] = {
#include "server/web/index.html.inc"
    };

    bxc_reply_file(request, "text/html; charset=utf-8", (struct bxc_bytes){page, sizeof page});
}

static void get_description(struct bxc_request *request)
{
    static const uint8_t description[] = {
#include "server/http/openapi.json.inc"
    };

    bxc_reply_file(request, BXC_JSON_TYPE, (struct bxc_bytes){description, sizeof description});
}

/* Any answer shows that the loop is turning, and it is the loop that feeds the signs. */
static void get_health(struct bxc_request *request)
{
    bxc_reply_outcome(request, MHD_HTTP_OK, "", NULL);
}

const struct bxc_route bxc_routes[] = {
    {"GET", "/", get_page, .public = true},
    {"GET", "/healthz", get_health, .public = true},
    {"GET", "/api/openapi.json", get_description, .public = false},
    {0},
};
