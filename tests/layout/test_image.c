#include "base/random.h"
#include "layout/image.h"
#include "tests/layout/fixtures.h"

static struct rgb_image as_png(struct bxc_bitmap bitmap, int scale)
{
    struct bxc_buffer png = {};
    struct bxc_error error;

    assert_ok(bxc_png_write(&bitmap, scale, &png, &error), &error);
    return decode_png(keep(&png));
}

static const uint8_t *pixel(struct rgb_image image, int x, int y)
{
    return image.pixels + 3 * (y * image.width_px + x);
}

TEST(scale_one_is_pure_colours_on_black)
{
    struct rgb_image image = as_png(bitmap_of(".RGY|BMCW"), 1);

    assert_int_equal(image.width_px, 4);
    assert_bytes(((struct bxc_bytes){image.pixels, 24}),
                 hex("000000 ff0000 00ff00 ffff00 0000ff ff00ff 00ffff ffffff"));
}

TEST(scale_two_is_squares)
{
    struct bxc_bitmap bitmap = pure_bitmap(as_png(bitmap_of("R.|.G"), 2));

    assert_string_equal(rows_of(&bitmap), "RR..|RR..|..GG|..GG");
}

TEST(larger_leds_are_round_and_dark_ones_can_be_seen)
{
    struct rgb_image image = as_png(bitmap_of("R."), 16);

    assert_int_equal(pixel(image, 8, 8)[0], 255);
    assert_int_equal(pixel(image, 8, 2)[0], 255);
    assert_in_range(pixel(image, 2, 2)[0], 0, 64);
    assert_in_range(pixel(image, 24, 8)[0], pixel(image, 16, 0)[0] + 16, 64);
}

TEST(an_image_past_the_limits_is_refused)
{
    static const struct {
        struct bxc_size size;
        int scale;
        const char *message;
    } cases[] = {
        {{2048, 1}, 32, "65535 pixels a side"},
        {{1024, 1025}, 16, "268435456 in all"},
        {{1, 1}, BXC_SCALE_MAX + 1, "from 1 to 32"},
        {{0, 1}, 1, "no pixels"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct bxc_bitmap bitmap = {cases[i].size, nullptr};
        struct bxc_buffer out = {};
        struct bxc_error error;
        struct bxc_gif *gif;

        assert_int_equal(bxc_png_write(&bitmap, cases[i].scale, &out, &error), BXC_BAD_INPUT);
        assert_contains(error.message, cases[i].message);
        assert_int_equal(bxc_gif_open(bitmap.size, cases[i].scale, &out, &gif, &error),
                         BXC_BAD_INPUT);
        assert_int_equal(out.size, 0);
    }
}

static struct rgb_image *as_gif(const struct bxc_bitmap *bitmaps, size_t count, int scale,
                                uint32_t duration_ms, size_t expected_count)
{
    struct bxc_buffer out = {};
    struct bxc_error error;
    struct bxc_gif *gif;
    size_t frame_count;

    assert_ok(bxc_gif_open(bitmaps[0].size, scale, &out, &gif, &error), &error);
    for (size_t i = 0; i < count; i++)
        assert_ok(bxc_gif_add(gif, &bitmaps[i], duration_ms, &error), &error);
    assert_ok(bxc_gif_finish(gif, &frame_count, &error), &error);
    bxc_gif_free(gif);
    assert_int_equal(frame_count, expected_count);

    struct rgb_image *frames = decode_gif(keep(&out), &frame_count);
    assert_int_equal(frame_count, expected_count);
    return frames;
}

TEST(each_frame_of_a_gif_looks_like_its_png)
{
    struct bxc_random random = {1};
    struct bxc_bitmap bitmaps[20] = {bitmap_of(".....|.....|.....")};

    for (size_t i = 1; i < BXC_COUNT(bitmaps); i++) {
        bitmaps[i] = bitmap_of(rows_of(&bitmaps[i - 1]));
        bitmaps[i].pixels[bxc_random_below(&random, 7)] ^= 1 + bxc_random_below(&random, 7);
        bitmaps[i].pixels[7 + bxc_random_below(&random, 8)] = bxc_random_below(&random, 8);
    }
    for (int scale = 1; scale <= 5; scale += 4) {
        struct rgb_image *frames = as_gif(bitmaps, 20, scale, 40, 20);

        for (size_t i = 0; i < BXC_COUNT(bitmaps); i++) {
            assert_memory_equal(frames[i].pixels, as_png(bitmaps[i], scale).pixels,
                                15 * 3 * scale * scale);
        }
    }
}

TEST(equal_frames_become_one_as_far_as_a_delay_can_count)
{
    const struct bxc_bitmap bitmaps[] = {bitmap_of("R."), bitmap_of("R."), bitmap_of(".G")};
    struct rgb_image *frames = as_gif(bitmaps, 3, 1, 40, 2);

    assert_int_equal(frames[0].duration_ms, 80);
    frames = as_gif(bitmaps, 2, 1, 400000, 2);
    assert_int_equal(frames[0].duration_ms + frames[1].duration_ms, 800000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scale_one_is_pure_colours_on_black),
        cmocka_unit_test(scale_two_is_squares),
        cmocka_unit_test(larger_leds_are_round_and_dark_ones_can_be_seen),
        cmocka_unit_test(an_image_past_the_limits_is_refused),
        cmocka_unit_test(each_frame_of_a_gif_looks_like_its_png),
        cmocka_unit_test(equal_frames_become_one_as_far_as_a_delay_can_count),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
