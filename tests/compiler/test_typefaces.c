/* Areas whose text the compiler draws. */
#include <string.h>

#include "formats/pictures.h"
#include "tests/compiler/sources.h"

#define DRAWN(statements) IN_AREA("typeface \"DejaVu Sans\"; " statements)

struct drawing {
    struct bxc_area area;
    struct bxc_pictures library;
    const char *outline;             /* the card text with @ for each picture */
    const struct bxc_dots *dots[16]; /* of those pictures */
};

static struct drawing draw(const char *source)
{
    struct bxc_compiled compiled = compile_cleanly(source);
    struct drawing drawing = {compiled_program(&compiled, "P000").areas[0], .outline = ""};
    struct bxc_text_item item;
    struct bxc_error error;
    size_t count = 0;

    assert_ok(
        bxc_pictures_read(compiled_file(&compiled, "T999"), test_arena(), &drawing.library, &error),
        &error);
    for (struct bxc_bytes text = drawing.area.text; bxc_text_next(&text, &item);) {
        bool is_picture = item.kind == BXC_TEXT_PICTURE;

        drawing.outline =
            formatted("%s%s", drawing.outline, is_picture ? "@" : card_text_of(item.bytes));
        if (is_picture) {
            const struct bxc_picture *picture = drawing.library.items;

            while (!bxc_bytes_equal(picture->name, item.picture))
                assert_true(++picture < drawing.library.items + drawing.library.count);
            assert_true(count < BXC_COUNT(drawing.dots));
            drawing.dots[count++] = &picture->dots;
        }
    }
    assert_true(count > 0);
    return drawing;
}

/* The colours of the columns from left to right, without repeats: "12" is red, then green. */
static const char *colors_of(const struct bxc_dots *dots)
{
    const char *colors = "";
    uint8_t last = BXC_DARK;

    assert_non_null(dots);
    for (int x = 0; x < dots->size.width_px; x++) {
        for (int y = 0; y < dots->size.height_px; y++) {
            uint8_t color = bxc_dots_get(dots, x, y);

            if (color != BXC_DARK && color != last)
                colors = formatted("%s%u", colors, last = color);
        }
    }
    return colors;
}

TEST(a_greeting_costs_hundreds_of_bytes)
{
    struct bxc_compiled compiled = compile_cleanly(DRAWN("text \"Добро\""));

    assert_int_equal(compiled.files.count, 2);
    assert_in_range(compiled_file(&compiled, "T999").size, 100, 500);
    assert_int_equal(compiled.absent_font_count, 0);
}

TEST(colours_are_drawn_into_the_picture)
{
    struct drawing drawing = draw(DRAWN("color yellow; text \"Да \\C2нет\""));

    assert_string_equal(drawing.outline, "@");
    assert_string_equal(colors_of(drawing.dots[0]), "32");
}

TEST(identical_pictures_are_shared)
{
    struct drawing drawing = draw(DRAWN("text \"Привет\"; text \"Привет\""));

    assert_string_equal(drawing.outline, "@\\n@");
    assert_int_equal(drawing.library.count, 1);
}

TEST(text_wraps_to_the_area_and_a_ticker_goes_in_strips)
{
    assert_string_equal(draw(DRAWN("text \"Добро пожаловать\"")).outline, "@\\n@");

    struct drawing ticker =
        draw(DRAWN("size 64x16; effect scroll-left; text \"Добро пожаловать\""));
    assert_lacks(ticker.outline, "\\n");
    assert_contains(ticker.outline, "@@");
    assert_int_equal(ticker.dots[0]->size.width_px, 64);
}

TEST(clock_fields_stay_the_cards_with_their_font_and_colour)
{
    assert_string_equal(draw(DRAWN("text \"Час \\C2\\DH:\\DM\"")).outline, "@\\C2\\DH@\\DM");
    assert_string_equal(
        draw(IN_AREA("typeface \"DejaVu Sans\" 24; font E001; text \"Я\\DS\"")).outline,
        "@\\FE001\\C1\\DS");
}

TEST(right_to_left_text_goes_round_a_clock_that_keeps_its_order)
{
    struct drawing drawing = draw(DRAWN("text \"\\C2שעה \\C1\\DH:\\DM\\C3 כן\""));

    assert_string_equal(drawing.outline, "@\\C1\\DH@\\DM@");
    assert_string_equal(colors_of(drawing.dots[0]), "3");
    assert_string_equal(colors_of(drawing.dots[2]), "2");
}

TEST(speech_gets_the_words_and_not_the_pictures)
{
    struct bxc_area area =
        draw("program { area { size 64x16; typeface \"DejaVu Sans\"; speak; text \"Stop\" } }")
            .area;

    assert_int_equal(area.speech.mode, BXC_SPEAK_OWN_TEXT);
    assert_string_equal(card_text_of(area.speech.text), "Stop");
}

TEST(a_program_built_alone_matches_the_library_and_needs_it)
{
    static const char source[] =
        "sign { size 128x32; typeface-library T500 }\n"
        "program P000 { area { typeface \"DejaVu Sans\"; text \"Да\" } }\n"
        "program P001 { area { typeface \"DejaVu Sans\"; text \"Нет\" } }\n";
    struct bxc_compiled all = compile_cleanly(source);
    struct bxc_compiled one =
        attempt_with(source, (struct bxc_compile_options){.build = BXC_BUILD_ONE, .name = {"P001"}},
                     nullptr)
            .compiled;

    assert_bytes(compiled_file(&one, "P001"), compiled_file(&all, "P001"));
    assert_int_equal(one.need_count, 1);
    assert_string_equal(one.needs[0].text, "T500");
}

TEST(a_character_that_the_typeface_lacks_is_pointed_at)
{
    assert_contains(attempt(DRAWN("text \"Да \\C2好\"")).printed, "test.led:2:54: error: ");
    compile_cleanly(IN_AREA("typeface \"DejaVu Sans\" \"WenQuanYi Zen Hei\" 16; text \"Да 好\""));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_greeting_costs_hundreds_of_bytes),
        cmocka_unit_test(colours_are_drawn_into_the_picture),
        cmocka_unit_test(identical_pictures_are_shared),
        cmocka_unit_test(text_wraps_to_the_area_and_a_ticker_goes_in_strips),
        cmocka_unit_test(clock_fields_stay_the_cards_with_their_font_and_colour),
        cmocka_unit_test(right_to_left_text_goes_round_a_clock_that_keeps_its_order),
        cmocka_unit_test(speech_gets_the_words_and_not_the_pictures),
        cmocka_unit_test(a_program_built_alone_matches_the_library_and_needs_it),
        cmocka_unit_test(a_character_that_the_typeface_lacks_is_pointed_at),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
