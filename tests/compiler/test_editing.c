/* What the compiler does for an editor: confinement, outlines, sketches and its vocabulary. */
#include <string.h>
#include <unistd.h>

#include "compiler/confinement.h"
#include "compiler/outline.h"
#include "compiler/scene.h"
#include "compiler/sketch.h"
#include "compiler/vocabulary.h"
#include "fleet/report_json.h"
#include "tests/support/process.h"

struct draft {
    struct bxc_source *source;
    struct bxc_diagnostics diagnostics;
    struct bxc_compiled compiled;
    struct bxc_error error;
};

static struct draft compile(const char *text, enum bxc_build build,
                            const struct bxc_variables *variables)
{
    struct draft draft = {};

    bxc_source_parse_in_folder(scratch("site/sign.led"), bxc_bytes_of(text), nullptr,
                               &draft.diagnostics, &draft.source, &draft.error);
    bxc_compile(draft.source, &(struct bxc_compile_options){variables, .build = build},
                &draft.diagnostics, &draft.compiled, &draft.error);
    return draft;
}

static void discard(struct draft *draft)
{
    bxc_source_free(draft->source);
    bxc_diagnostics_clear(&draft->diagnostics);
}

static int make_site([[maybe_unused]] void **state)
{
    write_text("secret.led", "hidden words\n");
    write_text("site-2/secret.led", "hidden words\n");
    write_text("site/common.led", "sign { size 64x16 }\n");
    write_text("site/parts/up.led", "include \"../common.led\"\n");
    write_text("site/parts/out.led", "include \"../../secret.led\"\n");
    return symlink("../secret.led", scratch("site/link")) |
           symlink("../absent.led", scratch("site/dangling")) | symlink("..", scratch("site/up")) |
           symlink(".", scratch("site/here")) | symlink("loop", scratch("site/loop")) |
           symlink("../site-2", scratch("site/twin")) |
           symlink("common.led", scratch("site/alias.led"));
}

/* ---- Confinement */

TEST(a_name_outside_the_folder_is_refused_in_the_same_words_whatever_is_there)
{
    static const char *const uses[][2] = {
        {"include \"", "\""},
        {"pictures T000 { picture a \"", "\" }"},
        {"font E000 { from \"DejaVu Sans Mono\" \"", "\" }"},
        {"live a { size 64x16; text \"a\"; typeface \"", "\" 16 }"},
    };
    const char *const names[] = {
        "../secret.led",
        "../absent.led",
        "..\\secret.led",
        "parts/../../secret.led",
        "../site/common.led",
        "link",
        "dangling",
        "link#1",
        "up/secret.led",
        "up/absent.led",
        "up/site/common.led",
        "here/../secret.led",
        "absent/../../secret.led",
        "loop",
        "twin/secret.led",
        "../x_816.dzk",
        scratch("secret.led"),
        scratch("site/common.led"),
    };

    for (size_t i = 0; i < BXC_COUNT(uses); i++) {
        for (size_t j = 0; j < BXC_COUNT(names); j++) {
            struct draft draft = compile(formatted("%s%s%s", uses[i][0], names[j], uses[i][1]),
                                         BXC_BUILD_ALL, nullptr);

            assert_true(bxc_source_has_strayed(draft.source));
            assert_int_equal(draft.diagnostics.error_count, 1);
            assert_string_equal(draft.diagnostics.items[0].message,
                                "the editor reads nothing outside the source's folder; copy the "
                                "file there, and name it from there");
            discard(&draft);
        }
    }
}

TEST(names_inside_the_folder_and_installed_fonts_are_taken)
{
    static const char *const names[] = {"common.led", "./common.led", "parts\\up.led", "alias.led",
                                        "here/parts/../common.led"};

    for (size_t i = 0; i < BXC_COUNT(names); i++) {
        struct draft draft =
            compile(formatted("include \"%s\"\nfont E000 { from \"DejaVu Sans Mono\" }", names[i]),
                    BXC_BUILD_ALL, nullptr);

        assert_string_equal(draft.error.message, "");
        assert_int_equal(draft.compiled.panel.size.width_px, 64);
        discard(&draft);
    }
}

