/* What upload, verify, live and backup say when all went well and the sign is still wrong. */
#include "tests/support/sim.h"

static const char open_source[] = "sign { size 128x32 }\nfont E000 { from \"DejaVu Sans Mono\" }\n"
                                  "program P000 { area { text \"OPEN\" } }\n";

/* The kinds of notice that upload and then verify give, which must agree. Both must succeed. */
static const char *notices(const char *source, const struct sim *sim)
{
    const char *found[2] = {"", ""};

    write_text("sign.led", source);
    for (int i = 0; i < 2; i++) {
        struct outcome outcome =
            run_ok("bxc %s sign.led --to %s --json", i ? "verify" : "upload", sim->target);

        for (int n = 0; json_at(outcome.out, formatted("signs.0.notices.%d", n))[0] == '{'; n++) {
            found[i] = formatted("%s%s ", found[i],
                                 json_at(outcome.out, formatted("signs.0.notices.%d.kind", n)));
            assert_contains(outcome.err,
                            json_at(outcome.out, formatted("signs.0.notices.%d.message", n)));
        }
    }
    assert_string_equal(found[0], found[1]);
    return found[0];
}

TEST(other_programs_are_noticed_until_they_are_pruned)
{
    struct sim sim = sim_start(" ");

    assert_string_equal(notices(open_source, &sim), "");
    write_text("old.led", "program P007 { area { size 128x32; text \"CLOSED\" } }");
    run_ok("bxc upload old.led --to %s", sim.target);
    assert_string_equal(notices(open_source, &sim), "other-programs ");
    run_ok("bxc ctl lock P007 --to %s", sim.target);
    assert_contains(run_ok("bxc verify sign.led --to %s", sim.target).err, "is playing P007");
    assert_string_equal(run_ok("bxc upload sign.led --prune --to %s", sim.target).err, "");
    sim_stop(&sim);
}

TEST(a_screen_that_is_off_or_covered_is_noticed)
{
    struct sim sim = sim_start(" ");

    run_ok("bxc ctl power off --to %s", sim.target);
    assert_string_equal(notices(open_source, &sim), "off ");
    run_ok("bxc ctl power on --to %s && bxc ctl brightness 0 --to %s", sim.target, sim.target);
    assert_string_equal(notices(open_source, &sim), "off ");

    write_text("old.led", "live old { size 128x32; text \"${a}\" }");
    run_ok("bxc ctl brightness 9 --to %s && bxc live old.led -D a=1 --once --to %s", sim.target,
           sim.target);
    assert_string_equal(notices(open_source, &sim), "live-areas ");
    assert_string_equal(
        notices("font E000 { from \"DejaVu Sans Mono\" }\nlive new { size 8x16; text \"${a}\" }\n"
                "program P000 { area { at 8,0; size 120x32; text \"OPEN\" } }",
                &sim),
        "");
    sim_stop(&sim);
}

/* The parameters, each of two files, the status, "end files", and the font list for E001. An edit
 * adds its start, its block and the question after it. */
TEST(noticing_costs_one_status_and_the_font_list)
{
    struct sim sim = sim_start(" ");

    write_text("sign.led", "font E000 { from \"DejaVu Sans Mono\" }\n"
                           "program P000 { area { size 128x32; text \"\\FE001a\" } }\n");
    run_ok("bxc font 'DejaVu Sans Mono' -o E001 && bxc upload E001 sign.led --to %s", sim.target);

    const char *again = run_ok("bxc upload sign.led --to %s --json", sim.target).out;
    assert_string_equal(json_at(again, "signs.0.result"), "unchanged");
    assert_string_equal(json_at(again, "signs.0.requests"), "6");

    run_ok("sed -i s/001a/001b/ sign.led");
    again = run_ok("bxc upload sign.led --to %s --json", sim.target).out;
    assert_string_equal(json_at(again, "signs.0.result"), "updated");
    assert_string_equal(json_at(again, "signs.0.requests"), "9");
    sim_stop(&sim);
}

TEST(a_wrong_clock_is_noticed_only_where_it_matters)
{
    const char *over = "program P000 { area { size 64x16; text \"a\" } }\n"
                       "live t { at 0,16; size 64x16; text \"\\DH\" }";
    const char *timed[] = {"program P000 { hours 08:00..20:00; area { size 64x16; text \"a\" } }",
                           "program P000 { area { size 64x16; text \"\\DH\" } }", over};
    struct sim sim = sim_start("--at 2000-01-01T12:00");

    assert_string_equal(notices(open_source, &sim), "");
    for (size_t i = 0; i < BXC_COUNT(timed); i++)
        assert_string_equal(notices(timed[i], &sim), "clock ");
    run_ok("bxc ctl time --to %s", sim.target);
    assert_string_equal(notices(timed[0], &sim), "");
    sim_stop(&sim);
}

