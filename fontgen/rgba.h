/* Reading a PNG, JPEG, GIF or BMP file into one form. */
#ifndef BXC_FONTGEN_RGBA_H
#define BXC_FONTGEN_RGBA_H

#include "base/parse.h"

enum {
    BXC_RGBA_CHANNELS = 3, /* red, green and blue */
    BXC_RGBA_OPACITY = 3,  /* the byte that follows them */
    BXC_RGBA_BYTES = 4,
    BXC_RGBA_FULL = 255,
    BXC_RGBA_MAX_PIXELS = 32 * 1024 * 1024, /* and each side at most BXC_PANEL_MAX_PX */
};

struct bxc_rgba {
    struct bxc_size size;
    uint8_t *pixels; /* in rows from the top */
    bool animated;   /* the file has further frames, which were not read */
};

/* The format is told from the bytes, and one that cannot be read is named in the error. Values are
 * as stored, with no gamma correction: a threshold means what the paint program shows. The caller
 * frees the pixels, unless this fails. */
enum bxc_status bxc_rgba_decode(struct bxc_bytes file, struct bxc_rgba *image,
                                struct bxc_error *error);

static inline uint8_t *bxc_rgba_at(const struct bxc_rgba *image, size_t x, size_t y)
{
    return image->pixels + (y * image->size.width_px + x) * BXC_RGBA_BYTES;
}

#endif
