/* Where assignments end up, from an input or from a request: in the feed of a fleet. */
#ifndef BXC_FLEET_FEED_SINK_H
#define BXC_FLEET_FEED_SINK_H

#include "fleet/feed.h"
#include "fleet/feed_line.h"
#include "fleet/fleet.h"

/* Fill the first part, zero the rest, and point it at a fleet. */
struct bxc_feed_sink {
    /* Gives the values that are this member's alone. */
    struct bxc_feed_own *(*own_of)(void *context, const struct bxc_member *member);

    /* The member has heard a value, or with null they all have: time for bxc_runner_wake(). */
    void (*wake)(void *context, const struct bxc_member *member);
    void *context;

    struct bxc_feed *feed;
    const struct bxc_fleet *fleet;
    bool for_all; /* since the last flush, a value was for every sign */
    bool *flat;   /* for each variable: it was last set by its whole name, dots and all */
};

/* Sends what comes from now on to this feed, whose variables are all declared, and this fleet. Both
 * are borrowed until the next call. Inputs that use the sink stay open meanwhile. */
void bxc_feed_sink_point(struct bxc_feed_sink *sink, struct bxc_feed *feed,
                         const struct bxc_fleet *fleet);
void bxc_feed_sink_clear(struct bxc_feed_sink *sink);

/* Whether some variable is a member of this name, as "buses.0.route" is of "buses"; and whether
 * that is so or a variable has the name itself. */
bool bxc_feed_sink_uses_members(const struct bxc_feed_sink *sink, const char *name);
bool bxc_feed_sink_uses(const struct bxc_feed_sink *sink, const char *name);

/* Sets the variable and its members, as heard at that time on the loop's clock. Members that the
 * value lacks become missing. A sign that --only left out is passed over in silence. An unknown
 * sign, an unused name and a value that cannot be shown are BXC_BAD_INPUT. */
enum bxc_status bxc_feed_sink_assign(struct bxc_feed_sink *sink,
                                     const struct bxc_assignment *assignment, int64_t heard_ms,
                                     struct bxc_error *error);

/* Call after each batch of assignments. Waking every sign is costly, so it waits for this. */
void bxc_feed_sink_flush(struct bxc_feed_sink *sink);

/* Assigns the members of one JSON object and flushes. `sign` may be null, which leaves the choice
 * to a "sign" member. Fails with BXC_BAD_INPUT and changes nothing if the text is not an object in
 * UTF-8 of at most BXC_FEED_MAX_MESSAGE_BYTES, or is for an unknown sign. The warner is told of
 * each member that could not be used, and the others count as usual. */
enum bxc_status bxc_feed_sink_take_json(struct bxc_feed_sink *sink, const char *sign,
                                        struct bxc_bytes json, int64_t heard_ms,
                                        struct bxc_warner warner, struct bxc_error *error);

#endif
