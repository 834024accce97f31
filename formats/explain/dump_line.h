/* One line of a capture's text. For dump.c. */
#ifndef BXC_FORMATS_EXPLAIN_DUMP_LINE_H
#define BXC_FORMATS_EXPLAIN_DUMP_LINE_H

#include "base/buffer.h"

/* Which way a line's label says that its bytes went. */
enum bxc_heading { BXC_HEADING_UNSTATED, BXC_HEADING_SENT, BXC_HEADING_RECEIVED };

struct bxc_dump_label {
    enum bxc_heading heading;
    struct bxc_bytes link; /* of "NAME > ..."; points into the line */
};

/* Appends the bytes of a line that is not a row of a table: its longest run of hex words, among
 * times, labels and remarks. A line may have a label and no bytes, or neither. */
enum bxc_status bxc_dump_line_read(struct bxc_bytes line, struct bxc_dump_label *label,
                                   struct bxc_buffer *out, struct bxc_error *error);

/* How many hex digits stand at `offset`. */
size_t bxc_hex_span(struct bxc_bytes text, size_t offset);

/* Appends the bytes of hex digits. An odd first digit is a byte by itself. */
void bxc_put_unhexed(struct bxc_buffer *out, struct bxc_bytes digits);

#endif
