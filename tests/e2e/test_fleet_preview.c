/* check --fleet and preview --fleet. */
#include <string.h>

#include "tests/layout/fixtures.h"
#include "tests/support/process.h"

static void write_fleet(void)
{
    write_text("sign.led",
               "sign { size ${width}x16 }\n"
               "program P000 { hours ${hours}; area { size 32x16; text \"${word}\" } }\n"
               "live free { at 32,0; color green; text \"${free}\" }\n");
    write_text("signs.csv", "name,target,width,hours,word,zone\n"
                            "东门,192.0.2.1,64,08:00..20:00,DAY,a\n"
                            "west,192.0.2.2,96,00:00..06:00,BAR,b\n");
}

TEST(check_compiles_for_every_sign_and_names_the_one_at_fault)
{
    write_fleet();
    assert_string_equal(run_ok("bxc check sign.led --fleet signs.csv").out,
                        "sign.led: no problems found for 2 signs\n");
    run_ok("echo south,192.0.2.3,64,8:00..25:00,,b >> signs.csv");

    struct outcome outcome = run("bxc check sign.led --fleet signs.csv --json");
    assert_exit(outcome, 1);
    assert_contains(outcome.err, "sign south, at signs.csv:4");
    assert_string_equal(json_at(outcome.out, "sign_count"), "3");
    assert_string_equal(json_at(outcome.out, "errors"), "1");
    assert_contains(json_at(outcome.out, "remarks.0"), "'word' is blank");
    assert_contains(run_ok("bxc check sign.led --fleet signs.csv --only zone=a").out, "1 sign\n");
}

TEST(targets_may_be_left_out_but_not_be_wrong)
{
    write_text("sign.led", "sign { size 64x16 }\nprogram { area { text \"${word}\" } }");
    write_text("names.csv", "名称;word\n东门;A\n西门;B\n");
    assert_contains(run_ok("bxc check sign.led --fleet names.csv").out, "for 2 signs");
    assert_contains(run_ok("bxc preview sign.led --fleet names.csv").out, "西门\n");
    assert_contains(run("bxc upload sign.led --fleet names.csv -n").err, "'name' and 'target'");

    write_text("names.csv", "name,word\na,A\nA,B\n");
    assert_contains(run("bxc check sign.led --fleet names.csv").err, "duplicate");
    write_text("names.csv", "name,target,word\na,,A\n");
    assert_contains(run("bxc check sign.led --fleet names.csv").err, "'a' has no target");
}

TEST(each_sign_is_drawn_as_it_is_alone)
{
    write_fleet();

    const char *options = "-D free=7 --at 2026-12-22T03:00 --json";
    struct outcome all = run_ok("bxc preview sign.led --fleet signs.csv %s", options);
    const char *west = run_ok("bxc preview sign.led -D width=96 -D word=BAR -D "
                              "'hours=00:00..06:00' %s",
                              options)
                           .out;

    assert_string_equal(json_at(all.out, "signs.0.name"), "东门");
    assert_string_equal(json_at(all.out, "signs.0.programs"), "[]");
    assert_contains(all.err, "sign 东门: no program plays");
    assert_string_equal(json_at(all.out, "signs.1.screens"), json_at(west, "screens"));
    assert_contains(json_at(west, "screens"), "G");
    assert_contains(json_at(west, "screens"), "R");
}

/* How many pixels of each colour a sheet has. */
static size_t count_on_sheet(const char *arguments, enum bxc_color color)
{
    run_ok("bxc preview sign.led --scale 1 -o sheet.png %s", arguments);

    struct bxc_bitmap sheet = pure_bitmap(decode_png(read_bytes(scratch("sheet.png"))));
    size_t count = 0;
    for (size_t i = 0; i < (size_t)sheet.size.width_px * sheet.size.height_px; i++)
        count += sheet.pixels[i] == color;
    return count;
}

TEST(the_sheet_has_each_sign_in_a_frame_with_its_name)
{
    write_fleet();
    assert_int_equal(count_on_sheet("--fleet signs.csv", BXC_BLUE),
                     2 * (64 + 16 + 2) + 2 * (96 + 16 + 2));
    assert_int_equal(count_on_sheet("--fleet signs.csv", BXC_RED),
                     count_on_sheet("-D width=64 -D hours=1:00..2:00 -D word=DAY", BXC_RED) +
                         count_on_sheet("-D width=64 -D hours=1:00..2:00 -D word=BAR", BXC_RED));

    /* Hanzi have far more ink than the question marks that stand for what no font has. */
    size_t hanzi = count_on_sheet("--fleet signs.csv --only 东门", BXC_WHITE);
    write_text("odd.csv",
               "name,width,hours,word\n\xF4\x8F\xBF\xBD\xF4\x8F\xBF\xBD,64,1:00..2:00,A\n");
    assert_in_range(count_on_sheet("--fleet odd.csv", BXC_WHITE), 1, hanzi - 1);
}

TEST(a_note_is_given_once_for_the_fleet)
{
    write_fleet();

    const char *err = run_ok("bxc preview sign.led --fleet signs.csv -o sheet.png").err;
    const char *notes[] = {"${free} is shown as '?'", "font E000 is drawn with a stand-in"};
    for (size_t i = 0; i < BXC_COUNT(notes); i++) {
        assert_contains(err, notes[i]);
        assert_lacks(strstr(err, notes[i]) + 1, notes[i]);
    }
}

TEST(what_cannot_be_shown_is_refused_and_nothing_is_written)
{
    const struct {
        const char *arguments;
        int status;
        const char *message;
    } cases[] = {
        {"--only west -o no.png", 2, "--only picks signs from a --fleet"},
        {"--fleet signs.csv -o no.gif", 2, "one still sheet"},
        {"--fleet signs.csv --only nobody -o no.png", 1, "no sign matches 'nobody'"},
        {"--fleet signs.csv --program P007 -o no.png", 1, "sign 东门: there is no program P007"},
        {"--fleet signs.csv --size 8192x8192 -o no.png", 1, "sign west: this takes the preview"},
        {"--fleet many.csv -o no.png", 1, "has 10001 signs, and a preview shows at most 10000"},
    };

    write_fleet();
    run_ok("{ echo name; seq 10001; } > many.csv");
    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct outcome outcome = run("bxc preview sign.led %s", cases[i].arguments);

        assert_exit(outcome, cases[i].status);
        assert_contains(outcome.err, cases[i].message);
        assert_false(exists(scratch("no.png")));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(check_compiles_for_every_sign_and_names_the_one_at_fault),
        cmocka_unit_test(targets_may_be_left_out_but_not_be_wrong),
        cmocka_unit_test(each_sign_is_drawn_as_it_is_alone),
        cmocka_unit_test(the_sheet_has_each_sign_in_a_frame_with_its_name),
        cmocka_unit_test(a_note_is_given_once_for_the_fleet),
        cmocka_unit_test(what_cannot_be_shown_is_refused_and_nothing_is_written),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
