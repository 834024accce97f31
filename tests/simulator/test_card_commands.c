/* The effects of the commands that are not about files. */
#include "simulator/view.h"
#include "tests/simulator/rig.h"

/* Moves the clock to that time, so many days after the first. */
static bool lit_at(struct rig *rig, unsigned day, unsigned hour, unsigned minute)
{
    rig->now_ms = ((day * 24 + hour - 9) * 60 + minute) * UINT64_C(60000);
    bxc_card_tick(&rig->card, rig->now_ms);
    return bxc_card_lit(&rig->card);
}

static const char *send_live(struct rig *rig, uint8_t id, const char *text)
{
    struct bxc_area area = bxc_area_default();
    struct bxc_buffer list = {};

    area.live_id = id;
    area.size = (struct bxc_size){64, 16};
    area.text = bxc_bytes_of(text);
    bxc_put_live_area(&list, &area);
    return rig_ask_message(rig, (struct bxc_message){BXC_CMD_LIVE, .live.areas = keep(&list)});
}

TEST(the_screen_is_blank_during_a_write_of_several_files)
{
    struct rig *rig = rig_open((struct bxc_card_settings){});

    rig_ask_vendor(rig, "sdk-begin-files");
    rig_ask_vendor(rig, "sdk-begin-files");
    assert_false(lit_at(rig, 5, 9, 0));
    rig_ask_vendor(rig, "sdk-end-files");
    assert_true(bxc_card_lit(&rig->card));
    assert_int_equal(rig->card.counts.blankings, 1);
    rig_close(rig);
}

TEST(a_live_area_expires_only_if_it_asks_to_and_is_not_refreshed)
{
    struct rig *rig = rig_open((struct bxc_card_settings){});

    assert_string_equal(rig_ask_vendor(rig, "doc-live"), RIG_ACK); /* a timeout, but it loops */
    rig_log(rig);
    assert_string_equal(rig_ask_vendor(rig, "sdk-live"), RIG_ACK);
    assert_string_equal(rig_log(rig), "warning: live 1 overlaps live 0\nlive 1: \\C2重量 12.50t\n");
    rig->now_ms = 20000;
    rig_ask_vendor(rig, "sdk-live");
    bxc_card_tick(&rig->card, 49999);
    assert_non_null(rig->card.live[1]);
    bxc_card_tick(&rig->card, 50000);
    assert_null(rig->card.live[1]);
    assert_non_null(rig->card.live[0]);
    assert_contains(rig_log(rig), "live 1 expired\n");
    assert_int_equal(rig->card.counts.live_updates, 3);
    assert_int_equal(rig->card.counts.flash_writes, 0);
    rig_close(rig);
}

TEST(live_areas_are_limited_deleted_and_cleared)
{
    struct rig *rig = rig_open((struct bxc_card_settings){});

    for (uint8_t id = 0; id < 5; id++)
        assert_string_equal(send_live(rig, id, "x"), RIG_ACK);
    assert_string_equal(send_live(rig, 5, "x"), "a0 01 04 00 00");
    rig_ask_vendor(rig, "sdk-live-delete");
    assert_null(rig->card.live[1]);
    assert_non_null(rig->card.live[2]);
    rig_ask_vendor(rig, "sdk-live-delete-all");
    assert_null(rig->card.live[2]);
    send_live(rig, 0, "x");
    assert_string_equal(rig_ask(rig, "a3 10 01 00 00"), RIG_ACK);
    assert_null(rig->card.live[0]);
    rig_close(rig);
}

TEST(speech_is_logged_where_the_model_has_it)
{
    struct rig *speaking = rig_open((struct bxc_card_settings){.panel.model = bxc_model_of(0x66)});
    struct rig *mute = rig_open((struct bxc_card_settings){});

    assert_string_equal(rig_ask_vendor(speaking, "sdk-speak"), RIG_ACK);
    assert_string_equal(rig_log(speaking), "speaks: 请上磅\n");
    rig_ask_vendor(mute, "sdk-live-speaking-other");
    assert_contains(rig_log(mute), "warning: this model cannot speak: 请上磅\n");
    rig_close(speaking);
    rig_close(mute);
}

