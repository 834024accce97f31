/* A screen's show as an animated GIF: scrolling, pages, programs in turn and a running clock. */
#ifndef BXC_LAYOUT_FILM_H
#define BXC_LAYOUT_FILM_H

#include "layout/screen.h"

enum {
    BXC_FILM_FRAME_MS = 40, /* the shortest frame */
    BXC_FILM_MAX_MS = 10 * 60 * 1000,
    BXC_FILM_MAX_FRAMES = 2000,

    /* A film also stops after a few seconds of work: the pixels of each frame, and so many more
     * for each byte of its text. */
    BXC_FILM_MAX_WORK = 512 * 1024 * 1024,
    BXC_FILM_WORK_PER_TEXT_BYTE = 64,
};

struct bxc_film {
    struct bxc_size size;
    int scale;            /* as in image.h, but 0 gives a smaller image */
    uint32_t duration_ms; /* 0 for as long as it takes to show everything once */
};

struct bxc_film_made {
    int scale;
    size_t frame_count;
    uint64_t duration_ms;
    uint64_t wanted_ms; /* more than the duration if a limit cut the film short */
};

/* The scene `time_ms` after its opening, at which the clock reads the scene's moment and the first
 * text has just scrolled in. `overlays` is room for a copy of the scene's. */
struct bxc_scene bxc_film_scene(const struct bxc_scene *opening, uint64_t arrival_ms,
                                uint64_t time_ms, struct bxc_overlay *overlays);

/* How long the frame at that time lasts: until the next movement or tick of the clock. */
uint64_t bxc_film_frame_ms(uint64_t steady_ms, uint64_t time_ms);

/* Appends a whole GIF file that begins at the scene's opening. */
enum bxc_status bxc_film_write(struct bxc_screen *screen, const struct bxc_scene *opening,
                               const struct bxc_film *film, struct bxc_buffer *out,
                               struct bxc_film_made *made, struct bxc_error *error);

#endif
