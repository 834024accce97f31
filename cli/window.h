/* Text that is redrawn in place on a terminal. The cursor cannot go back over a line that has
 * wrapped or left the window, so such text is cut to fit first. */
#ifndef BXC_CLI_WINDOW_H
#define BXC_CLI_WINDOW_H

#include <stdio.h>

#include "base/buffer.h"

struct cli_window {
    size_t columns, rows;
};

/* A terminal that does not say has 80 columns and no end of rows. */
struct cli_window cli_window_of(FILE *stream);

/* Cuts whole lines of printable text, which may have ANSI colours, to the window's width, and drops
 * those that would leave no row for the cursor. Gives the number that remain. */
size_t cli_window_cut(struct cli_window window, struct bxc_buffer *text);

/* Erases that many lines above the cursor, and leaves it where they began. */
void cli_window_erase(FILE *stream, size_t line_count);

#endif
