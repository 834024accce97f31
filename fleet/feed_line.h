/* One message of a live feed: "name=value", "sign:name=value", or a JSON object whose "sign"
 * member, in any letter case, names the sign. */
#ifndef BXC_FLEET_FEED_LINE_H
#define BXC_FLEET_FEED_LINE_H

#include "base/lines.h"

enum { BXC_FEED_MAX_MESSAGE_BYTES = BXC_LINE_MAX_BYTES };

struct json_t;

/* A broker repeats its retained messages at each subscription, however old they are. */
enum bxc_replay {
    BXC_NOT_REPLAYED,
    BXC_REPLAYED,       /* retained: it is news only if it differs from the present value */
    BXC_REPLAYED_AGAIN, /* and already taken once: only for a variable that never had a value */
};

struct bxc_assignment {
    const char *sign; /* null for every sign */
    const char *name;
    struct bxc_bytes value; /* UTF-8 with no NUL */
    const char *problem;   /* what the value is, if it cannot be shown and is left empty; or null */
    bool missing;          /* there is no value */
    struct json_t *nested; /* the value, if it is an object or an array */
    enum bxc_replay replay;
};

typedef void bxc_assign_function(void *context, const struct bxc_assignment *assignment);

/* Calls `assign` for each value of the line, which is UTF-8 and is overwritten; for none if it is
 * blank, a # comment or an error (BXC_BAD_INPUT). */
enum bxc_status bxc_feed_line_parse(char *line, bxc_assign_function *assign, void *context,
                                    struct bxc_error *error);

/* The same for a text that must be a JSON object. If it came addressed to a `sign`, it may not name
 * another. */
enum bxc_status bxc_feed_object_parse(const char *text, const char *sign,
                                      bxc_assign_function *assign, void *context,
                                      struct bxc_error *error);

/* Fills in the value of an assignment from a result of bxc_feed_json_parse(), which it borrows. */
void bxc_assignment_read(struct bxc_assignment *assignment, struct json_t *value);

#endif
