/* Keeping the parts of a glyph that are smaller than an LED.
 *
 * A thin font's decimal point can fall between the centres of the pixels and cover too little of
 * any, so that no rasteriser lights it. Then 12.5 reads as 12 5. */
#ifndef BXC_FONTGEN_SPECKS_H
#define BXC_FONTGEN_SPECKS_H

#include <ft2build.h>
#include FT_FREETYPE_H

#include "fontgen/ink.h"

/* Lights a dot, or a line one pixel thick, for each separate part of the outline that lit nothing.
 * The outline is in 26.6 pixels and of a sensible size, and `ink` is its untrimmed drawing, with a
 * dark border. False if memory ran out. */
bool bxc_specks_restore(FT_Library library, FT_Outline *outline, struct bxc_ink *ink);

#endif
