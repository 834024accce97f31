#include "layout/terminal.h"

#include "base/unicode.h"

enum {
    FRAME_COLUMNS = 2,
    BRAILLE_BLANK = 0x2800,
    BRIGHT_TEXT = 90, /* plus an enum bxc_color, whose bits are those of the ANSI colours */
    BRIGHT_BACKGROUND = 100,
    BLACK_BACKGROUND = 40,
};

struct cell {
    uint32_t character;
    int color, background;
};

/* A way to show some LEDs in one character. */
struct style {
    int width_px, height_px;
    struct cell (*cell)(const struct bxc_bitmap *bitmap, int x, int y, bool color);
};

static struct cell half_block(const struct bxc_bitmap *bitmap, int x, int y, bool color)
{
    static const uint32_t blocks[] = {' ', 0x2580 /* ▀ */, 0x2584 /* ▄ */, 0x2588 /* █ */};
    int upper = bxc_bitmap_get(bitmap, x, y) & BXC_WHITE;
    int lower = bxc_bitmap_get(bitmap, x, y + 1) & BXC_WHITE;

    if (color && upper != BXC_DARK && lower != BXC_DARK && upper != lower)
        return (struct cell){blocks[1], upper, lower};
    return (struct cell){blocks[(upper != BXC_DARK) + 2 * (lower != BXC_DARK)], upper | lower,
                         BXC_DARK};
}

/* A character has one colour, so it takes that of most of its lit dots. */
static struct cell braille(const struct bxc_bitmap *bitmap, int x, int y,
                           [[maybe_unused]] bool color)
{
    static const uint8_t dots[4][2] = {{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};
    struct cell cell = {BRAILLE_BLANK, BXC_DARK, BXC_DARK};
    int counts[BXC_WHITE + 1] = {};

    for (int i = 0; i < 8; i++) {
        int lit = bxc_bitmap_get(bitmap, x + i % 2, y + i / 2) & BXC_WHITE;

        if (lit == BXC_DARK)
            continue;
        cell.character |= dots[i / 2][i % 2];
        if (++counts[lit] > counts[cell.color])
            cell.color = lit;
    }
    if (cell.character == BRAILLE_BLANK)
        cell.character = ' ';
    return cell;
}

static const struct style half_blocks = {1, 2, half_block};
static const struct style braille_dots = {2, 4, braille};

/* The columns of LEDs from `left` up to `right`. */
struct strip {
    const struct bxc_bitmap *bitmap;
    const struct style *style;
    int left, right;
    bool color;
};

static void put_rule(struct bxc_buffer *out, const struct strip *strip, const char *first,
                     const char *last)
{
    bxc_put_text(out, strip->left == 0 ? first : "─");
    for (int x = strip->left; x < strip->right; x += strip->style->width_px)
        bxc_put_text(out, "─");
    bxc_put_text(out, strip->right == strip->bitmap->size.width_px ? last : "─");
    bxc_put_u8(out, '\n');
}

static void put_row(struct bxc_buffer *out, const struct strip *strip, int y)
{
    struct cell shown = {.background = -1};

    bxc_put_text(out, strip->left == 0 ? "│" : "┆");
    for (int x = strip->left; x < strip->right; x += strip->style->width_px) {
        struct cell cell = strip->style->cell(strip->bitmap, x, y, strip->color);

        if (cell.character == ' ')
            cell.color = shown.color;
        if (strip->color && (cell.color != shown.color || cell.background != shown.background))
            bxc_put_format(out, "\033[%d;%dm", BRIGHT_TEXT + cell.color,
                           cell.background == BXC_DARK ? BLACK_BACKGROUND
                                                       : BRIGHT_BACKGROUND + cell.background);
        bxc_put_utf8(out, cell.character);
        shown = cell;
    }
    if (strip->color)
        bxc_put_text(out, "\033[0m");
    bxc_put_text(out, strip->right == strip->bitmap->size.width_px ? "│\n" : "┆\n");
}

void bxc_put_terminal(struct bxc_buffer *out, const struct bxc_bitmap *bitmap, size_t columns,
                      bool color)
{
    int width_px = bitmap->size.width_px;
    int room = width_px;

    if (columns > 0 && columns < (size_t)width_px + FRAME_COLUMNS)
        room = BXC_MAX((int)columns - FRAME_COLUMNS, 1);

    struct strip strip = {bitmap, room < width_px ? &braille_dots : &half_blocks, 0, 0, color};
    for (; strip.left < width_px; strip.left = strip.right) {
        strip.right = BXC_MIN(strip.left + room * strip.style->width_px, width_px);
        put_rule(out, &strip, "┌", "┐");
        for (int y = 0; y < bitmap->size.height_px; y += strip.style->height_px)
            put_row(out, &strip, y);
        put_rule(out, &strip, "└", "┘");
    }
}
