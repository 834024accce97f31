#include "layout/motion.h"

/* The card's own times are not documented. With these the default speed is 25 pixels a second. */
enum { FASTEST_STEP_MS = 10, STEP_MS_PER_SPEED = 3 };

static bool scrolls(const struct bxc_flow *flow)
{
    return flow->scrolls_along || flow->scrolls_across;
}

static uint64_t step_ms(const struct bxc_flow *flow)
{
    return FASTEST_STEP_MS +
           STEP_MS_PER_SPEED * (uint64_t)BXC_MIN(flow->area->speed, BXC_SLOWEST_SPEED);
}

/* A page that does not scroll has to stay for some time to be seen at all. */
static uint64_t hold_ms(const struct bxc_flow *flow)
{
    uint64_t units = scrolls(flow) ? flow->area->hold : BXC_MAX(flow->area->hold, 1U);

    return units * BXC_HOLD_UNIT_MS;
}

/* The area's size in the direction of travel, and a page's. */
static int64_t window_px(const struct bxc_flow *flow)
{
    if (!scrolls(flow))
        return 0;
    return BXC_MAX(flow->scrolls_along ? flow->length_px : flow->depth_px, 1);
}

static int64_t span_px(const struct bxc_flow *flow, const struct bxc_page *page)
{
    return BXC_MAX(window_px(flow), flow->scrolls_along ? page->length_px : 0);
}

/* From a page's arrival to the next one's. */
static uint64_t page_ms(const struct bxc_flow *flow, const struct bxc_page *page)
{
    return hold_ms(flow) + (uint64_t)span_px(flow, page) * step_ms(flow);
}

uint64_t bxc_motion_arrival_ms(const struct bxc_flow *flow)
{
    return (uint64_t)window_px(flow) * step_ms(flow);
}

uint64_t bxc_motion_cycle_ms(const struct bxc_flow *flow)
{
    struct bxc_pen pen = bxc_flow_start(flow);
    struct bxc_page page;
    uint64_t pages_ms = 0;

    while (bxc_flow_page(flow, &pen, &page))
        pages_ms += page_ms(flow, &page);
    if (pages_ms == 0)
        return BXC_MAX(hold_ms(flow), BXC_HOLD_UNIT_MS);
    return bxc_motion_arrival_ms(flow) + pages_ms;
}

/* Adds a page that has gone `travel_px` past its place of rest, or has that far to come. */
static void place(const struct bxc_flow *flow, const struct bxc_page *page, int64_t travel_px,
                  struct bxc_view *view)
{
    struct bxc_size size = flow->area->size;
    struct bxc_placed_page *placed = &view->pages[view->page_count++];
    uint8_t effect = flow->area->effect;

    *placed = (struct bxc_placed_page){*page, 0, 0, size.width_px, size.height_px};
    if (effect == BXC_SCROLL_LEFT || effect == BXC_SCROLL_RIGHT) {
        placed->width_px = span_px(flow, page);
        placed->x_px =
            effect == BXC_SCROLL_LEFT ? -travel_px : size.width_px - placed->width_px + travel_px;
    } else if (scrolls(flow)) {
        placed->height_px = span_px(flow, page);
        placed->y_px =
            effect == BXC_SCROLL_UP ? -travel_px : size.height_px - placed->height_px + travel_px;
    }
}

/* The view `since_ms` after the page arrived. `next` is null for the last page. */
static struct bxc_view view_of_page(const struct bxc_flow *flow, const struct bxc_page *page,
                                    const struct bxc_page *next, uint64_t since_ms, bool once)
{
    struct bxc_view view = {};
    uint64_t moving_ms = since_ms - BXC_MIN(since_ms, hold_ms(flow));
    int64_t overhang_px = span_px(flow, page) - window_px(flow);
    int64_t travel_px = (int64_t)(moving_ms / step_ms(flow));

    view.steady_ms = moving_ms > 0 ? step_ms(flow) - moving_ms % step_ms(flow)
                                   : hold_ms(flow) - since_ms + (scrolls(flow) ? step_ms(flow) : 0);
    if (once && next == nullptr && travel_px >= overhang_px) {
        travel_px = overhang_px;
        view.steady_ms = BXC_FOR_EVER_MS;
    }
    place(flow, page, travel_px, &view);
    if (next != nullptr && travel_px > overhang_px)
        place(flow, next, travel_px - span_px(flow, page), &view);
    return view;
}

struct bxc_view bxc_motion_view(const struct bxc_flow *flow, uint64_t elapsed_ms, bool once)
{
    struct bxc_view view = {.steady_ms = BXC_FOR_EVER_MS};
    struct bxc_pen pen = bxc_flow_start(flow);
    struct bxc_page page;
    struct bxc_page next;

    if (!bxc_flow_page(flow, &pen, &page))
        return view;
    if (!scrolls(flow) && pen.piece.kind == BXC_FLOW_END)
        once = true;

    /* Finding the cycle means reading all of the text, which the first page has no need of. */
    bool first_round = once || elapsed_ms < bxc_motion_arrival_ms(flow) + page_ms(flow, &page);
    uint64_t time_ms = first_round ? elapsed_ms : elapsed_ms % bxc_motion_cycle_ms(flow);
    if (time_ms < bxc_motion_arrival_ms(flow)) {
        place(flow, &page, (int64_t)(time_ms / step_ms(flow)) - window_px(flow), &view);
        view.steady_ms = step_ms(flow) - time_ms % step_ms(flow);
        return view;
    }
    time_ms -= bxc_motion_arrival_ms(flow);
    while (bxc_flow_page(flow, &pen, &next)) {
        if (time_ms < page_ms(flow, &page))
            return view_of_page(flow, &page, &next, time_ms, once);
        time_ms -= page_ms(flow, &page);
        page = next;
    }
    return view_of_page(flow, &page, nullptr, time_ms, once);
}
