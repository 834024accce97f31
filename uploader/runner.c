#include "uploader/runner.h"

#include <stdlib.h>

#include "uploader/link.h"

/* A line with its I/O. */
struct wire {
    struct bxc_line line;
    struct bxc_runner *runner;
    struct bxc_target target;
    struct bxc_link *link;
    uv_timer_t timer;
    bool ended;
};

struct bxc_runner {
    struct bxc_runner_options options;
    uv_loop_t *loop;
    struct bxc_arena arena;
    struct wire *wires;
    struct bxc_map by_key;
    size_t count;
    size_t started; /* the wires before this one */
    size_t ended;
    size_t open_timers;
};

static void drive(struct wire *wire);

static void disconnect(struct wire *wire)
{
    bxc_link_close(wire->link);
    wire->link = NULL;
}

static void fail(struct wire *wire, const struct bxc_error *error)
{
    disconnect(wire);
    bxc_line_failed(&wire->line, error, uv_now(wire->runner->loop));
}

static void on_opened(void *context)
{
    struct wire *wire = context;

    bxc_line_opened(&wire->line);
    drive(wire);
}

static void on_received(void *context, struct bxc_bytes bytes)
{
    struct wire *wire = context;

    bxc_line_received(&wire->line, bytes, uv_now(wire->runner->loop));
    drive(wire);
}

static void on_failed(void *context, const struct bxc_error *error)
{
    fail(context, error);
    drive(context);
}

static void on_timer(uv_timer_t *timer)
{
    drive(timer->data);
}

static void drive_soon(struct wire *wire)
{
    uv_timer_start(&wire->timer, on_timer, 0, 0);
}

static void start_queued(struct bxc_runner *runner)
{
    while (runner->started < runner->count &&
           runner->started - runner->ended < runner->options.most_lines)
        drive_soon(&runner->wires[runner->started++]);
}

static void end(struct wire *wire)
{
    struct bxc_runner *runner = wire->runner;

    disconnect(wire);
    uv_timer_stop(&wire->timer);
    bxc_line_clear(&wire->line);
    wire->ended = true;
    runner->ended++;
    start_queued(runner);
    if (runner->ended == runner->count && runner->options.ended != NULL)
        runner->options.ended(runner->options.line.context);
}

static enum bxc_status connect_or_send(struct wire *wire, const struct bxc_line_step *step,
                                       struct bxc_error *error)
{
    static const struct bxc_link_events events = {on_opened, on_received, on_failed};

    if (step->action == BXC_LINE_CONNECT) {
        wire->target.baud = step->baud;
        return bxc_link_open(wire->runner->loop, &wire->target, &events, wire, &wire->link, error);
    }
    BXC_TRY(bxc_link_set_baud(wire->link, step->baud, error));
    return bxc_link_write(wire->link, step->frame, error);
}

static void pretend(struct wire *wire, const struct bxc_line_step *step, uint64_t now_ms)
{
    const struct bxc_runner_options *options = &wire->runner->options;
    struct bxc_line *line = &wire->line;

    if (step->action == BXC_LINE_CONNECT)
        bxc_line_opened(line);
    else
        bxc_line_received(line,
                          options->pretend(options->line.context,
                                           &line->conversations[line->current], step->frame),
                          now_ms);
}

static void drive(struct wire *wire)
{
    /* With thousands of signs one turn of the loop is long, and its cached time would be stale. */
    uv_update_time(wire->runner->loop);

    uint64_t now_ms = uv_now(wire->runner->loop);
    struct bxc_line_step step = bxc_line_step(&wire->line, now_ms);
    for (; step.action != BXC_LINE_WAIT; step = bxc_line_step(&wire->line, now_ms)) {
        struct bxc_error error;

        if (step.action == BXC_LINE_ENDED) {
            end(wire);
            return;
        }
        if (step.action == BXC_LINE_DISCONNECT)
            disconnect(wire);
        else if (wire->runner->options.pretend != NULL)
            pretend(wire, &step, now_ms);
        else if (connect_or_send(wire, &step, &error) != BXC_OK)
            fail(wire, &error);
    }
    if (step.until_ms == BXC_NEVER)
        uv_timer_stop(&wire->timer);
    else
        uv_timer_start(&wire->timer, on_timer, step.until_ms - now_ms, 0);
}

