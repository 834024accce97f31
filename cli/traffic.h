/* How every command shows what goes over a line, in the forms that `bxc decode` reads back. */
#ifndef BXC_CLI_TRAFFIC_H
#define BXC_CLI_TRAFFIC_H

#include "cli/command.h"
#include "uploader/target.h"

/* "127.0.0.1:5005" or "/dev/pts/3", as cli_keep_text() gives it. */
const char *cli_target_name(struct cli *cli, struct bxc_target target);

/* For --trace: "NAME > hex" for bytes to the device and "NAME < hex" for bytes from it, whichever
 * end this program is. */
void cli_trace_bytes(const char *name, bool to_device, struct bxc_bytes bytes);

/* For --dry-run: prints lines of hex, which under --json are the list "frames", unless `status` is
 * a failure. Frees the buffer. */
enum bxc_status cli_print_frames(struct cli *cli, struct bxc_buffer *lines, enum bxc_status status);

#endif
