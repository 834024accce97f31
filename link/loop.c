#include "link/loop.h"

#include <stdlib.h>
#include <unistd.h>

#include "link/resolver.h"
#include "link/system.h"

/* A loop's `data`. */
struct loop_state {
    pid_t owner;
    struct bxc_resolver *resolver;
};

static enum bxc_status check_start(int result, struct bxc_error *error)
{
    return result == 0
               ? BXC_OK
               : BXC_FAIL(error, BXC_SYSTEM_FAILED, "cannot start: %s", _(uv_strerror(result)));
}

enum bxc_status bxc_loop_open(uv_loop_t *loop, struct bxc_error *error)
{
    BXC_TRY(bxc_loop_prepare(error));
    BXC_TRY(check_start(uv_loop_init(loop), error));

    struct loop_state *state = malloc(sizeof *state);
    struct bxc_resolver *resolver = state != nullptr ? bxc_resolver_new(loop) : nullptr;
    if (resolver == nullptr) {
        free(state);
        uv_loop_close(loop);
        return BXC_NO_MEMORY(error);
    }
    *state = (struct loop_state){getpid(), resolver};
    loop->data = state;
    return BXC_OK;
}

static void close_handle(uv_handle_t *handle, [[maybe_unused]] void *unused)
{
    if (!uv_is_closing(handle))
        uv_close(handle, nullptr);
}

void bxc_loop_close(uv_loop_t *loop)
{
    struct loop_state *state = loop->data;

    bxc_resolver_stop(state->resolver);
    uv_walk(loop, close_handle, nullptr);
    while (uv_run(loop, UV_RUN_DEFAULT) != 0)
        continue;
    uv_loop_close(loop);
    bxc_resolver_free(state->resolver);
    free(state);
}

struct bxc_resolver *bxc_loop_resolver(const uv_loop_t *loop)
{
    return ((const struct loop_state *)loop->data)->resolver;
}

bool bxc_loop_is_inherited(const uv_loop_t *loop)
{
    return ((const struct loop_state *)loop->data)->owner != getpid();
}

enum bxc_status bxc_loop_adopt(uv_loop_t *loop, struct bxc_error *error)
{
    struct loop_state *state = loop->data;

    BXC_TRY(bxc_hold_standard_descriptors(error));
    BXC_TRY(check_start(uv_loop_fork(loop), error));
    bxc_resolver_forget_threads(state->resolver);
    state->owner = getpid();
    return BXC_OK;
}

void bxc_free_handle_data(uv_handle_t *handle)
{
    free(handle->data);
}
