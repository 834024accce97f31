#include "layout/paint.h"

#include <string.h>

#include "formats/font.h"

enum { WIDE_SPACE = 0xA1A1 };

/* What gives a rectangle its pixels: dots, else a glyph, else an outline. */
struct stamp {
    struct bxc_size size;
    const struct bxc_dots *dots;
    bool outline;
    struct bxc_bytes glyph;
    enum bxc_color color;
};

/* The part of the area that is on the bitmap. */
static struct bxc_size visible_size(const struct bxc_canvas *canvas)
{
    const struct bxc_area *area = canvas->area;
    int width_px = BXC_MIN(area->size.width_px, canvas->bitmap->size.width_px - area->x_px);
    int height_px = BXC_MIN(area->size.height_px, canvas->bitmap->size.height_px - area->y_px);

    if (width_px <= 0 || height_px <= 0)
        return (struct bxc_size){};
    return (struct bxc_size){(uint16_t)width_px, (uint16_t)height_px};
}

static uint8_t *row_of(const struct bxc_canvas *canvas, int64_t y)
{
    const struct bxc_bitmap *bitmap = canvas->bitmap;

    return bitmap->pixels + (canvas->area->y_px + y) * bitmap->size.width_px + canvas->area->x_px;
}

void bxc_paint_dark(const struct bxc_canvas *canvas)
{
    struct bxc_size size = visible_size(canvas);

    for (int y = 0; y < size.height_px; y++)
        memset(row_of(canvas, y), BXC_DARK, size.width_px);
}

/* One pixel inside the edges, so that boxes in a row stay apart. */
static bool on_outline(struct bxc_size size, int x, int y)
{
    int to_side = BXC_MIN(x, size.width_px - 1 - x);
    int to_end = BXC_MIN(y, size.height_px - 1 - y);

    return BXC_MIN(to_side, to_end) == 1;
}

static unsigned stamp_color(const struct stamp *stamp, int x, int y)
{
    if (stamp->dots != nullptr)
        return bxc_dots_get(stamp->dots, x, y);

    bool lit = stamp->outline ? on_outline(stamp->size, x, y)
                              : bxc_glyph_lit(stamp->glyph, stamp->size, x, y);
    return lit ? stamp->color : BXC_DARK;
}

static void press(const struct bxc_canvas *canvas, const struct stamp *stamp, int64_t left_px,
                  int64_t top_px)
{
    struct bxc_size visible = visible_size(canvas);
    int64_t right_px = BXC_MIN(left_px + stamp->size.width_px, visible.width_px);
    int64_t bottom_px = BXC_MIN(top_px + stamp->size.height_px, visible.height_px);

    if (right_px <= BXC_MAX(left_px, 0))
        return;
    for (int64_t y = BXC_MAX(top_px, 0); y < bottom_px; y++) {
        uint8_t *row = row_of(canvas, y);

        for (int64_t x = BXC_MAX(left_px, 0); x < right_px; x++) {
            unsigned color = stamp_color(stamp, (int)(x - left_px), (int)(y - top_px));

            row[x] |= (uint8_t)(color & canvas->colors);
        }
    }
}

void bxc_paint_dots(const struct bxc_canvas *canvas, const struct bxc_dots *dots)
{
    press(canvas, &(struct stamp){dots->size, .dots = dots}, 0, 0);
}

static struct stamp stamp_of(const struct bxc_assets *assets, const struct bxc_pen *pen)
{
    const struct bxc_flow_piece *piece = &pen->piece;
    struct stamp stamp = {piece->size, .color = pen->color};

    if (piece->kind == BXC_FLOW_PICTURE) {
        stamp.dots = bxc_assets_picture(assets, piece->file, pen->item.picture);
        stamp.outline = true;
    } else if (!bxc_assets_glyph(assets, piece, &stamp.glyph)) {
        stamp.outline = piece->code != ' ' && piece->code != WIDE_SPACE;
    }
    return stamp;
}

/* One direction of a page's box. */
struct axis {
    int64_t start_px, size_px;
    int halves;    /* of the spare room that go in front of the text: 0, 1 or 2 */
    bool reversed; /* the text runs from right to left */
};

/* Where the part from `offset_px` of some text lies. Text that does not fit keeps its start. */
static int64_t locate(struct axis axis, int64_t text_px, int64_t offset_px, int64_t part_px)
{
    int64_t spare_px = axis.size_px - text_px;
    int halves = spare_px >= 0 ? axis.halves : 2 * axis.reversed;

    return axis.start_px + spare_px * halves / 2 +
           (axis.reversed ? text_px - offset_px - part_px : offset_px);
}

struct painter {
    const struct bxc_canvas *canvas;
    const struct bxc_assets *assets;
    const struct bxc_flow *flow;
    struct axis along, across;
};

static void paint_line(const struct painter *painter, struct bxc_pen pen,
                       const struct bxc_flow_line *line, int64_t across_px)
{
    const struct bxc_flow *flow = painter->flow;
    int64_t offset_px = 0;

    for (size_t i = 0; i < line->piece_count; i++) {
        int64_t length_px = bxc_flow_length(flow, pen.piece.size);
        int64_t along_px = locate(painter->along, line->length_px, offset_px, length_px);

        if (along_px + length_px > 0 && along_px < flow->length_px) {
            struct stamp stamp = stamp_of(painter->assets, &pen);

            press(painter->canvas, &stamp, flow->in_columns ? across_px : along_px,
                  flow->in_columns ? along_px : across_px);
        }
        offset_px += length_px + flow->area->letter_spacing_px;
        bxc_flow_advance(flow, &pen);
    }
}

void bxc_paint_page(const struct bxc_canvas *canvas, const struct bxc_assets *assets,
                    const struct bxc_flow *flow, const struct bxc_placed_page *placed)
{
    const struct bxc_area *area = flow->area;
    struct axis x = {placed->x_px, placed->width_px,
                     (area->align == BXC_ALIGN_CENTER) + 2 * (area->align == BXC_ALIGN_RIGHT),
                     area->direction == BXC_RIGHT_TO_LEFT || area->direction == BXC_DOWN_THEN_LEFT};
    struct axis y = {placed->y_px, placed->height_px,
                     (area->valign == BXC_ALIGN_MIDDLE) + 2 * (area->valign == BXC_ALIGN_BOTTOM),
                     false};
    struct painter painter = {canvas, assets, flow, flow->in_columns ? y : x,
                              flow->in_columns ? x : y};
    struct bxc_pen pen = placed->page.start;
    int64_t offset_px = 0;

    for (size_t i = 0; i < placed->page.line_count; i++) {
        struct bxc_pen start = pen;
        struct bxc_flow_line line;

        bxc_flow_line(flow, &pen, &line);
        paint_line(&painter, start, &line,
                   locate(painter.across, placed->page.depth_px, offset_px, line.depth_px));
        offset_px += line.depth_px + area->line_spacing_px;
    }
}
