#include <png.h>
#include <stdlib.h>

#include "tests/fontgen/pictures.h"

static const struct bxc_image_options rgb = {.colors = BXC_COLORS_RGB};

static struct bxc_bytes grey_png(int width, int height, uint8_t level)
{
    struct bxc_buffer rows = {};

    bxc_put_fill(&rows, level, (size_t)width * height);
    return encode_png(
        (struct png_spec){width, height, PNG_COLOR_TYPE_GRAY, 8, .rows = keep(&rows)});
}

TEST(every_kind_of_png_is_read)
{
    static const struct {
        int color_type, bit_depth;
        const char *rows, *expected;
    } kinds[] = {
        {PNG_COLOR_TYPE_GRAY, 1, "80 40", "W. .W"},
        {PNG_COLOR_TYPE_GRAY, 2, "90 30", "W. .W"},
        {PNG_COLOR_TYPE_GRAY, 4, "87 0f", "W. .W"},
        {PNG_COLOR_TYPE_GRAY, 8, "80 7f 00 ff", "W. .W"},
        {PNG_COLOR_TYPE_GRAY, 16, "8080 7f00 00ff ffff", "W. .W"},
        {PNG_COLOR_TYPE_GRAY_ALPHA, 8, "ffff ff00 ff7f ff80", "W. .W"},
        {PNG_COLOR_TYPE_GRAY_ALPHA, 16, "ffffffff ffff0000 0000ffff ffffc000", "W. .W"},
        {PNG_COLOR_TYPE_RGB, 8, "ff0000 00ff00 0000ff 80807f", "RG BY"},
        {PNG_COLOR_TYPE_RGB, 16, "ffff00000000 0000ffff0000 00000000ffff 9000900000ff", "RG BY"},
        {PNG_COLOR_TYPE_RGBA, 8, "ff0000ff ffffff00 00ffffc0 ff00ff40", "R. C."},
        {PNG_COLOR_TYPE_PALETTE, 2, "10 b0", ".R GY"},
        {PNG_COLOR_TYPE_PALETTE, 8, "00 01 02 03", ".R GY"},
    };

    for (size_t i = 0; i < 2 * BXC_COUNT(kinds); i++) {
        struct png_spec spec = {2,
                                2,
                                kinds[i / 2].color_type,
                                kinds[i / 2].bit_depth,
                                i % 2,
                                .rows = hex(kinds[i / 2].rows)};

        if (spec.color_type == PNG_COLOR_TYPE_PALETTE) {
            spec.palette = hex("ffffff ff0000 00ff00 ffff00");
            spec.palette_alpha = hex("00");
        }
        assert_string_equal(decoded(encode_png(spec), rgb), kinds[i / 2].expected);
    }
}

TEST(a_sign_gets_only_the_colours_that_it_has)
{
    struct bxc_bytes png = png_of_art(".RGYBMCW", 8, 1);

    assert_string_equal(decoded(png, rgb), ".RGYBMCW");
    assert_string_equal(decoded(png, (struct bxc_image_options){.colors = BXC_COLORS_RED_GREEN}),
                        ".RGY.RGY");
    assert_string_equal(decoded(png, (struct bxc_image_options){.colors = BXC_COLORS_RED}),
                        ".RRRRRRR");
}

TEST(the_threshold_is_the_first_level_that_is_lit)
{
    struct bxc_image_options options = {BXC_COLORS_RED, .threshold = 40};

    assert_string_equal(decoded(grey_png(1, 1, 40), options), "R");
    assert_string_equal(decoded(grey_png(1, 1, 39), options), ".");
}

TEST(fitting_keeps_proportions_and_averages)
{
    struct bxc_image_options options = {BXC_COLORS_RGB, .fit = {4, 9}};

    assert_string_equal(decoded(png_of_art("RG", 2, 1), options), "RRGG RRGG");
    options.fit = (struct bxc_size){9, 1};
    assert_string_equal(decoded(png_of_art("RRG.BB R...BB", 6, 2), options), "R.B");
    options.fit = (struct bxc_size){2, 2};
    assert_string_equal(decoded(grey_png(301, 3, 128), options), "WW");
}

