/* A bitmap as UTF-8 text for a terminal, in a frame that shows the sign's edges. */
#ifndef BXC_LAYOUT_TERMINAL_H
#define BXC_LAYOUT_TERMINAL_H

#include "formats/bitmap.h"

/* Appends whole lines of half blocks, two LEDs to a character. Where those need more than
 * `columns` (0 is no limit) it uses Braille dots, eight LEDs to a character, and if need be several
 * strips one below another. The characters alone show which LEDs are lit; `color` adds ANSI
 * colours. */
void bxc_put_terminal(struct bxc_buffer *out, const struct bxc_bitmap *bitmap, size_t columns,
                      bool color);

#endif
