/* An input that is a stream of bytes, from a serial port or a TCP server: lines, or weights. */
#include <stdlib.h>

#include "fleet/input/input.h"
#include "fleet/input/retry.h"
#include "link/link.h"

enum {
    TICK_MS = 100,
    JOINING_MS = 50, /* bytes this soon after a serial port has opened were already on their way */
    SILENT_MS = 10000, /* an indicator with no frame for this long is unplugged, or set wrongly */
};

struct bxc_port_input {
    uv_timer_t timer; /* ticks while there is a link, and otherwise waits to try again */
    struct bxc_input *input;
    struct bxc_link *link;
    struct bxc_retry retry;
    enum { CONNECTING, SETTLING, READING } stage;
    uint64_t since_ms; /* when it began to connect, then connected, then last had a frame */

    struct bxc_line_reader lines;
    bool begun;    /* bytes have come on this link */
    bool mid_line; /* the first of them may be from the middle of a line */
    struct bxc_scale scale;
};

static uint64_t now_ms(const struct bxc_port_input *port)
{
    return uv_now(port->timer.loop);
}

static void connect_port(uv_timer_t *timer);

static void drop(void *context, const struct bxc_error *error)
{
    struct bxc_port_input *port = context;

    bxc_link_close(port->link);
    port->link = nullptr;
    uv_timer_start(&port->timer, connect_port, bxc_retry_fail(&port->retry, now_ms(port)), 0);
    if (bxc_retry_is_news(&port->retry, error))
        bxc_input_lost(port->input, error);
}

/* A serial server that has another client accepts a connection and then closes it. So an input
 * counts as open only once it has sent something or has stayed open for a tick. */
static void settle(struct bxc_port_input *port)
{
    port->stage = READING;
    bxc_retry_succeed(&port->retry, now_ms(port));
    bxc_input_opened(port->input);
}

/* ---- Weights */

static void assign_weighing(struct bxc_port_input *port, const struct bxc_weighing *weighing)
{
    struct bxc_input *input = port->input;
    const char *const values[][2] = {
        {"stable", weighing->stable ? "1" : "0"},
        {"overload", weighing->overload ? "1" : "0"},
        {"unit", weighing->unit},
    };

    port->since_ms = now_ms(port);
    input->state.message_count++;
    if (!input->state.open)
        settle(port);
    bxc_intake_assign(&input->intake, &(struct bxc_assignment){
                                          .name = "weight",
                                          .value = bxc_bytes_of(weighing->weight),
                                          .missing = weighing->weight[0] == '\0',
                                      });

    /* Few signs show all of these, so one that is not used is worth no warning. */
    for (size_t i = 0; i < BXC_COUNT(values); i++) {
        if (values[i][1] != nullptr && bxc_feed_sink_uses(input->intake.sink, values[i][0]))
            bxc_intake_assign(&input->intake,
                              &(struct bxc_assignment){.name = values[i][0],
                                                       .value = bxc_bytes_of(values[i][1])});
    }
}

static void take_news(struct bxc_port_input *port, struct bxc_scale_news news)
{
    if (news.complaint != nullptr)
        bxc_intake_warn(&port->input->intake, news.complaint);
    if (news.weighed)
        assign_weighing(port, &news.weighing);
}

static void watch_scale(struct bxc_port_input *port)
{
    struct bxc_error error;

    take_news(port, bxc_scale_wait(&port->scale, now_ms(port)));
    bxc_feed_sink_flush(port->input->intake.sink);
    if (!port->input->state.open || now_ms(port) - port->since_ms < SILENT_MS)
        return;

    /* The port itself is in order, and stays open. */
    bxc_error_set(&error, BXC_DEVICE_FAILED,
                  "no weight for %ds; check the cable, the baud rate, and that the indicator sends "
                  "continuously",
                  SILENT_MS / 1000);
    bxc_input_lost(port->input, &error);
}

/* ---- Lines */

