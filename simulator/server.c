#include "simulator/server.h"

#include <errno.h>
#include <fcntl.h>
#include <pty.h>
#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "simulator/wire.h"
#include "uploader/serial.h"

#define LOOPBACK "127.0.0.1"

enum {
    BACKLOG = 128,
    READ_BYTES = 4096,
    QUEUE_MAX_BYTES = 64 * 1024, /* with more on its way, a peer is not read from */
    FULL_RETRY_MS = 10,
    IDLE_BAUD = 9600,
};

struct bxc_server {
    uv_tcp_t listener; /* never bound, for a pseudo-terminal */
    struct bxc_server_settings settings;
    const struct bxc_server_events *events;
    void *context;
    struct bxc_peer *peers;
    char *place;

    /* The client's side is held open, or ours would fail whenever it has no client. */
    int terminal_fd;
    speed_t terminal_speed;
};

struct bxc_peer {
    union {
        uv_handle_t handle;
        uv_stream_t stream;
        uv_tcp_t tcp;
        uv_pipe_t pipe;
    };
    uv_timer_t timer;
    struct bxc_server *server;
    struct bxc_peer *next, **link;
    struct bxc_wire in, out;
    int open_handles;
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

static void close_peer(struct bxc_peer *peer)
{
    struct bxc_server *server = peer->server;

    peer->cut = true;
    if (server->events->closed != NULL)
        server->events->closed(server->context, peer);
    *peer->link = peer->next;
    if (peer->next != NULL)
        peer->next->link = peer->link;
    bxc_wire_clear(&peer->in);
    bxc_wire_clear(&peer->out);
    uv_close(&peer->handle, peer_handle_closed);
    uv_close((uv_handle_t *)&peer->timer, peer_handle_closed);
}

static void deliver(struct bxc_peer *peer, uint64_t now_ms)
{
    struct bxc_server *server = peer->server;
    struct bxc_bytes bytes;

    while (!peer->cut && (bytes = bxc_wire_peek(&peer->in, now_ms)).size > 0) {
        if (server->settings.echo) {
            /* The echo was on the line together with the bytes, so it takes no time there. */
            peer->out.baud = 0;
            bxc_wire_put(&peer->out, bytes, now_ms);
            peer->out.baud = server->settings.baud;
        }
        server->events->received(server->context, peer, bytes);
        bxc_wire_consume(&peer->in, bytes.size);
    }
}

static void transmit(struct bxc_peer *peer, uint64_t now_ms)
{
    struct bxc_bytes bytes;

    while (!peer->cut && (bytes = bxc_wire_peek(&peer->out, now_ms)).size > 0) {
        uv_buf_t buffer = uv_buf_init((char *)bytes.data, (unsigned)bytes.size);
        int written = uv_try_write(&peer->stream, &buffer, 1);

        if (peer->server->settings.pty) /* a serial line waits for nobody */
            bxc_wire_consume(&peer->out, bytes.size);
        else if (written >= 0)
            bxc_wire_consume(&peer->out, (size_t)written);
        else if (written == UV_EAGAIN)
            return;
        else
            peer->cut = true;
    }
}

static void on_timer(uv_timer_t *timer);
static void on_read(uv_stream_t *stream, ssize_t size, const uv_buf_t *buffer);

static void on_allocate(uv_handle_t *handle, size_t suggested, uv_buf_t *buffer)
{
    (void)handle;
    (void)suggested;
    *buffer = (uv_buf_t){.base = malloc(READ_BYTES), .len = READ_BYTES};
}

/* Sets the timer and the reading to suit what is on its way. */
static void schedule(struct bxc_peer *peer, uint64_t soonest_ms)
{
    uint64_t now_ms = uv_now(peer->timer.loop);
    uint64_t due_ms = BXC_MIN(bxc_wire_due_ms(&peer->in), bxc_wire_due_ms(&peer->out));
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
    transmit(peer, now_ms);
    if (peer->cut && peer->server->settings.pty) {
        bxc_wire_clear(&peer->in);
        bxc_wire_clear(&peer->out);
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

static bool hears(const struct bxc_server *server)
{
    struct termios terminal;

    return !server->settings.pty || server->settings.baud == 0 ||
           (tcgetattr(server->terminal_fd, &terminal) == 0 &&
            cfgetospeed(&terminal) == server->terminal_speed);
}

static void on_read(uv_stream_t *stream, ssize_t size, const uv_buf_t *buffer)
{
    struct bxc_peer *peer = stream->data;

    if (size < 0)
        peer->ended = true;
    else if (hears(peer->server))
        bxc_wire_put(&peer->in, (struct bxc_bytes){(uint8_t *)buffer->base, (size_t)size},
                     uv_now(stream->loop));
    free(buffer->base);
    advance(peer);
}

/* A peer whose stream has yet to be given a descriptor. */
static struct bxc_peer *add_peer(struct bxc_server *server)
{
    uv_loop_t *loop = server->listener.loop;
    struct bxc_peer *peer = calloc(1, sizeof *peer + server->events->peer_state_size);

    if (peer == NULL)
        return NULL;
    if (server->settings.pty)
        uv_pipe_init(loop, &peer->pipe, false);
    else
        uv_tcp_init(loop, &peer->tcp);
    uv_timer_init(loop, &peer->timer);
    peer->handle.data = peer->timer.data = peer;
    peer->open_handles = 2;
    peer->server = server;
    peer->in.baud = peer->out.baud = server->settings.baud;
    peer->link = &server->peers;
    peer->next = server->peers;
    if (peer->next != NULL)
        peer->next->link = &peer->next;
    server->peers = peer;
    return peer;
}

void *bxc_peer_state(struct bxc_peer *peer)
{
    return peer->state;
}

void bxc_peer_send(struct bxc_peer *peer, struct bxc_bytes bytes, uint32_t delay_ms)
{
    if (peer->cut)
        return;
    bxc_wire_put(&peer->out, bytes,
                 uv_now(peer->timer.loop) + delay_ms + peer->server->settings.latency_ms);
    schedule(peer, 0);
}

void bxc_peer_cut(struct bxc_peer *peer)
{
    peer->cut = true;
    schedule(peer, 0);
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
    if (port != NULL && strcmp(port, ":0") == 0) { /* no target has this port */
        *port = '\0';
        default_port = 0;
    }
    BXC_TRY(bxc_target_parse(whole, default_port, target, error));
    if (target->kind != BXC_TARGET_TCP || target->baud != 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "'%.60s' is not HOST:PORT", text);
    return BXC_OK;
}

static void on_connection(uv_stream_t *listener, int status)
{
    struct bxc_peer *peer = status == 0 ? add_peer(listener->data) : NULL;

    if (peer == NULL)
        return;
    peer->ended = uv_accept(listener, &peer->stream) != 0;
    uv_tcp_nodelay(&peer->tcp, true);
    advance(peer);
}

/* This and the next give a libuv error code. */
static int bind_and_listen(struct bxc_server *server, const char *host)
{
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM};
    uv_getaddrinfo_t lookup;
    char service[8];

    snprintf(service, sizeof service, "%u", server->settings.port);
    int code = uv_getaddrinfo(server->listener.loop, &lookup, NULL, host, service, &hints);
    if (code != 0)
        return code;
    code = uv_tcp_bind(&server->listener, lookup.addrinfo->ai_addr, 0);
    uv_freeaddrinfo(lookup.addrinfo);
    return code != 0 ? code : uv_listen((uv_stream_t *)&server->listener, BACKLOG, on_connection);
}

static int learn_address(struct bxc_server *server)
{
    union {
        struct sockaddr any;
        struct sockaddr_in v4;
        struct sockaddr_in6 v6;
    } address = {.v6 = {0}};
    int size = sizeof address;
    char host[INET6_ADDRSTRLEN];
    int code = uv_tcp_getsockname(&server->listener, &address.any, &size);

    if (code != 0 || (code = uv_ip_name(&address.any, host, sizeof host)) != 0)
        return code;
    server->settings.port =
        ntohs(address.any.sa_family == AF_INET ? address.v4.sin_port : address.v6.sin6_port);
    server->place = strdup(host);
    return server->place == NULL ? UV_ENOMEM : 0;
}

static enum bxc_status open_port(struct bxc_server *server, const char *host,
                                 struct bxc_error *error)
{
    int code = bind_and_listen(server, host);

    if (code != 0 || (code = learn_address(server)) != 0)
        return BXC_FAIL(error, BXC_SYSTEM_FAILED, "cannot listen on %.200s port %u: %s", host,
                        server->settings.port, uv_strerror(code));
    return BXC_OK;
}

static enum bxc_status open_terminal(struct bxc_server *server, struct bxc_error *error)
{
    uint32_t baud = server->settings.baud != 0 ? server->settings.baud : IDLE_BAUD;
    struct bxc_peer *peer = add_peer(server);
    struct termios terminal;
    char path[64];
    int fd;

    if (peer == NULL)
        return BXC_NO_MEMORY(error);
    if (openpty(&fd, &server->terminal_fd, NULL, NULL, NULL) != 0)
        return BXC_FAIL_ERRNO(error, BXC_SYSTEM_FAILED, errno, "cannot open a pseudo-terminal");
    fcntl(fd, F_SETFD, FD_CLOEXEC);
    fcntl(server->terminal_fd, F_SETFD, FD_CLOEXEC);
    if (uv_pipe_open(&peer->pipe, fd) != 0) {
        close(fd);
        return BXC_FAIL(error, BXC_SYSTEM_FAILED, "cannot watch a pseudo-terminal");
    }
    BXC_TRY(bxc_serial_set_baud(server->terminal_fd, baud, error));
    if (tcgetattr(server->terminal_fd, &terminal) != 0 ||
        ttyname_r(server->terminal_fd, path, sizeof path) != 0)
        return BXC_FAIL(error, BXC_SYSTEM_FAILED, "cannot name a pseudo-terminal");
    server->terminal_speed = cfgetospeed(&terminal);
    server->place = strdup(path);
    if (server->place == NULL)
        return BXC_NO_MEMORY(error);
    schedule(peer, 0);
    return BXC_OK;
}

enum bxc_status bxc_server_open(uv_loop_t *loop, const struct bxc_server_settings *settings,
                                const struct bxc_server_events *events, void *context,
                                struct bxc_server **server, struct bxc_error *error)
{
    struct bxc_server *opened = malloc(sizeof *opened);

    *server = NULL;
    if (opened == NULL)
        return BXC_NO_MEMORY(error);
    *opened = (struct bxc_server){
        .settings = *settings, .events = events, .context = context, .terminal_fd = -1};
    opened->settings.host = NULL; /* not ours to keep */
    uv_tcp_init(loop, &opened->listener);
    opened->listener.data = opened;

    enum bxc_status status =
        settings->pty ? open_terminal(opened, error)
                      : open_port(opened, settings->host ? settings->host : LOOPBACK, error);
    if (status == BXC_OK)
        *server = opened;
    else
        bxc_server_close(opened);
    return status;
}

struct bxc_target bxc_server_target(const struct bxc_server *server)
{
    struct bxc_target target = {
        .kind = server->settings.pty ? BXC_TARGET_SERIAL : BXC_TARGET_TCP,
        .port = server->settings.pty ? 0 : server->settings.port,
    };

    snprintf(target.place, sizeof target.place, "%s", server->place);
    return target;
}

static void listener_closed(uv_handle_t *handle)
{
    free(handle->data);
}

void bxc_server_close(struct bxc_server *server)
{
    if (server == NULL)
        return;
    while (server->peers != NULL)
        close_peer(server->peers);
    if (server->terminal_fd >= 0)
        close(server->terminal_fd);
    free(server->place);
    uv_close((uv_handle_t *)&server->listener, listener_closed);
}
