/* Recognising and explaining the frames of video processors in captured traffic. */
#ifndef BXC_VIDEO_CAPTURE_H
#define BXC_VIDEO_CAPTURE_H

#include "base/report.h"

enum { BXC_VIDEO_MAX_FRAME_BYTES = 283 };

/* What went before in a capture, since some replies can only be told from the request that they
 * follow. Start from {}; there is nothing to free. */
struct bxc_video_capture {
    uint8_t request[BXC_VIDEO_MAX_FRAME_BYTES];
    size_t request_size;
};

/* The size of the whole A6000, LVS600 or LVP frame with a good checksum at the start of `bytes`,
 * or 0 if there is none. Random bytes pass for a short frame once in 16 KiB, so `in_noise` it must
 * also make sense by itself. */
size_t bxc_video_capture_size(struct bxc_bytes bytes, bool in_noise);

/* Explains a frame that bxc_video_capture_size() found. Adds "device", "unit", "direction"
 * (request or reply) and "command" to the group, then its values in a group called "fields". */
void bxc_video_capture_describe(struct bxc_video_capture *capture, struct bxc_bytes frame,
                                struct bxc_report *report);

#endif
