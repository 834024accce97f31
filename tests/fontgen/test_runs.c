#include "fontgen/runs.h"
#include "tests/support/support.h"

/* Each run from the left, as its script, its start, + or - for its direction, and its length. */
static const char *runs_of(const uint32_t *text, const char *faces, bool right_to_left)
{
    static const uint8_t one_face[32];
    struct bxc_buffer words = {};
    struct bxc_runs runs;
    size_t count = 0;

    while (text[count] != 0)
        count++;
    assert_true(bxc_runs_find(text, faces != nullptr ? (const uint8_t *)faces : one_face, count,
                              right_to_left, test_arena(), &runs));
    for (size_t i = 0; i < runs.count; i++) {
        char script[5] = "";

        hb_tag_to_string(hb_script_to_iso15924_tag(runs.items[i].script), script);
        bxc_put_format(&words, "%s%s%zu%c%zu", i > 0 ? " " : "", script, runs.items[i].start,
                       runs.items[i].right_to_left ? '-' : '+', runs.items[i].count);
    }
    return (const char *)keep(&words).data;
}

TEST(punctuation_joins_the_script_around_it)
{
    assert_string_equal(runs_of(U"1. Go!", nullptr, false), "Latn0+6");
    assert_string_equal(runs_of(U"a(中)b", nullptr, false), "Latn0+2 Hani2+1 Latn3+2");
    assert_string_equal(runs_of(U"a中)", nullptr, false), "Latn0+1 Hani1+2");
}

TEST(another_face_starts_another_run)
{
    assert_string_equal(runs_of(U"abc", "001", false), "Latn0+2 Latn2+1");
}

TEST(runs_come_in_the_order_in_which_they_are_seen)
{
    assert_string_equal(runs_of(U"a\u05D0\u05D112\u05D2", nullptr, false),
                        "Latn0+1 Hebr5-1 Hebr3+2 Hebr1-2");
    assert_string_equal(runs_of(U"\u05D0ab ", nullptr, true), "Latn3-1 Latn1+2 Hebr0-1");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(punctuation_joins_the_script_around_it),
        cmocka_unit_test(another_face_starts_another_run),
        cmocka_unit_test(runs_come_in_the_order_in_which_they_are_seen),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
