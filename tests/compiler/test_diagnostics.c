/* What the compiler says about a source that is wrong, doubtful or past a limit. */
#include <string.h>

#include "tests/compiler/sources.h"
#include "tests/fontgen/pictures.h"

#define PROGRAM_WITH(statements) SIGN_6K "program { " statements "; area { text \"a\" } }"

static const char *repeated(const char *format, size_t count)
{
    struct bxc_buffer text = {};

    for (size_t i = 0; i < count; i++)
        bxc_put_format(&text, format, i);
    return (const char *)keep(&text).data;
}

static size_t occurrences(const char *text, const char *part)
{
    size_t count = 0;

    for (text = strstr(text, part); text != nullptr; text = strstr(text + 1, part))
        count++;
    return count;
}

/* One error and nothing else, so no mistake drags others after it. */
static void assert_sole_error(const char *source, const char *message)
{
    struct attempt result = attempt(source);

    assert_contains(result.printed, message);
    assert_int_equal(result.status, BXC_BAD_INPUT);
    assert_int_equal(result.compiled.files.count, 0);
    if (occurrences(result.printed, "error:") != 1 || strstr(result.printed, "warning:") != nullptr)
        fail_msg("expected one error, not:\n%s", result.printed);
}

TEST(each_mistake_gets_one_error_that_names_it)
{
    static const char *const cases[][2] = {
        {IN_AREA("text \"a"), "string is not closed"},
        {IN_AREA("text \"a”"), "typographic quotes"},
        {IN_AREA("text ‘a’"), "double quotes"},
        {IN_AREA("text hello"), "text goes in double quotes"},
        {IN_AREA("text \"a\" \"b\""), "takes one string"},
        {IN_AREA("text \"a\"，speed 3"), "'，' cannot follow a string"},
        {IN_AREA("text “a”。"), "'。' cannot follow a string"},
        {IN_AREA("\"a\""), "expected a keyword"},
        {IN_AREA("text"), "'text' needs a value"},
        {IN_AREA("text \"a\" { }"), "takes no block"},
        {IN_AREA("speed 1 hold 2s"), "'hold' begins a statement"},
        {IN_AREA("speed 1; speed 2"), "speed is given twice"},
        {IN_AREA("efect static"), "did you mean 'effect'?"},
        {IN_AREA("effect scrol-left"), "did you mean 'scroll-left'?"},
        {IN_AREA("expire 3s"), "unknown keyword 'expire' in this area"},
        {IN_AREA("speed 25"), "from 0 to 24"},
        {IN_AREA("hold 200ms"), "steps of 0.5s up to 127.5s"},
        {IN_AREA("at 5"), "expected X,Y"},
        {IN_AREA("at 128,0"), "off the sign"},
        {IN_AREA("at 8,0; size 128x16"), "there is room for 120x32"},
        {IN_AREA("at 4,0; units bytes"), "multiples of 8"},
        {IN_AREA("text \"a\\q\""), "bad escape"},
        {IN_AREA("text \"a\\\\\""), "for a backslash, write ＼"},
        {IN_AREA("text \"\\T000star\""), "ends with a bar"},
        {IN_AREA("text \"${a\""), "never closed"},
        {IN_AREA("text \"${a:0}\""), "width from 1 to 255"},
        {IN_AREA("text \"誠\""), "say 'charset gbk' in font O000"},
        {IN_AREA("text \"مرحبا بكم\""), "'typeface'"},
        {IN_AREA("text \"a\x1b[2J\""), "control character (U+001B)"},
        {IN_AREA("text \"\\C5a\""), "cannot show cyan"},
        {IN_AREA("color white; text \"a\""), "colors rgb"},
        {IN_AREA("font O001; text \"好a\""), "E000 is 16 px and O001 is 24 px"},
        {IN_AREA("font 0001; text \"a\""), "the letter O"},
        {IN_AREA("font E000 E001; text \"a\""), "one E font"},
        {IN_AREA("speak; text \"a\""), "a BX-6K3 has no speech"},
        {IN_AREA("allow paged; text \"a\""), "not 'paged'"},
        {IN_AREA("typeface \"No Such Family\"; text \"a\""), "No Such Family"},
        {PROGRAM_WITH("dates 2027-02-29..2027-03-01"), "no date '2027-02-29'"},
        {PROGRAM_WITH("dates 2027-02-01..2027-01-01"), "before they begin"},
        {PROGRAM_WITH("dates 03/04/2027..05/04/2027"), "ambiguous"},
        {PROGRAM_WITH("hours 08:00..25:00"), "25:00"},
        {PROGRAM_WITH("hours 08:00..08:00"), "end when they begin"},
        {PROGRAM_WITH("days mon-fry"), "did you mean 'fri'?"},
        {PROGRAM_WITH("area { at 64,8; text \"b\" }"),
         "overlaps the one on line 2 (64x24 at 64,8)"},
        {SIGN_6K "program P12 { }", "P000 to P999 or LOGO"},
        {SIGN_6K "program { area { text \"a\" }", "never closed"},
        {IN_AREA("text \"a\"") "}", "closes nothing"},
        {IN_AREA("text \"a\"") "program P000 { }", "program P000 is given twice"},
        {IN_AREA("text \"a\"") "// note", "a comment begins with #"},
        {"sing { size 8x8 }\nprogram { area { text \"a\" } }", "did you mean 'sign'?"},
        {"sign { size 128 }\nprogram { area { text \"a\" } }", "such as 128x32"},
        {"sign { model BX-6K9 }", "did you mean"},
        {"program { area { text \"a\" } }", "needs a 'size'"},
        {"sign { flash 256K }\nfont O000 { from \"WenQuanYi Zen Hei\" }", "the flash holds 262144"},
        {"font E005 { }", "needs a 'size'"},
        {"font E000 { charset gbk }", "an E font is ascii"},
        {"font K000 { size 8x16; from \"a.ttf\" }", "K fonts"},
        {"font O000 { size 255x255; from \"a.ttf\" }", "the limit for a file"},
        {"pictures T000 { }", "has no pictures"},
        {"pictures T000 { background whte; picture a \"a.png\" }", "a colour such as white"},
        {"pictures T000 { picture ninebytes \"a.png\" }", "8 bytes"},
        {"pictures T000 { picture a \"none.png\" }", "none.png: no such file"},
        {"pictures T000 { picture a \"C:\\art\\a.png\" }", "Windows drive"},
        {"font O000 { from \"C:\\Windows\\Fonts\\simsun.ttc\" }", "Windows drive"},
        {IN_AREA("typeface \"DejaVu Sans\" \"d:/a.ttf\"; text \"a\""), "Windows drive"},
        {"include \"\\\\server\\signs\\a.led\"", "Windows drive"},
        {"pictures T000 { picture star \"a.png\" }\n" IN_AREA("text \"\\T000stra|\""),
         "T000 has no picture 'stra'; did you mean 'star'?"},
        {"config { }", "needs the panel's size"},
        {SIGN_6K "config { size 64x32 }", "the sign block says"},
        {SIGN_6K "config { address 0 }", "from 1 to 32767"},
        {"include \"${a}\"", "cannot use a variable"},
        {"include \"/dev/zero\"", "not a plain file"},
        {SIGN_6K "live a { id 5; text \"a\" }", "ids 0 to 4"},
        {SIGN_6K "live a { run until-expired; text \"a\" }", "expire 30s"},
        {SIGN_6K "live a { overflow \"\\C1\"; text \"a\" }", "no escapes"},
        {SIGN_6K "live a { text \"a\" }\nlive b { text \"b\" }", "overlaps"},
    };

    write_yellow_png("a.png", 8, 8);
    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_sole_error(cases[i][0], cases[i][1]);
}

