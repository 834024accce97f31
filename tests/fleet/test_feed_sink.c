/* What messages, flat and nested, do to the values of a fleet. */
#include "tests/fleet/fed_fleet.h"

/* The error, or "". */
static const char *post(struct fed_fleet *fed, const char *sign, const char *json)
{
    struct bxc_error error;

    if (bxc_feed_sink_take_json(&fed->sink, sign, bxc_bytes_of(json), 0, fed->warner, &error) ==
        BXC_OK)
        return "";
    return formatted("%s", error.message);
}

/* Each step is a message, and the values after it. */
static void check_steps(const char *variables, const char *const steps[][2], size_t count)
{
    struct fed_fleet *fed = fed_fleet_new(variables);

    for (size_t i = 0; i < count; i++) {
        assert_string_equal(post(fed, nullptr, steps[i][0]), "");
        assert_string_equal(fed_values(fed, "east"), steps[i][1]);
    }
    assert_string_equal(bxc_buffer_text(&fed->log), "");
    fed_fleet_free(fed);
}

TEST(a_shorter_list_does_not_leave_the_old_last_bus)
{
    static const char two[] = "{\"buses\":[{\"route\":7,\"due\":2.50},{\"route\":\"K9\"}]}";
    static const char none[] = "(missing)|(missing)|(missing)|Quay";
    static const char *const steps[][2] = {
        {two, "7|2.5|K9|(unset)"},
        {"{\"stop\":\"Quay\"}", "7|2.5|K9|Quay"},
        {"{\"buses\":[{\"route\":\"K9\",\"due\":null}]}", "K9|(missing)|(missing)|Quay"},
        {two, "7|2.5|K9|Quay"},
        {"{\"buses\":null}", none},
        {two, "7|2.5|K9|Quay"},
        {"{\"buses\":\"none\"}", none},
        {two, "7|2.5|K9|Quay"},
        {"{\"buses\":[]}", none},
    };

    check_steps("buses.0.route buses.0.due buses.1.route stop", steps, BXC_COUNT(steps));
}

TEST(a_path_ignores_case_and_may_cross_keys_with_dots)
{
    static const char *const steps[][2] = {
        {"{\"AIR\":{\" PM2.5 \":{\"now\":1}}}", "1|(missing)"},
        {"{\"air\":{\"pm2\":{\"5\":{\"now\":true}},\"0\":3}}", "true|3"},
        {"{\"air.pm2.5\":{\"now\":4,\"other\":NaN}}", "4|3"},
        {"{\"air\":{\"pm2.5\":{\"nowhere\":1,\"no\":2}}}", "(missing)|(missing)"},
        {"{\"air\":[5]}", "(missing)|5"},
    };

    check_steps("air.pm2.5.now air.0", steps, BXC_COUNT(steps));
}

TEST(flat_names_with_dots_are_apart_from_each_other)
{
    static const char *const steps[][2] = {
        {"{\"t.unit\":\"C\",\"t\":21}", "21|C"},
        {"{\"t\":22}", "22|C"},
        {"{\"t\":null}", "|C"},
        {"{\"t\":23,\"t.unit\":\"F\"}", "23|F"},
    };

    check_steps("t t.unit", steps, BXC_COUNT(steps));
}

TEST(members_are_lost_only_by_the_sign_that_is_told)
{
    struct fed_fleet *fed = fed_fleet_new("a.0 a.1");

    post(fed, nullptr, "{\"a\":[1,2]}");
    post(fed, nullptr, "{\"a\":[3],\"sign\":\"west\"}");
    assert_string_equal(fed_values(fed, "east"), "1|2");
    assert_string_equal(fed_values(fed, "west"), "3|(missing)");
    assert_string_equal(bxc_buffer_text(&fed->woken), "all;west;");
    fed_fleet_free(fed);
}