TEST(the_special_area_holds_its_pages)
{
    struct rig *rig = rig_open((struct bxc_card_settings){.panel.size = {384, 64}});

    assert_string_equal(rig_ask_vendor(rig, "doc-special-page"), "a0 01 06 00 00");
    assert_string_equal(rig_ask_vendor(rig, "doc-special-area"), RIG_ACK);
    assert_string_equal(rig_ask_vendor(rig, "doc-special-page"), RIG_ACK);
    assert_string_equal(rig_ask_vendor(rig, "sdk-special-page"),
                        "a0 01 06 00 00"); /* page 1 of 1 */
    assert_string_equal(bxc_buffer_text(&rig->card.special->pages[0]), "www.onbonbx.com");
    assert_string_equal(rig_ask_vendor(rig, "doc-special-delete-page"), RIG_ACK);
    assert_int_equal(rig->card.special->pages[0].size, 0);
    assert_string_equal(rig_ask_vendor(rig, "doc-special-delete"), RIG_ACK);
    assert_null(rig->card.special);
    rig_close(rig);
}

TEST(dots_are_shown_once_the_last_block_is_in)
{
    struct rig *rig = rig_open((struct bxc_card_settings){});
    struct bxc_special_area area = {8, 3, {8, 2}, .type = BXC_SPECIAL_DOTS};
    struct bxc_card_view view = {};
    struct bxc_error error;

    assert_string_equal(
        rig_ask_message(rig, (struct bxc_message){BXC_CMD_SPECIAL_AREA, .special = area}), RIG_ACK);
    assert_string_equal(rig_ask(rig, "a4 03 01 00 00 01 02 00 ff fe"), "a0 01 10 00 00");
    assert_string_equal(rig_ask(rig, "a4 03 01 00 00 00 00 00 7f ff"), RIG_ACK);
    assert_ok(bxc_card_view_draw(&view, &rig->card, 0, true, &error), &error);
    assert_int_equal(bxc_bitmap_get(&view.bitmap, 8, 3), BXC_DARK);
    for (int resent = 0; resent < 2; resent++)
        assert_string_equal(rig_ask(rig, "a4 03 01 00 00 01 02 00 ff fe"), RIG_ACK);
    assert_ok(bxc_card_view_draw(&view, &rig->card, 0, true, &error), &error);
    assert_int_equal(bxc_bitmap_get(&view.bitmap, 8, 3), BXC_RED);
    assert_int_equal(bxc_bitmap_get(&view.bitmap, 9, 3), BXC_DARK);
    assert_int_equal(bxc_bitmap_get(&view.bitmap, 15, 4), BXC_GREEN);
    rig_ask_vendor(rig, "sdk-power-off");
    assert_ok(bxc_card_view_draw(&view, &rig->card, 0, true, &error), &error);
    assert_int_equal(bxc_bitmap_get(&view.bitmap, 8, 3), BXC_DARK);
    bxc_card_view_clear(&view);
    rig_close(rig);
}

TEST(power_follows_its_timers_and_forcing_lasts_until_they_switch_back)
{
    struct rig *rig = rig_open((struct bxc_card_settings){});

    rig_ask_vendor(rig, "sdk-power-schedule"); /* 07:30..12:00 13:00..22:15 */
    assert_true(lit_at(rig, 0, 11, 59));
    assert_false(lit_at(rig, 0, 12, 0));
    rig_ask_vendor(rig, "sdk-power-on");
    assert_true(lit_at(rig, 0, 12, 30));
    assert_true(lit_at(rig, 0, 22, 14));
    assert_false(lit_at(rig, 1, 3, 0));
    assert_true(lit_at(rig, 1, 8, 0));
    rig_ask_vendor(rig, "sdk-power-off");
    assert_false(lit_at(rig, 1, 12, 59));
    assert_true(lit_at(rig, 1, 13, 0));
    assert_false(lit_at(rig, 1, 23, 0));
    rig_ask_vendor(rig, "sdk-power-schedule-cancel");
    assert_true(bxc_card_lit(&rig->card));
    rig_ask_vendor(rig, "sdk-power-off");
    assert_false(lit_at(rig, 9, 9, 0));
    rig_ask_vendor(rig, "sdk-power-schedule");
    assert_false(lit_at(rig, 9, 9, 1));
    rig_close(rig);
}

TEST(brightness_is_fixed_or_follows_its_table_until_a_reset)
{
    struct rig *rig = rig_open((struct bxc_card_settings){});
    const uint64_t eight_pm_ms = UINT64_C(11) * 3600 * 1000;

    assert_string_equal(rig_ask(rig, "a3 02 01 00 00 01 03"), RIG_ACK);
    assert_int_equal(bxc_card_brightness(&rig->card, 0), 3);
    rig_ask_vendor(rig, "sdk-brightness");
    assert_int_equal(bxc_card_brightness(&rig->card, eight_pm_ms), 9);
    rig_ask_vendor(rig, "sdk-brightness-schedule");
    assert_int_equal(bxc_card_brightness(&rig->card, eight_pm_ms - 1), 15);
    assert_int_equal(bxc_card_brightness(&rig->card, eight_pm_ms), 4);
    rig_ask_vendor(rig, "sdk-reset");
    assert_int_equal(bxc_card_brightness(&rig->card, eight_pm_ms), 15);
    rig_close(rig);
}

