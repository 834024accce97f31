/* `when`: settled at compile time, and following a feed. */
#include <string.h>

#include "base/random.h"
#include "tests/compiler/sources.h"

static struct bxc_live_render render;

static const char *shown(const struct bxc_compiled *compiled, const struct bxc_variables *variables)
{
    struct bxc_error error;

    assert_ok(bxc_live_render(&compiled->live[0], variables, &render, &error), &error);
    return render.absent ? "(absent)" : card_text_of(render.area.text);
}

static struct bxc_compiled compile_with(const char *source, const struct bxc_variables *variables)
{
    struct attempt result =
        attempt_with(source, (struct bxc_compile_options){.variables = variables}, "no-no-effect");

    assert_string_equal(result.printed, "");
    return result.compiled;
}

static const char *fixed_text(const char *source, const struct bxc_variables *variables)
{
    struct bxc_compiled compiled = compile_with(source, variables);

    return card_text_of(compiled_program(&compiled, "P000").areas[0].text);
}

TEST(a_condition_means_the_same_at_compile_time_and_in_a_feed)
{
    static const struct {
        const char *condition, *value;
        bool holds;
    } cases[] = {
        {"v < 10", "9", true},
        {"v<10", "10", false},
        {"v <=0", "-0.0", true},
        {"v > 9", "10", true},
        {"V >= 0.1", "0.10", true},
        {"v = 12500", "+012500", true},
        {"v == 1000", "1e3", true},
        {"v != 1", "1.0", false},
        {"v ≥ 5", "５", true},
        {"v＜＝－1", "-  2", true},
        {"v > 9007199254740992", "9007199254740993", true},
        {"v = open", " open ", true},
        {"v = open", "OPEN", false},
        {"v = \"a b\"", "a b", true},
        {"v != 满", "空", true},
        {"v < 12:00", "08:30", true},
        {"v <= 0", "###", false},
        {"v > 0", "ERR", false},
        {"v != 0", "ERR", true},
        {"v > 10", "12 t", false},
        {"v != 1", nullptr, false},
        {"v <= 0", "", false},
        {"v missing", nullptr, true},
        {"v missing", " ", true},
        {"v missing", "0", false},
        {"v = \"\"", "", true},
        {"v != \"\"", "", false},
        {"v < ${low|3}", "2", true},
        {"v > 1 and v < 3", "2", true},
        {"v > 1 AND w = 1", "2", false},
        {"v = \"missing\"", "missing", true},
        {"v = x", "x and w missing", false},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        const char *statements =
            formatted("text \"no\"; when %s { text \"yes\" }", cases[i].condition);
        const struct bxc_variables *variables = variables_of("v", cases[i].value, nullptr);
        struct bxc_compiled live = compile_cleanly(formatted(SIGN_6K "live { %s }", statements));
        const char *expected =
            formatted("%s: %s", cases[i].condition, cases[i].holds ? "yes" : "no");

        assert_string_equal(formatted("%s: %s", cases[i].condition, shown(&live, variables)),
                            expected);
        assert_string_equal(formatted("%s: %s", cases[i].condition,
                                      fixed_text(formatted(IN_AREA("%s"), statements), variables)),
                            expected);
    }
}

TEST(statements_are_laid_over_the_blocks_and_the_last_wins)
{
    static const char source[] =
        IN_AREA("when n > 0 { color yellow; when n > 1 { text \"c\" }; text \"b\" }\n"
                "when n > 2 { color red }\n"
                "color green; text \"a\"; text \"a\"");

    assert_string_equal(fixed_text(source, variables_of("n", "0", nullptr)), "\\C2a\\na");
    assert_string_equal(fixed_text(source, variables_of("n", "1", nullptr)), "\\C3b");
    assert_string_equal(fixed_text(source, variables_of("n", "2", nullptr)), "\\C3c");
    assert_string_equal(fixed_text(source, variables_of("n", "3", nullptr)), "\\C1c");
}

