/* The MQTT client and MQTT inputs, against a real mosquitto. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "fleet/input/mqtt.h"
#include "tests/fleet/fed_fleet.h"
#include "tests/support/broker.h"

static struct fed_fleet *open_input(const char *variables, const char *url, const char *topic)
{
    struct fed_fleet *fed = fed_fleet_new(variables);

    fed_fleet_open(fed, formatted("%s/%s", url, topic));
    return fed;
}

static void await_messages(struct fed_fleet *fed, uint64_t count)
{
    fed_await(fed, bxc_inputs_state(fed->inputs, 0)->message_count == count);
}

TEST(a_topic_picks_the_sign_and_the_name)
{
    static const char *const steps[][3] = {
        {"p/east/free", "42\r\n", "42|(unset)|(unset)"},
        {"p/west/free", "7", "42|(unset)|(unset)"},
        {"p/EAST/Note", "[a=b] \\C1", "42|[a=b] \\C1|(unset)"},
        {"p/east/note", "\xD2\xD1\xC2\xFA", "42|已满|(unset)"},
        {"p/east/state", " {\"free\": 41,\n \"note\": \"é\"}", "41|é|(unset)"},
        {"p/east/bus", "[{\"route\": 9}]", "41|é|9"},
        {"p/east/bus", "{}", "41|é|(missing)"},
        {"p/east/free", "", "(missing)|é|(missing)"},
    };
    struct broker broker = broker_start(0);
    struct fed_fleet *fed = open_input("free note bus.0.route", broker.url, "p/{sign}/{name}");

    fed_await_log(fed, "open");
    for (size_t i = 0; i < BXC_COUNT(steps); i++) {
        broker_publish(&broker, steps[i][0], steps[i][1], false);
        await_messages(fed, i + 1);
        assert_string_equal(fed_values(fed, "east"), steps[i][2]);
    }
    assert_string_equal(fed_values(fed, "west"), "7|(unset)|(unset)");
    assert_string_equal(bxc_buffer_text(&fed->log), "");
    fed_fleet_free(fed);
    broker_stop(&broker);
}

TEST(a_bad_message_is_told_and_changes_nothing)
{
    const char *const cases[][3] = {
        {"p/east", "42", "topic p/east: expected a JSON object, not '42'"},
        {"p/east", "{\"free\":", "not JSON"},
        {"p/east", "{\"free\":1,\"sign\":\"west\"}", "it was sent to 'east'"},
        {"p/east", formatted("{\"free\":1}%*s", BXC_FEED_MAX_MESSAGE_BYTES, ""), "over the limit"},
        {"p/north", "{\"free\":1}", "no sign is named 'north'"},
    };
    struct broker broker = broker_start(0);
    struct fed_fleet *fed = open_input("free", broker.url, "p/{sign}");

    fed_await_log(fed, "open");
    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        broker_publish(&broker, cases[i][0], cases[i][1], false);
        fed_await_log(fed, cases[i][2]);
    }
    broker_publish(&broker, "p/north", "{\"free\":2}", false);
    await_messages(fed, BXC_COUNT(cases) + 1);
    assert_string_equal(bxc_buffer_text(&fed->log), "");
    assert_string_equal(fed_values(fed, "east"), "(unset)");
    assert_string_equal(fed_values(fed, "west"), "(unset)");
    fed_fleet_free(fed);
    broker_stop(&broker);
}

TEST(what_is_retained_is_no_news_after_an_outage)
{
    struct broker broker = broker_start(BROKER_PERSISTENT);
    struct bxc_error error;

    broker_publish(&broker, "p/same", "1", true);
    broker_publish(&broker, "p/changed", "1", true);
    broker_publish(&broker, "p/overruled", "1", true);
    broker_publish(&broker, "p/buried", "1", true);

    struct fed_fleet *fed = open_input("same changed overruled buried", broker.url, "p/{name}");
    fed_await_values(fed, "east", "1|1|1|1");

    int64_t same_ms = fed_heard_ms(fed, "east", "same");
    int64_t buried_ms = fed_heard_ms(fed, "east", "buried");
    broker_publish(&broker, "p/buried", "2", false);
    assert_ok(bxc_feed_set(&fed->feed, nullptr, "overruled", bxc_bytes_of("2"), 0, &error), &error);
    fed_await_values(fed, "east", "1|1|2|2");

    broker_stop(&broker);
    fed_await_log(fed, "lost: cannot reach the broker");
    broker_resume(&broker);
    broker_publish(&broker, "p/changed", "2", true);
    await_messages(fed, 9);
    assert_string_equal(fed_await_log(fed, "back"), "back\n");
    assert_string_equal(fed_values(fed, "east"), "1|2|2|1");
    assert_int_equal(fed_heard_ms(fed, "east", "same"), same_ms);
    assert_int_equal(fed_heard_ms(fed, "east", "buried"), buried_ms);
    assert_true(fed_heard_ms(fed, "east", "changed") > same_ms);

    /* Published anew, the same value is news. */
    broker_publish(&broker, "p/same", "1", true);
    await_messages(fed, 10);
    assert_true(fed_heard_ms(fed, "east", "same") > same_ms);
    fed_fleet_free(fed);
    broker_stop(&broker);
}

