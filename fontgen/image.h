/* From a PNG of any kind to the colours that a sign's LEDs can show. */
#ifndef BXC_FONTGEN_IMAGE_H
#define BXC_FONTGEN_IMAGE_H

#include "formats/bitmap.h"

enum {
    BXC_IMAGE_MAX_BYTES = 64 * 1024 * 1024,  /* the file */
    BXC_IMAGE_MAX_PIXELS = 32 * 1024 * 1024, /* and each side at most BXC_PANEL_MAX_PX */
    BXC_IMAGE_THRESHOLD = 128,               /* that of the vendor's editor */
};

struct bxc_image_options {
    enum bxc_colors colors; /* a red sign lights a pixel by its brightest channel */
    struct bxc_size fit;    /* scales up or down to fit inside this, in proportion; 0x0 does not */
    int threshold;          /* 1 to 255: a channel this bright is lit; 0 is BXC_IMAGE_THRESHOLD */
    bool dither;            /* shades become patterns of dots */
};

/* Transparent is dark. The caller clears the bitmap, unless this fails. */
enum bxc_status bxc_image_decode(struct bxc_bytes png, const struct bxc_image_options *options,
                                 struct bxc_bitmap *bitmap, struct bxc_error *error);

/* The same from a file. Errors begin with the path. */
enum bxc_status bxc_image_load(const char *path, const struct bxc_image_options *options,
                               struct bxc_bitmap *bitmap, struct bxc_error *error);

#endif
