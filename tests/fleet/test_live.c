/* The live task, on a virtual clock. */
#include <string.h>

#include "base/random.h"
#include "fleet/live.h"
#include "tests/uploader/rig.h"

static struct rig rig;
static struct bxc_source *source;
static struct bxc_compiled compiled;
static struct bxc_live_show show;
static struct bxc_live_sign sign;
static struct bxc_error error;
static unsigned areas_sent, areas_spoken;

static void count_areas(struct rig *, const struct bxc_message *request)
{
    for (struct bxc_reader list = bxc_reader_of(request->live.areas);
         request->command == BXC_CMD_LIVE && bxc_reader_left(&list) > 0; areas_sent++)
        areas_spoken += bxc_take_live_area(&list).speech.mode != BXC_SILENT;
}

static const char *told;

static void note_told([[maybe_unused]] void *context, const struct bxc_live_sign *,
                      [[maybe_unused]] bool trouble, const char *message)
{
    told = formatted("%s%s\n", told, message);
}

static void begin(const char *text, const char *faults, uint64_t seed)
{
    struct bxc_diagnostics diagnostics = {};
    struct bxc_task *task = &sign.task;

    bxc_live_sign_clear(&sign);
    bxc_live_show_clear(&show);
    bxc_source_free(source);
    assert_ok(bxc_source_parse(nullptr, bxc_bytes_of(text), nullptr, &diagnostics, &source, &error),
              &error);
    assert_ok(bxc_compile(source, &(struct bxc_compile_options){.build = BXC_BUILD_LIVE},
                          &diagnostics, &compiled, &error),
              &error);
    bxc_diagnostics_clear(&diagnostics);
    show = (struct bxc_live_show){.interval_ms = 1000, .tell = note_told};
    told = "";
    bxc_live_sign_init(&sign, &show, "sign", &compiled, nullptr);
    rig_clear(&rig);
    rig_init(&rig, (struct bxc_card_settings){.panel.model = compiled.panel.model}, 1, faults,
             seed);
    assert_ok(bxc_card_load(&rig.cards[0], test_sized_font("E000", 8, 16).bytes, &error), &error);
    rig.before_request = count_areas;
    areas_sent = areas_spoken = 0;
    rig_start(&rig, &task, 1);
}

static void set(const char *name, const char *value)
{
    assert_ok(bxc_feed_set(&show.feed, nullptr, name, bxc_bytes_of(value), rig.now_ms, &error),
              &error);
}

static const char *shown(size_t id)
{
    bxc_card_tick(&rig.cards[0], rig.now_ms);

    const struct bxc_card_live *live = rig.cards[0].live[id];
    return live != nullptr ? bxc_arena_text(test_arena(), live->area.text) : "(none)";
}

static const char two_areas[] = "live x { size 128x16; text \"${a}\" }\n"
                                "live y { at 0,16; size 128x16; text \"${a}/${b}\" }";

TEST(an_area_waits_for_its_values_and_is_sent_only_when_it_changes)
{
    begin(two_areas, nullptr, 0);
    set("a", "1");
    rig_run_for(&rig, 2000);
    assert_string_equal(shown(1), "(none)");
    set("b", "2");
    rig_run_for(&rig, 2000);
    set("b", "3");
    set("b", "2");
    rig_run_for(&rig, 2000);
    assert_string_equal(shown(1), "1/2");
    assert_int_equal(areas_sent, 2);
}

TEST(a_card_gets_the_newest_value_once_a_second)
{
    begin(two_areas, nullptr, 0);
    for (int i = 1; i <= 3000; i++) {
        set("a", formatted("%d", i));
        rig_run_for(&rig, 10);
    }
    assert_in_range(rig.commands[BXC_CMD_LIVE], 28, 30);
    show.closing = true;
    assert_true(rig_run_for(&rig, 1100));
    assert_string_equal(shown(0), "3000");
}

TEST(an_area_is_renewed_before_it_expires_and_spoken_once)
{
    const char *lives[] = {"1s", "2s", "30s"};

    for (size_t i = 0; i < BXC_COUNT(lives); i++) {
        begin(formatted("live x { size 128x16; expire %s; speak; text \"${a}\" }", lives[i]),
              nullptr, 0);
        set("a", "1");
        for (int tick = 0; tick < 1000; tick++) {
            rig_run_for(&rig, 100);
            assert_string_equal(shown(0), "1");
        }
        assert_true(areas_sent > 5 && areas_spoken == 1);
    }
}

