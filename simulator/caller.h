/* What a simulated card sends unasked when it has dialled a server. No I/O. */
#ifndef BXC_SIMULATOR_CALLER_H
#define BXC_SIMULATOR_CALLER_H

#include "simulator/card.h"

/* These append nothing where the card would be silent. A `modem` is GPRS or 4G, and speaks for the
 * card behind it, even a dead one. */
void bxc_caller_put_login(struct bxc_buffer *out, const struct bxc_card *card, bool modem);
void bxc_caller_put_keep_alive(struct bxc_buffer *out, const struct bxc_card *card, bool modem);

/* What the card says to a search, and in its heartbeat. */
struct bxc_heartbeat bxc_card_heartbeat(const struct bxc_card *card);

#endif
