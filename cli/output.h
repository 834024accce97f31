/* Everything that reaches the user. Results go to standard output and the rest to standard error.
 *
 * The calls that take a format print one line and make it printable first, so their arguments may
 * come straight from a file or a device. */
#ifndef BXC_CLI_OUTPUT_H
#define BXC_CLI_OUTPUT_H

#include <stdio.h>

#include "base/report.h"
#include "cli/command.h"

/* Call this with the path of each output, or null, before any work. If the path is standard output,
 * that then carries the file alone, and results go to standard error. Fails with BXC_BAD_USAGE if
 * --json or another file has it. */
enum bxc_status cli_reserve_output(struct cli *cli, const char *path);

/* Whether a picture of the kind that `extension` names (".png") may be written to the path. */
bool cli_output_suits(const char *path, const char *extension);

/* A line of the answer that was asked for. Left out under --json. */
BXC_PRINTF(2) void cli_result(const struct cli *cli, const char *format, ...);

/* A line that says what was done. Left out under --json and --quiet. */
BXC_PRINTF(2) void cli_done(const struct cli *cli, const char *format, ...);

/* "bxc: note: ...", left out under --quiet; "bxc: warning: ..."; "bxc: error: ...". */
BXC_PRINTF(2) void cli_note(const struct cli *cli, const char *format, ...);
BXC_PRINTF(1) void cli_warning(const char *format, ...);
BXC_PRINTF(1) void cli_error(const char *format, ...);

/* cli_warning(), for library code. */
extern const struct bxc_warner cli_warner;

/* A line on standard error with no label, for --trace. */
BXC_PRINTF(1) void cli_trace(const char *format, ...);

/* Prints text of our own making as it is, and frees the buffer. */
enum bxc_status cli_print_buffer(struct cli *cli, struct bxc_buffer *text);

/* Prints the report as an indented table or, under --json, as the run's one document. A document
 * opens with "ok", and with "error" if cli->error has a message. */
enum bxc_status cli_print_report(struct cli *cli, const struct bxc_report *report,
                                 enum bxc_status outcome);

/* Whether the stream is a terminal that can redraw, and whether it may have colour too. */
bool cli_is_terminal(FILE *stream);
bool cli_wants_color(FILE *stream);

/* The terminal's width, or 80. */
size_t cli_terminal_columns(FILE *stream);

/* Asks on the terminal whether to go on with `action` ("erase every file on 3 signs"), unless
 * --yes was given. With no terminal, or on any answer but yes, fails with BXC_BAD_USAGE. */
enum bxc_status cli_confirm(struct cli *cli, bool yes, const char *action);

#endif
