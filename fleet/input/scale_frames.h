/* One frame of each format of weighing indicator. scale.h finds them in a stream.
 *
 * The bytes have 7 bits. Each call gives false unless they are exactly one sound frame. */
#ifndef BXC_FLEET_INPUT_SCALE_FRAMES_H
#define BXC_FLEET_INPUT_SCALE_FRAMES_H

#include "base/bytes.h"

enum {
    BXC_STX = 0x02,
    BXC_ETX = 0x03,
    BXC_YAOHUA_BYTES = 12,
    BXC_YAOHUA_BARE_BYTES = 9,
    BXC_TOLEDO_BYTES = 17, /* without a checksum */
};

struct bxc_weighing {
    char weight[20];  /* such as "-1.00", with the indicator's decimals; empty for none */
    const char *unit; /* null if the frame has none */
    bool flagged;     /* the frame says whether it is stable */
    bool stable;
    bool overload;  /* out of range, either way */
    bool misplaced; /* Toledo: it has a digit where a dummy zero should be */
    bool dummies;   /* Toledo: the weight ends in dummy zeros */
};

/* STX, sign, six digits, the number of decimals, the XOR of those eight in hex, ETX */
bool bxc_yaohua_read(struct bxc_bytes frame, struct bxc_weighing *weighing);

/* "=", then "0" or "-" and seven characters; if `reversed`, those eight are back to front */
bool bxc_yaohua_bare_read(struct bxc_bytes frame, bool reversed, struct bxc_weighing *weighing);

/* STX, status bytes A, B and C, six digits of weight, six of tare, CR */
bool bxc_toledo_read(struct bxc_bytes frame, struct bxc_weighing *weighing);

/* A line without its end, such as "ST,GS,+0012500kg". `marked` is set if it starts in a way that
 * the tail of a longer line cannot. */
bool bxc_scale_line_read(struct bxc_bytes line, struct bxc_weighing *weighing, bool *marked);

#endif