TEST(a_new_feed_gets_what_is_retained_with_its_age)
{
    struct broker broker = broker_start(0);

    broker_publish(&broker, "p", "{\"a\":1,\"b\":2}", true);

    struct fed_fleet *fed = open_input("a", broker.url, "p");
    fed_await_values(fed, "east", "1");

    int64_t heard_ms = fed_heard_ms(fed, "east", "a");
    fed_fleet_declare(fed, "b a");
    bxc_inputs_refresh(fed->inputs);
    fed_await_values(fed, "east", "2|1");
    assert_int_equal(fed_heard_ms(fed, "east", "b"), heard_ms);
    assert_lacks(bxc_buffer_text(&fed->log), "lost");
    fed_fleet_free(fed);
    broker_stop(&broker);
}

static void assert_refused(const char *url, const char *reason)
{
    struct fed_fleet *fed = open_input("a", url, "{name}");
    const char *log = fed_await_log(fed, "\n");

    assert_contains(log, reason);
    assert_lacks(log, "sesame");
    assert_string_equal(fed_values(fed, "east"), "(unset)");
    fed_fleet_free(fed);
}

TEST(tls_checks_the_authority_and_the_host_and_the_broker_the_password)
{
    struct broker broker = broker_start(BROKER_TLS | BROKER_LOGIN);
    const char *long_value = formatted("{\"a\":1}%40000s", ""); /* several TLS records */

    broker_publish(&broker, "a", long_value, true);
    setenv("BXC_MQTT_PASSWORD", BROKER_PASSWORD, 1);
    unsetenv("BXC_MQTT_CA");
    assert_refused(broker.url, "lost: the broker's certificate is not trusted");
    setenv("BXC_MQTT_CA", broker.settings, 1);
    assert_refused(broker.url, "has no certificate");
    setenv("BXC_MQTT_CA", broker.ca, 1);
    assert_refused(formatted("mqtts://gate@127.0.0.1:%d", broker.port), "is for another host");
    assert_refused(formatted("mqtt://127.0.0.1:%d", broker.port), "lost: ");

    struct fed_fleet *fed = open_input("a", broker.url, "{name}");
    fed_await_values(fed, "east", "1");
    broker_stop(&broker);
    broker_resume(&broker);
    fed_await_log(fed, "back");
    broker_publish(&broker, "a", "2", true);
    fed_await_values(fed, "east", "2");
    fed_fleet_free(fed);

    setenv("BXC_MQTT_PASSWORD", "shut-sesame", 1);
    assert_refused(broker.url, "lost: the broker refused the login");
    broker_stop(&broker);
}

