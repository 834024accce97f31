/* A stream of bytes to a device, over TCP or a serial port, on a libuv loop.
 *
 * A link knows nothing of what it carries and has no timers: its owner bounds the wait for
 * `opened` and for replies. The process must ignore or block SIGPIPE. */
#ifndef BXC_LINK_LINK_H
#define BXC_LINK_LINK_H

#include "link/loop.h"
#include "link/socket.h"
#include "link/target.h"

struct bxc_link;

/* Events come only from the loop, never from inside a call below, and each may close the link. */
struct bxc_link_events {
    void (*opened)(void *context);
    void (*received)(void *context, struct bxc_bytes bytes);

    /* It could not be opened, or has dropped. The owner closes it. */
    void (*failed)(void *context, const struct bxc_error *error);
};

/* Starts to connect. A serial target has its rate filled in. Errors, here and in `failed`, are
 * BXC_DEVICE_FAILED and do not name the target. `events` is borrowed. */
enum bxc_status bxc_link_open(uv_loop_t *loop, const struct bxc_target *target,
                              const struct bxc_link_events *events, void *context,
                              struct bxc_link **link, struct bxc_error *error);

/* The same for a TCP socket that is connected already, which it takes over even if it fails. */
enum bxc_status bxc_link_adopt(uv_loop_t *loop, uv_os_sock_t socket,
                               const struct bxc_link_events *events, void *context,
                               struct bxc_link **link, struct bxc_error *error);

/* A second socket for a TCP link that has opened, which keeps it up; or BXC_NO_SOCKET. */
uv_os_sock_t bxc_link_copy_socket(const struct bxc_link *link);

/* bxc_serial_mark_served(), if the link is a serial port. */
void bxc_link_mark_served(struct bxc_link *link, const struct bxc_target *server);

/* Queues a copy of the bytes on a link that has opened. Fails if the other end has left a megabyte
 * unread. */
enum bxc_status bxc_link_write(struct bxc_link *link, struct bxc_bytes bytes,
                               struct bxc_error *error);

/* Changes a serial link's rate. Does nothing on TCP, or if the rate is already that. */
enum bxc_status bxc_link_set_baud(struct bxc_link *link, uint32_t baud, struct bxc_error *error);

/* No event follows, and the memory is freed when the loop next runs. Accepts null. */
void bxc_link_close(struct bxc_link *link);

#endif
