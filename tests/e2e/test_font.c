#include "formats/font.h"
#include "formats/frame.h"
#include "tests/fontgen/material.h"
#include "tests/fontgen/truetype.h"
#include "tests/support/process.h"

#define MONO "'DejaVu Sans Mono'"

static struct bxc_font font_in(const char *name)
{
    struct bxc_font font = {};
    struct bxc_error error;

    assert_ok(bxc_font_read(read_bytes(scratch(name)), &font, &error), &error);
    return font;
}

/* The file that the blocks of the SDK's recorded upload add up to. */
static struct bxc_bytes uploaded_file(void)
{
    enum { BLOCK_HEADER_SIZE = 18 };
    struct bxc_bytes line = vendor_upload();
    struct bxc_deframer deframer = {};
    struct bxc_received received;
    struct bxc_buffer file = {};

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

TEST(a_thin_decimal_point_is_lit_in_a_typeface_and_in_a_font)
{
    static const char source[] =
        "sign { size 64x16 }\n"
        "program { area { typeface \"DejaVu Sans Light\" 12; text \"%s\" } }\n";

    write_text("point.led", formatted(source, "12.5 t"));
    write_text("space.led", formatted(source, "12 5 t"));
    assert_exit(run("bxc preview point.led -o point.png && bxc preview space.led -o space.png && "
                    "! cmp point.png space.png"),
                0);
    struct outcome outcome =
        run_ok("bxc font 'DejaVu Serif Condensed Italic' --size 6x12 -o E005 --json");
    assert_string_equal(json_at(outcome.out, "missing"), "");
}

TEST(a_face_that_bxc_chose_is_named)
{
    const struct drawn_glyph glyphs[] = {{'l', "#... #... #..."}, {U'门', "###. #.#. #.#."}, {}};
    const struct drawn_font faces[] = {{"Hei JP", "Regular", .glyphs = glyphs},
                                       {"Hei SC", "Regular", .glyphs = glyphs}};

    write_truetype("hei.ttc", faces, 2);
    assert_contains(run_ok("bxc font hei.ttc -o O001").out, " bytes, with Hei SC Regular\n");
    assert_string_equal(json_at(run_ok("bxc font hei.ttc#0 -o O001 --json").out, "faces.0"),
                        "Hei JP Regular");
}

TEST(a_weight_is_an_option_and_a_property)
{
    write_text("weight.led",
               "sign { size 64x16 }\nfont E000 { from \"DejaVu Sans\"; weight 700 }\n");
    run_ok("bxc font 'DejaVu Sans Bold' -o named/E000 && "
           "bxc font 'DejaVu Sans' --weight bold -o option/E000 && cmp named/E000 option/E000 && "
           "bxc compile weight.led -o property/ && cmp named/E000 property/E000");
}

TEST(a_source_is_told_of_a_shown_glyph_that_its_cell_cuts)
{
    write_text("tiny.bdf", tiny_bdf);
    write_text("cut.led", "sign { size 64x16 }\n"
                          "font E000 { size 6x8; from \"tiny.bdf\"; offset 0,1 }\n"
                          "program { area { text \"Fg\" } }\n");
    for (int checks = 0; checks < 2; checks++) {
        const char *said = run_ok("bxc %s cut.led", checks ? "check" : "compile -o cut/").err;

        assert_contains(said, "cuts 'g'; check its 'pixel-size' and 'offset' [-Wclipped-glyph]");
        assert_lacks(said, "'F'");
    }
}

TEST(a_tables_name_gives_its_cell_if_its_length_agrees)
{
    static const struct {
        const char *name;
        size_t size;
        const char *options, *summary;
    } cases[] = {
        {"SongTi_9_1216_GB2312.DZK", 8836 * 32, "-o O000", "O000: 12x16 gb2312"},
        {"SongTi_9_1216_GB2312.DZK", 8836 * 32, "-o O000 --size 16x16", "O000: 16x16"},
        {"SongTi_9_1216_GB2312.DZK", 8836 * 32, "-o O007 --rotate 90", "O007: 16x12"},
        {"SongTi_9_1216_GB2312.DZK", 8836 * 32, "-o any/", "O000: 12x16"},
        {"En_9_612.DZK", 256 * 12, "-o any/", "E000: 6x12 ascii"},
        {"hzk14x16.dzk", 23940 * 32, "-o O000", "O000: 14x16"},
        {"song_2024.dzk", 8836 * 32, "-o O000", "O000: 16x16"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct bxc_buffer table = {};

        bxc_put_fill(&table, 0x80, cases[i].size);
        write_bytes(cases[i].name, keep(&table));
        assert_contains(run_ok("bxc font %s %s", cases[i].name, cases[i].options).out,
                        cases[i].summary);
    }
    write_text("table.led",
               "sign { size 64x16 }\nfont O007 { from \"SongTi_9_1216_GB2312.DZK\" }\n");
    run_ok("bxc compile table.led -o table/");
    assert_int_equal(font_in("table/O007").cell.width_px, 12);
}

/* glibc reads the folder in GCONV_PATH first, so a module that it names but lacks is absent. */
static const char *without_converters(const char *folder, bool can_read)
{
#ifndef __GLIBC__
    skip();
#endif
    write_text(formatted("%s/gconv-modules", folder),
               formatted("module INTERNAL EUC-CN// absent 0\nmodule INTERNAL GBK// absent 0\n%s",
                         can_read ? ""
                                  : "module EUC-CN// INTERNAL absent 0\n"
                                    "module GBK// INTERNAL absent 0\n"
                                    "module CP1252// INTERNAL absent 0\n"));
    return formatted("GCONV_PATH='%s'", scratch(folder));
}

static const char welcome[] = "sign { size 128x16 }\nfont O001 { size 16x16; charset gbk }\n"
                              "program { area { text \"欢迎·—\\FO001誠\" } }\n";

TEST(an_iconv_that_only_reads_chinese_is_enough)
{
    const char *system = without_converters("reads", true);

    write_text("welcome.led", welcome);
    assert_exit(run("echo a | %s iconv -f UCS-4BE -t GB2312 2>&1 | grep -q "
                    "'conver.*supported\\|failed to start'",
                    system),
                0);
    run_ok("bxc compile welcome.led -o usual/ && %s bxc compile welcome.led -o musl/ && "
           "cmp usual/P000 musl/P000",
           system);
}

TEST(an_iconv_with_no_chinese_is_named_as_the_cause)
{
    static const char *const commands[] = {
        "font 'WenQuanYi Zen Hei' -o slim/O000",
        "compile welcome.led -o slim/",
        "check mark.led",
        "check saved-as-gbk.led",
        "preview compiled/P000 --size 128x16",
        "pictures 欢=dot.png -o slim/T000",
    };
    const char *system = without_converters("none", false);

    write_text("welcome.led", welcome);
    write_text("mark.led", "sign { size 64x16 }\nlive { overflow \"满\"; text \"${n:4}\" }\n");
    write_text("saved-as-gbk.led", "program { area { text \"\xBB\xB6\xD3\xAD\" } }\n");
    write_bytes("dot.png", png_of_art("R", 1, 1));
    run_ok("bxc compile welcome.led -o compiled/");
    for (size_t i = 0; i < BXC_COUNT(commands); i++) {
        struct outcome outcome = run("%s bxc %s", system, commands[i]);

        assert_contains(outcome.err, "this system's iconv has no GB");
        assert_int_not_equal(outcome.status, 0);
    }
    assert_contains(run("%s bxc decompile compiled/P000 2>&1", system).out, "iconv has no GB2312");
    assert_false(exists(scratch("slim/O000")));
    run_ok("bxc font " MONO " -o usual/E000 && %s bxc font " MONO " -o slim/E000 && "
           "cmp usual/E000 slim/E000",
           system);
}

TEST(fontconfig_prints_nothing_and_its_complaint_explains_a_missing_family)
{
    const char *folder = run_ok("dirname '%s' | tr -d '\\n'", font_file("DejaVu Sans Mono")).out;
    const char *const configurations[] = {
        scratch("absent.conf"),
        write_text("broken.conf", "<fontconfig><dir"),
        write_text("odd.conf", formatted("<fontconfig><dir>%s</dir><odd/>"
                                         "<cachedir>/dev/null/cache</cachedir></fontconfig>",
                                         folder)),
    };

    for (size_t i = 0; i < BXC_COUNT(configurations); i++)
        assert_string_equal(
            run_ok("FONTCONFIG_FILE='%s' bxc font " MONO " -o E000", configurations[i]).err, "");
    assert_contains(run("FONTCONFIG_FILE='%s' bxc font Nosuch -o E000", configurations[1]).err,
                    "broken.conf\", line 1");
    run_ok("FONTCONFIG_FILE='%s' bxc font " MONO " -o E000 2>&-", configurations[1]);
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
        cmocka_unit_test(a_thin_decimal_point_is_lit_in_a_typeface_and_in_a_font),
        cmocka_unit_test(a_face_that_bxc_chose_is_named),
        cmocka_unit_test(a_weight_is_an_option_and_a_property),
        cmocka_unit_test(a_source_is_told_of_a_shown_glyph_that_its_cell_cuts),
        cmocka_unit_test(a_tables_name_gives_its_cell_if_its_length_agrees),
        cmocka_unit_test(an_iconv_that_only_reads_chinese_is_enough),
        cmocka_unit_test(an_iconv_with_no_chinese_is_named_as_the_cause),
        cmocka_unit_test(fontconfig_prints_nothing_and_its_complaint_explains_a_missing_family),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
