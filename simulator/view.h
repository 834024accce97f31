/* What a simulated card shows, drawn by the same code as a preview. */
#ifndef BXC_SIMULATOR_VIEW_H
#define BXC_SIMULATOR_VIEW_H

#include "layout/screen.h"
#include "simulator/card.h"

/* One card's screen. Start from {}. */
struct bxc_card_view {
    struct bxc_screen *screen;
    uint64_t revision; /* of the files that it has loaded */
    struct bxc_bitmap bitmap;
    struct bxc_name playing; /* at the last drawing; empty if no program was */
};

void bxc_card_view_clear(struct bxc_card_view *view);

/* Redraws the bitmap, at the size that the panel has now. In a `still` drawing every area rests on
 * its first page. Fails only when memory runs out. */
enum bxc_status bxc_card_view_draw(struct bxc_card_view *view, const struct bxc_card *card,
                                   uint64_t now_ms, bool still, struct bxc_error *error);

/* The program whose turn it is, or an empty name. */
struct bxc_name bxc_card_playing(const struct bxc_card *card, uint64_t now_ms);

#endif
