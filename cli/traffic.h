/* What every command that talks to a device shares: its patience, and showing what goes over the
 * line in the forms that `bxc decode` reads back. */
#ifndef BXC_CLI_TRAFFIC_H
#define BXC_CLI_TRAFFIC_H

#include "cli/command.h"
#include "link/target.h"

/* Two rows of an option table, for a struct with `timeout_ms` and `retries`. */
static_assert(BXC_DEFAULT_TIMEOUT_MS == 2000 && BXC_DEFAULT_RETRIES == 6, "see the rows");
/* clang-format off */
#define CLI_PATIENCE_OPTIONS(type) \
    {"timeout", 0, CLI_DURATION, offsetof(type, timeout_ms), "TIME", "2s", 1, BXC_MAX_TIMEOUT_MS, \
     .help = "how long to wait for each answer"}, \
    {"retries", 0, CLI_NUMBER, offsetof(type, retries), "N", "6", 0, BXC_MAX_RETRIES, \
     .help = "how often to repeat a request"}
/* clang-format on */

/* "127.0.0.1:5005" or "/dev/pts/3", as cli_keep_text() gives it. */
const char *cli_target_name(struct cli *cli, struct bxc_target target);

/* For --trace: "NAME > hex" for bytes to the device and "NAME < hex" for bytes from it, whichever
 * end this program is. */
void cli_trace_bytes(void *unused, const char *name, bool to_device, struct bxc_bytes bytes);

/* For --dry-run: prints lines of hex, which under --json are the list "frames", unless `status` is
 * a failure. Frees the buffer. */
enum bxc_status cli_print_frames(struct cli *cli, struct bxc_buffer *lines, enum bxc_status status);

#endif
