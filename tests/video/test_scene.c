#include "tests/video/rig.h"
#include "video/script.h"

static void assert_nothing_sent(const struct bxc_video_device *device, const char *text,
                                const char *message)
{
    struct rig *rig = rig_new(device);

    assert_int_equal(rig_play(rig, text), BXC_BAD_INPUT);
    assert_contains(rig->error.message, message);
    assert_int_equal(rig_count_sent(rig, BXC_VIDEO_READ_ID), rig->request_count);
    rig_free(rig);
}

static const char *repeated(const char *part, size_t count)
{
    struct bxc_buffer text = {};

    while (count-- > 0)
        bxc_put_text(&text, part);
    return (const char *)keep(&text).data;
}

TEST(comments_blank_lines_and_full_width_text_are_taken)
{
    struct rig *rig = rig_new(&bxc_video_a6000);

    assert_ok(rig_play(rig, "# 晚间\n\n\tＭＯＤＥ　window  3 # live\nwindows 1，3\nwait 1.5s\n"
                            "pip-geometry a SUB 640×360＋2＋4"),
              &rig->error);
    assert_string_equal(rig_setting(rig, "m3.window.shown"), "1,3");
    assert_string_equal(rig_setting(rig, "input_a.sub"), "640x360+2+4");
    assert_int_equal(rig->now_ms, 1500);
    assert_contains(report_line(rig->steps), " command=windows line=4 confirmed=yes ok=yes ");
    rig_free(rig);
}

TEST(a_mistake_on_any_line_stops_the_first)
{
    assert_nothing_sent(&bxc_video_lvp, "freeze on\n\nfrezee off", "scene:3: the LVP has no");
    assert_nothing_sent(&bxc_video_lvp, "freeze on\ncolor 101", "scene:2: color: expected");
    assert_nothing_sent(&bxc_video_lvp, "freeze on\nwait", "scene:2: wait takes one time");
    assert_nothing_sent(&bxc_video_lvp, "# nothing\n", "scene: there are no commands");
}

TEST(each_line_is_checked_against_what_the_earlier_ones_would_do)
{
    assert_nothing_sent(&bxc_video_lvp, "resolution 1024x768\noutput-picture 1920x1080",
                        "scene:2: output-picture: output_picture: 1920x1080+0+0 does not fit");
    assert_nothing_sent(&bxc_video_lvs600, "pip on\nselect-input B\npip-source dvi",
                        "scene:3: pip-source: input_b.state");
    assert_nothing_sent(&bxc_video_lvp, "take-mode on\npreselect hdmi\ntake\nchange-preselect hdmi",
                        "scene:4: change-preselect: hdmi is the live source");
    assert_nothing_sent(&bxc_video_a6000, "mode output 2\ncopy-mode output 1 2", "scene:2: ");
}

TEST(the_state_before_a_reset_does_not_count_against_what_follows_it)
{
    struct rig *rig = rig_new(&bxc_video_lvs600);

    assert_ok(rig_play(rig, "resolution 1024x768\npip on\npip-source dvi"), &rig->error);
    assert_ok(rig_play(rig, "reset\nsource vga\nmain-picture 1920x1080"), &rig->error);
    rig_free(rig);
}

TEST(a_scene_stops_at_the_step_that_fails)
{
    struct rig *rig = rig_new(&bxc_video_lvs600);

    rig->simulator.fault = BXC_VIDEO_FAULT_REFUSE;
    rig->simulator.good_requests = 2;
    assert_int_equal(rig_play(rig, "matrix 1 B\nmatrix 2 B\nmatrix 3 B"), BXC_DEVICE_FAILED);
    assert_contains(rig->error.message, "scene:2: matrix: the processor refused");
    assert_contains(report_line(rig->steps), " line=2 ok=no ");
    assert_int_equal(rig_count_sent(rig, 0x21), 2);
    rig_free(rig);
}

TEST(steps_words_and_waits_have_limits)
{
    struct rig *rig = rig_new(&bxc_video_lvs600);

    assert_ok(rig_play(rig, repeated("wait 1h\n", BXC_VIDEO_MAX_STEPS)), &rig->error);
    assert_nothing_sent(&bxc_video_lvs600, repeated("wait 1s\n", BXC_VIDEO_MAX_STEPS + 1),
                        "scene:1001: a scene has at most 1000 commands");
    assert_nothing_sent(&bxc_video_lvs600, repeated("a ", BXC_VIDEO_MAX_WORDS + 1),
                        "scene:1: a line has at most 320 words");
    assert_nothing_sent(&bxc_video_lvs600, "wait 3601s", "at most 1h");
    rig_free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(comments_blank_lines_and_full_width_text_are_taken),
        cmocka_unit_test(a_mistake_on_any_line_stops_the_first),
        cmocka_unit_test(each_line_is_checked_against_what_the_earlier_ones_would_do),
        cmocka_unit_test(the_state_before_a_reset_does_not_count_against_what_follows_it),
        cmocka_unit_test(a_scene_stops_at_the_step_that_fails),
        cmocka_unit_test(steps_words_and_waits_have_limits),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
