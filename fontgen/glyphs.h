/* From a recipe to a glyph table, and from that to a font file. */
#ifndef BXC_FONTGEN_GLYPHS_H
#define BXC_FONTGEN_GLYPHS_H

#include "fontgen/recipe.h"

struct bxc_glyphs {
    struct bxc_buffer table; /* every cell of the charset; those not drawn are blank */
    uint32_t *missing;       /* the characters asked for that no source has, in cell order */
    size_t missing_count;
    size_t drawn_count; /* characters that a source had */
    uint32_t *clipped;  /* those that lost pixels to the cell's edges, in cell order */
    size_t clipped_count;
};

/* Draws every character of the charset. Fails if a source cannot be used or none has any of them.
 * On failure there is nothing to clear. */
enum bxc_status bxc_glyphs_build(struct bxc_fontgen *fontgen, const struct bxc_recipe *recipe,
                                 struct bxc_glyphs *glyphs, struct bxc_error *error);

/* Draws only these card codes, with the pixels that bxc_glyphs_build() gives them. Codes may
 * repeat, and those outside the charset are ignored. */
enum bxc_status bxc_glyphs_build_some(struct bxc_fontgen *fontgen, const struct bxc_recipe *recipe,
                                      const uint16_t *codes, size_t code_count,
                                      struct bxc_glyphs *glyphs, struct bxc_error *error);

void bxc_glyphs_clear(struct bxc_glyphs *glyphs);

/* Appends the font file. The spec dialect's time is SOURCE_DATE_EPOCH, in UTC, or else the start
 * of 2000, so that the same input gives the same bytes. */
enum bxc_status bxc_glyphs_write(const struct bxc_glyphs *glyphs, const struct bxc_recipe *recipe,
                                 struct bxc_name name, enum bxc_dialect dialect,
                                 struct bxc_buffer *out, struct bxc_error *error);

#endif
