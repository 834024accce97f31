/* upload, verify and backup, against the simulator over TCP and a pseudo-terminal. */
#include <signal.h>
#include <stdlib.h>

#include "tests/support/recode.h"
#include "tests/support/sim.h"

static const char small_source[] = "font E000 { from \"DejaVu Sans Mono\" }\n"
                                   "program { area { size 128x32; text \"${name}\" } }\n";

static long number_at(const char *json, const char *path)
{
    return strtol(json_at(json, path), nullptr, 10);
}

/* The sample's files, compiled once into files/. */
static void compile_sample(void)
{
    if (!exists(scratch("files")))
        run_ok("bxc \"$ROOT\"/samples/signage.led -o files/");
}

TEST(a_font_and_a_program_arrive_over_tcp_and_a_terminal)
{
    const char *ways[] = {" ", "--pty"};

    compile_sample();
    for (size_t i = 0; i < BXC_COUNT(ways); i++) {
        struct sim sim = sim_start("%s --store card%zu", ways[i], i);
        const char *first =
            run_ok("bxc upload files/O000 files/P000 --to %s --json", sim.target).out;
        const char *second =
            run_ok("bxc upload files/O000 files/P000 --to %s --json", sim.target).out;
        const char *card = sim_stop(&sim);

        assert_string_equal(json_at(first, "signs.0.files.0.size_bytes"), "282766");
        assert_string_equal(json_at(first, "signs.0.result"), "updated");
        assert_in_range(number_at(first, "signs.0.requests"), 290, 310);
        assert_string_equal(json_at(second, "signs.0.result"), "unchanged");
        assert_in_range(number_at(second, "signs.0.requests"), 1, 6);
        assert_in_range(number_at(card, "totals.largest_frame_bytes"), 1000, 1024);
        assert_int_equal(number_at(card, "totals.flash_writes"), 2);
        assert_int_equal(number_at(card, "totals.blankings"), 1);
        run_ok("cmp files/O000 card%zu/O000 && cmp files/P000 card%zu/P000", i, i);
    }
}

TEST(a_dry_run_prints_the_documents_frames)
{
    write_bytes("example/P000", vendor_file("doc-example-9"));

    const char *out = run_ok("bxc upload example --dry-run").out;
    const char *labels[] = {"sdk-params", "doc-start-write", "doc-example-9"};
    for (size_t i = 0; i < BXC_COUNT(labels); i++) {
        struct bxc_buffer line = {};

        bxc_put_hex(&line, vendor_frame(labels[i]));
        assert_contains(out, formatted("%s\n", (const char *)keep(&line).data));
    }
}

TEST(the_baud_rate_is_found_and_cards_share_the_line)
{
    struct sim sim = sim_start("--pty --baud 57600 --echo --address 1 --address 7 --store bus");

    write_text("name.led", "program { area { size 128x32; text \"${name}\" } }");
    run_ok("bxc upload name.led --fleet %s --timeout 500ms", sim.fleet);
    assert_contains(
        run_ok("bxc upload name.led --fleet %s --timeout 500ms --plan --force", sim.fleet).out,
        "at 57600 baud");
    sim_stop(&sim);
    run_ok("grep -q sign1 bus/sign1/P000 && grep -q sign2 bus/sign2/P000");
}

TEST(a_full_card_exits_with_3_and_stays_lit)
{
    struct sim sim = sim_start("--flash 100K");

    compile_sample();
    struct outcome outcome = run("bxc upload files --to %s", sim.target);
    assert_exit(outcome, 3);
    assert_contains(outcome.err, "O000: the card's memory is full");
    assert_string_equal(json_at(sim_stop(&sim), "cards.0.lit"), "true");
}

TEST(a_hundred_signs_get_their_own_files_despite_faults)
{
    struct sim sim = sim_start("--count 100 --fault all=10%% --late-by 300ms --store fleet");

    write_text("small.led", small_source);
    const char *result =
        run_ok("bxc upload small.led --fleet %s --timeout 200ms --retries 12 --json", sim.fleet)
            .out;
    const char *cards = sim_stop(&sim);

    assert_string_equal(json_at(result, "totals.updated"), "100");
    assert_string_equal(json_at(cards, "totals.lit"), "100");
    assert_in_range(number_at(cards, "totals.faults"), 100, 1000);
    run_ok(
        "bxc small.led -D name=x -o one/ && for i in $(seq 100); do cmp one/E000 fleet/sign$i/E000 "
        "&& "
        "bxc small.led -D name=sign$i -o one/P000 && cmp one/P000 fleet/sign$i/P000 || exit; done");
}

