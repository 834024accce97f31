/* What sources compile to. */
#include <string.h>

#include "formats/font.h"
#include "formats/pictures.h"
#include "tests/compiler/sources.h"

#define WEIGHT_AREA "area { text \"\\C2重量 12.50t\" }"
#define FONTS \
    "font E000 { from \"DejaVu Sans Mono\" }\n" \
    "font O001 { size 24x24 }\n"

static struct bxc_area first_area(const char *text)
{
    struct bxc_compiled compiled = compile_cleanly(text);

    return compiled_program(&compiled, "P000").areas[0];
}

static const char *names_of(struct bxc_files files)
{
    const char *names = "";

    for (size_t i = 0; i < files.count; i++)
        names = formatted("%s%s%s", names, i > 0 ? " " : "", files.items[i].name.text);
    return names;
}

TEST(sources_compile_to_the_vendors_bytes)
{
    static const char *const cases[][2] = {
        {"doc-example-9", IN_AREA("effect instant; text \"欢迎光临Onbon\"")},
        {"doc-example-10", SIGN_6K "program P000 {\n"
                                   "  area { size 128x16; effect scroll-left; text \"欢迎光临\" }\n"
                                   "  area { at 0,16; effect scroll-left; text \"1234\" }\n}"},
        {"sdk-program-plain", "sign { size 128x32 }\nprogram P000 { " WEIGHT_AREA " }"},
        {"sdk-program-timed", "sign { size 128x32 }\nprogram P001 {\n"
                              "  duration 30s; repeat 3; dates 2026-12-21..2027-01-31\n"
                              "  days mon-fri; hours 08:30..17:45:30\n" WEIGHT_AREA " }"},
        {"sdk-config", "sign { size 128x32 }\nconfig {\n"
                       "  address 258; baud 57600; oe-polarity high; data-polarity high\n"
                       "  row-order 4; clock-divider 5; oe-angle 6; language english\n"
                       "  lattice green-red\n}"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct bxc_compiled compiled = compile_cleanly(cases[i][1]);

        assert_int_equal(compiled.files.count, 1);
        assert_bytes(compiled.files.items[0].bytes, vendor_file(cases[i][0]));
    }
}

TEST(every_way_of_typing_a_source_gives_the_same_bytes)
{
    static const char *const forms[] = {
        "SIGN { Model bx-6k3; SIZE 128X32; Colours RED-GREEN }\n"
        "Program p001 { Dates 2026/12/21..2027/1/31; Days MON-FRI; Hours 8:30..17:45\n"
        "AREA { AT 8,0; Align Centre; COLOUR Green; LINE_SPACING 1; Text \"你好\" } }",
        "sign ｛ model ＢＸ－６Ｋ３； size 128×32 ｝ ＃ 注释\n"
        "program　P001 ｛ dates 2026年12月21日～2027年1月31日； days 周一至周五\n"
        "hours ０８：３０。。１７：４５\n"
        "area ｛ at 8，0； align center； color green； line-spacing 1； text “你好” ｝ ｝",
        "sign\r\n{\r\n\tmodel 6K3\r\n\tsize 128 x 32\r\n}\r\nprogram \"P001\"\r\n{\r\n"
        "dates 2026-12-21 … 2027-01-31;; days mon, tue,wed-fri; hours 08:30 – 17:45\r\n"
        "area{at 8, 0;align center;color green;line-spacing 1;text\"你好\"}}",
        SIGN_6K "program P001 { dates 2026-12-21……2027-01-31; days mon——fri; hours 8:30——17:45\n"
                "area { at 8,0; align center; color green; line-spacing 1; text \"你好\" } }",
    };
    struct bxc_compiled plain = compile_cleanly(
        SIGN_6K "program P001 { dates 2026-12-21..2027-01-31; days mon-fri; hours 08:30..17:45\n"
                "area { at 8,0; align center; color green; line-spacing 1; text \"你好\" } }");

    for (size_t i = 0; i < BXC_COUNT(forms); i++) {
        struct bxc_compiled compiled = compile_cleanly(forms[i]);

        assert_bytes(compiled_file(&compiled, "P001"), compiled_file(&plain, "P001"));
    }
}

TEST(a_value_may_be_typed_in_full_width_too)
{
    struct bxc_compile_options options = {
        .variables = variables_of("days", "周六、周日", "hours", "８：３０－１７：４５", "color",
                                  "ｇｒｅｅｎ", "font", "Ｅ０００", nullptr)};
    struct attempt result =
        attempt_with(SIGN_6K "program { days ${days}; hours ${hours}\n"
                             "area { color ${color}; font ${font}; text \"a\" } }",
                     options, nullptr);
    struct bxc_compiled plain =
        compile_cleanly(SIGN_6K "program { days sat,sun; hours 08:30..17:45\n"
                                "area { color green; font E000; text \"a\" } }");

    assert_string_equal(result.printed, "");
    assert_bytes(compiled_file(&result.compiled, "P000"), compiled_file(&plain, "P000"));
}

TEST(text_gets_only_the_escapes_that_were_asked_for)
{
    static const char *const cases[][2] = {
        {"text \"a\"; text \"b\"", "a\\nb"},
        {"text \"a\"; color yellow; font O000 E000", "\\FO000\\FE000\\C3a"},
        {"text \"\\\"# ;{}\\\"\"", "\"# ;{}\""},
        {"text \"$5 \\${x}\"", "$5 ${x}"},
        {"text \"“你”\"", "“你”"},
        {"text “说“好””", "说“好”"},
        {"text \"\\DH:\\DM \\WC01\\T001a|\"", "\\DH:\\DM \\WC01\\T001a|"},
        {"text \"·—・―\"", "·—·—"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_string_equal(card_text_of(first_area(formatted(IN_AREA("%s"), cases[i][0])).text),
                            cases[i][1]);
}

TEST(a_gbk_trail_byte_is_not_a_backslash)
{
    assert_bytes(first_area("font O000 { charset gbk }\n" IN_AREA("text \"誠C1\"")).text,
                 hex("d5 5c 43 31"));
}

TEST(x_and_width_go_out_as_the_model_wants)
{
    assert_true(first_area(IN_AREA("text \"a\"")).width_in_pixels);
    assert_false(first_area(IN_AREA("units bytes; text \"a\"")).width_in_pixels);
    assert_false(first_area("program { area { at 8,0; size 64x16; text \"a\" } }").x_in_pixels);
    assert_true(first_area("program { area { at 8,0; size 60x16; text \"a\" } }").x_in_pixels);
}

TEST(extension_bytes_go_out_only_when_asked_for)
{
    assert_int_equal(first_area(IN_AREA("text \"a\"")).extension_size, 0);
    assert_int_equal(first_area(IN_AREA("direction rtl; text \"a\"")).extension_size, 1);
    assert_int_equal(first_area(IN_AREA("letter-spacing 0; text \"a\"")).extension_size, 2);
}

TEST(days_are_bits_from_monday)
{
    static const struct {
        const char *days;
        uint8_t bits;
    } cases[] = {
        {"sat,sun", 0xC0}, {"fri-mon", 0xE2}, {"mon-sun", 0xFE}, {"daily", 1}, {"weekdays", 0x3E}};

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct bxc_compiled compiled = compile_cleanly(
            formatted(SIGN_6K "program { days %s; " WEIGHT_AREA " }", cases[i].days));

        assert_int_equal(compiled_program(&compiled, "P000").days, cases[i].bits);
    }
}

TEST(the_spec_dialect_has_a_six_byte_period)
{
    static const char source[] =
        "sign { size 128x32; dialect %s }\nprogram { hours 08:00..24:00; " WEIGHT_AREA " }";
    struct bxc_compiled sdk = compile_cleanly(formatted(source, "sdk"));
    struct bxc_compiled spec = compile_cleanly(formatted(source, "spec"));

    assert_int_equal(sdk.files.items[0].bytes.size, spec.files.items[0].bytes.size + 1);
    assert_int_equal(compiled_program(&spec, "P000").until.second, 59);
}

TEST(a_value_is_only_ever_text)
{
    static const char *const cases[][3] = {
        {"\"${v}\"", "\\C1\"; x", "＼C1\"; x"},
        {"${v}", "} area {", "} area {"},
        {"\"${V}C1\"", "\\", "＼C1"},
        {"\"${v}\"", "${v}", "${v}"},
        {"\"$${v}\"", "5", "$5"},
        {"\"[${v:4}]\"", "12", "[  12]"},
        {"\"[${v:<4}]\"", "好", "[好  ]"},
        {"\"[${v:05}]\"", "-1.5", "[-01.5]"},
        {"\"\\C${v}5\"", "2", "\\C25"},
        {"\"\\T001${v}|\"", "left", "\\T001left|"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct attempt result = attempt_with(
            formatted(IN_AREA("text %s"), cases[i][0]),
            (struct bxc_compile_options){.variables = variables_of("v", cases[i][1], nullptr)},
            nullptr);

        assert_string_equal(result.printed, "");
        assert_string_equal(card_text_of(compiled_program(&result.compiled, "P000").areas[0].text),
                            cases[i][2]);
    }
}

TEST(a_value_that_is_wrong_for_its_place_is_an_error)
{
    static const char *const cases[][3] = {
        {"speed ${v}; text \"a\"", "1; hold 0s", "expected a whole number"},
        {"text \"${v:3}\"", "1234", "'1234' is too long for its width"},
        {"text \"\\C${v}\"", "25", "bad escape"},
        {"text \"\\C${v}2\"", "", "bad escape"},
        {"text \"${v}\"", "\xff", "not UTF-8"},
        {"text \"${vv}\"", "1", "did you mean 'v'?"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct attempt result = attempt_with(
            formatted(IN_AREA("%s"), cases[i][0]),
            (struct bxc_compile_options){.variables = variables_of("v", cases[i][1], nullptr)},
            nullptr);

        assert_int_equal(result.status, BXC_BAD_INPUT);
        assert_contains(result.printed, cases[i][2]);
    }
}

TEST(files_come_in_upload_order_with_the_fonts_that_are_absent)
{
    write_yellow_png("art work/星.png", 32, 16);

    struct bxc_compiled compiled =
        compile_cleanly("config {}\n" IN_AREA("text \"好a\\T000星|\"") FONTS
                        "pictures T000 { picture 星 \"art work\\星.png\" { size 16x16 } }\n");
    struct bxc_pictures pictures;
    struct bxc_error error;

    assert_string_equal(names_of(compiled.files), "E000 T000 P000 C000");
    assert_int_equal(compiled_file(&compiled, "E000").size, 4110);
    assert_ok(bxc_pictures_read(compiled_file(&compiled, "T000"), test_arena(), &pictures, &error),
              &error);
    assert_bytes(pictures.items[0].name, hex("d0 c7"));
    assert_int_equal(pictures.items[0].dots.size.width_px, 16);
    assert_int_equal(bxc_dots_get(&pictures.items[0].dots, 0, 0), BXC_YELLOW);
    assert_int_equal(compiled.absent_font_count, 2);
    assert_string_equal(compiled.absent_fonts[0].name.text, "O001");
    assert_int_equal(compiled.absent_fonts[0].cell.width_px, 24);
    assert_string_equal(compiled.absent_fonts[1].name.text, "O000");
}

TEST(a_font_block_passes_its_style_on)
{
    struct bxc_compiled plain = compile_cleanly(FONTS);
    struct bxc_compiled styled = compile_cleanly(
        "font E000 { from \"DejaVu Sans Mono\"; underline; offset 0,-1; bold off }");
    struct bxc_font font;
    struct bxc_error error;

    assert_ok(bxc_font_read(compiled_file(&plain, "E000"), &font, &error), &error);
    assert_true(bxc_glyph_blank(bxc_font_glyph(&font, ' ')));
    assert_ok(bxc_font_read(compiled_file(&styled, "E000"), &font, &error), &error);
    assert_false(bxc_glyph_blank(bxc_font_glyph(&font, ' ')));
}

TEST(one_file_opens_no_other_font_and_says_what_it_needs)
{
    static const char source[] = "font E000 { from \"missing.ttf\" }\n"
                                 "font O000 { from \"missing.ttf\" }\n" IN_AREA("text \"a\"");
    struct attempt result = attempt_with(
        source, (struct bxc_compile_options){.build = BXC_BUILD_ONE, .name = {"P007"}}, nullptr);

    assert_string_equal(result.printed, "");
    assert_string_equal(names_of(result.compiled.files), "P007");
    assert_string_equal(compiled_program(&result.compiled, "P007").name.text, "P007");
    assert_int_equal(result.compiled.need_count, 1);
    assert_string_equal(result.compiled.needs[0].text, "E000");

    result = attempt_with(
        source, (struct bxc_compile_options){.build = BXC_BUILD_ONE, .name = {"T000"}}, nullptr);
    assert_int_equal(result.status, BXC_BAD_INPUT);
    assert_contains(result.error.message, "does not make T000; it makes E000, O000, P000");
    assert_int_equal(
        attempt_with(source, (struct bxc_compile_options){.build = BXC_BUILD_LIVE}, nullptr).status,
        BXC_OK);
    assert_int_equal(
        attempt_with(source, (struct bxc_compile_options){.build = BXC_BUILD_CHECK}, nullptr)
            .status,
        BXC_BAD_INPUT);
}

TEST(a_program_named_by_a_value_keeps_that_name_from_one_with_none)
{
    struct bxc_compile_options options = {
        .build = BXC_BUILD_ONE, .name = {"P001"}, .variables = variables_of("n", "P001", nullptr)};
    struct attempt result = attempt_with(
        IN_AREA("text \"a\"") "program ${n} { area { text \"b\" } }", options, nullptr);

    assert_string_equal(result.printed, "");
    assert_string_equal(card_text_of(compiled_program(&result.compiled, "P001").areas[0].text),
                        "b");
}

TEST(a_fleets_rows_share_their_bytes_and_their_warnings)
{
    static const char text[] =
        "sign { size ${size} }\n" FONTS "program P000 { area { text \"¥${name}\" } }\n"
        "program P001 { area { size 64x16; text \"same\" } }\n";
    static const char *const rows[][2] = {
        {"128x32", "North"}, {"64x32", "South"}, {"128x32", "North"}};
    struct bxc_diagnostics diagnostics = {};
    struct bxc_compiled compiled[BXC_COUNT(rows)];
    struct bxc_source *source;
    struct bxc_error error;

    assert_ok(
        bxc_source_parse("fleet.led", bxc_bytes_of(text), nullptr, &diagnostics, &source, &error),
        &error);
    for (size_t i = 0; i < BXC_COUNT(rows); i++) {
        struct bxc_compile_options options = {
            .variables = variables_of("size", rows[i][0], "name", rows[i][1], nullptr)};

        assert_ok(bxc_compile(source, &options, &diagnostics, &compiled[i], &error), &error);
    }
    assert_int_equal(diagnostics.count, 1);
    assert_int_equal(compiled[1].panel.size.width_px, 64);
    assert_string_equal(card_text_of(compiled_program(&compiled[1], "P000").areas[0].text),
                        "￥South");
    assert_ptr_equal(compiled_file(&compiled[0], "E000").data,
                     compiled_file(&compiled[1], "E000").data);
    assert_ptr_equal(compiled_file(&compiled[0], "P001").data,
                     compiled_file(&compiled[1], "P001").data);
    assert_ptr_equal(compiled[0].files.items, compiled[2].files.items);
    bxc_source_free(source);
    bxc_diagnostics_clear(&diagnostics);
}

TEST(a_row_that_failed_fails_again)
{
    struct attempt first = attempt(IN_AREA("text \"\\C4\""));
    struct bxc_diagnostics diagnostics = {};
    struct bxc_compile_options options = {.today = {2026, 12, 21}};

    assert_int_equal(
        bxc_compile(first.source, &options, &diagnostics, &first.compiled, &first.error),
        BXC_BAD_INPUT);
    assert_contains(first.error.message, "test.led:2:24: a red-green sign cannot show blue");
    bxc_diagnostics_clear(&diagnostics);
}

TEST(includes_are_relative_to_their_file_and_read_once)
{
    size_t count;

    write_text("parts/sign.led", SIGN_6K);
    write_text("parts/common.led", "include \"sign.led\"\n");
    write_text("parts/look.led", "align right\n");

    struct attempt result = attempt("include \"parts\\common.led\"\ninclude \"parts/sign.led\"\n"
                                    "program { area { include \"parts/look.led\"; text \"a\" } }");
    assert_string_equal(result.printed, "");
    assert_int_equal(compiled_program(&result.compiled, "P000").areas[0].align, BXC_ALIGN_RIGHT);
    assert_string_equal(bxc_source_paths(result.source, &count)[2], scratch("parts/sign.led"));
    assert_int_equal(count, 4);
}

TEST(a_confined_source_reads_no_file)
{
    static const char *const sources[] = {"include \"Makefile\"",
                                          "font E000 { from \"DejaVu Sans\" }",
                                          "pictures T000 { picture a \"samples/cup.png\" }",
                                          IN_AREA("typeface \"DejaVu Sans\"; text \"a\"")};

    for (size_t i = 0; i < BXC_COUNT(sources); i++) {
        struct bxc_diagnostics diagnostics = {};
        struct bxc_compiled compiled;
        struct bxc_source *source;
        struct bxc_error error;

        bxc_source_parse(nullptr, bxc_bytes_of(sources[i]), nullptr, &diagnostics, &source, &error);
        assert_int_equal(
            bxc_compile(source, &(struct bxc_compile_options){}, &diagnostics, &compiled, &error),
            BXC_BAD_INPUT);
        assert_contains(error.message, "cannot read files");
        bxc_source_free(source);
        bxc_diagnostics_clear(&diagnostics);
    }
}

TEST(values_may_be_written_in_chinese)
{
    static const char *const cases[][3] = {
        {"days %s; area { text \"a\" }", "工作日", "mon-fri"},
        {"days %s; area { text \"a\" }", "周末", "sat,sun"},
        {"days %s; area { text \"a\" }", "每天", "daily"},
        {"days %s; area { text \"a\" }", "星期一到三、周天", "mon-wed,sun"},
        {"duration %s; area { text \"a\" }", "2分钟", "2m"},
        {"area { color %s; text \"a\" }", "红色", "red"},
        {"area { color %s; text \"a\" }", "黄", "yellow"},
        {"area { effect %s; text \"a\" }", "向左移动", "scroll-left"},
        {"area { align %s; text \"a\" }", "居中", "center"},
        {"area { valign %s; text \"a\" }", "居下", "bottom"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct bxc_compiled chinese = compile_cleanly(
            formatted(SIGN_6K "program { %s }", formatted(cases[i][0], cases[i][1])));
        struct bxc_compiled english = compile_cleanly(
            formatted(SIGN_6K "program { %s }", formatted(cases[i][0], cases[i][2])));

        assert_bytes(compiled_file(&chinese, "P000"), compiled_file(&english, "P000"));
    }
    compile_cleanly("sign { size 8x16; colors 全彩 }\nprogram { area { color 蓝色; text \"a\" } }");
}

TEST(one_file_with_two_backgrounds_gives_two_pictures)
{
    write_yellow_png("y.png", 1, 1);

    struct bxc_compiled compiled =
        compile_cleanly("pictures T000 { background white; picture a \"y.png\" }\n"
                        "pictures T001 { background yellow; picture a \"y.png\" }");
    struct bxc_bytes lit = compiled_file(&compiled, "T000");
    struct bxc_bytes dark = compiled_file(&compiled, "T001");

    assert_bytes(bxc_bytes_slice(lit, lit.size - 4, 2), hex("7f 7f"));
    assert_bytes(bxc_bytes_slice(dark, dark.size - 4, 2), hex("ff ff"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sources_compile_to_the_vendors_bytes),
        cmocka_unit_test(every_way_of_typing_a_source_gives_the_same_bytes),
        cmocka_unit_test(a_value_may_be_typed_in_full_width_too),
        cmocka_unit_test(text_gets_only_the_escapes_that_were_asked_for),
        cmocka_unit_test(a_gbk_trail_byte_is_not_a_backslash),
        cmocka_unit_test(x_and_width_go_out_as_the_model_wants),
        cmocka_unit_test(extension_bytes_go_out_only_when_asked_for),
        cmocka_unit_test(days_are_bits_from_monday),
        cmocka_unit_test(the_spec_dialect_has_a_six_byte_period),
        cmocka_unit_test(a_value_is_only_ever_text),
        cmocka_unit_test(a_value_that_is_wrong_for_its_place_is_an_error),
        cmocka_unit_test(files_come_in_upload_order_with_the_fonts_that_are_absent),
        cmocka_unit_test(a_font_block_passes_its_style_on),
        cmocka_unit_test(one_file_opens_no_other_font_and_says_what_it_needs),
        cmocka_unit_test(a_program_named_by_a_value_keeps_that_name_from_one_with_none),
        cmocka_unit_test(a_fleets_rows_share_their_bytes_and_their_warnings),
        cmocka_unit_test(a_row_that_failed_fails_again),
        cmocka_unit_test(includes_are_relative_to_their_file_and_read_once),
        cmocka_unit_test(a_confined_source_reads_no_file),
        cmocka_unit_test(values_may_be_written_in_chinese),
        cmocka_unit_test(one_file_with_two_backgrounds_gives_two_pictures),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
