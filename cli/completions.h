/* Shell completion, from the command tables. The scripts in packaging/completions/ only ask. */
#ifndef BXC_CLI_COMPLETIONS_H
#define BXC_CLI_COMPLETIONS_H

#include "cli/command.h"

/* `words` is the command line after "bxc", up to and including the word being typed. Appends what
 * that word may be, one a line; with nothing, the shell offers file names. */
void cli_put_completions(struct bxc_buffer *out, struct cli_words words);

#endif
