#include "layout/terminal.h"
#include "tests/layout/fixtures.h"

static const char *drawn(const char *rows, size_t columns, bool color)
{
    struct bxc_bitmap bitmap = bitmap_of(rows);
    struct bxc_buffer text = {};

    bxc_put_terminal(&text, &bitmap, columns, color);
    return (const char *)keep(&text).data;
}

TEST(half_blocks_show_lit_leds_without_colour)
{
    assert_string_equal(drawn("R.R.|.GG.|...B", 6, false), "┌────┐\n│▀▄█ │\n│   ▀│\n└────┘\n");
}

TEST(two_colours_share_a_character)
{
    assert_contains(drawn("RRG|G..", 0, true), "│\033[91;102m▀\033[91;40m▀\033[92;40m▀\033[0m│\n");
}

TEST(a_narrow_terminal_gets_braille)
{
    assert_string_equal(drawn("R..R|....|....|.R..", 5, false), "┌──┐\n│⢁⠈│\n└──┘\n");
}

TEST(a_very_narrow_terminal_gets_strips)
{
    assert_string_equal(drawn("R..R", 3, false), "┌──\n│⠁┆\n└──\n──┐\n┆⠈│\n──┘\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(half_blocks_show_lit_leds_without_colour),
        cmocka_unit_test(two_colours_share_a_character),
        cmocka_unit_test(a_narrow_terminal_gets_braille),
        cmocka_unit_test(a_very_narrow_terminal_gets_strips),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
