/* Taking a background away, inverting, and the notices that suggest them. */
#include <png.h>

#include "tests/fontgen/pictures.h"

enum { NO_NOTICE = BXC_IMAGE_NOTICE_COUNT };

#define ON_WHITE "WWWWWW WR.BGW WWWWWW"

static struct bxc_image_options with(enum bxc_colors colors, const char *background)
{
    struct bxc_image_options options = {.colors = colors};
    struct bxc_error error;

    if (background != nullptr)
        assert_ok(bxc_background_parse(background, &options.background, &error), &error);
    return options;
}

static struct bxc_bytes gif_of(const char *art, char transparent)
{
    return encode_gif((struct gif_spec){art, .transparent = transparent});
}

TEST(the_background_goes_dark_and_all_else_is_lit)
{
    static const char *const names[] = {"white", "auto", "FFFFFF", "#fafafa", "白色"};
    struct bxc_bytes logo = gif_of(ON_WHITE, 0);

    for (size_t i = 0; i < BXC_COUNT(names); i++) {
        assert_string_equal(decoded(logo, with(BXC_COLORS_RED, names[i])), "...... .RRRR. ......");
        assert_string_equal(decoded(logo, with(BXC_COLORS_RED_GREEN, names[i])),
                            "...... .RYYG. ......");
        assert_string_equal(decoded(logo, with(BXC_COLORS_RGB, names[i])), "...... .RWBG. ......");
    }
    assert_string_equal(decoded(logo, with(BXC_COLORS_RGB, "none")), ON_WHITE);
    assert_string_equal(decoded(gif_of("BBB BWB BBB", 0), with(BXC_COLORS_RED, "auto")),
                        "... .R. ...");
}

TEST(smoothed_edges_and_dark_inks_keep_their_colour)
{
    /* Off-white, a pale and a strong fringe of red, maroon, navy and dark grey. */
    struct bxc_bytes png = encode_png((struct png_spec){
        6, 1, PNG_COLOR_TYPE_RGB, 8, .rows = hex("f4f0ec ffc0c0 ff6060 600000 000050 404040")});

    assert_string_equal(decoded(png, with(BXC_COLORS_RGB, "white")), "..RRBW");
}

TEST(a_negative_leaves_dark_what_is_transparent_or_background)
{
    struct bxc_image_options options = {BXC_COLORS_RGB, .invert = true};

    assert_string_equal(decoded(gif_of(".RGYBMCW", 'G'), options), "WC.BYGR.");
    options = with(BXC_COLORS_RGB, "blue");
    options.invert = true;
    assert_string_equal(decoded(gif_of("B.RB", 0), options), ".WC.");
}

TEST(a_background_that_cannot_be_told_is_an_error)
{
    static const char *const bad[] = {"", "whte", "fff", "ffffff0", "#white"};
    struct bxc_background background;
    struct bxc_error error;

    for (size_t i = 0; i < BXC_COUNT(bad); i++)
        assert_int_equal(bxc_background_parse(bad[i], &background, &error), BXC_BAD_INPUT);
    assert_contains(decoded(gif_of("RGY BMC", 0), with(BXC_COLORS_RGB, "auto")), "no one colour");
}

static int sole_notice(struct bxc_bytes file, struct bxc_image_options options)
{
    struct bxc_image image;
    struct bxc_error error;
    int found = NO_NOTICE;

    assert_ok(bxc_image_decode(file, &options, &image, &error), &error);
    bxc_bitmap_clear(&image.bitmap);
    for (int notice = 0; notice < BXC_IMAGE_NOTICE_COUNT; notice++) {
        assert_true(!image.notices[notice] || found == NO_NOTICE);
        found = image.notices[notice] ? notice : found;
    }
    return found;
}

TEST(what_the_sign_would_lose_is_noticed_and_the_cure_works)
{
    static const struct {
        const char *art;
        char transparent;
        enum bxc_colors colors;
        int notice;
        const char *cure;
    } cases[] = {
        {ON_WHITE, 0, BXC_COLORS_RED, BXC_IMAGE_LIT_BACKGROUND, "auto"},
        {ON_WHITE, 0, BXC_COLORS_RGB, BXC_IMAGE_LIT_BACKGROUND, "none"},
        {"BBB BWB BBB", 0, BXC_COLORS_RED, BXC_IMAGE_LOST_IN_BACKGROUND, "auto"},
        {".... .RB. ....", 0, BXC_COLORS_RED_GREEN, BXC_IMAGE_LOST_IN_BACKGROUND, "auto"},
        {ON_WHITE, 'W', BXC_COLORS_RGB, BXC_IMAGE_LOST_IN_DARK, "white"},
        {"B", 0, BXC_COLORS_RED_GREEN, BXC_IMAGE_UNLIT, "black"},
        {"..", 0, BXC_COLORS_RED, BXC_IMAGE_BLANK, "white"},
        {"BBB BWB BBB", 0, BXC_COLORS_RGB, NO_NOTICE, nullptr},
        {".... .RW. ....", 0, BXC_COLORS_RED, NO_NOTICE, nullptr},
        {"WW WW", 0, BXC_COLORS_RED, NO_NOTICE, nullptr},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct bxc_bytes file = gif_of(cases[i].art, cases[i].transparent);

        assert_int_equal(sole_notice(file, with(cases[i].colors, nullptr)), cases[i].notice);
        assert_int_equal(sole_notice(file, with(cases[i].colors, cases[i].cure)), NO_NOTICE);
    }
}

TEST(further_frames_are_noticed)
{
    struct bxc_bytes png = png_of_art("R", 1, 1);
    struct bxc_buffer apng = {};

    bxc_put_bytes(&apng, bxc_bytes_slice(png, 0, 33));
    bxc_put_bytes(&apng, hex("00000008 6163544c 00000002 00000000 f38d9370"));
    bxc_put_bytes(&apng, bxc_bytes_from(png, 33));
    assert_int_equal(sole_notice(keep(&apng), with(BXC_COLORS_RED, nullptr)), BXC_IMAGE_ANIMATED);
    assert_int_equal(sole_notice(encode_gif((struct gif_spec){"R", .animated = true}),
                                 with(BXC_COLORS_RED, nullptr)),
                     BXC_IMAGE_ANIMATED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_background_goes_dark_and_all_else_is_lit),
        cmocka_unit_test(smoothed_edges_and_dark_inks_keep_their_colour),
        cmocka_unit_test(a_negative_leaves_dark_what_is_transparent_or_background),
        cmocka_unit_test(a_background_that_cannot_be_told_is_an_error),
        cmocka_unit_test(what_the_sign_would_lose_is_noticed_and_the_cure_works),
        cmocka_unit_test(further_frames_are_noticed),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
