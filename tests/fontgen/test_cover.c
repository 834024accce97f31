#include "fontgen/cover.h"
#include "tests/support/support.h"

/* The points are in 64ths of a pixel. The tags are l for a corner and c for a cubic's control. */
static const char *drawn(FT_Vector *points, const char *kinds)
{
    char tags[16];
    short count = 0;
    struct bxc_ink ink = {};
    struct bxc_buffer art = {};

    for (; kinds[count] != '\0'; count++)
        tags[count] = kinds[count] == 'c' ? FT_CURVE_TAG_CUBIC : FT_CURVE_TAG_ON;
    short last = (short)(count - 1);
    FT_Outline outline = {1, count, points, (void *)tags, (void *)&last, 0};
    assert_true(bxc_cover_draw(&outline, &ink));
    bxc_ink_trim(&ink);
    bxc_put_format(&art, "%d,%d", ink.left, ink.top);
    for (int y = 0; y < ink.height; y++) {
        bxc_put_u8(&art, ' ');
        for (int x = 0; x < ink.width; x++)
            bxc_put_u8(&art, bxc_ink_row(&ink, y)[x] ? '#' : '.');
    }
    bxc_ink_clear(&ink);
    return (const char *)keep(&art).data;
}

static const char *rectangle(int left, int bottom, int right, int top)
{
    return drawn((FT_Vector[]){{left, bottom}, {left, top}, {right, top}, {right, bottom}}, "llll");
}

TEST(pixels_that_are_half_covered_are_lit)
{
    assert_string_equal(rectangle(-64, -64, 128, 64), "-1,1 ### ###");
    assert_string_equal(rectangle(0, 0, 128 + 31, 192), "0,3 ## ## ##");
    assert_string_equal(rectangle(0, 0, 128 + 32, 192), "0,3 ### ### ###");
    assert_string_equal(rectangle(128, 0, 0, 64), "0,1 ##");
}

TEST(a_thin_stroke_between_two_pixels_lights_one_of_them)
{
    assert_string_equal(rectangle(64 - 16, 0, 64 + 20, 192), "1,3 # # #");
    assert_string_equal(rectangle(0, 64 - 16, 192, 64 + 16), "0,2 ###");
}

TEST(cubic_curves_are_followed)
{
    enum { R = 3 * 64, K = R * 552 / 1000 };
    FT_Vector circle[] = {{R, 0},  {R, K},   {K, R},   {0, R},  {-K, R}, {-R, K},
                          {-R, 0}, {-R, -K}, {-K, -R}, {0, -R}, {K, -R}, {R, -K}};

    assert_string_equal(drawn(circle, "lcclcclcclcc"),
                        "-3,3 .####. ###### ###### ###### ###### .####.");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pixels_that_are_half_covered_are_lit),
        cmocka_unit_test(a_thin_stroke_between_two_pixels_lights_one_of_them),
        cmocka_unit_test(cubic_curves_are_followed),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