TEST(a_member_that_cannot_be_used_costs_the_others_nothing)
{
    struct fed_fleet *fed = fed_fleet_new("a.x a.y free");

    assert_string_equal(post(fed, "east", "{\"a\":{\"x\":[],\"y\":2},\"fre\":1}\n"), "");
    assert_string_equal(fed_values(fed, "east"), "|2|(unset)");
    assert_string_equal(bxc_buffer_text(&fed->log),
                        "'a.x' is an object or an array, so it is shown as empty\n"
                        "no live area uses 'fre'; did you mean 'free'?\n");
    fed_fleet_free(fed);
}

static const char *nested_arrays(size_t depth)
{
    struct bxc_buffer text = {};

    bxc_put_text(&text, "{\"v\":1,\"deep\":");
    bxc_put_fill(&text, '[', depth);
    bxc_put_fill(&text, ']', depth);
    bxc_put_text(&text, "}");
    return (const char *)keep(&text).data;
}

TEST(a_refused_object_changes_nothing)
{
    const char *const cases[][3] = {
        {"north", "{}", "no sign is named 'north'"},
        {nullptr, "{\"v\":1,\"sign\":\"north\"}", "no sign is named 'north'"},
        {"east", "{\"v\":1,\"sign\":\"west\"}", "it was sent to 'east', but"},
        {nullptr, "[1]", "expected a JSON object"},
        {nullptr, "", "not JSON"},
        {nullptr, "{\"v\":1,", "not JSON"},
        {nullptr, "{\"v\":\"\xFF\"}", "not text in UTF-8"},
        {nullptr, formatted("{\"v\":1}%*s", BXC_FEED_MAX_MESSAGE_BYTES, ""), "over the limit"},
        {nullptr, nested_arrays(2048), "depth"},
    };
    struct fed_fleet *fed = fed_fleet_new("v");

    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_contains(post(fed, cases[i][0], cases[i][1]), cases[i][2]);
    assert_string_equal(fed_values(fed, "east"), "(unset)");
    assert_string_equal(fed_values(fed, "west"), "(unset)");
    assert_string_equal(post(fed, nullptr, nested_arrays(2047)), "");
    assert_string_equal(fed_values(fed, "east"), "1");
    fed_fleet_free(fed);
}

TEST(a_replay_renews_nothing)
{
    static const struct {
        const char *value;
        enum bxc_replay replay;
        const char *shown;
        int64_t heard_ms;
    } steps[] = {
        {"5", BXC_REPLAYED_AGAIN, "5", 0}, {"5", BXC_REPLAYED, "5", 0},
        {"6", BXC_REPLAYED_AGAIN, "5", 0}, {"6", BXC_REPLAYED, "6", 3},
        {"6", BXC_NOT_REPLAYED, "6", 4},
    };
    struct fed_fleet *fed = fed_fleet_new("v");
    struct bxc_error error;

    for (size_t i = 0; i < BXC_COUNT(steps); i++) {
        const struct bxc_assignment assignment = {"east", "v", bxc_bytes_of(steps[i].value),
                                                  .replay = steps[i].replay};

        assert_ok(bxc_feed_sink_assign(&fed->sink, &assignment, i, &error), &error);
        assert_string_equal(fed_values(fed, "east"), steps[i].shown);
        assert_int_equal(fed_heard_ms(fed, "east", "v"), steps[i].heard_ms);
    }
    fed_fleet_free(fed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_shorter_list_does_not_leave_the_old_last_bus),
        cmocka_unit_test(a_path_ignores_case_and_may_cross_keys_with_dots),
        cmocka_unit_test(flat_names_with_dots_are_apart_from_each_other),
        cmocka_unit_test(members_are_lost_only_by_the_sign_that_is_told),
        cmocka_unit_test(a_member_that_cannot_be_used_costs_the_others_nothing),
        cmocka_unit_test(a_refused_object_changes_nothing),
        cmocka_unit_test(a_replay_renews_nothing),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
