/* From one glyph of a face to lit and dark pixels. */
#ifndef BXC_FONTGEN_RASTER_H
#define BXC_FONTGEN_RASTER_H

#include "fontgen/face.h"
#include "fontgen/ink.h"
#include "fontgen/recipe.h"
#include "fontgen/strokes.h"

/* How to draw. */
struct bxc_raster {
    int em_width_px, em_height_px;
    bool use_strike;          /* the face's own bitmaps at this size, where it has them */
    enum bxc_hinting hinting; /* never BXC_HINTING_AUTO */
    struct bxc_stroke_weight weight;
    bool embolden, slant;
};

/* Plain outlines of no size yet, with the hinting settled for the face's hanzi or its letters. */
struct bxc_raster bxc_raster_for(const struct bxc_face *face, enum bxc_hinting hinting, bool hanzi);

struct bxc_raster bxc_raster_sized(struct bxc_raster raster, int em_px, bool use_strike);

/* For a pixel font's outlines at a multiple of their grid, which hinting could only spoil. */
struct bxc_raster bxc_raster_on_grid(struct bxc_raster raster, int em_px);

/* Whether to draw a pixel font at that multiple of its grid rather than at the largest em that
 * fits. Its strokes are uneven at any other size, so a quarter of the size is worth giving up. */
bool bxc_suits_grid(int grid_em_px, int fitted_em_px);

/* Whether there are too few rows for whole descenders. A card font's letters are then sized by
 * their capitals, and g, p and y are lifted off the baseline, as in every 5x7 font. */
static inline bool bxc_is_cramped(int height_px)
{
    return height_px < 10;
}

/* The rows above the baseline in a line of letters that reach so far above and below it: as near
 * as they allow to where they look level beside hanzi of that height. */
int bxc_letter_baseline(int height_px, int above_px, int below_px);

/* Gives trimmed ink, with at least one pixel lit if the glyph has any ink. False if the glyph is
 * damaged or absurdly large, or if memory ran out, which ink->storage.failed tells. */
bool bxc_raster_draw(const struct bxc_face *face, unsigned glyph, const struct bxc_raster *raster,
                     struct bxc_ink *ink);

#endif
