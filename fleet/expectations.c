#include "fleet/expectations.h"

#include "base/system_clock.h"
#include "formats/parts.h"
#include "formats/text.h"

/* A computer whose own clock is not set cannot judge the card's. */
static void expect_clock(struct bxc_expectations *expected)
{
    struct bxc_error ignored;

    if (expected->clock == nullptr && bxc_clock_check(&ignored) == BXC_OK)
        expected->clock = bxc_moment_now;
}

void bxc_expect_source(struct bxc_expectations *expected, const struct bxc_compiled *compiled)
{
    for (size_t i = 0; i < compiled->part_count; i++) {
        unsigned number = bxc_program_number(compiled->parts[i].program);

        if (number < BXC_LOW_PROGRAMS)
            expected->owners |= UINT64_C(1) << number;
    }
    for (size_t i = 0; i < compiled->absent_font_count; i++) {
        const struct bxc_absent_font *font = &compiled->absent_fonts[i];

        bxc_expect_file(expected, (struct bxc_expected_file){font->name, font->cell,
                                                             .optional = font->optional});
    }
    for (size_t i = 0; i < compiled->absent_library_count; i++)
        bxc_expect_file(expected,
                        (struct bxc_expected_file){.name = compiled->absent_libraries[i]});
    for (size_t i = 0; i < compiled->live_count; i++) {
        bxc_live_ids_add(&expected->live_ids, compiled->live[i].area.live_id);
        if (compiled->live[i].shows_clock)
            expect_clock(expected);
    }
}

void bxc_expect_fonts_of(struct bxc_expectations *expected, struct bxc_files files)
{
    for (size_t i = 0; i < files.count; i++) {
        struct bxc_font font;
        struct bxc_error ignored;

        if (bxc_font_read(files.items[i].bytes, &font, &ignored) == BXC_OK)
            bxc_expect_file(expected, (struct bxc_expected_file){font.name, .cell = font.cell});
    }
}

static bool needs_clock(const struct bxc_program *program)
{
    struct bxc_text_item item;

    for (size_t i = 0; i < program->area_count; i++) {
        for (struct bxc_text_reader text = {.rest = program->areas[i].text};
             bxc_text_read(&text, &item);) {
            if (item.kind == BXC_TEXT_CLOCK)
                return true;
        }
    }
    return program->has_hours || program->first_day.year != BXC_ANY_YEAR ||
           !(program->days & BXC_EVERY_DAY);
}

void bxc_expect_files(struct bxc_expectations *expected, struct bxc_files files)
{
    struct bxc_arena areas = {};
    size_t kept = 0;

    for (size_t i = 0; i < expected->file_count; i++) {
        if (!expected->files[i].optional &&
            bxc_files_find(files, expected->files[i].name) == nullptr)
            expected->files[kept++] = expected->files[i];
    }
    expected->file_count = kept;
    for (size_t i = 0; i < files.count; i++) {
        struct bxc_program program;
        struct bxc_error ignored;

        if (bxc_name_kind(files.items[i].name) != BXC_FILE_PROGRAM)
            continue;
        expected->whole = true;
        if (bxc_program_read(files.items[i].bytes, &areas, &program, &ignored) == BXC_OK &&
            needs_clock(&program))
            expect_clock(expected);
    }
    bxc_arena_clear(&areas);
}

bool bxc_expect_as_found(struct bxc_expectations *expected, const struct bxc_expectations *older)
{
    bool same = expected->file_count == older->file_count;

    for (size_t i = 0; i < expected->file_count && same; i++)
        same = bxc_name_equal(expected->files[i].name, older->files[i].name) &&
               bxc_size_equal(expected->files[i].cell, older->files[i].cell) &&
               expected->files[i].optional == older->files[i].optional;
    for (size_t i = 0; i < expected->file_count && same; i++)
        expected->files[i] = older->files[i];
    return same;
}
