/* JPEG, GIF and BMP. */
#include <stdio.h>
#include <string.h>

#include <jpeglib.h>

#include "tests/fontgen/pictures.h"

static const struct bxc_image_options rgb = {.colors = BXC_COLORS_RGB};

/* A letter for each block of a JPEG whose longer side has that many. */
static const char *blocks_of(struct bxc_bytes jpeg, uint16_t count)
{
    return decoded(jpeg, (struct bxc_image_options){BXC_COLORS_RGB, .fit = {count, count}});
}

static struct bxc_bytes patched(struct bxc_bytes file, size_t offset, const char *bytes)
{
    struct bxc_buffer out = {};

    bxc_put_bytes(&out, bxc_bytes_slice(file, 0, offset));
    bxc_put_bytes(&out, hex(bytes));
    bxc_put_bytes(&out, bxc_bytes_from(file, out.size));
    return keep(&out);
}

static size_t offset_of(struct bxc_bytes file, const char *bytes)
{
    size_t offset = 0;

    while (!bxc_bytes_start_with(bxc_bytes_from(file, offset), hex(bytes)))
        assert_true(++offset < file.size);
    return offset;
}

TEST(every_kind_of_jpeg_is_read)
{
    static const struct jpeg_spec kinds[] = {
        {".RGY BMCW", .color_space = JCS_YCbCr},
        {".RGY BMCW", .color_space = JCS_RGB},
        {".RGY BMCW", .color_space = JCS_CMYK},
        {".RGY BMCW", .color_space = JCS_YCCK},
        {".RGY BMCW", .color_space = JCS_CMYK, .without_adobe_marker = true},
        {".RGY BMCW", .scan_count = 100},
        {"W..W .WW.", .color_space = JCS_GRAYSCALE},
    };

    for (size_t i = 0; i < BXC_COUNT(kinds); i++)
        assert_string_equal(blocks_of(encode_jpeg(kinds[i]), 4), kinds[i].art);
}

TEST(a_jpeg_is_turned_by_its_exif_in_either_byte_order)
{
    /* By orientation: where the stored top row and left column belong. 0 and 9 mean nothing. */
    static const char *const turned[] = {"RGB YMC",  "RGB YMC",  "BGR CMY",  "CMY BGR",  "YMC RGB",
                                         "RY GM BC", "YR MG CB", "CB MG YR", "BC GM RY", "RGB YMC"};
    const char *mark = "457869660000";

    for (size_t i = 0; i < BXC_COUNT(turned); i++) {
        const char *tiffs[] = {
            formatted("49492a00 08000000 0200 0f01 0200 01000000 06000000 "
                      "1201 0300 01000000 %02zx000000",
                      i),
            formatted("4d4d002a 0000000a 0000 0001 0112 0003 00000001 00%02zx0000", i),
        };

        for (size_t order = 0; order < BXC_COUNT(tiffs); order++) {
            struct jpeg_spec spec = {"RGB YMC",
                                     .exif = hex(formatted("%s %s", mark, tiffs[order]))};

            assert_string_equal(blocks_of(encode_jpeg(spec), 3), turned[i]);
        }
    }

    struct jpeg_spec astray = {"RGB YMC", .exif = hex(formatted("%s 49492a00 f0ffffff", mark))};
    assert_string_equal(blocks_of(encode_jpeg(astray), 3), "RGB YMC");
}

TEST(every_kind_of_gif_is_read)
{
    const char *tall = "R. G. Y. B. M. C. W. .R .G .Y";

    assert_string_equal(decoded(encode_gif((struct gif_spec){.art = ".RGY BMCW"}), rgb),
                        ".RGY BMCW");
    assert_string_equal(decoded(encode_gif((struct gif_spec){tall, .interlaced = true}), rgb),
                        tall);
    assert_string_equal(decoded(encode_gif((struct gif_spec){"RG", .local_palette = true}), rgb),
                        "RG");
    assert_string_equal(decoded(encode_gif((struct gif_spec){"RW", .transparent = 'W'}), rgb),
                        "R.");
    assert_string_equal(decoded(encode_gif((struct gif_spec){"RG", .left = 1, .top = 1}), rgb),
                        ".... .RG. ....");
    assert_string_equal(decoded(encode_gif((struct gif_spec){"RG", .animated = true}), rgb), "RG");
    /* A canvas that is too small for its frame. */
    assert_string_equal(
        decoded(patched(encode_gif((struct gif_spec){.art = "RG"}), 6, "0000 0000"), rgb), "RG");
}

