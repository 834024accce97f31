/* Conversations with a simulated processor, some of whose replies are forged. */
#include "tests/video/rig.h"

#include <string.h>

#include "base/calendar.h"
#include "video/play.h"

#define A6000 (&bxc_video_a6000)
#define LVS600 (&bxc_video_lvs600)
#define LVP (&bxc_video_lvp)

#define LVS600_STATUS "60 01 fe 00 ff 00 3f 00 00 00 00 00 60"

static void play(struct rig *rig, const char *text)
{
    assert_ok(rig_play(rig, text), &rig->error);
}

static void assert_fails(struct rig *rig, const char *text, enum bxc_status status,
                         const char *message)
{
    assert_int_equal(rig_play(rig, text), status);
    assert_contains(rig->error.message, message);
}

TEST(an_echo_service_is_found_out_before_any_command)
{
    static const char *const commands[] = {"mode window 1", "matrix 1 C", "freeze on"};

    for (size_t i = 0; i < BXC_COUNT(commands); i++) {
        struct rig *rig = rig_new(bxc_video_devices[i]);

        rig->simulator.fault = BXC_VIDEO_FAULT_ECHO;
        assert_fails(rig, commands[i], BXC_DEVICE_FAILED, "echo service");
        assert_int_equal(rig->request_count, 1);
        assert_int_equal(rig_count_sent(rig, BXC_VIDEO_READ_ID), 1);
        rig_free(rig);
    }
}

TEST(a_reply_that_equals_its_request_is_good_once_the_processor_is_proved)
{
    struct rig *rig = rig_new(LVS600);

    play(rig, "read matrix");
    assert_contains(report_line(rig->steps), " values.output6=A ");
    rig_free(rig);
}

TEST(every_truncation_of_a_reply_is_called_short)
{
    for (int size = 1; size < 13; size++) {
        struct rig *rig = rig_new(LVS600);

        rig->session.client.retries = 0;
        rig->forged[0] = formatted("%.*s", 3 * size, LVS600_STATUS);
        assert_fails(rig, "read status", BXC_DEVICE_FAILED,
                     formatted("short: it stopped after %d bytes (1 try)", size));
        rig_free(rig);
    }
}

TEST(a_request_is_sent_again_after_each_kind_of_mishap)
{
    static const char *const mishaps[] = {
        "",
        "60 01 21 00",
        "60 01 21 00 02 00 00 00 00 00 00 00 99",
        "60 01 21 00 03 00 00 00 00 00 00 00 60",
        "60 02 21 00 02 00 00 00 00 00 00 00 60",
        "60 01 ff 06 00 00 00 00 00 00 00 00 60",
    };
    static const char *const messages[] = {"no reply from unit 1", "short",        "damaged",
                                           "does not match",       "another unit", "error 06"};

    for (size_t i = 0; i < BXC_COUNT(mishaps); i++) {
        struct rig *twice = rig_new(LVS600);
        struct rig *always = rig_new(LVS600);

        twice->forged[1] = twice->forged[2] = mishaps[i];
        play(twice, "matrix 1 C");
        assert_int_equal(rig_count_sent(twice, 0x21), 3);
        always->forged[1] = always->forged[2] = always->forged[3] = mishaps[i];
        assert_fails(always, "matrix 1 C", BXC_DEVICE_FAILED, messages[i]);
        assert_contains(always->error.message, "(3 tries)");
        rig_free(twice);
        rig_free(always);
    }
}

TEST(noise_before_a_reply_is_passed_over)
{
    struct rig *rig = rig_new(LVS600);

    rig->forged[0] = "00 60 60 ff " LVS600_STATUS;
    play(rig, "read status");
    assert_int_equal(rig->request_count, 1);
    rig_free(rig);
}

TEST(every_form_of_success_is_accepted)
{
    struct rig *a6000 = rig_new(A6000);
    struct rig *lvs600 = rig_new(LVS600);

    a6000->forged[1] = "3a 01 04 01 00 11 0a 80 0c 3a"; /* no reply bit, and the type for a sum */
    play(a6000, "mode output 12");
    assert_int_equal(a6000->request_count, 2);
    lvs600->forged[1] = "60 01 ff 00 00 00 00 00 00 00 00 00 60";
    play(lvs600, "matrix 1 C");
    assert_int_equal(lvs600->request_count, 2);
    rig_free(a6000);
    rig_free(lvs600);
}

TEST(a_refusal_is_named_and_not_repeated)
{
    struct rig *rig = rig_new(LVS600);

    rig->forged[1] = "60 01 21 0a ff ff ff ff ff ff ff ff 60";
    assert_fails(rig, "matrix 1 C", BXC_DEVICE_FAILED, "pass-through card (error 0A)");
    assert_int_equal(rig_count_sent(rig, 0x21), 1);
    rig_free(rig);
}

