/* How a command is written, from its table, for help and for errors. */
#ifndef BXC_VIDEO_USAGE_H
#define BXC_VIDEO_USAGE_H

#include "video/device.h"

/* "matrix 1..6 A|B|C|D|E|F [0..5]". A long command ends in "NAME=VALUE...". */
void bxc_put_video_usage(struct bxc_buffer *out, const struct bxc_video_command *command);

/* What a field takes: "on|off", "0..100" or "WxH+X+Y". */
void bxc_put_video_choices(struct bxc_buffer *out, const struct bxc_video_field *field);

/* Appends each word that the field takes, without the other spellings, and `after` each. */
void bxc_put_video_words(struct bxc_buffer *out, const struct bxc_video_field *field, char after);

#endif
