/* A link on which the caller waits, for a conversation with one device that is a plain sequence of
 * requests and is best written as one. Tests pass a link whose time is their own. */
#ifndef BXC_LINK_BLOCKING_H
#define BXC_LINK_BLOCKING_H

#include "link/target.h"

struct bxc_blocking_link {
    /* Connects first if need be. Errors are BXC_DEVICE_FAILED and do not name the target. */
    enum bxc_status (*send)(struct bxc_blocking_link *link, struct bxc_bytes bytes,
                            struct bxc_error *error);

    /* Waits until some bytes come, which it appends, or until the deadline. A line that drops fails
     * one call, and is then silent until the next send. */
    enum bxc_status (*receive)(struct bxc_blocking_link *link, uint64_t deadline_ms,
                               struct bxc_buffer *out, struct bxc_error *error);

    uint64_t (*now_ms)(struct bxc_blocking_link *link);
    uint32_t baud; /* 0 if bytes take no time to speak of */
};

/* A link over TCP or a serial device, on a loop of its own. A serial target has its rate filled in.
 * The process must ignore or block SIGPIPE. */
enum bxc_status bxc_blocking_link_open(const struct bxc_target *target, uint32_t connect_timeout_ms,
                                       struct bxc_blocking_link **link, struct bxc_error *error);

/* For a link from bxc_blocking_link_open(). Accepts null. */
void bxc_blocking_link_close(struct bxc_blocking_link *link);

#endif
