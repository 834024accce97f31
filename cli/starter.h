/* The source that `bxc init` writes. */
#ifndef BXC_CLI_STARTER_H
#define BXC_CLI_STARTER_H

#include "formats/message.h"

/* A source for a panel with a size, which compiles without a warning. `card_fonts` is a list of
 * bxc_put_font_entry(): fonts that the card has, which the source then leaves alone. */
void cli_put_starter(struct bxc_buffer *out, const char *file_name, const struct bxc_panel *panel,
                     struct bxc_bytes card_fonts);

#endif
