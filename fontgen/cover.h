/* Lighting an outline's pixels by how much of each it covers.
 *
 * That follows unhinted curves better than sampling the pixels' centres does, and finds strokes too
 * thin to hit one. FreeType's grey rasteriser is more exact, but at the size of a cell it
 * takes nearly as long as all the rest of making a font. */
#ifndef BXC_FONTGEN_COVER_H
#define BXC_FONTGEN_COVER_H

#include <ft2build.h>
#include FT_FREETYPE_H

#include "fontgen/ink.h"

/* The outline is in 26.6 pixels and of a sensible size. The ink is not trimmed. False if the
 * outline is malformed or memory ran out. */
bool bxc_cover_draw(FT_Outline *outline, struct bxc_ink *ink);

#endif
