#include "link/blocking.h"

#include <stdlib.h>

#include "link/link.h"

struct blocking {
    struct bxc_blocking_link calls; /* first, so that one pointer is both */
    struct bxc_target target;
    uint32_t connect_timeout_ms;
    uv_loop_t loop;
    uv_timer_t timer;
    struct bxc_link *link;
    bool opened;
    bool woken;
    struct bxc_buffer *out; /* null unless a receive is waiting */
    struct bxc_error failure;
};

static void wake(struct blocking *self)
{
    self->woken = true;
    uv_stop(&self->loop);
}

static void on_opened(void *context)
{
    struct blocking *self = context;

    self->opened = true;
    wake(self);
}

static void on_received(void *context, struct bxc_bytes bytes)
{
    struct blocking *self = context;

    if (self->out != nullptr)
        bxc_put_bytes(self->out, bytes);
    wake(self);
}

static void hang_up(struct blocking *self)
{
    bxc_link_close(self->link);
    self->link = nullptr;
    self->opened = false;
}

static void on_failed(void *context, const struct bxc_error *error)
{
    struct blocking *self = context;

    self->failure = *error;
    hang_up(self);
    wake(self);
}

static void on_deadline(uv_timer_t *timer)
{
    wake(timer->data);
}

static uint64_t now_ms(struct bxc_blocking_link *link)
{
    struct blocking *self = (struct blocking *)link;

    uv_update_time(&self->loop);
    return uv_now(&self->loop);
}

/* Runs the loop until something happens or the deadline comes. */
static enum bxc_status await(struct blocking *self, uint64_t deadline_ms, struct bxc_error *error)
{
    uint64_t start_ms = now_ms(&self->calls);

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

static enum bxc_status connect_link(struct blocking *self, struct bxc_error *error)
{
    static const struct bxc_link_events events = {on_opened, on_received, on_failed};

    BXC_TRY(bxc_link_open(&self->loop, &self->target, &events, self, &self->link, error));
    BXC_TRY(await(self, now_ms(&self->calls) + self->connect_timeout_ms, error));
    if (self->opened)
        return BXC_OK;
    hang_up(self);
    return BXC_FAIL(error, BXC_DEVICE_FAILED, "cannot connect: no answer");
}

static enum bxc_status send_bytes(struct bxc_blocking_link *link, struct bxc_bytes bytes,
                                  struct bxc_error *error)
{
    struct blocking *self = (struct blocking *)link;

    if (!self->opened)
        BXC_TRY(connect_link(self, error));
    return bxc_link_write(self->link, bytes, error);
}

static enum bxc_status receive_bytes(struct bxc_blocking_link *link, uint64_t deadline_ms,
                                     struct bxc_buffer *out, struct bxc_error *error)
{
    struct blocking *self = (struct blocking *)link;

    self->out = out;
    enum bxc_status status = await(self, deadline_ms, error);
    self->out = nullptr;
    return status != BXC_OK ? status : bxc_buffer_check(out, error);
}

enum bxc_status bxc_blocking_link_open(const struct bxc_target *target, uint32_t connect_timeout_ms,
                                       struct bxc_blocking_link **link, struct bxc_error *error)
{
    struct blocking *self = calloc(1, sizeof *self);

    if (self == nullptr)
        return BXC_NO_MEMORY(error);
    if (bxc_loop_open(&self->loop, error) != BXC_OK) {
        free(self);
        return error->status;
    }
    uv_timer_init(&self->loop, &self->timer);
    self->timer.data = self;
    self->calls = (struct bxc_blocking_link){send_bytes, receive_bytes, now_ms, target->baud};
    self->target = *target;
    self->connect_timeout_ms = connect_timeout_ms;
    *link = &self->calls;
    return BXC_OK;
}

void bxc_blocking_link_close(struct bxc_blocking_link *link)
{
    struct blocking *self = (struct blocking *)link;

    if (self == nullptr)
        return;
    hang_up(self);
    bxc_loop_close(&self->loop);
    free(self);
}
