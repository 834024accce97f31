#include "layout/sheet.h"

#include "layout/image.h"

/* A row of pictures ends here, unless one picture is wider. */
enum { ROW_PX = 256, FRAME_PX = 1, GAP_PX = 2 };

static enum bxc_status make_sheet(struct bxc_bitmap *sheet, uint64_t width_px, uint64_t height_px,
                                  struct bxc_error *error)
{
    *sheet = (struct bxc_bitmap){};
    if (BXC_MAX(width_px, height_px) > BXC_PREVIEW_MAX_SIDE_PX ||
        width_px * height_px > BXC_PREVIEW_MAX_PIXELS)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "the sheet would be %llux%llu, and the limit is %d pixels a side and %d in "
                        "all",
                        (unsigned long long)width_px, (unsigned long long)height_px,
                        BXC_PREVIEW_MAX_SIDE_PX, BXC_PREVIEW_MAX_PIXELS);
    return bxc_bitmap_init(sheet, (struct bxc_size){(uint16_t)width_px, (uint16_t)height_px},
                           error);
}

/* Just outside the rectangle. */
static void draw_frame(struct bxc_bitmap *sheet, int left, int top, struct bxc_size size)
{
    for (int x = left - 1; x <= left + size.width_px; x++) {
        bxc_bitmap_set(sheet, x, top - 1, BXC_BLUE);
        bxc_bitmap_set(sheet, x, top + size.height_px, BXC_BLUE);
    }
    for (int y = top; y < top + size.height_px; y++) {
        bxc_bitmap_set(sheet, left - 1, y, BXC_BLUE);
        bxc_bitmap_set(sheet, left + size.width_px, y, BXC_BLUE);
    }
}

/* ---- Fonts */

static void draw_glyph(struct bxc_bitmap *sheet, int left, int top, struct bxc_bytes glyph,
                       struct bxc_size cell)
{
    draw_frame(sheet, left, top, cell);
    for (int y = 0; y < cell.height_px; y++) {
        for (int x = 0; x < cell.width_px; x++) {
            if (bxc_glyph_lit(glyph, cell, x, y))
                bxc_bitmap_set(sheet, left + x, top + y, BXC_WHITE);
        }
    }
}

enum bxc_status bxc_font_sheet(const struct bxc_font *font, struct bxc_bitmap *sheet,
                               struct bxc_error *error)
{
    static const size_t row_cells[] = {[BXC_ASCII] = 16, [BXC_GB2312] = 94, [BXC_GBK] = 190};
    size_t columns = row_cells[font->charset];
    size_t cell_bytes = BXC_MAX(bxc_cell_bytes(font->cell), 1);
    size_t count = BXC_MIN(font->glyphs.size / cell_bytes, bxc_charset_cell_count(font->charset));
    size_t pitch_x_px = (size_t)font->cell.width_px + FRAME_PX;
    size_t pitch_y_px = (size_t)font->cell.height_px + FRAME_PX;

    BXC_TRY(make_sheet(sheet, columns * pitch_x_px + FRAME_PX,
                       (count + columns - 1) / columns * pitch_y_px + FRAME_PX, error));
    for (size_t i = 0; i < count; i++) {
        draw_glyph(sheet, (int)(i % columns * pitch_x_px + FRAME_PX),
                   (int)(i / columns * pitch_y_px + FRAME_PX),
                   bxc_bytes_slice(font->glyphs, i * cell_bytes, cell_bytes), font->cell);
    }
    return BXC_OK;
}

/* ---- Pictures */

struct shelf {
    uint64_t row_px;
    uint64_t x_px, y_px;          /* of the latest picture's frame */
    uint64_t end_px;              /* of its row */
    uint64_t width_px, height_px; /* of everything so far */
};

/* Many things get longer rows, so that their sheet stays roughly square. */
static struct shelf empty_shelf(uint64_t pixels)
{
    struct shelf shelf = {.row_px = ROW_PX};

    while (4 * shelf.row_px * shelf.row_px <= pixels)
        shelf.row_px *= 2;
    return shelf;
}

static uint64_t shelved_pixels(struct bxc_size size)
{
    return ((uint64_t)size.width_px + 2 * FRAME_PX + GAP_PX) *
           ((uint64_t)size.height_px + 2 * FRAME_PX + GAP_PX);
}

