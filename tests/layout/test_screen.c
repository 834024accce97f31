#include <string.h>

#include "base/random.h"
#include "formats/pictures.h"
#include "tests/layout/fixtures.h"

/* With the default speed and hold. */
enum { LETTER_MS = 8 * 40, HOLD_MS = 5000 };

static const struct bxc_scene monday = {BXC_COLORS_RGB, .moment = {{2026, 12, 21}, {9, 5, 7}}};

static struct bxc_screen *screen;

static int make_screen([[maybe_unused]] void **state)
{
    screen = bxc_screen_new();
    return screen == nullptr;
}

static int free_screen([[maybe_unused]] void **state)
{
    bxc_screen_free(screen);
    return 0;
}

/* T000, with the picture "dot". */
static struct bxc_file library(void)
{
    struct bxc_bitmap dot = bitmap_of("RG|BW");
    struct bxc_named_bitmap picture = {bxc_bytes_of("dot"), &dot};
    struct bxc_buffer bytes = {};

    bxc_pictures_write((struct bxc_name){"T000"}, &picture, 1, BXC_COLORS_RGB, &bytes);
    return (struct bxc_file){{"T000"}, keep(&bytes)};
}

static void load(const struct bxc_file *programs, size_t count)
{
    struct bxc_file files[8] = {readable_font(), library()};
    struct bxc_error error;

    for (size_t i = 0; i < count; i++)
        files[2 + i] = programs[i];
    assert_ok(bxc_screen_load(screen, (struct bxc_files){files, 2 + count}, nullptr, 0, &error),
              &error);
}

static const struct bxc_bitmap *draw(struct bxc_scene scene, struct bxc_size size)
{
    static struct bxc_bitmap bitmap;
    struct bxc_error error;

    bitmap =
        (struct bxc_bitmap){size, bxc_arena_alloc(test_arena(), size.width_px, size.height_px)};
    assert_ok(bxc_screen_draw(screen, &scene, &bitmap, &error), &error);
    return &bitmap;
}

static const struct bxc_bitmap *draw_area(struct bxc_area area, uint64_t elapsed_ms)
{
    struct bxc_file program = program_file(bxc_program_default(), &area, 1);
    struct bxc_scene scene = monday;

    load(&program, 1);
    scene.elapsed_ms = elapsed_ms;
    return draw(scene, area.size);
}

#define assert_reads(area, elapsed_ms, text) \
    assert_string_equal(reading_of(draw_area((area), (elapsed_ms))), (text))

TEST(text_wraps_and_breaks)
{
    assert_reads(text_area(24, 4, "ABCD\\n\\nE"), 0, "ABC|D  |   |E  ");
}

TEST(clock_and_temperature_fields_are_digits)
{
    assert_reads(text_area(80, 3, "\\DY-\\DL-\\DD \\DW\\DH:\\DM:\\DS\\n\\WC01 \\WF00"), 0,
                 "26-12-21 1|09:05:07  |23.0 73   ");
}

TEST(each_line_is_aligned_by_itself)
{
    struct bxc_area area = text_area(32, 4, "AB\\nCDEF");

    area.align = BXC_ALIGN_CENTER;
    area.valign = BXC_ALIGN_MIDDLE;
    assert_reads(area, 0, "    | AB |CDEF|    ");
    area.align = BXC_ALIGN_RIGHT;
    area.valign = BXC_ALIGN_BOTTOM;
    assert_reads(area, 0, "    |    |  AB|CDEF");
}

TEST(a_line_that_is_cut_keeps_its_start)
{
    struct bxc_area area = text_area(16, 1, "ABCD");

    area.wrap = BXC_WRAP_MANUAL;
    area.align = BXC_ALIGN_RIGHT;
    assert_reads(area, 0, "AB");
    area.extension_size = 1;
    area.direction = BXC_RIGHT_TO_LEFT;
    assert_reads(area, 0, "BA");
}

TEST(text_runs_in_four_directions)
{
    static const char *const expected[] = {"AB|C ", "BA|C ", "AC|B ", "CA| B"};
    struct bxc_area area = text_area(16, 2, "ABC");

    area.extension_size = 1;
    for (area.direction = 0; area.direction < 4; area.direction++)
        assert_reads(area, 0, expected[area.direction]);
}

TEST(letters_and_lines_are_spaced)
{
    struct bxc_area area = text_area(24, 3, "ABC");

    area.extension_size = 2;
    area.letter_spacing_px = 8;
    area.line_spacing_px = 1;
    assert_reads(area, 0, "A B|   |C  ");
}

