/* Runs tasks on many signs at once: a link and a timer for each line, on one libuv loop.
 *
 * A runner may last for months. Any sign can be given a task at any time, while others are running
 * on its line, and what the line has learnt of the card lasts from task to task. */
#ifndef BXC_FLEET_RUNNER_H
#define BXC_FLEET_RUNNER_H

#include "fleet/carrier.h"
#include "fleet/fleet.h"

struct bxc_runner;

/* One sign's part in a run. Fill the first three and zero the rest. It is borrowed from its first
 * task until it is removed or the runner is freed, and serves only that runner. So is its member,
 * which only bxc_runner_move() may change. */
struct bxc_job {
    const struct bxc_member *member;
    struct bxc_task *task;         /* the latest that it was given */
    const struct bxc_panel *panel; /* what a dry run takes the card to be; may be null */
    struct bxc_traffic traffic;
};

struct bxc_runner_options {
    struct bxc_line_options line; /* the calls below get its context too */
    size_t most_lines;            /* at work at once; the rest queue */
    bool keeps_links;             /* open, while their lines have no task */

    /* Called from the loop for each task that has ended, which it may free. It may make any of
     * the calls below. */
    void (*ended)(void *context, struct bxc_task *task);

    /* For a dry run: if set, no link is opened, and this gives the answer to each frame. */
    struct bxc_bytes (*pretend)(void *context, const struct bxc_job *job, struct bxc_bytes frame);

    struct bxc_carrier *dial_in; /* for the targets of that kind; may be null */
    struct bxc_carrier *via;     /* for every target, in place of all others; may be null */
    struct bxc_target served_at; /* a server's: see bxc_serial_mark_served(); otherwise {} */
};

/* The options are copied. */
enum bxc_status bxc_runner_new(uv_loop_t *loop, const struct bxc_runner_options *options,
                               struct bxc_runner **runner, struct bxc_error *error);

/* Gives the sign a task, which starts when the loop next runs. See struct bxc_conversation for how
 * the tasks of one sign take turns. */
enum bxc_status bxc_runner_start(struct bxc_runner *runner, struct bxc_job *job,
                                 struct bxc_task *task, struct bxc_error *error);

/* Takes a task back at once, with no call of `ended`, so that it may be freed. The answer to a
 * request in flight goes to nobody. An upload may leave its screen dark, so cancel that instead.
 * Does nothing if the sign does not have the task. Not from inside a task's own functions, and
 * neither is bxc_runner_remove(). */
void bxc_runner_withdraw(struct bxc_runner *runner, struct bxc_job *job, struct bxc_task *task);

/* Tells one task to stop. It tidies up if it must, and then `ended` is called as usual. */
void bxc_runner_cancel_task(struct bxc_runner *runner, struct bxc_job *job, struct bxc_task *task);

/* Withdraws all of the sign's tasks and forgets its card; the job may be freed, or used afresh. A
 * line is closed when its last sign goes. */
void bxc_runner_remove(struct bxc_runner *runner, struct bxc_job *job);

/* For a fleet that has been read again: gives the job its new member, after which the old may be
 * freed. Its tasks, its link and what is known of its card all go on. False, with nothing changed,
 * unless bxc_member_same_card(). */
bool bxc_runner_move(struct bxc_runner *runner, struct bxc_job *job,
                     const struct bxc_member *member);

/* Has the waiting tasks asked again, soon: for when they have been given something to say. Those on
 * the member's line, or with null all of them. Calling it again before the loop has run costs
 * next to nothing. */
void bxc_runner_wake(struct bxc_runner *runner, const struct bxc_member *member);

/* See bxc_line_cancel(). */
void bxc_runner_cancel(struct bxc_runner *runner);

/* Drops the links, whether the tasks have ended or not. The loop must run once more to release the
 * memory. Accepts null. */
void bxc_runner_free(struct bxc_runner *runner);

#endif
