#include "fontgen/image.h"
#include "formats/pictures.h"
#include "tests/support/process.h"

static int write_files([[maybe_unused]] void **state)
{
    uint8_t pixels[] = {BXC_RED, BXC_GREEN, BXC_YELLOW};
    const struct bxc_bitmap bitmap = {{3, 1}, pixels};
    struct bxc_buffer library = {};

    bxc_pictures_write((struct bxc_name){"T000"},
                       &(struct bxc_named_bitmap){bxc_bytes_of("dots"), &bitmap}, 1,
                       BXC_COLORS_RED_GREEN, &library);
    write_bytes("card/T000", keep(&library));
    write_bytes("card/P000", vendor_file("doc-example-9"));
    write_bytes("card/C000", vendor_file("sdk-config"));
    write_bytes("card/E000", vendor_file("sdk-font-e000"));
    write_text("card/notes.txt", "not a card file");
    write_bytes("short", bxc_bytes_slice(vendor_file("doc-example-9"), 0, 40));
    return 0;
}

static size_t count_pixels(const char *png, uint8_t color)
{
    const struct bxc_image_options options = {.colors = BXC_COLORS_RGB};
    struct bxc_image image;
    struct bxc_error error;
    size_t count = 0;

    assert_ok(bxc_image_load(scratch(png), &options, &image, &error), &error);
    for (size_t i = 0; i < (size_t)image.bitmap.size.width_px * image.bitmap.size.height_px; i++)
        count += image.bitmap.pixels[i] == color;
    bxc_bitmap_clear(&image.bitmap);
    return count;
}

TEST(a_program_is_shown_with_its_text_in_utf8)
{
    assert_contains(run_ok("bxc inspect card/P000").out, "欢迎光临Onbon");
    assert_contains(run_ok("bxc inspect - < card/P000").out, "instant");
}

TEST(a_folder_stands_for_the_card_files_in_it)
{
    const char *json = run_ok("bxc inspect card --json").out;

    assert_string_equal(json_at(json, "files.0.kind"), "config");
    assert_string_equal(json_at(json, "files.3.pictures.0.name"), "dots");
    assert_string_equal(json_at(json, "files.4"), "(missing)");
}

TEST(a_damaged_file_gets_its_offset_and_the_others_are_still_shown)
{
    struct outcome text = run("bxc inspect short absent card/P000");
    struct outcome json = run("bxc inspect short absent card/P000 --json");

    assert_exit(text, 1);
    assert_contains(text.err, "short: offset 5: the file says that it has 71 bytes, but it has 40");
    assert_contains(text.out, "欢迎光临Onbon");
    assert_exit(json, 1);
    assert_string_equal(json_at(json.out, "error"), "2 of 3 files failed");
    assert_string_equal(json_at(json.out, "files.0.error_offset_bytes"), "5");
    assert_string_equal(json_at(json.out, "files.2.name"), "P000");
}

TEST(fonts_and_pictures_are_drawn)
{
    run_ok("bxc inspect card/T000 -o t.png --scale 1 && bxc inspect card/E000 -o e.png --scale 1");
    assert_int_equal(count_pixels("t.png", BXC_YELLOW), 1);
    assert_int_equal(count_pixels("e.png", BXC_WHITE), 33); /* the bits of the bytes 01 to 10 */
}

TEST(only_one_font_or_library_can_be_drawn)
{
    assert_exit(run("bxc inspect card/P000 -o p.png"), 1);
    assert_exit(run("bxc inspect card/T000 card/E000 -o p.png"), 2);
    assert_false(exists(scratch("p.png")));
}

TEST(an_endless_file_is_refused)
{
    struct outcome outcome = run("bxc inspect /dev/zero");

    assert_exit(outcome, 1);
    assert_contains(outcome.err, "16 MiB");
}

TEST(a_card_file_is_not_overwritten_by_its_picture)
{
    struct bxc_bytes before = read_bytes(scratch("card/E000"));

    assert_exit(run("bxc inspect card/E000 -o card/E000"), 2);
    assert_bytes(read_bytes(scratch("card/E000")), before);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_program_is_shown_with_its_text_in_utf8),
        cmocka_unit_test(a_folder_stands_for_the_card_files_in_it),
        cmocka_unit_test(a_damaged_file_gets_its_offset_and_the_others_are_still_shown),
        cmocka_unit_test(fonts_and_pictures_are_drawn),
        cmocka_unit_test(only_one_font_or_library_can_be_drawn),
        cmocka_unit_test(an_endless_file_is_refused),
        cmocka_unit_test(a_card_file_is_not_overwritten_by_its_picture),
    };

    return cmocka_run_group_tests(tests, write_files, nullptr);
}