TEST(fonts_and_pictures_that_the_source_counts_on_are_looked_for)
{
    const char *source = "sign { size 128x32 }\nfont E000 { size 8x16 }\n"
                         "program P000 { area { text \"\\T003logo|OPEN\" } }";
    const char *cards[] = {" ", "--trait no-font-names", "--trait info-programs-only"};

    run_ok("bxc font 'DejaVu Sans Mono' --size 16x32 -o E000");
    for (size_t i = 0; i < BXC_COUNT(cards); i++) {
        struct sim sim = sim_start("%s", cards[i]);

        assert_string_equal(notices(source, &sim), "missing-font missing-pictures ");
        run_ok("bxc upload E000 --to %s", sim.target);
        assert_string_equal(notices(source, &sim), "font-size missing-pictures ");

        write_text("weight.led",
                   "font E000 { size 8x16 }\nlive w { size 64x32; wrap manual; text \"${kg:6}\" }");
        assert_contains(run_ok("bxc live weight.led -D kg=125000 --once --to %s", sim.target).err,
                        "E000 is 16x32");
        assert_string_equal(json_at(sim_stop(&sim), "cards.0.live.0.text"), "###");
    }
}

TEST(force_overrides_what_the_card_says_of_its_size)
{
    struct sim sim = sim_start("--size 64x16");
    const char *commands[] = {"upload sign.led", "verify sign.led", "live sign.led -D a=1 --once"};

    write_text("sign.led", "sign { model BX-5K1; size 128x32 }\nlive w { at 0,16; text \"${a}\" }\n"
                           "program { area { size 128x16; text \"a\" } }");
    for (size_t i = 0; i < BXC_COUNT(commands); i++) {
        struct outcome outcome = run("bxc %s --to %s", commands[i], sim.target);

        assert_exit(outcome, 3);
        assert_contains(outcome.err, "--force");
        run_ok("bxc %s --to %s --force", commands[i], sim.target);
    }
    assert_string_equal(json_at(sim_stop(&sim), "cards.0.live.0.text"), "1");
}

TEST(a_backup_says_what_it_could_not_find_or_may_have_missed)
{
    struct sim sim = sim_start(" ");

    write_text("sign.led", "pictures T500 { picture cup \"cup.png\" }\n"
                           "program { area { size 64x16; text \"\\FE001a\" } }\n"
                           "live l { at 64,0; size 64x32; text \"\\T500cup|${a}\" }");
    run_ok("cp \"$ROOT\"/samples/cup.png . && bxc upload sign.led --to %s", sim.target);

    struct outcome outcome = run_ok("bxc backup -o first --to %s --json", sim.target);
    assert_contains(json_at(outcome.out, "signs.0.gaps"),
                    "uses E001, which the card does not have");
    assert_contains(outcome.err, "--thorough");
    assert_contains(run_ok("bxc backup -o second --thorough --to %s", sim.target).out, "T500");
    run_ok("bxc live sign.led -D a=1 --once --to %s", sim.target);
    assert_contains(run_ok("bxc backup -q -o third --to %s", sim.target).err,
                    "may have been missed");
    sim_stop(&sim);
}

TEST(the_dialects_can_be_chosen_apart_and_a_refused_one_is_replaced)
{
    const char *body = "font E000 { from \"DejaVu Sans Mono\" }\n"
                       "program { hours 08:00..20:00; area { size 64x16; text \"a\" } }";
    struct sim sim = sim_start("--trait spec-fonts");

    write_text("named.led", formatted("sign { dialect sdk }\n%s", body));
    assert_contains(run("bxc upload named.led --to %s", sim.target).err, "other dialect");
    write_text("free.led", body);
    assert_contains(run_ok("bxc upload free.led --to %s", sim.target).out, "font-dialect spec");
    run_ok("bxc verify free.led --to %s", sim.target);
    sim_stop(&sim);

    write_text("apart.led", formatted("sign { font-dialect spec }\n%s", body));
    run_ok("bxc apart.led -o apart/");
    assert_contains(run_ok("bxc inspect apart/E000").out, "spec");
    assert_contains(run_ok("bxc inspect apart/P000").out, "sdk");
}

TEST(a_configuration_that_the_card_holds_is_not_asked_about)
{
    struct sim sim = sim_start(" ");

    write_text("config.led",
               "sign { size 128x32 }\nconfig { }\nprogram { area { text \"${t}\" } }");
    assert_exit(run("bxc upload config.led -D t=a --to %s", sim.target), 2);
    run_ok("bxc upload config.led -D t=a --yes --to %s", sim.target);
    assert_contains(run_ok("bxc upload config.led -D t=b --to %s", sim.target).out, "sent P000 (");
    sim_stop(&sim);
}

