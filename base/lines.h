/* Lines of UTF-8 from a stream that arrives in pieces, in any encoding and with any line ends, in
 * constant memory. */
#ifndef BXC_BASE_LINES_H
#define BXC_BASE_LINES_H

#include "base/buffer.h"

enum {
    BXC_LINE_MAX_BYTES = 64 * 1024,            /* a longer line is skipped */
    BXC_ENDLESS_LINE_BYTES = 16 * 1024 * 1024, /* past this, the stream is not text */
};

/* Start from {.encoding = an iconv name or null}. */
struct bxc_line_reader {
    const char *encoding;
    uint64_t number;        /* of the line last given, from 1 */
    struct bxc_buffer text; /* that line, without its end */

    struct bxc_buffer raw;
    size_t raw_size;  /* counts what was dropped from a long line too */
    size_t unit_size; /* 1, or 2 for UTF-16; 0 until the first bytes have shown which */
    bool big_endian;
    bool doubtful; /* UTF-16BE was guessed from one NUL, and the next byte has yet to agree */
    bool after_return;
    const char *learned; /* the encoding of the last line that showed one */
};

enum bxc_got {
    BXC_GOT_NOTHING, /* the input ran out first */
    BXC_GOT_LINE,
    BXC_GOT_BAD_LINE, /* this line is lost, and the error says why */
    BXC_GOT_NO_TEXT,  /* give up */
};

/* Consumes `input` up to the end of the next line. */
enum bxc_got bxc_line_reader_next(struct bxc_line_reader *reader, struct bxc_bytes *input,
                                  struct bxc_error *error);

/* At the end of the stream: gives a last line that had no line end. */
enum bxc_got bxc_line_reader_end(struct bxc_line_reader *reader, struct bxc_error *error);

void bxc_line_reader_clear(struct bxc_line_reader *reader);

#endif
