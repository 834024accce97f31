/* One field's value in its three forms: bits in a frame, numbers, and text as people write it.
 *
 * A frame passed here is as long as its layout: frames are matched by size before they are read. */
#ifndef BXC_VIDEO_VALUE_H
#define BXC_VIDEO_VALUE_H

#include "video/field.h"

/* The numbers as they are sent, in that order. Most types have one. */
struct bxc_video_value {
    uint16_t parts[8];
};

struct bxc_video_rect {
    unsigned x_px, y_px, width_px, height_px;
};

struct bxc_video_value bxc_video_value_get(const struct bxc_video_slot *slot, const uint8_t *frame);
void bxc_video_value_put(const struct bxc_video_slot *slot, struct bxc_video_value value,
                         uint8_t *frame);

/* Reads any value that the field can carry, documented or not, so that whatever a processor says
 * can be said back to it. A code with no word is written 0x1f. Fails with BXC_BAD_INPUT. */
enum bxc_status bxc_video_value_parse(const struct bxc_video_field *field, const char *text,
                                      struct bxc_video_value *value, struct bxc_error *error);

/* Whether the value is in its documented range. Fails with BXC_BAD_INPUT. */
enum bxc_status bxc_video_value_check(const struct bxc_video_field *field,
                                      struct bxc_video_value value, struct bxc_error *error);

/* The value in the frame, in a form that bxc_video_value_parse() reads. */
struct bxc_video_text bxc_video_slot_text(const struct bxc_video_slot *slot, const uint8_t *frame);

/* The words of a word, a flag or a set; null for other types. */
const struct bxc_word *bxc_video_field_words(const struct bxc_video_field *field);

/* The largest number that a number or a size's side may be. */
unsigned bxc_video_field_max(const struct bxc_video_field *field);

/* Reads a rectangle, or the size at the start of "1920x1080" or "1920x1080@60" as one at 0,0. */
bool bxc_video_rect_of(const char *text, struct bxc_video_rect *rect);

/* Whether `word` is one of those in "a,b,c". */
bool bxc_video_list_has(const char *list, const char *word);

#endif
