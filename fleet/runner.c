#include "fleet/runner.h"

#include <stdlib.h>

/* A line with its I/O. */
struct driver {
    struct bxc_line line;
    struct bxc_runner *runner;
    struct bxc_target target;
    struct bxc_link *link;
    uv_timer_t timer;
    enum { IDLE, QUEUED, WORKING } state;
    struct driver *next, *next_queued;
};

struct bxc_runner {
    struct bxc_runner_options options;
    uv_loop_t *loop;
    struct bxc_arena arena;
    struct bxc_map by_key;
    struct driver *drivers, **drivers_end; /* in the order of their first signs */
    struct driver *queue, **queue_end;
    size_t working_count, open_timers;
};

static void drive(struct driver *driver);

static void disconnect(struct driver *driver)
{
    bxc_link_close(driver->link);
    driver->link = NULL;
}

static void fail(struct driver *driver, const struct bxc_error *error)
{
    disconnect(driver);
    bxc_line_failed(&driver->line, error, uv_now(driver->runner->loop));
}

static void on_opened(void *context)
{
    bxc_line_opened(&((struct driver *)context)->line);
    drive(context);
}

static void on_received(void *context, struct bxc_bytes bytes)
{
    struct driver *driver = context;

    bxc_line_received(&driver->line, bytes, uv_now(driver->runner->loop));
    drive(driver);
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

static void wake(struct driver *driver)
{
    if (driver != NULL && driver->state == WORKING)
        uv_timer_start(&driver->timer, on_timer, 0, 0);
}

static void start_queued(struct bxc_runner *runner)
{
    while (runner->queue != NULL && runner->working_count < runner->options.most_lines) {
        runner->queue->state = WORKING;
        runner->working_count++;
        wake(runner->queue);
        runner->queue = runner->queue->next_queued;
    }
    if (runner->queue == NULL)
        runner->queue_end = &runner->queue;
}

/* The line has no task left. */
static void rest(struct driver *driver)
{
    if (!driver->runner->options.keeps_links) {
        disconnect(driver);
        bxc_line_clear(&driver->line);
    }
    driver->state = IDLE;
    driver->runner->working_count--;
    start_queued(driver->runner);
}

static enum bxc_status connect_or_send(struct driver *driver, const struct bxc_line_step *step,
                                       struct bxc_error *error)
{
    static const struct bxc_link_events events = {on_opened, on_received, on_failed};

    if (step->action == BXC_LINE_CONNECT) {
        driver->target.baud = step->baud;
        return bxc_link_open(driver->runner->loop, &driver->target, &events, driver, &driver->link,
                             error);
    }
    BXC_TRY(bxc_link_set_baud(driver->link, step->baud, error));
    return bxc_link_write(driver->link, step->frame, error);
}

static void pretend(struct driver *driver, const struct bxc_line_step *step, uint64_t now_ms)
{
    const struct bxc_runner_options *options = &driver->runner->options;
    struct bxc_line *line = &driver->line;
    const char *traffic = (const char *)line->conversations[line->current].traffic;
    const void *job = traffic - offsetof(struct bxc_job, traffic);

    if (step->action == BXC_LINE_CONNECT)
        bxc_line_opened(line);
    else
        bxc_line_received(line, options->pretend(options->line.context, job, step->frame), now_ms);
}

static void drive(struct driver *driver)
{
    const struct bxc_runner_options *options = &driver->runner->options;
    struct bxc_line_step step;
    struct bxc_error error;

    if (driver->state != WORKING)
        return;

    /* With thousands of signs one turn of the loop is long, and its cached time would be stale. */
    uv_update_time(driver->runner->loop);

    uint64_t now_ms = uv_now(driver->runner->loop);
    while ((step = bxc_line_step(&driver->line, now_ms)).action != BXC_LINE_WAIT &&
           step.action != BXC_LINE_ENDED) {
        if (step.action == BXC_LINE_DISCONNECT)
            disconnect(driver);
        else if (options->pretend != NULL)
            pretend(driver, &step, now_ms);
        else if (connect_or_send(driver, &step, &error) != BXC_OK)
            fail(driver, &error);
    }
    if (step.action == BXC_LINE_ENDED)
        rest(driver);
    else if (step.until_ms != BXC_NEVER)
        uv_timer_start(&driver->timer, on_timer, step.until_ms - now_ms, 0);
    for (struct bxc_task *task; (task = bxc_line_take_ended(&driver->line)) != NULL;)
        options->ended(options->line.context, task);
}

enum bxc_status bxc_runner_new(uv_loop_t *loop, const struct bxc_runner_options *options,
                               struct bxc_runner **runner, struct bxc_error *error)
{
    *runner = malloc(sizeof **runner);
    if (*runner == NULL)
        return BXC_NO_MEMORY(error);
    **runner = (struct bxc_runner){*options, loop, .drivers_end = &(*runner)->drivers,
                                   .queue_end = &(*runner)->queue};
    return BXC_OK;
}

/* This and the next make what they do not find, and give NULL when memory runs out. */
static struct driver *driver_of(struct bxc_runner *runner, const struct bxc_member *member)
{
    struct bxc_bytes key = bxc_bytes_of(member->line_key);
    struct driver *driver = bxc_map_get(&runner->by_key, key);

    if (driver != NULL)
        return driver;
    driver = bxc_arena_alloc(&runner->arena, 1, sizeof *driver);
    if (driver == NULL || !bxc_map_put(&runner->by_key, key, driver))
        return NULL;
    *driver = (struct driver){
        .line.options = &runner->options.line, .runner = runner, .target = member->target};
    uv_timer_init(runner->loop, &driver->timer);
    driver->timer.data = *runner->drivers_end = driver;
    runner->drivers_end = &driver->next;
    runner->open_timers++;
    return driver;
}

static struct bxc_conversation *conversation_of(struct driver *driver, struct bxc_job *job)
{
    const struct bxc_target *target = &job->member->target;
    struct bxc_line *line = &driver->line;

    for (size_t i = 0; i < line->count; i++) {
        if (line->conversations[i].traffic == &job->traffic)
            return &line->conversations[i];
    }

    struct bxc_conversation *all =
        bxc_arena_grow(&driver->runner->arena, line->conversations, line->count, sizeof *all);
    if (all == NULL)
        return NULL;
    line->conversations = all;
    all[line->count] = (struct bxc_conversation){
        .name = job->member->name,
        .address = job->member->address,
        .baud = target->baud,
        .serial = target->kind == BXC_TARGET_SERIAL,
        .finds_baud = target->kind == BXC_TARGET_SERIAL && target->baud == 0 &&
                      driver->runner->options.pretend == NULL,
        .traffic = &job->traffic,
    };
    return &all[line->count++];
}

enum bxc_status bxc_runner_start(struct bxc_runner *runner, struct bxc_job *job,
                                 struct bxc_task *task, struct bxc_error *error)
{
    struct driver *driver = driver_of(runner, job->member);
    struct bxc_conversation *conversation = driver != NULL ? conversation_of(driver, job) : NULL;

    if (conversation == NULL)
        return BXC_NO_MEMORY(error);
    job->task = task;
    bxc_conversation_add(conversation, task);
    if (driver->state == IDLE) {
        driver->state = QUEUED;
        driver->next_queued = NULL;
        *runner->queue_end = driver;
        runner->queue_end = &driver->next_queued;
        start_queued(runner);
    }
    wake(driver);
    return BXC_OK;
}

void bxc_runner_wake(struct bxc_runner *runner, const struct bxc_member *member)
{
    if (member != NULL)
        wake(bxc_map_get(&runner->by_key, bxc_bytes_of(member->line_key)));
    for (struct driver *driver = runner->drivers; member == NULL && driver; driver = driver->next)
        wake(driver);
}

void bxc_runner_cancel(struct bxc_runner *runner)
{
    for (struct driver *driver = runner->drivers; driver != NULL; driver = driver->next)
        bxc_line_cancel(&driver->line);
    bxc_runner_wake(runner, NULL);
}

static void release(struct bxc_runner *runner)
{
    if (runner->open_timers > 0)
        return;
    bxc_map_clear(&runner->by_key);
    bxc_arena_clear(&runner->arena);
    free(runner);
}

static void on_timer_closed(uv_handle_t *timer)
{
    struct bxc_runner *runner = ((struct driver *)timer->data)->runner;

    runner->open_timers--;
    release(runner);
}

void bxc_runner_free(struct bxc_runner *runner)
{
    if (runner == NULL)
        return;
    for (struct driver *driver = runner->drivers; driver != NULL; driver = driver->next) {
        disconnect(driver);
        bxc_line_clear(&driver->line);
        uv_close((uv_handle_t *)&driver->timer, on_timer_closed);
    }
    release(runner);
}
