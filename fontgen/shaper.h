/* One line of text to positioned glyphs, with HarfBuzz, and those to pixels. */
#ifndef BXC_FONTGEN_SHAPER_H
#define BXC_FONTGEN_SHAPER_H

#include "fontgen/raster.h"
#include "formats/bitmap.h"

struct bxc_shaper_face {
    const struct bxc_face *face;
    struct bxc_raster letters, squares;
    struct bxc_raster plain_letters, plain_squares; /* before they are given a size */
};

/* Start from {}, then add faces and set a size. */
struct bxc_shaper {
    struct bxc_shaper_face faces[BXC_FONT_MAX_SOURCES];
    size_t face_count;
    bool right_to_left;
    struct bxc_ink ink;
};

/* Characters in the order in which they are read, and for each its face and its enum bxc_color. */
struct bxc_letters {
    const uint32_t *characters;
    const uint8_t *faces, *colors;
    size_t count;
};

/* What a line takes up, in pixels from the start of its baseline. The sides include spaces. */
struct bxc_line_box {
    int left, right, above, below;
};

void bxc_shaper_clear(struct bxc_shaper *shaper);
void bxc_shaper_add(struct bxc_shaper *shaper, const struct bxc_face *face);

/* A face with only bitmaps gets the nearest size that it has, and a pixel font that of its grid if
 * it is near. */
void bxc_shaper_set_size(struct bxc_shaper *shaper, int em_px);

struct bxc_letters bxc_letters_slice(struct bxc_letters letters, size_t start, size_t end);

enum { BXC_INSIDE_CLUSTER = -1 };

/* `advances` is null, or gets for each letter the width of the cluster that it starts, or
 * BXC_INSIDE_CLUSTER for one that cannot be parted from the letter before it. */
enum bxc_status bxc_shaper_measure(struct bxc_shaper *shaper, struct bxc_letters letters,
                                   struct bxc_line_box *box, int *advances,
                                   struct bxc_error *error);

/* Draws with the start of the baseline at `x`, below `baseline` rows. */
enum bxc_status bxc_shaper_draw(struct bxc_shaper *shaper, struct bxc_letters letters, int x,
                                int baseline, struct bxc_bitmap *bitmap, struct bxc_error *error);

#endif
