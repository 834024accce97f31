/* A .led source on the command line: its options, and printing its diagnostics.
 *
 * Diagnostics go to standard error as they arise. After any error among them compiling fails with
 * BXC_BAD_INPUT, and cli->error sums them up (under --json it is the first of them). */
#ifndef BXC_CLI_SOURCE_H
#define BXC_CLI_SOURCE_H

#include "cli/command.h"
#include "fleet/open_source.h"

struct cli_source_options {
    struct cli_words defines;  /* -D name=value */
    struct cli_words warnings; /* -W */
    const char *encoding;      /* --encoding, for the command's other text files too; or null */
};

/* The option group that fills the struct above. */
extern const struct cli_option cli_source_option_table[];

/* Settings that live in cli->arena, and print the diagnostics. */
enum bxc_status cli_source_settings(struct cli *cli, const struct cli_source_options *options,
                                    struct bxc_source_settings *settings);

/* bxc_open_source_read() with those. */
enum bxc_status cli_source_open(struct cli *cli, const struct cli_source_options *options,
                                const char *path, struct bxc_open_source *source);

#endif
