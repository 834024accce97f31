#include "fontgen/specks.h"

#include <stdlib.h>

#include FT_OUTLINE_H

enum { PIXEL = 64 };

/* Signed before FreeType 2.13.3, and unsigned since. */
typedef typeof((FT_Outline){}.n_points) point_index;

/* One contour, and the pixels that it touches. */
struct part {
    FT_Outline outline;
    FT_BBox box;
    int left, top; /* from the glyph's origin, as in struct bxc_ink */
    int width, height;
};

/* The ink's pixel that lies x columns and y rows into the part, or null. */
static uint8_t *pixel_of(const struct bxc_ink *ink, const struct part *part, int x, int y)
{
    x += part->left - ink->left;
    y += ink->top - part->top;
    return x >= 0 && y >= 0 && x < ink->width && y < ink->height ? bxc_ink_row(ink, y) + x
                                                                 : nullptr;
}

static void measure(struct part *part)
{
    FT_Outline_Get_CBox(&part->outline, &part->box);
    part->left = (int)(part->box.xMin >> 6);
    part->top = (int)((part->box.yMax + PIXEL - 1) >> 6);
    part->width = BXC_MAX((int)((part->box.xMax + PIXEL - 1) >> 6) - part->left, 1);
    part->height = BXC_MAX(part->top - (int)(part->box.yMin >> 6), 1);
}

/* A hairline that crosses a stem, as a thin t's bar does, has the stem's light but none of its own.
 * So a part is lost if it lights nothing, or if it is that thin and lights under half its length.
 */
static bool is_lost(const struct bxc_ink *ink, const struct part *part)
{
    FT_Pos width = part->box.xMax - part->box.xMin;
    FT_Pos height = part->box.yMax - part->box.yMin;
    int lit = 0;

    for (int y = 0; y < part->height; y++) {
        for (int x = 0; x < part->width; x++) {
            const uint8_t *pixel = pixel_of(ink, part, x, y);

            lit += pixel != nullptr && *pixel;
        }
    }
    return lit == 0 || (BXC_MIN(width, height) < PIXEL && lit * 2 * PIXEL < BXC_MAX(width, height));
}

/* A shortcut for nearly every contour: it is seen if a pixel beside its first point is lit. */
static bool starts_in_light(const struct bxc_ink *ink, FT_Vector start)
{
    int x = (int)((start.x - 1) >> 6) - ink->left;
    int y = ink->top - 1 - (int)(start.y >> 6);
    int right = start.x % PIXEL == 0; /* a point on the grid touches the pixels on both sides */
    int below = start.y % PIXEL == 0;

    if (x < 0 || y < 0 || x + right >= ink->width || y + below >= ink->height)
        return false;
    const uint8_t *upper = bxc_ink_row(ink, y) + x;
    const uint8_t *lower = bxc_ink_row(ink, y + below) + x;
    return upper[0] | upper[right] | lower[0] | lower[right];
}

/* At each step along the part's longer side, lights the pixel across it that is most covered. The
 * steps are as many as the part is long, so a dot that straddles four pixels still lights one. */
static void light_spine(const struct part *part, const uint8_t *cover, const struct bxc_ink *ink)
{
    const FT_BBox *box = &part->box;
    bool level = box->xMax - box->xMin >= box->yMax - box->yMin;
    int start = (int)(level ? box->xMin - part->left * PIXEL : part->top * PIXEL - box->yMax);
    int length = (int)(level ? box->xMax - box->xMin : box->yMax - box->yMin);
    int steps = BXC_MAX((length + PIXEL / 2) / PIXEL, 1);
    int first = BXC_MAX(start + (length - (steps - 1) * PIXEL) / 2, 0) / PIXEL;
    int end = BXC_MIN(first + steps, level ? part->width : part->height);
    int along_step = level ? 1 : part->width;
    int across_step = level ? part->width : 1;

    for (int along = first; along < end; along++) {
        const uint8_t *line = cover + along * along_step;
        int best = 0;

        for (int across = 1; across < (level ? part->height : part->width); across++) {
            if (line[across * across_step] > line[best * across_step])
                best = across;
        }
        uint8_t *pixel = pixel_of(ink, part, level ? along : best, level ? best : along);
        if (pixel != nullptr)
            *pixel = 1;
    }
}

static bool restore(FT_Library library, const struct part *part, struct bxc_ink *ink)
{
    FT_Pos x = (FT_Pos)part->left * PIXEL;
    FT_Pos y = (FT_Pos)(part->top - part->height) * PIXEL;
    FT_Bitmap grey = {.rows = (unsigned)part->height,
                      .width = (unsigned)part->width,
                      .pitch = part->width,
                      .buffer = calloc((size_t)part->width, (size_t)part->height),
                      .num_grays = UINT8_MAX + 1,
                      .pixel_mode = FT_PIXEL_MODE_GRAY};
    FT_Outline outline = part->outline;

    if (grey.buffer == nullptr) {
        ink->storage.failed = true;
        return false;
    }
    FT_Outline_Translate(&outline, -x, -y);
    FT_Outline_Get_Bitmap(library, &outline, &grey); /* if it fails, any pixel is the best */
    FT_Outline_Translate(&outline, x, y);
    light_spine(part, grey.buffer, ink);
    free(grey.buffer);
    return true;
}

/* A contour that runs against the glyph's is a hole. One with no area was either flattened by
 * hinting or never meant to show, so it counts only if the glyph has nothing else. */
static bool is_ink(FT_Outline *glyph, struct part *part)
{
    bool is_point = part->box.xMin == part->box.xMax && part->box.yMin == part->box.yMax;

    return !is_point &&
           FT_Outline_Get_Orientation(&part->outline) == FT_Outline_Get_Orientation(glyph);
}

bool bxc_specks_restore(FT_Library library, FT_Outline *outline, struct bxc_ink *ink)
{
    for (int i = 0, first = 0; i < outline->n_contours; first = outline->contours[i++] + 1) {
        point_index last = (point_index)(outline->contours[i] - first);

        if (last < 2 || starts_in_light(ink, outline->points[first]))
            continue;
        struct part part = {.outline = {1, (point_index)(last + 1), outline->points + first,
                                        outline->tags + first, &last, 0}};
        measure(&part);
        if (is_lost(ink, &part) && is_ink(outline, &part) && !restore(library, &part, ink))
            return false;
    }
    return true;
}