TEST(neither_an_include_nor_a_value_leads_out)
{
    const struct bxc_variables values = {&(struct bxc_variable){"icon", "../secret.led"}, 1,
                                         nullptr};
    struct draft included = compile("include \"parts/out.led\"", BXC_BUILD_ALL, nullptr);
    struct draft varied = compile("pictures T000 { picture a ${icon} }", BXC_BUILD_ALL, &values);

    assert_true(bxc_source_has_strayed(included.source));
    assert_true(bxc_source_has_strayed(varied.source));
    discard(&included);
    discard(&varied);
}

TEST(names_are_checked_under_conditions_that_do_not_hold)
{
    static const struct {
        const char *name;
        bool strays, varies;
    } rows[] = {{"a.png", false, false},
                {"../a.png", true, false},
                {"${zone}/a.png", false, true},
                {"${a|.}${b|.}/a.png", true, true},
                {"${zone}/../../a.png", true, true}};

    for (size_t i = 0; i < BXC_COUNT(rows); i++) {
        struct draft draft =
            compile(formatted("when zone = x { pictures T000 { picture a \"%s\" } }", rows[i].name),
                    BXC_BUILD_ALL, nullptr);

        assert_false(bxc_source_has_strayed(draft.source));
        assert_int_equal(bxc_source_check_names(draft.source, &draft.diagnostics), rows[i].varies);
        assert_int_equal(bxc_source_has_strayed(draft.source), rows[i].strays);
        discard(&draft);
    }
}

/* ---- Outlines */

static const char *text_at(struct bxc_place place)
{
    return formatted("%.*s", (int)place.size, place.file->text.data + place.offset);
}

static struct bxc_outline outline_of(struct draft *draft, const struct bxc_variables *values)
{
    struct bxc_outline outline;

    assert_ok(bxc_outline(draft->source,
                          &(struct bxc_compile_options){values, .build = BXC_BUILD_SKETCH}, values,
                          &outline, &draft->error),
              &draft->error);
    return outline;
}

TEST(an_outline_has_the_statements_that_count)
{
    const struct bxc_variables values = {&(struct bxc_variable){"free", "3"}, 1, nullptr};
    struct draft draft = compile("include \"common.led\"\n"
                                 "program P007 { area ｛ at 8, 4; text \"}\" ｝ }\n"
                                 "counter days since 2020-01-01\n"
                                 "live spaces {\n"
                                 "  at 0,0; size ${w|8}x4; text \"${days}\"\n"
                                 "  when free < 5 { at 1,0 }\n"
                                 "  when free < 1 { at 2,0 }\n"
                                 "} # end",
                                 BXC_BUILD_SKETCH, &values);
    struct bxc_outline outline = outline_of(&draft, &values);
    const struct bxc_outline_area *area = &outline.areas[0], *live = &outline.areas[1];

    assert_int_equal(outline.area_count, 2);
    assert_string_equal(area->program.text, "P007");
    assert_string_equal(text_at(area->block), "area ｛ at 8, 4; text \"}\" ｝");
    assert_int_equal(area->body_offset, area->block.offset + strlen("area ｛"));
    assert_string_equal(text_at(area->at.value), "8, 4");
    assert_false(area->at.conditional);
    assert_null(area->sized.value.file);
    assert_int_equal(area->size.width_px, 56);
    assert_int_equal(area->size.height_px, 12);

    assert_string_equal(live->name, "spaces");
    assert_int_equal(live->x_px, 1);
    assert_string_equal(text_at(live->at.value), "1,0");
    assert_true(live->at.conditional && !live->at.varies);
    assert_true(live->sized.varies && !live->sized.conditional);
    assert_int_equal(outline.variable_count, 2);
    assert_string_equal(outline.variables[0], "w");
    assert_string_equal(outline.variables[1], "free");
    discard(&draft);
}

TEST(a_source_with_mistakes_has_an_outline)
{
    struct draft draft = compile("sign { size 64x16 }\n"
                                 "program { area { colour puce }; area { at 60,0; size 9x9 }\n"
                                 "  area { at here }; area { text \"",
                                 BXC_BUILD_SKETCH, nullptr);
    struct bxc_outline outline = outline_of(&draft, nullptr);

    assert_int_equal(draft.error.status, BXC_BAD_INPUT);
    assert_int_equal(outline.area_count, 3);
    assert_int_equal(outline.areas[1].x_px, 60);
    assert_true(!outline.areas[1].damaged && outline.areas[2].damaged);
    discard(&draft);
}

/* ---- Sketches */

