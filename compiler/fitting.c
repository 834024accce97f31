/* Whether an area fits its sign and its neighbours, and its text fits the area. */
#include <string.h>

#include "base/message.h"
#include "compiler/blocks.h"

enum { UNIT_PX = 8 };

static bool settle_size(struct bxc_pass *pass, const struct bxc_node *block, struct bxc_area *area)
{
    struct bxc_size sign = pass->setup->panel.size;
    bool sized = area->size.width_px != 0;

    if (sign.width_px == 0)
        return sized ||
               (!pass->setup->faulty &&
                bxc_error_at(pass->diagnostics, block->place,
                             "this area needs a 'size', or the source a sign block with one"));
    if (area->x_px >= sign.width_px || area->y_px >= sign.height_px)
        return bxc_error_at(pass->diagnostics, bxc_node_place_of(block, "at"),
                            "the area is off the sign: %u,%u is outside its %ux%u", area->x_px,
                            area->y_px, sign.width_px, sign.height_px);

    struct bxc_size rest = {(uint16_t)(sign.width_px - area->x_px),
                            (uint16_t)(sign.height_px - area->y_px)};
    if (!sized)
        area->size = rest;
    if (area->size.width_px > rest.width_px || area->size.height_px > rest.height_px)
        return bxc_error_at(
            pass->diagnostics, bxc_node_place_of(block, "size"),
            "the area runs off the sign: at %u,%u on a %ux%u sign there is room for %ux%u",
            area->x_px, area->y_px, sign.width_px, sign.height_px, rest.width_px, rest.height_px);
    return true;
}

static void settle_units(struct bxc_pass *pass, const struct bxc_node *block, struct bxc_area *area)
{
    const struct bxc_model *model = pass->setup->panel.model;
    bool divides = area->x_px % UNIT_PX == 0 && area->size.width_px % UNIT_PX == 0;
    int in_pixels = !divides || (model != nullptr && model->generation == 6);

    if (bxc_pass_word(pass, block, "units", bxc_unit_words, &in_pixels)) {
        if (!in_pixels && !divides)
            bxc_error_at(pass->diagnostics, bxc_node_place_of(block, "units"),
                         "in bytes, X (%u) and the width (%u) must be multiples of 8", area->x_px,
                         area->size.width_px);
    } else if (in_pixels && model != nullptr && model->generation == 5) {
        bxc_warn_at(pass->diagnostics, BXC_WARN_PIXEL_UNITS,
                    bxc_node_place_of(block, area->x_px % UNIT_PX != 0 ? "at" : "size"),
                    "X (%u) and the width (%u) are not both multiples of 8, so they go out in "
                    "pixels, which a %s may not take",
                    area->x_px, area->size.width_px, model->name);
    }
    area->x_in_pixels = area->width_in_pixels = in_pixels;
}

bool bxc_place_area(struct bxc_pass *pass, const struct bxc_node *block, struct bxc_area *area)
{
    if (!settle_size(pass, block, area))
        return false;
    settle_units(pass, block, area);
    return true;
}

static void warn_of_height(struct bxc_pass *pass, const struct bxc_area_block *compiled,
                           const struct bxc_measure *measure)
{
    struct bxc_buffer what = {};

    if (bxc_name_equal(measure->tallest_file, pass->setup->typeface_library)) {
        bxc_put_text(&what, _("the typeface"));
    } else if (measure->tallest.kind == BXC_TEXT_PICTURE) {
        bxc_put_text(&what, _("picture '"));
        bxc_put_decoded(&what, &pass->source->codec, measure->tallest.picture);
        bxc_put_u8(&what, '\'');
    } else {
        bxc_put_message(&what, "font %s", measure->tallest_file.text);
    }
    bxc_warn_at(pass->diagnostics, BXC_WARN_TOO_TALL, bxc_node_place_of(compiled->block, "text"),
                "%s is %u px high, area is %u px", bxc_buffer_text(&what), measure->tallest_px,
                compiled->area.size.height_px);
    bxc_buffer_clear(&what);
}