TEST(a_card_that_lost_power_on_a_silent_line_gets_its_areas_back)
{
    begin(two_areas, nullptr, 0);
    set("a", "1");
    rig_run_for(&rig, 500);
    bxc_card_restart(&rig.cards[0], rig.now_ms);
    rig_run_for(&rig, BXC_LIVE_CHECK_MS + 500);
    assert_string_equal(shown(0), "1");
}

TEST(a_value_that_returns_is_sent_again_if_the_one_between_may_have_arrived)
{
    begin(two_areas, nullptr, 0);
    set("a", "1");
    rig_run_for(&rig, 1500);
    rig.lose_reply_to = rig.requests + 1;
    set("a", "2");
    rig_run_for(&rig, 100);
    set("a", "1");
    rig_run_for(&rig, 3000);
    assert_string_equal(shown(0), "1");
}

TEST(areas_that_outgrow_one_frame_go_in_several_that_fit)
{
    begin("sign { model BX-5K1; size 128x32 }\n"
          "live x { size 128x16; effect scroll-left; text \"${a}\" }\n"
          "live y { at 0,16; effect scroll-left; text \"${a}\" }",
          nullptr, 0);

    struct bxc_buffer value = {};
    bxc_put_fill(&value, 'Z', 600); /* 5A, which takes two bytes on the line */
    set("a", (const char *)keep(&value).data);
    rig_run_for(&rig, 200);
    assert_contains(shown(1), "ZZZZ");
    assert_int_equal(rig.commands[BXC_CMD_LIVE], 2);
    assert_in_range(rig.largest_frame, 400, BXC_5K_BUFFER_BYTES);
}

TEST(a_refused_area_does_not_keep_the_others_off_the_sign)
{
    begin("live x { id 7; size 128x16; text \"${a}\" }\nlive y { id 0; at 0,16; size 128x16; text "
          "\"${a}\" }",
          nullptr, 0);
    set("a", "1");
    show.closing = true;
    assert_true(rig_run_for(&rig, 5000));
    assert_string_equal(shown(0), "1");
    assert_contains(sign.task.error.message, "x: ");
}

static const char *long_value(char letter)
{
    return formatted("%c%0299d", letter, 0);
}

static const char two_frames[] =
    "sign { model BX-5K1 }\n"
    "live x { size 128x16; effect scroll-left; text \"${a}\" }\n"
    "live y { at 0,16; size 128x16; effect scroll-left; text \"${a}\" }";

TEST(a_feed_ends_on_a_card_that_is_slow_or_hangs_up_or_repeats_itself)
{
    for (uint64_t seed = 0; seed < 200; seed++) {
        begin(two_frames, seed < 2 ? nullptr : "doubled-reply=50%,lost-request=20%", seed);
        rig.extra_latency_ms = seed == 0 ? rig.options.timeout_ms + 20 : 0;
        rig.hangs_up = seed == 1;
        set("a", long_value('a'));
        show.closing = true;
        assert_true(rig_run_for(&rig, 60000));
        assert_ok(sign.task.error.status, &sign.task.error);
        assert_true(shown(0)[0] == 'a' && shown(1)[0] == 'a');
    }
}

TEST(a_fast_feed_does_not_starve_the_area_in_the_second_frame)
{
    begin(two_frames, nullptr, 0);
    for (int i = 0; i < 100; i++) {
        set("a", long_value((char)('a' + i % 26)));
        rig_run_for(&rig, 5);
    }
    assert_string_not_equal(shown(1), "(none)");
    assert_int_equal(rig.commands[BXC_CMD_LIVE], 2);
}

TEST(closing_renews_what_is_due_and_does_not_wait_out_a_long_interval)
{
    begin("live x { size 128x16; expire 20s; text \"${a}\" }", nullptr, 0);
    show = (struct bxc_live_show){600000, .closing = true, .feed = show.feed};
    for (int i = 0; i < 4; i++) {
        set("a", i < 3 ? "1" : "2");
        rig_start(&rig, (struct bxc_task *[]){&sign.task}, 1);
        assert_true(rig_run_for(&rig, BXC_LIVE_LAST_WAIT_MS + 100));
        rig.now_ms += i < 2 ? 16000 : 0;
        assert_string_equal(shown(0), i < 3 ? "1" : "2");
    }
}

