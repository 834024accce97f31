/* bxc live --from, from the broker or the indicator to the card. */
#include <signal.h>
#include <stdlib.h>

#include "tests/support/broker.h"
#include "tests/support/sim.h"
#include "tests/support/terminal.h"

static int set_up([[maybe_unused]] void **state)
{
    write_text("gate.led", "sign { model BX-6K3; size 128x32 }\n"
                           "live { text \"${lorry.plate} ${weight}${unit}\" }\n");
    return 0;
}

TEST(two_inputs_feed_one_sign_and_standard_input_is_left_alone)
{
    struct sim sim = sim_start(" ");
    struct broker broker = broker_start(BROKER_LOGIN);
    struct terminal_device scale = terminal_plug_in("scale");

    broker_publish(&broker, "gate", "{\"lorry\": {\"plate\": \"A123\"}}", true);

    struct process live = start("env BXC_MQTT_PASSWORD=" BROKER_PASSWORD
                                " bxc live gate.led --to %s --interval 0 --json --trace"
                                " --from %s/gate --from scale:./scale < /dev/null",
                                sim.target, broker.url);
    await_text(live.err_path, "scale:./scale: reading\n");
    terminal_send(&scale, "ST,GS,+0012500kg\r\nST,GS,+00?2500kg\r\n");
    await_text(sim.log, "live 0: A123 12500kg");
    await_text(live.err_path, "scale:./scale: a damaged frame is ignored");

    broker_stop(&broker);
    await_text(live.err_path, "/gate: the broker closed the connection; still trying");
    broker_resume(&broker);
    await_text(live.err_path, "/gate: reading again");
    broker_publish(&broker, "gate", "{\"lorry\": {\"plate\": \"B456\"}}", false);
    await_text(sim.log, "live 0: B456 12500kg");

    struct outcome outcome = finish(&live, SIGTERM);
    assert_exit(outcome, 0);
    assert_string_equal(json_at(outcome.out, "lines"), "3");
    assert_string_equal(json_at(outcome.out, "warnings"), "1");
    assert_lacks(outcome.err, BROKER_PASSWORD);
    terminal_unplug(&scale);
    broker_stop(&broker);
    sim_stop(&sim);
}

TEST(what_waiting_cannot_cure_ends_the_command)
{
    static const struct {
        const char *arguments;
        int status;
        const char *message;
    } cases[] = {
        {"--to ./port --from toledo:./alias", 2, "the sign './port' is on that port too"},
        {"--to ./other --from lines:./port --from scale:./alias@1200", 2, "reads that port too"},
        {"--to ./other --from ./port", 2, "--from: './port' does not say what it sends"},
        {"--to ./other --from lines:./port --once", 2, "takes no --from"},
        {"--dry-run --from mqtts://127.0.0.1:1/t", 1, "BXC_MQTT_CA: cannot read absent.pem: "},
    };
    struct terminal_device port = terminal_plug_in("port");

    run_ok("ln -s port alias");
    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct outcome outcome =
            run("BXC_MQTT_CA=absent.pem bxc live gate.led %s", cases[i].arguments);

        assert_exit(outcome, cases[i].status);
        assert_contains(outcome.err, cases[i].message);
        assert_lacks(outcome.err, "warning");
    }
    terminal_unplug(&port);
}

TEST(the_library_needs_neither_mqtt_nor_http)
{
    if (getenv("BXC_INSTALLED") == nullptr)
        skip();

    const char *needs = run_ok("cd \"$BXC_INSTALLED/lib\" && nm -u libbxc.a && "
                               "readelf -d libbxc.so && cat pkgconfig/bxc.pc")
                            .out;
    assert_contains(needs, "libuv");
    assert_lacks(needs, "mosquitto");
    assert_lacks(needs, "microhttpd");
    assert_lacks(needs, "MHD_");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_inputs_feed_one_sign_and_standard_input_is_left_alone),
        cmocka_unit_test(what_waiting_cannot_cure_ends_the_command),
        cmocka_unit_test(the_library_needs_neither_mqtt_nor_http),
    };

    return cmocka_run_group_tests(tests, set_up, nullptr);
}
