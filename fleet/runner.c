#include "fleet/runner.h"

#include <stdlib.h>
#include <string.h>

/* A line with its I/O. */
struct driver {
    struct bxc_line line;
    struct bxc_runner *runner;
    struct bxc_target target;
    struct bxc_line_options options;
    struct bxc_carrier *carrier;
    struct bxc_carrier_user user;
    void *channel; /* while the carrier is open, or opening */
    uv_timer_t timer;
    enum { IDLE, QUEUED, WORKING } state;
    bool woken; /* its timer is about to fire */
    struct driver *next, **from, *next_queued;
    char key[]; /* see key_of() */
};

struct bxc_runner {
    struct bxc_carrier direct;
    struct bxc_runner_options options;
    uv_loop_t *loop;
    struct bxc_map by_key;
    struct driver *drivers, **drivers_end; /* in the order of their first signs */
    struct driver *queue, **queue_end;
    size_t working_count, open_timers;
    bool all_woken; /* and none has been driven since */
    bool freed;
};

/* ---- The usual carrier: a link to the target */

static enum bxc_status open_link(struct bxc_carrier *carrier, const struct bxc_carrier_user *user,
                                 void **channel, struct bxc_error *error)
{
    const struct bxc_runner *runner = (struct bxc_runner *)carrier;
    struct bxc_link *link;

    BXC_TRY(bxc_link_open(user->loop, user->target, user->events, user->context, &link, error));
    if (runner->options.served_at.port != 0)
        bxc_link_mark_served(link, &runner->options.served_at);
    *channel = link;
    return BXC_OK;
}

static enum bxc_status write_link(void *link, const struct bxc_line_step *step,
                                  struct bxc_error *error)
{
    BXC_TRY(bxc_link_set_baud(link, step->baud, error));
    return bxc_link_write(link, step->frame, error);
}

static void close_link(void *link)
{
    bxc_link_close(link);
}

static const struct bxc_carrier_type direct_type = {open_link, write_link, .close = close_link};

/* ---- Driving a line */

static void drive(struct driver *driver);

