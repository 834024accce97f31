/* Blocking calls on top of the runner: each sign has a loop of its own, which runs only inside a
 * call. */
#include <errno.h>
#include <signal.h>

#include "libbxc/handles.h"

static enum bxc_task_move ask(struct bxc_task *task, struct bxc_request *request)
{
    struct bxc_sign *sign = (struct bxc_sign *)task;

    if (sign->guest == NULL)
        return BXC_TASK_WAITS;

    enum bxc_task_move move = bxc_task_ask(sign->guest, request);
    if (move == BXC_TASK_ASKS || (move == BXC_TASK_WAITS && sign->guest_may_wait))
        return move;
    sign->guest = NULL;
    request->wake_ms = BXC_NEVER;
    uv_stop(&sign->loop);
    return BXC_TASK_WAITS;
}

static bool hear(struct bxc_task *task, const struct bxc_message *reply)
{
    return bxc_task_hear(((struct bxc_sign *)task)->guest, reply);
}

static void miss(struct bxc_task *task, const struct bxc_error *why)
{
    bxc_task_miss(((struct bxc_sign *)task)->guest, why);
}

static void dropped(struct bxc_task *task)
{
    struct bxc_task *live = &((struct bxc_sign *)task)->live.task;

    if (live->type != NULL)
        live->type->dropped(live);
}

enum bxc_status bxc_relay_open(struct bxc_sign *sign, const char *target, uint16_t address,
                               struct bxc_error *error)
{
    static const struct bxc_task_type type = {ask, hear, miss, .dropped = dropped};
    const struct bxc_runner_options options = {sign->patience, .most_lines = 1};

    bxc_fleet_clear(&sign->fleet);
    BXC_TRY(
        bxc_fleet_add(&sign->fleet, "sign", target, address, 0, (struct bxc_variables){0}, error));

    int result = uv_loop_init(&sign->loop);
    if (result != 0)
        return BXC_FAIL(error, BXC_SYSTEM_FAILED, "cannot start: %s", uv_strerror(result));
    sign->relay.type = &type;

    const struct bxc_job job = {sign->fleet.members[0], &sign->relay, &sign->traffic};
    enum bxc_status status = bxc_runner_new(&sign->loop, &options, &job, 1, &sign->runner, error);
    if (status != BXC_OK)
        uv_loop_close(&sign->loop);
    return status;
}

void bxc_relay_close(struct bxc_sign *sign)
{
    if (sign->runner != NULL) {
        bxc_runner_free(sign->runner);
        uv_run(&sign->loop, UV_RUN_DEFAULT);
        uv_loop_close(&sign->loop);
    }
    bxc_fleet_clear(&sign->fleet);
}

/* A write to a closed connection raises SIGPIPE, which is not ours to ignore for the process. It is
 * blocked on this thread meanwhile, and taken before the mask is put back. */
static void run_loop(struct bxc_sign *sign)
{
    sigset_t pipe_signal;
    sigset_t before;

    sigemptyset(&pipe_signal);
    sigaddset(&pipe_signal, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &pipe_signal, &before);
    bxc_runner_wake(sign->runner, NULL);
    uv_run(&sign->loop, UV_RUN_DEFAULT);
    if (!sigismember(&before, SIGPIPE)) {
        while (sigtimedwait(&pipe_signal, NULL, &(struct timespec){0}) < 0 && errno == EINTR)
            continue;
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

enum bxc_status bxc_relay_run(struct bxc_sign *sign, struct bxc_task *task, bool may_wait,
                              struct bxc_error *error)
{
    if (sign->runner == NULL)
        return BXC_FAIL(error, BXC_BAD_USAGE, "the sign has not been opened");

    /* First what happened between calls: a late reply, or the link's dropping. */
    uv_run(&sign->loop, UV_RUN_NOWAIT);
    sign->guest = task;
    sign->guest_may_wait = may_wait;
    run_loop(sign);
    *error = task->error;
    return error->status;
}
