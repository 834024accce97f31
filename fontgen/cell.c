#include "fontgen/cell.h"

#include <string.h>

#include "fontgen/choice.h"
#include "fontgen/script.h"
#include "fontgen/table.h"

/* Where the ink's top left corner goes in the upright cell. */
struct place {
    int x, y;
};

static enum bxc_status check_recipe(const struct bxc_recipe *recipe, struct bxc_error *error)
{
    struct bxc_size cell = recipe->cell;

    BXC_TRY(bxc_font_sources_check(&recipe->sources, error));
    if (bxc_cell_bytes(cell) == 0 || BXC_MAX(cell.width_px, cell.height_px) > BXC_CELL_MAX_PX)
        return BXC_FAIL(error, BXC_BAD_INPUT, "a cell has 1 to %d pixels a side, not %ux%u",
                        BXC_CELL_MAX_PX, cell.width_px, cell.height_px);

    size_t size = bxc_font_file_size(cell, recipe->charset, BXC_DIALECT_SPEC);
    if (size > BXC_FILE_MAX_BYTES)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "a %ux%u %s font takes %zu MiB, and the limit for a card file is %d MiB",
                        cell.width_px, cell.height_px,
                        bxc_word_name(bxc_charset_words, (int)recipe->charset), (size >> 20) + 1,
                        BXC_FILE_MAX_BYTES >> 20);
    return BXC_OK;
}

enum bxc_status bxc_fitted_source_open(struct bxc_fontgen *fontgen, const struct bxc_recipe *recipe,
                                       size_t index, struct bxc_fitted_source *source,
                                       struct bxc_error *error)
{
    const struct bxc_font_style *style = &recipe->style;
    int height_px = style->pixel_size ? style->pixel_size : bxc_upright_cell(recipe).height_px;
    struct bxc_face_wish wish = {style->bold, style->italic, height_px, style->weight,
                                 recipe->charset == BXC_ASCII ? BXC_ANY_LANGUAGE : BXC_CHINESE};
    const struct bxc_face *face;

    BXC_TRY(check_recipe(recipe, error));
    BXC_TRY(bxc_fontgen_face(fontgen, &recipe->sources, index, wish, &face, error));
    source->face = *face;
    if (bxc_face_is_table(face))
        return bxc_table_read(face, bxc_upright_cell(recipe), recipe->charset, &source->table,
                              error);
    return BXC_OK;
}

enum bxc_status bxc_cell_painter_init(struct bxc_cell_painter *painter, struct bxc_fontgen *fontgen,
                                      const struct bxc_recipe *recipe, struct bxc_error *error)
{
    int baseline = 0;

    *painter = (struct bxc_cell_painter){.recipe = recipe};
    BXC_TRY(check_recipe(recipe, error));
    for (size_t i = 0; i < recipe->sources.count; i++) {
        struct bxc_fitted_source *source = &painter->sources[i];

        BXC_TRY(bxc_fitted_source_open(fontgen, recipe, i, source, error));
        if (!bxc_face_is_table(&source->face))
            BXC_TRY(bxc_fit_face(&source->face, recipe, &baseline, &source->fit, error));
    }
    return BXC_OK;
}

bool bxc_cell_painter_copy(const struct bxc_cell_painter *painter, struct bxc_cell_painter *copy)
{
    *copy = (struct bxc_cell_painter){.recipe = painter->recipe};
    memcpy(copy->sources, painter->sources, sizeof copy->sources);
    if (FT_Init_FreeType(&copy->library) != 0)
        return false;
    for (size_t i = 0; i < painter->recipe->sources.count; i++) {
        if (!bxc_face_copy(copy->library, &painter->sources[i].face, &copy->sources[i].face))
            return false;
    }
    return true;
}

void bxc_cell_painter_clear(struct bxc_cell_painter *painter)
{
    bxc_ink_clear(&painter->ink);
    FT_Done_FreeType(painter->library);
    painter->library = nullptr;
}

/* Moves a run of pixels the least that brings it within the room; centres one that is too long. */
static int nudge(int start, int length, int room)
{
    return length > room ? (room - length) / 2 : BXC_MAX(BXC_MIN(start, room - length), 0);
}

