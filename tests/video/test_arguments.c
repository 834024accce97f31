/* Command lines to frames. The documents give only layouts for these, so the bytes are worked out
 * from them. */
#include "tests/video/rig.h"
#include "video/arguments.h"
#include "video/rules.h"

#define A6000 (&bxc_video_a6000)
#define LVS600 (&bxc_video_lvs600)
#define LVP (&bxc_video_lvp)

TEST(commands_have_the_documented_layout)
{
    static const struct {
        const struct bxc_video_device *device;
        const char *line, *start;
    } cases[] = {
        {LVS600, "select-input C", "60 01 00 02"},
        {LVS600, "source dvi", "60 01 01 00 01"},
        {LVS600, "pip on", "60 01 02 00 01"},
        {LVS600, "pip off", "60 01 02"},
        {LVS600, "pip-source vga", "60 01 03 00 02"},
        {LVS600, "text ready", "60 01 04 00 01"},
        {LVS600, "text-source video", "60 01 05 00 03"},
        {LVS600, "main-picture 960x540+258+3", "60 01 06 00 01 02 03 c0 00 03 02 1c"},
        {LVS600, "sub-picture 4x5+6+7", "60 01 07 00 00 06 00 04 00 07 00 05"},
        {LVS600, "brightness 100", "60 01 08 00 64"},
        {LVS600, "contrast 1", "60 01 09 00 01"},
        {LVS600, "colour 2", "60 01 0a 00 02"},
        {LVS600, "text-key above 248 252 7", "60 01 0b 00 01 f8 fc 07"},
        {LVS600, "reset-input", "60 01 0c"},
        {LVS600, "select-output L", "60 01 0d 01 ff"},
        {LVS600, "select-output keep 3", "60 01 0d ff 02"},
        {LVS600, "output-crop 2 4x5+6+7", "60 01 11 01 00 06 00 04 00 07 00 05"},
        {LVS600, "output-picture 3 4x5+6+7", "60 01 12 02 00 06 00 04 00 07 00 05"},
        {LVS600, "preview on", "60 01 15 01"},
        {LVS600, "auto-detect on", "60 01 16 01"},
        {LVS600, "reset-hdmi", "60 01 17"},
        {LVS600, "clock-source in2", "60 01 18 02"},
        {LVS600, "sync-source in3", "60 01 1a 00 03"},
        {LVS600, "resolution 1920x1200@60", "60 01 1c 03"},
        {LVS600, "reset", "60 01 1d"},
        {LVS600, "vga-adjust", "60 01 1e"},
        {LVS600, "output-brightness L 32", "60 01 1f 01 20"},
        {LVS600, "output-brightness both 5", "60 01 1f 02 05"},
        {LVS600, "matrix 1 C", "60 01 21 00 02"},
        {LVS600, "matrix 6 f time=5", "60 01 21 05 05 05"},
        {LVS600, "preview-inputs e-f", "60 01 33 01"},
        {LVS600, "time 2028-02-29T23:59:58", "60 01 34 1c 02 1d 17 3b 3a"},
        {LVS600, "read system", "60 01 fe 01"},
        {LVS600, "read sub-picture F", "60 01 fe 07 05"},
        {LVS600, "read output-picture L 3", "60 01 fe 0a 09"},
        {LVS600, "read sub-data B", "60 01 fe 10 01"},
        {LVP, "text on", "05 01 83 01"},
        {LVP, "text-source ext", "05 01 84 07"},
        {LVP, "take-mode on", "05 01 89 01"},
        {LVP, "preselect hdmi", "05 01 8a 04"},
        {LVP, "change-preselect dvi", "05 01 8b 05"},
        {LVP, "take 1.5s", "05 01 8c 03"},
        {LVP, "resolution 1536×1536@60Hz", "05 01 8d 0f"},
        {LVP, "resolution 1280x1024@75", "05 01 8d 03"},
        {LVP, "output-picture 1920x1080", "05 01 8e 00 00 00 07 80 00 00 04 38"},
        {LVP, "text-key above 1 2 3", "05 01 95 01 01 03 02"},
        {LVP, "brightness 50", "05 01 96 32"},
        {LVP, "sharpness sharp", "05 01 97 01"},
        {LVP, "color 99", "05 01 98 63"},
        {LVP, "pip-layout 3", "05 01 a4 02"},
        {LVP, "bypass on", "05 01 a6 01"},
        {LVP, "FREEZE ON", "05 01 a9 01"},
        {LVP, "pip-geometry sub 4x5+6+7", "05 01 ac 01 00 06 00 04 00 07 00 05"},
        {LVP, "offset 7", "05 01 ad 07"},
        {LVP, "read sub-input", "05 01 fe 12"},
        {A6000, "fade out 3s", "3a 01 04 01 00 9d 0a 81 03"},
        {A6000, "resolution 1200x1960@50 raster=3840x2160@50", "3a 01 04 01 00 9f 0a 16 18"},
        {A6000, "color output-a 9 channels=2,4", "3a 01 04 01 00 9b 0f 80 0a 09 09 09 09 09"},
        {A6000, "color window ch2=1 all=9", "3a 01 04 01 00 9b 0f 00 0f 09 09 01 09 09"},
        {A6000, "read geometry 15 output-b 3", "3a 01 04 01 00 fe 0a 02 ef"},
        {A6000, "read tiles 9", "3a 01 04 01 00 fe 0a 06 09"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct bxc_video_request request;
        struct bxc_error error;

        assert_ok(bxc_video_request_parse_line(cases[i].device, cases[i].line, &request, &error),
                  &error);
        struct bxc_video_frame frame = bxc_video_request_encode(&request, 1);
        assert_bytes(bxc_video_frame_bytes(&frame),
                     video_frame(cases[i].start,
                                 cases[i].device == A6000 ? hex(cases[i].start).size + 1 : 13));
    }
}

static enum bxc_status parse_and_check(const struct bxc_video_device *device, const char *line,
                                       struct bxc_error *error)
{
    const struct bxc_video_settings nothing = {};
    struct bxc_video_request request;
    enum bxc_video_code code;

    BXC_TRY(bxc_video_request_parse_line(device, line, &request, error));
    return bxc_video_check(&request, &nothing, &code, error);
}

TEST(values_at_their_limits_pass_and_the_next_ones_do_not)
{
    static const struct {
        const struct bxc_video_device *device;
        const char *good, *bad, *message;
    } cases[] = {
        {A6000, "source C dp", "source A dp", "expected cvbs, hdmi or sdi"},
        {A6000, "source D hdmi5", "source E hdmi", "write source A"},
        {A6000, "pip B on", "pip C on", "expected A or B"},
        {A6000, "input-color A 100", "input-color A 101", "from 0 to 100"},
        {A6000, "pip-geometry A sub 2x2", "pip-geometry A sub 2x2+1+0", "must be even"},
        {A6000, "pip-geometry A sub 1918x2+2+0", "pip-geometry A sub 1920x2+2+0", "1920x1080"},
        {A6000, "mode window 12", "mode window 13", "from 0 to 12"},
        {A6000, "copy-mode output 0 15", "copy-mode output 0 16", "from 0 to 15"},
        {A6000, "window-sources C D A B", "window-sources A D A B", "ch1: expected C or D"},
        {A6000, "windows none", "windows 1,5", "not '5'"},
        {A6000, "geometry 0 window 2 3840x2160", "geometry 0 window 3 3840x2160", "1920x1080"},
        {A6000, "geometry 0 window 1 3840x100+0+9", "geometry 0 window 1 3838x100", "3840 wide"},
        {A6000, "geometry 0 window 1 output=1x1+3839+0", "geometry 0 window 1 output=2x1+3839+0",
         "does not fit"},
        {A6000, "geometry 12 output-a 4 1x1", "geometry 13 output-a 4 1x1", "from 0 to 12"},
        {A6000, "border 4 size-px=3", "border 4 size-px=2", "from 3 to 127"},
        {A6000, "brightness window 255", "brightness window 256", "from 0 to 255"},
        {A6000, "custom-resolution 960x2160", "custom-resolution 959x2160", "from 960 to 2160"},
        {A6000, "custom-resolution 1936x1213", "custom-resolution 1936x1214", "below 2475000"},
        {A6000, "custom-resolution 1936x1460@50", "custom-resolution 1936x1461@50", "2970000"},
        {A6000, "custom-resolution 1000x1000@50", "custom-resolution 1000x1000@75", "50 or 60"},
        {A6000, "wall 17280x1", "wall 17281x1", "ports can span"},
        {A6000, "tile 2160x1", "tile 2161x1", "larger than an output"},
        {LVS600, "select-input D", "select-input E", "expected A, B, C or D"},
        {LVS600, "text-key below 248 252 248", "text-key below 0 0 249", "blue: "},
        {LVS600, "output-brightness K 32", "output-brightness K 33", "from 0 to 32"},
        {LVS600, "matrix 6 A 5", "matrix 0 A", "from 1 to 6"},
        {LVS600, "main-picture 1920x1200", "main-picture 0x1200", "is empty"},
        {LVS600, "time 2015-01-01", "time 2014-12-31", "2015 to 2065"},
        {LVS600, "time 2065-12-31", "time 2066-01-01", "2015 to 2065"},
        {LVS600, "time 2028-02-29", "time 2027-02-29", "time: "},
        {LVP, "brightness 100", "brightness 51", "an even number"},
        {LVP, "resolution 1366x768", "resolution 2304x1152@60", "expected 1024x768@60"},
        {LVP, "source 0x04", "source 0x09", "expected v1"},
        {LVP, "output-picture 1x1+0+0", "output-picture 1x1+0", "such as 960x540+0+0"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct bxc_error error;

        assert_ok(parse_and_check(cases[i].device, cases[i].good, &error), &error);
        assert_int_equal(parse_and_check(cases[i].device, cases[i].bad, &error), BXC_BAD_INPUT);
        assert_contains(error.message, cases[i].message);
    }
}

TEST(mistakes_of_usage_show_how_to_write_it)
{
    static const char *const cases[][2] = {
        {"sorce A cvbs", "did you mean 'source'?"},
        {"read", "say what to read"},
        {"read bordrs", "did you mean 'read borders'?"},
        {"pip A", "the pip is missing; write pip A|B on|off"},
        {"splice 1", "unexpected value '1'"},
        {"border 1", "a value is missing"},
        {"border 1 hue=3", "no value called 'hue'"},
        {"border 1 red=3 RED=4", "red is given twice"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct bxc_error error;

        assert_int_equal(parse_and_check(A6000, cases[i][0], &error), BXC_BAD_USAGE);
        assert_contains(error.message, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(commands_have_the_documented_layout),
        cmocka_unit_test(values_at_their_limits_pass_and_the_next_ones_do_not),
        cmocka_unit_test(mistakes_of_usage_show_how_to_write_it),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
