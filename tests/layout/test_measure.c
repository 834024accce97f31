#include <string.h>

#include "layout/measure.h"
#include "tests/layout/fixtures.h"

#define HANZI "\xBB\xB6"

static struct bxc_measure measure(struct bxc_area area)
{
    return bxc_area_measure(&area, nullptr);
}

TEST(widths_come_from_the_default_cells)
{
    static const struct {
        const char *text;
        int width_px;
    } cases[] = {
        {"", 0},
        {"AB", 16},
        {HANZI "A", 24},
        {"\xD5\x5Cn", 24}, /* a trail byte is no escape */
        {"\\C2A\\FE001A\\FO002" HANZI, 8 + 12 + 32},
        {"\\DY-\\DL-\\DD \\DW", 10 * 8},
        {"\\DH:\\DM:\\DS", 8 * 8},
        {"\\WC00", 16},
        {"\\WF11", 32},
        {"\\FK300\x04\x14\x04\x30\\FE000A", 16 + 16 + 8},
        {"\\T000star|", 16},
        {"A\\nABC\\nAB", 24},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_int_equal(measure(text_area(256, 64, cases[i].text)).widest_px, cases[i].width_px);
}

static bool small_font([[maybe_unused]] const void *context, struct bxc_name font,
                       struct bxc_size *cell)
{
    *cell = (struct bxc_size){6, 12};
    return font.text[0] == 'E';
}

static bool tall_picture([[maybe_unused]] const void *context, struct bxc_name library,
                         struct bxc_bytes name, struct bxc_size *size)
{
    *size = (struct bxc_size){5, 20};
    return strcmp(library.text, "T007") == 0 && bxc_bytes_equal(name, bxc_bytes_of("up"));
}

TEST(the_tallest_item_is_named)
{
    struct bxc_area area = text_area(64, 16, "A" HANZI "\\T007up|B");
    struct bxc_measure result =
        bxc_area_measure(&area, &(struct bxc_sizes){small_font, tall_picture, nullptr});

    assert_int_equal(result.widest_px, 6 + 16 + 5 + 6);
    assert_int_equal(result.tallest_px, 20);
    assert_string_equal(result.tallest_file.text, "T007");
    assert_bytes(result.tallest.bytes, bxc_bytes_of("\\T007up|"));
    assert_true(result.clipped);
}

TEST(text_that_fits_exactly_is_one_page)
{
    struct bxc_measure result = measure(text_area(32, 32, "ABCD\\nEFGH\\n"));

    assert_int_equal(result.line_count, 2);
    assert_int_equal(result.page_count, 1);
    assert_false(result.cut || result.paged || result.clipped);
}

TEST(long_text_is_paged_cut_or_scrolled)
{
    struct bxc_area area = text_area(32, 16, "ABCDEFGHI");
    struct bxc_measure result = measure(area);

    assert_int_equal(result.page_count, 3);
    assert_int_equal(result.widest_px, 32);
    assert_int_equal(result.unwrapped_px, 72);
    assert_true(result.paged && !result.cut);

    area.wrap = BXC_WRAP_MANUAL;
    result = measure(area);
    assert_int_equal(result.widest_px, 72);
    assert_true(result.cut && !result.paged);

    area.effect = BXC_SCROLL_UP;
    assert_true(measure(area).cut);

    area.wrap = BXC_WRAP_AUTO;
    area.effect = BXC_SCROLL_LEFT;
    result = measure(area);
    assert_int_equal(result.line_count, 1);
    assert_false(result.cut || result.paged);
}

TEST(spacing_goes_only_between)
{
    struct bxc_area area = text_area(28, 35, "ABCDEF");

    area.letter_spacing_px = 2;
    area.line_spacing_px = 3;
    assert_int_equal(measure(area).widest_px, 28);
    assert_int_equal(measure(area).page_count, 1);
    area.line_spacing_px = 4;
    assert_int_equal(measure(area).page_count, 2);
}

TEST(a_single_line_area_has_a_page_for_each_line)
{
    struct bxc_area area = text_area(64, 64, "A\\nB");

    area.lines = BXC_SINGLE_LINE;
    assert_int_equal(measure(area).page_count, 2);
}

TEST(columns_are_measured_downwards)
{
    struct bxc_area area = text_area(16, 48, "ABCD");

    area.direction = BXC_DOWN_THEN_LEFT;
    assert_int_equal(measure(area).room_px, 48);
    assert_int_equal(measure(area).unwrapped_px, 64);
    assert_int_equal(measure(area).line_count, 2);
}

TEST(a_break_inside_a_number_is_noticed)
{
    static const char *const split[] = {"ab1234",      "ab12.5",    "a12.5",
                                        "abc-5",       "a1,234",    "abc\\DH",
                                        "ab\\DH:\\DM", "abc1\\C22", "ab\xA3\xB1\xA3\xB2"};
    static const char *const whole[] = {"1234", "1234kg", "abc 12", "1234.", "abc.5", "12\\n34"};

    for (size_t i = 0; i < BXC_COUNT(split); i++)
        assert_true(measure(text_area(32, 16, split[i])).splits_number);
    for (size_t i = 0; i < BXC_COUNT(whole); i++)
        assert_false(measure(text_area(32, 16, whole[i])).splits_number);
}

TEST(speech_marks_take_no_room_in_text_that_is_read_out)
{
    struct bxc_area area = text_area(256, 16, "[n1]12[x1]");

    assert_int_equal(measure(area).widest_px, 80);
    area.speech.mode = BXC_SPEAK_AREA_TEXT;
    assert_int_equal(measure(area).widest_px, 48);
}

TEST(an_area_of_no_size_still_ends)
{
    struct bxc_measure result = measure(text_area(0, 0, "ABC"));

    assert_int_equal(result.page_count, 3);
    assert_true(result.cut && result.clipped);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(widths_come_from_the_default_cells),
        cmocka_unit_test(the_tallest_item_is_named),
        cmocka_unit_test(text_that_fits_exactly_is_one_page),
        cmocka_unit_test(long_text_is_paged_cut_or_scrolled),
        cmocka_unit_test(spacing_goes_only_between),
        cmocka_unit_test(a_single_line_area_has_a_page_for_each_line),
        cmocka_unit_test(columns_are_measured_downwards),
        cmocka_unit_test(a_break_inside_a_number_is_noticed),
        cmocka_unit_test(speech_marks_take_no_room_in_text_that_is_read_out),
        cmocka_unit_test(an_area_of_no_size_still_ends),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
