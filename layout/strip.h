/* A few seconds of a screen's show as one bitmap, frame below frame, for a player that asks for
 * more as it goes. Unlike a GIF, it can be begun anywhere, and is ready at once. */
#ifndef BXC_LAYOUT_STRIP_H
#define BXC_LAYOUT_STRIP_H

#include "layout/film.h"

/* A strip ends early at these, but always has one frame. Work is counted as for a film. */
enum { BXC_STRIP_MAX_FRAMES = 250, BXC_STRIP_MAX_WORK = 2 * 1024 * 1024 };

struct bxc_strip_frame {
    uint32_t duration_ms;
    struct bxc_name program; /* whose turn it is; or empty */
};

/* Fill the first part and zero the rest. Clear the bitmap afterwards, whatever the status. */
struct bxc_strip {
    struct bxc_size size;
    uint64_t from_ms; /* after the opening */
    uint32_t duration_ms;

    struct bxc_bitmap bitmap;
    struct bxc_strip_frame frames[BXC_STRIP_MAX_FRAMES];
    size_t frame_count;
};

/* `spare` is as for bxc_film_scene(). */
enum bxc_status bxc_strip_draw(struct bxc_screen *screen, const struct bxc_scene *opening,
                               struct bxc_overlay *spare, struct bxc_strip *strip,
                               struct bxc_error *error);

#endif
