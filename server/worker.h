/* Runs one job at a time on another thread, so that the loop goes on meanwhile.
 *
 * libuv's own pool cannot be waited for, which closing needs, and it would spread the memory of
 * successive jobs over the heaps of four threads. */
#ifndef BXC_SERVER_WORKER_H
#define BXC_SERVER_WORKER_H

#include "link/loop.h"

struct bxc_worker;

/* `work` runs on the other thread, and `done` after it on the loop's, where it may start another.
 */
enum bxc_status bxc_worker_new(uv_loop_t *loop, void (*work)(void *context),
                               void (*done)(void *context), void *context,
                               struct bxc_worker **worker, struct bxc_error *error);

/* Only while it is not busy. If the system has no thread to spare, the work is done in this call;
 * `done` comes from the loop all the same. */
void bxc_worker_start(struct bxc_worker *worker);
bool bxc_worker_is_busy(const struct bxc_worker *worker);

/* Waits for any work to end, and does not call `done`. The loop must run once more. Accepts null.
 */
void bxc_worker_free(struct bxc_worker *worker);

#endif
