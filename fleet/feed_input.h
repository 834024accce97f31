/* Where a live show gets its values: standard input, or the inputs of --from, read on the loop that
 * drives the signs. */
#ifndef BXC_FLEET_FEED_INPUT_H
#define BXC_FLEET_FEED_INPUT_H

#include "fleet/input/inputs.h"
#include "fleet/input/intake.h"
#include "fleet/live.h"
#include "fleet/runner.h"
#include "link/standard_input.h"

/* Fill the first part and zero the rest. */
struct bxc_feed_input {
    struct bxc_live_show *show;
    const struct bxc_fleet *fleet;
    struct bxc_live_sign *signs;  /* one for each of the fleet's members */
    struct bxc_inputs *inputs;    /* not yet opened; null for standard input */
    struct bxc_input_owner owner; /* but for its sink */

    struct bxc_error error;            /* why the input was given up, if it was */
    uint64_t message_count, bad_count; /* once it has stopped */

    struct bxc_standard_input *standard; /* while it is being read */
    uv_prepare_t prepare; /* with `inputs`, which have no end: looks out for the show's */
    struct bxc_runner *runner;
    struct bxc_feed_sink sink;
    struct bxc_intake intake;
    struct bxc_line_reader reader;
};

/* Sets the feed's values as they come, until show->closing. It sets that itself at the end of
 * standard input, and on an error. */
void bxc_feed_input_start(struct bxc_feed_input *input, uv_loop_t *loop, struct bxc_runner *runner);

/* Only for an input that has started. The loop must run once more. */
void bxc_feed_input_stop(struct bxc_feed_input *input);

#endif
