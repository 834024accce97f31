/* Commands with --via, against a running server, and cards that dial in to it. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "fleet/via/message.h"
#include "tests/support/serve.h"
#include "tests/support/sim.h"
#include "tests/uploader/rig.h"

#define PANEL "sign { model BX-6K3; size 128x32 }\n"
#define PROGRAM(name, text) "program " name " { area { size 128x16; text \"" text "\" } }\n"
#define SPACES "live spaces { at 0,16; text \"free ${free}\" }\n"

static struct sim sim;
static struct serve serve;
static const char *via; /* the options that reach the sign named gate */

static void await_state(const char *sign, const char *state)
{
    serve_await(&serve, formatted("/api/signs/%s", sign), "state", state);
}

static void set_free(int count)
{
    assert_status(http_request(serve.port, "POST", "/api/values", serve.headers,
                               formatted("{\"free\": %d}", count)),
                  200);
}

static void start_server(const char *rows, const char *options)
{
    write_text("site.led", PANEL PROGRAM("P000", "Served") SPACES);
    write_text("site.csv", formatted("name,target,address,title\n%s", rows));
    serve = serve_start("site.led --fleet site.csv --interval 20ms %s", options);
    via = formatted("--via %s --only gate", serve.address);
}

/* Two cards on one pseudo-terminal, whose rate the server has to find. */
static void start_line(const char *options)
{
    sim = sim_start("--pty --address 1 --address 2 %s", options);
    start_server(formatted("gate,%s,1,北门\n东 1/2,%s,2,Other\n", sim.target, sim.target), "");
    await_state("gate", "online");
    await_state(http_escaped("东 1/2"), "online");
}

static const char *stop_site(void)
{
    serve_stop(&serve);
    return sim_stop(&sim);
}

/* Runs the command to its end, with a new value every few milliseconds meanwhile. */
static struct outcome run_fed(const char *command)
{
    static int count;

    unlink(scratch("done"));

    struct process process = start("sh -c '%s; status=$?; touch done; exit $status'", command);
    for (double started = now_seconds(); !exists(scratch("done")); usleep(5000)) {
        assert_true(now_seconds() - started < 120);
        set_free(++count);
    }

    struct outcome outcome = finish(&process, 0);
    assert_exit(outcome, 0);
    set_free(++count);
    await_text(sim.log, formatted("free %d\n", count));
    return outcome;
}

static void use_every_command(void)
{
    run_ok("rm -rf saved");
    write_text("other.led", PANEL PROGRAM("P000", "${title}") PROGRAM("P001", "Second"));
    write_bytes("E001", test_font("E001", 9000, -1).bytes);

    run_fed(formatted("bxc ctl brightness 9 %s", via));
    serve_await(&serve, "/api/signs/gate", "brightness", "9");
    assert_string_equal(json_at(run_fed(formatted("bxc upload other.led E001 --json %s", via)).out,
                                "signs.0.result"),
                        "updated");
    run_fed(formatted("bxc verify other.led E001 %s", via));
    run_fed(formatted("bxc backup saved %s", via));
    run_ok("cmp E001 saved/E001 && bxc inspect saved/P000 | grep 北门");

    const char *report = run_fed(formatted("bxc doctor --write --yes --json %s", via)).out;
    assert_string_equal(json_at(report, "card.model"), "BX-6K3");
    assert_string_equal(json_at(report, "options.0"), formatted("--via %s", serve.address));
    run_fed(formatted("bxc verify other.led E001 %s", via));
    serve_await(&serve, "/api/signs/gate", "state", "online");
    assert_lacks(await_text(serve.log, "a command has changed the card's files"), "in the middle");
}

TEST(the_commands_take_turns_with_the_feed_on_a_serial_line)
{
    start_line("--baud 57600");
    use_every_command();

    const char *log = read_text(sim.log);
    const char *first = strstr(log, "stored E001");
    assert_non_null(first);
    assert_true(strstr(strstr(log, "blank"), "sign2: live") < first);
    assert_contains(run_ok("bxc ctl ping --via http://%s", serve.address).out, "东 1/2");

    const char *summary = stop_site();
    assert_string_equal(json_at(summary, "totals.lit"), "2");
    assert_string_equal(json_at(summary, "cards.1.brightness"), "15");
    assert_string_equal(json_at(summary, "cards.1.files.1"), "(missing)");
}

