/* Frames to reports. The replies are worked out from the documents' layouts. */
#include <string.h>

#include "base/random.h"
#include "tests/video/rig.h"

static const char *describe(struct bxc_video_capture *capture, struct bxc_bytes frame)
{
    struct bxc_report *report = bxc_report_new(test_arena());

    assert_int_equal(bxc_video_capture_size(frame, false), frame.size);
    bxc_video_capture_describe(capture, frame, report);
    return report_line(report);
}

static const char *describe_alone(struct bxc_bytes frame)
{
    return describe(&(struct bxc_video_capture){}, frame);
}

/* `expected` is name=value items, all of which are under "fields". */
static void assert_fields(const char *line, const char *expected)
{
    for (const char *item = expected; *item != '\0'; item += strspn(item, " ")) {
        int length = (int)strcspn(item, " ");

        assert_contains(line, formatted(" fields.%.*s ", length, item));
        item += length;
    }
}

TEST(every_vector_decodes_as_its_command)
{
    size_t count = 0;

    for (const struct video_vector *row = video_vectors(); row->device != nullptr; row++, count++) {
        const char *line = describe_alone(row->frame);
        const char *name = row->command[0] == '(' ? strchr(row->command, ' ') + 1 : row->command;
        bool is_reply = strstr(row->command, "(reply)") != nullptr;

        if (strcmp(name, "status") == 0)
            name = "read status";
        else if (strncmp(name, "read ", 5) != 0)
            name = formatted("%.*s", (int)strcspn(name, " "), name);
        assert_contains(line, formatted(" device=%s unit=%d direction=%s command=%s ", row->device,
                                        row->frame.data[1], is_reply ? "reply" : "request", name));
        assert_lacks(line, "unknown (");
    }
    assert_int_equal(count, 68);
}

TEST(no_truncated_or_damaged_vector_is_a_frame)
{
    for (const struct video_vector *row = video_vectors(); row->device != nullptr; row++) {
        uint8_t copy[BXC_VIDEO_MAX_FRAME_BYTES];

        for (size_t size = 0; size < row->frame.size; size++)
            assert_int_equal(bxc_video_capture_size(bxc_bytes_slice(row->frame, 0, size), false),
                             0);
        memcpy(copy, row->frame.data, row->frame.size);
        copy[row->frame.size - 1] = 0xEE;
        assert_int_equal(bxc_video_capture_size((struct bxc_bytes){copy, row->frame.size}, false),
                         0);
    }
}

TEST(a_request_shows_its_values)
{
    assert_fields(describe_alone(hex("3a 01 04 01 00 15 19 10 00 00 0f 00 00 00 08 70 01 00 0a 01 "
                                     "00 00 03 00 3a")),
                  "mode=0 card=window channel=2 input=3840x2160+0+0 output=2561x768+256+0");
    assert_fields(describe_alone(hex("3a 01 04 01 00 01 0a 03 06 3a")), "input=D source=hdmi6");
    assert_contains(describe_alone(video_frame("60 01 01 00 09", 13)), "source=unknown (9)");
}

TEST(an_a6000_status_has_every_bit_in_its_place)
{
    const char *line = describe_alone(video_frame(
        "3a 01 04 01 00 fe 1a 00 00 05 5b 4d 75 41 13 28 c3 57 1e a5 29 07 d0 03 e8", 26));

    assert_contains(line, "direction=reply command=read status");
    assert_fields(line,
                  "custom_resolution=2000x1000@60 has_50hz=no four_walls=yes idle=yes "
                  "fitted=A,B,D,window,output-b input_a.pip_signal=no input_b.pip_signal=yes "
                  "input_a.signal=yes input_b.signal=no input_c.signal=no input_d.signal=yes "
                  "input_c.source=hdmi2 input_d.source=dp input_a.source=cvbs input_b.source=sdi "
                  "input_a.pip_source=hdmi input_b.pip_source=cvbs input_a.pip=no input_b.pip=yes "
                  "input_a.connector=dvi input_b.connector=vga output_mode=3 window_mode=12 "
                  "window.layer_order=23 selected_window=3 window.source.ch1=C "
                  "window.source.ch2=D window.source.ch3=B window.source.ch4=A "
                  "selected_output=output-b selected_port=3 resolution=1920x1080@50 "
                  "window.shown=1,4 window.fade_time=2s");
}

