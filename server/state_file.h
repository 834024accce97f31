/* The text of a state file: a feed's values and their ages, as JSON.
 *
 *     {"bxc_state": 1, "saved_ms": 1797871815000, "values": [
 *       {"name": "free", "text": "42", "age_ms": 1500},
 *       {"sign": "east", "name": "weight", "text": null, "age_ms": 20}]}
 *
 * `saved_ms` counts from 1970 UTC, and is null if the computer's clock was not set. */
#ifndef BXC_SERVER_STATE_FILE_H
#define BXC_SERVER_STATE_FILE_H

#include "server/edition.h"

enum { BXC_STATE_VERSION = 1, BXC_STATE_MAX_BYTES = 256 * 1024 * 1024 };

/* One moment on both clocks. Only the second goes on through a reboot, and only the first is sure.
 */
struct bxc_state_time {
    uint64_t loop_ms;
    int64_t wall_ms; /* since 1970 UTC; 0 if this computer's clock is not set */
};

/* The report lives in the arena, and does not refer to the edition. */
struct bxc_report *bxc_state_report(const struct bxc_edition *edition, struct bxc_state_time now,
                                    struct bxc_arena *arena);

enum bxc_state_verdict {
    BXC_STATE_FILE_READ,
    BXC_STATE_FILE_DAMAGED, /* it is or was a state file */
    BXC_STATE_FILE_FOREIGN, /* it is of a later version, or is some other file */
};

/* Restores all of the text's values, or else none and sets the error. Where the time since it was
 * saved cannot be known, they count as too old for any `stale`. */
enum bxc_state_verdict bxc_state_restore(struct bxc_edition *edition, struct bxc_bytes text,
                                         struct bxc_state_time now, struct bxc_error *error);

#endif
