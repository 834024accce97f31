/* What went wrong in a frame that a card would refuse: the usual mistakes of hand-written clients,
 * each proved by the checksum. */
#ifndef BXC_FORMATS_EXPLAIN_MEND_H
#define BXC_FORMATS_EXPLAIN_MEND_H

#include "formats/frame.h"

struct bxc_mended {
    struct bxc_received received; /* sound; its data points into the caller's `body` */
    size_t bare_count;            /* bytes that needed an escape and had none */
    size_t first_bare;            /* the offset of the first, from the start of the frame */
    size_t effort;                /* bytes read in all attempts, also when they failed */
};

/* Reads the frame at the start of `bytes` by its stated length instead of its delimiters, as if
 * all or some of its escapes had been left out. True if it is then sound. It need have no start
 * bytes. `body` is working room. */
bool bxc_frame_mend(struct bxc_bytes bytes, struct bxc_buffer *body, struct bxc_mended *mended);

/* Appends the fault of a damaged frame with its numbers, and its cause if that can be told. `line`
 * is the frame as captured and `body` is the deframer's. */
void bxc_put_frame_fault(struct bxc_buffer *out, const struct bxc_received *received,
                         struct bxc_bytes line, struct bxc_bytes body);

#endif
