/* Compiled card files named on the command line. */
#ifndef BXC_CLI_INPUTS_H
#define BXC_CLI_INPUTS_H

#include "cli/command.h"
#include "formats/file.h"

/* Whether the path is a source to compile rather than a compiled file or a folder. */
bool cli_is_source(const char *path);

/* The paths of a folder's files that have a card's names, sorted, in the arena. There may be none.
 */
enum bxc_status cli_list_card_files(const char *folder, struct bxc_arena *arena,
                                    struct cli_words *paths, struct bxc_error *error);

/* The same for a folder that was given as input, where having none is an error. */
enum bxc_status cli_expand_folder(struct cli *cli, const char *folder, struct cli_words *paths);

/* Loads the paths that are not sources: card files, and in each folder the files with a card's
 * names. Each has a sound envelope and takes its name from it; two different files with one name
 * are an error. The list is in upload order and lives in cli->arena. */
enum bxc_status cli_load_files(struct cli *cli, struct cli_words paths, struct bxc_files *files);

#endif
