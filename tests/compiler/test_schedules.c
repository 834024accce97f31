/* Schedules: their spellings, the programs that they become, and what is said about them. */
#include "compiler/schedule.h"
#include "tests/compiler/sources.h"

#define SHOW(text) "; area { text \"" text "\" } }\n"
#define ALONE(schedule) SIGN_6K "program { " schedule SHOW("a")
#define CHRISTMAS "program P009 { dates 2026-12-25; exclusive" SHOW("shut")

/* "P000 2026-12-21..2026-12-22 mon 08:00..09:00; P501 ...", from the compiled bytes. */
static const char *listed(const struct bxc_compiled *compiled)
{
    struct bxc_buffer text = {};

    for (size_t i = 0; i < compiled->files.count; i++) {
        struct bxc_program program = compiled_program(compiled, compiled->files.items[i].name.text);
        void (*const puts[])(struct bxc_buffer *, const struct bxc_program *) = {
            bxc_put_dates, bxc_put_days, bxc_put_hours};

        bxc_put_format(&text, "%s%s", i > 0 ? "; " : "", program.name.text);
        for (size_t j = 0; j < BXC_COUNT(puts); j++) {
            size_t size = text.size;

            bxc_put_u8(&text, ' ');
            puts[j](&text, &program);
            if (text.size == size + 1)
                bxc_buffer_truncate(&text, size);
        }
    }
    return (const char *)keep(&text).data;
}

static const char *programs_of(const char *source)
{
    struct bxc_compiled compiled = compile_cleanly(source);

    return listed(&compiled);
}

TEST(lists_may_be_spelt_in_any_way_that_one_range_may)
{
    const char *hours[] = {
        "hours 11:00..14:00 17:00..20:00",
        "hours 11:00 .. 14:00  17:00.. 20:00",
        "hours 11:00-14:00,17:00-20:00",
        "hours 11:00 - 14:00 , 17:00 ~20:00",
        "hours 11：00至14：00、17：00 到 20：00",
        "hours 17:00……20:00， 11:00——14:00",
        "hours 11:00..14:00; hours 17:00..20:00",
        "hours \"11:00..14:00\t17:00..20:00\"",
        "hours ${both}",
        "hours 11:00..${two} 17:00..20:00",
    };
    struct bxc_compile_options options = {
        .variables = variables_of("both", "１１：００～１４：００　17:00 至 20:00", "two", "14:00",
                                  nullptr)};

    for (size_t i = 0; i < BXC_COUNT(hours); i++) {
        struct attempt result = attempt_with(formatted(ALONE("%s"), hours[i]), options, nullptr);

        assert_string_equal(result.printed, "");
        assert_string_equal(listed(&result.compiled), "P000 11:00..14:00; P501 17:00..20:00");
    }

    const char *dates[] = {"2027-01-01 2027-05-01..2027-05-09", "2027-05-01 - 2027-05-09, 2027/1/1",
                           "2027年1月1日、2027年5月1日至2027年5月9日"};
    for (size_t i = 0; i < BXC_COUNT(dates); i++)
        assert_string_equal(programs_of(formatted(ALONE("dates %s"), dates[i])),
                            "P000 2027-01-01..2027-01-01; P501 2027-05-01..2027-05-09");
}

