#include "link/loop.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "link/resolver.h"

/* A loop's `data`. */
struct loop_state {
    pid_t owner;
    struct bxc_resolver *resolver;
};

enum bxc_status bxc_hold_standard_descriptors(struct bxc_error *error)
{
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++) {
        if (fcntl(fd, F_GETFD) >= 0)
            continue;

        /* Opened the wrong way round, so that using it fails as it did while it was closed. */
        int plug = open("/dev/null", (fd == STDIN_FILENO ? O_WRONLY : O_RDONLY) | O_CLOEXEC);
        if (plug < 0)
            return BXC_FAIL_ERRNO(error, BXC_SYSTEM_FAILED, errno, "cannot start: /dev/null");
        if (plug > STDERR_FILENO) /* another thread was quicker */
            close(plug);
    }
    return BXC_OK;
}

/* In a child, libuv makes a pipe anew before fork() has even returned. */
static void before_fork(void)
{
    struct bxc_error ignored;

    bxc_hold_standard_descriptors(&ignored);
}

static void watch_forks(void)
{
    pthread_atfork(before_fork, NULL, NULL);
}

/* libuv aborts if it cannot make the first of its pipes, so see that there is room for them. */
static enum bxc_status check_room(struct bxc_error *error)
{
    enum { LOOP_DESCRIPTORS = 6 }; /* the poller, its alarm, and two pipes for signals */
    int taken[LOOP_DESCRIPTORS];
    size_t count = 0;

    while (count < LOOP_DESCRIPTORS && (taken[count] = open("/", O_RDONLY | O_CLOEXEC)) >= 0)
        count++;

    int failure = count < LOOP_DESCRIPTORS ? errno : 0;
    while (count > 0)
        close(taken[--count]);
    if (failure == EMFILE || failure == ENFILE)
        return BXC_FAIL_ERRNO(error, BXC_SYSTEM_FAILED, failure, "cannot start");
    return BXC_OK;
}

static enum bxc_status check_start(int result, struct bxc_error *error)
{
    return result == 0
               ? BXC_OK
               : BXC_FAIL(error, BXC_SYSTEM_FAILED, "cannot start: %s", _(uv_strerror(result)));
}

enum bxc_status bxc_loop_open(uv_loop_t *loop, struct bxc_error *error)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;

    pthread_once(&once, watch_forks);
    BXC_TRY(bxc_hold_standard_descriptors(error));
    BXC_TRY(check_room(error));
    BXC_TRY(check_start(uv_loop_init(loop), error));

    struct loop_state *state = malloc(sizeof *state);
    struct bxc_resolver *resolver = state != NULL ? bxc_resolver_new(loop) : NULL;
    if (resolver == NULL) {
        free(state);
        uv_loop_close(loop);
        return BXC_NO_MEMORY(error);
    }
    *state = (struct loop_state){getpid(), resolver};
    loop->data = state;
    return BXC_OK;
}

static void close_handle(uv_handle_t *handle, void *unused)
{
    (void)unused;
    if (!uv_is_closing(handle))
        uv_close(handle, NULL);
}

void bxc_loop_close(uv_loop_t *loop)
{
    struct loop_state *state = loop->data;

    bxc_resolver_stop(state->resolver);
    uv_walk(loop, close_handle, NULL);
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

size_t bxc_spare_descriptors(void)
{
    enum { OWN_FILES = 32, ENOUGH = 1 << 20 };
    struct rlimit limit = {0};

    getrlimit(RLIMIT_NOFILE, &limit);

    struct rlimit raised = {BXC_MIN(limit.rlim_max, ENOUGH), limit.rlim_max};
    if (raised.rlim_cur > limit.rlim_cur && setrlimit(RLIMIT_NOFILE, &raised) == 0)
        limit = raised;
    return limit.rlim_cur > OWN_FILES ? (size_t)BXC_MIN(limit.rlim_cur, ENOUGH) - OWN_FILES : 1;
}
