#include "fontgen/notices.h"

#include <string.h>

#include "formats/font.h"

enum {
    CHANNELS = BXC_RGBA_CHANNELS,
    FULL = BXC_RGBA_FULL,
    MOST_SAMPLES = 512,   /* along a side: shares of a large image need not be exact */
    CLEAR_CONTRAST = 96,  /* a pixel this far from the background was drawn to be seen */
    LEAST_PAPER_PART = 4, /* less than a quarter of the picture is a frame, not a background */
    LEAST_LOST_PART = 5,  /* less than a fifth of the drawing is an outline or a shadow */
};

/* A source has the same words as the options, without the dashes. */
static const char *const wordings[BXC_IMAGE_NOTICE_COUNT] = {
    [BXC_IMAGE_ANIMATED] = N_("it is animated, and only its first frame is used"),
    [BXC_IMAGE_LIT_BACKGROUND] = N_(
        "its light background is lit, and dark lettering is not; '--background auto' makes it dark "
        "and lights the rest, '--invert' shows a negative, and '--background none' keeps it"),
    [BXC_IMAGE_LOST_IN_BACKGROUND] = N_(
        "much of it cannot be told from its background in this sign's colours; '--background auto' "
        "makes that dark and lights the rest, and '--background none' keeps it"),
    [BXC_IMAGE_LOST_IN_DARK] =
        N_("much of it is not lit, being dark or of a colour that the sign lacks; '--background "
           "white' lights all that is not white, and '--background none' keeps it"),
    [BXC_IMAGE_UNLIT] =
        N_("no LED is lit: it is too dark, too thin for its size, or of a colour that "
           "the sign lacks; try '--background auto' or a lower '--threshold'"),
    [BXC_IMAGE_BLANK] = N_("no LED is lit: black and transparent are both dark"),
};

void bxc_put_image_notice(struct bxc_buffer *out, enum bxc_image_notice notice, bool in_source)
{
    for (const char *at = _(wordings[notice]); *at != '\0'; at++) {
        if (*at != '-' || !in_source)
            bxc_put_u8(out, (uint8_t)*at);
    }
}

/* How bright each of the sign's LEDs is over a patch of this pixel. */
static void show(const uint8_t *pixel, const struct bxc_image_options *options,
                 uint8_t shown[CHANNELS])
{
    int brightest = BXC_MAX(pixel[0], BXC_MAX(pixel[1], pixel[2]));

    for (int channel = 0; channel < CHANNELS; channel++) {
        int level = (options->colors == BXC_COLORS_RED ? brightest : pixel[channel]) *
                    pixel[BXC_RGBA_OPACITY] / FULL;

        if (!options->dither)
            level = level >= options->threshold ? FULL : 0;
        shown[channel] = (uint8_t)(options->colors >> channel & 1 ? level : 0);
    }
}

/* Counts of sampled pixels. Those that are lost are drawn, but look like the paper on the sign. */
struct survey {
    size_t all, paper, drawn, lost;
};

static void survey_pixel(struct survey *survey, const uint8_t *pixel, const uint8_t *paper,
                         const struct bxc_image_options *options)
{
    int distance = paper[BXC_RGBA_OPACITY] == 0 ? FULL : bxc_color_distance(pixel, paper);
    uint8_t shown[CHANNELS];
    uint8_t shown_paper[CHANNELS];

    survey->all++;
    if (pixel[BXC_RGBA_OPACITY] < FULL - BXC_COLOR_NOISE)
        return;
    survey->paper += distance < BXC_COLOR_NOISE;
    if (distance < CLEAR_CONTRAST)
        return;
    show(pixel, options, shown);
    show(paper, options, shown_paper);
    survey->drawn++;
    survey->lost += bxc_color_distance(shown, shown_paper) < BXC_COLOR_NOISE;
}

/* The notice that the background calls for, or BXC_IMAGE_NOTICE_COUNT. */
static enum bxc_image_notice review_background(const struct bxc_rgba *pixels,
                                               const struct bxc_image_options *options)
{
    struct bxc_size size = pixels->size;
    struct survey survey = {};
    uint8_t paper[BXC_RGBA_BYTES];

    if (options->background.kind == BXC_BACKGROUND_NONE || !bxc_background_find(pixels, paper))
        return BXC_IMAGE_NOTICE_COUNT;
    for (size_t y = 0; y < size.height_px; y += size.height_px / MOST_SAMPLES + 1U) {
        for (size_t x = 0; x < size.width_px; x += size.width_px / MOST_SAMPLES + 1U)
            survey_pixel(&survey, bxc_rgba_at(pixels, x, y), paper, options);
    }

    bool light = BXC_MIN(paper[0], BXC_MIN(paper[1], paper[2])) >= BXC_IMAGE_THRESHOLD;
    if (light && survey.drawn > 0 && survey.paper * LEAST_PAPER_PART >= survey.all)
        return BXC_IMAGE_LIT_BACKGROUND;
    if (survey.lost > 0 && survey.lost * LEAST_LOST_PART >= survey.drawn)
        return paper[BXC_RGBA_OPACITY] == 0 ? BXC_IMAGE_LOST_IN_DARK : BXC_IMAGE_LOST_IN_BACKGROUND;
    return BXC_IMAGE_NOTICE_COUNT;
}

static bool is_blank(const struct bxc_rgba *pixels)
{
    static const uint8_t black[BXC_RGBA_BYTES] = {0, 0, 0, FULL};
    size_t count = (size_t)pixels->size.width_px * pixels->size.height_px;
    bool all_black = true;
    bool all_clear = true;

    for (size_t i = 0; i < count && (all_black || all_clear); i++) {
        const uint8_t *pixel = pixels->pixels + i * BXC_RGBA_BYTES;

        all_black &= memcmp(pixel, black, sizeof black) == 0;
        all_clear &= pixel[BXC_RGBA_OPACITY] == 0;
    }
    return all_black || all_clear;
}

void bxc_image_review(struct bxc_image *image, const struct bxc_rgba *pixels,
                      const struct bxc_image_options *options)
{
    struct bxc_size size = image->bitmap.size;
    struct bxc_bytes leds = {image->bitmap.pixels, (size_t)size.width_px * size.height_px};
    enum bxc_image_notice notice = review_background(pixels, options);

    if (notice == BXC_IMAGE_NOTICE_COUNT && bxc_glyph_blank(leds))
        notice = is_blank(pixels) ? BXC_IMAGE_BLANK : BXC_IMAGE_UNLIT;
    if (notice != BXC_IMAGE_NOTICE_COUNT)
        image->notices[notice] = true;
    image->notices[BXC_IMAGE_ANIMATED] = pixels->animated;
}
