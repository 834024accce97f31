/* Standard error belongs to the program that we are part of, and its other threads may be writing
 * there. So the job's thread takes a table of descriptors of its own, and redirects only its copy,
 * which goes when the thread ends. */
#include "base/quiet.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>
#ifdef __linux__
#include <linux/sched.h>
#include <sys/syscall.h>
#endif

#include "base/system.h"

struct call {
    void (*job)(void *context);
    void *context;
    char *said;
    size_t size;
    int failure;
};

/* Containers often forbid unshare(), and kernels before 5.9 lack close_range(). Asked to close no
 * descriptor that exists, the second does the same as the first. */
static bool take_own_descriptors(void)
{
#if defined(__linux__) && defined(SYS_close_range)
    enum { UNSHARE = 1 << 1 }; /* CLOSE_RANGE_UNSHARE, whose header is newer than the call */

    if (syscall(SYS_close_range, ~0U, ~0U, UNSHARE) == 0)
        return true;
#endif
#ifdef __linux__
    return syscall(SYS_unshare, CLONE_FILES) == 0;
#else
    return false;
#endif
}

static void *run(void *argument)
{
    struct call *call = argument;
    int ends[2];

    if (!take_own_descriptors() || fcntl(STDERR_FILENO, F_GETFD) < 0) {
        call->job(call->context);
        return nullptr;
    }
    if (pipe(ends) != 0) {
        call->failure = errno;
        return nullptr;
    }

    /* Nothing reads until the job is over, so a full pipe must not make it wait. */
    fcntl(ends[0], F_SETFL, O_NONBLOCK);
    fcntl(ends[1], F_SETFL, O_NONBLOCK);
    dup2(ends[1], STDERR_FILENO);
    close(ends[1]);
    call->job(call->context);

    ssize_t count = read(ends[0], call->said, call->size - 1);
    call->said[count > 0 ? count : 0] = '\0';
    call->said[strcspn(call->said, "\n")] = '\0';
    return nullptr;
}

int bxc_run_quietly(void (*job)(void *context), void *context, char *said, size_t size)
{
    struct call call = {job, context, said, size, 0};
    pthread_t thread;

    /* The program's signal handlers must not run on a thread that has other descriptors. */
    said[0] = '\0';
    int failure = bxc_thread_start(&thread, 0, run, &call);
    if (failure != 0)
        return failure;
    pthread_join(thread, nullptr);
    return call.failure;
}
