/* The paper that a logo was drawn on: naming its colour, finding it, and taking it away. */
#ifndef BXC_FONTGEN_BACKGROUND_H
#define BXC_FONTGEN_BACKGROUND_H

#include "fontgen/rgba.h"
#include "formats/model.h"

enum bxc_background_kind {
    BXC_BACKGROUND_UNSTATED,
    BXC_BACKGROUND_NONE, /* the user says that every pixel is meant as it is */
    BXC_BACKGROUND_AUTO, /* the colour of the image's edge */
    BXC_BACKGROUND_COLOR,
};

struct bxc_background {
    enum bxc_background_kind kind;
    uint8_t color[BXC_RGBA_CHANNELS];
};

/* auto, none, black, a colour of the sign's, or RRGGBB in hexadecimal with or without a #. */
enum bxc_status bxc_background_parse(const char *text, struct bxc_background *background,
                                     struct bxc_error *error);

/* The pixel that more than half of the image's edge is like: an opaque one, or all zeros where the
 * edge is transparent. False if there is none, as in most photographs. */
bool bxc_background_find(const struct bxc_rgba *image, uint8_t pixel[BXC_RGBA_BYTES]);

/* Makes the background transparent, and all else a colour that the sign shows at full brightness.
 * Does nothing if no background is stated, or if `auto` finds it transparent already. Fails if
 * `auto` finds none. */
enum bxc_status bxc_background_remove(struct bxc_rgba *image, struct bxc_background background,
                                      enum bxc_colors colors, struct bxc_error *error);

/* The largest difference in any one channel. */
int bxc_color_distance(const uint8_t a[BXC_RGBA_CHANNELS], const uint8_t b[BXC_RGBA_CHANNELS]);

/* Colours nearer than this are taken for one, with a JPEG's noise or a scanner's. */
enum { BXC_COLOR_NOISE = 32 };

#endif