static struct bxc_conversation conversation_of(const struct bxc_job *job, bool pretending)
{
    const struct bxc_target *target = &job->member->target;

    return (struct bxc_conversation){
        .name = job->member->name,
        .address = job->member->address,
        .baud = target->baud,
        .finds_baud = target->kind == BXC_TARGET_SERIAL && target->baud == 0 && !pretending,
        .task = job->task,
        .traffic = job->traffic,
    };
}

static bool add_job(struct bxc_runner *runner, const struct bxc_job *job)
{
    struct bxc_bytes key = bxc_bytes_of(job->member->line_key);
    struct wire *wire = bxc_map_get(&runner->by_key, key);

    if (wire == NULL) {
        wire = &runner->wires[runner->count++];
        wire->runner = runner;
        wire->target = job->member->target;
        wire->line.options = &runner->options.line;
        if (!bxc_map_put(&runner->by_key, key, wire))
            return false;
    }

    struct bxc_line *line = &wire->line;
    line->conversations = bxc_arena_grow(&runner->arena, line->conversations, line->count,
                                         sizeof *line->conversations);
    if (line->conversations == NULL)
        return false;
    line->conversations[line->count++] = conversation_of(job, runner->options.pretend != NULL);
    return true;
}

static void release(struct bxc_runner *runner)
{
    bxc_map_clear(&runner->by_key);
    bxc_arena_clear(&runner->arena);
    free(runner);
}

enum bxc_status bxc_runner_new(uv_loop_t *loop, const struct bxc_runner_options *options,
                               const struct bxc_job *jobs, size_t count, struct bxc_runner **runner,
                               struct bxc_error *error)
{
    struct bxc_runner *made = calloc(1, sizeof *made);

    *runner = NULL;
    if (made == NULL)
        return BXC_NO_MEMORY(error);
    made->options = *options;
    made->loop = loop;
    made->wires = bxc_arena_alloc(&made->arena, count, sizeof *made->wires);

    bool complete = made->wires != NULL;
    for (size_t i = 0; i < count && complete; i++)
        complete = add_job(made, &jobs[i]);
    if (!complete) {
        release(made);
        return BXC_NO_MEMORY(error);
    }
    for (; made->open_timers < made->count; made->open_timers++) {
        struct wire *wire = &made->wires[made->open_timers];

        uv_timer_init(loop, &wire->timer);
        wire->timer.data = wire;
    }
    start_queued(made);
    *runner = made;
    return BXC_OK;
}

static void wake(struct wire *wire)
{
    if (wire != NULL && wire < wire->runner->wires + wire->runner->started && !wire->ended)
        drive_soon(wire);
}

void bxc_runner_wake(struct bxc_runner *runner, const struct bxc_member *member)
{
    if (member != NULL)
        wake(bxc_map_get(&runner->by_key, bxc_bytes_of(member->line_key)));
    for (size_t i = 0; member == NULL && i < runner->count; i++)
        wake(&runner->wires[i]);
}

void bxc_runner_cancel(struct bxc_runner *runner)
{
    for (size_t i = 0; i < runner->count; i++)
        bxc_line_cancel(&runner->wires[i].line);
    bxc_runner_wake(runner, NULL);
}

static void on_timer_closed(uv_handle_t *timer)
{
    struct bxc_runner *runner = ((struct wire *)timer->data)->runner;

    if (--runner->open_timers == 0)
        release(runner);
}

void bxc_runner_free(struct bxc_runner *runner)
{
    if (runner == NULL)
        return;
    for (size_t i = 0; i < runner->count; i++) {
        disconnect(&runner->wires[i]);
        bxc_line_clear(&runner->wires[i].line);
        uv_close((uv_handle_t *)&runner->wires[i].timer, on_timer_closed);
    }
    if (runner->count == 0)
        release(runner);
}
