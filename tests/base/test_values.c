/* Numbers, sizes, times, dates and words, as people type them. */
#include "base/calendar.h"
#include "base/parse.h"
#include "base/unicode.h"
#include "base/words.h"
#include "tests/support/support.h"

static struct bxc_error error;

TEST(numbers_are_whole_and_in_range)
{
    const char *bad[] = {"", "x", "1.5", "256", "-1", "0x", "1 2", "99999999999999999999999"};
    const struct bxc_word good[] = {{" 010 ", 10}, {"0xFe", 254}, {"－１２", -12}};
    int64_t value;

    for (size_t i = 0; i < BXC_COUNT(good); i++) {
        assert_ok(bxc_parse_number(good[i].name, -20, 255, &value, &error), &error);
        assert_int_equal(value, good[i].value);
    }
    for (size_t i = 0; i < BXC_COUNT(bad); i++)
        assert_int_equal(bxc_parse_number(bad[i], 0, 255, &value, &error), BXC_BAD_INPUT);
}

TEST(sizes_take_any_times_sign)
{
    const char *good[] = {"128x32", "128X32", "128×32", "128*32", "128 x 32", "１２８ｘ３２"};
    const char *bad[] = {"128", "x32", "128x", "0x32", "128x9999", "128x32x1"};
    struct bxc_size size;

    for (size_t i = 0; i < BXC_COUNT(good); i++) {
        assert_ok(bxc_parse_size(good[i], 4096, &size, &error), &error);
        assert_true(size.width_px == 128 && size.height_px == 32);
    }
    for (size_t i = 0; i < BXC_COUNT(bad); i++)
        assert_int_equal(bxc_parse_size(bad[i], 4096, &size, &error), BXC_BAD_INPUT);
}

TEST(quantities_take_units)
{
    const struct bxc_word times[] = {{"200ms", 200}, {"1.5s", 1500}, {"3", 3000}, {"2M", 120000}};
    const char *bad[] = {"s", "1.s", "0.5ms", "5 parsecs", "9999999h", "-1s"};
    uint32_t value;

    for (size_t i = 0; i < BXC_COUNT(times); i++) {
        assert_ok(bxc_parse_duration(times[i].name, &value, &error), &error);
        assert_int_equal(value, times[i].value);
    }
    for (size_t i = 0; i < BXC_COUNT(bad); i++)
        assert_int_equal(bxc_parse_duration(bad[i], &value, &error), BXC_BAD_INPUT);
    assert_ok(bxc_parse_byte_count("2M", &value, &error), &error);
    assert_int_equal(value, 2097152);
}

TEST(durations_are_rounded_for_reading)
{
    const struct bxc_word cases[] = {
        {"200ms", 200}, {"2.5s", 2480}, {"3s", 2990}, {"4m 10s", 250000}, {"1h 05m", 3900000}};

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct bxc_buffer text = {};

        bxc_put_duration(&text, cases[i].value);
        assert_string_equal(keep(&text).data, cases[i].name);
    }
}

TEST(dates_put_the_year_first)
{
    const char *good[] = {"2026-12-21", "2026/12/21", "2026.12.21", "2026年12月21日"};
    const char *bad[][2] = {{"03/04/2026", "ambiguous"},
                            {"2026-02-29", "28 days"},
                            {"1900-02-29", "28 days"},
                            {"2026-13-01", "1 to 12"}};
    struct bxc_date date;

    for (size_t i = 0; i < BXC_COUNT(good); i++) {
        assert_ok(bxc_parse_date(good[i], &date, &error), &error);
        assert_true(date.year == 2026 && date.month == 12 && date.day == 21);
    }
    for (size_t i = 0; i < BXC_COUNT(bad); i++) {
        assert_int_equal(bxc_parse_date(bad[i][0], &date, &error), BXC_BAD_INPUT);
        assert_contains(error.message, bad[i][1]);
    }
}

