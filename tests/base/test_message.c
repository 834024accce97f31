#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "base/message.h"
#include "tests/support/support.h"

BXC_PRINTF(3)
static const char *cut_as(size_t size, const char *translation, const char *format, ...)
{
    char *out = bxc_arena_alloc(test_arena(), size, 1);
    va_list args;

    va_start(args, format);
    bxc_vmessage_as(out, size, translation, format, args);
    va_end(args);
    return out;
}

#define as(...) cut_as(200, __VA_ARGS__)
#define assert_like_printf(format, ...) \
    assert_string_equal(as(format, format, __VA_ARGS__), formatted(format, __VA_ARGS__))

static int speak_english([[maybe_unused]] void **state)
{
    bxc_locale_set(BXC_LOCALE_ENGLISH);
    return 0;
}

TEST(arguments_are_converted_as_printf_does)
{
    assert_like_printf("%d %3d %-3d| %02u %04X %x %c 100%%", -1, 2, 3, 4U, 0xABU, 255U, 'z');
    assert_like_printf("%zu %td %ld %lu", SIZE_MAX, (ptrdiff_t)-5, -6L, 7UL);
    assert_like_printf("%lld %llu %.0zu|", (long long)INT64_MIN, ~0ULL, (size_t)0);
    assert_like_printf("%g %.1f %.*f", 0.025, 280.25, 2, 1e6);
    assert_like_printf("%s|%.3s|%.*s|%-6s|%*s|", "", "abcdef", 2, "xyz", "ab", 4, "c");
}

TEST(a_translation_may_reorder_the_arguments)
{
    assert_string_equal(as("在 %2$zu 块屏上%1$s", "%s on %zu signs", "清屏", (size_t)3),
                        "在 3 块屏上清屏");
    assert_string_equal(as("%3$u：%2$.*1$s", "%.*s %u", 2, "abc", 7U), "7：ab");
}

TEST(a_wrong_translation_reads_no_argument_amiss)
{
    static const char *const pieces[] = {"%", "%", "s", "n", "d", "$",
                                         "1", "9", "0", "*", ".", "屏"};
    unsigned seed = 16;

    assert_string_equal(as("%s %n %s %9$s %0$s%", "%d %u", 1, 2U), "1 2   ");
    for (int round = 0; round < 5000; round++) {
        char translation[64] = "";
        size_t size = 1 + rand_r(&seed) % 24;

        for (size_t i = 0, length = 0; i < 12; i++)
            length += snprintf(translation + length, sizeof translation - length, "%s",
                               pieces[rand_r(&seed) % BXC_COUNT(pieces)]);
        assert_true(strlen(cut_as(size, translation, "%d %.*s %g", 1, 2, "abc", 0.5)) < size);
    }
}

TEST(no_limit_cuts_a_character_and_widths_are_columns)
{
    assert_string_equal(as("[%s]", "%.7s", "动态区"), "[动态]");
    assert_string_equal(as("[%s]", "%.9s", "动态区"), "[动态区]");
    assert_string_equal(cut_as(9, "%s", "%s", "动态区"), "动态");
    assert_string_equal(as("[%s]", "%-8s", "动态区"), "[动态区  ]");
}

