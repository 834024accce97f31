#include <string.h>

#include "base/random.h"
#include "fontgen/typeface.h"
#include "tests/fontgen/material.h"

#define SANS "DejaVu Sans"
#define WORLD FROM(SANS, "Noto Sans Thai", "Noto Sans Devanagari", "WenQuanYi Micro Hei")

static struct bxc_fontgen fontgen;
static struct bxc_error error;

static enum bxc_status try_text(struct bxc_typeface typeface, const char *text, uint16_t wrap_px,
                                struct bxc_shaped_text *shaped)
{
    struct bxc_text_run run = {bxc_bytes_of(text), BXC_RED};

    return bxc_typeface_draw(&fontgen, &typeface,
                             &(struct bxc_paragraph){&run, 1, .wrap_px = wrap_px}, test_arena(),
                             shaped, &error);
}

static struct bxc_shaped_text wrapped(const char *text, uint16_t wrap_px)
{
    struct bxc_shaped_text shaped;

    assert_ok(try_text((struct bxc_typeface){WORLD, 16}, text, wrap_px, &shaped), &error);
    return shaped;
}

static const struct bxc_bitmap *line(const char *text)
{
    struct bxc_shaped_text shaped = wrapped(text, 0);

    assert_int_equal(shaped.line_count, 1);
    return shaped.lines;
}

static int width(const char *text)
{
    return line(text)->size.width_px;
}

/* Draws the first text red and the second green. */
static const struct bxc_bitmap *two_colours(const char *red, const char *green)
{
    struct bxc_text_run runs[] = {{bxc_bytes_of(red), BXC_RED}, {bxc_bytes_of(green), BXC_GREEN}};
    struct bxc_shaped_text shaped;

    assert_ok(bxc_typeface_draw(&fontgen, &(struct bxc_typeface){WORLD, 16},
                                &(struct bxc_paragraph){runs, .run_count = 2}, test_arena(),
                                &shaped, &error),
              &error);
    return shaped.lines;
}

struct box {
    int left, right, top, bottom;
};

static struct box box_of(const struct bxc_bitmap *bitmap, uint8_t color)
{
    struct box box = {INT16_MAX, -1, INT16_MAX, -1};

    for (int y = 0; y < bitmap->size.height_px; y++) {
        for (int x = 0; x < bitmap->size.width_px; x++) {
            if (bxc_bitmap_get(bitmap, x, y) & color)
                box = (struct box){BXC_MIN(box.left, x), BXC_MAX(box.right, x), BXC_MIN(box.top, y),
                                   y};
        }
    }
    assert_true(box.right >= 0);
    return box;
}

static int dark_columns(const struct bxc_bitmap *bitmap)
{
    struct box box = box_of(bitmap, BXC_WHITE);
    int count = 0;

    for (int x = box.left; x <= box.right; x++) {
        int lit = 0;

        for (int y = box.top; y <= box.bottom; y++)
            lit |= bxc_bitmap_get(bitmap, x, y);
        count += !lit;
    }
    return count;
}

TEST(a_bitmap_font_is_drawn_pixel_for_pixel)
{
    struct bxc_typeface typeface = {FROM(write_text("tiny.bdf", tiny_bdf)), 7};
    struct bxc_shaped_text shaped;

    assert_ok(try_text(typeface, "Fg", 0, &shaped), &error);
    assert_string_equal(bitmap_art(shaped.lines), ".RRRR....... .R.......... .RRR..RRR... "
                                                  ".R....R.R... .R....RRR... ........R... "
                                                  "......RR....");
    typeface.height_px = 6;
    assert_int_equal(try_text(typeface, "Fg", 0, &shaped), BXC_BAD_INPUT);
    assert_contains(error.message, "it takes 7");
}

