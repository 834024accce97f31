/* Windows can wait for neither a shell's pipe nor a console's line together with sockets. So a
 * thread reads a chunk, wakes the loop, and reads on once that has been taken. */
#include "link/standard_input.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/console.h"
#include "base/system.h"

enum { CHUNK_BYTES = 64 * 1024 };

struct bxc_standard_input {
    uv_async_t alarm;
    void (*ready)(void *context);
    void *context;

    uv_mutex_t lock; /* for all that follows */
    uv_cond_t taken;
    int holders; /* the loop and the thread, which may be in a read that cannot be ended */
    bool closed;
    bool full;
    ssize_t size; /* or -1, for `failure` */
    int failure;
    char chunk[CHUNK_BYTES];
};

static void let_go(struct bxc_standard_input *input)
{
    uv_mutex_lock(&input->lock);

    bool last = --input->holders == 0;
    uv_mutex_unlock(&input->lock);
    if (!last)
        return;
    uv_cond_destroy(&input->taken);
    uv_mutex_destroy(&input->lock);
    free(input);
}

static void *read_chunks(void *context)
{
    struct bxc_standard_input *input = context;

    for (bool closed = false; !closed;) {
        ssize_t size = bxc_read_input(input->chunk, sizeof input->chunk);
        int failure = errno;

        uv_mutex_lock(&input->lock);
        input->size = size;
        input->failure = failure;
        input->full = true;
        if (!input->closed)
            uv_async_send(&input->alarm);
        while (input->full && !input->closed)
            uv_cond_wait(&input->taken, &input->lock);
        closed = input->closed;
        uv_mutex_unlock(&input->lock);
    }
    let_go(input);
    return nullptr;
}

static void on_alarm(uv_async_t *alarm)
{
    struct bxc_standard_input *input = alarm->data;

    input->ready(input->context);
}

struct bxc_standard_input *bxc_standard_input_open(uv_loop_t *loop, void (*ready)(void *context),
                                                   void *context)
{
    struct bxc_standard_input *input = calloc(1, sizeof *input);
    pthread_t thread;

    if (input == nullptr)
        return nullptr;
    uv_async_init(loop, &input->alarm, on_alarm);
    uv_mutex_init(&input->lock);
    uv_cond_init(&input->taken);
    input->alarm.data = input;
    input->ready = ready;
    input->context = context;
    input->holders = 2;
    if (bxc_thread_start(&thread, 0, read_chunks, input) != 0) {
        input->holders = 1;
        bxc_standard_input_close(input);
        return nullptr;
    }
    pthread_detach(thread);
    return input;
}

ssize_t bxc_standard_input_read(struct bxc_standard_input *input, void *bytes, size_t size)
{
    uv_mutex_lock(&input->lock);

    ssize_t count = input->full ? BXC_MIN(input->size, (ssize_t)size) : -1;
    int failure = input->full ? input->failure : EAGAIN;
    if (count > 0) {
        memcpy(bytes, input->chunk, (size_t)count);
        input->size -= count;
        memmove(input->chunk, input->chunk + count, (size_t)input->size);
    }

    /* The end stays where it is, so that nothing more is taken from a console. */
    input->full = count == 0 || (count > 0 && input->size > 0);
    if (input->full)
        uv_async_send(&input->alarm);
    else
        uv_cond_signal(&input->taken);
    uv_mutex_unlock(&input->lock);
    errno = failure;
    return count;
}

static void on_closed(uv_handle_t *alarm)
{
    let_go(alarm->data);
}

void bxc_standard_input_close(struct bxc_standard_input *input)
{
    if (input == nullptr)
        return;
    uv_mutex_lock(&input->lock);
    input->closed = true;
    uv_cond_signal(&input->taken);
    uv_mutex_unlock(&input->lock);
    uv_close((uv_handle_t *)&input->alarm, on_closed);
}