static void shelve(struct shelf *shelf, struct bxc_size size)
{
    uint64_t width_px = (uint64_t)size.width_px + 2 * FRAME_PX;

    shelf->x_px = shelf->end_px > 0 ? shelf->end_px + GAP_PX : 0;
    if (shelf->x_px > 0 && shelf->x_px + width_px > shelf->row_px) {
        shelf->x_px = 0;
        shelf->y_px = shelf->height_px + GAP_PX;
    }
    shelf->end_px = shelf->x_px + width_px;
    shelf->width_px = BXC_MAX(shelf->width_px, shelf->end_px);
    shelf->height_px = BXC_MAX(shelf->height_px, shelf->y_px + size.height_px + 2 * FRAME_PX);
}

static void draw_picture(struct bxc_bitmap *sheet, int left, int top, const struct bxc_dots *dots)
{
    draw_frame(sheet, left, top, dots->size);
    for (int y = 0; y < dots->size.height_px; y++) {
        for (int x = 0; x < dots->size.width_px; x++)
            bxc_bitmap_set(sheet, left + x, top + y, bxc_dots_get(dots, x, y));
    }
}

enum bxc_status bxc_pictures_sheet(const struct bxc_pictures *pictures, struct bxc_bitmap *sheet,
                                   struct bxc_error *error)
{
    uint64_t pixels = 0;

    for (size_t i = 0; i < pictures->count; i++)
        pixels += shelved_pixels(pictures->items[i].dots.size);

    struct shelf shelf = empty_shelf(pixels);
    struct shelf full = shelf;
    for (size_t i = 0; i < pictures->count; i++)
        shelve(&full, pictures->items[i].dots.size);
    BXC_TRY(make_sheet(sheet, BXC_MAX(full.width_px, 1), BXC_MAX(full.height_px, 1), error));
    for (size_t i = 0; i < pictures->count; i++) {
        shelve(&shelf, pictures->items[i].dots.size);
        draw_picture(sheet, (int)shelf.x_px + FRAME_PX, (int)shelf.y_px + FRAME_PX,
                     &pictures->items[i].dots);
    }
    return BXC_OK;
}

/* ---- Screens */

/* Round each screen and its name, so that a name is plainly nearest to its own screen. */
enum { MARGIN_PX = 3 };

static struct bxc_size tile_size(const struct bxc_named_screen *named)
{
    int width_px = named->screen.size.width_px;
    int height_px = named->screen.size.height_px + FRAME_PX + GAP_PX;

    for (size_t i = 0; i < named->name_line_count; i++) {
        width_px = BXC_MAX(width_px, named->name_lines[i].size.width_px);
        height_px += named->name_lines[i].size.height_px;
    }
    return (struct bxc_size){(uint16_t)(width_px + 2 * MARGIN_PX),
                             (uint16_t)(height_px + 2 * MARGIN_PX)};
}

static void draw_bitmap(struct bxc_bitmap *sheet, int left, int top,
                        const struct bxc_bitmap *bitmap)
{
    for (int y = 0; y < bitmap->size.height_px; y++) {
        for (int x = 0; x < bitmap->size.width_px; x++)
            bxc_bitmap_set(sheet, left + x, top + y, bxc_bitmap_get(bitmap, x, y));
    }
}

static void draw_tile(struct bxc_bitmap *sheet, int left, int top,
                      const struct bxc_named_screen *named)
{
    for (size_t i = 0; i < named->name_line_count; i++) {
        draw_bitmap(sheet, left, top, &named->name_lines[i]);
        top += named->name_lines[i].size.height_px;
    }
    top += GAP_PX + FRAME_PX;
    draw_frame(sheet, left, top, named->screen.size);
    draw_bitmap(sheet, left, top, &named->screen);
}

enum bxc_status bxc_screens_sheet(const struct bxc_named_screen *screens, size_t count,
                                  struct bxc_bitmap *sheet, struct bxc_error *error)
{
    uint64_t pixels = 0;

    for (size_t i = 0; i < count; i++)
        pixels += shelved_pixels(tile_size(&screens[i]));

    /* Signs are wide, so the rows are longer than for pictures, to hold several. */
    struct shelf shelf = empty_shelf(4 * pixels);
    struct shelf full = shelf;
    for (size_t i = 0; i < count; i++)
        shelve(&full, tile_size(&screens[i]));
    BXC_TRY(make_sheet(sheet, BXC_MAX(full.width_px, 1), BXC_MAX(full.height_px, 1), error));
    for (size_t i = 0; i < count; i++) {
        shelve(&shelf, tile_size(&screens[i]));
        draw_tile(sheet, (int)shelf.x_px + FRAME_PX + MARGIN_PX,
                  (int)shelf.y_px + FRAME_PX + MARGIN_PX, &screens[i]);
    }
    return BXC_OK;
}
