#include "link/standard_input.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "link/loop.h"

struct bxc_standard_input {
    union {
        uv_handle_t handle;
        uv_poll_t poll;
        uv_idle_t idle; /* a regular file cannot be polled, and is always ready */
    };
    void (*ready)(void *context);
    void *context;
};

static void on_poll(uv_poll_t *poll, int status, [[maybe_unused]] int events)
{
    struct bxc_standard_input *input = poll->data;

    input->ready(input->context);
    /* libuv stops polling at an error such as a reset, but read() gives the data that came before
     * it first, and only then the cause. */
    if (status < 0 && !uv_is_closing(&input->handle))
        uv_poll_start(poll, UV_READABLE, on_poll);
}

static void on_idle(uv_idle_t *idle)
{
    struct bxc_standard_input *input = idle->data;

    input->ready(input->context);
}

struct bxc_standard_input *bxc_standard_input_open(uv_loop_t *loop, void (*ready)(void *context),
                                                   void *context)
{
    struct bxc_standard_input *input = malloc(sizeof *input);
    int flags = fcntl(STDIN_FILENO, F_GETFL);

    if (input == nullptr)
        return nullptr;
    *input = (struct bxc_standard_input){.ready = ready, .context = context};
    if (uv_poll_init(loop, &input->poll, STDIN_FILENO) == 0) {
        fcntl(STDIN_FILENO, F_SETFL, flags); /* a terminal's flags are the shell's too */
        uv_poll_start(&input->poll, UV_READABLE, on_poll);
    } else {
        uv_idle_init(loop, &input->idle);
        uv_idle_start(&input->idle, on_idle);
    }
    input->handle.data = input;
    return input;
}

ssize_t bxc_standard_input_read(struct bxc_standard_input *, void *bytes, size_t size)
{
    return read(STDIN_FILENO, bytes, size);
}

void bxc_standard_input_close(struct bxc_standard_input *input)
{
    if (input != nullptr)
        uv_close(&input->handle, bxc_free_handle_data);
}