TEST(a_dead_sign_fails_alone_and_last)
{
    struct sim sim = sim_start("--count 3 --dead sign1");

    write_text("small.led", small_source);
    struct process upload = start("bxc upload small.led --fleet %s --timeout 600s", sim.fleet);
    await_text(sim.log, "sign2: stored P000");
    await_text(sim.log, "sign3: stored P000");
    finish(&upload, SIGKILL);

    struct outcome outcome =
        run("bxc upload small.led --fleet %s --timeout 500ms --retries 2", sim.fleet);
    assert_exit(outcome, 3);
    assert_contains(outcome.out, "sign1  failed      no answer (3 attempts)\nsign2  unchanged\n");
    assert_contains(outcome.out, "3 signs: 2 unchanged, 1 failed");
    sim_stop(&sim);
}

TEST(one_bad_row_touches_no_sign)
{
    struct sim sim = sim_start(" ");

    write_text("title.led", "program { area { size 128x32; text \"${title}\" } }");
    write_text("bad.csv", formatted("name,target,address,title\na,%s,1,好\nb,%s,2,한\n", sim.target,
                                    sim.target));
    struct outcome outcome = run("bxc upload title.led --fleet bad.csv");
    assert_exit(outcome, 1);
    assert_contains(outcome.err, "sign b, at bad.csv:3");
    assert_string_equal(json_at(sim_stop(&sim), "totals.requests"), "0");
}

TEST(a_fleet_file_gives_the_same_frames_however_it_is_saved)
{
    const char *csv = "Name,Target,Title\n东门,127.0.0.1,欢迎光临\n";
    const char *command = "bxc upload title.led --fleet '我的 signs.csv' --dry-run";

    write_text("title.led", "program { area { size 128x32; text \"${title}\" } }");
    write_text("我的 signs.csv", csv);
    const char *clean = run_ok("%s", command).out;
    assert_contains(clean, "bb b6 d3 ad b9 e2 c1 d9");
    for (const struct saved_form *form = saved_forms; form->encoding != nullptr; form++) {
        write_bytes("我的 signs.csv", saved_as(csv, form));
        assert_string_equal(run_ok("%s", command).out, clean);
    }
}

TEST(signs_queue_beyond_the_limit_on_open_files)
{
    struct sim sim = sim_start("--count 60");

    write_text("small.led", small_source);
    assert_contains(run_ok("ulimit -n 40; bxc upload small.led --fleet %s", sim.fleet).out,
                    "60 updated");
    assert_contains(
        run_ok("bxc verify small.led --fleet %s --jobs 2 --only 'sign1?'", sim.fleet).out,
        "10 signs: 10 unchanged");
    sim_stop(&sim);
}

TEST(ctrl_c_lights_the_screen_and_the_next_run_resumes)
{
    struct sim sim = sim_start("--latency 100ms");

    compile_sample();
    struct process upload = start("bxc upload files --to %s --json", sim.target);
    await_text(sim.log, "stored E000");

    struct outcome outcome = finish(&upload, SIGINT);
    assert_exit(outcome, 3);
    assert_string_equal(json_at(outcome.out, "signs.0.error"), "interrupted");
    assert_contains(run_ok("bxc upload files --to %s --plan", sim.target).out,
                    "would send O000 T000");
    assert_string_equal(json_at(sim_stop(&sim), "cards.0.lit"), "true");
}

TEST(plan_and_verify_change_nothing)
{
    struct sim sim = sim_start(" ");

    compile_sample();
    run_ok("bxc upload files/P001 files/T000 --to %s", sim.target);

    const char *plan =
        run_ok("bxc upload files/O000 files/P000 --prune --plan --json --to %s@9600", sim.target)
            .out;
    assert_string_equal(json_at(plan, "signs.0.pruned"), "[\"P001\"]");
    assert_in_range(number_at(plan, "estimate_ms"), 295000,
                    360000); /* 282,766 bytes at 960 a second */

    struct outcome outcome = run("bxc verify files --to %s", sim.target);
    assert_exit(outcome, 3);
    assert_contains(outcome.out, "outdated    lacks E000 O000 P000");
    assert_string_equal(json_at(sim_stop(&sim), "totals.flash_writes"), "2");
}

TEST(a_backup_restores_a_formatted_fleet)
{
    struct sim sim = sim_start("--count 2");

    write_text("small.led", small_source);
    compile_sample();
    run_ok("bxc upload small.led files/T000 files/P001 --fleet %s", sim.fleet);
    assert_contains(run_ok("bxc backup -o saved --fleet %s", sim.fleet).out,
                    "E000 T000 P000 P001 in saved/sign2");
    run_ok("bxc ctl format --yes --fleet %s", sim.fleet);
    run_ok("bxc upload saved --fleet %s", sim.fleet);
    run_ok("bxc verify small.led files/T000 files/P001 --full --fleet %s", sim.fleet);
    sim_stop(&sim);
}