static void disconnect(struct driver *driver)
{
    if (driver->channel != nullptr)
        driver->carrier->type->close(driver->channel);
    driver->channel = nullptr;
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

static void on_sent(void *context)
{
    struct driver *driver = context;

    bxc_line_sent(&driver->line, uv_now(driver->runner->loop));
    drive(driver);
}

static void on_put_back(void *context)
{
    bxc_line_put_back(&((struct driver *)context)->line);
    drive(context);
}

static void on_refused(void *context, const struct bxc_error *why)
{
    bxc_line_refused(&((struct driver *)context)->line, why);
    drive(context);
}

static void on_timer(uv_timer_t *timer)
{
    drive(timer->data);
}

static void wake(struct driver *driver)
{
    if (driver == nullptr || driver->state != WORKING || driver->woken)
        return;
    driver->woken = true;
    uv_timer_start(&driver->timer, on_timer, 0, 0);
}

static void start_queued(struct bxc_runner *runner)
{
    while (runner->queue != nullptr && runner->working_count < runner->options.most_lines) {
        runner->queue->state = WORKING;
        runner->working_count++;
        wake(runner->queue);
        runner->queue = runner->queue->next_queued;
    }
    if (runner->queue == nullptr)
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
    const struct bxc_carrier_type *type = driver->carrier->type;

    if (step->action == BXC_LINE_SEND)
        return type->send(driver->channel, step, error);
    driver->target.baud = step->baud;
    driver->user = (struct bxc_carrier_user){&events,
                                             driver,
                                             driver->runner->loop,
                                             &driver->target,
                                             driver->line.conversations[0].name,
                                             on_sent,
                                             on_put_back,
                                             on_refused};
    BXC_TRY(type->open(driver->carrier, &driver->user, &driver->channel, error));
    if (type->opens_at_once)
        bxc_line_opened(&driver->line);
    return BXC_OK;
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

    driver->woken = driver->runner->all_woken = false;
    if (driver->state != WORKING)
        return;

    /* With thousands of signs one turn of the loop is long, and its cached time would be stale. */
    uv_update_time(driver->runner->loop);

    uint64_t now_ms = uv_now(driver->runner->loop);
    while ((step = bxc_line_step(&driver->line, now_ms)).action != BXC_LINE_WAIT &&
           step.action != BXC_LINE_ENDED) {
        if (step.action == BXC_LINE_DISCONNECT)
            disconnect(driver);
        else if (options->pretend != nullptr)
            pretend(driver, &step, now_ms);
        else if (connect_or_send(driver, &step, &error) != BXC_OK)
            fail(driver, &error);
    }
    if (step.action == BXC_LINE_ENDED)
        rest(driver);
    else if (step.until_ms != BXC_NEVER)
        uv_timer_start(&driver->timer, on_timer, step.until_ms - now_ms, 0);
    for (struct bxc_task *task; (task = bxc_line_take_ended(&driver->line)) != nullptr;)
        options->ended(options->line.context, task);
}

enum bxc_status bxc_runner_new(uv_loop_t *loop, const struct bxc_runner_options *options,
                               struct bxc_runner **runner, struct bxc_error *error)
{
    *runner = malloc(sizeof **runner);
    if (*runner == nullptr)
        return BXC_NO_MEMORY(error);
    **runner = (struct bxc_runner){{.type = &direct_type},
                                   *options,
                                   loop,
                                   .drivers_end = &(*runner)->drivers,
                                   .queue_end = &(*runner)->queue};
    return BXC_OK;
}

/* ---- Lines come and go with their signs */

static const char *key_of(const struct bxc_runner *runner, const struct bxc_member *member)
{
    return runner->options.via != nullptr ? member->name : member->line_key;
}

static struct driver *find_driver(const struct bxc_runner *runner, const struct bxc_member *member)
{
    return bxc_map_get(&runner->by_key, bxc_bytes_of(key_of(runner, member)));
}

static void choose_carrier(struct driver *driver)
{
    const struct bxc_runner_options *given = &driver->runner->options;
    struct bxc_line_options *options = &driver->options;

    *options = given->line;
    driver->carrier = &driver->runner->direct;
    if (driver->target.kind == BXC_TARGET_DIAL_IN) {
        options->timeout_ms = BXC_MAX(options->timeout_ms, BXC_DIAL_IN_TIMEOUT_MS);
        driver->carrier = given->dial_in != nullptr ? given->dial_in : driver->carrier;
    }
    if (given->via != nullptr)
        driver->carrier = given->via;
    options->timeout_ms = BXC_MAX(options->timeout_ms, driver->carrier->least_timeout_ms);
    options->queues = driver->carrier->type->queues;
}

/* Null when memory runs out. */
static struct driver *add_driver(struct bxc_runner *runner, const struct bxc_member *member)
{
    size_t key_size = strlen(key_of(runner, member)) + 1;
    struct driver *driver = malloc(sizeof *driver + key_size);

    if (driver == nullptr)
        return nullptr;
    *driver = (struct driver){.line.options = &driver->options,
                              .runner = runner,
                              .target = member->target,
                              .from = runner->drivers_end};
    choose_carrier(driver);
    memcpy(driver->key, key_of(runner, member), key_size);
    if (!bxc_map_put(&runner->by_key, bxc_bytes_of(driver->key), driver)) {
        free(driver);
        return nullptr;
    }
    uv_timer_init(runner->loop, &driver->timer);
    driver->timer.data = *runner->drivers_end = driver;
    runner->drivers_end = &driver->next;
    runner->open_timers++;
    return driver;
}

static void release(struct bxc_runner *runner)
{
    if (!runner->freed || runner->open_timers > 0)
        return;
    bxc_map_clear(&runner->by_key);
    free(runner);
}

static void on_timer_closed(uv_handle_t *timer)
{
    struct driver *driver = timer->data;
    struct bxc_runner *runner = driver->runner;

    free(driver->line.conversations);
    free(driver);
    runner->open_timers--;
    release(runner);
}

/* Its memory lasts until the loop next runs, since drive() may be among our callers. */
static void close_driver(struct driver *driver)
{
    disconnect(driver);
    bxc_line_clear(&driver->line);
    uv_close((uv_handle_t *)&driver->timer, on_timer_closed);
}

static void leave_queue(struct driver *driver)
{
    struct driver **place = &driver->runner->queue;

    while (*place != driver)
        place = &(*place)->next_queued;
    *place = driver->next_queued;
    if (*place == nullptr)
        driver->runner->queue_end = place;
}

static void remove_driver(struct driver *driver)
{
    struct bxc_runner *runner = driver->runner;

    if (driver->state == QUEUED)
        leave_queue(driver);
    else if (driver->state == WORKING)
        rest(driver);
    *driver->from = driver->next;
    if (driver->next != nullptr)
        driver->next->from = driver->from;
    else
        runner->drivers_end = driver->from;
    bxc_map_remove(&runner->by_key, bxc_bytes_of(driver->key));
    close_driver(driver);
}

/* ---- Signs */

/* Accepts null. */
static struct bxc_conversation *find_conversation(const struct driver *driver,
                                                  const struct bxc_job *job)
{
    for (size_t i = 0; driver != nullptr && i < driver->line.count; i++) {
        if (driver->line.conversations[i].traffic == &job->traffic)
            return &driver->line.conversations[i];
    }
    return nullptr;
}

static void describe_card(const struct bxc_runner *runner, const struct bxc_member *member,
                          struct bxc_conversation *talk)
{
    talk->name = member->name;
    talk->address = member->address;
    talk->baud = member->target.baud;
    talk->serial = member->target.kind == BXC_TARGET_SERIAL;
    talk->finds_baud = talk->serial && talk->baud == 0 && runner->options.pretend == nullptr &&
                       runner->options.via == nullptr;
}

/* Null when memory runs out. */
static struct bxc_conversation *add_conversation(struct driver *driver, struct bxc_job *job)
{
    struct bxc_line *line = &driver->line;
    struct bxc_conversation *all = realloc(line->conversations, (line->count + 1) * sizeof *all);

    if (all == nullptr)
        return nullptr;
    line->conversations = all;
    all[line->count] = (struct bxc_conversation){.traffic = &job->traffic};
    describe_card(driver->runner, job->member, &all[line->count]);
    return &all[line->count++];
}

enum bxc_status bxc_runner_start(struct bxc_runner *runner, struct bxc_job *job,
                                 struct bxc_task *task, struct bxc_error *error)
{
    struct driver *driver = find_driver(runner, job->member);
    struct bxc_conversation *talk = find_conversation(driver, job);

    if (driver == nullptr && (driver = add_driver(runner, job->member)) == nullptr)
        return BXC_NO_MEMORY(error);
    if (talk == nullptr && (talk = add_conversation(driver, job)) == nullptr)
        return BXC_NO_MEMORY(error);
    job->task = task;
    bxc_conversation_add(talk, task);
    if (driver->state == IDLE) {
        driver->state = QUEUED;
        driver->next_queued = nullptr;
        *runner->queue_end = driver;
        runner->queue_end = &driver->next_queued;
        start_queued(runner);
    }
    wake(driver);
    return BXC_OK;
}

void bxc_runner_withdraw(struct bxc_runner *runner, struct bxc_job *job, struct bxc_task *task)
{
    struct driver *driver = find_driver(runner, job->member);
    struct bxc_conversation *talk = find_conversation(driver, job);

    if (job->task == task)
        job->task = nullptr;
    if (talk == nullptr)
        return;
    bxc_line_withdraw(&driver->line, talk, task);
    wake(driver);
}

void bxc_runner_cancel_task(struct bxc_runner *runner, struct bxc_job *job, struct bxc_task *task)
{
    bxc_task_cancel(task);
    bxc_runner_wake(runner, job->member);
}

void bxc_runner_remove(struct bxc_runner *runner, struct bxc_job *job)
{
    struct driver *driver = find_driver(runner, job->member);
    struct bxc_conversation *talk = find_conversation(driver, job);

    if (talk == nullptr)
        return;
    bxc_line_remove(&driver->line, talk);
    *job = (struct bxc_job){job->member, .panel = job->panel};
    if (driver->line.count == 0)
        remove_driver(driver);
    else
        wake(driver);
}

bool bxc_runner_move(struct bxc_runner *runner, struct bxc_job *job,
                     const struct bxc_member *member)
{
    struct driver *driver = find_driver(runner, job->member);
    struct bxc_conversation *talk = find_conversation(driver, job);

    if (!bxc_member_same_card(job->member, member))
        return false;
    if (member->target.baud != job->member->target.baud)
        job->traffic.baud = 0;
    job->member = member;
    if (talk != nullptr) {
        driver->target = member->target;
        describe_card(runner, member, talk);
    }
    return true;
}

void bxc_runner_wake(struct bxc_runner *runner, const struct bxc_member *member)
{
    if (member != nullptr) {
        wake(find_driver(runner, member));
    } else if (!runner->all_woken) {
        for (struct driver *driver = runner->drivers; driver != nullptr; driver = driver->next)
            wake(driver);
        runner->all_woken = true;
    }
}

void bxc_runner_cancel(struct bxc_runner *runner)
{
    for (struct driver *driver = runner->drivers; driver != nullptr; driver = driver->next)
        bxc_line_cancel(&driver->line);
    bxc_runner_wake(runner, nullptr);
}

void bxc_runner_free(struct bxc_runner *runner)
{
    if (runner == nullptr)
        return;
    for (struct driver *driver = runner->drivers; driver != nullptr; driver = driver->next)
        close_driver(driver);
    runner->freed = true;
    release(runner);
}
