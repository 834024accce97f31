#include "link/system.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/select.h>
#include <unistd.h>

#include "link/loop.h"
#include "link/socket.h"

/* ---- Loops */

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
    pthread_atfork(before_fork, nullptr, nullptr);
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

enum bxc_status bxc_loop_prepare(struct bxc_error *error)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;

    pthread_once(&once, watch_forks);
    BXC_TRY(bxc_hold_standard_descriptors(error));
    return check_room(error);
}

/* It is blocked on this thread meanwhile, and taken before the mask is put back. */
void bxc_loop_run_without_sigpipe(uv_loop_t *loop)
{
    sigset_t pipe_signal;
    sigset_t before;

    sigemptyset(&pipe_signal);
    sigaddset(&pipe_signal, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &pipe_signal, &before);
    uv_run(loop, UV_RUN_DEFAULT);
    if (!sigismember(&before, SIGPIPE)) {
        while (sigtimedwait(&pipe_signal, nullptr, &(struct timespec){}) < 0 && errno == EINTR)
            continue;
    }
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
}

size_t bxc_spare_descriptors(void)
{
    enum { OWN_FILES = 32, ENOUGH = 1 << 20 };
    struct rlimit limit = {};

    getrlimit(RLIMIT_NOFILE, &limit);

    struct rlimit raised = {BXC_MIN(limit.rlim_max, ENOUGH), limit.rlim_max};
    if (raised.rlim_cur > limit.rlim_cur && setrlimit(RLIMIT_NOFILE, &raised) == 0)
        limit = raised;
    return limit.rlim_cur > OWN_FILES ? (size_t)BXC_MIN(limit.rlim_cur, ENOUGH) - OWN_FILES : 1;
}

int bxc_lookup_other_error(int failure)
{
    if (failure != EAI_SYSTEM)
        return UV_EAI_NONAME;
    return errno != 0 ? uv_translate_sys_error(errno) : UV_EAI_FAIL;
}

/* ---- Sockets */

uv_os_sock_t bxc_socket_of(const uv_tcp_t *connection)
{
    uv_os_fd_t fd;

    return uv_fileno((const uv_handle_t *)connection, &fd) == 0 ? fd : BXC_NO_SOCKET;
}

uv_os_sock_t bxc_socket_copy(uv_os_sock_t socket)
{
    return fcntl(socket, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
}

void bxc_socket_close(uv_os_sock_t socket)
{
    close(socket);
}

void bxc_socket_end(uv_os_sock_t socket)
{
    shutdown(socket, SHUT_RDWR);
}

/* Shutting a side that has already ended does nothing, but epoll counts it as a change. */
void bxc_socket_repeat_end(uv_os_sock_t socket)
{
    char byte;

    if (recv(socket, &byte, 1, MSG_PEEK) == 0)
        shutdown(socket, SHUT_RD);
}

bool bxc_socket_take(fd_set *set, uv_os_sock_t *socket)
{
    for (*socket = 0; *socket < FD_SETSIZE; ++*socket) {
        if (FD_ISSET(*socket, set)) {
            FD_CLR(*socket, set);
            return true;
        }
    }
    return false;
}
