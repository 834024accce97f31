/* Waiting for libmicrohttpd's sockets one by one, on a system that has no epoll. */
#ifndef BXC_SERVER_HTTP_WATCH_H
#define BXC_SERVER_HTTP_WATCH_H

#include <uv.h>

#include <microhttpd.h>

#include "base/bytes.h"

/* Fill the first part and zero the rest. */
struct bxc_watch {
    uv_loop_t *loop;
    void (*ready)(void *context);
    void *context;

    struct bxc_watched *first;
};

/* Has `ready` called when any socket is as the library wants it. False if some are not watched. */
bool bxc_watch_start(struct bxc_watch *watch, struct MHD_Daemon *daemon);

/* Call it before the library runs, since that closes sockets without notice. */
void bxc_watch_stop(struct bxc_watch *watch);

#endif
