#include "layout/strip.h"

#include <string.h>

/* Keeps the frame that has been drawn after the last one, or lengthens that if they are alike. */
static void add_frame(struct bxc_strip *strip, const struct bxc_bitmap *drawn,
                      struct bxc_strip_frame frame)
{
    size_t pixels = (size_t)drawn->size.width_px * drawn->size.height_px;
    size_t count = strip->frame_count;

    if (count > 0 && bxc_name_equal(strip->frames[count - 1].program, frame.program) &&
        memcmp(drawn->pixels - pixels, drawn->pixels, pixels) == 0)
        strip->frames[count - 1].duration_ms += frame.duration_ms;
    else
        strip->frames[strip->frame_count++] = frame;
}

enum bxc_status bxc_strip_draw(struct bxc_screen *screen, const struct bxc_scene *opening,
                               struct bxc_overlay *spare, struct bxc_strip *strip,
                               struct bxc_error *error)
{
    struct bxc_size size = strip->size;
    size_t pixels = (size_t)size.width_px * size.height_px;
    size_t room = BXC_MIN(BXC_MIN(BXC_STRIP_MAX_FRAMES, (size_t)UINT16_MAX / size.height_px),
                          BXC_STRIP_MAX_WORK / pixels + 1);
    uint64_t arrival_ms = bxc_screen_timing(screen, opening).arrival_ms;
    uint64_t time_ms = strip->from_ms;
    size_t work = 0;

    BXC_TRY(bxc_bitmap_init(&strip->bitmap,
                            (struct bxc_size){size.width_px, (uint16_t)(room * size.height_px)},
                            error));
    do {
        struct bxc_scene scene = bxc_film_scene(opening, arrival_ms, time_ms, spare);
        struct bxc_timing timing = bxc_screen_timing(screen, &scene);
        struct bxc_bitmap drawn = {size, strip->bitmap.pixels + strip->frame_count * pixels};
        const struct bxc_program *program = bxc_screen_program(screen, &scene);
        struct bxc_strip_frame frame = {.duration_ms =
                                            (uint32_t)bxc_film_frame_ms(timing.steady_ms, time_ms)};

        if (program != nullptr)
            frame.program = program->name;
        BXC_TRY(bxc_screen_draw(screen, &scene, &drawn, error));
        add_frame(strip, &drawn, frame);
        time_ms += frame.duration_ms;
        work += pixels + timing.text_bytes * BXC_FILM_WORK_PER_TEXT_BYTE;
    } while (strip->frame_count < room && work < BXC_STRIP_MAX_WORK &&
             time_ms - strip->from_ms < strip->duration_ms);
    strip->bitmap.size.height_px = (uint16_t)(strip->frame_count * size.height_px);
    return BXC_OK;
}
