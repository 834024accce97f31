/* Each row of pixels is crossed by a few scan lines. Where the outline meets one, it adds the
 * change in cover that it causes from one pixel to the next; summing along the row then gives the
 * cover. The loops avoid branches on purpose: at this size, mispredicting them was most of the
 * cost. */
#include "fontgen/cover.h"

#include <math.h>
#include <stdlib.h>

#include FT_OUTLINE_H

enum {
    PIXEL = 64,
    SCANS = 4, /* in a row of pixels */
    SCAN_STEP = PIXEL / SCANS,
    FULL = SCANS * PIXEL,
    HALF = FULL / 2,
    FAINT = 56,        /* the least cover that may still be the heart of a thin stroke */
    THIN_STROKE = 116, /* the least cover across such a stroke */
    FINE_BITS = 12,    /* more of x, while stepping along a line */
};

/* In 64ths of a pixel from the top left corner of the grid. */
struct point {
    int x, y;
};

/* The glyph's box, with a dark border of one pixel. */
struct grid {
    int left, top; /* of the border, from the glyph's origin */
    int width, height;
    int *cells;
    int *faint; /* room to list the cells that are faintly covered */
    struct point pen;
};

static struct point locate(const struct grid *grid, const FT_Vector *at)
{
    return (struct point){(int)at->x - grid->left * PIXEL, grid->top * PIXEL - (int)at->y};
}

static struct point between(struct point a, struct point b, float t)
{
    return (struct point){a.x + (int)((float)(b.x - a.x) * t), a.y + (int)((float)(b.y - a.y) * t)};
}

static void add_line(struct grid *grid, struct point to)
{
    struct point from = grid->pen;
    int sign = from.y < to.y ? 1 : -1;
    unsigned scan = (unsigned)(BXC_MIN(from.y, to.y) + SCAN_STEP / 2) / SCAN_STEP;
    unsigned end = (unsigned)(BXC_MAX(from.y, to.y) + SCAN_STEP / 2) / SCAN_STEP;

    grid->pen = to;
    if (scan == end)
        return;
    int64_t slope = (int64_t)(to.x - from.x) * (1 << FINE_BITS) / (to.y - from.y);
    int64_t fine_x = (int64_t)from.x * (1 << FINE_BITS) + (1 << FINE_BITS) / 2 +
                     slope * ((int)scan * SCAN_STEP + SCAN_STEP / 2 - from.y);
    int *cells = grid->cells;
    unsigned width = (unsigned)grid->width;

    for (; scan < end; scan++, fine_x += slope * SCAN_STEP) {
        unsigned x = (unsigned)(fine_x >> FINE_BITS);
        int *cell = cells + scan / SCANS * width + x / PIXEL;
        int beyond = sign * (int)(x % PIXEL);

        cell[0] += sign * PIXEL - beyond;
        cell[1] += beyond;
    }
}

/* How far a curve's control point pulls it from a straight line. */
static int bend(struct point a, struct point control, struct point b)
{
    return abs(a.x - 2 * control.x + b.x) + abs(a.y - 2 * control.y + b.y);
}

/* Enough straight pieces to stay within an eighth of a pixel of such a curve. */
static int pieces_for(int bend)
{
    return 1 + (int)sqrtf((float)bend * 2 / (float)PIXEL);
}

static int on_move(const FT_Vector *to, void *user)
{
    struct grid *grid = user;

    grid->pen = locate(grid, to);
    return 0;
}

static int on_line(const FT_Vector *to, void *user)
{
    add_line(user, locate(user, to));
    return 0;
}

static struct point on_parabola(struct point a, struct point b, struct point c, float t)
{
    return between(between(a, b, t), between(b, c, t), t);
}

static int on_conic(const FT_Vector *control, const FT_Vector *to, void *user)
{
    struct grid *grid = user;
    struct point a = grid->pen;
    struct point b = locate(grid, control);
    struct point c = locate(grid, to);
    int count = pieces_for(bend(a, b, c));

    for (int i = 1; i < count; i++)
        add_line(grid, on_parabola(a, b, c, (float)i / (float)count));
    add_line(grid, c);
    return 0;
}

static int on_cubic(const FT_Vector *first, const FT_Vector *second, const FT_Vector *to,
                    void *user)
{
    struct grid *grid = user;
    struct point a = grid->pen;
    struct point b = locate(grid, first);
    struct point c = locate(grid, second);
    struct point d = locate(grid, to);
    int count = pieces_for(3 * BXC_MAX(bend(a, b, c), bend(b, c, d)));

    for (int i = 1; i < count; i++) {
        float t = (float)i / (float)count;

        add_line(grid, between(on_parabola(a, b, c, t), on_parabola(b, c, d, t), t));
    }
    add_line(grid, d);
    return 0;
}

/* Whether the cover stays level for two more pixels, so that this way runs along a stroke or its
 * edge. It never looks past the dark border. */
static bool is_level(const int *cover, ptrdiff_t step)
{
    int nearly = cover[0] * 3 / 4;

    return cover[step] >= nearly && cover[2 * step] >= nearly;
}

/* Whether a stroke too thin to half cover any pixel crosses this one. */
static bool is_ridge(const int *cover, ptrdiff_t step)
{
    bool is_peak = (cover[0] > cover[-step]) & (cover[0] >= cover[step]) &
                   (cover[-step] + cover[0] + cover[step] >= THIN_STROKE);

    return is_peak && !is_level(cover, step) && !is_level(cover, -step);
}

static void light_pixels(const struct grid *grid, const struct bxc_ink *ink)
{
    int *cells = grid->cells;
    int *faint = grid->faint;
    int width = grid->width;
    uint8_t *pixels = ink->pixels;
    int padding = ink->stride - width;

    for (int y = 1, i = width; y + 1 < grid->height; y++) {
        uint8_t *shifted = pixels + y * padding;

        for (int end = i + width, sum = 0; i < end; i++) {
            sum += cells[i];
            int cover = abs(sum);
            cells[i] = cover;
            shifted[i] = cover >= HALF;
            *faint = i;
            faint += (unsigned)(cover - FAINT) < HALF - FAINT;
        }
    }
    for (const int *i = grid->faint; i < faint; i++)
        pixels[*i + *i / width * padding] = is_ridge(cells + *i, 1) || is_ridge(cells + *i, width);
}

static struct grid grid_around(const FT_Outline *outline)
{
    FT_BBox box;

    FT_Outline_Get_CBox(outline, &box);
    struct grid grid = {.left = (int)(box.xMin >> 6) - 1, .top = (int)(box.yMax >> 6) + 2};
    grid.width = (int)(box.xMax >> 6) + 3 - grid.left;
    grid.height = grid.top - (int)(box.yMin >> 6) + 1;
    return grid;
}

bool bxc_cover_draw(FT_Outline *outline, struct bxc_ink *ink)
{
    static const FT_Outline_Funcs steps = {on_move, on_line, on_conic, on_cubic, 0, 0};
    struct grid grid = grid_around(outline);
    size_t count = (size_t)grid.width * (size_t)grid.height;

    grid.cells = calloc(2 * count, sizeof *grid.cells);
    if (grid.cells == nullptr) {
        ink->storage.failed = true;
        return false;
    }
    grid.faint = grid.cells + count;

    bool drawn = bxc_ink_reset(ink, grid.width, grid.height) &&
                 FT_Outline_Decompose(outline, &steps, &grid) == 0;
    if (drawn) {
        light_pixels(&grid, ink);
        ink->left = grid.left;
        ink->top = grid.top;
    }
    free(grid.cells);
    return drawn;
}
