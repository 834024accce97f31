/* Parsing a command's arguments by its option tables. */
#ifndef BXC_CLI_OPTIONS_H
#define BXC_CLI_OPTIONS_H

#include "cli/command.h"

/* --json, --quiet and --help, which every command takes. They fill struct cli. */
extern const struct cli_option cli_common_options[];

/* Fills `options` and cli->operands. Options and operands mix freely, "--" ends the options, and a
 * value may be attached (--size=8x16, -oP000). Fails with BXC_BAD_USAGE. */
enum bxc_status cli_options_parse(struct cli *cli, const struct cli_command *command,
                                  struct cli_words arguments, void *options);

/* The command's option that an argument ("--size", "-o") names, or null. */
const struct cli_option *cli_option_find(const struct cli_command *command, const char *argument);

/* Passes on the status of parsing an option's value. A failure becomes BXC_BAD_USAGE, with
 * "--name: " before the error. */
enum bxc_status cli_blame_option(struct cli *cli, const char *name, enum bxc_status status);

#endif
