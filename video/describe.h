/* The values in a frame as a report. */
#ifndef BXC_VIDEO_DESCRIBE_H
#define BXC_VIDEO_DESCRIBE_H

#include "base/report.h"
#include "video/field.h"

/* Adds every value to the group, nested by the dots in their paths, except those that the group
 * has already. The frame is as long as its layout. */
void bxc_video_describe(struct bxc_report *group, const struct bxc_video_field *fields,
                        const uint8_t *frame);

#endif