TEST(a_plan_says_that_the_files_exceed_the_flash)
{
    struct sim sim = sim_start(" ");

    write_text("small.led", "sign { flash 4K }\nprogram { area { size 64x16; text \"a\" } }");
    run_ok("bxc font 'DejaVu Sans Mono' --size 8x16 -o E001");
    assert_contains(run_ok("bxc upload small.led E001 --plan --to %s", sim.target).err,
                    "but its flash holds 4096");
    sim_stop(&sim);
}

TEST(a_feed_to_every_card_asks_for_no_reply)
{
    write_text("all.led", "live w { size 64x16; text \"${a}\" }");
    assert_contains(run_ok("bxc live all.led -D a=1 --once --address FFFF --dry-run").out,
                    " a3 06 02 ");
}

TEST(the_options_for_difficult_cards_reach_the_card)
{
    struct sim sim = sim_start("--trait deaf-after-reply --trait even-blocks --trait no-read-back");

    write_text("sign.led", open_source);
    assert_contains(
        run_ok("bxc upload sign.led --gap 40ms --block-size 500 --to %s", sim.target).out,
        "--keep-fonts");
    assert_contains(run_ok("bxc upload sign.led --gap 40ms --keep-fonts --to %s", sim.target).out,
                    "kept E000");
    assert_lacks(read_text(sim.log), "missed a frame");
    assert_lacks(read_text(sim.log), "the first block had");
    assert_string_equal(json_at(sim_stop(&sim), "totals.flash_writes"), "3");
}

TEST(a_feed_in_a_typeface_needs_the_library_that_its_source_makes)
{
    static const char source[] =
        "sign { size 128x32 }\nprogram { area { size 128x16; typeface "
        "\"DejaVu Sans\"; text \"Free\" } }\n"
        "live { at 0,16; typeface \"DejaVu Sans\"; color %s; text \"${n}\" }";
    struct sim sim = sim_start(" ");
    const char *live = formatted("bxc live sign.led -D n=1 --once --to %s", sim.target);

    write_text("sign.led", formatted(source, "green"));
    assert_contains(run_ok("%s", live).err, "has no picture library T999");
    run_ok("bxc upload sign.led --to %s", sim.target);
    assert_string_equal(run_ok("%s", live).err, "");
    write_text("sign.led", formatted(source, "red"));
    assert_contains(run_ok("%s", live).err, "has another version of T999");
    assert_string_equal(json_at(sim_stop(&sim), "totals.flash_writes"), "2");
}

TEST(a_plan_says_what_a_typeface_would_save_on_a_large_font)
{
    struct sim sim = sim_start(" ");
    const char *plan = formatted("bxc upload sign.led --plan --to %s@9600", sim.target);

    write_text("sign.led", "font O000 { from \"WenQuanYi Zen Hei\" }\n"
                           "program { area { size 128x32; text \"停车场 停车\" } }");
    assert_contains(run_ok("%s", plan).err, "font O000 is sent whole for 3 of its characters");
    assert_contains(run_ok("%s", plan).err, "would save about 275.");
    run_ok("bxc upload sign.led --to %s", sim.target);
    assert_lacks(run_ok("%s", plan).err, "typeface");
    sim_stop(&sim);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(other_programs_are_noticed_until_they_are_pruned),
        cmocka_unit_test(a_screen_that_is_off_or_covered_is_noticed),
        cmocka_unit_test(noticing_costs_one_status_and_the_font_list),
        cmocka_unit_test(a_wrong_clock_is_noticed_only_where_it_matters),
        cmocka_unit_test(fonts_and_pictures_that_the_source_counts_on_are_looked_for),
        cmocka_unit_test(force_overrides_what_the_card_says_of_its_size),
        cmocka_unit_test(a_backup_says_what_it_could_not_find_or_may_have_missed),
        cmocka_unit_test(the_dialects_can_be_chosen_apart_and_a_refused_one_is_replaced),
        cmocka_unit_test(a_configuration_that_the_card_holds_is_not_asked_about),
        cmocka_unit_test(a_plan_says_that_the_files_exceed_the_flash),
        cmocka_unit_test(a_feed_to_every_card_asks_for_no_reply),
        cmocka_unit_test(the_options_for_difficult_cards_reach_the_card),
        cmocka_unit_test(a_feed_in_a_typeface_needs_the_library_that_its_source_makes),
        cmocka_unit_test(a_plan_says_what_a_typeface_would_save_on_a_large_font),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
