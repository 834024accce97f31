#include "cli/window.h"
#include "tests/support/support.h"

static const char *cut(size_t columns, size_t rows, const char *lines)
{
    struct bxc_buffer text = {};

    bxc_put_text(&text, lines);

    size_t count = cli_window_cut((struct cli_window){columns, rows}, &text);
    return formatted("%zu %s", count, (const char *)keep(&text).data);
}

TEST(lines_are_cut_by_the_columns_that_they_take)
{
    assert_string_equal(cut(4, 24, "abcd\nabcde\n\n"), "3 abcd\nabcd\n\n");
    assert_string_equal(cut(4, 24, "a欢迎b\n"), "1 a欢\n");
}

TEST(colors_take_no_room_and_outlive_the_cut)
{
    assert_string_equal(cut(2, 24, "\033[31mabc\033[0m\n"), "1 \033[31mab\033[0m\n");
}

TEST(a_row_is_left_for_the_cursor)
{
    assert_string_equal(cut(80, 3, "a\nb\nc\n"), "2 a\nb\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_are_cut_by_the_columns_that_they_take),
        cmocka_unit_test(colors_take_no_room_and_outlive_the_cut),
        cmocka_unit_test(a_row_is_left_for_the_cursor),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
