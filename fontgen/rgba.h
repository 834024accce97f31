/* Reading a PNG of any kind into one form. */
#ifndef BXC_FONTGEN_RGBA_H
#define BXC_FONTGEN_RGBA_H

#include "base/parse.h"

enum { BXC_RGBA_BYTES = 4 };

struct bxc_rgba {
    struct bxc_size size;
    uint8_t *pixels; /* red, green, blue and opacity, in rows from the top */
};

/* Gives the values as stored, with no gamma correction: a threshold means what the paint program
 * shows. The caller frees the pixels, unless this fails. Another format is named in the error. */
enum bxc_status bxc_rgba_from_png(struct bxc_bytes png, struct bxc_rgba *image,
                                  struct bxc_error *error);

#endif