TEST(the_variables_count_in_gettexts_order)
{
    static const char *const names[] = {"LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"};
    static const struct {
        const char *values[4];
        bool chinese;
    } cases[] = {
        {{"", "", "", ""}, false},
        {{"", "", "", "zh_CN.UTF-8"}, true},
        {{"", "", "", "zh_CN.utf8@pinyin"}, true},
        {{"", "", "", "zh_SG"}, true},
        {{"", "", "", "zh_CN.GBK"}, false},
        {{"", "", "", "zh_TW.UTF-8"}, false},
        {{"", "", "zh_CN.UTF-8", "en_GB.UTF-8"}, true},
        {{"", "", "en_GB.UTF-8", "zh_CN.UTF-8"}, false},
        {{"", "C", "zh_CN.UTF-8", "zh_CN.UTF-8"}, false},
        {{"zh_CN", "", "", "en_GB.UTF-8"}, true},
        {{"zh_CN", "", "", "C.UTF-8"}, true},
        {{"zh_CN", "", "", "C"}, false},
        {{"zh_CN:zh", "", "", "zh_CN.GB18030"}, false},
        {{"fr::zh:en", "", "", "fr_FR.UTF-8"}, true},
        {{"en_GB:zh_CN", "", "", "zh_CN.UTF-8"}, false},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        for (size_t j = 0; j < BXC_COUNT(names); j++)
            setenv(names[j], cases[i].values[j], 1);
        if ((bxc_locale_of_user() == BXC_LOCALE_CHINESE) != cases[i].chinese)
            fail_msg("case %zu", i);
    }
}

TEST(text_is_english_until_asked_and_where_the_catalogue_lacks_it)
{
    assert_string_equal(_("out of memory"), "out of memory");
    assert_string_equal(bxc_plural(2, "%u retry", "%u retries"), "%u retries");
    bxc_locale_set(BXC_LOCALE_CHINESE);
    assert_string_equal(_("out of memory"), "内存不足");
    assert_string_equal(_("no such message"), "no such message");
    assert_string_equal(_(""), "");
    assert_string_equal(
        bxc_arena_message(test_arena(), bxc_plural(2, "%u retry", "%u retries"), 2U), "重试 2 次");
    assert_string_equal(bxc_plural(2, "%u pole", "%u poles"), "%u poles");
}

static void *translate_on_a_thread(void *translation)
{
    *(const char **)translation = _("out of memory");
    return nullptr;
}

TEST(an_override_is_for_one_thread)
{
    const char *elsewhere = nullptr;
    pthread_t thread;

    bxc_locale_set(BXC_LOCALE_CHINESE);

    enum bxc_locale before = bxc_locale_override(BXC_LOCALE_ENGLISH);
    assert_int_equal(pthread_create(&thread, nullptr, translate_on_a_thread, &elsewhere), 0);
    pthread_join(thread, nullptr);
    assert_string_equal(elsewhere, "内存不足");
    assert_string_equal(_("out of memory"), "out of memory");
    bxc_locale_override(before);
    assert_string_equal(_("out of memory"), "内存不足");
}

/* The number is taken out of the message, so each of these must begin as "line %zu: " does. */
TEST(a_fault_of_encoding_keeps_its_place_in_chinese)
{
    static const char *const texts[] = {"61 0a 00 62 63 64 65 66 67", "61 0a 33 c2 a5",
                                        "e5 8a a8 e6 80 81 e5 8c ba 0a ff", "61 0a 81 20"};

    bxc_locale_set(BXC_LOCALE_CHINESE);
    for (size_t i = 0; i < BXC_COUNT(texts); i++) {
        struct bxc_buffer out = {};
        struct bxc_error error;

        assert_int_equal(bxc_encoding_decode_file("a.led", hex(texts[i]), nullptr, &out, &error),
                         BXC_BAD_INPUT);
        assert_contains(error.message, "a.led:2: ");
        assert_lacks(error.message, "行: ");
        bxc_buffer_clear(&out);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arguments_are_converted_as_printf_does),
        cmocka_unit_test(a_translation_may_reorder_the_arguments),
        cmocka_unit_test(a_wrong_translation_reads_no_argument_amiss),
        cmocka_unit_test(no_limit_cuts_a_character_and_widths_are_columns),
        cmocka_unit_test(the_variables_count_in_gettexts_order),
        cmocka_unit_test_teardown(text_is_english_until_asked_and_where_the_catalogue_lacks_it,
                                  speak_english),
        cmocka_unit_test_teardown(an_override_is_for_one_thread, speak_english),
        cmocka_unit_test_teardown(a_fault_of_encoding_keeps_its_place_in_chinese, speak_english),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
