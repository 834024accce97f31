/* Blocking calls on top of the runner: each sign has a loop of its own, which runs only inside a
 * call. */
#include "libbxc/handles.h"

static void on_ended(void *context, struct bxc_task *)
{
    uv_stop(context);
}

enum bxc_status bxc_public_open(struct bxc_sign *sign, struct bxc_error *error)
{
    struct bxc_runner_options options = {sign->patience, 1, .keeps_links = true, .ended = on_ended};

    options.line.context = &sign->loop;
    sign->job = (struct bxc_job){.member = sign->fleet.members[0]};
    BXC_TRY(bxc_loop_open(&sign->loop, error));

    enum bxc_status status = bxc_runner_new(&sign->loop, &options, &sign->runner, error);
    if (status != BXC_OK)
        bxc_loop_close(&sign->loop);
    return status;
}

void bxc_public_close(struct bxc_sign *sign)
{
    struct bxc_error ignored;

    /* A loop that cannot be parted from the parent's is left: closing it would deafen that one. */
    if (sign->runner != nullptr &&
        (!bxc_loop_is_inherited(&sign->loop) || bxc_loop_adopt(&sign->loop, &ignored) == BXC_OK)) {
        bxc_runner_free(sign->runner);
        bxc_loop_close(&sign->loop);
    }
    sign->runner = nullptr;
}

enum bxc_status bxc_public_run(struct bxc_sign *sign, struct bxc_task *task,
                               struct bxc_error *error)
{
    if (sign->runner == nullptr)
        return BXC_FAIL(error, BXC_BAD_USAGE, "the sign has not been opened");

    /* After a fork the link is the parent's, and the two would take each other's answers. */
    if (bxc_loop_is_inherited(&sign->loop)) {
        bxc_public_close(sign);
        BXC_TRY(bxc_public_open(sign, error));
    }

    /* First what happened between calls: a late reply, or the link's dropping. */
    uv_run(&sign->loop, UV_RUN_NOWAIT);
    BXC_TRY(bxc_runner_start(sign->runner, &sign->job, task, error));
    bxc_loop_run_without_sigpipe(&sign->loop);
    *error = task->error;
    return error->status;
}
