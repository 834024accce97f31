/* One line of a live feed: "name=value", "sign:name=value", or a JSON object whose "sign" member,
 * if it has one, names the sign. */
#ifndef BXC_CLI_LIVE_ASSIGNMENT_H
#define BXC_CLI_LIVE_ASSIGNMENT_H

#include "base/buffer.h"

struct cli_assignment {
    const char *sign; /* NULL for every sign */
    const char *name;
    struct bxc_bytes value; /* UTF-8 with no NUL */
};

/* Calls `assign` for each value of the line, which is UTF-8 and is overwritten; for none if it is
 * blank, a # comment or an error (BXC_BAD_INPUT). */
enum bxc_status cli_parse_assignments(char *line,
                                      void (*assign)(void *context, const struct cli_assignment *),
                                      void *context, struct bxc_error *error);

#endif
