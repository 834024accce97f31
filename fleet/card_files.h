/* Compiled card files on this computer: named one by one, or in folders such as backups. */
#ifndef BXC_FLEET_CARD_FILES_H
#define BXC_FLEET_CARD_FILES_H

#include "base/disk.h"
#include "formats/file.h"

/* Whether the path is a source to compile rather than a compiled file or a folder. */
bool bxc_path_is_source(const char *path);

/* The paths of a folder's files that have a card's names, sorted, in the arena. Having none is an
 * error if they are `needed`. */
enum bxc_status bxc_card_files_list(const char *folder, bool needed, struct bxc_arena *arena,
                                    const char ***paths, size_t *count, struct bxc_error *error);

/* Loads the paths that are not sources: card files, and in each folder the files with a card's
 * names. Each has a sound envelope and takes its name from it; two different files with one name
 * are an error. The list is in upload order and lives in the arena. */
enum bxc_status bxc_card_files_load(const char *const *paths, size_t count, struct bxc_arena *arena,
                                    struct bxc_files *files, struct bxc_error *error);

/* A sign's subfolder of a fleet's backup, in the arena; null when memory runs out. */
const char *bxc_backup_folder(struct bxc_arena *arena, const char *folder, const char *name);

#endif
