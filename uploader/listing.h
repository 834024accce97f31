/* Finding out which files a card holds.
 *
 * No command lists them, so names are tried one by one. Programs are tried until as many are found
 * as the card's status counts (the low numbers first, then the names of their parts), and fonts
 * until as many as its font query counts. Nothing counts picture libraries: T000 to T009 and T990
 * to T999 are tried, and ten more after each one found; or all of them while the card shows a live
 * area. */
#ifndef BXC_UPLOADER_LISTING_H
#define BXC_UPLOADER_LISTING_H

#include "formats/file.h"
#include "uploader/task.h"

struct bxc_listed_file {
    struct bxc_name name;
    uint32_t size_bytes;
    uint16_t crc; /* as the card gives it, or 0 */
};

/* A task. It fails on a card that cannot describe its files. */
struct bxc_listing {
    struct bxc_task task;
    struct bxc_listed_file *files; /* in upload order, once it has ended */
    size_t count;
    size_t unfound_programs, unfound_fonts; /* that the card counts */
    bool shows_live_areas; /* which may use any picture library, and nothing counts those */
    bool thorough;         /* set it before the first turn to have every library's name tried */
    struct bxc_search *search;
};

/* Running out of memory sets the task's error. */
void bxc_listing_init(struct bxc_listing *listing);

/* Lists only the programs that are not among `known`, of which the card holds `held_count`, not
 * counting LOGO. The list is borrowed. */
void bxc_listing_init_programs(struct bxc_listing *listing, struct bxc_files known,
                               size_t held_count);

/* A listing that is not to be run, of programs that were found in some other way. */
enum bxc_status bxc_listing_init_names(struct bxc_listing *listing, const struct bxc_name *names,
                                       size_t count, struct bxc_error *error);

void bxc_listing_clear(struct bxc_listing *listing);

#endif
