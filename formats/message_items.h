/* The items of the lists in requests and replies.
 *
 * A list is its items' bytes, one after another: build it in a buffer, and walk it with a reader.
 * A list from bxc_message_decode() holds only whole items.
 *
 *     for (struct bxc_reader list = bxc_reader_of(update.areas); bxc_reader_left(&list) > 0;)
 *         show(bxc_take_live_area(&list));
 */
#ifndef BXC_FORMATS_MESSAGE_ITEMS_H
#define BXC_FORMATS_MESSAGE_ITEMS_H

#include "formats/area.h"
#include "formats/bitmap.h"
#include "formats/font.h"

enum { BXC_PROMPT_MAX_PX = 255 };

/* A file's name as a card gives it, made upper case. Spaces or erased flash give an empty name. */
struct bxc_name bxc_take_reported_name(struct bxc_reader *reader);

/* An area behind its two-byte length. Some clients get that length wrong, so taking an area goes
 * by its own fields. */
void bxc_put_live_area(struct bxc_buffer *list, const struct bxc_area *area);
struct bxc_area bxc_take_live_area(struct bxc_reader *list);

/* Part of each day in which the screen is on. Seconds are not sent. */
struct bxc_period {
    struct bxc_time on, off;
};

void bxc_put_period(struct bxc_buffer *list, struct bxc_period period);
struct bxc_period bxc_take_period(struct bxc_reader *list);

/* All that the older font query tells. */
struct bxc_font_size {
    bool chinese;
    struct bxc_size cell;
};

void bxc_put_font_size(struct bxc_buffer *list, struct bxc_font_size font);
struct bxc_font_size bxc_take_font_size(struct bxc_reader *list);

struct bxc_font_entry {
    struct bxc_name name;
    struct bxc_size cell;
    uint8_t charset;  /* enum bxc_charset */
    bool has_details; /* false for a font in the SDK's dialect, whose file has none */
    struct bxc_font_details details;
    uint32_t glyph_bytes; /* one of the details */
};

void bxc_put_font_entry(struct bxc_buffer *list, const struct bxc_font_entry *font);
struct bxc_font_entry bxc_take_font_entry(struct bxc_reader *list);

/* A picture that stands in for one of the card's own messages: one plane, each side up to
 * BXC_PROMPT_MAX_PX. Its red LEDs are the lit ones. */
void bxc_put_prompt(struct bxc_buffer *list, const struct bxc_bitmap *bitmap);
struct bxc_dots bxc_take_prompt(struct bxc_reader *list);

#endif
