#include <signal.h>
#include <stdlib.h>

#include "tests/support/recode.h"
#include "tests/support/sim.h"

static int write_sources([[maybe_unused]] void **state)
{
    write_text("two.led", "sign { model BX-6K3; size 128x32 }\n"
                          "live top { size 128x16; text \"${a}\" }\n"
                          "live bottom { at 0,16; text \"${b:4}\" }\n");
    return 0;
}

TEST(a_value_on_the_command_line_gives_the_sdks_frame)
{
    write_text("sdk.led",
               "live w { id 1; at 0,16; size 128x16; expire 30s; lines single; wrap manual\n"
               "effect scroll-left; speed 4; hold 3s; text \"\\C2重量 ${t}t\" }");
    assert_bytes(hex(run_ok("bxc live sdk.led -D t=12.50 --dry-run").out),
                 vendor_frame("sdk-live"));
}

TEST(a_flood_ends_with_its_last_value_in_a_few_frames)
{
    struct sim sim = sim_start(" ");

    run_ok("seq 100000 | sed s/^/a=/ | bxc live two.led --to %s", sim.target);

    const char *card = sim_stop(&sim);
    assert_string_equal(json_at(card, "cards.0.live"), "[{\"id\":0,\"text\":\"100000\"}]");
    assert_in_range(strtol(json_at(card, "totals.requests"), nullptr, 10), 1, 9);
    assert_string_equal(json_at(card, "totals.flash_writes"), "0");
}

TEST(a_restarted_card_gets_its_values_back)
{
    struct sim sim = sim_start(" ");
    struct process live = start("bxc live two.led --to %s --retries 1", sim.target);

    feed(&live, "a=first\nb=22\n");
    await_text(sim.log, "live 1:   22");
    sim_stop(&sim);
    await_text(live.err_path, "still trying");

    sim = sim_start("--listen %s", sim.target);
    await_text(sim.log, "live 0: first");
    await_text(sim.log, "live 1:   22");
    await_text(live.err_path, "answering again");
    assert_exit(finish(&live, 0), 0);
    sim_stop(&sim);
}

TEST(values_stay_text_and_bad_lines_only_warn)
{
    struct sim sim = sim_start(" ");

    write_text("feed",
               "a=first\nnonsense\n{broken\naa=1\naa=2\n\xFF\xFE\x80\nb=12345\na=\\C1\"; x");
    struct outcome outcome = run_ok("bxc live two.led --to %s < feed", sim.target);
    const char *card = sim_stop(&sim);

    assert_string_equal(json_at(card, "cards.0.live.0.text"), "＼C1\"; x");
    assert_string_equal(json_at(card, "cards.0.live.1.text"), " ###");
    assert_contains(outcome.err, "input line 2: expected name=value");
    assert_contains(outcome.err, "input line 3: not JSON");
    assert_contains(outcome.err, "input line 4: no live area uses 'aa'");
    assert_lacks(outcome.err, "input line 5");
    assert_contains(outcome.err, "input line 6: the text is not");
    assert_contains(outcome.err, "live bottom: ");
}

TEST(a_value_goes_to_every_sign_or_to_the_one_that_is_named)
{
    struct sim sim = sim_start("--count 3");

    write_text("feed", "sign3:a=old\na=all\nSIGN2:a=two\n{\"sign\": \"sign3\", \"b\": 1.5, "
                       "\"more\": {}}\nsign9:a=x\n");
    assert_contains(run_ok("bxc live two.led --fleet %s < feed", sim.fleet).err,
                    "no sign is named 'sign9'");

    const char *cards = sim_stop(&sim);
    assert_string_equal(json_at(cards, "cards.0.live"), "[{\"id\":0,\"text\":\"all\"}]");
    assert_string_equal(json_at(cards, "cards.1.live"), "[{\"id\":0,\"text\":\"two\"}]");
    assert_string_equal(json_at(cards, "cards.2.live"),
                        "[{\"id\":0,\"text\":\"all\"},{\"id\":1,\"text\":\" 1.5\"}]");
}

TEST(a_feed_gives_the_same_frames_however_it_is_saved)
{
    const char *clean = run_ok("bxc live two.led -D a=欢迎光临 -D b=7 --dry-run").out;

    assert_contains(clean, "bb b6 d3 ad b9 e2 c1 d9");
    for (const struct saved_form *form = saved_forms; form->encoding != nullptr; form++) {
        write_bytes("feed", saved_as("A=欢迎光临\nb=7\n", form));
        assert_string_equal(
            run_ok("bxc live two.led --dry-run --interval 0 < feed | tail -n 1").out, clean);
    }
}

TEST(a_smaller_panel_and_a_misspelt_name_are_failures)
{
    struct sim sim = sim_start("--size 64x32 --colors red");
    struct outcome outcome = run("bxc live two.led -D a=123456 --once --to %s", sim.target);

    assert_exit(outcome, 3);
    assert_contains(outcome.err, "live top runs off the sign, which is 64x32");
    assert_contains(outcome.err, "the sign is red, but the source is for red-green");
    assert_string_equal(json_at(sim_stop(&sim), "totals.live_updates"), "0");
    assert_exit(run("bxc live two.led -D aa=1 --once --dry-run"), 1);
}

TEST(a_signal_sends_the_last_whole_value)
{
    struct sim sim = sim_start(" ");
    struct process live = start("bxc live two.led --to %s --json", sim.target);

    feed(&live, "a=1\n");
    await_text(sim.log, "live 0: 1");
    feed(&live, "a=2\nmarker\na=30");
    await_text(live.err_path, "input line 3");
    kill(live.pid, SIGTERM);
    await_text(live.out_path, "signs");

    struct outcome outcome = finish(&live, 0);
    assert_exit(outcome, 0);
    assert_string_equal(json_at(outcome.out, "signs.0.waiting"), "[\"bottom\"]");
    assert_string_equal(json_at(sim_stop(&sim), "cards.0.live.0.text"), "2");
}

TEST(a_sign_that_never_gets_its_value_and_a_feed_that_is_not_text_are_failures)
{
    struct sim sim = sim_start("--trait dead");

    assert_exit(run("bxc live two.led -D a=1 --to %s --timeout 50ms --retries 1", sim.target), 3);
    sim_stop(&sim);

    struct outcome outcome = run("bxc live two.led --dry-run < /dev/zero");
    assert_exit(outcome, 1);
    assert_contains(outcome.err, "no line end in 16 MiB");
    assert_contains(run_ok("printf 'a=%%05000d\\n' 1 | bxc live two.led --dry-run").err,
                    "over the limit of 4096 bytes");
    assert_contains(run_ok("yes x | head -n 500 | bxc live two.led --dry-run").err,
                    "more warnings about the input");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_value_on_the_command_line_gives_the_sdks_frame),
        cmocka_unit_test(a_flood_ends_with_its_last_value_in_a_few_frames),
        cmocka_unit_test(a_restarted_card_gets_its_values_back),
        cmocka_unit_test(values_stay_text_and_bad_lines_only_warn),
        cmocka_unit_test(a_value_goes_to_every_sign_or_to_the_one_that_is_named),
        cmocka_unit_test(a_feed_gives_the_same_frames_however_it_is_saved),
        cmocka_unit_test(a_smaller_panel_and_a_misspelt_name_are_failures),
        cmocka_unit_test(a_signal_sends_the_last_whole_value),
        cmocka_unit_test(a_sign_that_never_gets_its_value_and_a_feed_that_is_not_text_are_failures),
    };

    return cmocka_run_group_tests(tests, write_sources, nullptr);
}
