#include "fontgen/grid.h"

#include <stdlib.h>

enum {
    SMALLEST_GRID_PX = 4,
    LARGEST_GRID_PX = 48,
    LEAST_SAMPLES = 3,
    STRAY = 5, /* a corner may miss by a fifth of a pixel, since few ems divide evenly */
};

static bool has_only_right_angles(const FT_Outline *outline)
{
    for (int contour = 0, start = 0; contour < outline->n_contours; contour++) {
        int end = outline->contours[contour];

        for (int from = end, to = start; to <= end; from = to++) {
            FT_Vector a = outline->points[from];
            FT_Vector b = outline->points[to];

            if (FT_CURVE_TAG(outline->tags[to]) != FT_CURVE_TAG_ON || (a.x != b.x && a.y != b.y))
                return false;
        }
        start = end + 1;
    }
    return true;
}

/* Bit N is set if the coordinate lies on the grid of N pixels to the em. */
static uint64_t grids_through(FT_Pos units, int em_units)
{
    uint64_t grids = 0;

    for (int em_px = SMALLEST_GRID_PX; em_px <= LARGEST_GRID_PX; em_px++) {
        int64_t past = llabs((int64_t)units * em_px) % em_units;

        grids |= (uint64_t)(BXC_MIN(past, em_units - past) * STRAY <= em_units) << em_px;
    }
    return grids;
}

int bxc_grid_detect(const struct bxc_face *face)
{
    /* In any other font, each of these has a curve or a slope. */
    static const uint_least32_t samples[] = U"0234589SAgsx永人あ";
    FT_Face ft = face->ft;
    uint64_t grids = UINT64_MAX;
    int seen = 0;

    if (!bxc_face_has_outlines(face) || ft->units_per_EM == 0)
        return 0;
    for (const uint_least32_t *at = samples; *at != 0; at++) {
        unsigned glyph = bxc_face_glyph(face, *at, 0);
        const FT_Outline *outline = &ft->glyph->outline;

        if (glyph == 0 || FT_Load_Glyph(ft, glyph, FT_LOAD_NO_SCALE) != 0 || outline->n_points == 0)
            continue;
        if (!has_only_right_angles(outline))
            return 0;
        for (int i = 0; i < outline->n_points; i++)
            grids &= grids_through(outline->points[i].x, ft->units_per_EM) &
                     grids_through(outline->points[i].y, ft->units_per_EM);
        seen++;
    }
    return seen >= LEAST_SAMPLES && grids != 0 ? __builtin_ctzll(grids) : 0;
}
