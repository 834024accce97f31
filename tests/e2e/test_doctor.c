/* bxc doctor against bxc sim: on TCP, on a serial port, and with a person at a terminal. */
#include <fcntl.h>
#include <poll.h>
#include <pty.h>
#include <string.h>
#include <unistd.h>

#include "tests/support/sim.h"

/* A card in service, with its files in the folder `card` and a copy of them in `before`. */
static struct sim furnished(const char *arguments)
{
    run_ok("rm -rf card before");

    struct sim sim = sim_start("--store card %s", arguments);
    write_text("open.led", "font E000 { from \"DejaVu Sans Mono\" }\n"
                           "program P000 { area { size 64x16; text \"OPEN\" } }\n");
    run_ok("bxc upload open.led --to %s && cp -r card before", sim.target);
    return sim;
}

static void stop_unchanged(struct sim *sim)
{
    const char *summary = sim_stop(sim);

    run_ok("diff -r before card");
    assert_string_equal(json_at(summary, "cards.0.live"), "[]");
    assert_string_equal(json_at(summary, "cards.0.lit"), "true");
}

TEST(it_only_reads_unless_told_to_write)
{
    struct sim sim = sim_start(" ");

    run_ok("bxc ctl power off --to %s", sim.target);

    const char *out = run_ok("bxc doctor --to %s", sim.target).out;
    assert_contains(out, "BX-6K3");
    assert_contains(out, "'bxc ctl power on'");
    assert_contains(out, "the card has no fonts");
    assert_contains(out, "Nothing was written");
    assert_exit(run("bxc doctor --write --to %s", sim.target), 2);
    assert_exit(run("bxc doctor --to %s --to 127.0.0.1:1", sim.target), 2);
    assert_exit(run("bxc doctor --to %s --address FFFF", sim.target), 2);
    assert_string_equal(json_at(sim_stop(&sim), "cards.0.flash_writes"), "0");
}

TEST(its_report_names_the_traits_and_decodes)
{
    struct sim sim = furnished("--trait crc-swapped --trait spec-fonts --trait small-buffer "
                               "--trait transfer-timeout --trait from-8000");
    const char *json = run_ok("bxc doctor --write -y --json -o report --to %s", sim.target).out;

    assert_string_equal(json_at(json, "traits"), "[\"from-8000\",\"crc-swapped\",\"transfer-"
                                                 "timeout\",\"spec-fonts\",\"small-buffer\"]");
    assert_string_equal(json_at(json, "options.1"), "--block-size 400");
    assert_string_equal(read_text(scratch("report")), json);

    const char *decoded = run_ok("bxc decode report").out;
    assert_contains(decoded, "start-write");
    assert_contains(decoded, "E987");
    stop_unchanged(&sim);

    write_text("new.led",
               formatted("%sprogram P001 { area { text \"a\" } }", json_at(json, "sign_block")));
    run_ok("bxc check new.led");
}

TEST(it_finds_a_rate_that_no_other_command_tries)
{
    struct sim sim = sim_start("--pty --baud 115200");
    const char *json = run_ok("bxc doctor --json --timeout 500ms --to %s", sim.target).out;

    assert_string_equal(json_at(json, "line.baud"), "115200");
    assert_string_equal(json_at(json, "options.0"), formatted("--to %s@115200", sim.target));
    sim_stop(&sim);
}

TEST(a_card_that_does_not_answer_gets_a_diagnosis)
{
    static const char *const cases[][4] = {
        {"--trait dead", "", "no-answer", "[\"dead\"]"},
        {"--trait dead --pty", "", "wiring", "[\"dead\"]"},
        {"--trait dead --pty --echo", "", "noise", "[\"dead\"]"},
        {"--address 3", "--address 4", "address", "[\"dead\"]"},
    };
    struct outcome outcome;

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct sim sim = sim_start("%s", cases[i][0]);

        outcome = run("bxc doctor --json --timeout 100ms --retries 0 --to %s %s", sim.target,
                      cases[i][1]);
        assert_exit(outcome, 3);
        assert_string_equal(json_at(outcome.out, "problems.0.kind"), cases[i][2]);
        assert_string_equal(json_at(outcome.out, "traits"), cases[i][3]);
        sim_stop(&sim);
    }
    outcome = run("bxc doctor --to %s", scratch("no-such-port"));
    assert_exit(outcome, 3);
    assert_contains(outcome.out, "the port did not open");
}

/* ---- At a terminal */

struct terminal {
    struct process process;
    int keys, port; /* our end, and the command's */
    struct bxc_buffer shown;
    size_t seen; /* how much of that has been waited for */
};

static struct terminal open_terminal(const struct sim *sim, const char *arguments)
{
    struct terminal terminal = {};

    assert_int_equal(openpty(&terminal.keys, &terminal.port, nullptr, nullptr, nullptr), 0);
    fcntl(terminal.keys, F_SETFD, FD_CLOEXEC);

