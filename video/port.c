#include "video/port.h"

#include <stdlib.h>

#include "uploader/link.h"

struct link_port {
    struct bxc_video_port port; /* first, so that one pointer is both */
    struct bxc_target target;
    uint32_t connect_timeout_ms;
    uv_loop_t loop;
    uv_timer_t timer;
    struct bxc_link *link;
    bool opened;
    bool woken;
    struct bxc_buffer *out; /* NULL unless a receive is waiting */
    struct bxc_error failure;
};

static void wake(struct link_port *self)
{
    self->woken = true;
    uv_stop(&self->loop);
}

static void on_opened(void *context)
{
    struct link_port *self = context;

    self->opened = true;
    wake(self);
}

static void on_received(void *context, struct bxc_bytes bytes)
{
    struct link_port *self = context;

    if (self->out != NULL)
        bxc_put_bytes(self->out, bytes);
    wake(self);
}

static void hang_up(struct link_port *self)
{
    bxc_link_close(self->link);
    self->link = NULL;
    self->opened = false;
}

static void on_failed(void *context, const struct bxc_error *error)
{
    struct link_port *self = context;

    self->failure = *error;
    hang_up(self);
    wake(self);
}

static void on_deadline(uv_timer_t *timer)
{
    wake(timer->data);
}

static uint64_t now_ms(struct bxc_video_port *port)
{
    struct link_port *self = (struct link_port *)port;

    uv_update_time(&self->loop);
    return uv_now(&self->loop);
}

/* Runs the loop until something happens or the deadline comes. */
static enum bxc_status await(struct link_port *self, uint64_t deadline_ms, struct bxc_error *error)
{
    uint64_t start_ms = now_ms(&self->port);

    self->woken = false;
    self->failure.status = BXC_OK;
    uv_timer_start(&self->timer, on_deadline, BXC_MAX(deadline_ms, start_ms) - start_ms, 0);
    while (!self->woken)
        uv_run(&self->loop, UV_RUN_DEFAULT);
    uv_timer_stop(&self->timer);
    if (self->failure.status != BXC_OK)
        *error = self->failure;
    return self->failure.status;
}

static enum bxc_status connect_link(struct link_port *self, struct bxc_error *error)
{
    static const struct bxc_link_events events = {on_opened, on_received, on_failed};

    BXC_TRY(bxc_link_open(&self->loop, &self->target, &events, self, &self->link, error));
    BXC_TRY(await(self, now_ms(&self->port) + self->connect_timeout_ms, error));
    if (self->opened)
        return BXC_OK;
    hang_up(self);
    return BXC_FAIL(error, BXC_DEVICE_FAILED, "cannot connect: no answer");
}

static enum bxc_status send_bytes(struct bxc_video_port *port, struct bxc_bytes bytes,
                                  struct bxc_error *error)
{
    struct link_port *self = (struct link_port *)port;

    if (!self->opened)
        BXC_TRY(connect_link(self, error));
    return bxc_link_write(self->link, bytes, error);
}

static enum bxc_status receive_bytes(struct bxc_video_port *port, uint64_t deadline_ms,
                                     struct bxc_buffer *out, struct bxc_error *error)
{
    struct link_port *self = (struct link_port *)port;

    self->out = out;
    enum bxc_status status = await(self, deadline_ms, error);
    self->out = NULL;
    return status != BXC_OK ? status : bxc_buffer_check(out, error);
}

enum bxc_status bxc_video_port_open(const struct bxc_target *target, uint32_t connect_timeout_ms,
                                    struct bxc_video_port **port, struct bxc_error *error)
{
    struct link_port *self = calloc(1, sizeof *self);

    if (self == NULL)
        return BXC_NO_MEMORY(error);

    int failure = uv_loop_init(&self->loop);
    if (failure != 0) {
        free(self);
        return BXC_FAIL(error, BXC_SYSTEM_FAILED, "cannot start: %s", uv_strerror(failure));
    }
    uv_timer_init(&self->loop, &self->timer);
    self->timer.data = self;
    self->port = (struct bxc_video_port){send_bytes, receive_bytes, now_ms, target->baud};
    self->target = *target;
    self->connect_timeout_ms = connect_timeout_ms;
    *port = &self->port;
    return BXC_OK;
}

void bxc_video_port_close(struct bxc_video_port *port)
{
    struct link_port *self = (struct link_port *)port;

    if (self == NULL)
        return;
    hang_up(self);
    uv_close((uv_handle_t *)&self->timer, NULL);
    while (uv_run(&self->loop, UV_RUN_DEFAULT) != 0)
        continue;
    uv_loop_close(&self->loop);
    free(self);
}
