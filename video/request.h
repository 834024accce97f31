/* A command with its values: the one encoder and the one decoder of requests, and the matching of
 * replies to them. */
#ifndef BXC_VIDEO_REQUEST_H
#define BXC_VIDEO_REQUEST_H

#include "video/frame.h"
#include "video/value.h"

/* Plain data: it may be copied, and there is nothing to free. */
struct bxc_video_request {
    const struct bxc_video_device *device;
    const struct bxc_video_command *command;
    struct bxc_video_frame frame;
    uint8_t given[BXC_VIDEO_MAX_FRAME_BYTES]; /* the first bit of each value that it has */
    bool means_now;                           /* its date and time were given as "now" */
    bool plain_id;                            /* send it without the bit that asks for a reply */
};

/* A request with no values yet. */
struct bxc_video_request bxc_video_request_new(const struct bxc_video_device *device,
                                               const struct bxc_video_command *command);

/* The first form of the command with that name, or null. */
const struct bxc_video_command *bxc_video_command_find(const struct bxc_video_device *device,
                                                       const char *name);

/* The command's next form, or null. */
const struct bxc_video_command *bxc_video_command_next(const struct bxc_video_command *command);

/* Puts a command's name before the error, unless a value of that name has done so. */
enum bxc_status bxc_video_blame_command(const char *name, struct bxc_error *error);

/* Gives the request a value, without checking its range. Errors begin with the value's name. */
enum bxc_status bxc_video_request_give(struct bxc_video_request *request,
                                       const struct bxc_video_slot *slot, const char *text,
                                       struct bxc_error *error);
void bxc_video_request_forget(struct bxc_video_request *request, const struct bxc_video_slot *slot);
bool bxc_video_request_has(const struct bxc_video_request *request,
                           const struct bxc_video_slot *slot);

/* Reads the clock again for a request that `means_now`, since a scene may have waited meanwhile. */
enum bxc_status bxc_video_request_renew(struct bxc_video_request *request, struct bxc_error *error);

/* Its value of that name, or an empty text. */
struct bxc_video_text bxc_video_request_value(const struct bxc_video_request *request,
                                              const char *path);

/* Whether a value that it has is in range. Errors begin with the value's name. */
enum bxc_status bxc_video_request_check_value(const struct bxc_video_request *request,
                                              const struct bxc_video_slot *slot,
                                              struct bxc_error *error);

/* The frame to send, asking for a reply where the device offers one. */
struct bxc_video_frame bxc_video_request_encode(const struct bxc_video_request *request,
                                                uint8_t unit);

/* Appends that frame as a line of hex. */
void bxc_put_video_request(struct bxc_buffer *out, const struct bxc_video_request *request,
                           uint8_t unit);

/* The request that a frame makes, or the code that refuses it. Of its values only the keys are
 * checked; if they fit no form, the code is BXC_VIDEO_OUT_OF_RANGE and the request is made anyway.
 */
enum bxc_video_code bxc_video_request_decode(const struct bxc_video_device *device,
                                             const struct bxc_video_frame *frame,
                                             struct bxc_video_request *request);

/* The form of the read whose reply the frame is, or null if it does not answer that request. */
const struct bxc_video_command *bxc_video_request_answered(const struct bxc_video_request *read,
                                                           const struct bxc_video_frame *frame);

#endif
