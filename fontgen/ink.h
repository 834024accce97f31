/* One glyph's pixels and where they lie, between the rasteriser and a cell or a line. */
#ifndef BXC_FONTGEN_INK_H
#define BXC_FONTGEN_INK_H

#include "base/buffer.h"

/* Start from {}, and reuse for glyph after glyph. */
struct bxc_ink {
    int left;          /* from the glyph's origin to the first column */
    int top;           /* from the baseline up to the top of the first row */
    int width, height; /* 0x0 for a space */
    int advance;
    int stride;
    uint8_t *pixels; /* 0 or 1, in rows from the top */
    struct bxc_buffer storage;
};

void bxc_ink_clear(struct bxc_ink *ink);

/* Makes a dark area, with room to embolden and slant it. False, with storage.failed set, when
 * memory runs out. */
bool bxc_ink_reset(struct bxc_ink *ink, int width, int height);

static inline uint8_t *bxc_ink_row(const struct bxc_ink *ink, int y)
{
    /* NOLINTNEXTLINE(clang-analyzer-core.NullPointerArithm): ink with no pixels has no rows */
    return ink->pixels + (ptrdiff_t)y * ink->stride;
}

/* Drops the dark rows and columns at the edges. */
void bxc_ink_trim(struct bxc_ink *ink);

/* Thickens strokes to the right, but never closes a gap. */
void bxc_ink_embolden(struct bxc_ink *ink, int em_px);

/* Leans the rows to the right, about the middle of the letters. */
void bxc_ink_slant(struct bxc_ink *ink, int em_px);

/* Brings a glyph that cannot be scaled down to a size, by merging the columns or rows that are most
 * alike. The left and bottom edges stay. */
void bxc_ink_squeeze(struct bxc_ink *ink, int width, int height);

#endif
