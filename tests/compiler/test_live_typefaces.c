/* Live values spelt with pictures. */
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "formats/pictures.h"
#include "layout/measure.h"
#include "tests/compiler/sources.h"

#define LIVE(statements) \
    SIGN_6K "live w { typeface \"DejaVu Sans\" \"WenQuanYi Zen Hei\"\n" statements " }"

static struct bxc_live_render render;

static void render_with(const struct bxc_compiled *compiled, const char *value)
{
    struct bxc_error error;

    assert_ok(
        bxc_live_render(&compiled->live[0], variables_of("v", value, nullptr), &render, &error),
        &error);
}

static struct bxc_pictures library_of(const struct bxc_compiled *compiled)
{
    struct bxc_pictures library;
    struct bxc_error error;

    assert_ok(bxc_pictures_read(compiled_file(compiled, "T999"), test_arena(), &library, &error),
              &error);
    return library;
}

/* The pictures that a value is shown with. Each must be in the library, and no font is used. */
struct calls {
    const struct bxc_picture *items[128];
    size_t count;
};

static struct calls calls_for(const struct bxc_compiled *compiled, const char *value)
{
    struct bxc_pictures library = library_of(compiled);
    struct calls calls = {};
    struct bxc_text_item item;

    render_with(compiled, value);
    for (struct bxc_bytes text = render.area.text; bxc_text_next(&text, &item);) {
        size_t i = 0;

        if (item.kind == BXC_TEXT_COLOR || item.kind == BXC_TEXT_NEWLINE)
            continue;
        assert_int_equal(item.kind, BXC_TEXT_PICTURE);
        while (i < library.count && !bxc_bytes_equal(library.items[i].name, item.picture))
            i++;
        assert_true(i < library.count);
        calls.items[calls.count++] = &library.items[i];
    }
    return calls;
}

static const char *text_for(const struct bxc_compiled *compiled, const char *value)
{
    render_with(compiled, value);
    return card_text_of(render.area.text);
}

static unsigned colors_of(const struct bxc_picture *picture)
{
    unsigned colors = 0;

    for (int y = 0; y < picture->dots.size.height_px; y++) {
        for (int x = 0; x < picture->dots.size.width_px; x++)
            colors |= bxc_dots_get(&picture->dots, x, y);
    }
    return colors;
}

TEST(every_branch_is_in_the_library_and_no_font_is_needed)
{
    struct bxc_compiled compiled =
        compile_cleanly(LIVE("color green; text \"余 ${v:3|无}\"; when v < 10 { color yellow }\n"
                             "when v <= 0 { color red; text \"已满\" }"));
    struct calls plenty = calls_for(&compiled, "120");
    struct calls few = calls_for(&compiled, "7");
    struct calls none = calls_for(&compiled, "0");

    assert_int_equal(compiled.files.count, 1);
    assert_int_equal(compiled.absent_font_count, 0);
    assert_int_equal(plenty.count, 4);
    assert_int_equal(colors_of(plenty.items[0]) | colors_of(plenty.items[3]), BXC_GREEN);
    assert_int_equal(colors_of(few.items[1]), BXC_DARK);
    assert_int_equal(colors_of(few.items[3]), BXC_YELLOW);
    assert_int_equal(none.count, 1);
    assert_int_equal(colors_of(none.items[0]), BXC_RED);
    assert_int_equal(colors_of(calls_for(&compiled, nullptr).items[3]), BXC_GREEN);
    assert_int_equal(render.warning_count, 0);
}

TEST(digits_signs_and_padding_are_of_one_width_in_a_proportional_face)
{
    struct bxc_compiled compiled = compile_cleanly(
        "live { size 256x32; typeface \"WenQuanYi Zen Hei\" 23; text \"${v:13}\" }");
    struct calls calls = calls_for(&compiled, "-1234567890");

    assert_int_equal(calls.count, 13);
    for (size_t i = 1; i < calls.count; i++)
        assert_true(bxc_size_equal(calls.items[i]->dots.size, calls.items[0]->dots.size));
}

TEST(a_feed_calls_the_pictures_that_the_upload_made)
{
    static const char source[] =
        LIVE("size 128x16; text \"${v} 吨\"") "\nprogram { area { at 0,16; "
                                              "typeface \"DejaVu Sans\"; text \"Gate\" } }";
    struct bxc_compiled whole = compile_cleanly(source);
    struct attempt feed =
        attempt_with(source, (struct bxc_compile_options){.build = BXC_BUILD_LIVE}, nullptr);

    assert_string_equal(text_for(&feed.compiled, "12.5"), text_for(&whole, "12.5"));
    assert_string_equal(feed.compiled.absent_libraries[0].text, "T999");
    assert_bytes(feed.compiled.live_pictures.bytes, compiled_file(&whole, "T999"));
}

TEST(a_character_outside_the_list_is_treated_like_one_that_a_font_lacks)
{
    struct bxc_compiled compiled = compile_cleanly(LIVE("characters \"A-Za-z京\"; text \"${v}\""));

    calls_for(&compiled, "京Az 1/2");
    assert_int_equal(render.warning_count, 0);
    assert_string_equal(text_for(&compiled, "Koln"), text_for(&compiled, "Köln"));
    assert_string_equal(text_for(&compiled, "A?"), text_for(&compiled, "A沪"));
    render_with(&compiled, "沪");
    assert_contains(render.warnings[0], "${v}: '沪' (U+6CAA) is not among the area's 'characters'");
    assert_int_equal(calls_for(&compiled, "\\C2\\n").count, 5);
}

