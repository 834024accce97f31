#include <string.h>

#include "cli/video/video.h"
#include "tests/support/support.h"

static const char *words_after(const char *line)
{
    char *rest = bxc_arena_text(test_arena(), bxc_bytes_of(line));
    const char *items[8];
    struct cli_words operands = {items, 0};
    struct bxc_buffer out = {};

    while (rest != nullptr && *rest != '\0')
        items[operands.count++] = strsep(&rest, " ");
    cli_video_put_completions(&out, operands);
    return formatted("%s", out.size > 0 ? (const char *)keep(&out).data : "");
}

TEST(each_word_narrows_the_next)
{
    assert_string_equal(words_after(""), "a6000\nlvs600\nlvp\n");
    assert_contains(words_after("a6000"), "\nrestore\n");
    assert_lacks(words_after("lvp"), "\nrestore\n");
    assert_contains(words_after("lvp read"), "\npicture\n");
    assert_string_equal(words_after("a6000 source"), "A\nB\nC\nD\n");
    assert_string_equal(words_after("a6000 source c"), "hdmi2\nhdmi3\ndp\n");
    assert_string_equal(words_after("a6000 read input"), "A\nB\n");
    assert_string_equal(words_after("lvp freeze on"), "");
    assert_string_equal(words_after("lvp scene"), "");
    assert_string_equal(words_after("nothing"), "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_word_narrows_the_next)};

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
