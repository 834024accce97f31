#include "server/http/platform.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>

struct bxc_pump {
    struct MHD_Daemon *daemon;
    uv_poll_t poll;
    uv_idle_t idle;
    int closed_handles;
};

/* One run moves each connection on by a step, so a busy one takes turns with the signs. The library
 * is given no time limits, so the only timeout that it can ask for is "at once". */
static void run(struct bxc_pump *pump)
{
    MHD_UNSIGNED_LONG_LONG timeout_ms;

    uv_idle_stop(&pump->idle);
    MHD_run(pump->daemon);
    if (MHD_get_timeout(pump->daemon, &timeout_ms) == MHD_YES)
        bxc_pump_wake(pump);
}

static void on_idle(uv_idle_t *idle)
{
    run(idle->data);
}

void bxc_pump_wake(struct bxc_pump *pump)
{
    uv_idle_start(&pump->idle, on_idle);
}

static void on_ready(uv_poll_t *poll, int status, int events)
{
    (void)status;
    (void)events;
    run(poll->data);
}

enum bxc_status bxc_pump_open(uv_loop_t *loop, MHD_AccessHandlerCallback handler,
                              const struct MHD_OptionItem *options, struct bxc_pump **pump,
                              struct bxc_error *error)
{
    const unsigned flags =
        MHD_USE_EPOLL | MHD_USE_NO_LISTEN_SOCKET | MHD_ALLOW_SUSPEND_RESUME | MHD_ALLOW_UPGRADE;
    struct MHD_Daemon *daemon = MHD_start_daemon(flags, 0, NULL, NULL, handler, NULL,
                                                 MHD_OPTION_ARRAY, options, MHD_OPTION_END);

    *pump = NULL;
    if (daemon == NULL)
        return BXC_FAIL_ERRNO(error, BXC_SYSTEM_FAILED, errno, "cannot start libmicrohttpd");

    int fd = MHD_get_daemon_info(daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
    struct bxc_pump *opened = calloc(1, sizeof *opened);
    if (opened == NULL || uv_poll_init(loop, &opened->poll, fd) != 0) {
        free(opened);
        MHD_stop_daemon(daemon);
        return BXC_NO_MEMORY(error);
    }
    uv_idle_init(loop, &opened->idle);
    opened->daemon = daemon;
    opened->poll.data = opened->idle.data = opened;
    uv_poll_start(&opened->poll, UV_READABLE, on_ready);
    *pump = opened;
    return BXC_OK;
}

void bxc_pump_add(struct bxc_pump *pump, const uv_tcp_t *connection)
{
    struct sockaddr_storage peer;
    int size = sizeof peer;
    uv_os_sock_t copy;
    uv_os_fd_t fd;

    if (uv_tcp_getpeername(connection, (struct sockaddr *)&peer, &size) == 0 &&
        uv_fileno((const uv_handle_t *)connection, &fd) == 0 && bxc_socket_copy(fd, &copy))
        MHD_add_connection(pump->daemon, copy, (struct sockaddr *)&peer, (socklen_t)size);
    run(pump);
}

static void on_closed(uv_handle_t *handle)
{
    struct bxc_pump *pump = handle->data;

    if (++pump->closed_handles == 2)
        free(pump);
}

void bxc_pump_close(struct bxc_pump *pump)
{
    enum { STEPS_OF_A_REPLY = 3 }; /* to resume, to send the head, and to send the body */

    if (pump == NULL)
        return;
    for (int step = 0; step < STEPS_OF_A_REPLY; step++)
        MHD_run(pump->daemon);
    uv_poll_stop(&pump->poll);
    MHD_stop_daemon(pump->daemon);
    uv_close((uv_handle_t *)&pump->idle, on_closed);
    uv_close((uv_handle_t *)&pump->poll, on_closed);
}

bool bxc_socket_copy(uv_os_sock_t socket, uv_os_sock_t *copy)
{
    *copy = fcntl(socket, F_DUPFD_CLOEXEC, 0);
    return *copy >= 0;
}

void bxc_socket_end(const uv_tcp_t *connection)
{
    uv_os_fd_t fd;

    if (uv_fileno((const uv_handle_t *)connection, &fd) == 0)
        shutdown(fd, SHUT_RDWR);
}
