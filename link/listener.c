#include "link/listener.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "link/delay_queue.h"
#include "link/system.h"

#define LOOPBACK "127.0.0.1"

enum {
    BACKLOG = 1024,
    READ_BYTES = 4096,
    QUEUE_MAX_BYTES = 64 * 1024, /* with more on its way, a peer is not read from */
    FULL_RETRY_MS = 10,
    IDLE_BAUD = 9600,
    REDIAL_MS = 500,
};

struct bxc_listener {
    uv_tcp_t socket; /* never bound, for a pseudo-terminal or to dial */
    struct bxc_listener_settings settings;
    const struct bxc_listener_events *events;
    void *context;
    struct bxc_peer *peers;
    char *place;
    union bxc_socket_address address;
    bool closing;
    struct bxc_pty pty;
};

struct bxc_peer {
    union {
        uv_handle_t handle;
        uv_stream_t stream;
        uv_tcp_t tcp;
        uv_pipe_t pipe;
    };
    uv_timer_t timer;
    uv_connect_t connect;
    uint64_t alarm_ms; /* or UINT64_MAX */
    struct bxc_listener *listener;
    struct bxc_peer *next, **link;
    struct bxc_delay_queue in, out;
    int open_handles;
    bool dialling; /* or waiting to; its owner has not heard of it */
    bool reading;
    bool ended; /* it has sent all that it will, and may still be waiting for answers */
    bool cut;
    alignas(max_align_t) uint8_t state[];
};

/* ---- Peers */

static void peer_handle_closed(uv_handle_t *handle)
{
    struct bxc_peer *peer = handle->data;

    if (--peer->open_handles == 0)
        free(peer);
}

static void dial_later(struct bxc_listener *listener, uint64_t delay_ms);

static void close_peer(struct bxc_peer *peer)
{
    struct bxc_listener *listener = peer->listener;

    peer->cut = true;
    if (listener->events->closed != nullptr && !peer->dialling)
        listener->events->closed(listener->context, peer);
    *peer->link = peer->next;
    if (peer->next != nullptr)
        peer->next->link = peer->link;
    bxc_delay_queue_clear(&peer->in);
    bxc_delay_queue_clear(&peer->out);
    uv_close(&peer->handle, peer_handle_closed);
    uv_close((uv_handle_t *)&peer->timer, peer_handle_closed);
    if (listener->settings.dials && !listener->closing)
        dial_later(listener, REDIAL_MS);
}

static void deliver(struct bxc_peer *peer, uint64_t now_ms)
{
    struct bxc_listener *listener = peer->listener;
    struct bxc_bytes bytes;

    while (!peer->cut && (bytes = bxc_delay_queue_peek(&peer->in, now_ms)).size > 0) {
        if (listener->settings.echo) {
            /* The echo was on the line together with the bytes, so it takes no time there. */
            peer->out.baud = 0;
            bxc_delay_queue_put(&peer->out, bytes, now_ms);
            peer->out.baud = listener->settings.baud;
        }
        listener->events->received(listener->context, peer, bytes);
        bxc_delay_queue_consume(&peer->in, bytes.size);
    }
}

static void transmit(struct bxc_peer *peer, uint64_t now_ms)
{
    struct bxc_bytes bytes;

    while (!peer->cut && (bytes = bxc_delay_queue_peek(&peer->out, now_ms)).size > 0) {
        uv_buf_t buffer = uv_buf_init((char *)bytes.data, (unsigned)bytes.size);
        int written = uv_try_write(&peer->stream, &buffer, 1);

        if (peer->listener->settings.pty) /* a serial line waits for nobody */
            bxc_delay_queue_consume(&peer->out, bytes.size);
        else if (written >= 0)
            bxc_delay_queue_consume(&peer->out, (size_t)written);
        else if (written == UV_EAGAIN)
            return;
        else
            peer->cut = true;
    }
}

static void on_timer(uv_timer_t *timer);
static void on_read(uv_stream_t *stream, ssize_t size, const uv_buf_t *buffer);

static void on_allocate(uv_handle_t *, [[maybe_unused]] size_t suggested, uv_buf_t *buffer)
{
    *buffer = (uv_buf_t){.base = malloc(READ_BYTES), .len = READ_BYTES};
}