static void refuse_at_first(const struct bxc_message *request, struct bxc_message *reply)
{
    if (request->command == BXC_CMD_LIVE && rig.now_ms < 3000)
        *reply = bxc_message_acknowledge(BXC_ERR_NO_FONT);
}

TEST(a_refused_area_is_tried_again_later)
{
    begin(two_areas, nullptr, 0);
    rig.rewrite = refuse_at_first;
    set("a", "1");
    rig_run_for(&rig, 2000);
    assert_int_equal(sign.slots[0].refusal, BXC_ERR_NO_FONT);
    rig_run_for(&rig, BXC_LIVE_CHECK_MS);
    assert_true(sign.slots[0].held);
}

TEST(a_card_that_dies_does_not_starve_its_neighbour)
{
    static struct bxc_live_sign other;

    begin(two_areas, nullptr, 0);
    rig_clear(&rig);
    rig_init(&rig, (struct bxc_card_settings){}, 2, nullptr, 0);
    bxc_live_sign_init(&other, &show, "other", &compiled, nullptr);
    rig_start(&rig, (struct bxc_task *[]){&sign.task, &other.task}, 2);
    for (int i = 0; i < 20; i++) {
        set("a", formatted("%d", i));
        rig_run_for(&rig, 3000);
        rig.cards[1].settings.traits = BXC_TRAIT(DEAD);
        assert_string_equal(shown(0), formatted("%d", i));
    }
    bxc_live_sign_clear(&other);
}

TEST(a_long_value_is_cut_for_the_card_that_is_there)
{
    begin("live x { size 128x16; effect scroll-left; text \"${a}\" }", nullptr, 0);
    rig_clear(&rig);
    rig_init(&rig, (struct bxc_card_settings){.panel.model = bxc_model_of(0x51)}, 1, nullptr, 0);
    rig_start(&rig, (struct bxc_task *[]){&sign.task}, 1);
    set("a", formatted("a%600s", "b"));
    rig_run_for(&rig, 500);
    assert_int_equal(shown(0)[0], 'a');
}

TEST(a_number_is_measured_with_the_font_that_the_card_has)
{
    const uint64_t cards[] = {0, BXC_TRAIT(NO_FONT_NAMES),
                              BXC_TRAIT(NO_FONT_NAMES) | BXC_TRAIT(NO_READ_BACK)};

    for (size_t i = 0; i < BXC_COUNT(cards); i++) {
        begin("font E000 { size 8x16 }\nlive w { size 64x32; wrap manual; text \"${kg:6}\" }",
              nullptr, 0);
        rig.cards[0].settings.traits = cards[i];
        assert_ok(bxc_card_load(&rig.cards[0], test_sized_font("E000", 16, 32).bytes, &error),
                  &error);
        set("kg", "125000");
        rig_run_for(&rig, 2000);
        assert_string_equal(shown(0), "###");
        assert_contains(told, "font E000 is 16x32, but the source is laid out for 8x16");
    }

    begin("font E000 { size 8x16 }\nlive w { size 64x32; text \"${kg:6}\" }", nullptr, 0);
    rig.cards[0].settings.traits = cards[2];
    assert_ok(bxc_card_load(&rig.cards[0], test_sized_font("E000", 16, 32).bytes, &error), &error);
    assert_ok(bxc_card_load(&rig.cards[0], test_sized_font("E001", 8, 16).bytes, &error), &error);
    rig_run_for(&rig, 2000);
    assert_contains(told, "E000 may be its 16x32 one");
}

TEST(what_the_card_lacks_is_told_and_the_feed_goes_on)
{
    begin("live x { size 128x16; text \"\\FE001\\T005logo|${a}\" }", nullptr, 0);
    set("a", "1");
    rig_run_for(&rig, 2000);
    assert_contains(told, "no font E001");
    assert_contains(told, "no picture library T005");
    assert_string_not_equal(shown(0), "(none)");
}

