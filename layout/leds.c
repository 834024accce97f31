#include "layout/leds.h"

enum {
    PREFERRED_WIDTH_PX = 1024,
    LARGEST_DEFAULT_SCALE = 12,
    SMALLEST_ROUND_SCALE = 3,
    SAMPLES = 8,                  /* along a pixel, to find how much of it an LED covers */
    CORE = BXC_LED_SHADES - 1,    /* the paler middle of a lit LED */
    COVERED = BXC_LED_SHADES - 2, /* the shades below this blend into the board */
    GLOW_PERCENT = 16,            /* of a lit LED's colour, on the board around it */
    CORE_PERCENT = 22,            /* of white */
    RADIUS_PERCENT = 42,          /* of the pitch */
    CORE_RADIUS_PERCENT = 20,
};

static const uint8_t board[3] = {8, 8, 10};
static const uint8_t lenses[BXC_LED_COLORS][3] = {
    [BXC_DARK] = {32, 31, 34},     [BXC_RED] = {255, 40, 24},     [BXC_GREEN] = {40, 240, 56},
    [BXC_YELLOW] = {255, 204, 24}, [BXC_BLUE] = {48, 104, 255},   [BXC_MAGENTA] = {255, 56, 232},
    [BXC_CYAN] = {32, 232, 240},   [BXC_WHITE] = {240, 240, 255},
};

int bxc_image_scale(struct bxc_size size)
{
    int scale = PREFERRED_WIDTH_PX / BXC_MAX(BXC_MAX(size.width_px, size.height_px), 1);

    return BXC_MIN(BXC_MAX(scale, 1), LARGEST_DEFAULT_SCALE);
}

static uint8_t blend(int from, int to, int part, int whole)
{
    return (uint8_t)(from + (to - from) * part / whole);
}

static uint8_t shade_channel(int color, int shade, int channel)
{
    int lens = lenses[color][channel];

    if (color == BXC_DARK)
        return blend(board[channel], lens, BXC_MIN(shade, COVERED), COVERED);
    if (shade == CORE)
        return blend(lens, UINT8_MAX, CORE_PERCENT, 100);
    return blend(blend(board[channel], lens, GLOW_PERCENT, 100), lens, shade, COVERED);
}

/* How many of a pixel's SAMPLES x SAMPLES points lie within a radius of the square's middle. */
static int points_within(int scale, int x, int y, int radius_percent)
{
    int side = 2 * SAMPLES * scale;
    int radius = side * radius_percent / 100;
    int count = 0;

    for (int i = 0; i < SAMPLES * SAMPLES; i++) {
        int dx = 2 * (x * SAMPLES + i % SAMPLES) + 1 - side / 2;
        int dy = 2 * (y * SAMPLES + i / SAMPLES) + 1 - side / 2;

        count += dx * dx + dy * dy <= radius * radius;
    }
    return count;
}

static int shade_at(int scale, int x, int y)
{
    const int all = SAMPLES * SAMPLES;

    if (2 * points_within(scale, x, y, CORE_RADIUS_PERCENT) > all)
        return CORE;
    return (points_within(scale, x, y, RADIUS_PERCENT) * COVERED + all / 2) / all;
}

static void make_round(struct bxc_leds *leds)
{
    leds->palette_size = BXC_COUNT(leds->palette);
    for (int i = 0; i < leds->palette_size; i++) {
        for (int channel = 0; channel < 3; channel++)
            leds->palette[i][channel] =
                shade_channel(i % BXC_LED_COLORS, i / BXC_LED_COLORS, channel);
    }
    for (int y = 0; y < leds->scale; y++) {
        for (int x = 0; x < leds->scale; x++)
            leds->shades[y][x] = (uint8_t)(shade_at(leds->scale, x, y) * BXC_LED_COLORS);
    }
}

static void make_square(struct bxc_leds *leds)
{
    leds->palette_size = BXC_LED_COLORS;
    for (int color = 0; color < BXC_LED_COLORS; color++) {
        for (int channel = 0; channel < 3; channel++)
            leds->palette[color][channel] = color >> channel & 1 ? UINT8_MAX : 0;
    }
}

enum bxc_status bxc_leds_init(struct bxc_leds *leds, struct bxc_size size, int scale,
                              struct bxc_error *error)
{
    if (scale < 0 || scale > BXC_SCALE_MAX)
        return BXC_FAIL(error, BXC_BAD_INPUT, "a scale is from 1 to %d, not %d", BXC_SCALE_MAX,
                        scale);

    *leds = (struct bxc_leds){.scale = scale > 0 ? scale : bxc_image_scale(size)};
    leds->width_px = size.width_px * (uint32_t)leds->scale;
    leds->height_px = size.height_px * (uint32_t)leds->scale;
    if (leds->width_px == 0 || leds->height_px == 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "there are no pixels to make an image of");
    if (BXC_MAX(leds->width_px, leds->height_px) > BXC_PREVIEW_MAX_SIDE_PX ||
        (uint64_t)leds->width_px * leds->height_px > BXC_PREVIEW_MAX_PIXELS)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "at scale %d the image would be %ux%u, and the limit is %d pixels a side "
                        "and %d in all",
                        leds->scale, leds->width_px, leds->height_px, BXC_PREVIEW_MAX_SIDE_PX,
                        BXC_PREVIEW_MAX_PIXELS);
    if (leds->scale >= SMALLEST_ROUND_SCALE)
        make_round(leds);
    else
        make_square(leds);
    return BXC_OK;
}