TEST(colours_and_pictures_use_only_the_leds_that_there_are)
{
    struct bxc_area area = text_area(18, 2, "\\C5A\\T000dot|\\C6A");
    struct bxc_scene scene = monday;

    assert_string_equal(rows_of(draw_area(area, 0)), ".C.....CRG.M.....M|........BW........");
    scene.colors = BXC_COLORS_RED;
    assert_string_equal(rows_of(draw(scene, area.size)), "........R..R.....R|.........R........");
}

TEST(pages_replace_each_other)
{
    struct bxc_area area = text_area(16, 1, "ABC");

    for (int effect = BXC_STATIC; effect <= BXC_INSTANT; effect++) {
        area.effect = effect;
        assert_reads(area, HOLD_MS - 1, "AB");
        assert_reads(area, HOLD_MS, "C ");
        assert_reads(area, 2 * HOLD_MS, "AB");
    }
}

TEST(a_ticker_comes_in_holds_and_passes_through)
{
    static const char *const left[] = {"  ", " A", "AB", "BC", "C ", "  ", " A"};
    static const char *const right[] = {"  ", "C ", "BC", "AB", " A", "  ", "C "};
    struct bxc_area area = text_area(16, 1, "ABC");

    for (size_t i = 0; i < BXC_COUNT(left); i++) {
        uint64_t elapsed_ms = i * LETTER_MS + (i > 2 ? HOLD_MS : 0);

        area.effect = BXC_SCROLL_LEFT;
        assert_reads(area, elapsed_ms, left[i]);
        area.effect = BXC_SCROLL_RIGHT;
        assert_reads(area, elapsed_ms, right[i]);
    }
}

TEST(pages_scroll_up_and_down_edge_to_edge)
{
    static const char *const up[] = {" | ", " |A", "A|B", "B|C", "C| ", " | ", " | ", " |A"};
    static const char *const down[] = {" | ", "B| ", "A|B", " |A", "C| ", " |C", " | ", "B| "};
    struct bxc_area area = text_area(8, 2, "ABC");

    area.hold = 0;
    area.speed = 0;
    for (size_t i = 0; i < BXC_COUNT(up); i++) {
        area.effect = BXC_SCROLL_UP;
        assert_reads(area, i * 10, up[i]);
        area.effect = BXC_SCROLL_DOWN;
        assert_reads(area, i * 10, down[i]);
    }
}

TEST(a_still_scene_shows_scrolling_text)
{
    struct bxc_area area = text_area(16, 1, "ABC");
    struct bxc_scene scene = monday;

    area.effect = BXC_SCROLL_LEFT;
    assert_reads(area, 0, "  ");
    scene.still = true;
    assert_string_equal(reading_of(draw(scene, area.size)), "AB");
}

static struct bxc_file named(struct bxc_program program, const char *name)
{
    struct bxc_area area = text_area(32, 1, name);

    memcpy(program.name.text, name, BXC_NAME_SIZE);
    return program_file(program, &area, 1);
}

static const char *shown(struct bxc_scene scene, uint64_t elapsed_ms)
{
    scene.elapsed_ms = elapsed_ms;
    return reading_of(draw(scene, (struct bxc_size){32, 1}));
}

TEST(programs_take_turns_by_name_and_schedule)
{
    struct bxc_program plain = bxc_program_default();
    struct bxc_program timed = plain, twice = plain, sundays = plain;
    struct bxc_scene scene = monday;

    timed.duration_s = 2;
    twice.repeat = 2;
    sundays.days = 1 << 7;
    load((struct bxc_file[]){named(twice, "P002"), named(sundays, "P001"), named(timed, "P000"),
                             named(plain, "LOGO")},
         4);
    assert_string_equal(shown(scene, 1999), "P000");
    assert_string_equal(shown(scene, 2000), "P002");
    assert_string_equal(shown(scene, 11999), "P002");
    assert_string_equal(shown(scene, 12000), "P000");
    assert_int_equal(bxc_screen_timing(screen, &scene).cycle_ms, 12000);

    scene.unscheduled = true;
    assert_string_equal(shown(scene, 2000), "P001");
    scene.locked = (struct bxc_name){"LOGO"};
    assert_string_equal(shown(scene, 2000), "LOGO");
    scene.locked = (struct bxc_name){"P009"};
    assert_string_equal(shown(scene, 0), "    ");
    assert_null(bxc_screen_program(screen, &scene));
}

