/* Programs that a schedule splits: writing, previewing and uploading them, and what becomes of the
 * parts that a later schedule does not make. */
#include <stdlib.h>

#include "tests/support/sim.h"

static void write_sign(const char *schedule, const char *text)
{
    write_text("sign.led",
               formatted("sign { size 128x32 }\nfont E000 { from \"DejaVu Sans Mono\" }\n"
                         "program P000 { %s; area { text \"%s\" } }\n",
                         schedule, text));
}

/* Stops the simulator, and gives the names of its card's programs. */
static const char *programs_left(struct sim *sim)
{
    const char *summary = sim_stop(sim);
    const char *names = "";

    for (int i = 0; json_at(summary, formatted("cards.0.files.%d", i))[0] == '{'; i++) {
        const char *name = json_at(summary, formatted("cards.0.files.%d.name", i));

        names = name[0] == 'P' ? formatted("%s%s ", names, name) : names;
    }
    return names;
}

static struct sim sim_with_three_parts(const char *arguments)
{
    struct sim sim = sim_start("%s", arguments);

    write_sign("hours 11:00..14:00 22:00..06:00", "OPEN");
    run_ok("bxc upload sign.led --to %s", sim.target);
    return sim;
}

TEST(compiling_names_the_parts_and_those_that_a_folder_has_kept)
{
    write_sign("hours 22:00..06:00", "OPEN");
    assert_contains(run_ok("bxc sign.led -o P000 -Wno-overnight").err, "also needs E000, P501");
    assert_contains(run_ok("bxc sign.led -o out/").out, "bytes), a part of P000");
    assert_string_equal(json_at(run_ok("bxc sign.led -o out/ --json").out, "files.2.part_of"),
                        "P000");
    assert_string_equal(run_ok("bxc sign.led -o out/").err, "");
    write_sign("hours 22:00..23:00", "OPEN");
    assert_contains(run_ok("bxc sign.led -o out/").err, "out/P501 is not made by this source");
    assert_true(exists(scratch("out/P501")));
}

TEST(a_preview_shows_the_part_that_plays_or_else_each_program_once)
{
    const char *cases[][2] = {{"--at 2026-12-25T03:00", "[]"},
                              {"--at 2026-12-25T23:00", "[\"P000\"]"},
                              {"--at 2026-12-26T03:00", "[\"P501\"]"},
                              {"", "[\"P000\"]"}};

    write_sign("days fri; hours 22:00..06:00", "OPEN");
    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_string_equal(
            json_at(run_ok("bxc preview sign.led --json %s", cases[i][0]).out, "programs"),
            cases[i][1]);
}

TEST(an_upload_deletes_the_parts_that_are_no_longer_made)
{
    const char *cards[] = {" ", "--trait spec-periods", "--trait crc-zero", "--trait short-status"};

    for (size_t i = 0; i < BXC_COUNT(cards); i++) {
        struct sim sim = sim_with_three_parts(cards[i]);

        write_sign("hours 11:00..14:00", "LUNCH");
        assert_contains(run_ok("bxc upload sign.led --plan --to %s", sim.target).out,
                        "would delete P501 P502");

        struct outcome outcome = run_ok("bxc upload sign.led --to %s", sim.target);
        assert_contains(outcome.out, "deleted P501 P502");
        assert_lacks(outcome.err, "other-programs");
        assert_string_equal(programs_left(&sim), "P000 ");
    }
}

TEST(a_sign_that_differs_only_by_a_leftover_is_out_of_date)
{
    struct sim sim = sim_with_three_parts(" ");

    write_sign("hours 11:00..14:00 22:00..24:00", "OPEN");

    struct outcome outcome = run("bxc verify sign.led --to %s", sim.target);
    assert_int_not_equal(outcome.status, 0);
    assert_contains(outcome.out, "also has P502");
    assert_contains(outcome.err, "holds P502, which an earlier schedule made");
    assert_contains(run_ok("bxc upload sign.led --force --to %s", sim.target).out, "deleted P502");
    assert_string_equal(run_ok("bxc verify sign.led --to %s", sim.target).err, "");
    assert_string_equal(programs_left(&sim), "P000 P501 ");
}

