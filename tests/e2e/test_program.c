/* What all commands share, and the commands that are about bxc itself. */
#include "cli/command.h"
#include "tests/support/sim.h"

TEST(every_command_has_help_with_examples_and_a_place_in_the_manual_page)
{
    const char *overview = run_ok("bxc --help").out;
    const char *page = run_ok("bxc help --man").out;

    for (const struct cli_command *const *command = cli_commands; *command != nullptr; command++) {
        assert_contains(overview, (*command)->summary);
        assert_contains(page, formatted(".SS %s: ", (*command)->name));
        assert_contains(run_ok("bxc %s --help", (*command)->name).out, "\nExamples:\n  ");
    }
}

TEST(bad_usage_exits_with_2_and_suggests)
{
    const char *cases[][2] = {
        {"uplaod", "did you mean 'upload'?"},
        {"upload x --flet a", "did you mean '--fleet'?"},
        {"upload x --to", "--to needs a value"},
        {"upload x --timeout soon", "--timeout: expected a time"},
        {"upload x --json=1", "--json takes no value"},
        {"upload", "an argument is missing"},
        {"init a b", "unexpected argument 'b'"},
        {"", "Usage:"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct outcome outcome = run("bxc %s", cases[i][0]);

        assert_exit(outcome, 2);
        assert_contains(outcome.err, cases[i][1]);
    }
}

TEST(a_failure_is_still_one_json_document_and_holds_no_controls)
{
    const char *commands[] = {"upload --flet x --json",
                              "upload --json \"$(printf 'a\\033[2J\\377')\" -n",
                              "nothing.led --json"};

    for (size_t i = 0; i < BXC_COUNT(commands); i++) {
        struct outcome outcome = run("bxc %s", commands[i]);

        assert_string_equal(json_at(outcome.out, "ok"), "false");
        assert_string_not_equal(json_at(outcome.out, "error"), "(missing)");
        assert_lacks(formatted("%s%s", outcome.out, outcome.err), "\033");
    }
}

TEST(a_full_disk_and_a_closed_pipe_are_errors)
{
    struct outcome outcome = run("bxc --help > /dev/full");

    assert_exit(outcome, 1);
    assert_contains(outcome.err, "cannot write the output");
    assert_contains(
        run("{ bxc upload \"$ROOT\"/samples/signage.led -n; echo status $? >&2; } | true").err,
        "status 1");
}

TEST(completion_knows_commands_options_and_their_words)
{
    const char *cases[][2] = {
        {"bxc upl", "upload"},           {"bxc upload --pru", "--prune"},
        {"bxc init --colors rg", "rgb"}, {"bxc ctl --to x power sch", "schedule"},
        {"bxc video lvs", "lvs600"},     {"bxc upload --fleet x", ""},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_string_equal(
            run_ok("bash -c '. \"$ROOT\"/packaging/completions/bxc.bash; COMP_WORDS=(%s); "
                   "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _bxc bxc ${COMP_WORDS[-1]}; "
                   "printf %%s \"${COMPREPLY[*]}\"'",
                   cases[i][0])
                .out,
            cases[i][1]);
}

TEST(a_starter_compiles_cleanly_at_any_size_and_never_replaces_a_file)
{
    const char *panels[] = {"", "--size 64x16 --colors red", "--size 32x8", "--size 100x24",
                            "--size 256x96 --model 5k1"};

    for (size_t i = 0; i < BXC_COUNT(panels); i++) {
        run_ok("bxc init starter --force %s && bxc check starter.led -Werror", panels[i]);
        assert_contains(run_ok("bxc preview starter.led").out, "█");
    }
    write_text("mine.led", "mine");
    assert_exit(run("bxc init mine.led"), 1);
    assert_string_equal(read_text(scratch("mine.led")), "mine");
}

TEST(a_starter_is_filled_in_from_the_card)
{
    struct sim sim = sim_start("--model BX-5K2 --size 192x64 --colors red");

    run_ok("bxc font 'DejaVu Sans Mono' --size 12x24 -o E004 && bxc upload E004 --to %s",
           sim.target);
    run_ok("bxc init card.led --to %s && bxc upload card.led -Werror --to %s", sim.target,
           sim.target);
    assert_contains(read_text(scratch("card.led")), "model BX-5K2\n  size 192x64\n  colors red\n");
    assert_contains(read_text(scratch("card.led")), "font E004 { size 12x24 }");
    sim_stop(&sim);
}

TEST(the_demo_ends_by_showing_the_sign)
{
    assert_contains(run_ok("\"$ROOT\"/samples/demo bxc demo").out, "█");
    assert_true(exists(scratch("demo/card/P000")));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_command_has_help_with_examples_and_a_place_in_the_manual_page),
        cmocka_unit_test(bad_usage_exits_with_2_and_suggests),
        cmocka_unit_test(a_failure_is_still_one_json_document_and_holds_no_controls),
        cmocka_unit_test(a_full_disk_and_a_closed_pipe_are_errors),
        cmocka_unit_test(completion_knows_commands_options_and_their_words),
        cmocka_unit_test(a_starter_compiles_cleanly_at_any_size_and_never_replaces_a_file),
        cmocka_unit_test(a_starter_is_filled_in_from_the_card),
        cmocka_unit_test(the_demo_ends_by_showing_the_sign),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