/* A reply in which byte n is n, so that a value says where it was found. */
static const char *describe_numbered(uint8_t selector, size_t size, size_t stated_size)
{
    struct bxc_buffer start = {};

    bxc_put_format(&start, "3a 01 04 01 %02zx fe %02zx %02x 00", stated_size >> 8,
                   stated_size & 0xFF, selector);
    for (size_t i = 9; i < size - 1; i++)
        bxc_put_format(&start, " %02zx", i & 0xFF);
    return describe_alone(video_frame((const char *)keep(&start).data, size));
}

TEST(long_a6000_replies_follow_the_byte_numbers_of_the_document)
{
    assert_fields(describe_numbered(0x01, 29, 29),
                  "offset=9 color=11 main=3599x4627+3085+4113 sub=5655x6683+5141+6169");
    assert_fields(describe_numbered(0x04, 202, 202), "output_a.ch1.input=19276x20304+18762+19790");
    assert_fields(describe_numbered(0x05, 74, 74), "m1.wall1=3342x3856");
    assert_fields(describe_numbered(0x05, 266, 266), "m0.wall2=3342x3856 m1.wall1=6426x6940");
    assert_fields(describe_numbered(0x07, 108, 108),
                  "window.color.all=19 window.hdr.ch4=28 output_a.offset.all=29 "
                  "output_a.color.ch4=67 output_b.brightness.all=85 output_b.color.ch4=106");
    assert_fields(describe_numbered(0x08, 30, 30), "ch1.red=10 ch4.size_px=28");
    assert_fields(describe_numbered(0x09, 283, 283),
                  "window.color.ch3=22 window.border.ch4.size_px=43 m0.window.layer.ch1=48 "
                  "m15.window.overlay=202 output_a.offset.all=204 output_a.brightness.ch1.red=223 "
                  "output_b.offset.all=243 output_b.color.ch4=25");
}

TEST(the_tiles_reply_is_taken_with_its_misprinted_length_too)
{
    assert_fields(describe_numbered(0x06, 74, 0x47), "output_b.ch1.tile=11052x12080+10538+11566");
    assert_fields(describe_numbered(0x06, 74, 0x4A), "output_b.ch1.tile=11052x12080+10538+11566");
}