TEST(hebrew_is_turned_round_and_arabic_is_joined)
{
    struct bxc_compiled compiled = compile_cleanly(LIVE("characters \"א-תء-ي\"; text \"${v}\""));
    struct bxc_bytes alef = calls_for(&compiled, "א").items[0]->name;
    struct calls word = calls_for(&compiled, "אב 12");
    struct calls joined = calls_for(&compiled, "ببب");

    assert_bytes(word.items[4]->name, alef);
    assert_bytes(word.items[0]->name, calls_for(&compiled, "1").items[0]->name);
    assert_false(bxc_bytes_equal(joined.items[0]->name, joined.items[1]->name));
    assert_false(bxc_bytes_equal(joined.items[1]->name, joined.items[2]->name));
    assert_int_equal(calls_for(&compiled, "لا").count, 1);
    assert_int_equal(render.warning_count, 0);
}

TEST(speech_has_the_words_and_a_value_can_choose_a_picture)
{
    write_yellow_png("up.png", 8, 8);

    struct bxc_compiled compiled = compile_cleanly(
        "sign { model BX-6K3-YY; size 128x32 }\npictures T000 { picture 7 \"up.png\" }\n"
        "live { typeface \"WenQuanYi Zen Hei\"; text \"重${v}\\T000${v}|\"; speak }");
    assert_contains(text_for(&compiled, "7"), "|\\T0007|");
    assert_int_equal(render.area.speech.mode, BXC_SPEAK_OWN_TEXT);
    assert_contains(card_text_of(render.area.speech.text), "重7");
}

static bool size_of(const void *library, struct bxc_name, struct bxc_bytes name,
                    struct bxc_size *size)
{
    const struct bxc_pictures *pictures = library;

    for (size_t i = 0; i < pictures->count; i++) {
        if (bxc_bytes_equal(pictures->items[i].name, name))
            *size = pictures->items[i].dots.size;
    }
    return true;
}

TEST(a_number_is_shown_whole_on_one_line_or_as_the_mark)
{
    static const char *const layouts[] = {"", "wrap manual", "align right; lines single"};
    struct bxc_random random = {3};

    for (int round = 0; round < 30; round++) {
        struct attempt result =
            attempt(formatted("live { size %ux32; %s; typeface \"DejaVu Sans\"; text \"9.${v}\" }",
                              40 + bxc_random_below(&random, 80), layouts[round % 3]));
        struct bxc_pictures library = library_of(&result.compiled);
        struct bxc_sizes sizes = {nullptr, size_of, &library};
        struct bxc_bytes mark = calls_for(&result.compiled, "#").items[2]->name;

        for (size_t digits = 1; digits < 16; digits++) {
            struct calls calls =
                calls_for(&result.compiled, formatted("%.*s", (int)digits, "012345678901234"));
            struct bxc_measure measure = bxc_area_measure(&render.area, &sizes);

            assert_int_equal(measure.line_count, 1);
            assert_false(measure.cut);
            assert_true(calls.count == digits + 2 || bxc_bytes_equal(calls.items[0]->name, mark));
        }
    }
}

TEST(a_long_value_is_cut_to_the_frame)
{
    struct bxc_compiled compiled = compile_cleanly(
        "sign { model BX-5K1; size 128x16 }\nlive { typeface \"DejaVu Sans\"; effect scroll-left\n"
        "characters a; text \"${v}\" }");
    char value[200] = {};

    memset(value, 'a', sizeof value - 1);
    assert_in_range(calls_for(&compiled, value).count, 28, 34);
    assert_contains(render.warnings[0], "is too long for an area");
}

TEST(mistakes_are_named)
{
    static const char *const cases[][2] = {
        {LIVE("effect scroll-left; text \"${v:80}\""), "each character of a value takes 14"},
        {LIVE("text \"\\C${c}${v}\""), "'when' can choose a colour"},
        {LIVE("text \"${v} ก\""), "3:12: error: the typeface has no 'ก'"},
        {LIVE("characters \"ก\"; text \"${v}\""), "3:12: error: the typeface has no 'ก'"},
        {LIVE("characters \"Z-A\"; text \"${v}\""), "a range runs backwards"},
        {LIVE("characters \"一-龥\"; text \"${v}\""), "too many characters: the limit is 4096"},
        {LIVE("characters \"ี\"; text \"${v}\""), "sits on another letter"},
        {LIVE("text \"${v:14}\"; lines single; wrap manual"), "so it is cut"},
        {SIGN_6K "live { characters A; text \"${v}\" }",
         "'characters' has no effect without 'typeface'"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_contains(attempt(cases[i][0]).printed, cases[i][1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_branch_is_in_the_library_and_no_font_is_needed),
        cmocka_unit_test(digits_signs_and_padding_are_of_one_width_in_a_proportional_face),
        cmocka_unit_test(a_feed_calls_the_pictures_that_the_upload_made),
        cmocka_unit_test(a_character_outside_the_list_is_treated_like_one_that_a_font_lacks),
        cmocka_unit_test(hebrew_is_turned_round_and_arabic_is_joined),
        cmocka_unit_test(speech_has_the_words_and_a_value_can_choose_a_picture),
        cmocka_unit_test(a_number_is_shown_whole_on_one_line_or_as_the_mark),
        cmocka_unit_test(a_long_value_is_cut_to_the_frame),
        cmocka_unit_test(mistakes_are_named),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
