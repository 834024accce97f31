/* Reading a capture, as hex text in any encoding or as raw bytes. */
#ifndef BXC_CLI_DECODE_INPUT_H
#define BXC_CLI_DECODE_INPUT_H

#include "formats/explain/dump.h"

enum cli_capture_format { CLI_CAPTURE_AUTO, CLI_CAPTURE_HEX, CLI_CAPTURE_RAW };

/* `encoding` is an iconv name or null. Clear the dump whatever the status. */
enum bxc_status cli_capture_read(struct bxc_bytes bytes, enum cli_capture_format format,
                                 const char *encoding, struct bxc_dump *dump,
                                 struct bxc_error *error);

#endif