TEST(dithering_lights_a_share_in_step_with_the_shade)
{
    struct bxc_image_options options = {BXC_COLORS_RED, .dither = true};

    for (int level = 0; level <= 255; level += 51) {
        int lit = 0;

        for (const char *at = decoded(grey_png(100, 100, level), options); *at != '\0'; at++)
            lit += *at == 'R';
        assert_true(abs(lit - level * 10000 / 255) <= (level % 255 == 0 ? 0 : 100));
    }
}

TEST(other_formats_are_named)
{
    static const char *const cases[][2] = {
        {"25 50 44 46 2d", "is a PDF or Illustrator file"},
        {"52 49 46 46 00 00 00 00 57 45 42 50", "is a WebP file"},
        {"68 65 6c 6c 6f", "not a PNG, JPEG, GIF or BMP file"},
        {"", "empty"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_contains(decoded(hex(cases[i][0]), rgb), cases[i][1]);
}

TEST(every_truncation_and_every_changed_byte_is_an_error)
{
    struct bxc_bytes png = png_of_art("RG BY", 2, 2);

    for (size_t i = 0; i < png.size; i++) {
        struct bxc_buffer changed = {};

        assert_contains(decoded(bxc_bytes_slice(png, 0, i), rgb), "error: ");
        bxc_put_bytes(&changed, png);
        changed.data[i] ^= 0x04;
        assert_contains(decoded(keep(&changed), rgb), "error: ");
    }
}

/* The CRC-32 of a PNG chunk. */
static uint32_t chunk_crc(struct bxc_bytes bytes)
{
    uint32_t crc = UINT32_MAX;

    for (size_t i = 0; i < bytes.size * 8; i++)
        crc = crc >> 1 ^ ((crc ^ bytes.data[i / 8] >> i % 8) & 1 ? 0xEDB88320 : 0);
    return ~crc;
}

/* A small PNG whose header claims another size. */
static struct bxc_bytes claiming(uint32_t width, uint32_t height)
{
    struct bxc_bytes png = grey_png(1, 1, 0);
    struct bxc_buffer out = {};

    bxc_put_bytes(&out, bxc_bytes_slice(png, 0, 16));
    bxc_put_be32(&out, width);
    bxc_put_be32(&out, height);
    bxc_put_bytes(&out, bxc_bytes_slice(png, 24, 5));
    bxc_put_be32(&out, chunk_crc(bxc_bytes_from(bxc_buffer_bytes(&out), 12)));
    bxc_put_bytes(&out, bxc_bytes_from(png, 33));
    return keep(&out);
}

TEST(an_image_past_the_limits_is_refused_from_its_header)
{
    assert_lacks(decoded(grey_png(BXC_PANEL_MAX_PX, 1, 255), rgb), "error");
    assert_contains(decoded(claiming(BXC_PANEL_MAX_PX + 1, 1), rgb), "8193x1 is too large");
    assert_contains(decoded(claiming(8192, 4097), rgb), "32 megapixels");
    assert_contains(decoded(claiming(2000000000, 2000000000), rgb), "too large");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_png_is_read),
        cmocka_unit_test(a_sign_gets_only_the_colours_that_it_has),
        cmocka_unit_test(the_threshold_is_the_first_level_that_is_lit),
        cmocka_unit_test(fitting_keeps_proportions_and_averages),
        cmocka_unit_test(dithering_lights_a_share_in_step_with_the_shade),
        cmocka_unit_test(other_formats_are_named),
        cmocka_unit_test(every_truncation_and_every_changed_byte_is_an_error),
        cmocka_unit_test(an_image_past_the_limits_is_refused_from_its_header),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