static size_t count_lit_bytes(struct bxc_bytes bytes)
{
    size_t count = 0;

    for (size_t i = 0; i < bytes.size; i++)
        count += bytes.data[i] != 0 && bytes.data[i] != 0xFF;
    return count;
}

/* Gives the pixels, and how much of the Chinese font has ink. */
static struct bxc_bytes draw(enum bxc_build build, size_t *ink_bytes)
{
    const struct bxc_variables values = {&(struct bxc_variable){"plate", "京Ö\\"}, 1, nullptr};
    struct draft draft = compile("sign { size 128x32 }\n"
                                 "font E000 { from \"DejaVu Sans Mono\" }\n"
                                 "font O000 { from \"WenQuanYi Zen Hei\" }\n"
                                 "program { area { size 128x16; text \"a欢迎\\DH:\\DM光\" } }\n"
                                 "live plate { at 0,16; text \"车${plate}\" }",
                                 build, nullptr);
    struct bxc_scene scene = {BXC_COLORS_RGB, {{2026, 1, 1}, {12, 34, 0}}, .still = true};
    struct bxc_screen *screen = bxc_screen_new();
    struct bxc_error *error = &draft.error;
    struct bxc_overlay *spare;
    struct bxc_bitmap bitmap;

    assert_ok(error->status, error);
    assert_ok(bxc_scene_add_live(&scene, &draft.compiled, &values, (struct bxc_scene_listener){},
                                 test_arena(), &spare, error),
              error);
    if (build == BXC_BUILD_SKETCH)
        assert_ok(bxc_sketch_fonts(draft.source, &scene, &draft.compiled, error), error);
    assert_ok(bxc_scene_load_files(screen, &draft.compiled, test_arena(), error), error);
    assert_ok(bxc_bitmap_init(&bitmap, draft.compiled.panel.size, error), error);
    assert_ok(bxc_screen_draw(screen, &scene, &bitmap, error), error);
    *ink_bytes =
        count_lit_bytes(bxc_files_find(draft.compiled.files, (struct bxc_name){"O000"})->bytes);

    struct bxc_bytes pixels =
        bxc_arena_copy(test_arena(), (struct bxc_bytes){bitmap.pixels, 128 * 32});
    bxc_bitmap_clear(&bitmap);
    bxc_screen_free(screen);
    discard(&draft);
    return pixels;
}

TEST(a_sketch_looks_like_the_real_thing_with_few_of_its_glyphs)
{
    size_t whole_bytes, sketched_bytes;
    struct bxc_bytes real = draw(BXC_BUILD_ALL, &whole_bytes);

    assert_true(count_lit_bytes(real) > 300);
    assert_bytes(draw(BXC_BUILD_SKETCH, &sketched_bytes), real);
    assert_true(sketched_bytes < whole_bytes / 100);
}

/* ---- The vocabulary */

TEST(the_vocabulary_has_each_blocks_keywords_and_their_values)
{
    struct bxc_report *report = bxc_report_new(test_arena());
    struct bxc_buffer buffer = {};

    bxc_vocabulary_report(report);
    bxc_put_json(&buffer, report);

    const char *json = (const char *)keep(&buffer).data;
    assert_string_equal(json_at(json, "blocks.source.0.keyword"), "sign");
    assert_contains(json_at(json, "blocks.sign.0.values"), "BX-6K3");
    assert_contains(json_at(json, "blocks.area"), "scroll-left");
    assert_contains(json_at(json, "blocks.area"), "text-overflow");
    assert_contains(json_at(json, "blocks.area"), "绿色");
    assert_lacks(json_at(json, "blocks.area"), "stale");
    assert_contains(json_at(json, "blocks.live"), "stale");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_name_outside_the_folder_is_refused_in_the_same_words_whatever_is_there),
        cmocka_unit_test(names_inside_the_folder_and_installed_fonts_are_taken),
        cmocka_unit_test(neither_an_include_nor_a_value_leads_out),
        cmocka_unit_test(names_are_checked_under_conditions_that_do_not_hold),
        cmocka_unit_test(an_outline_has_the_statements_that_count),
        cmocka_unit_test(a_source_with_mistakes_has_an_outline),
        cmocka_unit_test(a_sketch_looks_like_the_real_thing_with_few_of_its_glyphs),
        cmocka_unit_test(the_vocabulary_has_each_blocks_keywords_and_their_values),
    };

    return cmocka_run_group_tests(tests, make_site, nullptr);
}