TEST(a_named_block_replaces_its_namesake_and_areas_are_added)
{
    static const char source[] =
        "sign { size 128x32; when big = 1 { size 256x64 } }\n"
        "font E000 { size 8x16 }\nfont O000 { size 16x16 }\n"
        "live a { size 8x16; text \"a\" }\nlive b { at 8,0; size 8x16; text \"b\" }\n"
        "program { area { at 0,16; size 64x16; text \"x\" }\n"
        "  when big = 1 { area { at 0,32; text \"y\" } } }\n"
        "when big = 1 { font o000 { size 32x32 }; live A { size 8x16; text \"A\" }\n"
        "  program P001 { area { at 0,16; text \"z\" } } }";
    struct bxc_compiled small = compile_with(source, nullptr);
    struct bxc_compiled big = compile_with(source, variables_of("big", "1", nullptr));

    assert_int_equal(small.files.count, 1);
    assert_int_equal(small.absent_fonts[1].cell.height_px, 16);
    assert_int_equal(big.files.count, 2);
    assert_int_equal(big.panel.size.width_px, 256);
    assert_int_equal(big.absent_fonts[0].cell.height_px, 16);
    assert_int_equal(big.absent_fonts[1].cell.height_px, 32);
    assert_int_equal(compiled_program(&big, "P000").area_count, 2);
    assert_int_equal(big.live_count, 2);
    assert_string_equal(shown(&big, nullptr), "A");
}

TEST(signs_whose_conditions_agree_share_their_work_and_the_others_do_not)
{
    struct attempt first = attempt_with(
        "sign { size 64x16 }\nwhen w > 1 { font E000 { size 6x12 } }\n"
        "live { text \"a\"; when n < ${low} { color red } }",
        (struct bxc_compile_options){.variables = variables_of("w", "2", "low", "5", nullptr)},
        nullptr);
    const char *rows[][2] = {{"3", "5"}, {"1", "5"}, {"2", "6"}};
    struct bxc_diagnostics diagnostics = {};

    for (size_t i = 0; i < BXC_COUNT(rows); i++) {
        struct bxc_compile_options options = {
            .variables = variables_of("w", rows[i][0], "low", rows[i][1], nullptr)};
        struct bxc_compiled next;

        assert_ok(bxc_compile(first.source, &options, &diagnostics, &next, &first.error),
                  &first.error);
        assert_int_equal(next.live == first.compiled.live, i == 0);
        assert_int_equal(next.absent_fonts[0].cell.width_px, i == 1 ? 8 : 6);
        assert_string_equal(shown(&next, variables_of("n", "5", nullptr)), i == 2 ? "\\C1a" : "a");
    }
}

TEST(a_live_block_settles_what_the_sign_depends_on_and_leaves_the_rest_to_the_feed)
{
    static const char source[] =
        "sign { size ${w}x16 }\n"
        "live { text \"${n}\"; when n > 5 { color yellow; effect instant }\n"
        "  when w >= 192 { at 128,0; color green } }";
    struct bxc_compiled narrow = compile_with(source, variables_of("w", "64", "n", "9", nullptr));
    struct bxc_compiled wide = compile_with(source, variables_of("w", "192", nullptr));

    assert_int_equal(narrow.live[0].variable_count, 1);
    assert_string_equal(shown(&narrow, variables_of("n", "1", nullptr)), "1");
    assert_string_equal(shown(&narrow, variables_of("n", "6", nullptr)), "\\C36");
    assert_string_equal(shown(&wide, variables_of("n", "6", nullptr)), "\\C26");
    assert_int_equal(render.area.x_px, 128);
    assert_int_equal(render.area.effect, BXC_INSTANT);
}

TEST(an_area_waits_only_for_the_values_of_the_branch_that_holds)
{
    struct bxc_compiled compiled = compile_cleanly(
        SIGN_6K
        "live { text \"${a}\"; when a missing { text \"-\" }; when a = 0 { text \"${b}\" } }");

    assert_string_equal(shown(&compiled, nullptr), "-");
    assert_string_equal(shown(&compiled, variables_of("a", "1", nullptr)), "1");
    assert_string_equal(shown(&compiled, variables_of("a", "0", nullptr)), "(absent)");
    assert_string_equal(render.waiting_for, "b");
}

TEST(a_feed_is_told_of_a_word_where_a_number_is_compared)
{
    struct bxc_compiled compiled =
        compile_cleanly(SIGN_6K "live n { text \"a\"; when v <= 0 { text \"b\" } }");

    shown(&compiled, variables_of("v", "n/a", nullptr));
    assert_int_equal(render.warning_count, 1);
    assert_string_equal(render.warnings[0],
                        "live n: v: 'n/a' is not a number, so 'when' cannot compare it");
}

