/* What a simulated card shows. */
#ifndef BXC_SIMULATOR_VIEW_H
#define BXC_SIMULATOR_VIEW_H

#include "simulator/card.h"

/* The program whose turn it is, or an empty name. */
struct bxc_name bxc_card_playing(const struct bxc_card *card, uint64_t now_ms);

#endif
