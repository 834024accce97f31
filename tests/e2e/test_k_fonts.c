/* Text in K fonts, from a source to the wire and back. The bytes follow the vendor's C# demo. */
#include <string.h>

#include "tests/layout/fixtures.h"
#include "tests/support/process.h"

#define FK300 "5c 46 4b 33 30 30"

static void write_source(const char *blocks)
{
    write_bytes("k.led", bxc_bytes_of(formatted("sign { model 6K3; size 128x32 }\n"
                                                "font K300 { size 8x16 }\n%s\n",
                                                blocks)));
}

static struct outcome compile_area(const char *statements)
{
    write_source(formatted("program { area { %s } }", statements));
    return run("bxc k.led -o P000");
}

/* The text is the last thing before the file's CRC, and follows its length. */
static void assert_compiles_to(const char *statements, const char *expected)
{
    struct bxc_bytes text = hex(formatted("%02zx 00 00 00 %s", hex(expected).size, expected));
    struct outcome outcome = compile_area(statements);
    struct bxc_bytes file = read_bytes(scratch("P000"));

    assert_exit(outcome, 0);
    assert_null(strstr(outcome.err, "warning"));
    assert_bytes(bxc_bytes_slice(file, file.size - 2 - text.size, text.size), text);
}

TEST(characters_are_utf16_and_escapes_are_not)
{
    assert_compiles_to("text \"a\\FK300Д1\\C2\\n\\DHé\\FE000b好\"",
                       "61 " FK300 " 04 14 00 31 5c 43 32 5c 6e 5c 44 48 00 e9"
                       " 5c 46 45 30 30 30 62 ba c3");
    assert_compiles_to("font K300; color green; text \"한\"; text \"𠮷\"",
                       FK300 " 5c 43 32 d5 5c 5c 6e d8 42 df b7");
}

TEST(speech_is_not_in_the_areas_k_font)
{
    write_bytes(
        "speech.led",
        bxc_bytes_of("program { area { size 64x16; font K300; text \"Д\"; speak \"好\" } }"));
    assert_contains(run_ok("bxc speech.led -o P001 && od -An -v -w200 -tx1 P001").out,
                    "02 00 00 00 ba c3");
}

TEST(what_cannot_work_is_said)
{
    struct outcome outcome = compile_area("font K300; text \"屆\"");

    assert_exit(outcome, 1);
    assert_contains(outcome.err, "would be taken for an escape");
    assert_contains(compile_area("font K300 E000; text \"a\"").err, "name the K font last");
    assert_contains(compile_area("font K600; text \"한\"").err, "K600 is taken as 16x16");
    assert_contains(compile_area("font K300; wrap manual; text \"Добро пожаловать!\"").err,
                    "text is 136 px wide");
    write_bytes("old.led", bxc_bytes_of("sign { model 5K1; size 64x16 }\n"
                                        "program { area { text \"\\FK300Д\" } }"));
    assert_contains(run_ok("bxc old.led -o P001").err, "a BX-5K1 has no K fonts");
}

TEST(it_is_inspected_decoded_and_decompiled)
{
    static const char text[] = "\\FK300Да 山\"${a}\\n한\\FO000好";

    assert_exit(compile_area("text \"\\FK300Да 山\\\"\\${a}\\n한\\FO000好\""), 0);

    const char *json = run_ok("bxc inspect P000 --json").out;
    assert_string_equal(json_at(json, "files.0.areas.0.text"), text);
    assert_null(strstr(json, "control character"));
    assert_contains(run_ok("bxc upload P000 --dry-run | bxc decode").out, text);
    assert_null(strstr(run_ok("bxc decompile P000 -o back.led").err, "warning"));
    run_ok("bxc back.led -o back/ && cmp P000 back/P000");
}

TEST(a_live_value_and_a_special_page_are_utf16_too)
{
    write_source("live { font K300; text \"${a}\" }");
    assert_contains(run_ok("echo a=한7 | bxc live k.led --dry-run").out, FK300 " d5 5c 00 37");
    assert_contains(run_ok("echo a=12345678901234567 | bxc live k.led --dry-run").out,
                    FK300 " 00 23 00 23 00 23");
    write_source("live { text \"\\FK300${a}\\FE000${a}\" }");
    assert_contains(run_ok("echo a=ñ | bxc live k.led --dry-run").out,
                    FK300 " 00 f1 5c 46 45 30 30 30 6e");
    assert_contains(run_ok("bxc ctl special page 0 '\\FK300Д\\C2a\\FE000a' --dry-run").out,
                    FK300 " 04 14 5c 43 32 00 61 5c 46 45 30 30 30 61");
}

/* How many LEDs are lit in the cell that starts at that column. */
static int lit_in_cell(const struct bxc_bitmap *screen, int left_px)
{
    int count = 0;

    for (int i = 0; i < 8 * 16; i++)
        count += screen->pixels[i / 8 * screen->size.width_px + left_px + i % 8] != BXC_DARK;
    return count;
}

TEST(a_preview_draws_each_character_in_its_cell_with_a_stand_in)
{
    write_source("program { area { font K300; text \"Ж г\" } }");

    struct outcome outcome = run_ok("bxc preview k.led -o k.png --scale 1");
    struct bxc_bitmap screen = pure_bitmap(decode_png(read_bytes(scratch("k.png"))));
    assert_contains(outcome.err, "font K300 is drawn with a stand-in (8x16)");
    assert_true(lit_in_cell(&screen, 0) > lit_in_cell(&screen, 16));
    assert_true(lit_in_cell(&screen, 16) > 0);
    assert_int_equal(lit_in_cell(&screen, 8) + lit_in_cell(&screen, 24), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(characters_are_utf16_and_escapes_are_not),
        cmocka_unit_test(speech_is_not_in_the_areas_k_font),
        cmocka_unit_test(what_cannot_work_is_said),
        cmocka_unit_test(it_is_inspected_decoded_and_decompiled),
        cmocka_unit_test(a_live_value_and_a_special_page_are_utf16_too),
        cmocka_unit_test(a_preview_draws_each_character_in_its_cell_with_a_stand_in),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
