#include "formats/font.h"
#include "formats/frame.h"
#include "tests/fontgen/material.h"
#include "tests/support/process.h"

#define MONO "'DejaVu Sans Mono'"

static struct bxc_font font_in(const char *name)
{
    struct bxc_font font = {0};
    struct bxc_error error;

    assert_ok(bxc_font_read(read_bytes(scratch(name)), &font, &error), &error);
    return font;
}

/* The file that the blocks of the SDK's recorded upload add up to. */
static struct bxc_bytes uploaded_file(void)
{
    enum { BLOCK_HEADER_SIZE = 18 };
    struct bxc_bytes line = vendor_upload();
    struct bxc_deframer deframer = {0};
    struct bxc_received received;
    struct bxc_buffer file = {0};

    while (bxc_deframer_next(&deframer, &line, &received)) {
        if (bxc_bytes_start_with(received.frame.data, hex("a1 06")))
            bxc_put_bytes(&file, bxc_bytes_from(received.frame.data, BLOCK_HEADER_SIZE));
    }
    bxc_deframer_clear(&deframer);
    return keep(&file);
}

TEST(the_vendors_table_becomes_the_file_that_the_sdk_sends)
{
    struct bxc_bytes expected = uploaded_file();

    run_ok("bxc font '%s' --size 8x16 -o E000", vendor_font_path("En_12_816.DZK"));
    assert_bytes(read_bytes(scratch("E000")), expected);
}

TEST(the_vendors_other_tables_pass_through_unchanged)
{
    static const char *const cases[][2] = {
        {"En_9_612.DZK", "--size 6x12 --name E003"},
        {"En_16_1224.DZK", "--name E001"},
        {"SongTi_12_1616_GB2312.DZK", "--name O000"},
        {"SongTi_9_1212_GB2312.DZK", "--size 12x12 --name O003"},
        {"SongTi_9_1212_GBK.DZK", "--size 12x12 --charset gbk --name O003"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        const char *table = vendor_font_path(cases[i][0]);

        run_ok("bxc font '%s' %s -o table.bin", table, cases[i][1]);
        assert_bytes(font_in("table.bin").glyphs, read_bytes(table));
    }
}

TEST(the_output_gives_the_name_the_charset_and_the_usual_size)
{
    struct outcome outcome = run_ok("bxc font 'WenQuanYi Zen Hei' -o out/o000.bin");

    assert_string_equal(outcome.out, "out/o000.bin: 16x16 gb2312, 7444 glyphs, 282766 bytes\n");
    assert_string_equal(outcome.err, "");
    assert_string_equal(font_in("out/o000.bin").name.text, "O000");
    run_ok("bxc font " MONO " -o E002");
    assert_int_equal(font_in("E002").charset, BXC_ASCII);
    assert_int_equal(font_in("E002").cell.height_px, 32);
    run_ok("bxc font " MONO " --size 6x12 -o folder/");
    assert_int_equal(font_in("folder/E000").cell.width_px, 6);
}

TEST(a_name_that_the_file_would_not_hold_is_refused)
{
    static const char *const cases[][2] = {
        {"-o font.bin", "add --name"},
        {"-o P000", "P000 is the name of a program file"},
        {"-o E005 --name E006", "-o says E005 but --name says E006"},
        {"-o E005 --charset gbk", "E005 cannot hold gbk"},
        {"-o O005 --charset ascii", "O005 cannot hold ascii"},
        {"-o K000", "not documented"},
        {"-o E005", "give --size"},
        {"-o E001 --charset gb2321", "did you mean 'gb2312'"},
        {"-o E001 --offset 1", "expected X,Y"},
        {"-o E001 --offset +1，-256", "must be from -255 to 255"},
        {"-o E001 --sheet a.gif", "must end in .png"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct outcome outcome =
            run("mkdir -p none && cd none && bxc font " MONO " %s", cases[i][0]);

        assert_exit(outcome, 2);
        assert_contains(outcome.err, cases[i][1]);
    }
    assert_string_equal(run_ok("ls -A none").out, "");
}

TEST(missing_and_clipped_glyphs_are_reported)
{
    write_text("tiny.bdf", tiny_bdf);
    struct outcome outcome = run_ok("bxc font tiny.bdf --size 6x8 --offset 0,1 -o E007 --json");

    assert_contains(outcome.err, "no glyph for 213 of 215 characters: !\"#$");
    assert_contains(outcome.err, "cut 1 of 2 glyphs");
    assert_string_equal(json_at(outcome.out, "name"), "E007");
    assert_string_equal(json_at(outcome.out, "glyph_count"), "2");
    assert_contains(json_at(outcome.out, "missing"), "CDEGHI");
}

TEST(the_spec_dialect_records_the_style_and_a_repeatable_time)
{
    run_ok("SOURCE_DATE_EPOCH=1797843600 TZ=Asia/Shanghai bxc font " MONO
           " --dialect spec --bold --rotate 180 -o E001");
    struct bxc_font font = font_in("E001");

    assert_int_equal(font.dialect, BXC_DIALECT_SPEC);
    assert_true(font.details.bold && !font.details.italic);
    assert_int_equal(font.details.quarter_turns, 2);
    assert_int_equal(bxc_moment_seconds(font.details.made), 1797843600);
    run_ok("env -u SOURCE_DATE_EPOCH bxc font " MONO " --dialect spec -o E001");
    assert_int_equal(font_in("E001").details.made.date.year, 2000);
    assert_contains(run("SOURCE_DATE_EPOCH=soon bxc font " MONO " --dialect spec -o E001").err,
                    "SOURCE_DATE_EPOCH: ");
}

TEST(a_sheet_alone_writes_no_font)
{
    assert_string_equal(
        run_ok("mkdir look && cd look && bxc font " MONO " --size 7x8 --sheet a.png -q && ls").out,
        "a.png\n");
    assert_true(bxc_bytes_start_with(read_bytes(scratch("look/a.png")), hex("89 50 4e 47")));
}

TEST(a_failure_leaves_the_output_as_it_was)
{
    write_text("kept/E000", "old");
    assert_exit(run("bxc font 'No Such Family' -o kept/E000"), 1);
    assert_exit(run("bxc font /dev/zero -o kept/E000"), 1);
    assert_exit(run("bxc font " MONO " -o kept/E000 --sheet absent/a.png"), 1);
    assert_string_equal(read_text(scratch("kept/E000")), "old");
    assert_string_equal(run_ok("ls -A kept").out, "E000\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_vendors_table_becomes_the_file_that_the_sdk_sends),
        cmocka_unit_test(the_vendors_other_tables_pass_through_unchanged),
        cmocka_unit_test(the_output_gives_the_name_the_charset_and_the_usual_size),
        cmocka_unit_test(a_name_that_the_file_would_not_hold_is_refused),
        cmocka_unit_test(missing_and_clipped_glyphs_are_reported),
        cmocka_unit_test(the_spec_dialect_records_the_style_and_a_repeatable_time),
        cmocka_unit_test(a_sheet_alone_writes_no_font),
        cmocka_unit_test(a_failure_leaves_the_output_as_it_was),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
