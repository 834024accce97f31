/* Fleet files as sites have them, as far as what the cards are sent. */
#include <string.h>

#include "tests/support/sim.h"

#define FLEETS "\"$ROOT\"/tests/data/fleets/"

static void write_source(const char *text)
{
    write_text("s.led",
               formatted("sign { size 128x32 }\nprogram { area { size 128x16; text \"%s\" } }\n"
                         "live w { at 0,16; text \"${free}\" }\n",
                         text));
}

static struct outcome rehearse(const char *fleet)
{
    return run("bxc upload s.led --dry-run --quiet --fleet %s", fleet);
}

TEST(saved_files_send_what_their_plain_twins_do)
{
    const char *cases[][2] = {
        {"chinese-header.csv", "东门,h1,1,东门停车场\n"},
        {"gb18030.csv", "east,h1,,东门停车场\n"},
        {"numbered.csv", "#1,h1,,东门\n#2,h2,,西门\n"},
        {"cp1251.csv --encoding windows-1251", "stop1,h1,,Вокзал\n"},
        {"signs.xlsx", "east,h1,1,东门停车场\nwest,h2,,西门停车场\n"},
    };

    write_source("${title}");
    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct outcome outcome = rehearse(formatted(FLEETS "%s", cases[i][0]));

        write_text("plain.csv", formatted("name,target,address,title\n%s", cases[i][1]));
        assert_exit(outcome, 0);
        assert_string_equal(outcome.err, "");
        assert_string_equal(outcome.out, rehearse("plain.csv").out);
    }
}

TEST(files_that_would_go_wrong_send_nothing)
{
    const char *cases[][2] = {
        {"stray-quote.csv", "stray-quote.csv:2: a cell begins with a quote"},
        {"cp1251.csv", "'骂赙嚯' in gbk is 'Вокзал' in windows-1251; choose with --encoding"},
        {"formula-errors.csv", "formula-errors.csv:2: sign east: 'title' is #N/A"},
    };

    write_source("${title}");
    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct outcome outcome = rehearse(formatted(FLEETS "%s", cases[i][0]));

        assert_exit(outcome, 1);
        assert_contains(outcome.err, cases[i][1]);
        assert_string_equal(outcome.out, "");
    }
}

TEST(only_the_cells_that_are_used_are_checked)
{
    struct outcome outcome;

    write_source("${title}");
    outcome = rehearse(FLEETS "formula-errors.csv --only west");
    assert_exit(outcome, 0);
    assert_contains(outcome.err, "formula-errors.csv:3: sign west: 'title' is blank");
    run_ok("echo free=1 | bxc live s.led --dry-run --fleet " FLEETS "formula-errors.csv");

    write_text("f.csv", "name,target,title,free\na,h1,,1\nb,h2,,1.38001E+10\nc,h3,x,Err:502\n");
    outcome = rehearse("f.csv");
    assert_contains(outcome.err, "f.csv:2: sign a and 1 more: 'title' is blank");
    assert_contains(outcome.err, "f.csv:3: sign b: 'free' looks like a number that lost digits");
    assert_contains(outcome.err, "f.csv:4: sign c: 'free' is Err:502");

    write_source("\\${title}");
    outcome = rehearse(FLEETS "formula-errors.csv");
    assert_exit(outcome, 0);
    assert_string_equal(outcome.err, "");
}

TEST(a_port_column_picks_the_card_unless_the_source_shows_it)
{
    struct sim sim = sim_start(" ");

    write_source("${title}");
    run_ok("sed s/5006/%s/ " FLEETS "port-column.csv > f.csv", strchr(sim.target, ':') + 1);

    /* A dry run tells nothing of targets, and no test may try port 5005; but rows clash by target.
     */
    write_text("both.csv", "name,target,port,title\na,h1,5006,x\nb,h1,5007,y\n");
    assert_exit(rehearse("both.csv"), 0);
    run_ok("bxc upload s.led --fleet f.csv && bxc ctl ping --fleet f.csv");
    assert_string_equal(json_at(sim_stop(&sim), "cards.0.files.0.name"), "P000");

    write_source("${Port}");
    assert_contains(rehearse("both.csv").err, "'b' is the same card as 'a'");
    assert_contains(rehearse("f.csv").err, "is not taken for the TCP port");
    write_text("berths.csv", "name,target,port,baud\na,h1,4,\n");
    assert_string_equal(rehearse("berths.csv").err, "");

    write_source("${baud} ${屏号}");
    write_text("shown.csv", "name,target,baud,屏号\na,/dev/ttyS9,300,A-1\n");
    assert_exit(rehearse("shown.csv"), 0);
}

TEST(an_address_on_the_command_line_is_decimal_or_has_0x)
{
    struct outcome decimal = run_ok("bxc ctl ping --dry-run --address 8000");
    struct outcome tcp = run_ok("bxc ctl ping --dry-run --address 0x8000");

    assert_contains(decimal.out, "a5 40 1f 00 80");
    assert_contains(decimal.err, "warning: address 8000 is read as decimal; write 0x8000");
    assert_contains(tcp.out, "a5 00 80 00 80");
    assert_string_equal(tcp.err, "");

    struct sim sim = sim_start(" ");
    run_ok("bxc ctl ping --address 0x8000 --to %s", sim.target);
    sim_stop(&sim);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(saved_files_send_what_their_plain_twins_do),
        cmocka_unit_test(files_that_would_go_wrong_send_nothing),
        cmocka_unit_test(only_the_cells_that_are_used_are_checked),
        cmocka_unit_test(a_port_column_picks_the_card_unless_the_source_shows_it),
        cmocka_unit_test(an_address_on_the_command_line_is_decimal_or_has_0x),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
