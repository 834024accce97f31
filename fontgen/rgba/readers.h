/* The reader of each picture format, and what they share. Private to fontgen/rgba.c.
 *
 * A reader gets a zeroed image and a file that starts with its format's mark. It may leave pixels
 * in the image when it fails. */
#ifndef BXC_FONTGEN_RGBA_READERS_H
#define BXC_FONTGEN_RGBA_READERS_H

#include "fontgen/rgba.h"

enum bxc_status bxc_rgba_read_png(struct bxc_bytes file, struct bxc_rgba *image,
                                  struct bxc_error *error);
enum bxc_status bxc_rgba_read_jpeg(struct bxc_bytes file, struct bxc_rgba *image,
                                   struct bxc_error *error);
enum bxc_status bxc_rgba_read_gif(struct bxc_bytes file, struct bxc_rgba *image,
                                  struct bxc_error *error);
enum bxc_status bxc_rgba_read_bmp(struct bxc_bytes file, struct bxc_rgba *image,
                                  struct bxc_error *error);

/* Gives the image the size that a header claims, if that is within the limits. A reader calls this
 * or the next before it lets its library allocate anything by that size. */
enum bxc_status bxc_rgba_set_size(struct bxc_rgba *image, int64_t width_px, int64_t height_px,
                                  struct bxc_error *error);

/* The same, with transparent pixels to fill it. */
enum bxc_status bxc_rgba_allocate(struct bxc_rgba *image, int64_t width_px, int64_t height_px,
                                  struct bxc_error *error);

#endif
