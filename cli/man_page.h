/* bxc(1), written from the command tables so that it cannot fall behind --help. */
#ifndef BXC_CLI_MAN_PAGE_H
#define BXC_CLI_MAN_PAGE_H

#include "base/buffer.h"

void cli_put_man_page(struct bxc_buffer *out);

#endif
