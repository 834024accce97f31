/* One request at a time to a processor: sending it, finding its reply among whatever comes back,
 * and trying again. */
#ifndef BXC_VIDEO_LINE_H
#define BXC_VIDEO_LINE_H

#include "video/call.h"
#include "video/port.h"

enum {
    BXC_VIDEO_POLL_MS = 1000,        /* how often the documents say to ask a busy processor */
    BXC_VIDEO_BUSY_LIMIT_MS = 30000, /* longer than any wait that they name */
    BXC_VIDEO_SETTLE_MS = 200,       /* for a processor to take in a command it does not answer */
};

/* Fill in the first part, and leave the rest zero. */
struct bxc_video_line {
    const struct bxc_video_device *device;
    struct bxc_video_port *port; /* borrowed */
    uint8_t unit;
    uint32_t timeout_ms; /* for each reply, besides its time on the line */
    unsigned retries;
    void (*trace)(void *context, bool sent, struct bxc_bytes bytes); /* may be NULL */
    void *context;

    struct bxc_buffer heard;
    struct bxc_video_frame unanswered; /* a command whose echo may still come */
};

void bxc_video_line_clear(struct bxc_video_line *line);

struct bxc_video_reply {
    struct bxc_video_frame frame;
    const struct bxc_video_command *form; /* of a read */
    uint8_t code;                         /* not 0 if the processor refused */
};

/* Sends the call until it is answered. Fails with BXC_DEVICE_FAILED and the reason. */
enum bxc_status bxc_video_line_ask(struct bxc_video_line *line, const struct bxc_video_call *call,
                                   struct bxc_video_reply *reply, struct bxc_error *error);

/* Sends once a command that need not be answered, and says whether it was echoed. */
enum bxc_status bxc_video_line_tell(struct bxc_video_line *line, const struct bxc_video_call *call,
                                    bool *echoed, struct bxc_error *error);

/* Lets time pass, and drops whatever comes meanwhile. */
void bxc_video_line_pause(struct bxc_video_line *line, uint64_t duration_ms);

uint64_t bxc_video_line_now_ms(const struct bxc_video_line *line);

#endif
