/* Captured traffic written as text: the hex of serial monitors, xxd, hexdump, od, Wireshark, source
 * code and our own --trace and --dry-run, back to bytes. */
#ifndef BXC_FORMATS_EXPLAIN_DUMP_H
#define BXC_FORMATS_EXPLAIN_DUMP_H

#include "base/arena.h"
#include "base/buffer.h"

enum {
    BXC_CAPTURE_MAX_BYTES = 32 * 1024 * 1024, /* as text, and as the bytes that it stands for */
    BXC_CAPTURE_MAX_STREAMS = 50000,
};

/* The bytes that went one way over one link. A frame may span lines, with other streams' between.
 */
struct bxc_stream {
    const char *link; /* the name that a trace gives it, or "" */
    struct bxc_buffer bytes;
    struct bxc_buffer lines; /* where each line's bytes begin */
};

/* Start from {}. */
struct bxc_dump {
    struct bxc_stream **streams;
    size_t stream_count;
    size_t size_bytes;    /* of all the streams */
    size_t skipped_lines; /* those with words but no bytes */
    struct bxc_arena arena;
};

void bxc_dump_clear(struct bxc_dump *dump);

/* Reads UTF-8 text with \n line ends. Fails past a limit, and where hex has a slip in it that would
 * lose bytes; errors begin with "line N: ". */
enum bxc_status bxc_dump_read_hex(struct bxc_dump *dump, struct bxc_bytes text,
                                  struct bxc_error *error);

/* Takes the bytes as they are, as one stream with no lines. */
enum bxc_status bxc_dump_read_raw(struct bxc_dump *dump, struct bxc_bytes bytes,
                                  struct bxc_error *error);

/* The line, from 1, that holds the stream's byte at `offset`; 0 in a raw capture. */
size_t bxc_stream_line(const struct bxc_stream *stream, size_t offset);

#endif
