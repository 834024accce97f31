/* An area's effect: which pages are in view at a time, and where.
 *
 * A page that does not scroll replaces the last when that has been held. Scrolling pages follow
 * each other edge to edge: the first comes in, each is held when it arrives, and the last leaves
 * before the first comes in again. */
#ifndef BXC_LAYOUT_MOTION_H
#define BXC_LAYOUT_MOTION_H

#include "layout/flow.h"

#define BXC_FOR_EVER_MS UINT64_MAX

/* A page and its box, from the area's corner. The box is the area's size, or larger in the
 * direction of travel if the text needs it. */
struct bxc_placed_page {
    struct bxc_page page;
    int64_t x_px, y_px, width_px, height_px;
};

struct bxc_view {
    struct bxc_placed_page pages[2];
    size_t page_count;
    uint64_t steady_ms; /* until the view changes */
};

/* When the first page comes to rest. */
uint64_t bxc_motion_arrival_ms(const struct bxc_flow *flow);

/* The time to show every page once; never 0. */
uint64_t bxc_motion_cycle_ms(const struct bxc_flow *flow);

/* With `once` the text stays at its end instead of starting again. */
struct bxc_view bxc_motion_view(const struct bxc_flow *flow, uint64_t elapsed_ms, bool once);

#endif