TEST(branches_that_cannot_meet_are_not_checked_together)
{
    static const char *const pairs[][2] = {
        {"n = 1", "n = 2"}, {"n < 10", "n >= 10"}, {"n missing", "n != 3"}, {"n = a", "n > 0"}};

    for (size_t i = 0; i < BXC_COUNT(pairs); i++)
        compile_cleanly(formatted(SIGN_6K "live { lines single; text \"a\"; when %s { font E002 }\n"
                                          "when %s { text \"0123456789abcdef\" } }",
                                  pairs[i][0], pairs[i][1]));
    compile_cleanly(SIGN_6K "live { lines single; font E002; text \"a\"\n"
                            "when n > 9 { font E000; when m = 1 { text \"0123456789abcdef\" } } }");
    assert_contains(attempt(SIGN_6K "live { lines single; text \"a\"; when n = 1 { font E002 }\n"
                                    "when m = 1 { text \"0123456789abcdef\" } }")
                        .printed,
                    "text is 256 px wide");
}

static const char *pick(struct bxc_random *random, const char *const *words, size_t count)
{
    return words[bxc_random_below(random, (uint32_t)count)];
}

#define PICK(words) pick(random, (words), BXC_COUNT(words))

static const char *random_whens(struct bxc_random *random, int depth)
{
    static const char *const names[] = {"a", "b"};
    static const char *const operators[] = {"=", "!=", "<", "<=", ">", ">="};
    static const char *const constants[] = {"0", "1", "1.0", "2", "x", "y", "\"\""};
    static const char *const statements[] = {"color green", "color yellow", "text \"1\"",
                                             "text \"2\"; text \"3\"", "font E000; color red"};
    const char *text = "";

    for (uint32_t count = bxc_random_below(random, depth == 0 ? 6 : 2); count > 0; count--) {
        text = formatted("%swhen", text);
        for (uint32_t more = bxc_random_below(random, 3) / 2 + 1; more > 0; more--) {
            text = formatted("%s %s", text, PICK(names));
            text = bxc_random_below(random, 6) == 0 ? formatted("%s missing", text)
                                                    : formatted("%s %s", text, PICK(operators));
            if (strchr("=<>", text[strlen(text) - 1]) != nullptr)
                text = formatted("%s %s", text, PICK(constants));
            text = formatted("%s%s", text, more > 1 ? " and" : "");
        }
        text = formatted("%s { %s\n", text, PICK(statements));
        text = formatted("%s%s}\n", text, depth < 2 ? random_whens(random, depth + 1) : "");
    }
    return text;
}

/* A program is settled with its values in hand. A live block must have foreseen them. */
TEST(a_feed_chooses_what_a_program_with_the_same_values_would_be)
{
    static const char *const values[] = {nullptr, "",  "-1", "0",  "0.5", "1", "2",
                                         "3",     "a", "x",  "xx", "y",   "z"};
    struct bxc_diagnostics diagnostics = {.silenced[BXC_WARN_NO_EFFECT] = true};
    struct bxc_random random = {5};

    for (int round = 0; round < 300; round++) {
        const char *statements = formatted("text \"0\"\n%s", random_whens(&random, 0));
        struct bxc_compiled live =
            compile_with(formatted(SIGN_6K "live { %s }", statements), nullptr);
        struct attempt fixed = attempt(formatted(IN_AREA("%s"), statements));

        for (size_t i = 0; i < BXC_COUNT(values) * BXC_COUNT(values); i++) {
            struct bxc_variable items[] = {{"a", values[i / BXC_COUNT(values)]},
                                           {"b", values[i % BXC_COUNT(values)]}};
            struct bxc_compile_options options = {.variables =
                                                      &(struct bxc_variables){items, 2, nullptr}};

            assert_ok(
                bxc_compile(fixed.source, &options, &diagnostics, &fixed.compiled, &fixed.error),
                &fixed.error);
            shown(&live, options.variables);
            if (!bxc_bytes_equal(render.area.text,
                                 compiled_program(&fixed.compiled, "P000").areas[0].text))
                fail_msg("for case %zu of:\n%s", i, statements);
        }
    }
}