TEST(day_counts_agree_with_the_c_library)
{
    for (int64_t day = -25567; day < 47482; day += 7) {
        int64_t seconds = day * BXC_DAY_SECONDS + 3723;
        struct bxc_moment moment = bxc_moment_at(seconds);

        assert_true(bxc_date_valid(moment.date));
        assert_int_equal(bxc_moment_seconds(moment), seconds);
        assert_int_equal(bxc_date_weekday(moment.date), 1); /* 1900-01-01 was a Monday */
    }
}

TEST(moments_take_an_optional_time)
{
    struct bxc_moment moment;
    struct bxc_buffer text = {};

    assert_ok(bxc_parse_moment("2026-12-21T9:05", &moment, &error), &error);
    bxc_put_moment(&text, moment);
    assert_string_equal(keep(&text).data, "2026-12-21T09:05:00");
    assert_int_equal(bxc_parse_moment("2026-12-21 24:00", &moment, &error), BXC_BAD_INPUT);
}

TEST(a_misspelt_word_gets_a_suggestion)
{
    const struct bxc_word words[] = {{"left", 0}, {"center", 1}, {"centre", 1}, {"right", 2}, {}};
    int value;

    assert_ok(bxc_word_parse(words, "CENTRE", &value, &error), &error);
    assert_int_equal(value, 1);
    bxc_word_parse(words, "rihgt", &value, &error);
    assert_string_equal(error.message,
                        "expected left, center or right, not 'rihgt'; did you mean 'right'?");
    bxc_word_parse(words, "upwards", &value, &error);
    assert_lacks(error.message, "did you mean");
}

TEST(printable_text_holds_no_controls_or_stray_bytes)
{
    struct bxc_buffer text = {};

    bxc_put_printable(&text, bxc_bytes_of("a\033[2J\xC2\x9B欢\xFF\xC0\x80\xED\xA0\x80"));
    assert_string_equal(keep(&text).data, "a\\x1B[2J\\u009B欢\\xFF\\xC0\\x80\\xED\\xA0\\x80");
    assert_int_equal(bxc_display_width(bxc_bytes_of("a欢迎e\xCC\x81")), 6);
    assert_int_equal(bxc_display_width(bxc_bytes_of("⌚ក\u17BB\u2060")), 3);
    assert_bytes(bxc_trim(bxc_bytes_of("\t\xC2\xA0x y　")), bxc_bytes_of("x y"));
}

TEST(every_day_comes_back_from_its_seconds_after_2038_too)
{
    struct bxc_buffer text = {};

    bxc_put_moment(&text, bxc_moment_at(INT64_C(2222164799)));
    assert_string_equal(keep(&text).data, "2040-06-01T11:59:59");
    for (int32_t day = bxc_date_days((struct bxc_date){BXC_FIRST_YEAR, 1, 1});
         day <= bxc_date_days((struct bxc_date){BXC_LAST_YEAR, 12, 31}); day++) {
        int64_t seconds = (int64_t)day * BXC_DAY_SECONDS + (day & 1) * (BXC_DAY_SECONDS - 1);
        struct bxc_moment moment = bxc_moment_at(seconds);

        assert_true(bxc_date_valid(moment.date) && bxc_time_valid(moment.time));
        assert_int_equal(bxc_moment_seconds(moment), seconds);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_whole_and_in_range),
        cmocka_unit_test(sizes_take_any_times_sign),
        cmocka_unit_test(quantities_take_units),
        cmocka_unit_test(durations_are_rounded_for_reading),
        cmocka_unit_test(dates_put_the_year_first),
        cmocka_unit_test(day_counts_agree_with_the_c_library),
        cmocka_unit_test(moments_take_an_optional_time),
        cmocka_unit_test(a_misspelt_word_gets_a_suggestion),
        cmocka_unit_test(printable_text_holds_no_controls_or_stray_bytes),
        cmocka_unit_test(every_day_comes_back_from_its_seconds_after_2038_too),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
