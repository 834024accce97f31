/* The simulators at the level of bytes. */
#include "base/random.h"
#include "tests/video/rig.h"

static struct bxc_bytes reply_to(struct rig *rig, struct bxc_bytes request)
{
    struct bxc_buffer out = {};

    bxc_video_simulator_hear(&rig->simulator, &rig->listener, request, rig->now_ms, &out);
    return keep(&out);
}

TEST(the_a6000_obeys_each_example_and_echoes_only_when_asked)
{
    for (const struct video_vector *row = video_vectors(); row->frame.data[0] == 0x3A; row++) {
        struct rig *rig = rig_new(&bxc_video_a6000);
        bool reads = row->frame.data[5] == BXC_VIDEO_READ_ID;

        rig_preset(rig, row->frame.size == 13 ? "four_walls=on" : "four_walls=off");
        rig_preset(rig, "window_mode=5");
        rig_preset(rig, "output_mode=5");
        assert_int_equal(reply_to(rig, row->frame).size, reads ? 26 : 0);
        rig_free(rig);
    }

    struct rig *rig = rig_new(&bxc_video_a6000);
    struct bxc_bytes asking = video_frame("3a 01 04 01 00 91 0a 80 0c", 10);
    assert_bytes(reply_to(rig, asking), asking);
    rig_free(rig);
}

TEST(the_a6000_gives_each_of_its_errors)
{
    static const char *const cases[][2] = {
        {"3a 01 04 01 00 11 09 00 3a", "04"},    {"3a 02 04 01 00 11 0a 00 00 3a", "05"},
        {"3a 01 04 01 00 11 0a 00 00 99", "06"}, {"3a 01 04 01 00 11 0a 00 0d 3a", "0c"},
        {"3a 01 04 01 00 01 0a 00 07 3a", "0c"}, {"3a 01 04 01 00 0d 09 00 3a", nullptr},
        {"3a 01 04 01 00 11 0a 00 00 3a", "07"},
    };
    struct rig *rig = rig_new(&bxc_video_a6000);

    rig->simulator.busy_ms = 1;
    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_bytes(reply_to(rig, hex(cases[i][0])),
                     cases[i][1] ? video_frame(formatted("3a 01 04 01 00 ff 09 %s", cases[i][1]), 9)
                                 : hex(""));
    rig_free(rig);
}

TEST(the_lvs600_tells_an_absent_card_from_a_wrong_state_and_a_wrong_value)
{
    static const char *const cases[][2] = {
        {"60 01 13", "60 01 ff 05"},          {"60 01 fe 08 01", "60 01 ff 09"},
        {"60 01 03 00 01", "60 01 ff 0b"},    {"60 01 08 00 65", "60 01 ff 0c"},
        {"60 01 08 00 64", "60 01 08 00 64"},
    };
    struct rig *rig = rig_new(&bxc_video_lvs600);

    rig_preset(rig, "fitted=A,K");
    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_bytes(reply_to(rig, video_frame(cases[i][0], 13)), video_frame(cases[i][1], 13));
    assert_int_equal(reply_to(rig, video_frame("60 02 08 00 01", 13)).size, 0);
    assert_string_equal(rig_setting(rig, "input_a.brightness"), "100");
    rig_free(rig);
}

TEST(the_lvp_answers_the_link_test_as_documented_after_a_broken_frame)
{
    struct rig *rig = rig_new(&bxc_video_lvp);

    assert_int_equal(reply_to(rig, hex("05 01 fe")).size, 0);
    rig->now_ms += 1000;
    assert_int_equal(reply_to(rig, hex("ff 05 01 fe fe 00 00")).size, 0);
    assert_bytes(reply_to(rig, hex("00 00 00 00 00 00 04")),
                 hex("05 01 fe fe 76 69 65 77 20 72 67 62 5e"));
    rig_free(rig);
}

TEST(a_reset_of_one_input_leaves_the_others)
{
    struct rig *rig = rig_new(&bxc_video_lvs600);

    assert_ok(rig_play(rig, "contrast 1\nselect-input B\ncontrast 2\nreset-input"), &rig->error);
    assert_string_equal(rig_setting(rig, "input_a.contrast"), "1");
    assert_string_equal(rig_setting(rig, "input_b.contrast"), "50");
    rig_free(rig);
}

TEST(random_requests_get_whole_frames_or_nothing)
{
    struct bxc_random random = {6};

    for (const struct bxc_video_device *const *device = bxc_video_devices; *device; device++) {
        struct rig *rig = rig_new(*device);

        for (const struct bxc_video_command *form = (*device)->commands; form->name; form++) {
            for (int round = 0; round < 20; round++) {
                struct bxc_video_request request = bxc_video_request_new(*device, form);

                for (size_t at = (*device)->values_at + (form->reply != nullptr);
                     at < request.frame.size; at++)
                    request.frame.data[at] =
                        (uint8_t)bxc_random_below(&random, round % 2 ? 256 : 4);
                struct bxc_video_frame frame = bxc_video_request_encode(&request, 1);
                struct bxc_bytes reply = reply_to(rig, bxc_video_frame_bytes(&frame));
                assert_int_equal(bxc_video_capture_size(reply, false), reply.size);
            }
        }
        assert_ok(rig_play(rig, "status"), &rig->error);
        rig_free(rig);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_a6000_obeys_each_example_and_echoes_only_when_asked),
        cmocka_unit_test(the_a6000_gives_each_of_its_errors),
        cmocka_unit_test(the_lvs600_tells_an_absent_card_from_a_wrong_state_and_a_wrong_value),
        cmocka_unit_test(the_lvp_answers_the_link_test_as_documented_after_a_broken_frame),
        cmocka_unit_test(a_reset_of_one_input_leaves_the_others),
        cmocka_unit_test(random_requests_get_whole_frames_or_nothing),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
