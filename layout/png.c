#include <png.h>
#include <stdlib.h>

#include "layout/leds.h"

/* Rows of LEDs repeat so much that trying harder gains little. */
enum { COMPRESSION_LEVEL = 4 };

static void append(png_structp png, png_bytep data, size_t size)
{
    bxc_put_bytes(png_get_io_ptr(png), (struct bxc_bytes){data, size});
}

static void flush(png_structp)
{
}

/* In place of libpng's own, which prints. */
static void give_up(png_structp png, png_const_charp)
{
    png_longjmp(png, 1);
}

static void put_header(png_structp png, png_infop info, const struct bxc_leds *leds)
{
    png_color palette[BXC_COUNT(leds->palette)];

    for (int i = 0; i < leds->palette_size; i++)
        palette[i] = (png_color){leds->palette[i][0], leds->palette[i][1], leds->palette[i][2]};
    png_set_IHDR(png, info, leds->width_px, leds->height_px, 8, PNG_COLOR_TYPE_PALETTE,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_PLTE(png, info, palette, leds->palette_size);
    png_set_compression_level(png, COMPRESSION_LEVEL);
    png_write_info(png, info);
}

static void put_rows(png_structp png, const struct bxc_leds *leds, const struct bxc_bitmap *bitmap,
                     uint8_t *row)
{
    for (int y = 0; y < (int)leds->height_px; y++) {
        const uint8_t *colors = bitmap->pixels + (size_t)(y / leds->scale) * bitmap->size.width_px;

        for (int x = 0; x < bitmap->size.width_px; x++)
            bxc_leds_draw(leds, colors[x], y % leds->scale, row + x * leds->scale);
        png_write_row(png, row);
    }
}

/* With a valid header and a buffer to write to, libpng can only run out of memory. */
static bool encode(png_structp png, png_infop info, const struct bxc_leds *leds,
                   const struct bxc_bitmap *bitmap, uint8_t *row)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    put_header(png, info, leds);
    put_rows(png, leds, bitmap, row);
    png_write_end(png, info);
    return true;
}

enum bxc_status bxc_png_write(const struct bxc_bitmap *bitmap, int scale, struct bxc_buffer *out,
                              struct bxc_error *error)
{
    struct bxc_leds leds;

    BXC_TRY(bxc_leds_init(&leds, bitmap->size, scale, error));

    uint8_t *row = malloc(leds.width_px);
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, give_up, nullptr);
    png_infop info = png_create_info_struct(png);
    bool encoded = row != nullptr && info != nullptr;

    if (encoded) {
        png_set_write_fn(png, out, append, flush);
        encoded = encode(png, info, &leds, bitmap, row);
    }
    png_destroy_write_struct(&png, &info);
    free(row);
    return encoded ? bxc_buffer_check(out, error) : BXC_NO_MEMORY(error);
}