/* Letters must keep to the baseline, while anything else may be moved up or down. */
static bool keeps_baseline(uint32_t character)
{
    return !bxc_is_square(character) && bxc_is_alphanumeric(character);
}

static bool is_too_tall(const struct bxc_ink *ink, const struct bxc_fit *fit, uint32_t character)
{
    int below = ink->height - ink->top;

    if (!keeps_baseline(character))
        return ink->height > fit->room.height_px;
    return !bxc_is_cramped(fit->room.height_px) &&
           (ink->top > fit->baseline || below > fit->room.height_px - fit->baseline);
}

/* The last resort, for bitmaps and for outlines that would be too small. */
static void squeeze(struct bxc_ink *ink, const struct bxc_fit *fit, uint32_t character)
{
    int height = fit->room.height_px;

    if (keeps_baseline(character) && ink->top > fit->baseline && ink->top <= ink->height)
        height = BXC_MIN(height, fit->baseline + ink->height - ink->top);
    bxc_ink_squeeze(ink, fit->room.width_px, height);
}

/* Draws a glyph narrower or shorter than the rest of its font until it fits. */
static bool draw_to_fit(const struct bxc_face *face, unsigned glyph, const struct bxc_fit *fit,
                        uint32_t character, int width_px, struct bxc_ink *ink)
{
    struct bxc_raster raster = fit->raster;
    int step = 1 + raster.em_height_px / 48;
    int narrowest = raster.em_width_px / 3 + step;
    int shortest = raster.em_height_px * 3 / 4 + step;

    while (bxc_raster_draw(face, glyph, &raster, ink)) {
        if (fit->as_drawn) {
            bxc_ink_squeeze(ink, fit->room.width_px, fit->room.height_px);
            return true;
        }

        bool narrow = ink->width > width_px && raster.em_width_px > narrowest;
        bool shorten = is_too_tall(ink, fit, character) && raster.em_height_px > shortest;

        if (raster.use_strike || (!narrow && !shorten)) {
            squeeze(ink, fit, character);
            return true;
        }
        raster.em_width_px -= narrow ? step : 0;
        raster.em_height_px -= shorten ? step : 0;
    }
    return false;
}

static bool ink_from_font(struct bxc_cell_painter *painter, const struct bxc_fitted_source *source,
                          uint16_t code, uint32_t character, struct place *place)
{
    const struct bxc_fit *fit =
        bxc_is_square(character) ? &source->fit.squares : &source->fit.letters;
    bool by_code = source->face.map == BXC_MAP_SYMBOL && code > ' ' && code <= UINT8_MAX;
    unsigned glyph = character != 0 || by_code ? bxc_face_glyph(&source->face, character, code) : 0;
    bool spaced = !fit->raster.use_strike && !bxc_is_rule(character);
    int width_px = BXC_MAX(fit->room.width_px - spaced, 1);
    bool sized_by_user = painter->recipe->style.pixel_size != 0;
    struct bxc_ink *ink = &painter->ink;

    if (glyph == 0 ||
        !(sized_by_user ? bxc_raster_draw(&source->face, glyph, &fit->raster, ink)
                        : draw_to_fit(&source->face, glyph, fit, character, width_px, ink)))
        return false;
    place->x = nudge((fit->room.width_px - ink->advance) / 2 + ink->left, ink->width,
                     ink->width > width_px ? fit->room.width_px : width_px);
    place->y = fit->baseline - ink->top;
    if (!sized_by_user || ink->height <= fit->room.height_px)
        place->y = nudge(place->y, ink->height, fit->room.height_px);
    return ink->height > 0;
}

static bool ink_from_table(struct bxc_cell_painter *painter, const struct bxc_font *table,
                           uint16_t code, struct place *place)
{
    const struct bxc_font_style *style = &painter->recipe->style;
    struct bxc_size cell = table->cell;
    struct bxc_ink *ink = &painter->ink;

    if (!bxc_table_ink(table, code, ink))
        return false;
    if (style->bold)
        bxc_ink_embolden(ink, cell.height_px);
    if (style->italic)
        bxc_ink_slant(ink, cell.height_px);
    bxc_ink_squeeze(ink, cell.width_px, cell.height_px);
    *place = (struct place){nudge(ink->left, ink->width, cell.width_px), cell.height_px - ink->top};
    return true;
}

