/* Card text flowing into an area: pieces make lines, and lines make pages.
 *
 * Nothing is stored. A pen is a place in the text with the fonts and colour in force there, so a
 * copy of one is enough to go over a line or a page again.
 *
 * Lengths run along a line and depths across it, whichever way the area's text runs. */
#ifndef BXC_LAYOUT_FLOW_H
#define BXC_LAYOUT_FLOW_H

#include "base/calendar.h"
#include "layout/measure.h"

struct bxc_flow {
    const struct bxc_area *area;
    const struct bxc_sizes *sizes;
    struct bxc_moment moment;
    bool in_columns;
    bool scrolls_along; /* in the way that lines run, so that a long one passes through whole */
    bool scrolls_across;
    bool wraps;
    int64_t length_px, depth_px; /* of the area */
};

enum bxc_flow_piece_kind { BXC_FLOW_END, BXC_FLOW_BREAK, BXC_FLOW_GLYPH, BXC_FLOW_PICTURE };

struct bxc_flow_piece {
    enum bxc_flow_piece_kind kind;
    struct bxc_size size;
    struct bxc_name file; /* the font or the library */
    uint16_t code;        /* of a glyph, in UTF-16 if its font is a K font; otherwise 0 */
};

enum bxc_flow_font { BXC_FLOW_E_FONT, BXC_FLOW_O_FONT, BXC_FLOW_K_FONT, BXC_FLOW_FONT_COUNT };

struct bxc_pen {
    struct bxc_flow_piece piece; /* the next to be placed */
    struct bxc_text_item item;   /* that the piece comes from */
    enum bxc_color color;

    struct bxc_text_reader text;
    struct bxc_flow_piece fonts[BXC_FLOW_FONT_COUNT];
    enum bxc_flow_font last_font; /* which of them was chosen or used last */
    char digits[3];               /* of a clock field or temperature, after the piece */
};

struct bxc_flow_line {
    size_t piece_count;
    int64_t length_px, depth_px;
    bool splits_number;
};

struct bxc_page {
    struct bxc_pen start;
    size_t line_count;
    int64_t length_px, depth_px; /* of its text */
};

/* The area and the sizes, which may be null, are borrowed. */
struct bxc_flow bxc_flow_of(const struct bxc_area *area, const struct bxc_sizes *sizes,
                            struct bxc_moment moment);

/* A pen at the first piece, and moving it to the next. */
struct bxc_pen bxc_flow_start(const struct bxc_flow *flow);
void bxc_flow_advance(const struct bxc_flow *flow, struct bxc_pen *pen);

/* Move the pen over a line or a page; false at the end of the text. A line takes at least one
 * piece and a page at least one line, fit or not. */
bool bxc_flow_line(const struct bxc_flow *flow, struct bxc_pen *pen, struct bxc_flow_line *line);
bool bxc_flow_page(const struct bxc_flow *flow, struct bxc_pen *pen, struct bxc_page *page);

/* The digit, sign or separator that a glyph shows, in ASCII; 0 for any other glyph. */
char bxc_flow_numeral(uint16_t code);

int64_t bxc_flow_length(const struct bxc_flow *flow, struct bxc_size size);

#endif