TEST(a_schedule_becomes_few_plain_programs)
{
    const char *cases[][2] = {
        {ALONE("hours 22:00..06:00"), "P000 22:00..23:59:59; P501 00:00..06:00"},
        {ALONE("days fri,sun; hours 22:00..06:00"),
         "P000 fri,sun 22:00..23:59:59; P501 mon,sat 00:00..06:00"},
        {ALONE("dates 2026-12-31; hours 22:00..06:00"),
         "P000 2026-12-31..2026-12-31 22:00..23:59:59; P501 2027-01-01..2027-01-01 00:00..06:00"},
        {ALONE("dates 2099-12-31; hours 22:00..06:00"),
         "P000 2099-12-31..2099-12-31 22:00..23:59:59"},
        {ALONE("hours 22:00..00:00"), "P000 22:00..23:59:59"},
        {ALONE("hours 08:00..12:00 12:00..14:00 09:00..10:00"), "P000 08:00..14:00"},
        {ALONE("hours 06:00..22:00 22:00..06:00"), "P000"},
        {ALONE("dates 2027-01-01..2027-01-05 2027-01-06 2027-01-03"),
         "P000 2027-01-01..2027-01-06"},
        {ALONE("dates 2027-01-01 2027-01-08 2027-01-15"), "P000 2027-01-01..2027-01-15 fri"},
        {ALONE("allow overnight; card-hours 22:00..06:00"), "P000 22:00..06:00"},
        {SIGN_6K "program LOGO { allow overnight; hours 22:00..06:00" SHOW("a"),
         "LOGO 22:00..06:00"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_string_equal(programs_of(cases[i][0]), cases[i][1]);
}

TEST(exclusive_dates_are_cut_out_of_the_other_programs)
{
    const char *cases[][2] = {
        {ALONE("") CHRISTMAS, "P000 1900-01-01..2026-12-24; P009 2026-12-25..2026-12-25; "
                              "P501 2026-12-26..2099-12-31"},
        {ALONE("days sat,sun") CHRISTMAS, "P000 sat,sun; P009 2026-12-25..2026-12-25"},
        {SIGN_6K "program LOGO { " SHOW("a") CHRISTMAS, "LOGO; P009 2026-12-25..2026-12-25"},
        {ALONE("") "program P001 { days sun; exclusive" SHOW("b"), "P000 mon-sat; P001 sun"},
        {ALONE("") "program P001 { days sun; exclusive off" SHOW("b"), "P000; P001 sun"},
        /* The night of the 24th stops at midnight, and that of the 25th never begins. */
        {ALONE("dates 2026-12-24..2026-12-25; hours 22:00..06:00") CHRISTMAS,
         "P000 2026-12-24..2026-12-24 22:00..23:59:59; P009 2026-12-25..2026-12-25"},
        {ALONE("dates 2027-01-01") "program P001 { dates 2026-12-31; hours 20:00..02:00; "
                                   "exclusive" SHOW("b"),
         "P000 2027-01-01..2027-01-01 02:00:01..23:59:59; "
         "P001 2026-12-31..2026-12-31 20:00..23:59:59; P511 2027-01-01..2027-01-01 00:00..02:00"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_string_equal(programs_of(cases[i][0]), cases[i][1]);

    /* Five runs would do it one after another, but Sundays apart from the rest take four. */
    assert_contains(
        programs_of(ALONE("") "program P001 { days sun; exclusive; dates "
                              "2027-01-01..2027-02-28 2027-07-01..2027-08-31" SHOW("b")),
        "P000 mon-sat; ");
}

TEST(a_program_with_no_time_left_still_replaces_its_old_file)
{
    struct attempt result = attempt(ALONE("dates 2026-12-25") CHRISTMAS);

    assert_contains(result.printed, "exclusive programs take all of its time, so P000 never plays");
    assert_string_equal(listed(&result.compiled),
                        "P000 1900-01-01..1900-01-01 tue; P009 2026-12-25..2026-12-25");
}

TEST(names_do_not_move_with_the_date_or_with_other_programs)
{
    static const char source[] = SIGN_6K "%s program P002 { hours 22:00..06:00; "
                                         "allow expired; dates 2020-01-01 2030-01-01" SHOW("a");
    const char *alone = programs_of(formatted(source, ""));
    struct attempt later = attempt_with(
        formatted(source, ""), (struct bxc_compile_options){.today = {2040, 1, 1}}, nullptr);

    assert_contains(alone, "; P523 2030-01-02..2030-01-02 00:00..06:00");
    assert_string_equal(listed(&later.compiled), alone);
    assert_contains(programs_of(formatted(source, "program P000 { hours 23:00..01:00" SHOW("b"))),
                    "; P523 2030-01-02..2030-01-02 00:00..06:00");
    assert_string_equal(programs_of(ALONE("hours 22:00..06:00") "program P501 { " SHOW("b")),
                        "P000 22:00..23:59:59; P501; P502 00:00..06:00");
    assert_string_equal(programs_of(SIGN_6K "program P999 { hours 22:00..06:00" SHOW("a")),
                        "P000 00:00..06:00; P999 22:00..23:59:59");
}

TEST(free_numbers_between_programs_are_used_to_keep_their_order)
{
    static const char source[] =
        SIGN_6K "program P000 { " SHOW("a") "program P010 { hours "
                                            "11:00..14:00 17:00..20:00" SHOW("b") "%s";

    assert_string_equal(programs_of(formatted(source, "program P020 { " SHOW("c"))),
                        "P000; P010 11:00..14:00; P011 17:00..20:00; P020");
    assert_contains(programs_of(formatted(source, "program P020 { hours 8:00..17:00" SHOW("c"))),
                    "; P601 17:00..20:00");
    assert_contains(programs_of(formatted(source, "program P011 { " SHOW("c"))),
                    "; P601 17:00..20:00");
}

static const char *one_file(const char *source, const char *name)
{
    struct bxc_compile_options options = {.build = BXC_BUILD_ONE};
    struct bxc_error error;

    assert_ok(bxc_name_parse(name, &options.name, &error), &error);

    struct attempt result = attempt_with(source, options, nullptr);
    const char *text = formatted("%s needs", listed(&result.compiled));
    for (size_t i = 0; i < result.compiled.need_count; i++)
        text = formatted("%s %s", text, result.compiled.needs[i].text);
    return text;
}

TEST(one_file_says_which_others_it_needs)
{
    assert_string_equal(one_file(ALONE("hours 22:00..06:00"), "P000"),
                        "P000 22:00..23:59:59 needs P501");
    assert_string_equal(one_file(ALONE("hours 22:00..06:00"), "P501"),
                        "P501 00:00..06:00 needs P000");
    assert_string_equal(one_file(ALONE("hours 22:00..06:00"), "P003"),
                        "P003 22:00..23:59:59 needs P531");
    assert_string_equal(one_file(ALONE("") "program P001 { days sat" SHOW("b") CHRISTMAS, "P009"),
                        "P009 2026-12-25..2026-12-25 needs P000 P501");
}

/* That many dates, which no two runs of weekdays can join. */
static const char *scattered_dates(int count)
{
    const char *text = "dates";

    for (int i = 0; i < count; i++)
        text = formatted("%s %d-06-01", text, 1950 + i);
    return text;
}

TEST(the_count_is_explained)
{
    const char *programs =
        formatted("program P000 { hours 8:00..9:00 22:00..06:00; area { size 8x16; text \"a\" } }\n"
                  "program P001 { exclusive; allow expired; %s; area { size 8x16; text \"b\" } }",
                  scattered_dates(8));
    struct attempt result = attempt(formatted(SIGN_6K "%s", programs));

    assert_int_equal(result.status, BXC_BAD_INPUT);
    assert_contains(result.printed, "error: too many programs: a BX-6K3 takes 32, and the "
                                    "schedules make 35 of the source's 2.");
    assert_contains(result.printed, "so P000 needs 27, P001 8. Dates that have passed count too");

    result = attempt(programs);
    assert_int_equal(result.compiled.files.count, 35);
    assert_contains(result.printed, "P001 8. Dates that have passed count too: take them out "
                                    "[-Wmodel-limit]");

    const char *hours = "hours";
    for (int hour = 0; hour < 24; hour++)
        hours = formatted("%s %d:00..%d:30", hours, hour, hour);
    assert_contains(attempt(formatted("program { %s; %s }", hours, scattered_dates(100))).printed,
                    "error: too many programs: there are names for 1000");
}

TEST(mistakes_are_named)
{
    const char *cases[][2] = {
        {ALONE("hours 11:00..14:00 17:00"), "such as 08:30..17:45, not '17:00'"},
        {ALONE("hours 11:00..14:00 17:00.."), "expected a time"},
        {ALONE("hours 11:00..14:00,,17:00..18:00"), "not ''"},
        {ALONE("dates 2027-01-01 2027-02-30"), "no date '2027-02-30'"},
        {ALONE("dates 2027-01-01 exclusive"), "'exclusive' begins a statement"},
        {ALONE("exclusive"), "needs 'dates' or 'days'"},
        {ALONE("exclusive; days mon-sun"), "needs 'dates' or 'days'"},
        {ALONE("card-hours 1:00..2:00 3:00..4:00"), "there can be no other"},
        {ALONE("hours 1:00..2:00; card-hours 3:00..4:00"), "there can be no other"},
        {SIGN_6K "program LOGO { days sun; exclusive" SHOW("a"), "cannot be exclusive"},
        {SIGN_6K "program LOGO { hours 1:00..2:00 3:00..4:00" SHOW("a"), "a card has one LOGO"},
        {formatted(ALONE("%s"), scattered_dates(101)), "the limit for a program is 100"},
        {formatted("program P000 { exclusive; %s }\nprogram P001 { exclusive; %s }\n"
                   "program P002 { exclusive; days sun }",
                   scattered_dates(100), scattered_dates(100)),
         "the limit for a source is 200"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct attempt result = attempt(cases[i][0]);

        assert_int_equal(result.status, BXC_BAD_INPUT);
        assert_contains(result.printed, cases[i][1]);
    }

    const char *hours = "hours";
    for (int i = 0; i <= BXC_SCHEDULE_MAX_HOURS; i++)
        hours = formatted("%s 1:00..2:00", hours);
    assert_contains(attempt(formatted(ALONE("%s"), hours)).printed, "limit for a program is 32");
}

TEST(warnings_look_at_the_whole_schedule)
{
    /* Today is 2026-12-21. */
    compile_cleanly(ALONE("dates 2020-01-01 2026-12-21"));
    compile_cleanly(ALONE("dates 2026-12-20; hours 22:00..06:00"));
    compile_cleanly(ALONE("dates 2026-12-21 2026-12-26; days sat"));
    compile_cleanly(ALONE("allow overnight; hours 22:00..06:00"));
    compile_cleanly(ALONE("dates 2026-12-25; exclusive") CHRISTMAS);
    assert_contains(attempt(ALONE("dates 2026-12-19 2020-01-01; hours 22:00..06:00")).printed,
                    "it ended on 2026-12-20");
    assert_contains(attempt(ALONE("dates 2026-12-24..2026-12-26; exclusive") CHRISTMAS).printed,
                    "P000 and P009 are both exclusive");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lists_may_be_spelt_in_any_way_that_one_range_may),
        cmocka_unit_test(a_schedule_becomes_few_plain_programs),
        cmocka_unit_test(exclusive_dates_are_cut_out_of_the_other_programs),
        cmocka_unit_test(a_program_with_no_time_left_still_replaces_its_old_file),
        cmocka_unit_test(names_do_not_move_with_the_date_or_with_other_programs),
        cmocka_unit_test(free_numbers_between_programs_are_used_to_keep_their_order),
        cmocka_unit_test(one_file_says_which_others_it_needs),
        cmocka_unit_test(the_count_is_explained),
        cmocka_unit_test(mistakes_are_named),
        cmocka_unit_test(warnings_look_at_the_whole_schedule),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
