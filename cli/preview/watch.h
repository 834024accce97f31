/* Noticing that files have changed. Start from {}.
 *
 * It looks at each path afresh instead of asking the system for events, so it follows an editor
 * that saves by renaming, a file that is not there yet, and a folder shared over a network. */
#ifndef BXC_CLI_PREVIEW_WATCH_H
#define BXC_CLI_PREVIEW_WATCH_H

#include <time.h>

#include "base/map.h"
#include "cli/command.h"

struct preview_watch {
    struct bxc_arena arena;
    struct bxc_map known;
    struct watched_path *first;
    bool unsettled; /* something differed at the last look */
};

void preview_watch_clear(struct preview_watch *watch);

/* Adds the files, and folders of card files, that are new to it. `read_at` is a time just before
 * they were read: one that has changed since then counts as changed. */
enum bxc_status preview_watch_add(struct preview_watch *watch, struct cli_words paths,
                                  struct timespec read_at, struct bxc_error *error);

/* True once for each change, at the first look that finds it over: a save may be several writes. */
bool preview_watch_look(struct preview_watch *watch);

#endif