TEST(an_area_that_the_card_already_has_elsewhere_is_set_up_again)
{
    begin("live x { at 64,16; size 64x16; text \"${a}\" }", nullptr, 0);
    set("a", "1");
    rig_run_for(&rig, 500);

    struct bxc_card_live *old = rig.cards[0].live[0];
    rig.cards[0].live[0] = nullptr;
    begin(two_areas, nullptr, 0);
    rig.cards[0].settings.traits = BXC_TRAIT(STICKY_AREAS);
    rig.cards[0].live[0] = old;
    set("a", "2");
    rig_run_for(&rig, 500);
    assert_string_equal(shown(0), "2");
    assert_true(rig.cards[0].live[0]->area.x_px == 0 && rig.cards[0].live[0]->area.y_px == 0);
}

TEST(a_value_that_never_arrives_is_named_within_seconds_and_once)
{
    begin(two_areas, nullptr, 0);
    set("a", "1");
    rig_run_for(&rig, BXC_LIVE_UNSENT_MS + 100);
    assert_string_equal(told, "live y is blank: ${b} has no value\n");
    rig_run_for(&rig, 60000);
    assert_string_equal(told, "live y is blank: ${b} has no value\n");
}

TEST(whatever_the_faults_the_card_ends_with_the_last_value)
{
    for (uint64_t seed = 0; seed < 500; seed++) {
        struct bxc_random random = {~seed};
        const char *value = "";

        begin(two_areas, "all=25%,restart=0%", seed);
        set("b", "b");
        for (int i = 0; i < 30; i++) {
            value = formatted("%u", bxc_random_below(&random, 3));
            set("a", value);
            rig_run_for(&rig, 1 + bxc_random_below(&random, 1500));
        }
        show.closing = true;
        assert_true(rig_run_for(&rig, 600000));
        assert_ok(sign.task.error.status, &sign.task.error);
        assert_string_equal(shown(0), value);
        assert_int_equal(rig.cards[0].counts.flash_writes, 0);
    }
}

/* ---- Conditions, stale values and counters */

static void unset(const char *name)
{
    assert_ok(bxc_feed_unset(&show.feed, nullptr, name, rig.now_ms, &error), &error);
}

TEST(a_value_that_is_not_heard_gives_way_to_its_default_or_takes_its_area_off)
{
    begin("live x { size 128x16; stale 2m; text \"${a:3|--}\" }\n"
          "live y { at 0,16; size 128x16; stale 10s; text \"${a}\" }",
          nullptr, 0);
    show.interval_ms = 3600000;
    set("a", "42");
    for (int i = 0; i < 30; i++) {
        rig_run_for(&rig, 9000);
        assert_string_equal(shown(1), "42");
        set("a", "42");
    }
    rig_run_for(&rig, 10200);
    assert_string_equal(shown(0), " 42");
    assert_string_equal(shown(1), "(none)");
    assert_contains(told,
                    "live y: nothing has been heard of ${a} for 10s, so the area is taken off");
    rig_run_for(&rig, 110000);
    assert_string_equal(shown(0), " --");
    set("a", "42");
    show.closing = true;
    assert_true(rig_run_for(&rig, 6000));
    assert_string_equal(shown(0), " 42");
    assert_string_equal(shown(1), "42");
}

TEST(the_card_drops_a_stale_area_by_itself_once_the_feed_has_died)
{
    begin("live x { size 128x16; stale 2m; text \"${a}\" }", nullptr, 0);
    set("a", "42");
    rig_run_for(&rig, 1000);
    rig.now_ms += 110000;
    assert_string_equal(shown(0), "42");
    rig.now_ms += 11000;
    assert_string_equal(shown(0), "(none)");
}

static struct bxc_bytes removal;

static void note_removal(struct rig *, const struct bxc_message *request)
{
    struct bxc_buffer data = {};

    if (request->command == BXC_CMD_LIVE && request->live.deleted_ids.size > 0) {
        bxc_message_encode(request, &data);
        removal = keep(&data);
    }
}

