/* A report as JSON, for the command line and the server alike. Whatever bytes its texts hold, the
 * result is valid UTF-8 with no control character. Running out of memory fails the buffer. */
#ifndef BXC_FLEET_REPORT_JSON_H
#define BXC_FLEET_REPORT_JSON_H

#include "base/report.h"

/* The node and all below it, on one line. */
void bxc_put_json(struct bxc_buffer *out, const struct bxc_report *node);

/* One object: "ok", then "error" if it failed with a message, then the members of the group, which
 * may be null. An `indent` of 0 puts it on one line. */
void bxc_put_json_outcome(struct bxc_buffer *out, const struct bxc_report *group, bool ok,
                          const char *error_message, size_t indent);

#endif
