/* The UDP port on which simulated cards answer a search, and take new network settings. */
#ifndef BXC_SIMULATOR_RESPONDER_H
#define BXC_SIMULATOR_RESPONDER_H

#include "link/listener.h"
#include "simulator/card.h"

struct bxc_responder;

/* Listens on that numeric address alone. Port 0 picks a free one, and `place` then gets it. The
 * cards are borrowed, and uv_now() is their now_ms. */
enum bxc_status bxc_responder_open(uv_loop_t *loop, struct bxc_target *place,
                                   struct bxc_card *cards, size_t card_count,
                                   struct bxc_responder **responder, struct bxc_error *error);

/* The memory is freed when the loop next runs. Accepts null. */
void bxc_responder_close(struct bxc_responder *responder);

#endif
