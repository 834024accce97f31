/* Bitmaps as pictures of an LED panel: PNG and animated GIF.
 *
 * `scale` is the pixels along one LED. At 1 an LED is a pixel in a pure colour on black, at 2 a
 * square of them, and from 3 it is round. 0 picks a scale that makes the image about 1000 px wide.
 * An image past the limits fails with BXC_BAD_INPUT. */
#ifndef BXC_LAYOUT_IMAGE_H
#define BXC_LAYOUT_IMAGE_H

#include "formats/bitmap.h"

enum {
    BXC_SCALE_MAX = 32,
    BXC_PREVIEW_MAX_SIDE_PX = 65535,
    BXC_PREVIEW_MAX_PIXELS = 256 * 1024 * 1024,
};

/* The scale that 0 stands for. */
int bxc_image_scale(struct bxc_size size);

/* Appends a whole PNG file. */
enum bxc_status bxc_png_write(const struct bxc_bitmap *bitmap, int scale, struct bxc_buffer *out,
                              struct bxc_error *error);

/* A GIF that loops for ever, appended to `out` as its frames arrive. */
struct bxc_gif;

enum bxc_status bxc_gif_open(struct bxc_size size, int scale, struct bxc_buffer *out,
                             struct bxc_gif **gif, struct bxc_error *error);

/* Shows a bitmap of the GIF's size for a multiple of 10 ms. One that equals the last only makes
 * that last longer, and of any other only the part that changed is stored. */
enum bxc_status bxc_gif_add(struct bxc_gif *gif, const struct bxc_bitmap *bitmap,
                            uint32_t duration_ms, struct bxc_error *error);

/* Ends the file, which has at least one frame, and says how many. */
enum bxc_status bxc_gif_finish(struct bxc_gif *gif, size_t *frame_count, struct bxc_error *error);

void bxc_gif_free(struct bxc_gif *gif);

#endif
