/* Stand-in glyphs for K fonts, which only the card can draw: their files are not documented. */
#ifndef BXC_LAYOUT_K_GLYPH_H
#define BXC_LAYOUT_K_GLYPH_H

#include "base/arena.h"
#include "fontgen/fontgen.h"
#include "formats/font.h"

/* A character from an installed font, as a cell of a glyph table, in the arena. No bytes if no font
 * has it. */
struct bxc_bytes bxc_k_glyph(struct bxc_fontgen *fontgen, uint32_t character, struct bxc_size cell,
                             struct bxc_arena *arena);

#endif
