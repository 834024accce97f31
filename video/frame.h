/* The envelope of a processor's frames.
 *
 *     A6000         3A unit 04 01 length-high id length-low values... sum
 *     LVS600, LVP   type unit id nine-values sum
 *
 * The sum is the XOR of the bytes before it, or the type again: the first is sent, and both are
 * accepted. */
#ifndef BXC_VIDEO_FRAME_H
#define BXC_VIDEO_FRAME_H

#include "video/capture.h"
#include "video/device.h"

enum { BXC_VIDEO_UNIT_AT = 1, BXC_VIDEO_READ_ID = 0xFE, BXC_VIDEO_ERROR_ID = 0xFF };

struct bxc_video_frame {
    uint8_t data[BXC_VIDEO_MAX_FRAME_BYTES];
    size_t size;
};

/* A frame whose values are all 0, with no unit or sum yet. A size of 0 is the usual one. */
struct bxc_video_frame bxc_video_frame_new(const struct bxc_video_device *device, uint8_t id,
                                           size_t size_bytes);

/* Fills in the unit and the sum. */
void bxc_video_frame_seal(struct bxc_video_frame *frame, uint8_t unit);

struct bxc_bytes bxc_video_frame_bytes(const struct bxc_video_frame *frame);

/* The id without the bit that asks for a reply. */
uint8_t bxc_video_frame_id(const struct bxc_video_device *device,
                           const struct bxc_video_frame *frame);

/* Whether two frames have the same id and values, whatever their reply bits and forms of sum. */
bool bxc_video_frame_echoes(const struct bxc_video_device *device, const struct bxc_video_frame *a,
                            const struct bxc_video_frame *b);

enum bxc_video_scan {
    BXC_VIDEO_WHOLE,
    BXC_VIDEO_PARTIAL, /* nothing wrong so far */
    BXC_VIDEO_BAD_SUM,
    BXC_VIDEO_NOISE,
};

/* Looks at the start of `bytes`. A frame that is whole, or has only a bad sum, is copied. */
enum bxc_video_scan bxc_video_frame_scan(const struct bxc_video_device *device,
                                         struct bxc_bytes bytes, struct bxc_video_frame *frame);

/* An error reply, with no unit or sum yet. */
struct bxc_video_frame bxc_video_frame_of_error(const struct bxc_video_device *device,
                                                enum bxc_video_code code);

/* Whether the frame is an error reply in any of its layouts. A code of 0 means success. */
bool bxc_video_frame_is_error(const struct bxc_video_device *device,
                              const struct bxc_video_frame *frame, uint8_t *code);

/* The code's meaning, for any code. */
const char *bxc_video_error_words(const struct bxc_video_device *device, uint8_t code);

#endif
