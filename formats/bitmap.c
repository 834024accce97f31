#include "formats/bitmap.h"

#include <stdlib.h>

enum bxc_status bxc_bitmap_init(struct bxc_bitmap *bitmap, struct bxc_size size,
                                struct bxc_error *error)
{
    uint8_t *pixels = calloc((size_t)size.width_px * size.height_px + 1, 1);

    *bitmap = (struct bxc_bitmap){};
    if (pixels == nullptr)
        return BXC_NO_MEMORY(error);
    *bitmap = (struct bxc_bitmap){size, pixels};
    return BXC_OK;
}

void bxc_bitmap_clear(struct bxc_bitmap *bitmap)
{
    free(bitmap->pixels);
    *bitmap = (struct bxc_bitmap){};
}

static bool inside(struct bxc_size size, int x, int y)
{
    return x >= 0 && y >= 0 && x < size.width_px && y < size.height_px;
}

uint8_t bxc_bitmap_get(const struct bxc_bitmap *bitmap, int x, int y)
{
    if (!inside(bitmap->size, x, y))
        return BXC_DARK;
    return bitmap->pixels[(size_t)y * bitmap->size.width_px + (size_t)x];
}

void bxc_bitmap_set(struct bxc_bitmap *bitmap, int x, int y, uint8_t color)
{
    if (inside(bitmap->size, x, y))
        bitmap->pixels[(size_t)y * bitmap->size.width_px + (size_t)x] = color;
}

uint8_t bxc_dots_planes(enum bxc_colors colors)
{
    return colors == BXC_COLORS_RGB ? 3 : 2;
}

static uint8_t run_byte(const struct bxc_bitmap *bitmap, int x, int y, unsigned plane)
{
    unsigned lit = 0;

    for (int i = 0; i < 8; i++)
        lit = lit << 1 | ((unsigned)bxc_bitmap_get(bitmap, x + i, y) >> plane & 1U);
    return (uint8_t)~lit;
}

void bxc_put_dots(struct bxc_buffer *out, const struct bxc_bitmap *bitmap, uint8_t planes)
{
    for (int y = 0; y < bitmap->size.height_px; y++) {
        for (int x = 0; x < bitmap->size.width_px; x += 8) {
            for (unsigned plane = 0; plane < planes; plane++)
                bxc_put_u8(out, run_byte(bitmap, x, y, plane));
        }
    }
}

uint8_t bxc_dots_get(const struct bxc_dots *dots, int x, int y)
{
    if (!inside(dots->size, x, y) || x / 8 >= dots->width_bytes)
        return BXC_DARK;

    size_t run = ((size_t)y * dots->width_bytes + (size_t)x / 8) * dots->planes;
    struct bxc_bytes planes = bxc_bytes_slice(dots->bytes, run, dots->planes);
    unsigned color = 0;
    for (size_t plane = 0; plane < planes.size; plane++)
        color |= (~(unsigned)planes.data[plane] >> (7 - x % 8) & 1U) << plane;
    return (uint8_t)color;
}