TEST(an_area_with_nothing_to_show_is_removed_with_the_vendors_frame)
{
    begin("live x { size 128x16; text \"x\" }\n"
          "live y { at 0,16; size 128x16; when fire = 1 { text \"FIRE\" } }",
          nullptr, 0);
    rig.before_request = note_removal;
    rig_run_for(&rig, 2000);
    assert_string_equal(shown(1), "(none)");
    assert_int_equal(removal.size, 0);
    set("fire", "1");
    rig_run_for(&rig, 2000);
    assert_string_equal(shown(1), "FIRE");
    set("fire", "0");
    rig_run_for(&rig, 2000);
    assert_string_equal(shown(0), "x");
    assert_string_equal(shown(1), "(none)");
    assert_bytes(removal, hex("a3 06 01 00 00 01 01 00"));
}

static void refuse_removal(const struct bxc_message *request, struct bxc_message *reply)
{
    if (request->command == BXC_CMD_LIVE && request->live.deleted_ids.size > 0)
        *reply = bxc_message_acknowledge(BXC_ERR_NO_FONT);
}

TEST(an_area_that_the_card_will_not_remove_is_blanked)
{
    begin("live x { size 128x16; text \"${a}\" }", nullptr, 0);
    rig.rewrite = refuse_removal;
    set("a", "1");
    rig_run_for(&rig, 2000);
    unset("a");
    rig_run_for(&rig, 60000);
    assert_string_equal(shown(0), "");
    assert_int_equal(rig.commands[BXC_CMD_LIVE], 3);
}

static const char weighbridge[] = "live w { size 128x16; expire 4s; text \"${kg|--}\"\n"
                                  "  when still = 1 { color green }\n"
                                  "  when still = 1 and kg > 100 { speak \"${kg:.0}\" }\n"
                                  "  when alarm = 1 { speak \"stop\" } }";

TEST(speech_under_a_condition_is_said_once_and_again_only_for_new_words)
{
    static const struct {
        const char *name, *value;
        unsigned spoken;
    } steps[] = {
        {"kg", "12500.1", 0}, {"still", "1", 1},  {"kg", "12500.2", 1}, {"kg", "12520", 2},
        {"alarm", "1", 3},    {"alarm", "0", 3},  {"still", "0", 3},    {"still", "1", 4},
        {"kg", "0", 4},       {"kg", "12520", 5},
    };

    begin(weighbridge, nullptr, 0);
    for (size_t i = 0; i < BXC_COUNT(steps); i++) {
        set(steps[i].name, steps[i].value);
        rig_run_for(&rig, 15000);
        rig_cut(&rig);
        rig_run_for(&rig, 15000);
        assert_int_equal(areas_spoken, steps[i].spoken);
    }
    assert_string_equal(shown(0), "\\C212520");
}

TEST(a_sign_that_inherits_from_another_repeats_nothing_and_removes_lost_areas)
{
    struct bxc_live_sign next;
    struct bxc_task *task = &next.task;
    struct bxc_compiled fewer;

    begin(formatted("%s\nlive x { at 0,16; size 128x16; text \"x\" }", weighbridge), nullptr, 0);
    set("kg", "500");
    set("still", "1");
    rig_run_for(&rig, 3000);
    fewer = compiled;
    fewer.live_count = 1;
    bxc_live_sign_init(&next, &show, "sign", &fewer, nullptr);
    bxc_live_sign_inherit(&next, &sign);
    rig_start(&rig, &task, 1);
    rig_run_for(&rig, 10000);
    assert_int_equal(areas_spoken, 1);
    assert_string_equal(shown(0), "\\C2500");
    assert_string_equal(shown(1), "(none)");
    bxc_live_sign_clear(&next);
}

TEST(an_area_that_a_condition_moves_is_set_up_again)
{
    begin("live x { size 64x16; text \"${a}\"; when a > 5 { at 64,16 } }", nullptr, 0);
    set("a", "1");
    rig_run_for(&rig, 2000);
    set("a", "6");
    assert_false(sign.slots[0].needs_setting_up);
    rig.lose_reply_to = rig.requests + 1;
    rig_run_for(&rig, 500);
    assert_true(sign.setting_up);
    rig_run_for(&rig, 5000);
    assert_int_equal(rig.cards[0].live[0]->area.x_px, 64);
}

static struct bxc_moment rig_clock(void)
{
    struct bxc_moment start = {{2026, 12, 31}, {23, 30, 0}};