/* Lights a pixel of the upright cell, which lies within it. */
static void light(const struct bxc_recipe *recipe, uint8_t *cell, int x, int y)
{
    int right = recipe->cell.width_px - 1;
    int bottom = recipe->cell.height_px - 1;
    const struct place turned[] = {
        {x, y}, {right - y, x}, {right - x, bottom - y}, {y, bottom - x}};
    struct place at = turned[recipe->style.quarter_turns & 3];

    cell[(size_t)at.y * bxc_cell_row_bytes(recipe->cell) + (size_t)at.x / 8] |=
        (uint8_t)(0x80 >> at.x % 8);
}

/* The usual case, and worth its own loop: upright, and wholly inside the cell. */
static void pack(const struct bxc_ink *ink, struct place place, size_t row_bytes, uint8_t *cell)
{
    for (int y = 0; y < ink->height; y++) {
        const uint8_t *pixels = bxc_ink_row(ink, y);
        uint8_t *row = cell + (size_t)(place.y + y) * row_bytes;

        for (int x = place.x, end = place.x + ink->width; x < end;) {
            int stop = BXC_MIN((x | 7) + 1, end);
            unsigned bits = 0;

            for (; x < stop; x++)
                bits = bits * 2 + *pixels++;
            row[(stop - 1) / 8] = (uint8_t)(bits << (-stop & 7));
        }
    }
}

static enum bxc_cell_outcome stamp(const struct bxc_recipe *recipe, const struct bxc_ink *ink,
                                   struct place place, uint8_t *cell)
{
    struct bxc_size size = bxc_upright_cell(recipe);

    place.x += recipe->style.offset_x_px;
    place.y += recipe->style.offset_y_px;
    bool whole = place.x >= 0 && place.y >= 0 && place.x + ink->width <= size.width_px &&
                 place.y + ink->height <= size.height_px;
    if (whole && recipe->style.quarter_turns == 0) {
        pack(ink, place, bxc_cell_row_bytes(size), cell);
        return BXC_CELL_DRAWN;
    }
    for (int y = BXC_MAX(-place.y, 0); y < BXC_MIN(ink->height, size.height_px - place.y); y++) {
        for (int x = BXC_MAX(-place.x, 0); x < BXC_MIN(ink->width, size.width_px - place.x); x++) {
            if (bxc_ink_row(ink, y)[x])
                light(recipe, cell, place.x + x, place.y + y);
        }
    }
    return whole ? BXC_CELL_DRAWN : BXC_CELL_CLIPPED;
}

static void underline(const struct bxc_recipe *recipe, uint8_t *cell)
{
    struct bxc_size size = bxc_upright_cell(recipe);

    for (int y = size.height_px - bxc_underline_px(recipe); y < size.height_px; y++) {
        for (int x = 0; x < size.width_px; x++)
            light(recipe, cell, x, y);
    }
}

enum bxc_cell_outcome bxc_cell_paint(struct bxc_cell_painter *painter, uint16_t code,
                                     uint32_t character, uint8_t *cell)
{
    const struct bxc_recipe *recipe = painter->recipe;
    enum bxc_cell_outcome outcome = BXC_CELL_MISSING;

    for (size_t i = 0; i < recipe->sources.count && outcome == BXC_CELL_MISSING; i++) {
        const struct bxc_fitted_source *source = &painter->sources[i];
        struct place place;

        if (bxc_face_is_table(&source->face)
                ? ink_from_table(painter, &source->table, code, &place)
                : ink_from_font(painter, source, code, character, &place))
            outcome = stamp(recipe, &painter->ink, place, cell);
    }
    if (character == 0)
        return BXC_CELL_UNUSED;
    if (outcome == BXC_CELL_MISSING && (bxc_is_space(character) || bxc_is_invisible(character)))
        outcome = BXC_CELL_UNUSED;
    if (outcome != BXC_CELL_MISSING)
        underline(recipe, cell);
    return outcome;
}