static const char *repeated(const char *format, int count)
{
    struct bxc_buffer text = {};

    for (int i = 0; i < count; i++)
        bxc_put_format(&text, format, i, i % 25);
    return (const char *)keep(&text).data;
}

TEST(mistakes_are_named_in_every_branch)
{
    const char *const cases[][2] = {
        {"when { }", "2:1: error: expected a condition, as in"},
        {"when a { }", "2:6: error: expected =, !=, <, <=, >, >= or 'missing' after the name"},
        {"when a=<1 { }", "2:8: error: expected a value to compare with"},
        {"when ${a} = 1 { }", "expected the variable's name alone"},
        {"when 10 > a { }", "expected the variable's name first"},
        {"when a = 1 or a = 2 { }", "2:12: error: expected 'and' or '{'; there is no 'or'"},
        {"when a = car park { }", "a value with spaces goes in quotes"},
        {"when a = 1 and { }", "expected a condition"},
        {"when a = 1", "expected a block after the condition"},
        {"when a = ${b} { }", "${b} has no value"},
        {"wehn a = 1 { }", "did you mean 'when'?"},
        {"live { text \"a\"; when a = 1 { colr red } }", "did you mean 'color'?"},
        {"live { text \"a\"; when a = 1 { color blue } }", "cannot show blue"},
        {"live { text \"a\"; when a = 1 { speak } }", "has no speech"},
        {"live { text \"a\"; when a = 1 { size 256x16 } }", "runs off the sign"},
        {"live { text \"a\"; when a = 1 { color red; color red } }", "color is given twice"},
        {"live { text \"a\"; when a = 1 { id 2 } }", "'id' cannot follow the feed"},
        {"live { text \"a\"; when a > 2 and a < 1 { color red } }", "warning: this can never hold"},
        {"live { size 8x16; text \"a\"; when a = 1 { at 8,0 } }\nlive { at 8,0; text \"b\" }",
         "overlaps"},
        {formatted("when %s b = 1 { }", repeated("a%d = %d and ", 8)),
         "the limit for a condition is 8"},
        {formatted("live { %s }", repeated("when a = %d { text \"%d\" }\n", 65)),
         "the limit for a live area is 64"},
        {formatted("live { text \"a\"\n%s }", repeated("when a%d = %d { allow empty }\n", 11)),
         "combine in too many ways"},
        {repeated("when a%d missing { allow %d }\n", 50000), "too many statements lie under"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_contains(attempt(formatted(SIGN_6K "%s", cases[i][0])).printed, cases[i][1]);
}

TEST(a_fixed_condition_warns_of_a_misspelt_name_and_of_a_cell_that_is_no_number)
{
    struct bxc_compile_options options = {.variables = variables_of("width", "wide", nullptr)};

    assert_contains(
        attempt_with(IN_AREA("text \"a\"; when widht > 1 { }"), options, nullptr).printed,
        "'widht' has no value here; did you mean 'width'?");
    assert_contains(
        attempt_with(IN_AREA("text \"a\"; when width > 1 { }"), options, nullptr).printed,
        "'wide' and '1' are not both numbers");
    assert_string_equal(
        attempt_with(IN_AREA("text \"a\"; when sale = 1 { }"), options, nullptr).printed, "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_condition_means_the_same_at_compile_time_and_in_a_feed),
        cmocka_unit_test(statements_are_laid_over_the_blocks_and_the_last_wins),
        cmocka_unit_test(a_named_block_replaces_its_namesake_and_areas_are_added),
        cmocka_unit_test(signs_whose_conditions_agree_share_their_work_and_the_others_do_not),
        cmocka_unit_test(
            a_live_block_settles_what_the_sign_depends_on_and_leaves_the_rest_to_the_feed),
        cmocka_unit_test(an_area_waits_only_for_the_values_of_the_branch_that_holds),
        cmocka_unit_test(a_feed_is_told_of_a_word_where_a_number_is_compared),
        cmocka_unit_test(branches_that_cannot_meet_are_not_checked_together),
        cmocka_unit_test(a_feed_chooses_what_a_program_with_the_same_values_would_be),
        cmocka_unit_test(mistakes_are_named_in_every_branch),
        cmocka_unit_test(
            a_fixed_condition_warns_of_a_misspelt_name_and_of_a_cell_that_is_no_number),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