/* Sets the timer and the reading to suit what is on its way. */
static void schedule(struct bxc_peer *peer, uint64_t soonest_ms)
{
    uint64_t now_ms = uv_now(peer->timer.loop);
    uint64_t bytes_ms =
        BXC_MIN(bxc_delay_queue_due_ms(&peer->in), bxc_delay_queue_due_ms(&peer->out));
    uint64_t due_ms = BXC_MIN(bytes_ms, peer->alarm_ms);
    bool wanted = !peer->ended && peer->in.size + peer->out.size < QUEUE_MAX_BYTES;

    if (peer->cut)
        uv_timer_start(&peer->timer, on_timer, 0, 0);
    else if (due_ms != UINT64_MAX)
        uv_timer_start(&peer->timer, on_timer, due_ms > now_ms ? due_ms - now_ms : soonest_ms, 0);
    else
        uv_timer_stop(&peer->timer);
    if (wanted && !peer->reading)
        uv_read_start(&peer->stream, on_allocate, on_read);
    else if (!wanted && peer->reading)
        uv_read_stop(&peer->stream);
    peer->reading = wanted;
}

static void advance(struct bxc_peer *peer)
{
    uint64_t now_ms = uv_now(peer->timer.loop);

    deliver(peer, now_ms);
    if (!peer->cut && now_ms >= peer->alarm_ms) {
        peer->alarm_ms = UINT64_MAX;
        peer->listener->events->alarm(peer->listener->context, peer);
    }
    transmit(peer, now_ms);
    if (peer->cut && peer->listener->settings.pty) {
        bxc_delay_queue_clear(&peer->in);
        bxc_delay_queue_clear(&peer->out);
        peer->cut = false;
    }
    if (peer->cut || (peer->ended && peer->in.size + peer->out.size == 0))
        close_peer(peer);
    else
        schedule(peer, FULL_RETRY_MS);
}

static void on_timer(uv_timer_t *timer)
{
    advance(timer->data);
}

static bool hears(const struct bxc_listener *listener)
{
    return !listener->settings.pty || listener->settings.baud == 0 ||
           bxc_pty_is_at_rate(&listener->pty);
}

static void on_read(uv_stream_t *stream, ssize_t size, const uv_buf_t *buffer)
{
    struct bxc_peer *peer = stream->data;

    if (size < 0)
        peer->ended = true;
    else if (hears(peer->listener))
        bxc_delay_queue_put(&peer->in, (struct bxc_bytes){(uint8_t *)buffer->base, (size_t)size},
                            uv_now(stream->loop));
    free(buffer->base);
    advance(peer);
}

/* A peer whose stream has yet to be given a descriptor. */
static struct bxc_peer *add_peer(struct bxc_listener *listener)
{
    uv_loop_t *loop = listener->socket.loop;
    struct bxc_peer *peer = calloc(1, sizeof *peer + listener->events->peer_state_size);

    if (peer == nullptr)
        return nullptr;
    if (listener->settings.pty)
        uv_pipe_init(loop, &peer->pipe, false);
    else
        uv_tcp_init(loop, &peer->tcp);
    uv_timer_init(loop, &peer->timer);
    peer->handle.data = peer->timer.data = peer;
    peer->open_handles = 2;
    peer->alarm_ms = UINT64_MAX;
    peer->listener = listener;
    peer->in.baud = peer->out.baud = listener->settings.baud;
    peer->link = &listener->peers;
    peer->next = listener->peers;
    if (peer->next != nullptr)
        peer->next->link = &peer->next;
    listener->peers = peer;
    return peer;
}

void *bxc_peer_state(struct bxc_peer *peer)
{
    return peer->state;
}

/* Gives a libuv error code. */
static int name_address(const union bxc_socket_address *address, struct bxc_target *place)
{
    place->port =
        ntohs(address->any.sa_family == AF_INET ? address->v4.sin_port : address->v6.sin6_port);
    return uv_ip_name(&address->any, place->place, sizeof place->place);
}

