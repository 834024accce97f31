/* An area: a rectangle of card text, in a program or sent live.
 *
 * Fields keep what was read, in range or not, because other clients send values that the protocol
 * document does not list. */
#ifndef BXC_FORMATS_AREA_H
#define BXC_FORMATS_AREA_H

#include "base/reader.h"
#include "formats/model.h"

enum {
    BXC_NOT_LIVE = 0xFF, /* live_id in a program */
    BXC_SLOWEST_SPEED = 24,
    BXC_HOLD_UNIT_MS = 500,
};

enum bxc_effect {
    BXC_STATIC = 1,
    BXC_INSTANT,
    BXC_SCROLL_LEFT,
    BXC_SCROLL_RIGHT,
    BXC_SCROLL_UP,
    BXC_SCROLL_DOWN,
};

enum bxc_lines { BXC_SINGLE_LINE = 1, BXC_MULTI_LINE };
enum bxc_wrap { BXC_WRAP_MANUAL = 1, BXC_WRAP_AUTO };
enum bxc_align { BXC_ALIGN_LEFT, BXC_ALIGN_RIGHT, BXC_ALIGN_CENTER };
enum bxc_valign { BXC_ALIGN_TOP, BXC_ALIGN_BOTTOM, BXC_ALIGN_MIDDLE };
enum bxc_run { BXC_RUN_LOOP, BXC_RUN_ONCE, BXC_RUN_UNTIL_EXPIRED };
enum bxc_speech_mode { BXC_SILENT, BXC_SPEAK_AREA_TEXT, BXC_SPEAK_OWN_TEXT };

enum bxc_direction {
    BXC_LEFT_TO_RIGHT,
    BXC_RIGHT_TO_LEFT,
    BXC_DOWN_THEN_RIGHT, /* columns, the first on the left */
    BXC_DOWN_THEN_LEFT,
};

extern const struct bxc_word bxc_effect_words[];
extern const struct bxc_word bxc_lines_words[];
extern const struct bxc_word bxc_wrap_words[];
extern const struct bxc_word bxc_align_words[];
extern const struct bxc_word bxc_valign_words[];
extern const struct bxc_word bxc_run_words[];
extern const struct bxc_word bxc_direction_words[];

struct bxc_speech {
    uint8_t mode;          /* enum bxc_speech_mode; the rest is sent only if it is not silent */
    uint8_t voice;         /* 0 to 5 */
    uint8_t repeat;        /* 0 to 15 */
    uint8_t volume;        /* 0 to 10 */
    uint8_t speed;         /* 0 to 10 */
    struct bxc_bytes text; /* for BXC_SPEAK_OWN_TEXT; borrowed */
};

struct bxc_area {
    uint8_t type;
    uint16_t x_px, y_px;
    struct bxc_size size;
    bool x_in_pixels; /* on the wire; otherwise in units of 8, which x_px must then divide into */
    bool width_in_pixels;
    uint8_t live_id;
    uint8_t line_spacing_px;
    uint8_t run; /* enum bxc_run */
    uint16_t expire_s;
    struct bxc_speech speech;
    uint8_t extension_size; /* 1 sends the direction, 2 the letter spacing too; more are zeros */
    uint8_t direction;      /* enum bxc_direction */
    uint8_t letter_spacing_px;
    uint8_t align;  /* enum bxc_align */
    uint8_t valign; /* enum bxc_valign */
    uint8_t lines;  /* enum bxc_lines */
    uint8_t wrap;   /* enum bxc_wrap */
    uint8_t effect; /* enum bxc_effect */
    uint8_t exit_mode;
    uint8_t speed;
    uint8_t hold;          /* in BXC_HOLD_UNIT_MS */
    struct bxc_bytes text; /* card text; borrowed */
};

/* An area of no size with the language's defaults. */
struct bxc_area bxc_area_default(void);

/* Without the length that goes in front, which differs between a program and a live update. */
void bxc_put_area(struct bxc_buffer *out, const struct bxc_area *area);

/* Walks the area's own fields; the reader fails if they run out. The texts point into its bytes. */
struct bxc_area bxc_take_area(struct bxc_reader *reader);

bool bxc_areas_overlap(const struct bxc_area *a, const struct bxc_area *b);

#endif
