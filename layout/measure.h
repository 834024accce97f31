/* How an area's text will fit, from the sizes of its fonts and pictures alone.
 *
 * Measuring allocates nothing and cannot fail, whatever the area holds. Drawing places text by the
 * same rules, which are a model of the card: docs/preview.md states them. */
#ifndef BXC_LAYOUT_MEASURE_H
#define BXC_LAYOUT_MEASURE_H

#include "formats/area.h"
#include "formats/text.h"

/* Where sizes come from. A function gives false, or is null, if it does not know: a font then has
 * the default size of its name, and a picture is a square as high as the current font. */
struct bxc_sizes {
    bool (*font)(const void *context, struct bxc_name font, struct bxc_size *cell);
    bool (*picture)(const void *context, struct bxc_name library, struct bxc_bytes name,
                    struct bxc_size *size);
    const void *context;
};

enum { BXC_SPLIT_PART_SIZE = 24 };

/* Where the text runs in columns, a "line" is a column, and its "width" runs downwards. */
struct bxc_measure {
    uint32_t room_px;      /* the width that the area gives a line */
    uint32_t widest_px;    /* of the lines as they are shown */
    uint32_t unwrapped_px; /* of the widest line as it was written */
    size_t line_count;     /* after wrapping; 0 for no text */
    size_t page_count;

    uint16_t tallest_px;          /* the height of the tallest character or picture */
    struct bxc_text_item tallest; /* the first item of that height; points into the area's text */
    struct bxc_name tallest_file; /* its font or library */

    bool cut;     /* a line is wider than the area, and neither wraps nor scrolls into view */
    bool clipped; /* a line is higher than the area */
    bool paged;   /* there are several pages, and they replace each other without scrolling */

    /* The card's own wrapping breaks a line, and perhaps a page, inside a number: between its
     * digits, after its sign, or at a point, comma or colon between digits. */
    bool splits_number;
    char split_before[BXC_SPLIT_PART_SIZE], split_after[BXC_SPLIT_PART_SIZE]; /* the first such */
};

/* `sizes` may be null. */
struct bxc_measure bxc_area_measure(const struct bxc_area *area, const struct bxc_sizes *sizes);

#endif
