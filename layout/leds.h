/* How an LED looks in an image: a palette, and the shade of each pixel in an LED's square. */
#ifndef BXC_LAYOUT_LEDS_H
#define BXC_LAYOUT_LEDS_H

#include "layout/image.h"

enum { BXC_LED_COLORS = 8, BXC_LED_SHADES = 7 };

struct bxc_leds {
    int scale;
    uint32_t width_px, height_px;                        /* of the image */
    uint8_t palette[BXC_LED_COLORS * BXC_LED_SHADES][3]; /* red, green, blue */
    int palette_size;
    uint8_t shades[BXC_SCALE_MAX][BXC_SCALE_MAX]; /* add an enum bxc_color for a palette index */
};

/* Fails if the image would be past the limits. */
enum bxc_status bxc_leds_init(struct bxc_leds *leds, struct bxc_size size, int scale,
                              struct bxc_error *error);

/* Writes row `y` of one LED's square: `scale` palette indexes. */
static inline void bxc_leds_draw(const struct bxc_leds *leds, uint8_t color, int y, uint8_t *out)
{
    for (int x = 0; x < leds->scale; x++)
        out[x] = (uint8_t)(leds->shades[y][x] + (color & BXC_WHITE));
}

#endif
