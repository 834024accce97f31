#include "base/random.h"
#include "formats/font.h"
#include "formats/pictures.h"
#include "tests/support/process.h"

static void write_library(const char *path, enum bxc_colors colors)
{
    static const char *const names[] = {"star", "Star", "../x", "\xD0\xC7 \"1\""};
    struct bxc_random random = {colors};
    uint8_t pixels[13 * 5];
    const struct bxc_bitmap bitmap = {{13, 5}, pixels};
    struct bxc_named_bitmap pictures[BXC_COUNT(names)];
    struct bxc_buffer file = {};

    for (size_t i = 0; i < sizeof pixels; i++)
        pixels[i] = bxc_random_below(&random, 8) & colors;
    for (size_t i = 0; i < BXC_COUNT(names); i++)
        pictures[i] = (struct bxc_named_bitmap){bxc_bytes_of(names[i]), &bitmap};
    bxc_pictures_write((struct bxc_name){"T000"}, pictures, BXC_COUNT(names), colors, &file);
    write_bytes(path, keep(&file));
}

static void write_font(const char *path, struct bxc_name name, enum bxc_charset charset)
{
    struct bxc_random random = {charset};
    struct bxc_font font = {name, .cell = {charset == BXC_ASCII ? 8 : 16, 16}, .charset = charset};
    struct bxc_buffer glyphs = {};
    struct bxc_buffer file = {};

    for (size_t i = 0; i < bxc_cell_bytes(font.cell) * bxc_charset_cell_count(charset); i++)
        bxc_put_u8(&glyphs, bxc_random_below(&random, 256));
    font.glyphs = keep(&glyphs);
    bxc_font_write(&font, &file);
    write_bytes(path, keep(&file));
}

static int write_files([[maybe_unused]] void **state)
{
    write_bytes("card/P000", vendor_file("doc-example-10"));
    write_bytes("card/P001", vendor_file("sdk-program-timed"));
    write_bytes("card/C000", vendor_file("sdk-config"));
    write_font("card/E000", (struct bxc_name){"E000"}, BXC_ASCII);
    write_font("card/O000", (struct bxc_name){"O000"}, BXC_GBK);
    write_library("card/T000", BXC_COLORS_RED_GREEN);
    write_library("rgb/T000", BXC_COLORS_RGB);
    return 0;
}

TEST(a_whole_card_compiles_back_to_the_same_files)
{
    static const char *const folders[] = {"card", "rgb"};

    for (size_t i = 0; i < BXC_COUNT(folders); i++) {
        const char *folder = folders[i];
        struct outcome outcome =
            run_ok("mkdir %s-source && bxc decompile %s -o '%s-source/门 ${1}.led'", folder, folder,
                   folder);

        assert_string_equal(outcome.err, "");
        assert_true(exists(scratch(formatted("%s-source/门 _{1}-T000-star.png", folder))));
        run_ok("bxc %s-source/*.led -o %s-again/ && diff -r %s %s-again", folder, folder, folder,
               folder);
    }
}

TEST(with_no_output_the_source_is_printed_and_nothing_is_written)
{
    struct outcome outcome =
        run_ok("mkdir empty && cd empty && bxc decompile ../card && rmdir ../empty");

    assert_contains(outcome.out, "text \"欢迎光临\"");
    assert_contains(outcome.out, "# warning: the PNGs were not written");
    assert_contains(outcome.err, "warning: O000: the glyphs are left out");
}

TEST(json_has_the_source_and_the_warnings)
{
    write_bytes("cut", vendor_file("sdk-font-o001"));

    const char *json = run_ok("bxc decompile cut --json").out;
    assert_contains(json_at(json, "source"), "font O001 {\n  size 24x24\n");
    assert_contains(json_at(json, "warnings.0"), "not a whole one");
}

TEST(a_damaged_file_stops_everything)
{
    write_bytes("short", bxc_bytes_slice(vendor_file("doc-example-9"), 0, 40));

    struct outcome outcome = run("bxc decompile card/T000 short -o lost.led");
    assert_exit(outcome, 1);
    assert_contains(outcome.err, "short: offset 5: ");
    assert_false(exists(scratch("lost.led")));
}

TEST(a_card_file_is_not_overwritten_by_its_source)
{
    assert_exit(run("bxc decompile card/P000 -o card/P000"), 2);
    assert_bytes(read_bytes(scratch("card/P000")), vendor_file("doc-example-10"));
}

TEST(the_signs_size_is_given_or_asked_for)
{
    assert_contains(run_ok("bxc decompile card").out, "sign {\n  size 128x32\n");

    struct outcome outcome = run_ok("bxc decompile card/P000 -o unsized.led");
    assert_contains(outcome.err, "do not settle the sign's size");
    assert_contains(read_text(scratch("unsized.led")), "  # size 128x32\n");
    run_ok("sed -i 's/# size/size/' unsized.led && bxc unsized.led -o sized/ && "
           "cmp card/P000 sized/P000");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_whole_card_compiles_back_to_the_same_files),
        cmocka_unit_test(with_no_output_the_source_is_printed_and_nothing_is_written),
        cmocka_unit_test(json_has_the_source_and_the_warnings),
        cmocka_unit_test(a_damaged_file_stops_everything),
        cmocka_unit_test(a_card_file_is_not_overwritten_by_its_source),
        cmocka_unit_test(the_signs_size_is_given_or_asked_for),
    };

    return cmocka_run_group_tests(tests, write_files, nullptr);
}
