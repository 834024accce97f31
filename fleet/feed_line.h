/* One line of a live feed: "name=value", "sign:name=value", or a JSON object whose "sign" member,
 * in any letter case, names the sign. */
#ifndef BXC_FLEET_FEED_LINE_H
#define BXC_FLEET_FEED_LINE_H

#include "base/buffer.h"

struct bxc_assignment {
    const char *sign; /* NULL for every sign */
    const char *name;
    struct bxc_bytes value; /* UTF-8 with no NUL */
    const char *problem; /* what the value is, if it cannot be shown and is left empty; or NULL */
};

/* Calls `assign` for each value of the line, which is UTF-8 and is overwritten; for none if it is
 * blank, a # comment or an error (BXC_BAD_INPUT). */
enum bxc_status bxc_feed_line_parse(char *line,
                                    void (*assign)(void *context, const struct bxc_assignment *),
                                    void *context, struct bxc_error *error);

#endif