TEST(a_configuration_needs_a_yes_and_goes_last)
{
    struct sim sim = sim_start("--store configured");

    write_text("config.led",
               "sign { size 64x16 }\nconfig { address 9 }\nprogram { area { text \"a\" } }");
    struct outcome outcome = run("bxc upload config.led --to %s --address 1", sim.target);
    assert_exit(outcome, 2);
    assert_contains(outcome.err, "--yes");
    assert_false(exists(scratch("configured/P000")));

    outcome = run_ok("bxc upload config.led --to %s --address 1 --yes --timeout 500ms --retries 1",
                     sim.target);
    assert_contains(outcome.out, "unverified  sent P000 C000");
    assert_contains(outcome.err, "changes its address from 1 to 9");
    run_ok("bxc verify config.led --to %s --address 9", sim.target);
    sim_stop(&sim);
}

TEST(cards_on_one_line_are_not_given_one_address)
{
    write_text("line.csv", "name,target,address\na,127.0.0.1,2\nb,127.0.0.1,3\n");
    write_text("same.led", "sign { size 64x16 }\nconfig { }");
    write_text("own.led", "sign { size 64x16 }\nconfig { address ${address} }");

    struct outcome outcome = run("bxc upload same.led --fleet line.csv --dry-run");
    assert_exit(outcome, 1);
    assert_contains(outcome.err, "both at address 1");
    assert_string_equal(run_ok("bxc upload own.led --fleet line.csv --dry-run").err, "");
}

TEST(a_backup_that_lacks_a_sign_restores_the_others)
{
    struct sim sim = sim_start("--count 2 --store partly");

    write_bytes("partial/sign1/P000", vendor_file("doc-example-9"));
    assert_contains(run_ok("bxc upload partial --fleet %s", sim.fleet).err,
                    "has no files for sign2");
    assert_true(exists(scratch("partly/sign1/P000")));
    sim_stop(&sim);
}

TEST(mistakes_on_the_command_line_are_named)
{
    const struct {
        const char *arguments;
        int status;
        const char *message;
    } cases[] = {
        {"files", 2, "which sign?"},
        {"files --to 127.0.0.1 --to 127.0.0.1:5005", 2, "is the same card as"},
        {"files --dry-run --to --trace", 2, "expected HOST"},
        {"files --to 127.0.0.1 --address FFFF", 2, "no card answers"},
        {"files/E000 --to 127.0.0.1 --prune", 2, "would delete every program"},
        {"files --fleet /dev/zero", 1, "the limit for a fleet file is 32 MiB"},
        {"/dev/zero --dry-run", 1, "the limit for a card file is 16 MiB"},
        {"\"$ROOT\"/samples/cup.png --dry-run", 1, "not a card file"},
        {"files --to /dev/null --retries 0", 3, "not a serial port"},
        {"files --to ./nothing --retries 0", 3, "cannot open the port: no such file"},
    };

    compile_sample();
    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct outcome outcome = run("bxc upload %s", cases[i].arguments);

        assert_exit(outcome, cases[i].status);
        assert_contains(outcome.err, cases[i].message);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_font_and_a_program_arrive_over_tcp_and_a_terminal),
        cmocka_unit_test(a_dry_run_prints_the_documents_frames),
        cmocka_unit_test(the_baud_rate_is_found_and_cards_share_the_line),
        cmocka_unit_test(a_full_card_exits_with_3_and_stays_lit),
        cmocka_unit_test(a_hundred_signs_get_their_own_files_despite_faults),
        cmocka_unit_test(a_dead_sign_fails_alone_and_last),
        cmocka_unit_test(one_bad_row_touches_no_sign),
        cmocka_unit_test(a_fleet_file_gives_the_same_frames_however_it_is_saved),
        cmocka_unit_test(signs_queue_beyond_the_limit_on_open_files),
        cmocka_unit_test(ctrl_c_lights_the_screen_and_the_next_run_resumes),
        cmocka_unit_test(plan_and_verify_change_nothing),
        cmocka_unit_test(a_backup_restores_a_formatted_fleet),
        cmocka_unit_test(a_configuration_needs_a_yes_and_goes_last),
        cmocka_unit_test(cards_on_one_line_are_not_given_one_address),
        cmocka_unit_test(a_backup_that_lacks_a_sign_restores_the_others),
        cmocka_unit_test(mistakes_on_the_command_line_are_named),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