TEST(what_is_not_proved_a_part_is_named_and_kept)
{
    /* Another text; the same text at the same time; and a name that is not set aside. */
    const char *others[][2] = {{"P501 { hours 1:00..2:00; area { text \"MINE\" } }", "P000 P501 "},
                               {"P501 { area { text \"OPEN\" } }", "P000 P501 "},
                               {"P001 { hours 1:00..2:00; area { text \"OPEN\" } }", "P000 P001 "}};

    for (size_t i = 0; i < BXC_COUNT(others); i++) {
        struct sim sim = sim_start(" ");

        write_sign("hours 11:00..14:00", "OPEN");
        write_text("mine.led", formatted("sign { size 128x32 }\nprogram %s", others[i][0]));
        run_ok("bxc upload sign.led mine.led --to %s", sim.target);
        assert_contains(run_ok("bxc upload sign.led --to %s", sim.target).err, "[other-programs]");
        assert_string_equal(programs_left(&sim), others[i][1]);
    }
}

TEST(one_compiled_file_says_nothing_of_its_other_parts)
{
    struct sim sim = sim_with_three_parts(" ");

    run_ok("bxc sign.led -o P000 && bxc upload P000 --to %s", sim.target);
    assert_string_equal(programs_left(&sim), "P000 P501 P502 ");
}

TEST(a_card_that_cannot_be_read_gets_a_notice)
{
    const char *cards[] = {"--trait no-read", "--trait no-read-back"};

    for (size_t i = 0; i < BXC_COUNT(cards); i++) {
        struct sim sim = sim_with_three_parts(cards[i]);

        write_sign("hours 11:00..14:00", "OPEN");
        assert_contains(run_ok("bxc upload sign.led --to %s", sim.target).err, "[other-programs]");
        run_ok("bxc upload sign.led --prune --to %s", sim.target);
        assert_string_equal(programs_left(&sim), "P000 ");
    }
}

TEST(a_search_for_programs_goes_straight_to_their_parts)
{
    struct sim sim = sim_with_three_parts(" ");

    write_sign("hours 11:00..14:00", "OPEN");

    const char *out = run_ok("bxc upload sign.led --prune --json --to %s", sim.target).out;
    assert_in_range(strtol(json_at(out, "signs.0.requests"), nullptr, 10), 1, 200);
    assert_string_equal(programs_left(&sim), "P000 ");
}

TEST(the_shop_shows_the_right_thing_at_each_time)
{
    const char *cases[][2] = {
        {"2026-12-22T09:00", "[\"P000\"]"}, {"2026-12-22T12:00", "[\"P000\",\"P001\"]"},
        {"2026-12-22T23:00", "[\"P002\"]"}, {"2026-12-25T12:00", "[\"P004\"]"},
        {"2026-12-25T01:00", "[\"P004\"]"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_string_equal(
            json_at(
                run_ok("bxc preview \"$ROOT\"/samples/shop.led --json --at %s", cases[i][0]).out,
                "programs"),
            cases[i][1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(compiling_names_the_parts_and_those_that_a_folder_has_kept),
        cmocka_unit_test(a_preview_shows_the_part_that_plays_or_else_each_program_once),
        cmocka_unit_test(an_upload_deletes_the_parts_that_are_no_longer_made),
        cmocka_unit_test(a_sign_that_differs_only_by_a_leftover_is_out_of_date),
        cmocka_unit_test(what_is_not_proved_a_part_is_named_and_kept),
        cmocka_unit_test(one_compiled_file_says_nothing_of_its_other_parts),
        cmocka_unit_test(a_card_that_cannot_be_read_gets_a_notice),
        cmocka_unit_test(a_search_for_programs_goes_straight_to_their_parts),
        cmocka_unit_test(the_shop_shows_the_right_thing_at_each_time),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