TEST(a_bitmap_family_falls_back_to_a_size_that_fits)
{
    struct bxc_shaped_text shaped;

    assert_ok(
        try_text((struct bxc_typeface){FROM("WenQuanYi Bitmap Song"), 16}, "欢迎 gy", 0, &shaped),
        &error);
    assert_true(box_of(shaped.lines, BXC_RED).bottom >= 14);
}

TEST(arabic_letters_join_even_across_colours)
{
    assert_int_equal(dark_columns(line("سلم")), 0);
    assert_int_equal(dark_columns(two_colours("س", "لم")), 0);
    assert_true(dark_columns(line("س\u200Cل\u200Cم")) > 0);
}

TEST(right_to_left_text_starts_at_the_right_but_its_numbers_do_not)
{
    const struct bxc_bitmap *hebrew = two_colours("של", "ום");
    const struct bxc_bitmap *number = two_colours("1", "2 ש");

    assert_true(box_of(hebrew, BXC_GREEN).right < box_of(hebrew, BXC_RED).left);
    assert_true(box_of(number, BXC_GREEN).left < box_of(number, BXC_RED).left);
    assert_true(box_of(number, BXC_GREEN).right > box_of(number, BXC_RED).right);
    assert_true(wrapped("25 مرحبا Hi", 0).right_to_left);
    assert_false(wrapped("Hi مرحبا", 0).right_to_left);
    assert_false(wrapped("، Hi", 0).right_to_left); /* Arabic's comma has no direction */
    assert_true(wrapped("\u2066Hi\u2069 שלום", 0).right_to_left);
}

TEST(marks_sit_on_their_letters)
{
    assert_int_equal(width("ที่"), width("ท"));
    assert_true(box_of(line("ที่"), BXC_RED).top < box_of(line("ท"), BXC_RED).top);
    assert_string_equal(bitmap_art(line("Vie\u0323\u0302t")), bitmap_art(line("Việt")));
    assert_true(width("क्ष") < width("कष"));
}

TEST(texts_in_one_script_share_a_size_and_a_baseline)
{
    struct box alone = box_of(line("n"), BXC_RED);
    struct box beside = box_of(two_colours("n", " Jumpy"), BXC_RED);
    const struct bxc_bitmap *mixed = two_colours("H", "ท");

    assert_memory_equal(&alone, &beside, sizeof alone);
    assert_int_equal(box_of(mixed, BXC_RED).bottom, box_of(mixed, BXC_GREEN).bottom);
}

static void assert_lines(const char *text, int wrap_px, const char *first, const char *second)
{
    struct bxc_shaped_text shaped = wrapped(text, wrap_px);

    assert_int_equal(shaped.line_count, 2);
    assert_int_equal(shaped.lines[0].size.width_px, width(first));
    assert_int_equal(shaped.lines[1].size.width_px, width(second));
}

TEST(lines_break_at_the_best_place_that_fits)
{
    assert_lines("car park full", width("car park fu"), "car park", "full");
    assert_lines("car park  full", width("car park"), "car park", "full");
    assert_lines("no pay\u00A0here", width("no pay her"), "no", "pay here");
    assert_lines("weighbridge", width("weighb"), "weighb", "ridge");
    assert_lines("欢迎光临", width("欢迎光"), "欢迎光", "临");
    assert_lines("欢迎光，临", width("欢迎光"), "欢迎", "光，临");
    assert_lines("ประเทศไทย", width("ประเทศไท"), "ประเทศ", "ไทย");
    assert_lines("שלום עולם", width("שלום עו"), "שלום", "עולם");
}