void bxc_peer_address(const struct bxc_peer *peer, char *text, size_t size)
{
    union bxc_socket_address address = {};
    int address_size = sizeof address;
    struct bxc_buffer name = {};
    struct bxc_target place = {};

    if (uv_tcp_getpeername(&peer->tcp, &address.any, &address_size) == 0 &&
        name_address(&address, &place) == 0)
        bxc_put_target(&name, &place);
    snprintf(text, size, "%s", name.size > 0 ? bxc_buffer_text(&name) : _("an unknown address"));
    bxc_buffer_clear(&name);
}

void bxc_peer_set_alarm(struct bxc_peer *peer, uint32_t delay_ms)
{
    peer->alarm_ms = uv_now(peer->timer.loop) + delay_ms;
    schedule(peer, 0);
}

void bxc_peer_send(struct bxc_peer *peer, struct bxc_bytes bytes, uint32_t delay_ms)
{
    if (peer->cut)
        return;
    bxc_delay_queue_put(&peer->out, bytes,
                        uv_now(peer->timer.loop) + delay_ms + peer->listener->settings.latency_ms);
    schedule(peer, 0);
}

void bxc_peer_cut(struct bxc_peer *peer)
{
    peer->cut = true;
    schedule(peer, 0);
}

static void greet(struct bxc_peer *peer)
{
    uv_tcp_nodelay(&peer->tcp, true);
    if (peer->listener->events->opened != nullptr)
        peer->listener->events->opened(peer->listener->context, peer);
    advance(peer);
}

/* ---- Dialling */

static void on_connect(uv_connect_t *request, int status)
{
    struct bxc_peer *peer = request->handle->data;

    if (peer->cut) /* by closing the listener */
        return;
    peer->dialling = status != 0;
    if (status == 0)
        greet(peer);
    else
        close_peer(peer);
}

static void on_dial_time(uv_timer_t *timer)
{
    struct bxc_peer *peer = timer->data;

    if (uv_tcp_connect(&peer->connect, &peer->tcp, &peer->listener->address.any, on_connect) != 0)
        close_peer(peer);
}

static void dial_later(struct bxc_listener *listener, uint64_t delay_ms)
{
    struct bxc_peer *peer = add_peer(listener);

    if (peer == nullptr)
        return;
    peer->dialling = true;
    uv_timer_start(&peer->timer, on_dial_time, delay_ms, 0);
}

/* ---- Listening */

enum bxc_status bxc_listen_parse(const char *text, uint16_t default_port, struct bxc_target *target,
                                 struct bxc_error *error)
{
    char whole[sizeof target->place + 16];
    bool bare_port = text[0] != '\0' && text[strspn(text, "0123456789")] == '\0';
    const char *host = bare_port ? LOOPBACK ":" : text[0] == ':' ? LOOPBACK : "";

    snprintf(whole, sizeof whole, "%s%s", host, text);

    char *port = strrchr(whole, ':');
    if (port != nullptr && strcmp(port, ":0") == 0) { /* no target has this port */
        *port = '\0';
        default_port = 0;
    }
    BXC_TRY(bxc_target_parse(whole, default_port, target, error));
    if (target->kind != BXC_TARGET_TCP || target->baud != 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "'%.60s' is not HOST:PORT", text);
    return BXC_OK;
}

static void on_connection(uv_stream_t *socket, int status)
{
    struct bxc_peer *peer = status == 0 ? add_peer(socket->data) : nullptr;

    if (peer == nullptr)
        return;
    peer->ended = uv_accept(socket, &peer->stream) != 0;
    greet(peer);
}

static enum bxc_status check_listening(int code, const struct bxc_target *place,
                                       struct bxc_error *error)
{
    if (code == 0)
        return BXC_OK;
    return BXC_FAIL(error, BXC_SYSTEM_FAILED, "cannot listen on %.200s port %u: %s", place->place,
                    place->port, _(uv_strerror(code)));
}

enum bxc_status bxc_listen_resolve(uv_loop_t *loop, const struct bxc_target *place,
                                   union bxc_socket_address *address, struct bxc_error *error)
{
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM};
    uv_getaddrinfo_t lookup;
    char service[8];

    snprintf(service, sizeof service, "%u", place->port);
    BXC_TRY(check_listening(uv_getaddrinfo(loop, &lookup, nullptr, place->place, service, &hints),
                            place, error));
    memcpy(address, lookup.addrinfo->ai_addr,
           BXC_MIN(lookup.addrinfo->ai_addrlen, sizeof *address));
    uv_freeaddrinfo(lookup.addrinfo);
    return BXC_OK;
}

