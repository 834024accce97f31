/* Pixel fonts, collections, variable fonts, symbol fonts and colour fonts. */
#include "fontgen/glyphs.h"
#include "fontgen/typeface.h"
#include "tests/fontgen/material.h"
#include "tests/fontgen/truetype.h"

#define GLYPHS(...) .glyphs = ((const struct drawn_glyph[]){__VA_ARGS__, {}})
#define FONT_FILE(name, ...) \
    write_truetype((name), (struct drawn_font[]){__VA_ARGS__}, \
                   BXC_COUNT(((struct drawn_font[]){__VA_ARGS__})))

#define ZERO ".##... #..#.. #.##.. ##.#.. #..#.. .##..."
#define TWO "###... ...#.. ..#... .#.... #..... ####.."
#define EX "#...#. .#.#.. ..#... .#.#.. #...#."
#define BAR "#....... #....... #....... #....... #....... #......."
#define DASH "######.."

static struct bxc_fontgen fontgen;
static struct bxc_error error;

static struct bxc_font build(struct bxc_recipe recipe)
{
    struct bxc_font font = {.cell = recipe.cell, .charset = recipe.charset};
    struct bxc_glyphs glyphs;

    assert_ok(bxc_glyphs_build(&fontgen, &recipe, &glyphs, &error), &error);
    font.glyphs = keep(&glyphs.table);
    bxc_glyphs_clear(&glyphs);
    return font;
}

static const char *art(struct bxc_recipe recipe, uint16_t code)
{
    struct bxc_font font = build(recipe);

    return cell_art(bxc_font_glyph(&font, code), font.cell, 0);
}

/* The face that the first source stands for, or the error. */
static const char *face_of(struct bxc_recipe recipe)
{
    struct bxc_buffer name = {};

    if (bxc_put_recipe_face(&name, &fontgen, &recipe, 0, &(bool){false}, &error) != BXC_OK)
        bxc_put_text(&name, error.message);
    return (const char *)keep(&name).data;
}

/* The line's art, or the error. */
static const char *set(const char *source, uint16_t height_px, const char *text)
{
    struct bxc_text_run run = {bxc_bytes_of(text), BXC_RED};
    struct bxc_shaped_text shaped;

    if (bxc_typeface_draw(&fontgen, &(struct bxc_typeface){FROM(source), height_px},
                          &(struct bxc_paragraph){&run, .run_count = 1}, test_arena(), &shaped,
                          &error) != BXC_OK)
        return formatted("%s", error.message);
    return bitmap_art(shaped.lines);
}

TEST(terminus_is_its_own_pixels_in_each_of_its_cells)
{
    static const struct bxc_size cells[] = {{6, 12},  {8, 14},  {8, 16},
                                            {10, 20}, {12, 24}, {16, 32}};

    for (size_t i = 0; i < BXC_COUNT(cells); i++) {
        struct bxc_recipe fitted = {FROM("Terminus (TTF)"), .cell = cells[i]};
        struct bxc_recipe drawn = fitted;

        drawn.style.pixel_size = cells[i].height_px;
        drawn.style.hinting = BXC_HINTING_NONE;
        assert_bytes(build(fitted).glyphs, build(drawn).glyphs);
    }
}

TEST(outlines_on_a_grid_are_exact_even_where_the_em_does_not_divide)
{
    static const int grids[][2] = {{1024, 128}, {1000, 125}, {2048, 250}};

    for (size_t i = 0; i < BXC_COUNT(grids); i++) {
        const char *path = FONT_FILE(formatted("grid%zu.ttf", i),
                                     {"Grid", "Regular", GLYPHS({'0', ZERO}, {'2', TWO}, {'x', EX}),
                                      .em_units = grids[i][0], .square_units = grids[i][1]});

        assert_string_equal(art((struct bxc_recipe){FROM(path), .cell = {6, 8}}, '0'),
                            "...... " ZERO " ......");
        assert_contains(art((struct bxc_recipe){FROM(path), .cell = {6, 10}}, '2'), TWO);
        assert_contains(art((struct bxc_recipe){FROM(path), .cell = {12, 16}}, '2'),
                        "######...... ######...... ......##.... ......##.... ....##......");
        assert_contains(set(path, 10, "x"), "R...R. .R.R.. ..R... .R.R.. R...R.");
    }
}

TEST(a_collection_gives_the_face_for_the_characters)
{
    const char *path = FONT_FILE("cjk.ttc", {"Latin", "Regular", GLYPHS({'A', BAR})},
                                 {"Hei JP", "Regular", GLYPHS({U'あ', BAR}, {U'门', BAR})},
                                 {"Hei SC", "Black", GLYPHS({U'门', EX}), .weight = 900},
                                 {"Hei SC", "Regular", GLYPHS({U'あ', DASH}, {U'门', DASH})});
    struct bxc_recipe recipe = {FROM(path), {24, 24}, .charset = BXC_GB2312};

    assert_string_equal(face_of(recipe), "Hei SC Regular");
    recipe.style.bold = true;
    assert_string_equal(face_of(recipe), "Hei SC Black");
    recipe.charset = BXC_ASCII;
    assert_string_equal(face_of(recipe), "Latin Regular");
    recipe.sources = FROM(formatted("%s#1", path));
    assert_string_equal(face_of(recipe), "Hei JP Regular");
    recipe.sources = FROM(formatted("%s#hei sc regular", path));
    assert_string_equal(face_of(recipe), "Hei SC Regular");
    recipe.sources = FROM(formatted("%s#Song", path));
    assert_contains(face_of(recipe), "has no face or style called 'Song'");

    assert_string_equal(set(path, 20, "门"), set(formatted("%s#3", path), 20, "门"));
    assert_string_equal(set(path, 20, "あ门"), set(formatted("%s#1", path), 20, "あ门"));
}

