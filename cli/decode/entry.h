/* One piece of a capture as text for people. */
#ifndef BXC_CLI_DECODE_ENTRY_H
#define BXC_CLI_DECODE_ENTRY_H

#include "base/buffer.h"
#include "base/report.h"

/* Appends a headline, the problem unless that is null, and a table of whatever the headline does
 * not say. Takes the report apart in doing so. */
void cli_put_decoded_entry(struct bxc_buffer *out, struct bxc_report *entry, const char *problem);

#endif
