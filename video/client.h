/* One request at a time to a processor: sending it, finding its reply among whatever comes back,
 * and trying again. */
#ifndef BXC_VIDEO_CLIENT_H
#define BXC_VIDEO_CLIENT_H

#include "link/blocking.h"
#include "video/request.h"

enum {
    BXC_VIDEO_POLL_MS = 1000,        /* how often the documents say to ask a busy processor */
    BXC_VIDEO_BUSY_LIMIT_MS = 30000, /* longer than any wait that they name */
    BXC_VIDEO_SETTLE_MS = 200,       /* for a processor to take in a command it does not answer */
};

/* Fill in the first part, and leave the rest zero. */
struct bxc_video_client {
    const struct bxc_video_device *device;
    struct bxc_blocking_link *link; /* borrowed */
    uint8_t unit;
    uint32_t timeout_ms; /* for each reply, besides its time on the line */
    unsigned retries;
    void (*trace)(void *unused, const char *name, bool sent,
                  struct bxc_bytes bytes); /* may be null */
    const char *name;                      /* for the trace */

    struct bxc_buffer heard;
    struct bxc_video_frame unanswered; /* a command whose echo may still come */
};

void bxc_video_client_clear(struct bxc_video_client *client);

struct bxc_video_reply {
    struct bxc_video_frame frame;
    const struct bxc_video_command *form; /* of a read */
    uint8_t code;                         /* not 0 if the processor refused */
};

/* Sends the request until it is answered. Fails with BXC_DEVICE_FAILED and the reason. */
enum bxc_status bxc_video_client_ask(struct bxc_video_client *client,
                                     const struct bxc_video_request *request,
                                     struct bxc_video_reply *reply, struct bxc_error *error);

/* Sends once a command that need not be answered, and says whether it was echoed. */
enum bxc_status bxc_video_client_tell(struct bxc_video_client *client,
                                      const struct bxc_video_request *request, bool *echoed,
                                      struct bxc_error *error);

/* Lets time pass, and drops whatever comes meanwhile. */
void bxc_video_client_pause(struct bxc_video_client *client, uint64_t duration_ms);

uint64_t bxc_video_client_now_ms(const struct bxc_video_client *client);

#endif
