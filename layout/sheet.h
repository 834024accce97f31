/* A whole font, picture library or fleet on one bitmap, to look at. Write it with bxc_png_write(),
 * at scale 0, and free it with bxc_bitmap_clear(). */
#ifndef BXC_LAYOUT_SHEET_H
#define BXC_LAYOUT_SHEET_H

#include "formats/font.h"
#include "formats/pictures.h"

/* White glyphs in a blue grid, in the order of their codes: 16 to a row for a single-byte font,
 * else a row for each lead byte. */
enum bxc_status bxc_font_sheet(const struct bxc_font *font, struct bxc_bitmap *sheet,
                               struct bxc_error *error);

/* The pictures in rows, in the library's order, each in a blue frame. Fails with BXC_BAD_INPUT if
 * they do not fit in an image. */
enum bxc_status bxc_pictures_sheet(const struct bxc_pictures *pictures, struct bxc_bitmap *sheet,
                                   struct bxc_error *error);

/* A sign's screen, and the lines of its name. */
struct bxc_named_screen {
    struct bxc_bitmap screen;
    const struct bxc_bitmap *name_lines;
    size_t name_line_count;
};

/* The screens in rows, in order, each in a blue frame with its name above it. Fails with
 * BXC_BAD_INPUT if they do not fit in an image. */
enum bxc_status bxc_screens_sheet(const struct bxc_named_screen *screens, size_t count,
                                  struct bxc_bitmap *sheet, struct bxc_error *error);

#endif