    /* setsid makes it the command's own terminal, so that Ctrl-C is a signal. */
    terminal.process = start("env TERM=xterm NO_COLOR=1 setsid --ctty --wait bxc doctor --write "
                             "--json %s --to %s <>%s 2>&0",
                             arguments, sim->target, ttyname(terminal.port));
    return terminal;
}

static void await_words(struct terminal *terminal, const char *words)
{
    struct pollfd output = {terminal->keys, POLLIN, 0};
    const char *found;
    uint8_t bytes[4096];

    while ((found = strstr(bxc_buffer_text(&terminal->shown) + terminal->seen, words)) == nullptr) {
        ssize_t size = poll(&output, 1, 30000) == 1 ? read(terminal->keys, bytes, sizeof bytes) : 0;

        if (size <= 0)
            fail_msg("no '%s' in:\n%s", words, bxc_buffer_text(&terminal->shown));
        bxc_put_bytes(&terminal->shown, (struct bxc_bytes){bytes, (size_t)size});
    }
    terminal->seen = (size_t)(found - bxc_buffer_text(&terminal->shown)) + strlen(words);
}

static void answer(struct terminal *terminal, const char *prompt, const char *keys)
{
    await_words(terminal, prompt);
    assert_int_equal(write(terminal->keys, keys, strlen(keys)), strlen(keys));
}

static struct outcome close_terminal(struct terminal *terminal)
{
    struct outcome outcome = finish(&terminal->process, 0);

    close(terminal->keys);
    close(terminal->port);
    bxc_buffer_clear(&terminal->shown);
    return outcome;
}

TEST(the_answers_to_the_test_cards_shape_the_sign_block)
{
    static const char *const keys[] = {"a\n", "z\n", "A\n", "r\n", "b\n",
                                       "b\n", "\n",  "a\n", "b\n"};
    struct sim sim = furnished("--trait sticky-areas");
    struct terminal terminal = open_terminal(&sim, "");

    answer(&terminal, "Go ahead?", "y\n");
    await_words(&terminal, "Test card 1 of 7");
    await_text(sim.log, "live 0: \\FE987\\C11234");
    for (size_t i = 0; i < BXC_COUNT(keys); i++)
        answer(&terminal, "Your answer", keys[i]);
    assert_contains(bxc_buffer_text(&terminal.shown), "█");

    struct outcome outcome = close_terminal(&terminal);
    assert_exit(outcome, 0);
    assert_string_equal(
        json_at(outcome.out, "seen"),
        "{\"digits\":\"same\",\"colors\":\"red\",\"picture\":\"inverted\",\"units\":"
        "\"bytes\",\"year\":\"two-digits\",\"moving\":\"stuck\"}");
    assert_string_equal(json_at(outcome.out, "traits"), "[\"sticky-areas\"]");
    assert_contains(json_at(outcome.out, "sign_block"), "colors red\n");
    assert_contains(json_at(outcome.out, "sign_block"), "units bytes");
    stop_unchanged(&sim);
}

TEST(every_way_out_leaves_the_card_as_it_was)
{
    static const struct {
        const char *prompt, *keys;
        int status;
    } ways[] = {
        {"pausing in the middle", "\003", 3},
        {"Your answer", "\003", 3},
        {"Your answer", "\004", 0},
    };
    struct sim sim = furnished(" ");

    for (size_t i = 0; i < BXC_COUNT(ways); i++) {
        struct terminal terminal = open_terminal(&sim, "--yes");

        answer(&terminal, ways[i].prompt, ways[i].keys);

        struct outcome outcome = close_terminal(&terminal);
        assert_exit(outcome, ways[i].status);
        if (ways[i].status != 0)
            assert_contains(json_at(outcome.out, "error"), "interrupted; the card is as it was");
        run_ok("diff -r before card");
    }
    stop_unchanged(&sim);
}

TEST(live_areas_are_neither_cleared_nor_covered)
{
    struct sim sim = furnished(" ");

    write_text("feed.led", "live kg { at 0,16; size 64x16; text \"${kg}\" }");
    run_ok("bxc live feed.led -D kg=1 --once --to %s", sim.target);

    struct terminal terminal = open_terminal(&sim, "--yes");
    await_words(&terminal, "no test card is shown");

    const char *json = close_terminal(&terminal).out;
    assert_string_equal(json_at(json, "problems.0.kind"), "live-areas");
    assert_string_equal(json_at(json, "untested.0.kind"), "no-clear");
    assert_contains(json_at(sim_stop(&sim), "cards.0.live"), "\"id\":0");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_only_reads_unless_told_to_write),
        cmocka_unit_test(its_report_names_the_traits_and_decodes),
        cmocka_unit_test(it_finds_a_rate_that_no_other_command_tries),
        cmocka_unit_test(a_card_that_does_not_answer_gets_a_diagnosis),
        cmocka_unit_test(the_answers_to_the_test_cards_shape_the_sign_block),
        cmocka_unit_test(every_way_out_leaves_the_card_as_it_was),
        cmocka_unit_test(live_areas_are_neither_cleared_nor_covered),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
