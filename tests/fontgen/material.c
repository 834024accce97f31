#include "tests/fontgen/material.h"

#include <png.h>
#include <string.h>

#include "fontgen/recipe.h"

static const char color_letters[] = ".RGYBMCW";

const char tiny_bdf[] =
    "STARTFONT 2.1\nFONT tiny\nSIZE 8 72 72\nFONTBOUNDINGBOX 6 8 0 -2\n"
    "STARTPROPERTIES 5\nPIXEL_SIZE 8\nFONT_ASCENT 6\nFONT_DESCENT 2\n"
    "CHARSET_REGISTRY \"ISO10646\"\nCHARSET_ENCODING \"1\"\nENDPROPERTIES\nCHARS 2\n"
    "STARTCHAR F\nENCODING 70\nSWIDTH 750 0\nDWIDTH 6 0\nBBX 4 5 1 0\n"
    "BITMAP\nF0\n80\nE0\n80\n80\nENDCHAR\n"
    "STARTCHAR g\nENCODING 103\nSWIDTH 750 0\nDWIDTH 6 0\nBBX 3 5 0 -2\n"
    "BITMAP\nE0\nA0\nE0\n20\nC0\nENDCHAR\nENDFONT\n";
const char bdf_f[] = "...... .####. .#.... .###.. .#.... .#.... ...... ......";
const char bdf_g[] = "...... ...... ...... ###... #.#... ###... ..#... ##....";

const char *font_file(const char *family)
{
    struct bxc_fontgen fontgen = {};
    struct bxc_recipe recipe = {{&family, 1, nullptr}, .cell = {24, 24}, .charset = BXC_GB2312};
    struct bxc_error error;
    const char *path = "";

    assert_ok(bxc_recipe_check_source(&fontgen, &recipe, 0, &path, &error), &error);
    path = formatted("%s", path);
    bxc_fontgen_clear(&fontgen);
    return path;
}

const char *cell_art(struct bxc_bytes table, struct bxc_size cell, size_t index)
{
    struct bxc_bytes glyph = bxc_bytes_from(table, index * bxc_cell_bytes(cell));
    struct bxc_buffer art = {};

    for (int y = 0; y < cell.height_px; y++) {
        bxc_put_text(&art, y > 0 ? " " : "");
        for (int x = 0; x < cell.width_px; x++)
            bxc_put_u8(&art, bxc_glyph_lit(glyph, cell, x, y) ? '#' : '.');
    }
    return (const char *)keep(&art).data;
}

const char *bitmap_art(const struct bxc_bitmap *bitmap)
{
    struct bxc_buffer art = {};

    for (int y = 0; y < bitmap->size.height_px; y++) {
        bxc_put_text(&art, y > 0 ? " " : "");
        for (int x = 0; x < bitmap->size.width_px; x++)
            bxc_put_u8(&art, color_letters[bxc_bitmap_get(bitmap, x, y)]);
    }
    return (const char *)keep(&art).data;
}

static void collect(png_structp png, uint8_t *bytes, size_t size)
{
    bxc_put_bytes(png_get_io_ptr(png), (struct bxc_bytes){bytes, size});
}

struct bxc_bytes encode_png(struct png_spec spec)
{
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
    png_infop info = png_create_info_struct(png);
    struct bxc_buffer out = {};

    png_set_write_fn(png, &out, collect, nullptr);
    png_set_IHDR(png, info, spec.width, spec.height, spec.bit_depth, spec.color_type,
                 spec.interlaced, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    if (spec.palette.size > 0)
        png_set_PLTE(png, info, (const png_color *)spec.palette.data, (int)spec.palette.size / 3);
    if (spec.palette_alpha.size > 0)
        png_set_tRNS(png, info, spec.palette_alpha.data, (int)spec.palette_alpha.size, nullptr);
    png_write_info(png, info);
    assert_int_equal(spec.rows.size, png_get_rowbytes(png, info) * spec.height);
    for (int passes = png_set_interlace_handling(png); passes > 0; passes--) {
        for (int y = 0; y < spec.height; y++)
            png_write_row(png, spec.rows.data + y * png_get_rowbytes(png, info));
    }
    png_write_end(png, nullptr);
    png_destroy_write_struct(&png, &info);
    return keep(&out);
}

struct bxc_bytes png_of_art(const char *art, int width, int height)
{
    size_t size = (size_t)width * height * 3;
    uint8_t *rows = bxc_arena_alloc(test_arena(), size, 1);

    for (int x = 0, y = 0; *art != '\0'; art++) {
        if (*art == ' ') {
            x = 0;
            y++;
            continue;
        }
        for (int channel = 0; channel < 3; channel++)
            rows[(y * width + x) * 3 + channel] =
                (strchr(color_letters, *art) - color_letters) >> channel & 1 ? 255 : 0;
        x++;
    }
    return encode_png(
        (struct png_spec){width, height, PNG_COLOR_TYPE_RGB, 8, .rows = {rows, size}});
}
