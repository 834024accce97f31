/* Compiled card files named on the command line. */
#ifndef BXC_CLI_INPUTS_H
#define BXC_CLI_INPUTS_H

#include "cli/command.h"
#include "formats/file.h"

/* Whether the path is a source to compile rather than a compiled file or a folder. */
bool cli_is_source(const char *path);

/* Loads the paths that are not sources: card files, and in each folder the files with a card's
 * names. Each has a sound envelope and takes its name from it; two different files with one name
 * are an error. The list is in upload order and lives in cli->arena. */
enum bxc_status cli_load_files(struct cli *cli, struct cli_words paths, struct bxc_files *files);

#endif
