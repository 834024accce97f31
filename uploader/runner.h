/* Runs tasks on many signs at once: a link and a timer for each line, on one libuv loop. */
#ifndef BXC_UPLOADER_RUNNER_H
#define BXC_UPLOADER_RUNNER_H

#include <uv.h>

#include "uploader/fleet.h"
#include "uploader/line.h"

struct bxc_runner;

/* What to run on one sign. All three are borrowed for the runner's life. */
struct bxc_job {
    const struct bxc_member *member;
    struct bxc_task *task;
    struct bxc_traffic *traffic;
};

struct bxc_runner_options {
    struct bxc_line_options line;
    size_t most_lines; /* open at once; the rest queue. The calls below get line.context */

    /* Called from the loop when every task has ended. May be NULL. */
    void (*ended)(void *context);

    /* For a dry run: if set, no link is opened, and this gives the answer to each frame. */
    struct bxc_bytes (*pretend)(void *context, const struct bxc_conversation *conversation,
                                struct bxc_bytes frame);
};

/* The work starts when the loop next runs. The options are copied. */
enum bxc_status bxc_runner_new(uv_loop_t *loop, const struct bxc_runner_options *options,
                               const struct bxc_job *jobs, size_t count, struct bxc_runner **runner,
                               struct bxc_error *error);

/* Has the waiting tasks asked again, soon: for when they have been given something to say. Those on
 * the member's line, or with NULL all of them. */
void bxc_runner_wake(struct bxc_runner *runner, const struct bxc_member *member);

/* See bxc_line_cancel(). */
void bxc_runner_cancel(struct bxc_runner *runner);

/* Drops the links, whether the tasks have ended or not. The loop must run once more to release the
 * memory. Accepts NULL. */
void bxc_runner_free(struct bxc_runner *runner);

#endif
