/* A preview that goes on until Ctrl-C: --play, --watch, or both. */
#ifndef BXC_CLI_PREVIEW_LOOP_H
#define BXC_CLI_PREVIEW_LOOP_H

#include "cli/preview/options.h"

/* While watching, a mistake in the files is printed and is no failure. */
enum bxc_status preview_until_stopped(struct cli *cli, const struct preview_options *options);

#endif
