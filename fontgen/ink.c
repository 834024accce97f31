#include "fontgen/ink.h"

#include <limits.h>
#include <string.h>

enum {
    SLANT_ROWS = 4,  /* for each pixel sideways: 14 degrees */
    BOLD_EM_PX = 24, /* one more pixel of bold for each of these in the em */
    MOST_BOLD_PX = 12,
};

void bxc_ink_clear(struct bxc_ink *ink)
{
    bxc_buffer_clear(&ink->storage);
    *ink = (struct bxc_ink){};
}

bool bxc_ink_reset(struct bxc_ink *ink, int width, int height)
{
    ink->stride = width + MOST_BOLD_PX + height / SLANT_ROWS + 1;
    bxc_buffer_truncate(&ink->storage, 0);
    ink->pixels = bxc_buffer_extend(&ink->storage, (size_t)ink->stride * (size_t)(height + 1));
    ink->width = ink->pixels != nullptr ? width : 0;
    ink->height = ink->pixels != nullptr ? height : 0;
    return ink->pixels != nullptr;
}

static bool row_is_dark(const struct bxc_ink *ink, int y)
{
    return memchr(bxc_ink_row(ink, y), 1, (size_t)ink->width) == nullptr;
}

static bool column_is_dark(const struct bxc_ink *ink, int x)
{
    for (int y = 0; y < ink->height; y++) {
        if (bxc_ink_row(ink, y)[x])
            return false;
    }
    return true;
}

void bxc_ink_trim(struct bxc_ink *ink)
{
    while (ink->height > 0 && row_is_dark(ink, ink->height - 1))
        ink->height--;
    if (ink->height == 0) {
        ink->width = ink->left = ink->top = 0;
        return;
    }
    for (; row_is_dark(ink, 0); ink->height--, ink->top--)
        ink->pixels += ink->stride;
    while (column_is_dark(ink, ink->width - 1))
        ink->width--;
    for (; column_is_dark(ink, 0); ink->width--, ink->left++)
        ink->pixels++;
}

void bxc_ink_embolden(struct bxc_ink *ink, int em_px)
{
    int extra_px = BXC_MIN(BXC_MAX(em_px / BOLD_EM_PX, 1), MOST_BOLD_PX - 1);

    for (int pass = 0; pass < extra_px && ink->width > 0; pass++) {
        for (int y = 0; y < ink->height; y++) {
            uint8_t *row = bxc_ink_row(ink, y);
            bool next_was_lit = false;

            for (int x = ink->width; x > 0; x--) {
                bool was_lit = row[x];

                row[x] = was_lit || (row[x - 1] && !next_was_lit);
                next_was_lit = was_lit;
            }
        }
        ink->width++;
    }
}

/* Rounds down below the baseline too, so that every glyph steps at the same rows. */
static int lean(int height_px)
{
    return (height_px - (height_px < 0 ? SLANT_ROWS - 1 : 0)) / SLANT_ROWS;
}

void bxc_ink_slant(struct bxc_ink *ink, int em_px)
{
    int at_bottom = lean(ink->top - ink->height);

    if (ink->height == 0)
        return;
    for (int y = 0; y < ink->height; y++) {
        uint8_t *row = bxc_ink_row(ink, y);
        size_t shift = (size_t)(lean(ink->top - 1 - y) - at_bottom);

        memmove(row + shift, row, (size_t)ink->width);
        memset(row, 0, shift);
    }
    ink->width += lean(ink->top - 1) - at_bottom;
    ink->left += at_bottom - lean(em_px / 3);
    bxc_ink_trim(ink);
}

/* The glyph seen as `count` lines, which are either its rows or its columns. */
struct lines {
    uint8_t *pixels;
    int count, length;
    ptrdiff_t line_step, pixel_step;
};

/* What merging a line with the next would cost. A gap that closes loses a stroke. */
static int merging_cost(struct lines lines, int line)
{
    enum { CHANGE = 1, CLOSED_GAP = 4 };
    ptrdiff_t step = lines.line_step;
    int cost = 0;

    for (int i = 0; i < lines.length; i++) {
        const uint8_t *at = lines.pixels + line * step + i * lines.pixel_step;
        bool before = line > 0 && at[-step];
        bool beyond = line + 2 < lines.count && at[2 * step];

        if (at[0] != at[step])
            cost += (at[0] ? beyond : before) ? CLOSED_GAP : CHANGE;
    }
    return cost;
}

static void merge_cheapest(struct lines lines)
{
    int least = INT_MAX;
    int chosen = 0;

    for (int line = 0; line + 1 < lines.count; line++) {
        int cost = merging_cost(lines, line);

        if (cost < least) {
            least = cost;
            chosen = line;
        }
    }
    for (int i = 0; i < lines.length; i++) {
        uint8_t *at = lines.pixels + i * lines.pixel_step;

        at[chosen * lines.line_step] |= at[(chosen + 1) * lines.line_step];
        for (int line = chosen + 1; line + 1 < lines.count; line++)
            at[line * lines.line_step] = at[(line + 1) * lines.line_step];
    }
}

void bxc_ink_squeeze(struct bxc_ink *ink, int width, int height)
{
    for (; ink->width > BXC_MAX(width, 1); ink->width--)
        merge_cheapest((struct lines){ink->pixels, ink->width, ink->height, 1, ink->stride});
    for (; ink->height > BXC_MAX(height, 1); ink->height--, ink->top--)
        merge_cheapest((struct lines){ink->pixels, ink->height, ink->width, ink->stride, 1});
}
