#include "layout/film.h"

#include <stdlib.h>

#include "layout/image.h"

enum {
    SECOND_MS = 1000,
    DELAY_UNIT_MS = 10,
    SHORTEST_FILM_MS = 5 * SECOND_MS, /* long enough to see a clock tick */
    SMALLEST_DEFAULT_SCALE = 4,       /* where a PNG's is no smaller: LEDs still look round */
};

struct camera {
    struct bxc_screen *screen;
    const struct bxc_scene *opening;
    uint64_t arrival_ms;
    struct bxc_overlay *overlays;
    struct bxc_bitmap bitmap;
    struct bxc_gif *gif;
};

struct bxc_scene bxc_film_scene(const struct bxc_scene *opening, uint64_t arrival_ms,
                                uint64_t time_ms, struct bxc_overlay *overlays)
{
    struct bxc_scene scene = *opening;

    scene.still = false;
    scene.elapsed_ms = arrival_ms + time_ms;
    scene.moment =
        bxc_moment_at(bxc_moment_seconds(opening->moment) + (int64_t)(time_ms / SECOND_MS));
    scene.overlays = overlays;
    for (size_t i = 0; i < opening->overlay_count; i++) {
        overlays[i] = opening->overlays[i];
        overlays[i].elapsed_ms = scene.elapsed_ms;
    }
    return scene;
}

static uint64_t round_up(uint64_t value, uint64_t unit)
{
    return (value + unit - 1) / unit * unit;
}

uint64_t bxc_film_frame_ms(uint64_t steady_ms, uint64_t time_ms)
{
    uint64_t duration_ms = BXC_MIN(steady_ms, SECOND_MS - time_ms % SECOND_MS);

    return round_up(BXC_MAX(duration_ms, BXC_FILM_FRAME_MS), DELAY_UNIT_MS);
}

static enum bxc_status shoot(struct camera *camera, struct bxc_film_made *made,
                             struct bxc_error *error)
{
    uint64_t end_ms = BXC_MIN(made->wanted_ms, BXC_FILM_MAX_MS);
    uint64_t pixels = (uint64_t)camera->bitmap.size.width_px * camera->bitmap.size.height_px *
                      (uint64_t)(made->scale * made->scale);
    uint64_t work = 0;

    for (int i = 0;
         i < BXC_FILM_MAX_FRAMES && work < BXC_FILM_MAX_WORK && made->duration_ms < end_ms; i++) {
        struct bxc_scene scene = bxc_film_scene(camera->opening, camera->arrival_ms,
                                                made->duration_ms, camera->overlays);
        struct bxc_timing timing = bxc_screen_timing(camera->screen, &scene);
        uint64_t duration_ms = bxc_film_frame_ms(timing.steady_ms, made->duration_ms);

        /* Viewers slow a very short frame down, so the last takes in any scrap after it. */
        if (made->duration_ms + duration_ms + BXC_FILM_FRAME_MS > end_ms)
            duration_ms = end_ms - made->duration_ms;
        BXC_TRY(bxc_screen_draw(camera->screen, &scene, &camera->bitmap, error));
        BXC_TRY(bxc_gif_add(camera->gif, &camera->bitmap, (uint32_t)duration_ms, error));
        made->duration_ms += duration_ms;
        work += pixels + timing.text_bytes * BXC_FILM_WORK_PER_TEXT_BYTE;
    }
    return bxc_gif_finish(camera->gif, &made->frame_count, error);
}

/* Hundreds of frames are worth making smaller than one picture. */
static int default_scale(struct bxc_size size)
{
    int scale = bxc_image_scale(size);

    return BXC_MAX(scale * 2 / 3, BXC_MIN(scale, SMALLEST_DEFAULT_SCALE));
}

/* Whole cycles, so that the film's end joins its start. */
static uint64_t natural_ms(uint64_t cycle_ms)
{
    return round_up(SHORTEST_FILM_MS, BXC_MAX(cycle_ms, 1));
}

enum bxc_status bxc_film_write(struct bxc_screen *screen, const struct bxc_scene *opening,
                               const struct bxc_film *film, struct bxc_buffer *out,
                               struct bxc_film_made *made, struct bxc_error *error)
{
    struct bxc_timing timing = bxc_screen_timing(screen, opening);
    struct camera camera = {.screen = screen, .opening = opening, .arrival_ms = timing.arrival_ms};

    *made = (struct bxc_film_made){
        .scale = film->scale > 0 ? film->scale : default_scale(film->size),
        .wanted_ms = round_up(
            film->duration_ms > 0 ? film->duration_ms : natural_ms(timing.cycle_ms), DELAY_UNIT_MS),
    };
    BXC_TRY(bxc_gif_open(film->size, made->scale, out, &camera.gif, error));

    camera.overlays = calloc(opening->overlay_count + 1, sizeof *camera.overlays);
    enum bxc_status status = camera.overlays != nullptr
                                 ? bxc_bitmap_init(&camera.bitmap, film->size, error)
                                 : BXC_NO_MEMORY(error);
    if (status == BXC_OK)
        status = shoot(&camera, made, error);
    bxc_bitmap_clear(&camera.bitmap);
    free(camera.overlays);
    bxc_gif_free(camera.gif);
    return status;
}
