/* JPEG, GIF and BMP files to test with, and what becomes of a picture file. Art is in the letters
 * of bitmap_art(), with a space between rows. */
#ifndef BXC_TESTS_FONTGEN_PICTURES_H
#define BXC_TESTS_FONTGEN_PICTURES_H

#include "fontgen/image.h"
#include "tests/fontgen/material.h"

/* The art of the decoded file, or "error: " and the message. */
const char *decoded(struct bxc_bytes file, struct bxc_image_options options);

enum { JPEG_BLOCK_PX = 16 };

struct jpeg_spec {
    const char *art; /* each letter is a square of JPEG_BLOCK_PX, whose colour survives encoding */
    int color_space; /* in the file, as libjpeg has it; 0 for the usual */
    bool without_adobe_marker;
    int scan_count; /* 0 for a baseline file; at most 190 */
    struct bxc_bytes exif;
};

struct bxc_bytes encode_jpeg(struct jpeg_spec spec);

struct gif_spec {
    const char *art;
    int left, top;    /* of the frame, on a canvas with as much room again beyond it */
    char transparent; /* a letter, or 0 */
    bool interlaced, local_palette, animated;
};

struct bxc_bytes encode_gif(struct gif_spec spec);

struct bmp_spec {
    int header_bytes, width, height, pixel_bits, compression;
    const char *extra; /* in hex: whatever lies between the first 40 bytes of header and the rows */
    const char *rows;
};

struct bxc_bytes encode_bmp(struct bmp_spec spec);

#endif
