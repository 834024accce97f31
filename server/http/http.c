#include "server/http/http.h"

#include <stdlib.h>
#include <time.h>

#include "layout/screen.h"
#include "link/listener.h"
#include "server/editor/editor.h"
#include "server/http/connection.h"

struct bxc_http {
    uv_tcp_t socket;
    struct bxc_target asked; /* as --listen has it */
    struct bxc_buffer url;
    struct bxc_connections connections;
};

static void on_connection(uv_stream_t *socket, int status)
{
    struct bxc_http *http = socket->data;

    if (status == 0)
        bxc_connections_accept(&http->connections, socket);
}

/* The rules are settled before the port is taken, so one that may not be open never is. */
static enum bxc_status start(struct bxc_http *http, const struct bxc_http_settings *settings,
                             struct bxc_error *error)
{
    const char *listen = settings->listen != nullptr ? settings->listen : "127.0.0.1";
    union bxc_socket_address address;

    if (bxc_listen_parse(listen, BXC_HTTP_DEFAULT_PORT, &http->asked, error) != BXC_OK)
        return BXC_FAIL(error, BXC_BAD_USAGE, "--listen: %s", error->message);
    BXC_TRY(bxc_listen_resolve(http->socket.loop, &http->asked, &address, error));
    BXC_TRY(bxc_access_init(&http->connections.admission.access, &address.any, http->asked.place,
                            settings->token, error));

    struct bxc_target place = http->asked;
    BXC_TRY(bxc_listen_start(&http->socket, &address, on_connection, &place, error));
    bxc_put_text(&http->url, "http://");
    bxc_put_target(&http->url, &place);
    BXC_TRY(bxc_buffer_check(&http->url, error));
    return bxc_connections_open(&http->connections, http->socket.loop, error);
}

enum bxc_status bxc_http_open(uv_loop_t *loop, const struct bxc_http_settings *settings,
                              struct bxc_http **http, struct bxc_error *error)
{
    struct bxc_http *opened = calloc(1, sizeof *opened);

    *http = nullptr;
    if (opened == nullptr)
        return BXC_NO_MEMORY(error);
    uv_tcp_init(loop, &opened->socket);
    opened->socket.data = opened;
    opened->connections = (struct bxc_connections){
        .admission.routes = settings->routes != nullptr ? settings->routes : bxc_routes,
        .admission.warner = settings->warner,
        .limits = settings->limits != nullptr ? *settings->limits : bxc_http_usual_limits,
        .api = {.loop = loop, .started_s = time(nullptr)},
    };

    enum bxc_status status = start(opened, settings, error);
    if (status == BXC_OK)
        *http = opened;
    else
        bxc_http_close(opened);
    return status;
}

void bxc_http_serve(struct bxc_http *http, struct bxc_server *server)
{
    if (http != nullptr)
        http->connections.api.server = server;
}

const char *bxc_http_url(const struct bxc_http *http)
{
    return http != nullptr ? bxc_buffer_text(&http->url) : nullptr;
}

void bxc_http_close(struct bxc_http *http)
{
    if (http == nullptr)
        return;
    bxc_connections_close(&http->connections);
    bxc_editor_free(http->connections.api.editor);
    bxc_screen_free(http->connections.api.screen);
    bxc_buffer_clear(&http->url);
    uv_close((uv_handle_t *)&http->socket, bxc_free_handle_data);
}
