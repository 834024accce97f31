#include "fleet/font_saving.h"

#include "formats/bitmap.h"
#include "formats/font.h"
#include "formats/program.h"
#include "layout/flow.h"

enum {
    LARGE_FONT_BYTES = 32 * 1024, /* half a minute at 9600 baud */
    WORTHWHILE_RATIO = 4,
    NUMBER_CELLS = 10, /* a live area's digits and signs, which are half as wide as a cell */
};

struct tally {
    struct bxc_name font;
    uint8_t seen[(UINT16_MAX + 1) / 8];
    size_t different, cells;
};

static void tally_area(struct tally *tally, const struct bxc_area *area)
{
    struct bxc_flow flow = bxc_flow_of(area, nullptr, (struct bxc_moment){});

    for (struct bxc_pen pen = bxc_flow_start(&flow); pen.piece.kind != BXC_FLOW_END;
         bxc_flow_advance(&flow, &pen)) {
        uint16_t code = pen.piece.code;

        if (pen.piece.kind != BXC_FLOW_GLYPH || !bxc_name_equal(pen.piece.file, tally->font))
            continue;
        tally->cells++;
        tally->different += !(tally->seen[code / 8] >> code % 8 & 1);
        tally->seen[code / 8] |= (uint8_t)(1U << code % 8);
    }
}

static void tally_programs(struct tally *tally, struct bxc_files files)
{
    struct bxc_arena areas = {};

    for (size_t i = 0; i < files.count; i++) {
        struct bxc_program program;
        struct bxc_error ignored;

        if (bxc_name_kind(files.items[i].name) != BXC_FILE_PROGRAM ||
            bxc_program_read(files.items[i].bytes, &areas, &program, &ignored) != BXC_OK)
            continue;
        for (size_t j = 0; j < program.area_count; j++)
            tally_area(tally, &program.areas[j]);
    }
    bxc_arena_clear(&areas);
}

bool bxc_font_saving(const struct bxc_compiled *compiled, const struct bxc_file *file,
                     struct bxc_font_saving *saving)
{
    struct tally tally = {.font = file->name};
    struct bxc_font font;
    struct bxc_error ignored;

    if (file->bytes.size < LARGE_FONT_BYTES ||
        bxc_font_read(file->bytes, &font, &ignored) != BXC_OK)
        return false;
    tally_programs(&tally, compiled->files);
    for (const struct bxc_live *live = compiled->live; live < compiled->live + compiled->live_count;
         live++) {
        for (size_t i = 0; i < live->variant_count; i++)
            tally_area(&tally, &live->variants[i]);
        if (bxc_name_equal(live->value_font, file->name))
            tally.cells += NUMBER_CELLS * live->variant_count;
    }
    *saving =
        (struct bxc_font_saving){tally.different, tally.cells * bxc_cell_bytes(font.cell) *
                                                      bxc_dots_planes(compiled->panel.colors)};
    return tally.different > 0 && saving->picture_bytes * WORTHWHILE_RATIO <= file->bytes.size;
}
