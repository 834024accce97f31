/* Decimals, defaults and counters. */
#include <inttypes.h>
#include <stdlib.h>

#include "base/random.h"
#include "compiler/decimal.h"
#include "tests/compiler/sources.h"

static struct bxc_live_render render;

static const char *shown(const char *source, const struct bxc_variables *variables)
{
    struct bxc_compiled compiled = compile_cleanly(source);
    struct bxc_error error;

    assert_ok(bxc_live_render(&compiled.live[0], variables, &render, &error), &error);
    return render.absent ? "(absent)" : card_text_of(render.area.text);
}

TEST(a_value_is_rounded_padded_or_defaulted_alike_in_programs_and_live_areas)
{
    static const char *const cases[][3] = {
        {"${v:6.1}", "21.299999", "  21.3"},
        {"${v:.2}", "2.675", "2.68"},
        {"${v:.1}", "-0.04", "0.0"},
        {"${v:.1}", "-0.05", "-0.1"},
        {"${v:.0}", "99.5", "100"},
        {"${v:.0}", "-2.5", "-3"},
        {"${v:.0}", "0.4", "0"},
        {"${v:.3}", "7", "7.000"},
        {"${v:.1}", "+0012.50", "12.5"},
        {"${v:.1}", "-  4.26 t", "-4.3 t"},
        {"${v:.2}", ".005", "0.01"},
        {"${v:.2}", "0.0005", "0.00"},
        {"${v:.5}", "1e-05", "0.00001"},
        {"${v:.0}", "1.25E+3", "1250"},
        {"${v:.1}", "１２．３５", "12.4"},
        {"${v:07.2}", "-1.5", "-001.50"},
        {"${v:<6.1}", "1", "1.0   "},
        {"${v:.1}", "1,25", "1,25"},
        {"${v:.1}", "ERR", "ERR"},
        {"${v:.1}", "1.2.34", "1.2.34"},
        {"${v|--}", nullptr, "--"},
        {"${v:6.1|--}", nullptr, "    --"},
        {"${v:6.1|0}", nullptr, "   0.0"},
        {"${v|--:--}", " ", "--:--"},
        {"${v|}", nullptr, ""},
        {"${v：4｜无}", nullptr, "  无"},
        {"${v|--}", "0", "0"},
        {"\\C${v|2}x", nullptr, "\\C2x"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        const struct bxc_variables *variables = variables_of("v", cases[i][1], nullptr);
        const char *expected = formatted("[%s]", cases[i][2]);
        struct attempt fixed =
            attempt_with(formatted(IN_AREA("text \"[%s]\""), cases[i][0]),
                         (struct bxc_compile_options){.variables = variables}, nullptr);

        assert_string_equal(fixed.printed, "");
        assert_string_equal(card_text_of(compiled_program(&fixed.compiled, "P000").areas[0].text),
                            expected);
        assert_string_equal(
            shown(formatted(SIGN_6K "live { text \"[%s]\" }", cases[i][0]), variables), expected);
    }
}

TEST(a_number_that_rounds_up_past_its_width_becomes_the_mark)
{
    assert_string_equal(
        shown(SIGN_6K "live { text \"${v:4.1}\" }", variables_of("v", "99.95", nullptr)), " ###");
}

TEST(a_default_serves_in_any_argument)
{
    assert_int_equal(
        compile_cleanly("sign { size ${w|96}x16 } live { text \"a\" }").panel.size.width_px, 96);
}

static const char *in_millionths(int64_t number)
{
    return formatted("%s%" PRId64 ".%06" PRId64, number < 0 ? "-" : "", imaxabs(number) / 1000000,
                     imaxabs(number) % 1000000);
}

/* Many of them end in noughts, fives and nines, where rounding goes wrong. */
static int64_t random_number(struct bxc_random *random)
{
    int64_t number = 0;

    for (uint32_t count = bxc_random_below(random, 12); count > 0; count--)
        number = number * 10 + "0045599123678"[bxc_random_below(random, 13)] - '0';
    return bxc_random_below(random, 2) ? number : -number;
}

TEST(rounding_and_comparing_agree_with_integer_arithmetic)
{
    struct bxc_random random = {13};

    for (int i = 0; i < 20000; i++) {
        int64_t a = random_number(&random);
        int64_t b = random_number(&random);
        int decimals = (int)bxc_random_below(&random, 6);
        int64_t unit = 1;
        struct bxc_decimal numbers[2];
        struct bxc_buffer text = {};

        assert_true(bxc_decimal_parse(bxc_bytes_of(in_millionths(a)), &numbers[0]));
        assert_true(bxc_decimal_parse(bxc_bytes_of(in_millionths(b)), &numbers[1]));

        int order = bxc_decimal_compare(&numbers[0], &numbers[1]);
        assert_int_equal((order > 0) - (order < 0), (a > b) - (a < b));

        for (int j = decimals; j < 6; j++)
            unit *= 10;
        bxc_put_rounded(&text, numbers[0], decimals);
        bxc_put_format(&text, "%s%0*d", decimals == 0 ? "." : "", 6 - decimals, 0);
        assert_string_equal((const char *)keep(&text).data,
                            in_millionths((a + (a < 0 ? -unit : unit) / 2) / unit * unit));
    }
}

TEST(a_counter_gives_whole_days_and_nothing_without_a_date)
{
    static const char source[] = SIGN_6K "counter Safe since 2024-02-28\n"
                                         "counter left until ${day|2027/1/1}\n"
                                         "live { text \"${safe} ${left:3}\" }";

    render.today = (struct bxc_date){2026, 12, 21};
    assert_string_equal(shown(source, variables_of("safe", "0", nullptr)), "1027  11");
    render.today = (struct bxc_date){2027, 1, 3};
    assert_string_equal(shown(source, nullptr), "1040  -2");
    render.today = (struct bxc_date){};
    assert_string_equal(shown(source, nullptr), "(absent)");
    assert_string_equal(render.waiting_for, "safe");
    assert_int_equal(compile_cleanly(source).live[0].variable_count, 0);
}

TEST(stale_has_the_card_expire_the_area_unless_the_source_says_otherwise)
{
    static const struct {
        const char *statements;
        unsigned expire_s;
    } cases[] = {{"stale 2m", 120},          {"stale 500ms", 30},        {"stale 100h", 65535},
                 {"stale 2m; expire 0s", 0}, {"stale 2m; expire 5s", 5}, {"stale 2m; run once", 0}};

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct bxc_compiled compiled =
            compile_cleanly(formatted(SIGN_6K "live { text \"${v}\"; %s }", cases[i].statements));

        assert_int_equal(compiled.live[0].area.expire_s, cases[i].expire_s);
        assert_int_equal(compiled.live[0].area.run == BXC_RUN_UNTIL_EXPIRED, cases[i].expire_s > 0);
    }
}