TEST(the_commands_reach_both_kinds_of_card_that_dial_in)
{
    static const char *const kinds[] = {"--id BX-NET000001", "--id 13800138000 --gprs"};

    for (size_t i = 0; i < BXC_COUNT(kinds); i++) {
        start_server(i == 0 ? "gate,dial-in:BX-NET000001,,北门\n"
                            : "gate,dial-in:13800138000,,北门\n",
                     "--accept :0 --retries 1");

        struct outcome early = run("bxc ctl ping %s", via);
        assert_exit(early, 3);
        assert_contains(early.err, "gate: the card has not dialled in");

        sim = sim_start("--dial %s %s --heartbeat 30ms", serve.accepting, kinds[i]);
        await_state("gate", "online");
        use_every_command();
        assert_string_equal(json_at(stop_site(), "totals.lit"), "1");
    }
}

TEST(a_stranger_is_adopted_by_a_reload_and_redials_a_server_that_restarts)
{
    start_server("gate,dial-in:KNOWN\n", "--accept :0");
    sim = sim_start("--dial %s --id NEW --gprs", serve.accepting);
    serve_await(&serve, "/api/signs", "strangers.0.id", "NEW");
    assert_lacks(read_text(sim.log), "stored");

    write_text("site.csv", "name,target\ngate,dial-in:NEW\n");
    assert_status(http_post(serve.port, "/api/reload", "{}"), 200);
    await_state("gate", "online");
    serve_stop(&serve);
    await_text(sim.log, "dialling again");

    start_server("gate,dial-in:NEW\n", formatted("--accept %s", serve.accepting));
    set_free(7);
    await_text(sim.log, "free 7");
    assert_string_equal(json_at(stop_site(), "cards.0.files.0.name"), "P000");
}

TEST(a_command_that_is_killed_while_writing_leaves_the_sign_lit_and_whole)
{
    start_line("--baud 57600");
    write_text("other.led", PANEL PROGRAM("P000", "Other"));
    write_bytes("E001", test_font("E001", 900000, -1).bytes);

    struct process upload = start("bxc upload other.led E001 %s", via);
    await_text(sim.log, "blank");
    set_free(5);
    await_text(sim.log, "sign2: live 0: free 5");
    run_ok("bxc ctl brightness 3 %s", via);

    struct process queued = start("bxc backup never --trace %s", via);
    await_text(queued.err_path, "gate <");
    assert_contains(finish(&queued, SIGINT).err, "interrupted");
    finish(&upload, SIGKILL);
    await_text(serve.log, "gate: a command has stopped in the middle of writing");
    run_ok("bxc verify site.led %s", via);
    assert_string_equal(json_at(stop_site(), "totals.lit"), "2");
}

TEST(a_server_that_stops_lights_the_screen_of_a_commands_upload)
{
    start_line("--baud 57600");
    write_bytes("E001", test_font("E001", 900000, -1).bytes);
    write_bytes("E002", test_font("E002", 900, -1).bytes);

    struct process upload = start("bxc upload E001 E002 --retries 0 %s", via);
    await_text(sim.log, "blank");
    assert_string_equal(json_at(stop_site(), "totals.lit"), "2");
    assert_exit(finish(&upload, 0), 3);
}

TEST(uploads_to_one_card_never_mix)
{
    start_line("--baud 57600");
    for (int i = 1; i <= 2; i++)
        write_bytes(formatted("E00%d", i), test_font(formatted("E00%d", i), 6000 + i, -1).bytes);
    write_text("site.led", PANEL PROGRAM("P000", "New") PROGRAM("P001", "Newer") SPACES);

    struct process first = start("bxc upload E001 %s", via);
    assert_status(http_post(serve.port, "/api/reload", "{}"), 200);
    run_ok("bxc upload E002 %s", via);
    assert_exit(finish(&first, 0), 0);
    assert_status(http_post(serve.port, "/api/reload", "{}"), 200);
    await_text(sim.log, "sign1: stored P001");
    await_state("gate", "online");
    run_ok("bxc verify site.led E001 E002 %s", via);
    assert_lacks(read_text(sim.log), "refused write-block");
    stop_site();
}

TEST(the_server_puts_its_own_areas_back_after_a_commands_feed)
{
    start_line(" ");
    set_free(1);
    await_text(sim.log, "sign1: live 0: free 1");
    run_ok("echo free=2 | bxc live site.led %s", via);
    await_text(sim.log, "sign1: live 0: free 2");
    assert_string_equal(json_at(stop_site(), "cards.0.live.0.text"), "free 1");
}

