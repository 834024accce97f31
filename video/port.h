/* A line to one processor, on which the caller waits. A conversation with a processor is a plain
 * sequence of requests, so it is written as one; tests pass a port whose time is their own. */
#ifndef BXC_VIDEO_PORT_H
#define BXC_VIDEO_PORT_H

#include "uploader/target.h"

struct bxc_video_port {
    /* Connects first if need be. Errors are BXC_DEVICE_FAILED and do not name the target. */
    enum bxc_status (*send)(struct bxc_video_port *port, struct bxc_bytes bytes,
                            struct bxc_error *error);

    /* Waits until some bytes come, which it appends, or until the deadline. A line that drops fails
     * one call, and is then silent until the next send. */
    enum bxc_status (*receive)(struct bxc_video_port *port, uint64_t deadline_ms,
                               struct bxc_buffer *out, struct bxc_error *error);

    uint64_t (*now_ms)(struct bxc_video_port *port);
    uint32_t baud; /* 0 if bytes take no time to speak of */
};

/* A port over TCP or a serial device, on a loop of its own. A serial target has its rate filled in.
 * The process must ignore or block SIGPIPE. */
enum bxc_status bxc_video_port_open(const struct bxc_target *target, uint32_t connect_timeout_ms,
                                    struct bxc_video_port **port, struct bxc_error *error);

/* For a port from bxc_video_port_open(). Accepts NULL. */
void bxc_video_port_close(struct bxc_video_port *port);

#endif
