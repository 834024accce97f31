/* Stands in for server/http/ in a build without libmicrohttpd. */
#include "server/http/http.h"

enum bxc_status bxc_http_open(uv_loop_t *, const struct bxc_http_settings *settings,
                              struct bxc_http **http, struct bxc_error *error)
{
    *http = nullptr;
    if (settings->listen != nullptr)
        return BXC_FAIL(error, BXC_BAD_USAGE, "--listen: this bxc was built without HTTP");
    return BXC_OK;
}

void bxc_http_serve(struct bxc_http *, struct bxc_server *)
{
}

const char *bxc_http_url(const struct bxc_http *)
{
    return nullptr;
}

void bxc_http_close(struct bxc_http *)
{
}
