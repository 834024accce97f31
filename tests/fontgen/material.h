/* Fonts and images to test with, and pictures as text to compare with. */
#ifndef BXC_TESTS_FONTGEN_MATERIAL_H
#define BXC_TESTS_FONTGEN_MATERIAL_H

#include "fontgen/fontgen.h"
#include "formats/bitmap.h"
#include "tests/support/support.h"

#define FROM(...) \
    ((struct bxc_font_sources){(const char *[]){__VA_ARGS__}, \
                               BXC_COUNT(((const char *[]){__VA_ARGS__})), nullptr})

/* The file of an installed family. */
const char *font_file(const char *family);

/* A BDF font for a 6x8 cell that has only 'F' and 'g', which look like bdf_f and bdf_g. */
extern const char tiny_bdf[], bdf_f[], bdf_g[];

/* Cell number `index` of a table as rows of # and ., with a space between rows. */
const char *cell_art(struct bxc_bytes table, struct bxc_size cell, size_t index);

/* Likewise, with the letters . R G Y B M C W for the colours. */
const char *bitmap_art(const struct bxc_bitmap *bitmap);

struct png_spec {
    int width, height;
    int color_type, bit_depth; /* as libpng has them */
    bool interlaced;
    struct bxc_bytes rows;
    struct bxc_bytes palette, palette_alpha;
};

struct bxc_bytes encode_png(struct png_spec spec);

/* An RGB PNG from the letters of bitmap_art(), padded with black to the size. */
struct bxc_bytes png_of_art(const char *art, int width, int height);

#endif