TEST(the_models_limits_hold)
{
    const char *areas = repeated("area { at 0,%zu0; size 8x10; text \"\" }\n", 9);
    const char *programs = repeated("program P%03zu { area { text \"a\" } }\n", 33);
    const char *live = repeated("live { at 0,%zu0; size 8x10; text \"\" }\n", 6);

    assert_sole_error(formatted("sign { model 5K1 }\nprogram {\n%s}", areas), "a BX-5K1 takes 8");
    compile_cleanly(formatted("sign { model 6K1 }\nprogram {\n%s}", areas));
    assert_sole_error(formatted(SIGN_6K "%s", programs), "too many programs: a BX-6K3 takes 32");
    assert_sole_error(formatted("sign { model 6K1 }\n%s", live), "too many live areas");
    assert_contains(attempt(formatted("sign { model 5K1 }\n%s", live)).printed, "[-Wlive-count]");
    assert_sole_error(
        formatted("sign { model 5K1; size 64x16 }\nlive { effect scroll-left; text \"%s\" }",
                  repeated("a", 500)),
        "a BX-5K1 has room for");
}

TEST(each_warning_can_be_silenced_or_made_an_error)
{
    static const char *const cases[][3] = {
        {"text-overflow", IN_AREA("wrap manual; text \"欢迎光临欢迎光临!\""),
         "text is 136 px wide, area is 128 px"},
        {"text-paged", IN_AREA("size 64x16; text \"欢迎光临!\""),
         "text is 72 px wide, area is 64 px, so it is shown in 2 pages"},
        {"text-paged", IN_AREA("text \"a\\nb\\nc\""), "3 lines"},
        {"too-tall", IN_AREA("size 128x16; font E001; text \"a\""), "font E001 is 24 px high"},
        {"too-tall", "pictures T000 { picture a \"tall.png\" }\n" IN_AREA("text \"\\T000a|\""),
         "picture 'a' is 40 px high"},
        {"blank-glyph", "font O000 { from \"DejaVu Sans\" }\n" IN_AREA("text \"Я　好\""),
         "'好' is blank in font O000"},
        {"expired", PROGRAM_WITH("dates 2026-01-01..2026-12-20"), "ended on 2026-12-20"},
        {"never-plays", PROGRAM_WITH("dates 2026-12-21..2026-12-25; days sat"), "never plays"},
        {"overnight", PROGRAM_WITH("card-hours 22:00..06:00"), "cross midnight"},
        {"lookalike", IN_AREA("text \"5µm\""), "shown as 'μ'"},
        {"mixed-fonts", IN_AREA("wrap manual; text \"a\\FE001b\""), "different heights"},
        {"unknown-font", IN_AREA("text \"\\FE007a\""), "size of E007"},
        {"unknown-font", IN_AREA("text \"\\FK300a\""), "K fonts"},
        {"pixel-units", "sign { model 5K1; size 60x16 }\nprogram { area { text \"a\" } }",
         "BX-5K1"},
        {"live-id", SIGN_6K "live { id 2; text \"a\" }", "no area has id 0"},
        {"model-limit", "live { id 200; size 8x16; text \"a\" }", "no model takes live id 200"},
        {"live-overlap", IN_AREA("text \"a\"") "live kg { text \"${kg}\" }", "live area 'kg'"},
        {"empty", IN_AREA(""), "no 'text'"},
        {"empty", "", "no program"},
        {"no-effect", IN_AREA("voice 1; text \"a\""), "without 'speak'"},
        {"split-number", IN_AREA("text \"今日特价牛肉面128元\""), "as '12' and then '8'"},
        {"split-number", IN_AREA("size 32x16; allow text-paged; text \"a-1.5t\""),
         "as '-1.' and then '5'"},
        {"split-number", IN_AREA("size 48x32; typeface \"DejaVu Sans\"; text \"1234567\""),
         "inside a number"},
        {"lit-background", "pictures T000 { picture a \"white.gif\" }", "'background auto'"},
        {"lost-detail", "pictures T000 { picture a \"clear.gif\" }", "'background white'"},
        {"animated", "pictures T000 { picture a \"film.gif\" }", "first frame"},
    };
    struct bxc_compile_options options = {.build = BXC_BUILD_CHECK, .today = {2026, 12, 21}};

    write_yellow_png("tall.png", 8, 40);
    write_bytes("white.gif", encode_gif((struct gif_spec){.art = "WWW W.W WWW"}));
    write_bytes("clear.gif", encode_gif((struct gif_spec){"WWW W.W WWW", .transparent = 'W'}));
    write_bytes("film.gif", encode_gif((struct gif_spec){"R", .animated = true}));
    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        const char *name = cases[i][0];
        const char *source = cases[i][1];
        struct attempt result = attempt(source);

        assert_contains(result.printed, formatted("[-W%s]", name));
        assert_contains(result.printed, cases[i][2]);
        assert_int_equal(result.status, BXC_OK);
        assert_string_equal(attempt_with(source, options, nullptr).printed, result.printed);
        assert_string_equal(attempt_with(source, options, formatted("no-%s", name)).printed, "");
        assert_int_equal(attempt_with(source, options, "error").status, BXC_BAD_INPUT);
        assert_contains(attempt_with(source, options, formatted("error=%s", name)).printed,
                        "[-Werror=");
        assert_int_equal(attempt_with(source, options, "error=live-count").status, BXC_OK);
    }
}

