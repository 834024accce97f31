/* From a picture file to the colours that a sign's LEDs can show. */
#ifndef BXC_FONTGEN_IMAGE_H
#define BXC_FONTGEN_IMAGE_H

#include "fontgen/background.h"
#include "formats/bitmap.h"

enum {
    BXC_IMAGE_MAX_BYTES = 64 * 1024 * 1024, /* the file */
    BXC_IMAGE_THRESHOLD = 128,              /* that of the vendor's editor */
};

struct bxc_image_options {
    enum bxc_colors colors; /* a red sign lights a pixel by its brightest channel */
    struct bxc_size fit;    /* scales up or down to fit inside this, in proportion; 0x0 does not */
    int threshold;          /* 1 to 255: a channel this bright is lit; 0 is BXC_IMAGE_THRESHOLD */
    bool dither;            /* shades become patterns of dots */
    bool invert;            /* a negative; what is transparent or background stays dark */
    struct bxc_background background; /* goes dark, and all else is lit */
};

/* Ways in which the sign will not show what the file holds. fontgen/notices.h words them. */
enum bxc_image_notice {
    BXC_IMAGE_ANIMATED,
    BXC_IMAGE_LIT_BACKGROUND,
    BXC_IMAGE_LOST_IN_BACKGROUND, /* much of the drawing lights the same LEDs as its background */
    BXC_IMAGE_LOST_IN_DARK,       /* the same, where that is transparent */
    BXC_IMAGE_UNLIT,              /* it has colours, and none of them lights an LED */
    BXC_IMAGE_BLANK,              /* it is all black or all transparent */
    BXC_IMAGE_NOTICE_COUNT,
};

struct bxc_image {
    struct bxc_bitmap bitmap;
    bool notices[BXC_IMAGE_NOTICE_COUNT];
};

/* Reads what fontgen/rgba.h does. Transparent is dark. The caller clears the image's bitmap, unless
 * this fails. */
enum bxc_status bxc_image_decode(struct bxc_bytes file, const struct bxc_image_options *options,
                                 struct bxc_image *image, struct bxc_error *error);

/* The same from a file. Errors begin with the path. */
enum bxc_status bxc_image_load(const char *path, const struct bxc_image_options *options,
                               struct bxc_image *image, struct bxc_error *error);

#endif