TEST(no_line_is_wider_than_asked_unless_it_is_one_letter)
{
    static const char *const words[] = {"Привет ", "مرحبا", " ",     "ที่จอด",
                                        "欢迎",    "f-",    "स्वागत", "Wj"};
    struct bxc_random random = {5};

    for (int i = 0; i < 60; i++) {
        struct bxc_buffer text = {};
        int wrap_px = 24 + (int)bxc_random_below(&random, 80);

        for (int n = 0; n < 8; n++)
            bxc_put_text(&text, words[bxc_random_below(&random, BXC_COUNT(words))]);
        struct bxc_shaped_text shaped = wrapped((const char *)keep(&text).data, wrap_px);
        for (size_t n = 0; n < shaped.line_count; n++) {
            assert_in_range(shaped.lines[n].size.width_px, 1, wrap_px);
            assert_int_equal(shaped.lines[n].size.height_px, 16);
        }
    }
    assert_int_equal(wrapped("WWW", 2).line_count, 3);
}

TEST(spaces_at_the_ends_keep_their_width_and_nothing_gives_no_line)
{
    assert_true(width("at ") > width("at"));
    assert_int_equal(wrapped("", 0).line_count, 0);
}

TEST(a_missing_character_is_placed_and_a_font_suggested)
{
    struct bxc_shaped_text shaped;

    assert_int_equal(try_text((struct bxc_typeface){FROM(SANS), 16}, "é ก", 0, &shaped),
                     BXC_BAD_INPUT);
    assert_int_equal(shaped.missing, 0x0E01);
    assert_int_equal(shaped.missing_offset, 3);
    assert_contains(error.message, "has no 'ก' (U+0E01); \"");
}

static const char *repeated(char letter, size_t count)
{
    struct bxc_buffer text = {};

    bxc_put_fill(&text, letter, count);
    return (const char *)keep(&text).data;
}

TEST(text_past_the_limits_is_refused)
{
    struct bxc_typeface typeface = {FROM(SANS), 16};
    struct bxc_shaped_text shaped;

    assert_ok(try_text(typeface, repeated('i', BXC_TYPEFACE_MAX_CHARACTERS), 128, &shaped), &error);
    assert_int_equal(
        try_text(typeface, repeated('i', BXC_TYPEFACE_MAX_CHARACTERS + 1), 128, &shaped),
        BXC_BAD_INPUT);
    assert_contains(error.message, "the limit for a paragraph is 8192");
    assert_int_equal(try_text(typeface, repeated('W', 1000), 0, &shaped), BXC_BAD_INPUT);
    assert_contains(error.message, "the limit for a line is 8192");
    typeface.height_px = BXC_TYPEFACE_MAX_PX + 1;
    assert_int_equal(try_text(typeface, "a", 0, &shaped), BXC_BAD_INPUT);
    assert_contains(error.message, "5 to 255 pixels high");
}

TEST(a_vendors_table_is_no_typeface)
{
    struct bxc_typeface typeface = {FROM(write_text("a.dzk", "x")), 16};
    const char *path;

    assert_int_equal(bxc_typeface_check_source(&fontgen, &typeface, 0, &path, &error),
                     BXC_BAD_INPUT);
    assert_contains(error.message, "must be a Unicode font");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bitmap_font_is_drawn_pixel_for_pixel),
        cmocka_unit_test(a_bitmap_family_falls_back_to_a_size_that_fits),
        cmocka_unit_test(arabic_letters_join_even_across_colours),
        cmocka_unit_test(right_to_left_text_starts_at_the_right_but_its_numbers_do_not),
        cmocka_unit_test(marks_sit_on_their_letters),
        cmocka_unit_test(texts_in_one_script_share_a_size_and_a_baseline),
        cmocka_unit_test(lines_break_at_the_best_place_that_fits),
        cmocka_unit_test(no_line_is_wider_than_asked_unless_it_is_one_letter),
        cmocka_unit_test(spaces_at_the_ends_keep_their_width_and_nothing_gives_no_line),
        cmocka_unit_test(a_missing_character_is_placed_and_a_font_suggested),
        cmocka_unit_test(text_past_the_limits_is_refused),
        cmocka_unit_test(a_vendors_table_is_no_typeface),
    };
    int failures = cmocka_run_group_tests(tests, nullptr, nullptr);

    bxc_fontgen_clear(&fontgen);
    return failures;
}