static const char *covered(struct bxc_overlay overlay, uint64_t elapsed_ms)
{
    struct bxc_file program = named(bxc_program_default(), "P000");
    struct bxc_scene scene = monday;

    load(&program, 1);
    overlay.area.x_px = 8;
    overlay.elapsed_ms = elapsed_ms;
    scene.overlays = &overlay;
    scene.overlay_count = 1;
    return shown(scene, 0);
}

TEST(a_live_area_covers_the_program)
{
    assert_string_equal(covered((struct bxc_overlay){.area = text_area(16, 1, "x")}, 0), "Px 0");
}

TEST(a_live_area_that_runs_once_stays_at_its_end)
{
    struct bxc_overlay overlay = {.area = text_area(16, 1, "abc")};

    overlay.area.run = BXC_RUN_ONCE;
    assert_string_equal(covered(overlay, 2 * HOLD_MS), "Pc 0");
    overlay.area.effect = BXC_SCROLL_LEFT;
    assert_string_equal(covered(overlay, 100 * HOLD_MS), "Pbc0");
}

TEST(the_special_area_shows_pages_or_dots)
{
    const struct bxc_bytes pages[] = {bxc_bytes_of("abc"), bxc_bytes_of("d")};
    struct bxc_overlay overlay = {text_area(16, 1, ""), .pages = pages, .page_count = 2};

    assert_string_equal(covered(overlay, HOLD_MS), "Pc 0");
    assert_string_equal(covered(overlay, 2 * HOLD_MS), "Pd 0");
    assert_string_equal(covered(overlay, 3 * HOLD_MS), "Pab0");
    overlay.area.run = BXC_RUN_ONCE;
    assert_string_equal(covered(overlay, 3 * HOLD_MS), "Pd 0");
    overlay.dots = (struct bxc_dots){{16, 1}, 2, 2, hex("be ff ff bd")};
    assert_string_equal(covered(overlay, 0), "PAB0");
}

TEST(a_font_with_no_file_gets_a_stand_in_of_its_size)
{
    struct bxc_area area = text_area(64, 32, "\\FO005\xBB\xB6\\C2\\FE001H\\T009x|");
    struct bxc_file program = program_file(bxc_program_default(), &area, 1);
    struct bxc_stand_in absent = {{"O005"}, {20, 20}};
    struct bxc_error error;
    size_t lit[BXC_WHITE + 1] = {};
    size_t count;

    assert_ok(bxc_screen_load(screen, (struct bxc_files){&program, 1}, &absent, 1, &error), &error);

    const struct bxc_bitmap *bitmap = draw(monday, area.size);
    for (int i = 0; i < 32 * 32; i++) {
        int color = bxc_bitmap_get(bitmap, i % 32, i / 32);

        assert_true(color == BXC_DARK || color == (i % 32 < 20 ? BXC_RED : BXC_GREEN));
        lit[color]++;
    }
    assert_in_range(lit[BXC_RED], 60, 250);
    assert_in_range(lit[BXC_GREEN], 25, 150);

    const struct bxc_stand_in *stand_ins = bxc_screen_stand_ins(screen, &count);
    assert_int_equal(count, 3);
    assert_memory_equal(stand_ins[0].name.text, "O005", 4);
    assert_int_equal(stand_ins[1].cell.height_px, 24);
    assert_memory_equal(stand_ins[2].name.text, "T009", 4);
}

TEST(a_damaged_file_is_named_and_the_rest_still_show)
{
    struct bxc_file good = named(bxc_program_default(), "P001");
    struct bxc_file files[] = {readable_font(), {{"P000"}, {}}, good};
    struct bxc_error error;

    for (size_t size = 0; size < good.bytes.size; size++) {
        files[1].bytes = bxc_bytes_slice(good.bytes, 0, size);
        assert_int_equal(bxc_screen_load(screen, (struct bxc_files){files, 3}, nullptr, 0, &error),
                         BXC_BAD_INPUT);
        assert_contains(error.message, "P000: offset");
        assert_string_equal(shown(monday, 0), "P001");
    }
}

static struct bxc_area random_area(struct bxc_random *random)
{
    static const char *const parts[] = {"A", "7", "\\n", "\\C3", "\\DS", "\\T000dot|", "\\", "xyz"};
    const char *text = "";

