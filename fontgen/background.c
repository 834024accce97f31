#include "fontgen/background.h"

#include <stdlib.h>
#include <string.h>

#include "base/scan.h"

enum {
    CHANNELS = BXC_RGBA_CHANNELS,
    FULL = BXC_RGBA_FULL,
    HEX_COLOR_DIGITS = 6,
    LEAST_TINT = 64, /* a channel must stand this far above the weakest to give ink its colour */
};

static const struct bxc_word kind_words[] = {
    {"auto", BXC_BACKGROUND_AUTO},
    {"none", BXC_BACKGROUND_NONE},
    {"black", BXC_BACKGROUND_COLOR}, /* the one colour that no LED has */
    {"自动", BXC_BACKGROUND_AUTO},
    {"无", BXC_BACKGROUND_NONE},
    {"黑色", BXC_BACKGROUND_COLOR},
    {"黑", BXC_BACKGROUND_COLOR},
    {},
};

enum bxc_status bxc_background_parse(const char *text, struct bxc_background *background,
                                     struct bxc_error *error)
{
    const struct bxc_word *kind = bxc_word_find(kind_words, text);
    const struct bxc_word *color = bxc_word_find(bxc_color_words, text);
    struct bxc_scan scan = bxc_scan_of(text);
    uint64_t rgb = 0;

    bxc_scan_text(&scan, "#");
    if (kind == nullptr && color == nullptr &&
        (bxc_scan_digits(&scan, 16, &rgb) != HEX_COLOR_DIGITS || !bxc_scan_ended(&scan)))
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "expected auto, none, or a colour such as white or F5F0E1, not '%.60s'",
                        text);
    background->kind =
        kind != nullptr ? (enum bxc_background_kind)kind->value : BXC_BACKGROUND_COLOR;
    for (int channel = 0; channel < CHANNELS; channel++) {
        if (color != nullptr)
            background->color[channel] = color->value & 1 << channel ? FULL : 0;
        else
            background->color[channel] = (uint8_t)(rgb >> 8 * (CHANNELS - 1 - channel));
    }
    return BXC_OK;
}

int bxc_color_distance(const uint8_t a[CHANNELS], const uint8_t b[CHANNELS])
{
    return BXC_MAX(abs(a[0] - b[0]), BXC_MAX(abs(a[1] - b[1]), abs(a[2] - b[2])));
}

/* ---- Finding it */

static size_t edge_length(const struct bxc_rgba *image)
{
    return 2 * ((size_t)image->size.width_px + image->size.height_px);
}

/* Counts along the top and the bottom, and then down the two sides. */
static const uint8_t *edge_pixel(const struct bxc_rgba *image, size_t index)
{
    size_t width = image->size.width_px;
    size_t along = index / 2;
    size_t far_side = index % 2;

    return along < width ? bxc_rgba_at(image, along, far_side * (image->size.height_px - 1U))
                         : bxc_rgba_at(image, far_side * (width - 1), along - width);
}

static uint8_t edge_median(const struct bxc_rgba *image, int channel)
{
    size_t counts[FULL + 1] = {};
    uint8_t level = 0;

    for (size_t i = 0; i < edge_length(image); i++)
        counts[edge_pixel(image, i)[channel]]++;
    for (size_t seen = counts[0]; 2 * seen < edge_length(image); seen += counts[level])
        level++;
    return level;
}

bool bxc_background_find(const struct bxc_rgba *image, uint8_t pixel[BXC_RGBA_BYTES])
{
    size_t alike = 0;

    for (int channel = 0; channel < BXC_RGBA_BYTES; channel++)
        pixel[channel] = edge_median(image, channel);
    if (pixel[BXC_RGBA_OPACITY] <= FULL / 2) {
        memset(pixel, 0, BXC_RGBA_BYTES);
        return true;
    }
    for (size_t i = 0; i < edge_length(image); i++)
        alike += bxc_color_distance(edge_pixel(image, i), pixel) < BXC_COLOR_NOISE;
    return 2 * alike > edge_length(image);
}

/* ---- Taking it away */

/* Raises the ink until its strongest channel that the sign has is full. Ink with no tint that the
 * sign can show (black, grey, or blue on a red and green sign) becomes white, to light them all. */
static void brighten(const int ink[CHANNELS], enum bxc_colors colors, uint8_t *pixel)
{
    int weakest = BXC_MIN(ink[0], BXC_MIN(ink[1], ink[2]));
    int strongest = 0;

    for (int channel = 0; channel < CHANNELS; channel++) {
        if (colors >> channel & 1)
            strongest = BXC_MAX(strongest, ink[channel]);
    }

    bool tinted = strongest > 0 && strongest - weakest >= LEAST_TINT;
    for (int channel = 0; channel < CHANNELS; channel++)
        pixel[channel] = (uint8_t)(tinted ? BXC_MIN(ink[channel] * FULL / strongest, FULL) : FULL);
}

/* Takes a pixel for ink that covers part of the paper, so that the smoothed edge of a red letter on
 * white is thin red, and leaves no pink fringe. `reach` is the distance of a full cover. */
static void lift_ink(uint8_t *pixel, const uint8_t paper[CHANNELS], int reach,
                     enum bxc_colors colors)
{
    int distance = bxc_color_distance(pixel, paper);
    int ink[CHANNELS];

    if (distance < BXC_COLOR_NOISE) {
        memset(pixel, 0, BXC_RGBA_BYTES);
        return;
    }
    for (int channel = 0; channel < CHANNELS; channel++) {
        int level = paper[channel] + (pixel[channel] - paper[channel]) * reach / distance;

        ink[channel] = BXC_MAX(0, BXC_MIN(level, FULL));
    }
    brighten(ink, colors, pixel);
    pixel[BXC_RGBA_OPACITY] = (uint8_t)(pixel[BXC_RGBA_OPACITY] * distance / reach);
}

enum bxc_status bxc_background_remove(struct bxc_rgba *image, struct bxc_background background,
                                      enum bxc_colors colors, struct bxc_error *error)
{
    uint8_t paper[BXC_RGBA_BYTES] = {};
    int reach = 0;

    if (background.kind == BXC_BACKGROUND_AUTO && !bxc_background_find(image, paper))
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "its edge has no one colour to take for the background; name the colour "
                        "in place of 'auto'");
    if (background.kind == BXC_BACKGROUND_COLOR)
        memcpy(paper, background.color, CHANNELS);
    else if (paper[BXC_RGBA_OPACITY] == 0)
        return BXC_OK;

    for (int channel = 0; channel < CHANNELS; channel++)
        reach = BXC_MAX(reach, BXC_MAX(paper[channel], FULL - paper[channel]));
    for (size_t y = 0; y < image->size.height_px; y++) {
        for (size_t x = 0; x < image->size.width_px; x++)
            lift_ink(bxc_rgba_at(image, x, y), paper, reach, colors);
    }
    return BXC_OK;
}
