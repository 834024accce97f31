#include "server/http/watch.h"

#include <stdlib.h>

#include "link/loop.h"
#include "link/socket.h"

struct bxc_watched {
    uv_poll_t poll;
    uv_os_sock_t socket;
    int events;
    struct bxc_watch *watch;
    struct bxc_watched *next;
};

static void on_poll(uv_poll_t *poll, [[maybe_unused]] int status, [[maybe_unused]] int events)
{
    const struct bxc_watch *watch = ((struct bxc_watched *)poll->data)->watch;

    watch->ready(watch->context);
}

/* libuv allows one poll for a socket, so one that is in both sets is found again. */
static struct bxc_watched *watched_for(struct bxc_watch *watch, uv_os_sock_t socket)
{
    struct bxc_watched *item = watch->first;

    while (item != nullptr && item->socket != socket)
        item = item->next;
    if (item != nullptr)
        return item;
    item = calloc(1, sizeof *item);
    if (item == nullptr || uv_poll_init_socket(watch->loop, &item->poll, socket) != 0) {
        free(item);
        return nullptr;
    }
    item->poll.data = item;
    item->socket = socket;
    item->watch = watch;
    item->next = watch->first;
    watch->first = item;
    return item;
}

static bool watch_set(struct bxc_watch *watch, fd_set *set, int events)
{
    for (uv_os_sock_t socket; bxc_socket_take(set, &socket);) {
        struct bxc_watched *item = watched_for(watch, socket);

        if (item == nullptr)
            return false;
        item->events |= events;
    }
    return true;
}

bool bxc_watch_start(struct bxc_watch *watch, struct MHD_Daemon *daemon)
{
    fd_set to_read, to_write, to_fail;

    FD_ZERO(&to_read);
    FD_ZERO(&to_write);
    FD_ZERO(&to_fail);

    bool whole = MHD_get_fdset(daemon, &to_read, &to_write, &to_fail, nullptr) == MHD_YES;
    whole &= watch_set(watch, &to_read, UV_READABLE);
    whole &= watch_set(watch, &to_write, UV_WRITABLE);
    for (struct bxc_watched *item = watch->first; item != nullptr; item = item->next)
        uv_poll_start(&item->poll, item->events, on_poll);
    return whole;
}

void bxc_watch_stop(struct bxc_watch *watch)
{
    for (; watch->first != nullptr; watch->first = watch->first->next)
        uv_close((uv_handle_t *)&watch->first->poll, bxc_free_handle_data);
}
