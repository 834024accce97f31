/* What a card that has dialled in sends, sorted into logins, keep-alives and ordinary frames. No
 * I/O, and any bytes at all are safe.
 *
 * An Ethernet card names itself in each heartbeat, which is the frame A4 08. A GPRS or 4G modem
 * opens with "tel" and its id, and keeps the line open with "ack"; neither is in a frame. */
#ifndef BXC_FLEET_DIAL_IN_SCANNER_H
#define BXC_FLEET_DIAL_IN_SCANNER_H

#include "formats/message.h"

enum bxc_dialled_kind {
    BXC_DIALLED_HEARTBEAT, /* with `id` */
    BXC_DIALLED_LOGIN,     /* a modem's, with `id` */
    BXC_DIALLED_KEEP_ALIVE,
    BXC_DIALLED_FRAME, /* any other, sound or not */
};

struct bxc_dialled {
    enum bxc_dialled_kind kind;
    char id[BXC_NETWORK_ID_SIZE + 1]; /* without its padding; not yet printable, and may be empty */
    struct bxc_bytes frame;           /* as it came; lasts until the next call */
};

/* Start from {}. */
struct bxc_dial_scanner {
    struct bxc_deframer deframer;
    struct bxc_buffer frame;
    char word[3]; /* the last bytes outside a frame */
    char id[BXC_MODEM_ID_SIZE + 1];
    enum { BXC_DIAL_NAMELESS, BXC_DIAL_NAMING, BXC_DIAL_NAMED } stage;
};

/* Consumes `input` up to the end of the next thing in it. False when the input ran out first. */
bool bxc_dial_scanner_next(struct bxc_dial_scanner *scanner, struct bxc_bytes *input,
                           struct bxc_dialled *found);

/* Nothing has come for a while. True if that ends a login, as it does for a short id. */
bool bxc_dial_scanner_pause(struct bxc_dial_scanner *scanner, struct bxc_dialled *found);

void bxc_dial_scanner_clear(struct bxc_dial_scanner *scanner);

#endif
