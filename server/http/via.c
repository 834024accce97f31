/* The server's end of --via: the list of signs, and a tunnel to each. */
#include <stdlib.h>

#include "fleet/report_json.h"
#include "fleet/via/directory.h"
#include "link/socket.h"
#include "server/guests.h"
#include "server/http/api.h"

enum {
    MOST_TUNNELS = 256,
    TICK_MS = 500,            /* also how long a frame stays fresh: it may hold the time */
    READING_MS = 30 * 1000,   /* how long a read keeps the files reserved */
    IDLE_MS = 10 * 60 * 1000, /* the doctor waits for a person's answers */
};

struct tunnel {
    struct bxc_guest guest; /* first, so that it and its relay lead here */
    uv_timer_t timer;
    struct bxc_link *link;
    struct bxc_buffer in, out;
    uint64_t offered_ms, reserved_ms;
    bool broken; /* found inside a line's turn, so it is closed at the next tick */
};

void bxc_api_get_via(struct bxc_http_request *request)
{
    const struct bxc_server *server = request->api->server;
    struct bxc_buffer body = {};

    bxc_put_format(&body, "{\"timeout_ms\":%u,\"signs\":[", bxc_server_timeout_ms(server));
    for (size_t i = 0; i < bxc_server_sign_count(server); i++) {
        const struct bxc_server_sign *sign = bxc_server_sign_at(server, i);
        struct bxc_arena arena = {};

        bxc_put_text(&body, i > 0 ? ",\n" : "\n");
        bxc_put_json(&body, bxc_via_describe(bxc_server_sign_status(sign).member,
                                             bxc_server_sign_baud(sign), &arena));
        bxc_arena_clear(&arena);
    }
    bxc_put_text(&body, "]}\n");
    bxc_http_reply(request, MHD_HTTP_OK, BXC_JSON_TYPE, &body);
}

/* ---- A tunnel's end */

static void on_timer_closed(uv_handle_t *timer)
{
    struct tunnel *tunnel = timer->data;

    bxc_relay_clear(&tunnel->guest.relay);
    bxc_buffer_clear(&tunnel->in);
    bxc_buffer_clear(&tunnel->out);
    free(tunnel);
}

static void close_tunnel(struct bxc_guest *guest)
{
    struct tunnel *tunnel = (struct tunnel *)guest;

    bxc_server_dismiss(guest);
    bxc_link_close(tunnel->link);
    uv_close((uv_handle_t *)&tunnel->timer, on_timer_closed);
}

static void on_failed(void *tunnel, const struct bxc_error *)
{
    close_tunnel(tunnel);
}

static void on_tick(uv_timer_t *timer)
{
    struct tunnel *tunnel = timer->data;
    struct bxc_relay *relay = &tunnel->guest.relay;
    uint64_t now_ms = uv_now(timer->loop);

    if (tunnel->broken || now_ms - tunnel->offered_ms >= IDLE_MS) {
        close_tunnel(&tunnel->guest);
        return;
    }
    if (relay->offered && now_ms - tunnel->offered_ms >= TICK_MS)
        bxc_relay_put_back(relay);
    if (!relay->effects.changed_files && now_ms - tunnel->reserved_ms >= READING_MS)
        bxc_server_release(&tunnel->guest);
}

/* ---- Its life */

static void tell(struct bxc_relay *relay, struct bxc_via_message message)
{
    struct tunnel *tunnel = (struct tunnel *)relay;
    struct bxc_error ignored;

    bxc_buffer_truncate(&tunnel->out, 0);
    bxc_put_via_message(&tunnel->out, message);
    tunnel->broken =
        tunnel->broken || tunnel->out.failed ||
        bxc_link_write(tunnel->link, bxc_buffer_bytes(&tunnel->out), &ignored) != BXC_OK;
}

static bool reserve(struct bxc_relay *relay)
{
    struct tunnel *tunnel = (struct tunnel *)relay;

    tunnel->reserved_ms = uv_now(tunnel->timer.loop);
    return bxc_server_reserve(&tunnel->guest);
}

static void on_received(void *context, struct bxc_bytes bytes)
{
    struct tunnel *tunnel = context;
    struct bxc_via_message message;

    bxc_put_bytes(&tunnel->in, bytes);

    struct bxc_bytes rest = bxc_buffer_bytes(&tunnel->in);
    bool sound = !tunnel->in.failed && !tunnel->broken;
    while (sound && bxc_take_via_message(&rest, &message)) {
        sound = bxc_relay_take(&tunnel->guest.relay, message);
        tunnel->offered_ms = uv_now(tunnel->timer.loop);
    }
    bxc_buffer_consume(&tunnel->in, tunnel->in.size - rest.size);
    if (sound)
        bxc_server_wake_guest(&tunnel->guest);
    else
        close_tunnel(&tunnel->guest);
}

static void on_opened([[maybe_unused]] void *tunnel)
{
}

/* The loop has run since the request was let in, so all that was checked then may have changed. */
static void open_tunnel(void *context, uv_os_sock_t socket, struct bxc_bytes early)
{
    static const struct bxc_link_events events = {on_opened, on_received, on_failed};
    const struct bxc_http_request *request = context;
    const struct bxc_api *api = request->api;
    struct bxc_server_sign *sign = bxc_server_find(api->server, request->name);
    bool fits = sign != nullptr && bxc_server_guest_count(api->server) < MOST_TUNNELS;
    struct tunnel *tunnel = fits ? calloc(1, sizeof *tunnel) : nullptr;
    struct bxc_error ignored;

    if (tunnel == nullptr) {
        bxc_socket_close(socket);
        return;
    }
    bxc_relay_init(&tunnel->guest.relay, tell, reserve);
    tunnel->guest.evicted = close_tunnel;
    tunnel->offered_ms = uv_now(api->loop);
    uv_timer_init(api->loop, &tunnel->timer);
    tunnel->timer.data = tunnel;
    uv_timer_start(&tunnel->timer, on_tick, TICK_MS, TICK_MS);
    if (bxc_link_adopt(api->loop, socket, &events, tunnel, &tunnel->link, &ignored) == BXC_OK &&
        bxc_server_admit(sign, &tunnel->guest, &ignored) == BXC_OK)
        on_received(tunnel, early);
    else
        close_tunnel(&tunnel->guest);
}

void bxc_api_get_tunnel(struct bxc_http_request *request)
{
    if (bxc_api_sign(request) == nullptr)
        return;
    if (bxc_server_guest_count(request->api->server) >= MOST_TUNNELS)
        bxc_http_reply_error(request, MHD_HTTP_SERVICE_UNAVAILABLE,
                             "%d signs are being reached by --via already, which is the limit",
                             MOST_TUNNELS);
    else
        bxc_http_reply_upgrade(request, BXC_VIA_PROTOCOL, open_tunnel, request);
}