    return bxc_moment_at(bxc_moment_seconds(start) + (int64_t)(rig.now_ms / 1000));
}

TEST(a_counter_moves_on_at_midnight_with_no_input)
{
    begin("counter safe since 2026-12-01\ncounter left until 2027-01-01\n"
          "live x { size 128x16; text \"${safe} ${left}\"; when left = 0 { color green } }",
          nullptr, 0);
    show.clock = rig_clock;
    rig_run_for(&rig, 30 * 60000 - 1000 - rig.now_ms);
    assert_string_equal(shown(0), "30 1");
    rig_run_for(&rig, 2500);
    assert_string_equal(shown(0), "\\C231 0");
    assert_int_equal(areas_sent, 2);
}

TEST(whatever_the_faults_an_area_ends_on_or_off_the_card_as_its_last_value_says)
{
    for (uint64_t seed = 1; seed <= 300; seed++) {
        struct bxc_random random = {seed};
        bool on = false;

        begin("live x { size 128x16; text \"${a}\" }", "all=15%", seed);
        for (int i = 0; i < 12; i++) {
            on = bxc_random_below(&random, 2);
            if (on)
                set("a", "7");
            else
                unset("a");
            rig_run_for(&rig, bxc_random_below(&random, 3000));
        }
        rig_run_for(&rig, 120000);
        if (on && strcmp(shown(0), "7") != 0)
            rig_run_for(&rig, 20000); /* the card has only just restarted */
        if (on != (strcmp(shown(0), "7") == 0))
            fail_msg("seed %d: the card shows %s", (int)seed, shown(0));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_area_waits_for_its_values_and_is_sent_only_when_it_changes),
        cmocka_unit_test(a_card_gets_the_newest_value_once_a_second),
        cmocka_unit_test(an_area_is_renewed_before_it_expires_and_spoken_once),
        cmocka_unit_test(a_card_that_lost_power_on_a_silent_line_gets_its_areas_back),
        cmocka_unit_test(a_value_that_returns_is_sent_again_if_the_one_between_may_have_arrived),
        cmocka_unit_test(areas_that_outgrow_one_frame_go_in_several_that_fit),
        cmocka_unit_test(a_refused_area_does_not_keep_the_others_off_the_sign),
        cmocka_unit_test(a_feed_ends_on_a_card_that_is_slow_or_hangs_up_or_repeats_itself),
        cmocka_unit_test(a_fast_feed_does_not_starve_the_area_in_the_second_frame),
        cmocka_unit_test(closing_renews_what_is_due_and_does_not_wait_out_a_long_interval),
        cmocka_unit_test(a_refused_area_is_tried_again_later),
        cmocka_unit_test(a_card_that_dies_does_not_starve_its_neighbour),
        cmocka_unit_test(a_long_value_is_cut_for_the_card_that_is_there),
        cmocka_unit_test(a_number_is_measured_with_the_font_that_the_card_has),
        cmocka_unit_test(what_the_card_lacks_is_told_and_the_feed_goes_on),
        cmocka_unit_test(an_area_that_the_card_already_has_elsewhere_is_set_up_again),
        cmocka_unit_test(a_value_that_never_arrives_is_named_within_seconds_and_once),
        cmocka_unit_test(whatever_the_faults_the_card_ends_with_the_last_value),
        cmocka_unit_test(a_value_that_is_not_heard_gives_way_to_its_default_or_takes_its_area_off),
        cmocka_unit_test(the_card_drops_a_stale_area_by_itself_once_the_feed_has_died),
        cmocka_unit_test(an_area_with_nothing_to_show_is_removed_with_the_vendors_frame),
        cmocka_unit_test(an_area_that_the_card_will_not_remove_is_blanked),
        cmocka_unit_test(speech_under_a_condition_is_said_once_and_again_only_for_new_words),
        cmocka_unit_test(a_sign_that_inherits_from_another_repeats_nothing_and_removes_lost_areas),
        cmocka_unit_test(an_area_that_a_condition_moves_is_set_up_again),
        cmocka_unit_test(a_counter_moves_on_at_midnight_with_no_input),
        cmocka_unit_test(
            whatever_the_faults_an_area_ends_on_or_off_the_card_as_its_last_value_says),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
