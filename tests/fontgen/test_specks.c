/* No glyph with ink comes out blank. BXC_EVERY_FONT=1 sweeps all that is installed, in minutes. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "fontgen/cache.h"
#include "fontgen/cell.h"
#include "fontgen/glyphs.h"
#include "tests/fontgen/material.h"
#include "tests/fontgen/truetype.h"

#include FT_OUTLINE_H

enum { SAMPLED_FONTS = 10, SAMPLED_GLYPHS = 300 };

static struct bxc_error error;

/* The trimmed ink of art whose squares are a quarter of a pixel. */
static const char *tiny_ink(const char *art, enum bxc_hinting hinting)
{
    struct drawn_font font = {"Thin", "Regular", (struct drawn_glyph[]){{'.', art}, {}},
                              .square_units = 25};
    struct bxc_face_id id = {write_truetype("thin.ttf", &font, 1), 0, 0};
    struct bxc_fontgen fontgen = {};
    struct bxc_buffer lit = {};
    struct bxc_ink ink = {};
    const struct bxc_face *face;

    assert_ok(bxc_fontgen_open(&fontgen, id, &face, &error), &error);
    struct bxc_raster raster = bxc_raster_sized(bxc_raster_for(face, hinting, false), 10, false);
    assert_true(bxc_raster_draw(face, 1, &raster, &ink));
    for (int y = 0; y < ink.height; y++) {
        bxc_put_text(&lit, y > 0 ? " " : "");
        for (int x = 0; x < ink.width; x++)
            bxc_put_u8(&lit, bxc_ink_row(&ink, y)[x] ? '#' : '.');
    }
    bxc_ink_clear(&ink);
    bxc_fontgen_clear(&fontgen);
    return (const char *)keep(&lit).data;
}

TEST(a_dot_lights_one_led_whatever_the_hinting)
{
    for (int hinting = BXC_HINTING_AUTO; hinting <= BXC_HINTING_NONE; hinting++) {
        assert_string_equal(tiny_ink("#", hinting), "#");
        assert_string_equal(tiny_ink("...##", hinting), "#"); /* across two pixels */
    }
}

TEST(a_hairline_keeps_its_length_and_a_colon_both_its_dots)
{
    assert_string_equal(tiny_ink("############", BXC_HINTING_NONE), "###");
    assert_string_equal(tiny_ink("# . . . . . . . #", BXC_HINTING_NONE), "# . #");
    assert_string_equal(
        tiny_ink("....####.... ############ ....####.... ....####....", BXC_HINTING_NONE),
        "###"); /* a bar across a stem */
}

TEST(a_dot_is_kept_beside_ink_that_does_light)
{
    assert_string_equal(tiny_ink("####..... ####..... ####..... ####....#", BXC_HINTING_NONE),
                        "#.#");
}

/* Judged on the design itself: it encloses an area. */
static bool has_ink(const struct bxc_face *face, unsigned glyph)
{
    FT_Outline *outline = &face->ft->glyph->outline;

    return glyph != 0 && FT_Load_Glyph(face->ft, glyph, FT_LOAD_NO_SCALE) == 0 &&
           outline->n_points > 0 && FT_Outline_Get_Orientation(outline) != FT_ORIENTATION_NONE;
}

/* Card fonts call a character missing if it came out blank. Returns how many were drawn. */
static size_t sweep_cells(struct bxc_fontgen *fontgen, const char *name, bool every)
{
    static const struct bxc_size cells[] = {{6, 12},  {7, 8},   {8, 16},  {12, 24}, {16, 32},
                                            {12, 12}, {16, 16}, {24, 24}, {32, 32}};
    static uint16_t codes[23940];
    size_t drawn = 0;

    for (size_t i = 0; i < BXC_COUNT(cells); i++) {
        enum bxc_charset charset = cells[i].width_px < cells[i].height_px ? BXC_ASCII : BXC_GBK;
        struct bxc_recipe recipe = {FROM(name), cells[i], .charset = charset};
        struct bxc_fitted_source source;
        struct bxc_glyphs glyphs;
        size_t count = 0;

        for (size_t cell = 0; cell < bxc_charset_cell_count(charset); cell++) {
            if (every || charset == BXC_ASCII || cell % 97 == i)
                codes[count++] = bxc_charset_code(charset, cell);
        }
        assert_ok(bxc_fitted_source_open(fontgen, &recipe, 0, &source, &error), &error);
        assert_ok(bxc_glyphs_build_some(fontgen, &recipe, codes, count, &glyphs, &error), &error);
        for (size_t n = 0; n < glyphs.missing_count; n++) {
            if (has_ink(&source.face, bxc_face_glyph(&source.face, glyphs.missing[n], 0)))
                fail_msg("%s, %ux%u: U+%04X is blank", name, cells[i].width_px, cells[i].height_px,
                         glyphs.missing[n]);
        }
        drawn += glyphs.drawn_count;
        bxc_glyphs_clear(&glyphs);
    }
    return drawn;
}