static void warn_of_pages(struct bxc_pass *pass, const struct bxc_area_block *compiled,
                          const struct bxc_measure *measure)
{
    struct bxc_place place = bxc_node_place_of(compiled->block, "text");

    if (measure->unwrapped_px > measure->room_px)
        bxc_warn_at(pass->diagnostics, BXC_WARN_TEXT_PAGED, place,
                    "text is %u px wide, area is %u px, so it is shown in %zu pages; 'effect "
                    "scroll-left' would scroll it",
                    measure->unwrapped_px, measure->room_px, measure->page_count);
    else
        bxc_warn_at(pass->diagnostics, BXC_WARN_TEXT_PAGED, place,
                    "%zu lines of up to %u px take %zu pages in an area of %ux%u px; say "
                    "'allow text-paged' if that is meant",
                    measure->line_count, measure->widest_px, measure->page_count,
                    compiled->area.size.width_px, compiled->area.size.height_px);
}

/* A live area is measured with noughts for its values. Its real numbers are checked as they come.
 */
static bool has_stand_ins(const struct bxc_node *block)
{
    const struct bxc_node *text = bxc_node_first(block, "text");

    while (text != nullptr && !text->has_variables)
        text = bxc_node_next(text);
    return text != nullptr && strcmp(block->keyword, "live") == 0;
}

void bxc_check_fit(struct bxc_pass *pass, const struct bxc_area_block *compiled)
{
    const struct bxc_node *block = compiled->block;
    const struct bxc_node *whole = compiled->live != nullptr ? compiled->live : block;
    struct bxc_sizes sizes = bxc_setup_sizes(pass->setup);
    struct bxc_measure measure = bxc_area_measure(&compiled->area, &sizes);

    if (!bxc_node_may_have(whole, "text") && !bxc_node_may_have(whole, "speak"))
        bxc_warn_at(pass->diagnostics, BXC_WARN_EMPTY, block->place, "this area has no 'text'");
    if (measure.tallest_px > compiled->area.size.height_px)
        warn_of_height(pass, compiled, &measure);
    else if (measure.clipped)
        bxc_warn_at(pass->diagnostics, BXC_WARN_TOO_TALL, bxc_node_place_of(block, "text"),
                    "a line of this text does not fit across an area of %ux%u px",
                    compiled->area.size.width_px, compiled->area.size.height_px);
    if (measure.cut)
        bxc_warn_at(pass->diagnostics, BXC_WARN_TEXT_OVERFLOW, bxc_node_place_of(block, "text"),
                    "text is %u px wide, area is %u px, so it is cut", measure.widest_px,
                    measure.room_px);
    if (measure.paged)
        warn_of_pages(pass, compiled, &measure);
    if (measure.splits_number && !has_stand_ins(block))
        bxc_warn_at(pass->diagnostics, BXC_WARN_SPLIT_NUMBER, bxc_node_place_of(block, "text"),
                    "a line ends inside a number, which is shown as '%s' and then '%s'; put \\n "
                    "before the number, or make the area wider",
                    measure.split_before, measure.split_after);
}

void bxc_check_overlap(struct bxc_pass *pass, const struct bxc_area_block *areas, size_t count)
{
    const struct bxc_area_block *last = &areas[count - 1];

    for (const struct bxc_area_block *other = areas; last->placed && other < last; other++) {
        if (!other->placed || !bxc_areas_overlap(&other->area, &last->area))
            continue;
        bxc_error_at(pass->diagnostics, last->block->place,
                     "this area (%ux%u at %u,%u) overlaps the one on line %zu (%ux%u at %u,%u)",
                     last->area.size.width_px, last->area.size.height_px, last->area.x_px,
                     last->area.y_px, bxc_place_line(other->block->place),
                     other->area.size.width_px, other->area.size.height_px, other->area.x_px,
                     other->area.y_px);
        return;
    }
}
