/* How an INPUT is written, and when a lost one is tried again. */
#include "fleet/input/retry.h"
#include "fleet/input/spec.h"
#include "tests/support/support.h"

static const char *described(const char *text)
{
    struct bxc_input_spec spec;
    struct bxc_error error;

    if (bxc_input_spec_parse(text, &spec, &error) != BXC_OK) {
        assert_int_equal(error.status, BXC_BAD_USAGE);
        return formatted("%s", error.message);
    }
    if (spec.kind != BXC_INPUT_MQTT)
        return formatted("%s %s %u %u", spec.kind == BXC_INPUT_LINES ? "lines" : "scale",
                         spec.target.place, spec.target.port, spec.target.baud);
    return formatted("%s [%s] %s %u %s %zu %zu", spec.url.tls ? "tls" : "plain", spec.url.user,
                     spec.url.broker.place, spec.url.broker.port, spec.pattern.filter,
                     spec.pattern.sign_level, spec.pattern.name_level);
}

TEST(an_input_is_taken_apart)
{
    static const char *const cases[][2] = {
        {"mqtt://Broker/stops/14", "plain [] broker 1883 stops/14 0 0"},
        {"MQTTS://a@b.example@[::1]/p/{sign}/{name}", "tls [a@b.example] ::1 8883 p/+/+ 2 3"},
        {"mqtt://h:99//{name}/+/车位@1/#", "plain [] h 99 /+/+/车位@1/# 0 2"},
        {"mqtt://h/{sign}/", "plain [] h 1883 +/ 1 0"},
        {"lines:/dev/ttyS1", "lines /dev/ttyS1 0 9600"},
        {"yaohua-plain:/dev/ttyS1@1200", "scale /dev/ttyS1 0 1200"},
        {"toledo:192.0.2.7:4001", "scale 192.0.2.7 4001 0"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_string_equal(described(cases[i][0]), cases[i][1]);
}

TEST(a_mistake_is_named)
{
    const char *const cases[][2] = {
        {"/dev/ttyS1", "does not say what it sends"},
        {"tolero:/dev/ttyS1", "did you mean 'toledo'?"},
        {"scale:192.0.2.7", "needs its port"},
        {"scale:/dev/ttyS1@9601", "the baud rate"},
        {"lines://192.0.2.7:4001", "with no '//'"},
        {"lines:", "expected HOST"},
        {"mqtt:h/t", "expected mqtt://"},
        {"mqtt://h", "expected a topic"},
        {"mqtt:///t", "the broker's host"},
        {"mqtt://h:0/t", "the port"},
        {"mqtt://h/\xFF", "UTF-8"},
        {"mqtt://h/{name}/{name}", "{name} twice"},
        {"mqtt://h/sign-{sign}", "not 'sign-{sign}'"},
        {"mqtt://h/{free}", "not '{free}'"},
        {"mqtt://h/#/a", "unlike in '#/a'"},
        {"mqtt://h/a+", "unlike in 'a+'"},
        {"mqtt://h/$share/g/t", "only some of the values"},
        {formatted("mqtt://h/%01025d", 0), "at most 1024 bytes"},
        {formatted("mqtt://%0256d@h/t", 0), "at most 255 bytes"},
        {formatted("mqtt://h%0300d/t", 0), "at most 255 bytes"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_contains(described(cases[i][0]), cases[i][1]);
}

TEST(a_password_is_refused_and_not_repeated)
{
    static const char *const cases[] = {"mqtt://u:secret@h/t", "mqtts://u:secret/1@h/t",
                                        "mqtt://u:secret@1@h"};

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        assert_contains(described(cases[i]), "BXC_MQTT_PASSWORD");
        assert_lacks(described(cases[i]), "secret");
    }
    assert_lacks(described("mqt://u:secret@h/t"), "secret");
}

TEST(the_wait_doubles_until_a_connection_lasts)
{
    static const uint64_t waits_ms[] = {250, 500, 1000, 2000, 4000, 5000, 5000};
    struct bxc_retry retry = {};

    for (size_t i = 0; i < BXC_COUNT(waits_ms); i++) {
        bxc_retry_succeed(&retry, 10000 * i);
        assert_int_equal(bxc_retry_fail(&retry, 10000 * i + 1), waits_ms[i]);
    }
    bxc_retry_succeed(&retry, 100000);
    assert_int_equal(bxc_retry_fail(&retry, 105000), 250);
    assert_int_equal(bxc_retry_fail(&retry, 106000), 500);
}

TEST(each_reason_is_news_once_in_an_outage)
{
    static const struct bxc_error reasons[] = {{.message = "refused"}, {.message = "no answer"}};
    struct bxc_retry retry = {};

    for (size_t i = 0; i < 6; i++)
        assert_int_equal(bxc_retry_is_news(&retry, &reasons[i % 2]), i < 2);
    bxc_retry_succeed(&retry, 0);
    assert_true(bxc_retry_is_news(&retry, &reasons[0]));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_input_is_taken_apart),
        cmocka_unit_test(a_mistake_is_named),
        cmocka_unit_test(a_password_is_refused_and_not_repeated),
        cmocka_unit_test(the_wait_doubles_until_a_connection_lasts),
        cmocka_unit_test(each_reason_is_news_once_in_an_outage),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
