#include "server/http/platform.h"

#include <errno.h>
#include <stdlib.h>

#include "server/http/watch.h"

struct bxc_pump {
    struct MHD_Daemon *daemon;
    bool has_epoll;
    uv_poll_t poll;         /* of that */
    struct bxc_watch watch; /* without it */
    uv_idle_t idle;
    int open_handles;
};

/* One run moves each connection on by a step, so a busy one takes turns with the signs. The library
 * is given no time limits, so the only timeout that it can ask for is "at once". */
static void run(struct bxc_pump *pump)
{
    MHD_UNSIGNED_LONG_LONG timeout_ms;

    uv_idle_stop(&pump->idle);
    bxc_watch_stop(&pump->watch);
    MHD_run(pump->daemon);

    bool watched = pump->has_epoll || bxc_watch_start(&pump->watch, pump->daemon);
    if (!watched || MHD_get_timeout(pump->daemon, &timeout_ms) == MHD_YES)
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

static void on_ready(uv_poll_t *poll, [[maybe_unused]] int status, [[maybe_unused]] int events)
{
    run(poll->data);
}

static void on_watched(void *pump)
{
    bxc_pump_wake(pump);
}

static bool poll_epoll(struct bxc_pump *pump, uv_loop_t *loop)
{
    int fd = MHD_get_daemon_info(pump->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;

    if (uv_poll_init(loop, &pump->poll, fd) != 0)
        return false;
    pump->poll.data = pump;
    pump->open_handles++;
    uv_poll_start(&pump->poll, UV_READABLE, on_ready);
    return true;
}

enum bxc_status bxc_pump_open(uv_loop_t *loop, MHD_AccessHandlerCallback handler,
                              const struct MHD_OptionItem *options, struct bxc_pump **pump,
                              struct bxc_error *error)
{
    bool has_epoll = MHD_is_feature_supported(MHD_FEATURE_EPOLL) == MHD_YES;
    const unsigned flags = (has_epoll ? MHD_USE_EPOLL : 0U) | MHD_USE_NO_LISTEN_SOCKET |
                           MHD_ALLOW_SUSPEND_RESUME | MHD_ALLOW_UPGRADE;
    struct MHD_Daemon *daemon = MHD_start_daemon(flags, 0, nullptr, nullptr, handler, nullptr,
                                                 MHD_OPTION_ARRAY, options, MHD_OPTION_END);

    *pump = nullptr;
    if (daemon == nullptr)
        return BXC_FAIL_ERRNO(error, BXC_SYSTEM_FAILED, errno, "cannot start libmicrohttpd");

    struct bxc_pump *opened = malloc(sizeof *opened);
    if (opened != nullptr)
        *opened =
            (struct bxc_pump){daemon, has_epoll, .watch = {loop, on_watched, .context = opened}};
    if (opened == nullptr || (has_epoll && !poll_epoll(opened, loop))) {
        free(opened);
        MHD_stop_daemon(daemon);
        return BXC_NO_MEMORY(error);
    }
    uv_idle_init(loop, &opened->idle);
    opened->idle.data = opened;
    opened->open_handles++;
    *pump = opened;
    return BXC_OK;
}

void bxc_pump_add(struct bxc_pump *pump, const uv_tcp_t *connection)
{
    struct sockaddr_storage peer;
    int size = sizeof peer;
    uv_os_sock_t copy = uv_tcp_getpeername(connection, (struct sockaddr *)&peer, &size) == 0
                            ? bxc_socket_copy(bxc_socket_of(connection))
                            : BXC_NO_SOCKET;

    if (copy != BXC_NO_SOCKET)
        MHD_add_connection(pump->daemon, copy, (struct sockaddr *)&peer, (socklen_t)size);
    run(pump);
}

static void on_closed(uv_handle_t *handle)
{
    struct bxc_pump *pump = handle->data;

    if (--pump->open_handles == 0)
        free(pump);
}

void bxc_pump_close(struct bxc_pump *pump)
{
    enum { STEPS_OF_A_REPLY = 3 }; /* to resume, to send the head, and to send the body */

    if (pump == nullptr)
        return;
    bxc_watch_stop(&pump->watch);
    for (int step = 0; step < STEPS_OF_A_REPLY; step++)
        MHD_run(pump->daemon);
    if (pump->has_epoll)
        uv_close((uv_handle_t *)&pump->poll, on_closed);
    MHD_stop_daemon(pump->daemon);
    uv_close((uv_handle_t *)&pump->idle, on_closed);
}
