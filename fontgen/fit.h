/* Choosing the size and baseline at which a face fills a cell. They come from fixed samples, so a
 * glyph's pixels never depend on which others are drawn. */
#ifndef BXC_FONTGEN_FIT_H
#define BXC_FONTGEN_FIT_H

#include "fontgen/raster.h"

struct bxc_fit {
    struct bxc_raster raster; /* with an em of 0 if none of the face's strikes fits */
    struct bxc_size room;     /* the part of the cell, before rotation, that glyphs may use */
    int baseline;             /* rows above it */
    bool as_drawn;            /* a pixel font at its own size: no glyph is to be rescaled */
};

/* Letters and square characters are fitted apart: each kind wants the whole height. */
struct bxc_face_fit {
    struct bxc_fit letters, squares;
};

/* The cell as glyphs are drawn in it, before they are rotated. */
struct bxc_size bxc_upright_cell(const struct bxc_recipe *recipe);

/* The rows at the bottom of that cell that the underline takes, if there is one. */
int bxc_underline_px(const struct bxc_recipe *recipe);

/* Fits a face that is not a table. *baseline is that of the letters of earlier sources, or 0 until
 * one has set it. Fails if the face has only bitmaps and they are all too large. */
enum bxc_status bxc_fit_face(const struct bxc_face *face, const struct bxc_recipe *recipe,
                             int *baseline, struct bxc_face_fit *fit, struct bxc_error *error);

#endif
