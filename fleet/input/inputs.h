/* The inputs of --from: brokers, ports and weighing indicators, read on the loop that drives the
 * signs. An input that is lost is opened again for as long as it takes. */
#ifndef BXC_FLEET_INPUT_INPUTS_H
#define BXC_FLEET_INPUT_INPUTS_H

#include "fleet/feed_sink.h"
#include "link/loop.h"

struct bxc_inputs;

struct bxc_input_state {
    const char *name; /* as it was given, which never has a password */
    bool open;
    struct bxc_error lost; /* why it is not open; BXC_OK too until the first attempt has ended */
    uint64_t message_count, bad_count;
};

/* Calls come only from the loop, and must not free the inputs. Messages are not yet printable. */
struct bxc_input_owner {
    struct bxc_feed_sink *sink;
    const char *encoding; /* of text, as an iconv name; null to tell it from the text */

    /* Of input that cannot be used. Messages name the input, and each input is held to 20 in a row
     * and then one a second. */
    struct bxc_warner warner;

    /* An input has opened, or is lost. Further failures for the same reason are not told. `again`
     * is set when it opens after having been told lost. */
    void (*changed)(void *context, const struct bxc_input_state *state, bool again);
    void *context;
};

/* Parses the INPUTs, which are borrowed, and opens nothing. Fails with BXC_BAD_USAGE. */
enum bxc_status bxc_inputs_new(const char *const *texts, size_t count, struct bxc_inputs **inputs,
                               struct bxc_error *error);

/* Fails with BXC_BAD_USAGE if an input's port is also a sign's. For each fleet, before its use. */
enum bxc_status bxc_inputs_check(const struct bxc_inputs *inputs, const struct bxc_fleet *fleet,
                                 struct bxc_error *error);

/* Starts to open them all, on a loop from bxc_loop_open(). The owner is copied. It fails only for
 * what waiting cannot cure, such as an unreadable BXC_MQTT_CA or a build without MQTT. */
enum bxc_status bxc_inputs_open(struct bxc_inputs *inputs, uv_loop_t *loop,
                                const struct bxc_input_owner *owner, struct bxc_error *error);

/* For after the sink has been pointed at a new fleet: asks the brokers for their retained messages
 * again, so that new signs and variables get theirs. Values that are there keep their age. */
void bxc_inputs_refresh(struct bxc_inputs *inputs);

/* The state of each input in order, then null. */
const struct bxc_input_state *bxc_inputs_state(const struct bxc_inputs *inputs, size_t index);

/* Stops reading, and leaves the states as they were. The loop must run once more. */
void bxc_inputs_close(struct bxc_inputs *inputs);

/* Closes them first, if they are open. Accepts null. */
void bxc_inputs_free(struct bxc_inputs *inputs);

#endif
