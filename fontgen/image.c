#include "fontgen/image.h"

#include <stdlib.h>

#include "base/disk.h"
#include "fontgen/notices.h"

enum { CHANNELS = BXC_RGBA_CHANNELS, FULL = BXC_RGBA_FULL };

static struct bxc_size fitted_size(struct bxc_size size, struct bxc_size fit)
{
    uint32_t width = size.width_px;
    uint32_t height = size.height_px;

    if (fit.width_px == 0 || fit.height_px == 0)
        return size;
    if (width * fit.height_px >= height * fit.width_px)
        fit.height_px = (uint16_t)BXC_MAX((height * fit.width_px + width / 2) / width, 1);
    else
        fit.width_px = (uint16_t)BXC_MAX((width * fit.height_px + height / 2) / height, 1);
    return fit;
}

/* The part of source pixel `from` that lies under scaled pixel `to`, when a side of `from_count`
 * pixels becomes one of `to_count`. The parts under one scaled pixel add up to `from_count`. */
static uint32_t overlap(uint32_t from, uint32_t from_count, uint32_t to, uint32_t to_count)
{
    return BXC_MIN((from + 1) * to_count, (to + 1) * from_count) -
           BXC_MAX(from * to_count, to * from_count);
}

/* The mean of what lies under one pixel of the scaled image, as seen against black. */
static void sample(const struct bxc_rgba *image, struct bxc_size size, uint32_t x, uint32_t y,
                   int levels[CHANNELS])
{
    uint32_t width = image->size.width_px;
    uint32_t height = image->size.height_px;
    uint64_t sums[CHANNELS] = {};
    uint64_t whole = BXC_MAX((uint64_t)width * height, 1) * FULL;

    for (uint32_t v = y * height / size.height_px; v * size.height_px < (y + 1) * height; v++) {
        uint64_t tall = overlap(v, height, y, size.height_px);

        for (uint32_t u = x * width / size.width_px; u * size.width_px < (x + 1) * width; u++) {
            const uint8_t *pixel = bxc_rgba_at(image, u, v);
            uint64_t weight = tall * overlap(u, width, x, size.width_px) * pixel[BXC_RGBA_OPACITY];

            for (int channel = 0; channel < CHANNELS; channel++)
                sums[channel] += weight * pixel[channel];
        }
    }
    for (int channel = 0; channel < CHANNELS; channel++)
        levels[channel] = (int)((sums[channel] + whole / 2) / whole);
}

/* Floyd-Steinberg: what a pixel could not show is owed to its neighbours, in sixteenths. The two
 * rows have a spare pixel at each end. */
struct debts {
    int (*this_row)[CHANNELS], (*next_row)[CHANNELS];
};

static bool dither(struct debts debts, int x, int channel, int level, int threshold)
{
    level += debts.this_row[x + 1][channel] / 16;
    debts.this_row[x + 1][channel] = 0;

    int debt = level >= threshold ? level - FULL : level;
    debts.this_row[x + 2][channel] += debt * 7;
    debts.next_row[x][channel] += debt * 3;
    debts.next_row[x + 1][channel] += debt * 5;
    debts.next_row[x + 2][channel] += debt;
    return level >= threshold;
}

static void light_row(const struct bxc_rgba *image, const struct bxc_image_options *options,
                      struct debts debts, int y, struct bxc_bitmap *bitmap)
{
    int threshold = options->threshold;

    for (int x = 0; x < bitmap->size.width_px; x++) {
        int levels[CHANNELS];
        unsigned color = BXC_DARK;

        sample(image, bitmap->size, (uint32_t)x, (uint32_t)y, levels);
        if (options->colors == BXC_COLORS_RED)
            levels[0] = BXC_MAX(levels[0], BXC_MAX(levels[1], levels[2]));
        for (int channel = 0; channel < CHANNELS; channel++) {
            int level = levels[channel];
            /* Black and transparent stay dark, whatever their neighbours are owed. */
            bool lit = options->dither ? dither(debts, x, channel, level, threshold) && level > 0
                                       : level >= threshold;

            color |= (unsigned)lit << channel;
        }
        bxc_bitmap_set(bitmap, x, y, (uint8_t)(color & options->colors));
    }
}

static enum bxc_status reduce(const struct bxc_rgba *image, const struct bxc_image_options *options,
                              struct bxc_bitmap *bitmap, struct bxc_error *error)
{
    struct bxc_size size = fitted_size(image->size, options->fit);
    size_t row_length = size.width_px + 2U;
    int (*rows)[CHANNELS] = calloc(2 * row_length, sizeof *rows);

    if (rows == nullptr)
        return BXC_NO_MEMORY(error);
    struct debts debts = {rows, rows + row_length};
    enum bxc_status status = bxc_bitmap_init(bitmap, size, error);
    for (int y = 0; status == BXC_OK && y < size.height_px; y++) {
        light_row(image, options, debts, y, bitmap);
        debts = (struct debts){debts.next_row, debts.this_row};
    }
    free(rows);
    return status;
}

static void invert_color(uint8_t color[CHANNELS])
{
    for (int channel = 0; channel < CHANNELS; channel++)
        color[channel] ^= FULL;
}

static enum bxc_status convert(struct bxc_rgba *pixels, struct bxc_image_options options,
                               struct bxc_image *image, struct bxc_error *error)
{
    size_t count = (size_t)pixels->size.width_px * pixels->size.height_px;

    if (options.threshold == 0)
        options.threshold = BXC_IMAGE_THRESHOLD;
    if (options.invert) {
        for (size_t i = 0; i < count; i++)
            invert_color(pixels->pixels + i * BXC_RGBA_BYTES);
        invert_color(options.background.color); /* which is named as the file has it */
    }
    BXC_TRY(bxc_background_remove(pixels, options.background, options.colors, error));
    BXC_TRY(reduce(pixels, &options, &image->bitmap, error));
    bxc_image_review(image, pixels, &options);
    return BXC_OK;
}

enum bxc_status bxc_image_decode(struct bxc_bytes file, const struct bxc_image_options *options,
                                 struct bxc_image *image, struct bxc_error *error)
{
    struct bxc_rgba pixels;

    *image = (struct bxc_image){};
    BXC_TRY(bxc_rgba_decode(file, &pixels, error));
    enum bxc_status status = convert(&pixels, *options, image, error);
    free(pixels.pixels);
    return status;
}

enum bxc_status bxc_image_load(const char *path, const struct bxc_image_options *options,
                               struct bxc_image *image, struct bxc_error *error)
{
    struct bxc_buffer file = {};
    enum bxc_status status = bxc_disk_read(path, BXC_IMAGE_MAX_BYTES, _("an image"), &file, error);

    *image = (struct bxc_image){};
    if (status == BXC_OK &&
        bxc_image_decode(bxc_buffer_bytes(&file), options, image, error) != BXC_OK)
        status = bxc_error_prefix(error, "%s", path);
    bxc_buffer_clear(&file);
    return status;
}
