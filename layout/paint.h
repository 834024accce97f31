/* Lighting the LEDs of one area. Nothing is drawn outside the area or the bitmap. */
#ifndef BXC_LAYOUT_PAINT_H
#define BXC_LAYOUT_PAINT_H

#include "layout/assets.h"
#include "layout/motion.h"

struct bxc_canvas {
    struct bxc_bitmap *bitmap;
    enum bxc_colors colors;
    const struct bxc_area *area;
};

void bxc_paint_dark(const struct bxc_canvas *canvas);
void bxc_paint_dots(const struct bxc_canvas *canvas, const struct bxc_dots *dots);

/* A glyph or a picture that the assets lack is an empty box. */
void bxc_paint_page(const struct bxc_canvas *canvas, const struct bxc_assets *assets,
                    const struct bxc_flow *flow, const struct bxc_placed_page *placed);

#endif
