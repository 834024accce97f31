/* The card models and their limits, and the panel that a card drives. */
#ifndef BXC_FORMATS_MODEL_H
#define BXC_FORMATS_MODEL_H

#include "base/parse.h"
#include "base/words.h"

enum {
    BXC_PANEL_MAX_PX = 8192, /* a side of a sign, an area or a picture */
    BXC_5K_BUFFER_BYTES = 512,
    BXC_6K_BUFFER_BYTES = 1024,
    BXC_LARGEST_FLASH_BYTES = 4 * 1024 * 1024,
};

struct bxc_model {
    const char *name; /* "BX-6K3" */
    uint8_t device_type;
    uint8_t generation;    /* 5 or 6 */
    uint16_t buffer_bytes; /* the largest frame, as sent */
    uint8_t max_programs;
    uint8_t max_areas; /* in one program */
    uint8_t max_live_areas;
    uint16_t max_live_bytes; /* in one live area */
    bool speech;
};

/* Ends with a row whose name is null. */
extern const struct bxc_model bxc_models[];

/* Any letter case, with or without "BX-". The error suggests or lists the models. */
enum bxc_status bxc_model_parse(const char *text, const struct bxc_model **model,
                                struct bxc_error *error);

/* The model with that device type, or null. */
const struct bxc_model *bxc_model_of(uint8_t device_type);

/* The largest counts of programs, areas and live areas that any model takes; the rest is zero. */
struct bxc_model bxc_model_utmost(void);

/* One LED's colour. */
enum bxc_color {
    BXC_DARK = 0,
    BXC_RED = 1,
    BXC_GREEN = 2,
    BXC_BLUE = 4,
    BXC_YELLOW = BXC_RED | BXC_GREEN,
    BXC_MAGENTA = BXC_RED | BXC_BLUE,
    BXC_CYAN = BXC_GREEN | BXC_BLUE,
    BXC_WHITE = BXC_RED | BXC_GREEN | BXC_BLUE,
};

/* The LEDs that a panel has, as a mask of enum bxc_color. */
enum bxc_colors {
    BXC_COLORS_RED = BXC_RED,
    BXC_COLORS_RED_GREEN = BXC_YELLOW,
    BXC_COLORS_RGB = BXC_WHITE,
};

/* Where the vendor's SDK and its protocol document disagree about a file. */
enum bxc_dialect { BXC_DIALECT_SDK, BXC_DIALECT_SPEC };

extern const struct bxc_word bxc_color_words[];
extern const struct bxc_word bxc_colors_words[];
extern const struct bxc_word bxc_dialect_words[];

/* What is known of a sign. Null and 0 mean "not stated". */
struct bxc_panel {
    const struct bxc_model *model;
    struct bxc_size size;
    enum bxc_colors colors;
    uint32_t flash_bytes;
};

#endif
