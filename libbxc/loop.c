/* Blocking calls on top of the runner: each sign has a loop of its own, which runs only inside a
 * call. */
#include <errno.h>
#include <signal.h>

#include "libbxc/handles.h"

/* A write to a closed connection raises SIGPIPE, which is not ours to ignore for the process. It is
 * blocked on this thread meanwhile, and taken before the mask is put back. */
static void run_loop(struct bxc_sign *sign)
{
    sigset_t pipe_signal;
    sigset_t before;

    sigemptyset(&pipe_signal);
    sigaddset(&pipe_signal, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &pipe_signal, &before);
    uv_run(&sign->loop, UV_RUN_DEFAULT);
    if (!sigismember(&before, SIGPIPE)) {
        while (sigtimedwait(&pipe_signal, NULL, &(struct timespec){0}) < 0 && errno == EINTR)
            continue;
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

enum bxc_status bxc_public_run(struct bxc_sign *sign, struct bxc_task *task,
                               struct bxc_error *error)
{
    if (sign->runner == NULL)
        return BXC_FAIL(error, BXC_BAD_USAGE, "the sign has not been opened");

    /* First what happened between calls: a late reply, or the link's dropping. */
    uv_run(&sign->loop, UV_RUN_NOWAIT);
    BXC_TRY(bxc_runner_start(sign->runner, &sign->job, task, error));
    run_loop(sign);
    *error = task->error;
    return error->status;
}
