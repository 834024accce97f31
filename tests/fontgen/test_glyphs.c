#include <string.h>
#include <unistd.h>

#include "base/random.h"
#include "fontgen/glyphs.h"
#include "tests/fontgen/material.h"
#include "tests/support/process.h"

#define MONO "DejaVu Sans Mono"
#define DROID "Droid Sans Fallback"

static struct bxc_fontgen fontgen;
static struct bxc_codec codec;

struct built {
    struct bxc_font font;
    size_t missing_count, clipped_count;
    uint32_t first_missing;
};

static struct built keep_glyphs(struct bxc_recipe recipe, struct bxc_glyphs *glyphs)
{
    struct built built = {{.cell = recipe.cell, .charset = recipe.charset},
                          glyphs->missing_count,
                          glyphs->clipped_count,
                          glyphs->missing[0]};

    built.font.glyphs = keep(&glyphs->table);
    bxc_glyphs_clear(glyphs);
    return built;
}

static struct built build(struct bxc_recipe recipe)
{
    struct bxc_glyphs glyphs;
    struct bxc_error error;

    assert_ok(bxc_glyphs_build(&fontgen, &recipe, &glyphs, &error), &error);
    return keep_glyphs(recipe, &glyphs);
}

static struct built build_some(struct bxc_recipe recipe, const uint16_t *codes, size_t count)
{
    struct bxc_glyphs glyphs;
    struct bxc_error error;

    assert_ok(bxc_glyphs_build_some(&fontgen, &recipe, codes, count, &glyphs, &error), &error);
    return keep_glyphs(recipe, &glyphs);
}

static const char *refusal(struct bxc_recipe recipe)
{
    struct bxc_glyphs glyphs;
    struct bxc_error error;

    assert_int_equal(bxc_glyphs_build(&fontgen, &recipe, &glyphs, &error), BXC_BAD_INPUT);
    return formatted("%s", error.message);
}

static const char *art(struct built built, uint16_t code)
{
    return cell_art(bxc_font_glyph(&built.font, code), built.font.cell, 0);
}

static const char *art_of(struct bxc_recipe recipe, uint32_t character)
{
    uint16_t code = bxc_codec_encode(&codec, recipe.charset, character);

    return art(build_some(recipe, &code, 1), code);
}

static int top_row(struct built built, uint16_t code)
{
    return (int)strcspn(art(built, code), "#") / (built.font.cell.width_px + 1);
}

static int bottom_row(struct built built, uint16_t code)
{
    const char *text = art(built, code);

    assert_contains(text, "#");
    return (int)(strrchr(text, '#') - text) / (built.font.cell.width_px + 1);
}

/* Removes the patch of lit pixels at that place in the art. They touch at their corners too. */
static void erase_patch(char *text, int length, int stride, int at)
{
    if (at < 0 || at >= length || text[at] != '#')
        return;
    text[at] = ' ';
    for (int dy = -1; dy <= 1; dy++) {
        for (int dx = -1; dx <= 1; dx++)
            erase_patch(text, length, stride, at + dy * stride + dx);
    }
}

static int count_pieces(const char *drawing)
{
    char *text = bxc_arena_text(test_arena(), bxc_bytes_of(drawing));
    int length = (int)strlen(text);
    int stride = (int)strcspn(text, " ") + 1;
    int count = 0;

    for (char *at; (at = strchr(text, '#')) != nullptr; count++)
        erase_patch(text, length, stride, (int)(at - text));
    return count;
}

/* The lengths of the lit runs down one column: "2 2 2". */
static const char *runs_down(const char *drawing, int x)
{
    size_t stride = strcspn(drawing, " ") + 1;
    struct bxc_buffer runs = {};
    int run = 0;

    for (size_t at = x; at < strlen(drawing) + stride; at += stride) {
        bool lit = at < strlen(drawing) && drawing[at] == '#';

        if (!lit && run > 0)
            bxc_put_format(&runs, "%s%d", runs.size > 0 ? " " : "", run);
        run = lit ? run + 1 : 0;
    }
    return (const char *)keep(&runs).data;
}

static struct bxc_recipe tiny(struct bxc_font_style style)
{
    static const char *path;

    path = write_text("tiny.bdf", tiny_bdf);
    return (struct bxc_recipe){{&path, 1, nullptr}, {6, 8}, BXC_ASCII, style};
}

