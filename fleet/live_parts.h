/* Between live.c, which asks and hears, live_show.c, which says what the areas should show, and
 * live_card.c, which gets to know the card. */
#ifndef BXC_FLEET_LIVE_PARTS_H
#define BXC_FLEET_LIVE_PARTS_H

#include "fleet/live.h"

/* Passes a message to the show's owner, if it listens. */
void bxc_live_tell(const struct bxc_live_sign *sign, bool trouble, const char *message);

/* Warns of each area that lacks a value. `verb` says what became of it: "is blank". */
void bxc_live_tell_waiting(const struct bxc_live_sign *sign, const char *verb);

/* Looks at the date again if midnight has passed, or a minute, in case the clock has been set. */
void bxc_live_update_date(struct bxc_live_show *show, uint64_t now_ms);

/* The sign's values as of its latest turn. */
struct bxc_live_values bxc_live_values_of(const struct bxc_live_sign *sign);

/* Renders the areas whose values have changed. A failure becomes the task's error. */
enum bxc_status bxc_live_render_all(struct bxc_live_sign *sign);

/* An area that hangs over the edge of the card's panel; or null, as always with `force`. */
const struct bxc_live *bxc_live_find_overhang(const struct bxc_live_sign *sign);

/* Asks what the card is, and then what it has. Ends when that is known, or the task has failed. */
enum bxc_task_move bxc_live_get_acquainted(struct bxc_live_sign *sign, struct bxc_request *request);

#endif
