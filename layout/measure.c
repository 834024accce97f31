#include "layout/measure.h"

#include <string.h>

#include "layout/flow.h"

static uint32_t clamped(int64_t length_px)
{
    return (uint32_t)BXC_MIN(length_px, UINT32_MAX);
}

/* Goes over the text as it was written, before any wrapping. */
static void measure_pieces(const struct bxc_flow *flow, struct bxc_measure *measure)
{
    int64_t spacing_px = flow->area->letter_spacing_px;
    int64_t length_px = -spacing_px;

    for (struct bxc_pen pen = bxc_flow_start(flow); pen.piece.kind != BXC_FLOW_END;
         bxc_flow_advance(flow, &pen)) {
        if (pen.piece.kind == BXC_FLOW_BREAK) {
            length_px = -spacing_px;
            continue;
        }
        length_px += spacing_px + bxc_flow_length(flow, pen.piece.size);
        measure->unwrapped_px = BXC_MAX(measure->unwrapped_px, clamped(length_px));
        if (pen.piece.size.height_px > measure->tallest_px) {
            measure->tallest_px = pen.piece.size.height_px;
            measure->tallest = pen.item;
            measure->tallest_file = pen.piece.file;
        }
    }
}

static void measure_pages(const struct bxc_flow *flow, struct bxc_measure *measure)
{
    struct bxc_pen pen = bxc_flow_start(flow);
    struct bxc_page page;

    while (bxc_flow_page(flow, &pen, &page)) {
        measure->page_count++;
        measure->line_count += page.line_count;
        measure->widest_px = BXC_MAX(measure->widest_px, clamped(page.length_px));
        measure->clipped |= page.depth_px > flow->depth_px;
    }
}

/* Adds a character to a part of a number, unless that is full. */
static void append(char part[BXC_SPLIT_PART_SIZE], char numeral)
{
    size_t length = strlen(part);

    if (length + 1 < BXC_SPLIT_PART_SIZE)
        part[length] = numeral;
}

/* Spells the number that runs from the end of the pen's line into the next. */
static void spell_split(const struct bxc_flow *flow, struct bxc_pen pen, size_t piece_count,
                        struct bxc_measure *measure)
{
    for (size_t i = 0; i < piece_count; i++, bxc_flow_advance(flow, &pen)) {
        if (bxc_flow_numeral(pen.piece.code) != 0)
            append(measure->split_before, bxc_flow_numeral(pen.piece.code));
        else
            memset(measure->split_before, 0, sizeof measure->split_before);
    }
    for (; bxc_flow_numeral(pen.piece.code) != 0; bxc_flow_advance(flow, &pen))
        append(measure->split_after, bxc_flow_numeral(pen.piece.code));
}

static void find_split_number(const struct bxc_flow *flow, struct bxc_measure *measure)
{
    struct bxc_pen pen = bxc_flow_start(flow);
    struct bxc_flow_line line;

    for (struct bxc_pen start = pen; bxc_flow_line(flow, &pen, &line); start = pen) {
        if (line.splits_number) {
            measure->splits_number = true;
            spell_split(flow, start, line.piece_count, measure);
            return;
        }
    }
}

struct bxc_measure bxc_area_measure(const struct bxc_area *area, const struct bxc_sizes *sizes)
{
    /* Every moment gives the clock fields the same number of digits. */
    struct bxc_flow flow = bxc_flow_of(area, sizes, (struct bxc_moment){});
    struct bxc_measure measure = {.room_px = clamped(flow.length_px)};

    measure_pieces(&flow, &measure);
    measure_pages(&flow, &measure);
    if (measure.unwrapped_px > measure.room_px)
        find_split_number(&flow, &measure);
    measure.cut = measure.widest_px > measure.room_px && !flow.scrolls_along;
    measure.paged = measure.page_count > 1 && !flow.scrolls_along && !flow.scrolls_across;
    return measure;
}