TEST(a_bitmap_font_made_for_the_cell_is_copied_exactly)
{
    struct built built = build(tiny((struct bxc_font_style){}));

    assert_string_equal(art(built, 'F'), bdf_f);
    assert_string_equal(art(built, 'g'), bdf_g);
    assert_int_equal(built.first_missing, '!');
}

TEST(a_compressed_font_gives_the_same_glyphs)
{
    write_text("packed.bdf", tiny_bdf);
    run_ok("gzip packed.bdf && head -c 60 packed.bdf.gz > cut.bdf.gz");
    assert_string_equal(
        art_of((struct bxc_recipe){FROM(scratch("packed.bdf.gz")), .cell = {6, 8}}, 'F'), bdf_f);
    assert_contains(refusal((struct bxc_recipe){FROM(scratch("cut.bdf.gz")), .cell = {6, 8}}),
                    "damaged");
}

TEST(styles_change_the_pixels_as_they_say)
{
    static const struct {
        struct bxc_font_style style;
        const char *expected;
    } cases[] = {
        {{.bold = true}, "...... .##### .##... .####. .##... .##... ...... ......"},
        {{.italic = true}, "...... ..#### .#.... .###.. .#.... .#.... ...... ......"},
        {{.underline = true}, "...... .####. .#.... .###.. .#.... .#.... ...... ######"},
        {{.offset_x_px = -1, .offset_y_px = 2},
         "...... ...... ...... ####.. #..... ###... #..... #....."},
        {{.quarter_turns = 2}, "...... ...... ....#. ....#. ..###. ....#. .####. ......"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_string_equal(art_of(tiny(cases[i].style), 'F'), cases[i].expected);
    assert_contains(art_of(tiny(cases[2].style), ' '), "...... ######");
}

TEST(a_quarter_turn_draws_in_the_cell_on_its_side)
{
    struct bxc_recipe recipe = tiny((struct bxc_font_style){.quarter_turns = 1});

    recipe.cell = (struct bxc_size){8, 6};
    assert_string_equal(art_of(recipe, 'F'),
                        "........ ..#####. ....#.#. ....#.#. ......#. ........");
    recipe.style.quarter_turns = 3;
    assert_string_equal(art_of(recipe, 'F'),
                        "........ .#...... .#.#.... .#.#.... .#####.. ........");
}

TEST(glyphs_that_an_offset_or_a_pixel_size_cuts_are_counted)
{
    struct bxc_recipe large = {FROM(MONO), {8, 16}, .style = {.pixel_size = 30}};

    assert_int_equal(build(tiny((struct bxc_font_style){.offset_y_px = 1})).clipped_count, 1);
    assert_true(build(large).clipped_count > 100);
}

TEST(later_sources_fill_only_the_gaps)
{
    const char *first = write_text("tiny.bdf", tiny_bdf);
    struct built built = build((struct bxc_recipe){FROM(first, MONO), .cell = {6, 8}});

    assert_string_equal(art(built, 'F'), bdf_f);
    assert_int_equal(built.missing_count, 0);
    assert_int_equal(bottom_row(built, 'E'), bottom_row(built, 'F'));
}

TEST(letters_fill_the_cell_whole_unbroken_and_on_one_baseline)
{
    static const struct bxc_size cells[] = {{6, 12}, {7, 8}, {8, 16}, {12, 24}, {16, 32}};
    static const char *const families[] = {MONO, "DejaVu Sans", "Noto Sans"};

    for (size_t i = 0; i < BXC_COUNT(cells) * BXC_COUNT(families); i++) {
        struct bxc_size cell = cells[i % BXC_COUNT(cells)];
        const char *family = families[i / BXC_COUNT(cells)];
        struct built built = build((struct bxc_recipe){FROM(family), .cell = cell});
        int baseline = bottom_row(built, 'H');

        assert_int_equal(built.clipped_count + built.missing_count, 0);
        assert_true((baseline - top_row(built, 'H') + 1) * 2 >= cell.height_px);
        for (const char *at = "ABDEFKLMNPRTVWXYZhkmnrvwxz1247"; *at != '\0'; at++) {
            if (bottom_row(built, *at) != baseline || count_pieces(art(built, *at)) != 1)
                fail_msg("%s %ux%u '%c': %s", family, cell.width_px, cell.height_px, *at,
                         art(built, *at));
        }
        assert_true(bottom_row(built, 'g') > baseline);
        assert_int_equal(count_pieces(art(built, '=')), 2);
    }
}

TEST(wenquanyi_has_every_hanzi_in_the_cell_that_the_standard_gives_it)
{
    static const char *const families[] = {"WenQuanYi Bitmap Song", "WenQuanYi Zen Hei"};

    for (size_t i = 0; i < BXC_COUNT(families); i++) {
        struct bxc_size cell = {16, 16};
        struct built built =
            build((struct bxc_recipe){FROM(families[i]), cell, .charset = BXC_GB2312});
        size_t hanzi = 0;

        for (size_t index = 15 * 94; index < 94 * 94; index++)
            hanzi += !bxc_glyph_blank(bxc_bytes_slice(built.font.glyphs, index * 32, 32));
        assert_int_equal(hanzi, 6763);
        assert_int_equal(built.missing_count + built.clipped_count, 0);
        assert_int_equal(count_pieces(cell_art(built.font.glyphs, cell, 3)), 1); /* · */
        assert_contains(cell_art(built.font.glyphs, cell, 9), "###########");    /* — */
        assert_string_equal(runs_down(art(built, 0xC8FD), 8), "1 1 1");          /* 三 */
    }
}

TEST(the_lit_cells_are_those_of_the_vendors_table)
{
    struct bxc_bytes vendor = read_bytes(vendor_font_path("SongTi_12_1616_GB2312.DZK"));
    struct built built =
        build((struct bxc_recipe){FROM("WenQuanYi Bitmap Song"), {16, 16}, .charset = BXC_GB2312});

    assert_int_equal(built.font.glyphs.size, vendor.size);
    for (size_t i = 0; i < 94 * 94; i++) {
        if (bxc_codec_decode(&codec, BXC_GB2312, bxc_charset_code(BXC_GB2312, i)) != 0)
            assert_int_equal(bxc_glyph_blank(bxc_bytes_slice(built.font.glyphs, i * 32, 32)),
                             bxc_glyph_blank(bxc_bytes_slice(vendor, i * 32, 32)));
    }
}

TEST(a_strike_is_used_when_one_fits)
{
    const char *file = font_file("WenQuanYi Zen Hei");
    struct bxc_recipe recipe = {FROM("WenQuanYi Bitmap Song"), {12, 12}, .charset = BXC_GB2312};
    const char *by_hand = art_of(recipe, U'停');

    recipe.sources = FROM(file);
    assert_string_equal(art_of(recipe, U'停'), by_hand);
    recipe.sources = FROM(formatted("%s#0", file));
    assert_string_not_equal(art_of(recipe, U'停'), by_hand);
}

TEST(outline_hanzi_keep_their_strokes_even_and_apart)
{
    struct bxc_recipe recipe = {FROM(DROID), {16, 16}, .charset = BXC_GB2312};

    assert_string_equal(runs_down(art_of(recipe, U'目'), 8), "1 1 1 1");
    assert_string_equal(runs_down(art_of(recipe, U'言'), 5), "1 1 1 1 1");
    assert_string_equal(runs_down(art_of(recipe, U'重'), 5), "1 1 1 1 1 1 1");
    recipe.cell = (struct bxc_size){32, 32};
    assert_string_equal(runs_down(art_of(recipe, U'口'), 16), "2 2");
    assert_string_equal(runs_down(art_of(recipe, U'言'), 10), "2 2 2 2 2");
}

TEST(no_hanzi_is_clipped_or_lost_at_any_usual_size)
{
    static const uint16_t sides[] = {12, 16, 24, 32};

    for (size_t i = 0; i < BXC_COUNT(sides); i++) {
        struct bxc_recipe recipe = {
            FROM(DROID, "WenQuanYi Zen Hei"), {sides[i], sides[i]}, .charset = BXC_GB2312};
        struct built built = build(recipe);

        assert_int_equal(built.missing_count + built.clipped_count, 0);
        assert_int_equal(count_pieces(art(built, 0xB4A8)), 3); /* 川 */
        assert_int_equal(count_pieces(art(built, 0xC8CB)), 1); /* 人 */
    }
}

TEST(every_hinting_draws_every_letter_in_its_own_way)
{
    struct bxc_recipe recipe = {FROM(MONO), .cell = {12, 24}};
    struct bxc_bytes previous = {};

    for (int hinting = BXC_HINTING_FONT; hinting <= BXC_HINTING_NONE; hinting++) {
        recipe.style.hinting = hinting;
        struct built built = build(recipe);

        assert_int_equal(built.missing_count + built.clipped_count, 0);
        assert_int_equal(count_pieces(art(built, 'A')), 1);
        assert_false(bxc_bytes_equal(built.font.glyphs, previous));
        previous = built.font.glyphs;
    }
}

TEST(pixels_depend_neither_on_threads_nor_on_what_else_is_drawn)
{
    struct bxc_recipe recipe = {FROM(DROID, "DejaVu Sans"), {20, 20}, .charset = BXC_GBK};
    struct bxc_random random = {1};
    uint16_t codes[300] = {'A', 0xFFFF};

    fontgen.jobs = 1;
    struct built whole = build(recipe);
    fontgen.jobs = 5;
    assert_bytes(build(recipe).font.glyphs, whole.font.glyphs);
    fontgen.jobs = 0;

    for (size_t i = 2; i < BXC_COUNT(codes); i++)
        codes[i] = bxc_charset_code(BXC_GBK, bxc_random_below(&random, 23940));
    struct built some = build_some(recipe, codes, BXC_COUNT(codes));
    for (size_t i = 2; i < BXC_COUNT(codes); i++)
        assert_bytes(bxc_font_glyph(&some.font, codes[i]), bxc_font_glyph(&whole.font, codes[i]));
    assert_true(bxc_glyph_blank(build_some(recipe, nullptr, 0).font.glyphs));
}

static const char *random_table(const char *name, size_t size)
{
    struct bxc_random random = {size};
    struct bxc_buffer bytes = {};

    for (size_t i = 0; i < size; i++)
        bxc_put_u8(&bytes, bxc_random_below(&random, 3) ? 0 : bxc_random_below(&random, 256));
    return write_bytes(name, keep(&bytes));
}

TEST(a_table_is_copied_byte_for_byte_and_gbk_serves_for_gb2312)
{
    const char *letters = random_table("letters.DZK", 256 * 24);
    const char *gbk = random_table("gbk.dzk", 23940 * 8);
    struct built built = build((struct bxc_recipe){FROM(gbk), {8, 8}, .charset = BXC_GB2312});

    assert_bytes(build((struct bxc_recipe){FROM(letters), .cell = {16, 12}}).font.glyphs,
                 read_bytes(letters));
    assert_bytes(bxc_font_glyph(&built.font, 0xB0A1),
                 bxc_bytes_slice(read_bytes(gbk), ((0xB0 - 0x81) * 190 + 0xA1 - 0x41) * 8, 8));
}

TEST(a_table_of_another_size_is_recognised)
{
    const char *table = random_table("song.dzk", 8836 * 32);

    assert_contains(refusal((struct bxc_recipe){FROM(table), .cell = {8, 16}}),
                    "looks like 16x16 gb2312");
    assert_contains(refusal((struct bxc_recipe){FROM(table), {14, 16}, .charset = BXC_GB2312}),
                    "wider than 14 pixels");
}

TEST(a_font_in_the_cards_own_encoding_is_read_by_code)
{
    write_text("tiny.bdf", tiny_bdf);
    run_ok("sed 's/ISO10646/GB2312.1980/; s/ENCODING 70/ENCODING %d/' tiny.bdf > gb.bdf", 0x3021);
    assert_string_equal(
        art_of((struct bxc_recipe){FROM(scratch("gb.bdf")), {6, 8}, .charset = BXC_GB2312}, U'啊'),
        bdf_f);
}

TEST(a_family_is_found_by_any_spelling_and_style_but_never_replaced)
{
    struct bxc_recipe recipe = {FROM(MONO), {8, 16}, .style = {.bold = true}};
    const char *bold = art_of(recipe, 'B');

    assert_string_equal(font_file("dejavusans  MONO"), font_file(MONO));
    assert_string_equal(font_file("文泉驿微米黑"), font_file("WenQuanYi Micro Hei"));
    assert_contains(font_file(MONO " Bold"), "Mono-Bold.");
    assert_string_equal(art_of((struct bxc_recipe){FROM(MONO " Bold"), .cell = {8, 16}}, 'B'),
                        bold);
    recipe.sources = FROM("DejaVu Snas Mono");
    assert_contains(refusal(recipe), "did you mean 'DejaVu Sans Mono'");
    recipe.sources = FROM(MONO, "No Such Family At All");
    assert_contains(refusal(recipe), "no font family 'No Such Family At All' is installed");
}

TEST(paths_are_relative_to_the_file_that_names_them)
{
    struct bxc_recipe recipe = {FROM("my fonts\\小.bdf"), .cell = {6, 8}};

    write_text("site/my fonts/小.bdf", tiny_bdf);
    recipe.sources.named_in = scratch("site/sign.led");
    assert_string_equal(art_of(recipe, 'F'), bdf_f);
}

TEST(sources_that_cannot_serve_are_refused_with_the_cause)
{
    const char *const cases[][2] = {
        {"/dev/zero", "/dev/zero: is a device or a pipe"},
        {scratch(""), "is a folder"},
        {"absent.ttf", "absent.ttf: no such file"},
        {"", "is empty"},
        {write_text("empty.ttf", ""), "the file is empty"},
        {write_text("text.ttf", "hello"), "damaged, or not a TTF"},
        {write_text("huge.ttf", "x"), "the limit for a font is 256 MiB"},
        {formatted("%s#7", font_file("WenQuanYi Micro Hei")), "has no face #7: the last is #1"},
        {"WenQuanYi Bitmap Song", "does not fit a 4x6 cell"},
    };

    assert_int_equal(truncate(scratch("huge.ttf"), BXC_FONT_MAX_BYTES + 1), 0);
    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_contains(refusal((struct bxc_recipe){FROM(cases[i][0]), .cell = {4, 6}}),
                        cases[i][1]);
}

TEST(recipes_past_the_limits_are_refused)
{
    struct bxc_recipe recipe = {FROM(MONO), {255, 255}, .charset = BXC_GB2312};

    assert_contains(refusal(recipe), "the limit for a card file is 16 MiB");
    recipe.cell.width_px = 256;
    assert_contains(refusal(recipe), "1 to 255 pixels a side");
    recipe.sources.count = BXC_FONT_MAX_SOURCES + 1;
    assert_contains(refusal(recipe), "from 1 to 16 sources");
    recipe = tiny((struct bxc_font_style){});
    recipe.charset = BXC_GB2312;
    assert_contains(refusal(recipe), "has no glyph that can be drawn for charset gb2312");
}

TEST(any_cell_and_style_draws_without_clipping)
{
    struct bxc_random random = {7};

    for (int i = 0; i < 40; i++) {
        struct bxc_recipe recipe = {FROM(i % 2 ? MONO : "WenQuanYi Zen Hei"),
                                    .charset = i % 4 ? BXC_ASCII : BXC_GB2312};
        uint16_t codes[] = {'W', 'j', '@', 0xC5, 0xD3A5, 0xA3E7, 0xA9E0};
        uint32_t most_px = i % 8 == 1 ? 255 : 40;

        recipe.cell.width_px = 1 + bxc_random_below(&random, most_px);
        recipe.cell.height_px = 1 + bxc_random_below(&random, most_px);
        recipe.style.bold = bxc_random_below(&random, 2);
        recipe.style.italic = bxc_random_below(&random, 2);
        recipe.style.underline = bxc_random_below(&random, 2);
        recipe.style.quarter_turns = (int)bxc_random_below(&random, 4);
        assert_int_equal(build_some(recipe, codes, BXC_COUNT(codes)).clipped_count, 0);
    }
}

TEST(a_damaged_font_gives_glyphs_or_an_error_that_names_it)
{
    struct bxc_bytes thai = read_bytes(font_file("Noto Sans Thai"));
    struct bxc_bytes letters = read_bytes(font_file(MONO));
    struct bxc_random random = {3};

    for (int i = 0; i < 40; i++) {
        struct bxc_fontgen own = {};
        struct bxc_buffer bytes = {};
        struct bxc_glyphs glyphs;
        struct bxc_error error;

        bxc_put_bytes(&bytes, i % 2 ? thai : letters);
        for (int n = 0; n < 400; n++)
            bytes.data[bxc_random_below(&random, bytes.size / 4)] = bxc_random_below(&random, 256);
        if (i % 5 == 0)
            bxc_buffer_truncate(&bytes, bxc_random_below(&random, bytes.size));
        struct bxc_recipe recipe = {FROM(write_bytes("damaged.ttf", bxc_buffer_bytes(&bytes))),
                                    {8, 16},
                                    .style = {.hinting = i / 2 % 5}};
        if (bxc_glyphs_build(&own, &recipe, &glyphs, &error) == BXC_OK)
            assert_int_equal(glyphs.table.size, 4096);
        else
            assert_contains(error.message, "damaged.ttf: ");
        bxc_glyphs_clear(&glyphs);
        bxc_buffer_clear(&bytes);
        bxc_fontgen_clear(&own);
    }
}

TEST(a_stand_in_has_the_charsets_letters)
{
    struct bxc_recipe recipe;
    struct bxc_error error;

    assert_ok(bxc_recipe_stand_in(&fontgen, (struct bxc_size){8, 16}, BXC_ASCII, &recipe, &error),
              &error);
    assert_int_equal(count_pieces(art_of(recipe, 'i')), 2);
    assert_ok(bxc_recipe_stand_in(&fontgen, (struct bxc_size){24, 24}, BXC_GBK, &recipe, &error),
              &error);
    assert_contains(art_of(recipe, U'誠'), "#");
}

static struct bxc_bytes key_of(struct bxc_recipe recipe)
{
    struct bxc_buffer key = {};

    bxc_put_recipe_key(&key, &recipe);
    return keep(&key);
}

TEST(recipes_that_differ_have_different_keys)
{
    struct bxc_recipe recipes[] = {
        {FROM("a", "b"), .cell = {8, 16}},
        {FROM("ab"), .cell = {8, 16}},
        {FROM("ab"), .cell = {16, 8}},
        {FROM("ab"), .cell = {8, 16}, .style = {.italic = true}},
        {FROM("ab"), .cell = {8, 16}, .style = {.offset_y_px = 1}},
    };

    for (size_t i = 0; i < BXC_COUNT(recipes); i++) {
        for (size_t j = 0; j < BXC_COUNT(recipes); j++)
            assert_int_equal(bxc_bytes_equal(key_of(recipes[i]), key_of(recipes[j])), i == j);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_bitmap_font_made_for_the_cell_is_copied_exactly),
        cmocka_unit_test(a_compressed_font_gives_the_same_glyphs),
        cmocka_unit_test(styles_change_the_pixels_as_they_say),
        cmocka_unit_test(a_quarter_turn_draws_in_the_cell_on_its_side),
        cmocka_unit_test(glyphs_that_an_offset_or_a_pixel_size_cuts_are_counted),
        cmocka_unit_test(later_sources_fill_only_the_gaps),
        cmocka_unit_test(letters_fill_the_cell_whole_unbroken_and_on_one_baseline),
        cmocka_unit_test(wenquanyi_has_every_hanzi_in_the_cell_that_the_standard_gives_it),
        cmocka_unit_test(the_lit_cells_are_those_of_the_vendors_table),
        cmocka_unit_test(a_strike_is_used_when_one_fits),
        cmocka_unit_test(outline_hanzi_keep_their_strokes_even_and_apart),
        cmocka_unit_test(no_hanzi_is_clipped_or_lost_at_any_usual_size),
        cmocka_unit_test(every_hinting_draws_every_letter_in_its_own_way),
        cmocka_unit_test(pixels_depend_neither_on_threads_nor_on_what_else_is_drawn),
        cmocka_unit_test(a_table_is_copied_byte_for_byte_and_gbk_serves_for_gb2312),
        cmocka_unit_test(a_table_of_another_size_is_recognised),
        cmocka_unit_test(a_font_in_the_cards_own_encoding_is_read_by_code),
        cmocka_unit_test(a_family_is_found_by_any_spelling_and_style_but_never_replaced),
        cmocka_unit_test(paths_are_relative_to_the_file_that_names_them),
        cmocka_unit_test(sources_that_cannot_serve_are_refused_with_the_cause),
        cmocka_unit_test(recipes_past_the_limits_are_refused),
        cmocka_unit_test(any_cell_and_style_draws_without_clipping),
        cmocka_unit_test(a_damaged_font_gives_glyphs_or_an_error_that_names_it),
        cmocka_unit_test(a_stand_in_has_the_charsets_letters),
        cmocka_unit_test(recipes_that_differ_have_different_keys),
    };
    int failures = cmocka_run_group_tests(tests, nullptr, nullptr);

    bxc_fontgen_clear(&fontgen);
    bxc_codec_clear(&codec);
    return failures;
}
