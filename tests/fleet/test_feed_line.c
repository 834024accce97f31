/* What one line of a feed assigns. */
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "fleet/feed_line.h"
#include "tests/support/support.h"

static void note(void *context, const struct bxc_assignment *assignment)
{
    struct bxc_buffer *out = context;

    if (assignment->sign != nullptr)
        bxc_put_format(out, "%s:", assignment->sign);
    bxc_put_format(out, "%s=%s%s;", assignment->name, (const char *)assignment->value.data,
                   assignment->problem != nullptr ? "!" : "");
}

/* "sign:name=value;" for each assignment, with "!" for a problem; or the error. */
static const char *assigned(const char *line)
{
    struct bxc_buffer out = {};
    struct bxc_error error;
    char *copy = strdup(line);

    if (bxc_feed_line_parse(copy, note, &out, &error) != BXC_OK)
        bxc_put_text(&out, error.message);
    free(copy);
    bxc_put_u8(&out, '\0');
    return (const char *)keep(&out).data;
}

static void check_lines(const char *const cases[][2], size_t count)
{
    for (size_t i = 0; i < count; i++)
        assert_string_equal(assigned(cases[i][0]), cases[i][1]);
}

TEST(an_odd_member_costs_the_others_nothing)
{
    static const char *const cases[][2] = {
        {"{\"v\":1,\"humidity\":NaN}", "v=1;humidity=!;"},
        {"{\"a\":-Infinity,\"b\":[nan,inf],\"v\":1}", "a=!;b=!;v=1;"},
        {"{\"v\":2,\"iccid\":89860012345678901234}", "v=2;iccid=89860012345678901234;"},
        {"{\"v\":3,\"far\":1e999}", "v=3;far=1e999;"},
        {"{\"v\":4,\"id\":\"a\\u0000b\"}", "v=4;id=a\032b;"},
        {"{\"k\\u0000\":{\"x\":\"\\u0000\"},\"v\":5}", "k\032=!;v=5;"},
        {"{\"cut\":\"a\\ud83d\",\"low\":\"\\ude00\",\"v\":6}", "cut=a\uFFFD;low=\uFFFD;v=6;"},
        {"{\"whole\":\"\\ud83d\\ude00\",\"tab\":\"a\tb\"}", "whole=😀;tab=a\tb;"},
        {"{\"s\":\"NaN \\\"1.50\\\" \\\\u0000\\\\\",\"t\":true,\"n\":null}",
         "s=NaN \"1.50\" \\u0000\\;t=true;n=;"},
    };

    check_lines(cases, BXC_COUNT(cases));
}

TEST(the_sign_is_named_in_any_case)
{
    static const char *const cases[][2] = {
        {"{\"Sign\":\"east\",\"v\":1}", "east:v=1;"},
        {"{\"v\":1,\" SIGN \":7}", "7:v=1;"},
        {"{\"sign\":\"east\",\"Sign\":\"west\",\"v\":1}", "\"sign\" must be the name of one sign"},
        {"{\"Sign\":[\"east\"],\"v\":1}", "\"sign\" must be the name of one sign"},
        {"{\"sign\":NaN,\"v\":1}", "\"sign\" must be the name of one sign"},
    };

    check_lines(cases, BXC_COUNT(cases));
}

TEST(framing_bytes_round_a_line_are_no_part_of_it)
{
    static const char *const cases[][2] = {
        {"\003\002east:kg=5", "east:kg=5;"},
        {"\002{\"kg\":5}\003", "kg=5;"},
        {"\003", ""},
    };

    check_lines(cases, BXC_COUNT(cases));
}

TEST(json_numbers_are_written_out)
{
    static const char *const cases[][2] = {
        {"0.00001", "0.00001"},
        {"-0.0", "0"},
        {"-0", "0"},
        {"0e5", "0"},
        {"1E-7", "0.0000001"},
        {"-1.25e+2", "-125"},
        {"1e21", "1000000000000000000000"},
        {"12.50", "12.5"},
        {"1200", "1200"},
        {"0.30000000000000004", "0.3"},
        {"99.99999999999999999", "100"},
        {"0.09999999999999999", "0.1"},
        {"12345678901234567.0", "12345678901234567"},
        {"-9223372036854775809", "-9223372036854775809"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_string_equal(assigned(formatted("{\"v\":%s}", cases[i][0])),
                            formatted("v=%s;", cases[i][1]));
}

TEST(any_json_number_keeps_its_worth)
{
    struct bxc_random random = {12};

    for (int round = 0; round < 5000; round++) {
        const char *number =
            formatted("%s%u.%0*ue%d", round % 2 ? "-" : "", bxc_random_below(&random, 2000),
                      (int)bxc_random_below(&random, 9), bxc_random_below(&random, 1000),
                      (int)bxc_random_below(&random, 61) - 30);
        const char *shown = assigned(formatted("{\"v\":%s}", number)) + strlen("v=");

        assert_string_equal(shown + strspn(shown, "-.0123456789"), ";");
        assert_true(strtod(shown, nullptr) == strtod(number, nullptr));
    }
}

TEST(what_is_not_json_is_refused_at_its_own_column)
{
    static const char *const numbers[] = {"012", "+1", "1.", ".5", "1e", "1.2.3", "0x10", "1 2"};

    for (size_t i = 0; i < BXC_COUNT(numbers); i++)
        assert_contains(assigned(formatted("{\"v\":%s}", numbers[i])), "not JSON");
    assert_contains(assigned("{\"重\":1e20,\"b\":NaN,?}"), "not JSON, at column 19:");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_odd_member_costs_the_others_nothing),
        cmocka_unit_test(the_sign_is_named_in_any_case),
        cmocka_unit_test(framing_bytes_round_a_line_are_no_part_of_it),
        cmocka_unit_test(json_numbers_are_written_out),
        cmocka_unit_test(any_json_number_keeps_its_worth),
        cmocka_unit_test(what_is_not_json_is_refused_at_its_own_column),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