TEST(a_slow_command_is_polled_each_second_until_idle)
{
    static const char *const commands[] = {"source A cvbs", "source dvi", "source hdmi"};

    for (size_t i = 0; i < BXC_COUNT(commands); i++) {
        struct rig *rig = rig_new(bxc_video_devices[i]);

        rig->simulator.busy_ms = 3000;
        play(rig, commands[i]);
        assert_int_equal(rig->now_ms, BXC_VIDEO_SETTLE_MS + 3 * BXC_VIDEO_POLL_MS);
        rig->simulator.busy_ms = 3600000;
        assert_fails(rig, commands[i], BXC_DEVICE_FAILED, "still busy after 30 s");
        rig_free(rig);
    }
}

TEST(a_busy_processor_is_asked_again_within_a_limit)
{
    struct rig *rig = rig_new(A6000);

    rig->simulator.busy_until_ms = 10000;
    play(rig, "mode window 3");
    assert_string_equal(rig_setting(rig, "window_mode"), "3");
    rig->simulator.busy_until_ms = 3600000;
    assert_fails(rig, "mode window 4", BXC_DEVICE_FAILED, "it is busy (error 07)");
    assert_int_equal(rig->now_ms, 10000 + BXC_VIDEO_BUSY_LIMIT_MS);
    rig_free(rig);
}

TEST(the_fixed_waits_are_kept_unless_waived)
{
    struct rig *rig = rig_new(LVS600);

    play(rig, "reset-input\npreview on\nreset-hdmi\nreset");
    assert_int_equal(rig->now_ms, 46000);
    rig->session.no_wait = true;
    play(rig, "reset\nsource dvi");
    assert_int_equal(rig->now_ms, 46000);
    rig_free(rig);
}

TEST(the_clock_is_read_when_its_line_is_played)
{
    struct bxc_video_scene scene = {.device = LVS600};
    unsigned year = bxc_moment_now().date.year;

    if (year <= 2015 || year >= 2065)
        skip();

    struct rig *rig = rig_new(LVS600);
    struct bxc_video_performance performance = {.session = &rig->session};
    assert_ok(bxc_video_scene_parse(&scene, "scene", bxc_bytes_of("time\ntime 2031-02-03T04:05:06"),
                                    &rig->error),
              &rig->error);
    /* As if the scene had been read at the start of 2015. */
    memcpy(scene.steps[0].request.frame.data + 3, hex("0f 01 01 00 00 00").data, 6);
    for (size_t i = 0; i < scene.count; i++)
        assert_ok(bxc_video_scene_play(&scene, i, &performance, bxc_report_new(test_arena()),
                                       &rig->error),
                  &rig->error);
    assert_int_equal(rig_count_sent(rig, 0x34), 2);
    assert_lacks(bxc_buffer_text(&rig->sent), "60 01 34 0f");
    assert_contains(bxc_buffer_text(&rig->sent), "60 01 34 1f 02 03 04 05 06 00 00 00");
    bxc_video_scene_clear(&scene);
    rig_free(rig);
}

TEST(rules_that_rest_on_the_state_stop_a_command)
{
    static const struct {
        const struct bxc_video_device *device;
        const char *preset, *command, *message;
        uint8_t id;
    } cases[] = {
        {A6000, "window_mode=4", "copy-mode window 1 4", "mode 4 is live", 0x12},
        {A6000, "fitted=A,window", "source C dp", "card C is not fitted", 0x01},
        {A6000, "has_50hz=off", "resolution 1920x1080@50", "no 50 Hz", 0x1F},
        {A6000, "has_50hz=off", "custom-resolution 1000x1000@50", "no 50 Hz", 0x1E},
        {A6000, "four_walls=on", "wall 100x100", "put the wall's number", 0x20},
        {A6000, "four_walls=off", "wall 100x100 2", "leave out", 0x20},
        {A6000, "fitted=window,output-a", "wall 7681x100 1", "7680x4320", 0x20},
        {A6000, "four_walls=off", "tile 100x100+3741+0", "inside the wall", 0x21},
        {A6000, "resolution=1440x1440@60", "tile 1441x1", "output of 1440x1440", 0x21},
        {A6000, "resolution=custom", "geometry 0 output-a 1 output=1921x1", "1920x1080", 0x15},
        {A6000, "resolution=1440x1440@60", "tiles 8x8", "its present value", 0x22},
        {LVS600, "fitted=B,K", "brightness 1", "card A is not fitted", 0x08},
        {LVS600, "fitted=B,K", "source dvi", "card A is not fitted", 0x01},
        {LVS600, "selected_input=B", "pip-source dvi",
         "input_b.state must be pip-ready or pip, but is switching", 0x03},
        {LVS600, "resolution=1024x768@60", "sub-picture 1024x768+1+0", "1024x768", 0x07},
        {LVP, "brightness_scale=0-64", "brightness 66", "from 0 to 64", 0x16},
        {LVP, "state=pip", "take-mode on", "but is pip", 0x09},
        {LVP, "state=take-ready", "preselect v1", "live source already", 0x0A},
        {LVP, "source=hdmi", "vga-adjust", "source must be vga or vga2", 0x27},
        {LVP, "state=text", "text off", "--force", 0x03},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct rig *rig = rig_new(cases[i].device);

        rig_preset(rig, cases[i].preset);
        assert_fails(rig, cases[i].command, BXC_BAD_INPUT, cases[i].message);
        assert_int_equal(rig_count_sent(rig, cases[i].id), 0);

        /* Forced, it goes out, and the simulator holds to the same rule. */
        rig->session.force = true;
        if (cases[i].id != 0x27)
            assert_int_equal(rig_play(rig, cases[i].command), BXC_DEVICE_FAILED);
        rig_free(rig);
    }
}

