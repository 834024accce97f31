/* A report as text for people, or as JSON for scripts. Neither lets a control character out. */
#ifndef BXC_CLI_RENDER_H
#define BXC_CLI_RENDER_H

#include "base/buffer.h"
#include "base/report.h"

/* A line a member, keys aligned and with spaces for their underscores; groups are indented. */
void cli_put_table(struct bxc_buffer *out, const struct bxc_report *group, size_t indent);

/* One object: "ok", then "error" if it failed with a message, then the group's members. */
void cli_put_json(struct bxc_buffer *out, const struct bxc_report *group, bool ok,
                  const char *error_message);

#endif