enum bxc_status bxc_listen_start(uv_tcp_t *socket, const union bxc_socket_address *address,
                                 uv_connection_cb connected, struct bxc_target *place,
                                 struct bxc_error *error)
{
    union bxc_socket_address bound = {};
    int size = sizeof bound;

    BXC_TRY(check_listening(uv_tcp_bind(socket, &address->any, 0), place, error));
    BXC_TRY(check_listening(uv_listen((uv_stream_t *)socket, BACKLOG, connected), place, error));
    BXC_TRY(check_listening(uv_tcp_getsockname(socket, &bound.any, &size), place, error));
    return check_listening(name_address(&bound, place), place, error);
}

static enum bxc_status open_port(struct bxc_listener *listener, const char *host,
                                 struct bxc_error *error)
{
    struct bxc_target place = {.port = listener->settings.port};
    bool dials = listener->settings.dials;

    snprintf(place.place, sizeof place.place, "%s", host);
    if (bxc_listen_resolve(listener->socket.loop, &place, &listener->address, error) != BXC_OK)
        return dials ? BXC_FAIL(error, BXC_SYSTEM_FAILED, "cannot find the host %.200s", host)
                     : error->status;
    if (dials)
        dial_later(listener, 0);
    else
        BXC_TRY(
            bxc_listen_start(&listener->socket, &listener->address, on_connection, &place, error));
    listener->settings.port = place.port;
    listener->place = strdup(place.place);
    return listener->place == nullptr ? BXC_NO_MEMORY(error) : BXC_OK;
}

static enum bxc_status open_terminal(struct bxc_listener *listener, struct bxc_error *error)
{
    uint32_t baud = listener->settings.baud != 0 ? listener->settings.baud : IDLE_BAUD;

    BXC_TRY(bxc_pty_open(baud, &listener->pty, error));
    listener->place = strdup(listener->pty.path);

    struct bxc_peer *peer = listener->place != nullptr ? add_peer(listener) : nullptr;
    if (peer == nullptr) {
        close(listener->pty.fd);
        return BXC_NO_MEMORY(error);
    }
    if (uv_pipe_open(&peer->pipe, listener->pty.fd) != 0) {
        close(listener->pty.fd);
        peer->dialling = true; /* its owner has not heard of it */
        return BXC_FAIL(error, BXC_SYSTEM_FAILED, "cannot watch a pseudo-terminal");
    }
    schedule(peer, 0);
    return BXC_OK;
}

enum bxc_status bxc_listener_open(uv_loop_t *loop, const struct bxc_listener_settings *settings,
                                  const struct bxc_listener_events *events, void *context,
                                  struct bxc_listener **listener, struct bxc_error *error)
{
    struct bxc_listener *opened = malloc(sizeof *opened);

    *listener = nullptr;
    if (opened == nullptr)
        return BXC_NO_MEMORY(error);
    *opened = (struct bxc_listener){.settings = *settings, .events = events, .context = context};
    opened->settings.host = nullptr; /* not ours to keep */
    uv_tcp_init(loop, &opened->socket);
    opened->socket.data = opened;

    enum bxc_status status =
        settings->pty ? open_terminal(opened, error)
                      : open_port(opened, settings->host ? settings->host : LOOPBACK, error);
    if (status == BXC_OK)
        *listener = opened;
    else
        bxc_listener_close(opened);
    return status;
}

struct bxc_target bxc_listener_target(const struct bxc_listener *listener)
{
    struct bxc_target target = {
        .kind = listener->settings.pty ? BXC_TARGET_SERIAL : BXC_TARGET_TCP,
        .port = listener->settings.pty ? 0 : listener->settings.port,
    };

    snprintf(target.place, sizeof target.place, "%s", listener->place);
    return target;
}

void bxc_listener_close(struct bxc_listener *listener)
{
    if (listener == nullptr)
        return;
    listener->closing = true;
    while (listener->peers != nullptr)
        close_peer(listener->peers);
    bxc_pty_close(&listener->pty);
    free(listener->place);
    uv_close((uv_handle_t *)&listener->socket, bxc_free_handle_data);
}
