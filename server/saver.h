/* Keeps a state file (server/state_file.h) up to date with a feed.
 *
 * A gateway's disk is often an SD card, so the file is written seldom; and on another thread, since
 * such a card may take a second over it. */
#ifndef BXC_SERVER_SAVER_H
#define BXC_SERVER_SAVER_H

#include "server/edition.h"

struct bxc_saver;

/* Restores the file's values to the edition in force, which `edition` must always point to. A file
 * that is missing is made, and one that is damaged is first put aside, with a warning. Any other
 * that cannot be read is a failure, and is left alone. The path is borrowed. */
enum bxc_status bxc_saver_open(uv_loop_t *loop, const char *path,
                               struct bxc_edition *const *edition, struct bxc_warner warner,
                               struct bxc_saver **saver, struct bxc_error *error);

/* A value has been heard. Accepts null. */
void bxc_saver_note_change(struct bxc_saver *saver);

/* Writes what is not yet saved. The loop must run once more. Accepts null. */
void bxc_saver_close(struct bxc_saver *saver);

#endif
