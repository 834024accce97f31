/* A command as people write it: its name, then values in order or as name=value. */
#ifndef BXC_VIDEO_ARGUMENTS_H
#define BXC_VIDEO_ARGUMENTS_H

#include "video/request.h"

/* Enough to name every value of the longest command. */
enum { BXC_VIDEO_MAX_WORDS = 320 };

/* Reads at least one word. Each value is checked against its range, and the command's rules are
 * left to bxc_video_check(). Fails with BXC_BAD_USAGE for an unknown command or the wrong number
 * of values, and with BXC_BAD_INPUT for a wrong value. */
enum bxc_status bxc_video_request_parse(const struct bxc_video_device *device,
                                        const char *const *words, size_t count,
                                        struct bxc_video_request *request, struct bxc_error *error);

/* The same for a short line from the tables: "read input A". */
enum bxc_status bxc_video_request_parse_line(const struct bxc_video_device *device,
                                             const char *line, struct bxc_video_request *request,
                                             struct bxc_error *error);

#endif
