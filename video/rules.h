/* The documents' rules for a command, checked against what is known of a processor. A rule that
 * rests on something unknown is passed, so with nothing known only those that always hold apply.
 * Each fails with BXC_BAD_INPUT. */
#ifndef BXC_VIDEO_RULES_H
#define BXC_VIDEO_RULES_H

#include "video/model.h"

/* Every rule, and the range of each value that the request has. On failure `code` is the error that
 * a processor would give. */
enum bxc_status bxc_video_check(const struct bxc_video_request *request,
                                const struct bxc_video_settings *known, enum bxc_video_code *code,
                                struct bxc_error *error);

/* Only the command's `when`. */
enum bxc_status bxc_video_check_conditions(const struct bxc_video_request *request,
                                           const struct bxc_video_settings *known,
                                           struct bxc_error *error);

/* False only if the card is known to be absent. */
bool bxc_video_is_fitted(const struct bxc_video_settings *known, const char *card);

/* The output's size; the largest that the device has if that is not known. */
struct bxc_video_rect bxc_video_output_size(const struct bxc_video_device *device,
                                            const struct bxc_video_settings *known);

/* Whether the rectangle ends within that size. It may touch the edges. */
bool bxc_video_rect_fits(struct bxc_video_rect rect, struct bxc_video_rect size);

#endif
