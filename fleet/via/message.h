/* What passes between a command that has --via and the server, through the tunnel to one sign.
 *
 * The command runs its tasks as on a line of its own, and does its own waiting and retrying. The
 * server puts each frame on the real line once at most, and says whether it did. So no request is
 * ever carried out twice without the command's knowing that it may have been.
 *
 * A message is a byte for its kind, two for the size of its body, low byte first, and the body. */
#ifndef BXC_FLEET_VIA_MESSAGE_H
#define BXC_FLEET_VIA_MESSAGE_H

#include "base/buffer.h"

#define BXC_VIA_PROTOCOL "bxc-via/1"

enum bxc_via_kind {
    /* From the command: four bytes for how many milliseconds it will wait for the answer, and the
     * frame. It sends no other until this has had one of the next three. */
    BXC_VIA_FRAME = 'F',

    BXC_VIA_SENT = 'S',
    BXC_VIA_PUT_BACK = 'P', /* unsent, as it has waited for its turn too long to be fresh */
    BXC_VIA_REFUSED = 'R',  /* unsent, and not worth offering again; the body says why */
    BXC_VIA_HEARD = 'H',    /* bytes from the line, since the last frame that was sent */
};

enum { BXC_VIA_MAX_BODY_BYTES = UINT16_MAX };

struct bxc_via_message {
    uint8_t kind; /* enum bxc_via_kind, or any other byte */
    struct bxc_bytes body;
};

/* A body that is too long is cut. */
void bxc_put_via_message(struct bxc_buffer *out, struct bxc_via_message message);

/* Consumes a message from `input`, into which its body then points. False, with nothing consumed,
 * if it has not all come. */
bool bxc_take_via_message(struct bxc_bytes *input, struct bxc_via_message *message);

#endif
