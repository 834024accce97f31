/* bxc preview --fleet: every sign, named, in the terminal or on one sheet. */
#ifndef BXC_CLI_PREVIEW_FLEET_H
#define BXC_CLI_PREVIEW_FLEET_H

#include "cli/preview/options.h"

/* The operands must include one source. Prints the JSON document too, if one was asked for. */
enum bxc_status preview_fleet(struct cli *cli, const struct preview_options *options);

#endif