TEST(values_left_out_stay_as_they_are)
{
    struct rig *rig = rig_new(A6000);

    play(rig, "border 2 on 1 2 3 40\nborder 2 green=9\nbrightness output-b 7 channels=2\n"
              "stage-settings m3.window.overlay=5\nstage-settings window.color.ch1=6\napply");
    assert_string_equal(rig_setting(rig, "window.border.ch2.green"), "9");
    assert_string_equal(rig_setting(rig, "window.border.ch2.size_px"), "40");
    assert_string_equal(rig_setting(rig, "output_b.brightness.ch2.red"), "7");
    assert_string_equal(rig_setting(rig, "output_b.brightness.ch1.red"), "128");
    assert_string_equal(rig_setting(rig, "m3.window.overlay"), "5");
    assert_string_equal(rig_setting(rig, "window.color.ch1"), "6");
    rig_free(rig);
}

TEST(a_custom_resolution_that_is_not_applied_is_put_back)
{
    struct rig *rig = rig_new(A6000);

    /* A read to rehearse, a read and the size, then a read and the switch. */
    rig->forged[4] = "3a 01 04 01 00 ff 09 0c 3a";
    assert_fails(rig, "custom-resolution 2000x1000", BXC_DEVICE_FAILED,
                 "the earlier custom-resolution was put back");
    assert_int_equal(rig_count_sent(rig, 0x1E), 2);
    assert_string_equal(rig_setting(rig, "custom_resolution"), "1920x1080@60");
    rig_free(rig);
}

TEST(an_lvp_command_is_sent_once_and_judged_by_a_read)
{
    struct rig *rig = rig_new(LVP);

    rig->forged[2] = ""; /* after the link test and the wait for idle, no echo */
    play(rig, "freeze on");
    assert_contains(report_line(rig->steps), " confirmed=yes ");
    assert_int_equal(rig_count_sent(rig, 0x29), 1);

    rig->simulator.fault = BXC_VIDEO_FAULT_REFUSE;
    assert_fails(rig, "freeze off", BXC_DEVICE_FAILED, "no effect: freeze is on, not off");
    play(rig, "text-key below 1 2 3");
    assert_contains(report_line(rig->steps), " confirmed=no ");
    rig_free(rig);
}

TEST(an_lvp_that_ignores_the_reply_bit_gets_the_plain_id)
{
    struct rig *rig = rig_new(LVP);

    rig->drops_reply_bit = true;
    play(rig, "freeze on\nbrightness 50\ntext-key above 1 2 3\ntake-mode on\npreselect hdmi\ntake");
    assert_contains(bxc_buffer_text(&rig->sent), "05 01 29 01 00 00 00 00 00 00 00 00 2c\n");
    assert_contains(bxc_buffer_text(&rig->sent), "05 01 16 32 00 00 00 00 00 00 00 00 20\n");
    assert_contains(bxc_buffer_text(&rig->sent), "05 01 15 01 01 03 02 00 00 00 00 00 10\n");
    assert_string_equal(rig_setting(rig, "source"), "hdmi");
    rig_free(rig);
}