TEST(what_is_meant_gets_no_warning)
{
    write_bytes("film.gif", encode_gif((struct gif_spec){"R", .animated = true}));
    write_bytes("spacer.gif", encode_gif((struct gif_spec){.art = ".."}));
    compile_cleanly("pictures T000 { picture a \"film.gif\" { allow animated } }");
    compile_cleanly("pictures T000 { allow animated; picture a \"film.gif\" }");
    compile_cleanly("pictures T000 { picture a \"spacer.gif\" }");
    compile_cleanly(IN_AREA("text \"今日特价牛肉面\\n128元\""));
    compile_cleanly(PROGRAM_WITH("dates 2026-12-21; days mon"));
    compile_cleanly(IN_AREA("size 32x16; effect scroll-left; text \"far too long to fit\""));
    compile_cleanly(IN_AREA("allow text-paged; text \"a\\nb\\nc\""));
    assert_contains(
        attempt(SIGN_6K "program { area { size 8x16; allow empty }\narea { at 8,0 } }").printed,
        ":3:1: warning");
}

TEST(the_caret_lines_up_under_chinese_and_tabs)
{
    struct attempt result = attempt(SIGN_6K "program { area {\n\ttext \"欢迎誠\"\n} }");

    assert_contains(result.printed, "test.led:3:10: error: ");
    assert_contains(result.printed, "\n    3 |     text \"欢迎誠\"\n"
                                    "      |               ^~\n");
}

