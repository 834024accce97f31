/* Lines and weights from pseudo-terminals and from TCP servers. */
#include <arpa/inet.h>
#include <string.h>
#include <unistd.h>

#include "tests/fleet/fed_fleet.h"
#include "tests/support/terminal.h"

static struct fed_fleet *open_port(const char *variables, const char *kind, const char *path)
{
    struct fed_fleet *fed = fed_fleet_new(variables);

    fed_fleet_open(fed, formatted("%s:%s", kind, path));
    assert_string_equal(fed_await_log(fed, "open"), "open\n");
    return fed;
}

TEST(an_indicator_sets_its_four_values)
{
    struct terminal_device device = terminal_plug_in("four");
    struct fed_fleet *fed = open_port("weight stable overload unit", "scale", device.path);

    terminal_send(&device, "500kg\r\nUS,GS,+0012480kg\r\n");
    fed_await_values(fed, "east", "12480|0|0|kg");
    terminal_send(&device, "OL,GS,+9999999kg\r\n");
    fed_await_values(fed, "east", "(missing)|0|1|kg");
    terminal_send(&device, "ST,GS,+0012500kg\r\n");
    fed_await_values(fed, "west", "12500|1|0|kg");
    assert_int_equal(bxc_inputs_state(fed->inputs, 0)->message_count, 3);
    assert_contains(bxc_buffer_text(&fed->woken), "all;");
    fed_fleet_free(fed);
    terminal_unplug(&device);
}

/* A port in its first mode would wait for a line end, and take ETX for Ctrl-C. */
TEST(each_format_passes_through_a_port_that_was_not_raw)
{
    static const char *const cases[][3] = {
        {"yaohua", "\002+00200021B\003", "20.00"},
        {"yaohua-reversed", "=00.1000-", "-1.00"},
        {"yaohua-plain", "=0003.000", "3.000"},
        {"toledo", "\202*0  12500     0\215", "12500"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct terminal_device device = terminal_plug_in(cases[i][0]);
        struct fed_fleet *fed = open_port("weight", cases[i][0], device.path);

        terminal_send(&device, cases[i][1]);
        fed_await_values(fed, "east", cases[i][2]);
        assert_string_equal(bxc_buffer_text(&fed->log), "");
        fed_fleet_free(fed);
        terminal_unplug(&device);
    }
}

TEST(a_port_that_is_unplugged_is_opened_again_without_its_half_line)
{
    struct terminal_device device = terminal_plug_in("usb");
    struct fed_fleet *fed = open_port("a b", "lines", device.path);

    terminal_send(&device, "west:a=1\r\nnonsense\n{\"a\":2,\"sign\":\"east\"}\nb=12");
    fed_await_values(fed, "east", "2|(unset)");
    assert_string_equal(fed_values(fed, "west"), "1|(unset)");
    assert_contains(fed_await_log(fed, "nonsense"), "/usb: line 2: expected name=value");
    terminal_unplug(&device);
    fed_await_log(fed, "lost: cannot open the port");
    assert_false(bxc_inputs_state(fed->inputs, 0)->open);

    device = terminal_plug_in("usb");
    assert_string_equal(fed_await_log(fed, "back"), "back\n");
    terminal_send(&device, "a=3\n");
    fed_await_values(fed, "east", "3|(unset)");
    fed_fleet_free(fed);
    terminal_unplug(&device);
}

TEST(a_flood_of_bad_lines_is_counted_but_not_all_told)
{
    struct terminal_device device = terminal_plug_in("flood");
    struct fed_fleet *fed = open_port("a", "lines", device.path);

    for (int i = 0; i < 200; i++)
        terminal_send(&device, "x\n");
    fed_await(fed, bxc_inputs_state(fed->inputs, 0)->bad_count == 200);
    bxc_inputs_close(fed->inputs);

    const char *log = fed_await_log(fed, "more warnings about lines:");
    assert_contains(log, "line 20:");
    assert_lacks(log, "line 100:");
    fed_fleet_free(fed);
    terminal_unplug(&device);
}

static int accept_client(struct fed_fleet *fed, int server)
{
    int client;

    fed_await(fed, (client = accept(server, nullptr, nullptr)) >= 0);
    return client;
}

TEST(a_server_is_tried_until_it_listens_and_after_it_hangs_up)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    int server = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0);
    struct fed_fleet *fed = fed_fleet_new("a");

    assert_int_equal(bind(server, (struct sockaddr *)&address, size), 0);
    assert_int_equal(getsockname(server, (struct sockaddr *)&address, &size), 0);
    fed_fleet_open(fed, formatted("lines:127.0.0.1:%d", ntohs(address.sin_port)));
    fed_await_log(fed, "lost: cannot connect: connection refused");
    assert_int_equal(listen(server, 1), 0);
    for (int round = 0; round < 2; round++) {
        int client = accept_client(fed, server);
        const char *text = formatted("a=%d\na=12", round);

        assert_int_equal(write(client, text, strlen(text)), strlen(text));
        close(client);
        assert_string_equal(fed_await_log(fed, "lost"),
                            "back\nlost: the other end closed the connection\n");
        assert_string_equal(fed_values(fed, "east"), formatted("%d", round));
    }
    fed_fleet_free(fed);
    close(server);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_indicator_sets_its_four_values),
        cmocka_unit_test(each_format_passes_through_a_port_that_was_not_raw),
        cmocka_unit_test(a_port_that_is_unplugged_is_opened_again_without_its_half_line),
        cmocka_unit_test(a_flood_of_bad_lines_is_counted_but_not_all_told),
        cmocka_unit_test(a_server_is_tried_until_it_listens_and_after_it_hangs_up),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
