#include "layout/film.h"
#include "tests/layout/fixtures.h"

struct viewing {
    struct bxc_film_made made;
    struct rgb_image *frames;
};

static struct viewing film(struct bxc_area *programs, size_t count, uint32_t duration_ms)
{
    struct bxc_file files[3] = {readable_font()};
    struct bxc_scene scene = {BXC_COLORS_RED, .moment = {{2026, 12, 31}, {23, 59, 58}}};
    struct bxc_screen *screen = bxc_screen_new();
    struct bxc_buffer gif = {};
    struct bxc_error error;
    struct viewing viewing;
    size_t frame_count;

    for (size_t i = 0; i < count; i++) {
        struct bxc_program program = bxc_program_default();

        program.name.text[3] = (char)('0' + i);
        files[1 + i] = program_file(program, &programs[i], 1);
    }
    assert_ok(bxc_screen_load(screen, (struct bxc_files){files, 1 + count}, nullptr, 0, &error),
              &error);
    assert_ok(bxc_film_write(screen, &scene, &(struct bxc_film){programs[0].size, 1, duration_ms},
                             &gif, &viewing.made, &error),
              &error);
    bxc_screen_free(screen);
    viewing.frames = decode_gif(keep(&gif), &frame_count);
    assert_int_equal(frame_count, viewing.made.frame_count);
    return viewing;
}

static const char *frame(struct viewing viewing, size_t index)
{
    assert_true(index < viewing.made.frame_count);

    struct bxc_bitmap bitmap = pure_bitmap(viewing.frames[index]);
    return formatted("%s %d", reading_of(&bitmap), viewing.frames[index].duration_ms);
}

TEST(the_clock_ticks_into_the_new_year)
{
    struct bxc_area area = text_area(40, 1, "\\DY \\DS");
    struct viewing viewing = film(&area, 1, 0);

    assert_int_equal(viewing.made.frame_count, 5);
    assert_string_equal(frame(viewing, 0), "26 58 1000");
    assert_string_equal(frame(viewing, 2), "27 00 1000");
}

TEST(pages_and_programs_follow_each_other)
{
    struct bxc_area areas[] = {text_area(16, 1, "ABCD"), text_area(16, 1, "EF")};

    areas[0].hold = 3;

    struct viewing viewing = film(areas, 2, 0);
    assert_int_equal(viewing.made.frame_count, 3);
    assert_string_equal(frame(viewing, 0), "AB 1500");
    assert_string_equal(frame(viewing, 1), "CD 1500");
    assert_string_equal(frame(viewing, 2), "EF 5000");
}

TEST(a_film_of_a_ticker_opens_on_its_text_and_moves_a_pixel_a_frame)
{
    struct bxc_area area = text_area(16, 1, "ABC");

    area.effect = BXC_SCROLL_LEFT;

    struct viewing viewing = film(&area, 1, 0);
    assert_string_equal(frame(viewing, 0), "AB 5040");
    assert_string_equal(frame(viewing, 8), "BC 40");
    assert_int_equal(viewing.made.duration_ms, (16 + 24) * 40 + 5000);
}

TEST(a_film_stops_at_its_limits)
{
    struct bxc_area area = text_area(8, 1, "ABCDEF");

    area.hold = 255;

    struct bxc_film_made made = film(&area, 1, 0).made;
    assert_int_equal(made.duration_ms, BXC_FILM_MAX_MS);
    assert_int_equal(made.wanted_ms, 6 * 127500);

    area.hold = 0;
    area.effect = BXC_SCROLL_LEFT;
    made = film(&area, 1, BXC_FILM_MAX_MS).made;
    assert_in_range(made.frame_count, BXC_FILM_MAX_FRAMES / 2, BXC_FILM_MAX_FRAMES);
    assert_int_equal(made.duration_ms, BXC_FILM_MAX_FRAMES * BXC_FILM_FRAME_MS);
}

TEST(a_film_of_a_huge_image_or_text_stops_when_its_work_is_done)
{
    enum { SIDE_PX = 512, TEXT_BYTES = 1024 * 1024 };
    struct bxc_area area = text_area(8, 1, formatted("%*s", TEXT_BYTES, ""));

    assert_int_equal(film(&area, 1, BXC_FILM_MAX_MS).made.duration_ms,
                     BXC_FILM_MAX_WORK / (TEXT_BYTES * BXC_FILM_WORK_PER_TEXT_BYTE) * 1000);

    struct bxc_screen *screen = bxc_screen_new();
    struct bxc_film dark = {{SIDE_PX, SIDE_PX}, 8, BXC_FILM_MAX_MS};
    struct bxc_buffer gif = {};
    struct bxc_film_made made;
    struct bxc_error error;

    assert_ok(bxc_film_write(screen, &(struct bxc_scene){BXC_COLORS_RED, .moment = {{2026, 1, 1}}},
                             &dark, &gif, &made, &error),
              &error);
    assert_int_equal(made.duration_ms, BXC_FILM_MAX_WORK / (SIDE_PX * 8 * SIDE_PX * 8) * 1000);
    assert_int_equal(made.wanted_ms, BXC_FILM_MAX_MS);
    bxc_buffer_clear(&gif);
    bxc_screen_free(screen);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_clock_ticks_into_the_new_year),
        cmocka_unit_test(pages_and_programs_follow_each_other),
        cmocka_unit_test(a_film_of_a_ticker_opens_on_its_text_and_moves_a_pixel_a_frame),
        cmocka_unit_test(a_film_stops_at_its_limits),
        cmocka_unit_test(a_film_of_a_huge_image_or_text_stops_when_its_work_is_done),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
