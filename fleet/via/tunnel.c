#include "fleet/via/tunnel.h"

#include <stdlib.h>

#include "fleet/via/message.h"

enum { SWITCHING_PROTOCOLS = 101 };

struct tunnel {
    uv_timer_t timer; /* runs while a frame is waiting at the server */
    struct bxc_via *via;
    const struct bxc_carrier_user *user; /* null once closed */
    struct bxc_link *link;
    struct bxc_buffer out, in;
    bool upgraded, broken;
    bool waiting; /* for word of its frame */
    bool unread;  /* there is more in `in` */
};

static void fail(struct tunnel *tunnel, const struct bxc_error *why)
{
    struct bxc_error error = *why;

    tunnel->broken = true;
    bxc_error_prefix(&error, "--via");
    tunnel->user->events->failed(tunnel->user->context, &error);
}

static void fail_because(struct tunnel *tunnel, const char *cause)
{
    struct bxc_error error;

    bxc_error_set(&error, BXC_DEVICE_FAILED, "%s", cause);
    fail(tunnel, &error);
}

static void on_failed(void *tunnel, const struct bxc_error *error)
{
    fail(tunnel, error);
}

static void on_silence(uv_timer_t *timer)
{
    fail_because(timer->data, _("the server has stopped answering"));
}

static void on_opened(void *context)
{
    struct tunnel *tunnel = context;
    struct bxc_error error;

    if (tunnel->upgraded)
        tunnel->user->events->opened(tunnel->user->context);
    else if (bxc_link_write(tunnel->link, bxc_buffer_bytes(&tunnel->out), &error) != BXC_OK)
        fail(tunnel, &error);
}

/* What is heard while a frame waits can only be for an earlier one, and must not pass for its
 * answer. */
static void take(struct tunnel *tunnel, struct bxc_via_message message)
{
    const struct bxc_carrier_user *user = tunnel->user;
    bool waiting = tunnel->waiting;
    struct bxc_error why;

    if (message.kind == BXC_VIA_HEARD) {
        if (!waiting)
            user->events->received(user->context, message.body);
        return;
    }
    tunnel->waiting = false;
    uv_timer_stop(&tunnel->timer);
    if (waiting && message.kind == BXC_VIA_SENT) {
        user->sent(user->context);
    } else if (waiting && message.kind == BXC_VIA_PUT_BACK) {
        user->put_back(user->context);
    } else if (waiting && message.kind == BXC_VIA_REFUSED) {
        bxc_error_set(&why, BXC_DEVICE_FAILED, "%.*s", (int)message.body.size,
                      (const char *)message.body.data);
        user->refused(user->context, &why);
    } else {
        fail_because(tunnel, _("the server has spoken out of turn"));
    }
}

static void on_received(void *context, struct bxc_bytes bytes)
{
    struct tunnel *tunnel = context;
    struct bxc_via_message message;
    struct bxc_via_reply reply = {};
    struct bxc_error error;

    bxc_put_bytes(&tunnel->in, bytes);

    struct bxc_bytes rest = bxc_buffer_bytes(&tunnel->in);
    if (bxc_buffer_check(&tunnel->in, &error) != BXC_OK ||
        (!tunnel->upgraded &&
         bxc_via_reply_read(rest, SWITCHING_PROTOCOLS, &reply, &error) != BXC_OK)) {
        fail(tunnel, &error);
        return;
    }
    if (reply.whole) {
        rest = reply.rest;
        tunnel->upgraded = true;
        on_opened(tunnel);
    }
    while (tunnel->user != nullptr && tunnel->upgraded && bxc_take_via_message(&rest, &message)) {
        tunnel->unread = rest.size > 0;
        take(tunnel, message);
    }
    tunnel->unread = rest.size > 0;
    bxc_buffer_consume(&tunnel->in, tunnel->in.size - rest.size);
}

static enum bxc_status send_frame(void *channel, const struct bxc_line_step *step,
                                  struct bxc_error *error)
{
    struct tunnel *tunnel = channel;
    struct bxc_buffer body = {};

    bxc_put_le32(&body, (uint32_t)BXC_MIN(step->wait_ms, UINT32_MAX));
    bxc_put_bytes(&body, step->frame);
    bxc_buffer_truncate(&tunnel->out, 0);
    bxc_put_via_message(&tunnel->out,
                        (struct bxc_via_message){BXC_VIA_FRAME, bxc_buffer_bytes(&body)});
    tunnel->out.failed |= body.failed;
    bxc_buffer_clear(&body);
    tunnel->waiting = true;
    uv_timer_start(&tunnel->timer, on_silence, BXC_VIA_SILENCE_MS, 0);
    BXC_TRY(bxc_buffer_check(&tunnel->out, error));
    return bxc_link_write(tunnel->link, bxc_buffer_bytes(&tunnel->out), error);
}

static void on_timer_closed(uv_handle_t *timer)
{
    struct tunnel *tunnel = timer->data;

    bxc_buffer_clear(&tunnel->out);
    bxc_buffer_clear(&tunnel->in);
    free(tunnel);
}

/* Only a tunnel that is between two messages, both ways, can be taken up again. */
static void close_tunnel(void *channel)
{
    struct tunnel *tunnel = channel;

    if (tunnel->via->lingers && tunnel->link != nullptr && tunnel->upgraded && !tunnel->broken &&
        !tunnel->waiting && !tunnel->unread)
        tunnel->via->kept = bxc_link_copy_socket(tunnel->link);
    tunnel->user = nullptr;
    bxc_link_close(tunnel->link);
    uv_close((uv_handle_t *)&tunnel->timer, on_timer_closed);
}

static enum bxc_status connect_tunnel(struct tunnel *tunnel, struct bxc_error *error)
{
    static const struct bxc_link_events events = {on_opened, on_received, on_failed};
    struct bxc_via *via = tunnel->via;
    uv_loop_t *loop = tunnel->user->loop;
    uv_os_sock_t kept = via->kept;

    via->kept = BXC_NO_SOCKET;
    tunnel->upgraded = kept != BXC_NO_SOCKET;
    if (tunnel->upgraded)
        return bxc_link_adopt(loop, kept, &events, tunnel, &tunnel->link, error);
    BXC_TRY(bxc_put_via_request(&tunnel->out, &via->server, tunnel->user->name, error));
    return bxc_link_open(loop, &via->server.place, &events, tunnel, &tunnel->link, error);
}

static enum bxc_status open_tunnel(struct bxc_carrier *carrier, const struct bxc_carrier_user *user,
                                   void **channel, struct bxc_error *error)
{
    struct tunnel *tunnel = malloc(sizeof *tunnel);

    if (tunnel == nullptr)
        return BXC_NO_MEMORY(error);
    *tunnel = (struct tunnel){.via = (struct bxc_via *)carrier, .user = user};
    uv_timer_init(user->loop, &tunnel->timer);
    tunnel->timer.data = tunnel;
    if (connect_tunnel(tunnel, error) != BXC_OK) {
        close_tunnel(tunnel);
        return bxc_error_prefix(error, "--via");
    }
    *channel = tunnel;
    return BXC_OK;
}

void bxc_via_init(struct bxc_via *via, const struct bxc_via_server *server, uint32_t timeout_ms)
{
    static const struct bxc_carrier_type type = {open_tunnel, send_frame, close_tunnel,
                                                 .queues = true};

    *via = (struct bxc_via){{&type, timeout_ms}, *server, .kept = BXC_NO_SOCKET};
}