/* A typeface can reach any glyph, by shaping. Returns how many were drawn. */
static size_t sweep_glyphs(const struct bxc_face *face, bool every)
{
    static const int ems_px[] = {6, 8, 10, 12, 16, 24, 32};
    long step = every ? 1 : face->ft->num_glyphs / SAMPLED_GLYPHS + 1;
    struct bxc_ink ink = {};
    size_t drawn = 0;

    for (size_t i = 0; i < BXC_COUNT(ems_px); i++) {
        struct bxc_raster raster =
            bxc_raster_sized(bxc_raster_for(face, BXC_HINTING_AUTO, false), ems_px[i],
                             bxc_face_strike(face, ems_px[i]) == ems_px[i]);

        for (unsigned glyph = 1; glyph < (unsigned)face->ft->num_glyphs; glyph += step) {
            if (!bxc_raster_draw(face, glyph, &raster, &ink))
                continue; /* which a typeface reports as an error */
            if (ink.height == 0 && has_ink(face, glyph))
                fail_msg("%s, %d px: glyph %u is blank", face->id.path, ems_px[i], glyph);
            drawn += ink.height > 0;
        }
    }
    bxc_ink_clear(&ink);
    return drawn;
}

static size_t sweep(const char *path, int index, bool every)
{
    struct bxc_fontgen fontgen = {.jobs = 1};
    const struct bxc_face *face;

    assert_ok(bxc_fontgen_open(&fontgen, (struct bxc_face_id){path, index, 0}, &face, &error),
              &error);
    size_t drawn =
        sweep_glyphs(face, every) + sweep_cells(&fontgen, formatted("%s#%d", path, index), every);
    bxc_fontgen_clear(&fontgen);
    return drawn;
}

TEST(no_glyph_of_an_installed_font_comes_out_blank)
{
    bool every = getenv("BXC_EVERY_FONT") != nullptr;
    struct bxc_fontgen fontgen = {};
    struct bxc_random random = {12};
    FcConfig *config;
    size_t faces = 1;
    size_t drawn = sweep(font_file("DejaVu Sans Light"), 0, every);

    assert_ok(bxc_fontgen_installed(&fontgen, &config, &error), &error);
    const FcFontSet *fonts = FcConfigGetFonts(config, FcSetSystem);
    for (int i = 0; i < (every ? fonts->nfont : SAMPLED_FONTS); i++) {
        const FcPattern *font =
            fonts->fonts[every ? i : (int)bxc_random_below(&random, fonts->nfont)];
        FcChar8 *path;
        FcBool outline;
        int index;

        if (FcPatternGetString(font, FC_FILE, 0, &path) != FcResultMatch ||
            FcPatternGetInteger(font, FC_INDEX, 0, &index) != FcResultMatch || index > UINT16_MAX ||
            FcPatternGetBool(font, FC_OUTLINE, 0, &outline) != FcResultMatch || !outline)
            continue;
        drawn += sweep((const char *)path, index, every);
        faces++;
    }
    if (every)
        printf("%zu glyphs of %zu faces\n", drawn, faces);
    assert_true(drawn > 1000);
    bxc_fontgen_clear(&fontgen);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_dot_lights_one_led_whatever_the_hinting),
        cmocka_unit_test(a_hairline_keeps_its_length_and_a_colon_both_its_dots),
        cmocka_unit_test(a_dot_is_kept_beside_ink_that_does_light),
        cmocka_unit_test(no_glyph_of_an_installed_font_comes_out_blank),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