TEST(one_run_reports_mistakes_of_every_stage_in_order)
{
    const char *printed =
        attempt(SIGN_6K "program {\n repeat x\n area { text \"\\C9\"\n speed 'a'\n }\n}").printed;

    assert_int_equal(occurrences(printed, "error:"), 3);
    assert_true(strstr(printed, ":3:9:") < strstr(printed, ":4:15:"));
    assert_true(strstr(printed, ":4:15:") < strstr(printed, ":5:8:"));
}

TEST(a_long_or_hostile_line_is_shown_short_and_harmless)
{
    const char *printed =
        attempt(formatted(IN_AREA("text \"%s\x1b%s\""), repeated("好", 900), repeated("好", 900)))
            .printed;

    assert_contains(printed, "好\\x1B好");
    assert_lacks(printed, "\x1b");
    assert_true(strlen(printed) < 600);
}

TEST(each_limit_is_refused_by_name)
{
    const char *line = formatted("#%s\n", repeated("x", BXC_SOURCE_MAX_LINE_BYTES - 1));
    const char *half = repeated(line, BXC_SOURCE_MAX_BYTES / BXC_SOURCE_MAX_LINE_BYTES / 2);

    compile_cleanly(formatted("%s" IN_AREA("text \"a\""), line));
    assert_sole_error(formatted("#%s", line), "line is too long: the limit is 64 KiB");
    assert_contains(attempt(formatted("%s%s", half, half)).error.message,
                    "the limit for a source is 4 MiB");
    write_text("half.led", half);
    assert_sole_error(formatted("%sinclude \"half.led\"", half), "with its includes is 4 MiB");
    assert_sole_error(repeated("a {\n", 10000), "nested more than 8 deep");
    write_text("nothing.led", "");
    assert_sole_error(repeated("include \"nothing.led\"\n", BXC_SOURCE_MAX_INCLUDES + 1),
                      "too many includes");
    assert_sole_error(formatted(IN_AREA("%s"), repeated("text \"0123456789\"\n", 6000)),
                      "the text is too long");
    assert_sole_error(formatted(IN_AREA("speed %s"), repeated("1 ", 3000)),
                      "the limit here is 4096 bytes");
    assert_sole_error(
        formatted(SIGN_6K "live { effect scroll-up; text \"%s\" }", repeated("${v%zu}", 65)),
        "too many variables");
    assert_sole_error(formatted("font E000 { from %s }", repeated("f%zu ", 17)), "too many fonts");
    assert_int_equal(occurrences(attempt(repeated("x%zu\n", 100000)).printed, "error:"),
                     BXC_MAX_ERRORS);
    assert_int_equal(
        occurrences(attempt(repeated("program P%03zu { }\n", 500)).printed, "warning:"),
        BXC_MAX_WARNINGS);
}