static const char *stem(const char *source, struct bxc_font_style style)
{
    style.pixel_size = 20;
    style.hinting = BXC_HINTING_NONE;
    return art((struct bxc_recipe){FROM(source), {16, 20}, .style = style}, 'l');
}

TEST(a_variable_font_is_regular_unless_a_weight_is_named)
{
    const char *path = FONT_FILE(
        "vary.ttf", {"Vary", "Thin", GLYPHS({'l', BAR}), .weight = 100, .variable = true});

    assert_contains(stem(path, (struct bxc_font_style){}), " #####.");
    assert_contains(stem(path, (struct bxc_font_style){.weight = 100}), " ##.");
    assert_contains(stem(path, (struct bxc_font_style){.weight = 900}), " ##########.");
    assert_contains(stem(formatted("%s#0", path), (struct bxc_font_style){}), " ##.");
    assert_contains(stem(formatted("%s#Bold", path), (struct bxc_font_style){}), " ########.");
    /* The real bold, and not thickened again. */
    assert_contains(stem(path, (struct bxc_font_style){.bold = true}), " ########.");
    assert_string_equal(face_of((struct bxc_recipe){FROM(path), .cell = {8, 16}}),
                        "Vary at weight 400");
    assert_string_not_equal(set(path, 20, "l"), set(formatted("%s#Thin", path), 20, "l"));
}

TEST(a_weight_picks_among_a_family_and_is_never_replaced)
{
    struct bxc_recipe recipe = {FROM("DejaVu Sans"), {8, 16}, .style = {.weight = 200}};

    assert_contains(face_of(recipe), "ExtraLight");
    recipe.style.weight = 900;
    assert_contains(face_of(recipe), "has no black weight (900), and the nearest is 700");
    recipe.sources = FROM("DejaVu Sans Book");
    assert_string_equal(face_of(recipe), "DejaVu Sans Book");
    recipe.sources = FROM(FONT_FILE(
        "heavy.ttf", {"Heavy", "Medium", GLYPHS({'l', BAR}), .weight = 500, .variable = true}));
    recipe.style.weight = 100;
    assert_contains(face_of(recipe), "has no thin weight (100), and the nearest is 500");
}

TEST(a_symbol_font_gives_every_code_and_serves_as_a_typeface)
{
    const char *path = FONT_FILE(
        "dings.ttf",
        {"Dings", "Regular", GLYPHS({0xF041, DASH}, {0xF081, DASH}, {0xF09E, DASH}, {0xF0E8, DASH}),
         .symbol = true});
    struct bxc_recipe recipe = {FROM(path), .cell = {16, 16}};

    for (const char *code = "A\x81\x9E\xE8"; *code != '\0'; code++)
        assert_contains(art(recipe, (uint8_t)*code), "######");
    assert_contains(set(path, 16, "\uF0E8"), "RRRRRR");
    assert_string_equal(set(path, 16, "è"), set(path, 16, "\uF0E8"));
}

TEST(a_colour_font_is_named_as_the_cause)
{
    const char *path =
        FONT_FILE("emoji.ttf", {"Emoji", "Regular", GLYPHS({U'★', "..."}), .color = true});
    struct bxc_recipe recipe = {FROM(path), {16, 16}, .charset = BXC_GB2312};
    struct bxc_glyphs glyphs;

    assert_contains(set(path, 16, "★"), "emoji.ttf: is a colour font");
    assert_int_equal(bxc_glyphs_build(&fontgen, &recipe, &glyphs, &error), BXC_BAD_INPUT);
    assert_contains(error.message, "emoji.ttf: is a colour font");
}

TEST(a_blank_glyph_in_a_typeface_is_an_error)
{
    const char *path =
        FONT_FILE("demo.ttf", {"Demo", "Regular", GLYPHS({' ', "..."}, {'.', "..."}, {'1', BAR})});

    assert_contains(set(path, 16, "1 1"), "R");
    assert_contains(set(path, 16, "1.1"), "its glyph for U+002E is blank");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(terminus_is_its_own_pixels_in_each_of_its_cells),
        cmocka_unit_test(outlines_on_a_grid_are_exact_even_where_the_em_does_not_divide),
        cmocka_unit_test(a_collection_gives_the_face_for_the_characters),
        cmocka_unit_test(a_variable_font_is_regular_unless_a_weight_is_named),
        cmocka_unit_test(a_weight_picks_among_a_family_and_is_never_replaced),
        cmocka_unit_test(a_symbol_font_gives_every_code_and_serves_as_a_typeface),
        cmocka_unit_test(a_colour_font_is_named_as_the_cause),
        cmocka_unit_test(a_blank_glyph_in_a_typeface_is_an_error),
    };
    int failures = cmocka_run_group_tests(tests, nullptr, nullptr);

    bxc_fontgen_clear(&fontgen);
    return failures;
}
