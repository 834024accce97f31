/* The progress of a run, redrawn in place on a terminal: a bar with the rate and the time left,
 * then the signs that are in trouble. */
#ifndef BXC_CLI_PROGRESS_H
#define BXC_CLI_PROGRESS_H

#include "cli/signs.h"

/* The lines, each no wider than `columns` and ending in a newline. */
void cli_put_progress(struct bxc_buffer *out, const struct bxc_job *jobs, size_t count,
                      uint64_t elapsed_ms, size_t columns);

/* Replaces the `*shown` lines on standard error with the text, which may be empty. */
void cli_redraw(const char *text, size_t *shown);

/* "512 B", "276.1 KiB", "2.0 MiB" */
void cli_put_byte_count(struct bxc_buffer *out, uint64_t count);

#endif
