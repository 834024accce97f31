/* A picture or a screen in memory: one enum bxc_color a byte, in rows from the top. */
#ifndef BXC_FORMATS_BITMAP_H
#define BXC_FORMATS_BITMAP_H

#include "formats/model.h"

struct bxc_bitmap {
    struct bxc_size size;
    uint8_t *pixels;
};

/* All dark. */
enum bxc_status bxc_bitmap_init(struct bxc_bitmap *bitmap, struct bxc_size size,
                                struct bxc_error *error);
void bxc_bitmap_clear(struct bxc_bitmap *bitmap);

/* Outside the bitmap, a pixel is dark and setting it does nothing. */
uint8_t bxc_bitmap_get(const struct bxc_bitmap *bitmap, int x, int y);
void bxc_bitmap_set(struct bxc_bitmap *bitmap, int x, int y, uint8_t color);

/* Dots are pixels as the card stores them: for each run of 8, a byte of each plane (red, green and
 * perhaps blue), the leftmost pixel in the top bit, 0 for lit. */
struct bxc_dots {
    struct bxc_size size;
    uint16_t width_bytes; /* runs in a row */
    uint8_t planes;
    struct bxc_bytes bytes;
};

/* 2, or 3 for RGB: a red sign has the green plane too. */
uint8_t bxc_dots_planes(enum bxc_colors colors);

void bxc_put_dots(struct bxc_buffer *out, const struct bxc_bitmap *bitmap, uint8_t planes);

/* An enum bxc_color; dark outside the picture or past its bytes. */
uint8_t bxc_dots_get(const struct bxc_dots *dots, int x, int y);

#endif