TEST(programs_take_turns_unless_one_is_locked)
{
    struct rig *rig = rig_open((struct bxc_card_settings){});

    assert_string_equal(rig_ask_vendor(rig, "doc-lock"), "a0 01 06 00 00");
    rig_write(rig, "P000", vendor_file("sdk-program-plain"));
    rig_write(rig, "P001", vendor_file("sdk-program-timed"));
    assert_string_equal(bxc_card_playing(&rig->card, 0).text, "P000");
    assert_string_equal(bxc_card_playing(&rig->card, 20000).text, "P001");
    assert_string_equal(rig_ask_vendor(rig, "doc-lock"), RIG_ACK);
    assert_string_equal(bxc_card_playing(&rig->card, 20000).text, "P000");
    bxc_card_restart(&rig->card, 0);
    assert_string_equal(bxc_card_playing(&rig->card, 20000).text, "P001");
    assert_string_equal(rig_ask(rig, "a3 04 01 00 00 01 01 50 30 30 31"), RIG_ACK); /* stored */
    bxc_card_restart(&rig->card, 0);
    assert_string_equal(bxc_card_playing(&rig->card, 0).text, "P001");
    rig_ask_vendor(rig, "sdk-unlock");
    assert_string_equal(bxc_card_playing(&rig->card, 0).text, "P000");
    rig_close(rig);
}

TEST(status_has_the_running_clock_and_all_the_rest)
{
    struct rig *rig = rig_open((struct bxc_card_settings){});

    rig->now_ms = 5000;
    rig_write(rig, "P000", vendor_file("doc-example-9"));
    rig_ask_vendor(rig, "doc-set-clock"); /* 2013-01-25 11:17:26, a Friday */
    rig_ask_vendor(rig, "sdk-brightness");
    rig_ask_vendor(rig, "sdk-live");
    rig->now_ms += 4000;
    assert_contains(
        rig_ask_vendor(rig, "sdk-status"),
        "a1 02 00 00 00 01 09 20 13 01 25 05 11 17 30 01 50 30 30 30 00 00 01 01 42 58");
    rig_close(rig);
}

TEST(settings_are_read_back)
{
    struct rig *rig = rig_open((struct bxc_card_settings){});

    rig_ask_vendor(rig, "sdk-set-address");
    assert_string_equal(rig_ask_vendor(rig, "sdk-address"), "a2 07 00 00 00 02 01");
    assert_string_equal(rig_ask_vendor(rig, "doc-ping"), ""); /* to address 1 */
    rig_ask_vendor(rig, "sdk-set-client-text");
    assert_contains(rig_ask_vendor(rig, "sdk-client-text"), "a2 0b 00 00 00 41 43 4d 45 00");
    rig_ask_vendor(rig, "sdk-ip");
    rig_ask_vendor(rig, "sdk-mac");
    assert_contains(rig_ask(rig, "a4 07 01 00 00"),
                    "c0 00 02 0a ff ff ff 00 c0 00 02 01 8d 13 02 00 00 12 34 56");
    assert_string_equal(rig_ask(rig, "a2 12 01 03 01 01 00"), RIG_ACK);
    assert_string_equal(rig_ask(rig, "a2 12 01 03 00 02 01"), RIG_ACK);
    assert_int_equal(rig->card.closed_relays, 6);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_screen_is_blank_during_a_write_of_several_files),
        cmocka_unit_test(a_live_area_expires_only_if_it_asks_to_and_is_not_refreshed),
        cmocka_unit_test(live_areas_are_limited_deleted_and_cleared),
        cmocka_unit_test(speech_is_logged_where_the_model_has_it),
        cmocka_unit_test(the_special_area_holds_its_pages),
        cmocka_unit_test(dots_are_shown_once_the_last_block_is_in),
        cmocka_unit_test(power_follows_its_timers_and_forcing_lasts_until_they_switch_back),
        cmocka_unit_test(brightness_is_fixed_or_follows_its_table_until_a_reset),
        cmocka_unit_test(programs_take_turns_unless_one_is_locked),
        cmocka_unit_test(status_has_the_running_clock_and_all_the_rest),
        cmocka_unit_test(settings_are_read_back),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