/* The tail of "east:free=4" is a value for every sign, but that of an object is never JSON. */
static bool may_be_a_tail(const struct bxc_port_input *port)
{
    return port->mid_line && port->lines.number == 1 &&
           bxc_buffer_text(&port->lines.text)[0] != '{';
}

static void take_lines(struct bxc_port_input *port, struct bxc_bytes bytes)
{
    struct bxc_error error;

    while (bytes.size > 0) {
        enum bxc_got got = bxc_line_reader_next(&port->lines, &bytes, &error);

        if (got == BXC_GOT_NO_TEXT) {
            drop(port, &error);
        } else if (got != BXC_GOT_NOTHING && !may_be_a_tail(port)) {
            port->input->state.message_count++;
            bxc_intake_line(&port->input->intake, &port->lines, got, &error);
        }
    }
}

/* ---- The link */

static void on_received(void *context, struct bxc_bytes bytes)
{
    struct bxc_port_input *port = context;
    const struct bxc_input_spec *spec = &port->input->spec;

    if (!port->begun)
        port->mid_line =
            spec->target.kind == BXC_TARGET_SERIAL && now_ms(port) - port->since_ms < JOINING_MS;
    port->begun = true;
    if (port->stage == SETTLING)
        settle(port);
    if (spec->kind == BXC_INPUT_LINES) {
        take_lines(port, bytes);
    } else {
        for (size_t i = 0; i < bytes.size; i++)
            take_news(port, bxc_scale_take(&port->scale, bytes.data[i], now_ms(port)));
    }
    bxc_feed_sink_flush(port->input->intake.sink);
}

static void on_tick(uv_timer_t *timer)
{
    struct bxc_port_input *port = timer->data;
    struct bxc_error error;

    if (port->stage == SETTLING) {
        settle(port);
    } else if (port->stage == READING && port->input->spec.kind == BXC_INPUT_SCALE) {
        watch_scale(port);
    } else if (port->stage == CONNECTING && now_ms(port) - port->since_ms > BXC_RETRY_PATIENCE_MS) {
        bxc_error_set(&error, BXC_DEVICE_FAILED, "cannot connect: no answer");
        drop(port, &error);
    }
}

/* What the last link left unfinished is dropped, as half a line might be half a number. */
static void on_opened(void *context)
{
    struct bxc_port_input *port = context;

    bxc_line_reader_clear(&port->lines);
    port->lines = (struct bxc_line_reader){.encoding = port->input->owner->encoding};
    port->begun = false;
    bxc_scale_restart(&port->scale);
    port->stage = SETTLING;
    port->since_ms = now_ms(port);
    uv_timer_again(&port->timer);
}

static void connect_port(uv_timer_t *timer)
{
    static const struct bxc_link_events events = {
        .opened = on_opened, .received = on_received, .failed = drop};
    struct bxc_port_input *port = timer->data;
    struct bxc_error error;

    port->stage = CONNECTING;
    port->since_ms = now_ms(port);
    uv_timer_start(timer, on_tick, TICK_MS, TICK_MS);
    if (bxc_link_open(timer->loop, &port->input->spec.target, &events, port, &port->link, &error) !=
        BXC_OK)
        drop(port, &error);
}

enum bxc_status bxc_port_input_open(struct bxc_input *input, struct bxc_error *error)
{
    struct bxc_port_input *port = calloc(1, sizeof *port);

    if (port == nullptr)
        return BXC_NO_MEMORY(error);
    port->input = input;
    port->scale.format = input->spec.format;
    uv_timer_init(input->intake.loop, &port->timer);
    port->timer.data = port;
    uv_timer_start(&port->timer, connect_port, 0, 0);
    input->port = port;
    return BXC_OK;
}

void bxc_port_input_close(struct bxc_port_input *port)
{
    if (port == nullptr)
        return;
    bxc_link_close(port->link);
    bxc_line_reader_clear(&port->lines);
    uv_close((uv_handle_t *)&port->timer, bxc_free_handle_data);
}