TEST(mistakes_are_named)
{
    static const char *const cases[][2] = {
        {"live { text \"${v:6.}\" }", "error: expected a width from 1 to 255 or up to 9 decimals"},
        {"live { text \"${v:.10}\" }", "error: expected a width"},
        {"live { text \"${v:3.2}\" }",
         "error: a number with these decimals needs a width of at least 4"},
        {"live { text \"${v:2|none}\" }", "error: the default is too long for its width"},
        {"live { text \"${v|\\C1x}\" }", "error: a default is plain text"},
        {"live { text \"${v|한}\" }", "is not in GB2312"},
        {"live { at ${x:.1},0; text \"a\" }", "error: a value has a width or decimals only in"},
        {"live { stale soon; text \"${v}\" }", "2:14: error: expected a time"},
        {"live { stale 0s; text \"${v}\" }", "error: no value would ever be shown"},
        {"live { stale 1m; text \"a\" }", "warning: 'stale' has no effect"},
        {"program { area { stale 1m; text \"a\" } }",
         "error: unknown keyword 'stale' in this area"},
        {"counter n 2026-01-01", "error: expected a name, 'since' or 'until', and a date"},
        {"counter n snice 2026-01-01", "did you mean 'since'?"},
        {"counter n since 01/02/2026", "2:17: error:"},
        {"counter n since 2026-01-01; counter N until 2027-01-01", "counter 'n' is given twice"},
        {"counter n until 2026-01-01", "warning: this date has passed, so ${n} is below zero"},
        {"counter n since 2026-01-01\nprogram { area { text \"${n|}\" } }",
         "3:23: error: 'n' is a counter"},
        {"counter n since 2026-01-01\nwhen n > 3 { live { text \"a\" } }",
         "3:6: error: 'n' is a counter"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_contains(attempt(formatted(SIGN_6K "%s", cases[i][0])).printed, cases[i][1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_value_is_rounded_padded_or_defaulted_alike_in_programs_and_live_areas),
        cmocka_unit_test(a_number_that_rounds_up_past_its_width_becomes_the_mark),
        cmocka_unit_test(a_default_serves_in_any_argument),
        cmocka_unit_test(rounding_and_comparing_agree_with_integer_arithmetic),
        cmocka_unit_test(a_counter_gives_whole_days_and_nothing_without_a_date),
        cmocka_unit_test(stale_has_the_card_expire_the_area_unless_the_source_says_otherwise),
        cmocka_unit_test(mistakes_are_named),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
