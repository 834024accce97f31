#include "server/worker.h"

#include <stdlib.h>

#include "base/system.h"

struct bxc_worker {
    uv_async_t alarm; /* rung as the work ends */
    void (*work)(void *context);
    void (*done)(void *context);
    void *context;
    pthread_t thread;
    bool busy, threaded;
};

static void *run(void *context)
{
    struct bxc_worker *worker = context;

    worker->work(worker->context);
    uv_async_send(&worker->alarm);
    return nullptr;
}

static void join(struct bxc_worker *worker)
{
    if (worker->threaded)
        pthread_join(worker->thread, nullptr);
    worker->busy = worker->threaded = false;
}

static void on_alarm(uv_async_t *alarm)
{
    struct bxc_worker *worker = alarm->data;

    join(worker);
    worker->done(worker->context);
}

enum bxc_status bxc_worker_new(uv_loop_t *loop, void (*work)(void *context),
                               void (*done)(void *context), void *context,
                               struct bxc_worker **worker, struct bxc_error *error)
{
    struct bxc_worker *made = malloc(sizeof *made);

    if (made == nullptr)
        return BXC_NO_MEMORY(error);
    *made = (struct bxc_worker){.work = work, .done = done, .context = context};

    int failure = uv_async_init(loop, &made->alarm, on_alarm);
    if (failure != 0) {
        free(made);
        return BXC_FAIL(error, BXC_SYSTEM_FAILED, "cannot start: %s", uv_strerror(failure));
    }
    made->alarm.data = *worker = made;
    return BXC_OK;
}

void bxc_worker_start(struct bxc_worker *worker)
{
    worker->busy = true;
    worker->threaded = bxc_thread_start(&worker->thread, 0, run, worker) == 0;
    if (!worker->threaded)
        run(worker);
}

bool bxc_worker_is_busy(const struct bxc_worker *worker)
{
    return worker->busy;
}

void bxc_worker_free(struct bxc_worker *worker)
{
    if (worker == nullptr)
        return;
    join(worker);
    uv_close((uv_handle_t *)&worker->alarm, bxc_free_handle_data);
}
