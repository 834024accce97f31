/* Recognising a pixel font that is stored as outlines: every glyph is made of squares on one grid,
 * and looks as it was drawn only where those fall on whole LEDs. */
#ifndef BXC_FONTGEN_GRID_H
#define BXC_FONTGEN_GRID_H

#include "fontgen/face.h"

/* The em at which each square is one pixel, or 0 for any other font. */
int bxc_grid_detect(const struct bxc_face *face);

#endif
