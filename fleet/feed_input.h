/* Standard input as a live feed, read on the loop that drives the signs. */
#ifndef BXC_FLEET_FEED_INPUT_H
#define BXC_FLEET_FEED_INPUT_H

#include "base/lines.h"
#include "fleet/live.h"
#include "fleet/runner.h"

/* Fill the first part and zero the rest. */
struct bxc_feed_input {
    struct bxc_live_show *show;
    const struct bxc_fleet *fleet;
    struct bxc_live_sign *signs; /* one for each of the fleet's members */
    struct bxc_warner warner;    /* of lines that cannot be used */
    struct bxc_line_reader reader;

    struct bxc_error error; /* why the input was given up, if it was */
    uint64_t bad_count;

    union {
        uv_handle_t handle;
        uv_poll_t poll;
        uv_idle_t idle; /* a regular file cannot be polled, and is always ready */
    };
    struct bxc_runner *runner;
    bool for_all;          /* a value in this chunk of input was for every sign */
    uint64_t allowance_ms; /* for warnings, so that a feed gone wrong does not flood the log */
    uint64_t last_warning_ms;
    uint64_t muted_count;
    uint64_t unused_names[256]; /* hashes of those that have had their warning */
};

/* Sets the feed's values as lines come, and sets show->closing at the end of the input. */
void bxc_feed_input_start(struct bxc_feed_input *input, uv_loop_t *loop, struct bxc_runner *runner);

/* Only for an input that has started. The loop must run once more. */
void bxc_feed_input_stop(struct bxc_feed_input *input);

#endif