TEST(short_replies_are_read_by_the_request_before_them)
{
    static const char *const cases[][3] = {
        {"60 01 fe 00", "60 01 fe 00 43 ff 21 02 04",
         "fitted=A,B,K idle=A,F signal=B sub_signal=C"},
        {"60 01 fe 01", "60 01 fe 01 15 03",
         "selected_input=F selected_output=L resolution=1920x1200@60"},
        {"60 01 fe 04", "60 01 fe 03 c0 00 02 01", "gateway=192.0.2.1"},
        {"60 01 fe 05", "60 01 fe 05 02 00 0a 0b 0c ff", "mac=02:00:0a:0b:0c:ff"},
        {"60 01 fe 06 02", "60 01 fe 06 21 02 03 c0 00 03 02 1c", "input=C main=960x540+258+3"},
        {"60 01 fe 08 01", "60 01 fe 08 11 27 01 02 03 04 05 06",
         "key.mode=above key.mode_code=1 state=pip source=dvi sub_source=video brightness=1 "
         "contrast=2 color=3 key.red=4 key.green=5 key.blue=6"},
        {"60 01 fe 09 09", "60 01 fe 09 41 02 83 c0 00 03 02 1c",
         "output=L channel=3 area=960x540+258+3"},
        {"60 01 fe 0b 05", "60 01 fe 0b 05 1a 02 00 20 01",
         "configuration_mode=2 preview=yes preview_inputs=E-F clock_source=in2 "
         "sync_source=backplane/off brightness=32 auto_detect=yes"},
        {"60 01 fe 0f 01", "60 01 fe 06 42 09 00 04 00 07 00 05",
         "state=text source=vga main=4x5+9+7"},
        {"60 01 fe 11", "60 01 fe 11 02 00 00 00 00 05", "output1=C output6=F"},
        {"05 01 fe 00", "05 01 33 01 08 03 11 54 07 09 02 04",
         "idle=no state=take fade=1.5s freeze=yes bypass=no take_mode=yes source=hdmi "
         "second_source=dvi main_input.format=7 sub_input.format=9 pip_layout=3 module=video"},
        {"05 01 fe 03", "05 01 fe 0b 00 06 00 04 00 07 00 05",
         "resolution=2304x1152@60 output_picture=4x5+6+7"},
        {"05 01 fe 05", "05 01 fe 20 21 00 01 00 00 01",
         "brightness=32 offset=33 sharpness=sharp brightness_scale=0-100"},
        {"05 01 fe 10", "05 01 fe 10 2a", "color=42"},
        {"05 01 fe 11", "05 01 00 80 07 80 04 38 3c",
         "format=128 nonstandard_size=1920x1080 nonstandard_rate_hz=60"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct bxc_video_capture capture = {};

        assert_contains(describe(&capture, video_frame(cases[i][0], 13)), "direction=request");
        const char *line = describe(&capture, video_frame(cases[i][1], 13));
        assert_contains(line, "direction=reply");
        assert_fields(line, cases[i][2]);
    }
}

TEST(an_echo_is_a_reply_and_the_same_command_again_is_not)
{
    struct bxc_video_capture capture = {};
    struct bxc_bytes frame = video_frame("60 01 21 00 02", 13);

    assert_contains(describe(&capture, frame), "direction=request command=matrix");
    assert_contains(describe(&capture, frame), "direction=reply command=matrix");
    assert_contains(describe(&capture, frame), "direction=request command=matrix");
}

TEST(errors_are_named_in_every_layout)
{
    assert_contains(describe_alone(hex("3a 01 04 01 00 ff 09 07 3a")), "meaning=it is busy");
    assert_fields(describe_alone(video_frame("60 01 ff 09", 13)), "code=9");
    assert_fields(describe_alone(video_frame("60 01 ff 00 0b", 13)), "code=11");
    assert_fields(describe_alone(video_frame("60 01 08 0c ff ff ff ff ff ff ff ff", 13)),
                  "code=12");
    assert_contains(describe_alone(video_frame("60 01 ff 77", 13)), "an unknown error");
}

TEST(in_noise_a_frame_must_make_sense)
{
    struct bxc_random random = {1};
    size_t count = 0;

    for (const struct video_vector *row = video_vectors(); row->device != nullptr; row++) {
        bool known = strstr(row->command, "unknown") == nullptr;

        assert_int_equal(bxc_video_capture_size(row->frame, true), known ? row->frame.size : 0);
    }

    /* As many chance frames as 320 MiB of noise holds. */
    for (int i = 0; i < 20000; i++) {
        uint8_t type = i % 2 ? bxc_video_lvs600.type : bxc_video_lvp.type;
        uint8_t bytes[13] = {type, [12] = type};

        for (size_t k = 1; k < 12; k++)
            bytes[k] = bxc_random_below(&random, 256);
        assert_int_equal(bxc_video_capture_size((struct bxc_bytes){bytes, 13}, false), 13);
        count += bxc_video_capture_size((struct bxc_bytes){bytes, 13}, true) > 0;
    }
    assert_true(count < 40);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_vector_decodes_as_its_command),
        cmocka_unit_test(no_truncated_or_damaged_vector_is_a_frame),
        cmocka_unit_test(a_request_shows_its_values),
        cmocka_unit_test(an_a6000_status_has_every_bit_in_its_place),
        cmocka_unit_test(long_a6000_replies_follow_the_byte_numbers_of_the_document),
        cmocka_unit_test(the_tiles_reply_is_taken_with_its_misprinted_length_too),
        cmocka_unit_test(short_replies_are_read_by_the_request_before_them),
        cmocka_unit_test(an_echo_is_a_reply_and_the_same_command_again_is_not),
        cmocka_unit_test(errors_are_named_in_every_layout),
        cmocka_unit_test(in_noise_a_frame_must_make_sense),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