TEST(every_kind_of_bmp_is_read)
{
    const char *palette = "0000ff00 00ff0000 ff000000";
    const char *masks = "000000ff 0000ff00 00ff0000 ff000000";
    const char *rows = "ff0000 000000 0000 0000ff 00ff00 0000";
    const struct bmp_spec kinds[] = {
        {40, 2, 2, 24, 0, "", rows},
        {40, 2, 2, 24, 0, "0000", rows}, /* a gap before the rows */
        {124, 2, 2, 24, 0, "", rows},
        {12, 2, 2, 24, 0, "", rows},
        {40, 2, -2, 24, 0, "", "0000ff 00ff00 0000 ff0000 000000"},
        {40, 2, 2, 8, 0, palette, "02c8 0000 0001 0000"}, /* with a colour past the palette */
        {12, 2, 2, 8, 0, "0000ff 00ff00 ff0000 000000", "0203 0000 0001 0000"},
        {40, 2, 2, 4, 0, palette, "2f000000 01000000"},
        {40, 2, 2, 16, 0, "", "1f00 0000 007c e003"},
        {40, 2, 2, 16, 3, "00f80000 e0070000 1f000000", "1f00 0000 00f8 e007"},
        {40, 2, 2, 32, 0, "", "ff000000 00000000 0000ff00 00ff0000"},
        {56, 2, 2, 32, 3, masks, "ffff0000 00ffffff ff0000ff ff00ff00"},
        {108, 2, 2, 32, 3, masks, "ffff0000 00ffffff ff0000ff ff00ff00"},
    };

    for (size_t i = 0; i < BXC_COUNT(kinds); i++)
        assert_string_equal(decoded(encode_bmp(kinds[i]), rgb), "RG B.");
    assert_string_equal(
        decoded(encode_bmp((struct bmp_spec){40, 3, 1, 1, 0, "ffffff00 00000000", "40000000"}),
                rgb),
        "W.W");
    assert_contains(
        decoded(encode_bmp((struct bmp_spec){40, 2, 1, 8, 1, palette, "0201 0001"}), rgb),
        "without compression");
}

TEST(a_file_that_is_cut_short_is_an_error_or_whole)
{
    const struct bxc_bytes files[] = {
        encode_jpeg((struct jpeg_spec){"RG", .exif = hex("457869660000 49492a00")}),
        encode_jpeg((struct jpeg_spec){"RG", .scan_count = 4}),
        encode_gif((struct gif_spec){.art = ".RGY BMCW"}),
        encode_bmp((struct bmp_spec){40, 1, 2, 24, 0, "", "ffffff00 ffffff00"}),
    };

    for (size_t i = 0; i < BXC_COUNT(files); i++) {
        for (size_t size = 0; size < files[i].size; size++) {
            const char *art = decoded(bxc_bytes_slice(files[i], 0, size), rgb);

            if (strncmp(art, "error: ", strlen("error: ")) != 0)
                assert_string_equal(art, decoded(files[i], rgb));
        }
        assert_contains(decoded(bxc_bytes_slice(files[i], 0, files[i].size - 5), rgb), "cut short");
    }
}

TEST(a_jpeg_with_pixels_missing_is_not_filled_in)
{
    struct bxc_bytes jpeg = encode_jpeg((struct jpeg_spec){.art = ".RGY BMCW"});

    assert_contains(decoded(patched(jpeg, jpeg.size - 30, "ffd9"), rgb), "error: damaged");
}

TEST(the_limits_hold_for_every_format)
{
    struct bxc_bytes jpeg = encode_jpeg((struct jpeg_spec){.art = "R"});
    struct bxc_bytes gif = encode_gif((struct gif_spec){.art = "R"});
    size_t jpeg_size = offset_of(jpeg, "ffc0") + 5;
    size_t frame_place = offset_of(gif, "2c") + 1;
    const struct bxc_bytes too_large[] = {
        patched(jpeg, jpeg_size, "0001 2001"),
        patched(jpeg, jpeg_size, "1001 2000"),
        patched(gif, 6, "ffff ffff"),
        patched(gif, frame_place, "0020"),
        patched(gif, frame_place + 4, "0020 0110"),
        encode_bmp((struct bmp_spec){40, 8192, -4097, 24, 0, "", "00"}),
        encode_bmp((struct bmp_spec){40, 1, INT32_MIN, 24, 0, "", "00"}),
    };

    for (size_t i = 0; i < BXC_COUNT(too_large); i++)
        assert_contains(decoded(too_large[i], rgb), "8192 pixels a side and 32 megapixels");
    assert_contains(decoded(patched(gif, frame_place + 4, "0000"), rgb), "no pixels");
    assert_contains(decoded(encode_jpeg((struct jpeg_spec){"R", .scan_count = 101}), rgb),
                    "the limit for a JPEG is 100");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_jpeg_is_read),
        cmocka_unit_test(a_jpeg_is_turned_by_its_exif_in_either_byte_order),
        cmocka_unit_test(every_kind_of_gif_is_read),
        cmocka_unit_test(every_kind_of_bmp_is_read),
        cmocka_unit_test(a_file_that_is_cut_short_is_an_error_or_whole),
        cmocka_unit_test(a_jpeg_with_pixels_missing_is_not_filled_in),
        cmocka_unit_test(the_limits_hold_for_every_format),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
