#include <stdlib.h>
#include <string.h>

#include "base/message.h"
#include "base/retranslate.h"
#include "tests/support/support.h"

static const char *in_chinese(const char *english)
{
    return (const char *)bxc_retranslate(test_arena(), bxc_bytes_of(english), BXC_LOCALE_CHINESE)
        .data;
}

static const char *filled(const char *format, const char *const texts[], size_t count)
{
    struct bxc_buffer out = {};

    bxc_put_translation(&out, format, texts, count);
    return (const char *)bxc_arena_keep(test_arena(), &out).data;
}

/* A different text for each argument of a format. */
static size_t invent_arguments(const char *format, const char *texts[])
{
    size_t count = 0;

    for (const char *at = format; (at = strchr(at, '%')) != nullptr && at[1] != '\0'; at++) {
        for (at++; *at != '\0' && strchr("0123456789-+ #.*hljzt", *at) != nullptr; at++) {
            if (*at == '*')
                texts[count++] = nullptr;
        }
        if (*at == '\0')
            break;
        if (*at != '%') {
            texts[count] = formatted(*at == 's' ? "<%zu>" : "%zu", (count + 1) % 10);
            count++;
        }
    }
    return count;
}

TEST(every_sentence_of_the_catalogue_comes_out_as_if_made_in_chinese)
{
    struct bxc_catalogue_entry entry;
    size_t tried = 0, differing = 0;

    for (size_t i = 0; bxc_catalogue_entry(i, &entry); i++) {
        const char *format = entry.plural != nullptr && i % 2 ? entry.plural : entry.english;
        const char *texts[BXC_MESSAGE_MAX_ARGUMENTS];

        /* Help has lines, and percent signs that are no directives. Where two directives touch,
         * nothing shows which of them had what. */
        if (strchr(format, '\n') || !strchr(format, ' ') || strstr(format, "% ") ||
            strstr(format, "%s%") || strstr(format, "u%") || strstr(format, "d%"))
            continue;

        size_t count = invent_arguments(format, texts);
        const char *english = filled(format, texts, count);
        differing += strcmp(in_chinese(english), filled(entry.translation, texts, count)) != 0;
        tried++;
    }
    assert_true(tried > 1500);
    assert_in_range(differing, 0, tried / 200); /* two formats may make the same English */
}

TEST(messages_inside_a_message_are_translated_too)
{
    assert_string_equal(in_chinese("clock set; it was 412 s slow"), "已校时；原先慢了 412 秒");
    assert_string_equal(in_chinese("failed: its clock cannot be set: the server is stopping; the "
                                   "next attempt waits 5 min"),
                        "failed: 无法校时：服务器正在停止；5 min 后再试");
    assert_string_equal(in_chinese("publishing to mqtt://192.0.2.1/signs as north"),
                        "正在以 north 的身份发布到 mqtt://192.0.2.1/signs");
}

TEST(a_small_word_is_not_taken_for_a_format)
{
    assert_string_equal(in_chinese("line 2: '}' expected near end of file"),
                        "第 2 行：'}' expected near end of file");
    assert_null(strstr(in_chinese("cannot open the port: no such file or directory"), "file"));
    assert_string_equal(in_chinese("a.led:3:8: expected a value to compare with, as in: free <= 0"),
                        "a.led:3:8: 应为 用来比较的值，如：free <= 0");
}

TEST(a_users_text_stays_as_it_is)
{
    assert_string_equal(in_chinese("there is no sign named 'switched on'"),
                        "没有名为 'switched on' 的显示屏");
    assert_string_equal(in_chinese("gateway: open"), "gateway: 已打开");
    assert_string_equal(in_chinese("sending 100%s %n"), "正在发送 100%s %n");
    assert_string_equal(in_chinese("online"), "online");
    assert_string_equal(in_chinese("nobody wrote this"), "nobody wrote this");
    assert_string_equal(in_chinese(""), "");

    struct bxc_bytes english = bxc_bytes_of("switched on");
    assert_ptr_equal(bxc_retranslate(test_arena(), english, BXC_LOCALE_ENGLISH).data, english.data);
}

TEST(no_text_loses_a_number)
{
    static const char *const pieces[] = {"sending ", ": ", "; ", "'", "%s", " and ", "屏",
                                         " (",       ")",  "7",  " ", "-",  "%",     "line 7: "};
    unsigned seed = 16;

    for (int round = 0; round < 200; round++) {
        const char *english = "";
        int sevens = 0;

        for (int i = rand_r(&seed) % 30; i > 0; i--)
            english = formatted("%s%s", english, pieces[rand_r(&seed) % BXC_COUNT(pieces)]);
        for (const char *at = english; *at != '\0'; at++)
            sevens += *at == '7';
        for (const char *at = in_chinese(english); *at != '\0'; at++)
            sevens -= *at == '7';
        assert_int_equal(sevens, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_sentence_of_the_catalogue_comes_out_as_if_made_in_chinese),
        cmocka_unit_test(messages_inside_a_message_are_translated_too),
        cmocka_unit_test(a_small_word_is_not_taken_for_a_format),
        cmocka_unit_test(a_users_text_stays_as_it_is),
        cmocka_unit_test(no_text_loses_a_number),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