    for (uint32_t i = bxc_random_below(random, 12); i > 0; i--)
        text = formatted("%s%s", text, parts[bxc_random_below(random, BXC_COUNT(parts))]);

    struct bxc_area area = text_area(1, 1, text);
    uint8_t *const fields[] = {&area.effect, &area.align,     &area.valign,
                               &area.wrap,   &area.direction, &area.lines,
                               &area.speed,  &area.hold,      &area.line_spacing_px};
    area.x_px = bxc_random_below(random, 40);
    area.y_px = bxc_random_below(random, 8);
    area.size = (struct bxc_size){bxc_random_below(random, 40), bxc_random_below(random, 8)};
    area.extension_size = 2;
    for (size_t i = 0; i < BXC_COUNT(fields); i++)
        *fields[i] = bxc_random_below(random, i == 0 ? 8 : 4);
    return area;
}

TEST(any_area_stays_inside_itself_and_as_steady_as_it_says)
{
    struct bxc_random random = {3};
    const struct bxc_size size = {48, 10};

    for (int round = 0; round < 1500; round++) {
        struct bxc_area area = random_area(&random);
        struct bxc_file program = program_file(bxc_program_default(), &area, 1);
        struct bxc_scene scene = monday;

        load(&program, 1);
        scene.elapsed_ms = bxc_random_below(&random, 20000);

        struct bxc_bitmap now = *draw(scene, size);
        for (int i = 0; i < size.width_px * size.height_px; i++) {
            struct bxc_area led = {.x_px = i % size.width_px, i / size.width_px, {1, 1}};

            assert_true(now.pixels[i] == BXC_DARK || bxc_areas_overlap(&led, &area));
        }

        struct bxc_timing timing = bxc_screen_timing(screen, &scene);
        assert_true(timing.steady_ms > 0);
        scene.elapsed_ms += BXC_MIN(timing.steady_ms, 100000) - 1;
        assert_string_equal(rows_of(draw(scene, size)), rows_of(&now));
        scene.elapsed_ms += timing.cycle_ms;
        assert_string_equal(rows_of(draw(scene, size)), rows_of(&now));
    }
}

TEST(a_screen_that_is_open_at_exit_is_no_leak)
{
    static struct bxc_screen *volatile kept; /* LeakSanitizer has the last word */
    struct bxc_overlay overlay = {.area = text_area(8, 16, "A")};
    struct bxc_scene scene = {BXC_COLORS_RED, .overlays = &overlay, .overlay_count = 1};
    struct bxc_bitmap bitmap;
    struct bxc_error error;
    size_t count;

    kept = bxc_screen_new();
    assert_ok(bxc_bitmap_init(&bitmap, overlay.area.size, &error), &error);
    assert_ok(bxc_screen_draw(kept, &scene, &bitmap, &error), &error);
    bxc_screen_stand_ins(kept, &count);
    assert_int_equal(count, 1);
    bxc_bitmap_clear(&bitmap);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_wraps_and_breaks),
        cmocka_unit_test(clock_and_temperature_fields_are_digits),
        cmocka_unit_test(each_line_is_aligned_by_itself),
        cmocka_unit_test(a_line_that_is_cut_keeps_its_start),
        cmocka_unit_test(text_runs_in_four_directions),
        cmocka_unit_test(letters_and_lines_are_spaced),
        cmocka_unit_test(colours_and_pictures_use_only_the_leds_that_there_are),
        cmocka_unit_test(pages_replace_each_other),
        cmocka_unit_test(a_ticker_comes_in_holds_and_passes_through),
        cmocka_unit_test(pages_scroll_up_and_down_edge_to_edge),
        cmocka_unit_test(a_still_scene_shows_scrolling_text),
        cmocka_unit_test(programs_take_turns_by_name_and_schedule),
        cmocka_unit_test(a_live_area_covers_the_program),
        cmocka_unit_test(a_live_area_that_runs_once_stays_at_its_end),
        cmocka_unit_test(the_special_area_shows_pages_or_dots),
        cmocka_unit_test(a_font_with_no_file_gets_a_stand_in_of_its_size),
        cmocka_unit_test(a_damaged_file_is_named_and_the_rest_still_show),
        cmocka_unit_test(any_area_stays_inside_itself_and_as_steady_as_it_says),
        cmocka_unit_test(a_screen_that_is_open_at_exit_is_no_leak),
    };

    return cmocka_run_group_tests(tests, make_screen, free_screen);
}