TEST(includes_that_never_end_are_refused)
{
    write_text("a.led", "include \"b.led\"");
    write_text("b.led", "include \"./a.led\"");
    assert_sole_error("include \"a.led\"", "the includes form a cycle");
    for (int i = 0; i <= BXC_SOURCE_MAX_INCLUDE_DEPTH; i++)
        write_text(formatted("%d.led", i), formatted("include \"%d.led\"", i + 1));
    assert_sole_error("include \"0.led\"", "nested more than 16 deep");
}

TEST(values_and_pictures_cannot_multiply_without_limit)
{
    struct bxc_compile_options options = {.variables =
                                              variables_of("v", repeated("a", 60000), nullptr)};
    const char *programs =
        repeated("program P%03zu { area { effect scroll-up; text ${v} } }\n", 200);

    assert_contains(
        attempt_with(formatted("sign { size 128x32 }\n%s", programs), options, nullptr).printed,
        "too much text");
    write_yellow_png("big.png", 1024, 1024);
    assert_sole_error(formatted("pictures T000 {\n%s}", repeated("picture p%zu \"big.png\"\n", 70)),
                      "too much to draw");
    assert_sole_error(repeated("font O%03zu { size 64x64; from \"DejaVu Sans\" }\n", 20),
                      "the limit for a sign is 64 MiB");
}

TEST(counts_that_no_model_takes_are_warned_of_with_no_model)
{
    static const struct {
        const char *frame, *block;
        size_t most;
    } cases[] = {
        {"%s", "program P%03zu { area { size 8x16; text \"a\" } }\n", 32},
        {"program { %s }", "area { at 0,%zu00; size 8x16; text \"a\" }\n", 10},
        {"%s", "live { allow live-count; at 0,%zu00; size 8x16; text \"a\" }\n", 8},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct attempt result =
            attempt(formatted(cases[i].frame, repeated(cases[i].block, cases[i].most + 1)));

        assert_int_equal(result.status, BXC_OK);
        assert_contains(result.printed, "[-Wmodel-limit]");
        compile_cleanly(formatted(cases[i].frame, repeated(cases[i].block, cases[i].most)));
    }
    compile_cleanly(SIGN_6K "live { id 3; allow live-id; text \"a\" }");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_mistake_gets_one_error_that_names_it),
        cmocka_unit_test(the_models_limits_hold),
        cmocka_unit_test(each_warning_can_be_silenced_or_made_an_error),
        cmocka_unit_test(what_is_meant_gets_no_warning),
        cmocka_unit_test(the_caret_lines_up_under_chinese_and_tabs),
        cmocka_unit_test(one_run_reports_mistakes_of_every_stage_in_order),
        cmocka_unit_test(a_long_or_hostile_line_is_shown_short_and_harmless),
        cmocka_unit_test(each_limit_is_refused_by_name),
        cmocka_unit_test(includes_that_never_end_are_refused),
        cmocka_unit_test(values_and_pictures_cannot_multiply_without_limit),
        cmocka_unit_test(counts_that_no_model_takes_are_warned_of_with_no_model),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
