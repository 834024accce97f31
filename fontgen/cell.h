/* Drawing one character into its cell, from the first of a recipe's sources that has it. */
#ifndef BXC_FONTGEN_CELL_H
#define BXC_FONTGEN_CELL_H

#include "fontgen/fit.h"

/* A source, opened and fitted to the recipe's cell. */
struct bxc_fitted_source {
    struct bxc_face face;
    struct bxc_face_fit fit; /* of a font */
    struct bxc_font table;   /* of a table */
};

/* Fills in all but the fit, for source number `index`. */
enum bxc_status bxc_fitted_source_open(struct bxc_fontgen *fontgen, const struct bxc_recipe *recipe,
                                       size_t index, struct bxc_fitted_source *source,
                                       struct bxc_error *error);

/* All that one thread needs to draw. */
struct bxc_cell_painter {
    const struct bxc_recipe *recipe;
    struct bxc_fitted_source sources[BXC_FONT_MAX_SOURCES];
    struct bxc_ink ink; /* its storage.failed tells that memory ran out */
    FT_Library library; /* of a copy */
};

enum bxc_cell_outcome { BXC_CELL_UNUSED, BXC_CELL_DRAWN, BXC_CELL_CLIPPED, BXC_CELL_MISSING };

/* Opens and fits the sources of the recipe, which is borrowed. Nothing to clear on failure. */
enum bxc_status bxc_cell_painter_init(struct bxc_cell_painter *painter, struct bxc_fontgen *fontgen,
                                      const struct bxc_recipe *recipe, struct bxc_error *error);

/* A painter for another thread. It is to be cleared even if this fails. */
bool bxc_cell_painter_copy(const struct bxc_cell_painter *painter, struct bxc_cell_painter *copy);

void bxc_cell_painter_clear(struct bxc_cell_painter *painter);

/* Draws into a blank cell. `character` is 0 for an unassigned code, which only a table or a symbol
 * font can fill. */
enum bxc_cell_outcome bxc_cell_paint(struct bxc_cell_painter *painter, uint16_t code,
                                     uint32_t character, uint8_t *cell);

#endif
