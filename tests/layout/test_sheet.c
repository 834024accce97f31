#include "layout/sheet.h"
#include "tests/layout/fixtures.h"

TEST(a_font_sheet_has_each_glyph_in_its_place)
{
    uint8_t glyphs[8836] = {[94 * 15 + 2] = 0x40};
    struct bxc_font font = {.cell = {2, 1}, BXC_GB2312, .glyphs = {glyphs, sizeof glyphs}};
    struct bxc_bitmap sheet;
    struct bxc_error error;

    assert_ok(bxc_font_sheet(&font, &sheet, &error), &error);
    assert_int_equal(sheet.size.width_px, 94 * 3 + 1);
    assert_int_equal(sheet.size.height_px, 94 * 2 + 1);
    assert_int_equal(bxc_bitmap_get(&sheet, 6, 31), BXC_BLUE);
    assert_int_equal(bxc_bitmap_get(&sheet, 7, 31), BXC_DARK);
    assert_int_equal(bxc_bitmap_get(&sheet, 8, 31), BXC_WHITE);
    bxc_bitmap_clear(&sheet);

    font.glyphs.size = 95;
    assert_ok(bxc_font_sheet(&font, &sheet, &error), &error);
    assert_int_equal(sheet.size.height_px, 5);
    bxc_bitmap_clear(&sheet);
}

TEST(pictures_stand_side_by_side_in_frames)
{
    struct bxc_picture items[] = {{.dots = {{2, 1}, 1, 2, hex("7f bf")}},
                                  {.dots = {{1, 2}, 1, 2, hex("7f 7f ff ff")}}};
    struct bxc_bitmap sheet;
    struct bxc_error error;

    assert_ok(bxc_pictures_sheet(&(struct bxc_pictures){.items = items, 2}, &sheet, &error),
              &error);
    assert_string_equal(rows_of(&sheet), "BBBB..BBB|BRGB..BYB|BBBB..B.B|......BBB");
    bxc_bitmap_clear(&sheet);
}

TEST(a_library_too_large_for_an_image_is_refused)
{
    struct bxc_picture item = {.dots.size = {20000, 20000}};
    struct bxc_bitmap sheet;
    struct bxc_error error;

    assert_int_equal(bxc_pictures_sheet(&(struct bxc_pictures){.items = &item, 1}, &sheet, &error),
                     BXC_BAD_INPUT);
    assert_contains(error.message, "20002x20002");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_font_sheet_has_each_glyph_in_its_place),
        cmocka_unit_test(pictures_stand_side_by_side_in_frames),
        cmocka_unit_test(a_library_too_large_for_an_image_is_refused),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