TEST(a_commands_feed_outlasts_a_restart_of_the_server)
{
    start_line(" ");

    struct process live = start("bxc live site.led %s", via);
    feed(&live, "free=2\n");
    await_text(sim.log, "sign1: live 0: free 2");
    serve_stop(&serve);
    serve = serve_start("site.led --fleet site.csv --listen %s", serve.address);
    feed(&live, "free=3\n");
    await_text(sim.log, "sign1: live 0: free 3");
    assert_exit(finish(&live, 0), 0);
    stop_site();
}

TEST(a_port_that_a_server_holds_says_where_to_go)
{
    start_line(" ");

    struct outcome outcome = run("bxc upload site.led --to %s --retries 0", sim.target);
    assert_exit(outcome, 3);
    assert_contains(outcome.err, formatted("--via %s --only NAME", serve.address));
    stop_site();
}

TEST(the_token_is_needed_once_the_server_has_one)
{
    setenv("BXC_TOKEN", "a-token-for-this-test", 1);
    start_line(" ");
    run_ok("bxc ctl ping %s", via);
    unsetenv("BXC_TOKEN");
    assert_contains(run("bxc ctl ping %s", via).err, "BXC_TOKEN");
    assert_exit(run("BXC_TOKEN=another bxc ctl ping %s", via), 3);
    assert_exit(run("BXC_TOKEN='a b' bxc ctl ping %s", via), 2);
    stop_site();
}

static int open_tunnel(int status)
{
    int fd = http_connect(serve.port);

    http_send(fd, "GET /api/via/gate HTTP/1.1\r\nHost: 127.0.0.1\r\nConnection: Upgrade\r\n"
                  "Upgrade: " BXC_VIA_PROTOCOL "\r\n\r\n");
    assert_status(http_receive(fd, true), status);
    return fd;
}

TEST(tunnels_are_limited_and_one_that_breaks_the_protocol_is_closed)
{
    int tunnels[256];
    char byte;

    start_line(" ");
    for (size_t i = 0; i < BXC_COUNT(tunnels); i++)
        tunnels[i] = open_tunnel(101);
    close(open_tunnel(503));
    set_free(4);
    await_text(sim.log, "sign1: live 0: free 4");

    assert_int_equal(send(tunnels[0], "F\x01\x00x", 4, 0), 4);
    assert_int_equal(recv(tunnels[0], &byte, 1, 0), 0);
    run_ok("bxc ctl ping %s", via);
    stop_site();
    for (size_t i = 0; i < BXC_COUNT(tunnels); i++)
        close(tunnels[i]);
}

TEST(mistakes_are_told_with_their_cure)
{
    static const struct {
        const char *command, *words;
    } cases[] = {
        {"ctl ping --to dial-in:GATE", "reach it --via"},
        {"serve site.led --to dial-in:GATE --listen :0", "needs --accept"},
        {"serve site.led --via :1", "takes no --via"},
        {"ctl ping --via :1 --to 127.0.0.1", "in place of --to"},
        {"ctl discover --via :1", "no --via"},
        {"sim --dial :1", "an --id"},
        {"sim --gprs", "go with --dial"},
        {"sim --dial :1 --id 138001380001 --gprs", "room for 11"},
    };

    start_line(" ");
    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct outcome outcome = run("bxc %s", cases[i].command);

        assert_exit(outcome, 2);
        assert_contains(outcome.err, cases[i].words);
    }
    assert_contains(run("bxc ctl ping --via %s --only exit", serve.address).err,
                    "no sign matches 'exit'");
    stop_site();
    assert_contains(run("bxc ctl ping %s", via).err, "cannot connect");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_commands_take_turns_with_the_feed_on_a_serial_line),
        cmocka_unit_test(the_commands_reach_both_kinds_of_card_that_dial_in),
        cmocka_unit_test(a_stranger_is_adopted_by_a_reload_and_redials_a_server_that_restarts),
        cmocka_unit_test(a_command_that_is_killed_while_writing_leaves_the_sign_lit_and_whole),
        cmocka_unit_test(a_server_that_stops_lights_the_screen_of_a_commands_upload),
        cmocka_unit_test(uploads_to_one_card_never_mix),
        cmocka_unit_test(the_server_puts_its_own_areas_back_after_a_commands_feed),
        cmocka_unit_test(a_commands_feed_outlasts_a_restart_of_the_server),
        cmocka_unit_test(a_port_that_a_server_holds_says_where_to_go),
        cmocka_unit_test(the_token_is_needed_once_the_server_has_one),
        cmocka_unit_test(tunnels_are_limited_and_one_that_breaks_the_protocol_is_closed),
        cmocka_unit_test(mistakes_are_told_with_their_cure),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