TEST(a_take_that_shows_late_or_in_part_is_not_repeated)
{
    /* The first read after it has v1 still live, or else hdmi both live and preselected. */
    static const char *const statuses[] = {"05 01 fe 00 08 00 10 40 00 00 00 00 05",
                                           "05 01 fe 00 08 00 10 44 00 00 00 00 05"};

    for (size_t i = 0; i < BXC_COUNT(statuses); i++) {
        struct rig *rig = rig_new(LVP);

        rig_preset(rig, "state=take");
        rig_preset(rig, "second_source=hdmi");
        rig->forged[4] = ""; /* after the link test and three reads of the status, no echo */
        rig->forged[5] = statuses[i];
        assert_int_equal(rig_play(rig, "take 1.5s"), i == 0 ? BXC_OK : BXC_DEVICE_FAILED);
        assert_int_equal(rig_count_sent(rig, 0x0C), 1);
        assert_string_equal(rig_setting(rig, "source"), "hdmi");
        rig_free(rig);
    }
}

TEST(a_late_lvp_echo_is_not_taken_for_the_status)
{
    struct rig *rig = rig_new(LVP);

    rig->forged[2] = "";
    rig->forged[3] = "05 01 a9 01 00 00 00 00 00 00 00 00 05 "
                     "05 01 fe 00 00 00 01 00 00 00 00 00 05";
    play(rig, "freeze on");
    assert_int_equal(rig->request_count, 4);
    rig_free(rig);
}

TEST(a_doubled_lvp_reply_does_not_answer_the_next_read)
{
    struct rig *rig = rig_new(LVP);

    rig->forged[1] = "";
    rig->forged[2] = "05 01 fe 10 2a 00 00 00 00 00 00 00 05 "
                     "05 01 fe 10 2a 00 00 00 00 00 00 00 05";
    play(rig, "read color\nread picture");
    assert_contains(report_line(rig->steps), " values.brightness=64 ");
    rig_free(rig);
}

TEST(unit_0_is_told_and_never_read)
{
    struct rig *rig = rig_new(LVP);

    rig->session.client.unit = BXC_VIDEO_EVERY_UNIT;
    play(rig, "freeze on");
    assert_string_equal(bxc_buffer_text(&rig->sent), "05 00 29 01 00 00 00 00 00 00 00 00 2d\n");
    assert_string_equal(rig_setting(rig, "freeze"), "on");
    assert_contains(report_line(rig->steps), " confirmed=no ");
    assert_fails(rig, "status", BXC_BAD_INPUT, "--unit");
    rig_free(rig);
}

TEST(status_reads_the_fitted_cards_and_survives_one_that_refuses)
{
    struct rig *rig = rig_new(LVS600);

    rig_preset(rig, "fitted=A,C,L");
    rig->forged[3] = "60 01 ff 0a 00 00 00 00 00 00 00 00 60";
    play(rig, "status");
    assert_contains(report_line(rig->steps), "input_a.error=that is a pass-through card ");
    assert_contains(report_line(rig->steps), "input_c.brightness=50 ");
    assert_contains(report_line(rig->steps), "output_l.brightness=16 ");
    assert_lacks(report_line(rig->steps), "input_b");
    rig_free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_echo_service_is_found_out_before_any_command),
        cmocka_unit_test(a_reply_that_equals_its_request_is_good_once_the_processor_is_proved),
        cmocka_unit_test(every_truncation_of_a_reply_is_called_short),
        cmocka_unit_test(a_request_is_sent_again_after_each_kind_of_mishap),
        cmocka_unit_test(noise_before_a_reply_is_passed_over),
        cmocka_unit_test(every_form_of_success_is_accepted),
        cmocka_unit_test(a_refusal_is_named_and_not_repeated),
        cmocka_unit_test(a_slow_command_is_polled_each_second_until_idle),
        cmocka_unit_test(a_busy_processor_is_asked_again_within_a_limit),
        cmocka_unit_test(the_fixed_waits_are_kept_unless_waived),
        cmocka_unit_test(the_clock_is_read_when_its_line_is_played),
        cmocka_unit_test(rules_that_rest_on_the_state_stop_a_command),
        cmocka_unit_test(values_left_out_stay_as_they_are),
        cmocka_unit_test(a_custom_resolution_that_is_not_applied_is_put_back),
        cmocka_unit_test(an_lvp_command_is_sent_once_and_judged_by_a_read),
        cmocka_unit_test(an_lvp_that_ignores_the_reply_bit_gets_the_plain_id),
        cmocka_unit_test(a_take_that_shows_late_or_in_part_is_not_repeated),
        cmocka_unit_test(a_late_lvp_echo_is_not_taken_for_the_status),
        cmocka_unit_test(a_doubled_lvp_reply_does_not_answer_the_next_read),
        cmocka_unit_test(unit_0_is_told_and_never_read),
        cmocka_unit_test(status_reads_the_fitted_cards_and_survives_one_that_refuses),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
