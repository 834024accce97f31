/* The rules and effects of the A6000 that its table cannot state. Only that table calls them. */
#ifndef BXC_VIDEO_A6000_RULES_H
#define BXC_VIDEO_A6000_RULES_H

#include "video/model.h"

/* A mode is not copied over the live one. */
enum bxc_status bxc_a6000_check_copy(const struct bxc_video_request *request,
                                     const struct bxc_video_settings *known,
                                     struct bxc_error *error);

/* 50 Hz needs firmware that has it. */
enum bxc_status bxc_a6000_check_rate(const struct bxc_video_request *request,
                                     const struct bxc_video_settings *known,
                                     struct bxc_error *error);

/* A custom resolution is within the pixel clock, at a rate that the firmware has. */
enum bxc_status bxc_a6000_check_timing(const struct bxc_video_request *request,
                                       const struct bxc_video_settings *known,
                                       struct bxc_error *error);

/* A wall is no larger than its ports side by side. */
enum bxc_status bxc_a6000_check_wall(const struct bxc_video_request *request,
                                     const struct bxc_video_settings *known,
                                     struct bxc_error *error);

/* Each tile is no larger than the output, and lies inside a wall. */
enum bxc_status bxc_a6000_check_tiles(const struct bxc_video_request *request,
                                      const struct bxc_video_settings *known,
                                      struct bxc_error *error);

/* Stores the levels of only the channels in the request's mask. */
void bxc_a6000_set_levels(const struct bxc_video_request *request,
                          struct bxc_video_settings *settings);

void bxc_a6000_copy_mode(const struct bxc_video_request *request,
                         struct bxc_video_settings *settings);
void bxc_a6000_apply_staged(const struct bxc_video_request *request,
                            struct bxc_video_settings *settings);

#endif
