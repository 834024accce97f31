/* The newest value of each variable of a live feed, for every sign or for one.
 *
 * Setting a value costs the same for one sign as for a thousand, and keeps nothing of the old one.
 * Each value has a stamp that only grows, so whoever shows it can tell that it has changed. */
#ifndef BXC_FLEET_FEED_H
#define BXC_FLEET_FEED_H

#include "base/buffer.h"

enum { BXC_FEED_MAX_VALUE_BYTES = 4096 };

struct bxc_feed_value {
    struct bxc_buffer text;
    uint64_t stamp;   /* 0 until it is set */
    int64_t heard_ms; /* when it was last set, if only to what it was; on the lines' clock */
    bool missing;     /* the feed has said that there is no value, which hides one from -D too */
};

/* Start from {}, and declare every variable before the first value. */
struct bxc_feed {
    const char **names;
    struct bxc_feed_value *shared;
    size_t count;
    uint64_t stamp;     /* the latest given out */
    uint64_t own_stamp; /* the latest given to one sign's value */
};

/* The values that were meant for one sign alone. Start from {}. */
struct bxc_feed_own {
    struct bxc_feed_value *values;
};

void bxc_feed_clear(struct bxc_feed *feed);
void bxc_feed_own_clear(const struct bxc_feed *feed, struct bxc_feed_own *own);

/* Adds a variable unless it is there. The name is borrowed. */
enum bxc_status bxc_feed_declare(struct bxc_feed *feed, const char *name, struct bxc_error *error);

/* The index of a name in any letter case, or feed->count. */
size_t bxc_feed_find(const struct bxc_feed *feed, const char *name);

/* Sets a value, which is UTF-8 with no NUL, for one sign or, with no `own`, for all. A name that
 * was not declared is BXC_BAD_INPUT, with a suggestion. `heard_ms` is negative for a value that is
 * older than the clock. */
enum bxc_status bxc_feed_set(struct bxc_feed *feed, struct bxc_feed_own *own, const char *name,
                             struct bxc_bytes value, int64_t heard_ms, struct bxc_error *error);

/* Likewise makes a value missing, as a weight is during an overload. */
enum bxc_status bxc_feed_unset(struct bxc_feed *feed, struct bxc_feed_own *own, const char *name,
                               int64_t heard_ms, struct bxc_error *error);

/* The newer of a variable's shared value and the sign's own. */
const struct bxc_feed_value *bxc_feed_get(const struct bxc_feed *feed,
                                          const struct bxc_feed_own *own, size_t index);

#endif
