#include "layout/k_glyph.h"

#include "base/unicode.h"
#include "fontgen/cache.h"
#include "fontgen/recipe.h"
#include "fontgen/typeface.h"

/* Null if the family cannot draw it. */
static const struct bxc_bitmap *draw_in(struct bxc_fontgen *fontgen, const char *family,
                                        struct bxc_bytes letter, uint16_t height_px,
                                        struct bxc_arena *arena)
{
    const struct bxc_typeface typeface = {{.names = &family, .count = 1}, height_px};
    const struct bxc_text_run run = {letter, BXC_RED};
    const struct bxc_paragraph paragraph = {.runs = &run, .run_count = 1};
    struct bxc_shaped_text shaped;
    struct bxc_error ignored;

    if (family == nullptr || height_px < BXC_TYPEFACE_MIN_PX || height_px > BXC_TYPEFACE_MAX_PX ||
        bxc_typeface_draw(fontgen, &typeface, &paragraph, arena, &shaped, &ignored) != BXC_OK)
        return nullptr;
    return shaped.line_count > 0 ? shaped.lines : nullptr;
}

/* In the family that stands in for E fonts if it can, so that the letters of a word match. */
static const struct bxc_bitmap *draw(struct bxc_fontgen *fontgen, uint32_t character,
                                     struct bxc_size cell, struct bxc_arena *arena)
{
    const struct bxc_bitmap *drawn = nullptr;
    struct bxc_buffer utf8 = {};
    struct bxc_recipe usual;
    struct bxc_error ignored;
    FcConfig *installed;

    bxc_put_utf8(&utf8, character);

    struct bxc_bytes letter = bxc_arena_keep(arena, &utf8);
    if (bxc_recipe_stand_in(fontgen, cell, BXC_ASCII, &usual, &ignored) == BXC_OK)
        drawn = draw_in(fontgen, usual.sources.names[0], letter, cell.height_px, arena);
    if (drawn == nullptr && bxc_fontgen_installed(fontgen, &installed, &ignored) == BXC_OK)
        drawn =
            draw_in(fontgen, bxc_family_with(installed, character), letter, cell.height_px, arena);
    return drawn;
}

/* Centres the letter in a cell of its own height, and squeezes one that is too wide. */
static void fit(const struct bxc_bitmap *letter, struct bxc_size cell, uint8_t *glyph)
{
    size_t width_px = letter->size.width_px;
    size_t shown_px = BXC_MIN(width_px, cell.width_px);

    for (size_t y = 0; y < cell.height_px; y++) {
        for (size_t x = 0; x < width_px; x++) {
            size_t column = (cell.width_px - shown_px) / 2 + x * shown_px / width_px;

            if (letter->pixels[y * width_px + x] != BXC_DARK)
                glyph[y * bxc_cell_row_bytes(cell) + column / 8] |= (uint8_t)(0x80 >> column % 8);
        }
    }
}

struct bxc_bytes bxc_k_glyph(struct bxc_fontgen *fontgen, uint32_t character, struct bxc_size cell,
                             struct bxc_arena *arena)
{
    struct bxc_arena scratch = {};
    const struct bxc_bitmap *letter =
        cell.width_px > 0 ? draw(fontgen, character, cell, &scratch) : nullptr;
    uint8_t *glyph = letter != nullptr ? bxc_arena_alloc(arena, bxc_cell_bytes(cell), 1) : nullptr;

    if (glyph != nullptr)
        fit(letter, cell, glyph);
    bxc_arena_clear(&scratch);
    return (struct bxc_bytes){glyph, glyph != nullptr ? bxc_cell_bytes(cell) : 0};
}