TEST(tls_trusts_the_systems_authorities_and_never_falls_back)
{
    struct broker broker = broker_start(BROKER_TLS);
    struct broker plain = broker_start(0);

    unsetenv("BXC_MQTT_CA");
    setenv("SSL_CERT_FILE", broker.ca, 1); /* OpenSSL's own name for the system's list */

    struct fed_fleet *fed = open_input("a", broker.url, "{name}");
    assert_string_equal(fed_await_log(fed, "\n"), "open\n");
    fed_fleet_free(fed);
    broker_publish(&plain, "a", "1", true);
    assert_refused(formatted("mqtts://localhost:%d", plain.port), "lost: ");
    unsetenv("SSL_CERT_FILE");
    broker_stop(&broker);
    broker_stop(&plain);
}

static void note_connected(void *context)
{
    bxc_put_text(&((struct fed_fleet *)context)->log, "connected\n");
}

static void note_lost(void *context, const struct bxc_error *error)
{
    bxc_put_format(&((struct fed_fleet *)context)->log, "lost: %s\n", error->message);
}

TEST(a_client_publishes_for_the_broker_to_retain_and_leaves_a_will)
{
    struct broker broker = broker_start(0);
    struct fed_fleet *fed = fed_fleet_new("");
    struct bxc_mqtt_options options = {.will_topic = "s/state",
                                       .will_payload = "gone",
                                       .connected = note_connected,
                                       .lost = note_lost,
                                       .context = fed};
    struct bxc_bytes up = bxc_bytes_of("up");
    struct bxc_mqtt *mqtt;
    struct bxc_error error;

    assert_ok(bxc_mqtt_url_parse(formatted("%s/s", broker.url), &options.url, &error), &error);
    assert_ok(bxc_mqtt_open(&fed->loop, &options, &mqtt, &error), &error);
    assert_int_equal(bxc_mqtt_publish(mqtt, "s/state", up, &error), BXC_DEVICE_FAILED);
    fed_await_log(fed, "connected");
    assert_int_equal(bxc_mqtt_publish(mqtt, "s/+", up, &error), BXC_BAD_INPUT);
    assert_ok(bxc_mqtt_publish(mqtt, "s/state", up, &error), &error);
    assert_ok(bxc_mqtt_publish(mqtt, "s/east", up, &error), &error);
    bxc_mqtt_close(mqtt);
    fed_fleet_free(fed);
    await_text(broker.log, "closed its connection");

    struct process watcher = broker_watch(&broker, "s/#");
    await_text(watcher.out_path, "s/east up\n");
    await_text(watcher.out_path, "s/state gone\n");
    finish(&watcher, SIGTERM);
    broker_stop(&broker);
}

TEST(a_client_can_be_closed_at_any_stage)
{
    struct broker broker = broker_start(BROKER_TLS);

    setenv("BXC_MQTT_CA", broker.ca, 1);
    for (int turns = 0; turns < 10; turns++) {
        struct fed_fleet *fed = open_input("a", broker.url, "{name}");

        for (int i = 0; i < turns; i++)
            fed_turn(fed, now_seconds(), "nothing");
        bxc_inputs_close(fed->inputs);
        bxc_buffer_truncate(&fed->log, 0);
        assert_int_equal(uv_run(&fed->loop, UV_RUN_DEFAULT), 0);
        assert_int_equal(fed->log.size, 0);
        fed_fleet_free(fed);
    }
    broker_stop(&broker);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_topic_picks_the_sign_and_the_name),
        cmocka_unit_test(a_bad_message_is_told_and_changes_nothing),
        cmocka_unit_test(what_is_retained_is_no_news_after_an_outage),
        cmocka_unit_test(a_new_feed_gets_what_is_retained_with_its_age),
        cmocka_unit_test(tls_checks_the_authority_and_the_host_and_the_broker_the_password),
        cmocka_unit_test(tls_trusts_the_systems_authorities_and_never_falls_back),
        cmocka_unit_test(a_client_publishes_for_the_broker_to_retain_and_leaves_a_will),
        cmocka_unit_test(a_client_can_be_closed_at_any_stage),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
