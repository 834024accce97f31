#include "layout/screen.h"

#include <stdlib.h>
#include <string.h>

#include "formats/parts.h"
#include "layout/paint.h"

/* A program with no areas still takes a turn. */
enum { EMPTY_TURN_MS = BXC_HOLD_UNIT_MS };

struct show {
    struct bxc_program program;
    uint64_t arrival_ms, cycle_ms; /* of its slowest areas */
    bool is_further_part;          /* it repeats an earlier program, at other times */
};

struct bxc_screen {
    struct bxc_assets assets;
    struct bxc_sizes sizes;
    struct show *shows; /* by name, in the assets' arena */
    size_t show_count;
};

struct bxc_screen *bxc_screen_new(void)
{
    struct bxc_screen *screen = calloc(1, sizeof *screen);

    if (screen != nullptr)
        screen->sizes = bxc_assets_sizes(&screen->assets);
    return screen;
}

void bxc_screen_free(struct bxc_screen *screen)
{
    if (screen != nullptr)
        bxc_assets_clear(&screen->assets);
    free(screen);
}

const struct bxc_stand_in *bxc_screen_stand_ins(const struct bxc_screen *screen, size_t *count)
{
    *count = screen->assets.stand_in_count;
    return screen->assets.stand_ins;
}

/* ---- Loading */

static enum bxc_status add_file(struct bxc_screen *screen, const struct bxc_file *file,
                                struct bxc_error *error)
{
    switch (bxc_name_kind(file->name)) {
    case BXC_FILE_FONT:
        return bxc_assets_add_font(&screen->assets, file->bytes, error);
    case BXC_FILE_PICTURES:
        return bxc_assets_add_pictures(&screen->assets, file->bytes, error);
    case BXC_FILE_PROGRAM:
        BXC_TRY(bxc_program_read(file->bytes, &screen->assets.arena,
                                 &screen->shows[screen->show_count].program, error));
        screen->show_count++;
        return BXC_OK;
    default:
        return BXC_OK;
    }
}

static void time_show(const struct bxc_screen *screen, struct show *show)
{
    show->cycle_ms = show->program.area_count == 0 ? EMPTY_TURN_MS : 0;
    for (size_t i = 0; i < show->program.area_count; i++) {
        struct bxc_flow flow =
            bxc_flow_of(&show->program.areas[i], &screen->sizes, (struct bxc_moment){});
        uint64_t arrival_ms = bxc_motion_arrival_ms(&flow);
        uint64_t cycle_ms = bxc_motion_cycle_ms(&flow);

        show->arrival_ms = BXC_MAX(show->arrival_ms, arrival_ms);
        show->cycle_ms = BXC_MAX(show->cycle_ms, cycle_ms);
    }
}

static int compare_shows(const void *left, const void *right)
{
    const struct show *a = left;
    const struct show *b = right;

    return strcmp(a->program.name.text, b->program.name.text);
}

static bool is_further_part(const struct show *shows, size_t index)
{
    for (size_t i = 0; i < index; i++) {
        if (bxc_program_number(shows[i].program.name) < BXC_PROGRAM_NUMBERS &&
            bxc_programs_are_parts(&shows[i].program, &shows[index].program))
            return true;
    }
    return false;
}

enum bxc_status bxc_screen_load(struct bxc_screen *screen, struct bxc_files files,
                                const struct bxc_stand_in *absent, size_t absent_count,
                                struct bxc_error *error)
{
    enum bxc_status status = BXC_OK;

    bxc_assets_forget_files(&screen->assets);
    screen->show_count = 0;
    screen->shows = bxc_arena_alloc(&screen->assets.arena, files.count + 1, sizeof *screen->shows);
    if (screen->shows == nullptr)
        return BXC_NO_MEMORY(error);
    for (size_t i = 0; i < absent_count; i++)
        BXC_TRY(bxc_assets_add_absent(&screen->assets, absent[i], error));
    for (size_t i = 0; i < files.count; i++) {
        struct bxc_error cause;

        if (add_file(screen, &files.items[i], &cause) != BXC_OK && status == BXC_OK)
            status =
                BXC_FAIL(error, cause.status, "%s: %s", files.items[i].name.text, cause.message);
    }
    qsort(screen->shows, screen->show_count, sizeof *screen->shows, compare_shows);
    for (size_t i = 0; i < screen->show_count; i++) {
        time_show(screen, &screen->shows[i]);
        screen->shows[i].is_further_part = is_further_part(screen->shows, i);
    }
    return status;
}

/* ---- Programs in turn */

static bool plays(const struct bxc_screen *screen, const struct bxc_scene *scene,
                  const struct show *show)
{
    if (scene->locked.text[0] != '\0')
        return bxc_name_equal(show->program.name, scene->locked);
    if (screen->show_count > 1 && bxc_name_equal(show->program.name, (struct bxc_name){"LOGO"}))
        return false;
    return scene->unscheduled ? !show->is_further_part
                              : bxc_program_plays_at(&show->program, scene->moment);
}

const struct bxc_program *bxc_screen_playing(const struct bxc_screen *screen,
                                             const struct bxc_scene *scene, size_t index)
{
    for (size_t i = 0; i < screen->show_count; i++) {
        if (plays(screen, scene, &screen->shows[i]) && index-- == 0)
            return &screen->shows[i].program;
    }
    return nullptr;
}

static uint64_t turn_ms(const struct show *show)
{
    if (show->program.duration_s > 0)
        return show->program.duration_s * UINT64_C(1000);
    return show->cycle_ms * BXC_MAX(show->program.repeat, 1U);
}

struct turn {
    const struct show *first, *current; /* null when nothing plays */
    uint64_t round_ms;                  /* of all the turns */
    uint64_t elapsed_ms, left_ms;       /* of the current one */
};

static struct turn find_turn(const struct bxc_screen *screen, const struct bxc_scene *scene)
{
    struct turn turn = {.elapsed_ms = scene->elapsed_ms, .left_ms = BXC_FOR_EVER_MS};
    size_t count = 0;

    for (size_t i = screen->show_count; i-- > 0;) {
        if (plays(screen, scene, &screen->shows[i])) {
            turn.first = turn.current = &screen->shows[i];
            turn.round_ms += turn_ms(turn.first);
            count++;
        }
    }
    /* A program that plays alone is never interrupted. */
    if (count == 1)
        turn.round_ms = turn.first->cycle_ms;
    if (count <= 1)
        return turn;

    for (turn.elapsed_ms %= turn.round_ms;; turn.current++) {
        if (!plays(screen, scene, turn.current))
            continue;
        if (turn.elapsed_ms < turn_ms(turn.current))
            break;
        turn.elapsed_ms -= turn_ms(turn.current);
    }
    turn.left_ms = turn_ms(turn.current) - turn.elapsed_ms;
    return turn;
}

const struct bxc_program *bxc_screen_program(const struct bxc_screen *screen,
                                             const struct bxc_scene *scene)
{
    const struct show *show = find_turn(screen, scene).current;

    return show != nullptr ? &show->program : nullptr;
}

/* ---- Areas */

/* An area with the text that it shows now, and how far that has got. */
struct playback {
    struct bxc_area area;
    uint64_t elapsed_ms;
    bool once;
    uint64_t cycle_ms, left_ms; /* of an overlay's pages, and of the present one */
};

static uint64_t cycle_of(const struct bxc_screen *screen, struct bxc_area area,
                         struct bxc_bytes text)
{
    area.text = text;

    struct bxc_flow flow = bxc_flow_of(&area, &screen->sizes, (struct bxc_moment){});
    return bxc_motion_cycle_ms(&flow);
}

static struct playback play_overlay(const struct bxc_screen *screen, const struct bxc_scene *scene,
                                    const struct bxc_overlay *overlay)
{
    const struct bxc_bytes *pages = overlay->page_count > 0 ? overlay->pages : &overlay->area.text;
    size_t last = overlay->page_count > 0 ? overlay->page_count - 1 : 0;
    struct playback playback = {overlay->area, scene->still ? 0 : overlay->elapsed_ms,
                                overlay->area.run == BXC_RUN_ONCE, 0, BXC_FOR_EVER_MS};

    for (size_t i = 0; i < last; i++)
        playback.cycle_ms += cycle_of(screen, overlay->area, pages[i]);
    playback.cycle_ms += cycle_of(screen, overlay->area, pages[last]);
    if (!playback.once && last > 0)
        playback.elapsed_ms %= playback.cycle_ms;
    for (size_t i = 0; i <= last; i++) {
        playback.area.text = pages[i];
        if (i == last && (playback.once || last == 0))
            break;

        uint64_t page_ms = cycle_of(screen, overlay->area, pages[i]);
        if (playback.elapsed_ms < page_ms) {
            playback.left_ms = page_ms - playback.elapsed_ms;
            break;
        }
        playback.elapsed_ms -= page_ms;
    }
    return playback;
}

static struct bxc_view view_of(const struct bxc_flow *flow, const struct bxc_scene *scene,
                               const struct playback *playback)
{
    return bxc_motion_view(flow, scene->still ? bxc_motion_arrival_ms(flow) : playback->elapsed_ms,
                           playback->once);
}

static enum bxc_status draw_area(struct bxc_screen *screen, const struct bxc_scene *scene,
                                 const struct playback *playback, struct bxc_bitmap *bitmap,
                                 struct bxc_error *error)
{
    struct bxc_canvas canvas = {bitmap, scene->colors, &playback->area};
    struct bxc_flow flow = bxc_flow_of(&playback->area, &screen->sizes, scene->moment);
    struct bxc_view view = view_of(&flow, scene, playback);

    BXC_TRY(bxc_assets_prepare(&screen->assets, &flow, error));
    for (size_t i = 0; i < view.page_count; i++)
        bxc_paint_page(&canvas, &screen->assets, &flow, &view.pages[i]);
    return BXC_OK;
}

enum bxc_status bxc_screen_draw(struct bxc_screen *screen, const struct bxc_scene *scene,
                                struct bxc_bitmap *bitmap, struct bxc_error *error)
{
    struct turn turn = find_turn(screen, scene);

    memset(bitmap->pixels, BXC_DARK, (size_t)bitmap->size.width_px * bitmap->size.height_px);
    for (size_t i = 0; turn.current != nullptr && i < turn.current->program.area_count; i++) {
        struct playback playback = {turn.current->program.areas[i], .elapsed_ms = turn.elapsed_ms};

        BXC_TRY(draw_area(screen, scene, &playback, bitmap, error));
    }
    for (size_t i = 0; i < scene->overlay_count; i++) {
        const struct bxc_overlay *overlay = &scene->overlays[i];
        struct bxc_canvas canvas = {bitmap, scene->colors, &overlay->area};

        bxc_paint_dark(&canvas);
        if (overlay->dots.bytes.size > 0) {
            bxc_paint_dots(&canvas, &overlay->dots);
        } else {
            struct playback playback = play_overlay(screen, scene, overlay);

            BXC_TRY(draw_area(screen, scene, &playback, bitmap, error));
        }
    }
    return BXC_OK;
}

/* Narrows the timing by one area, and gives the time at which its text arrives. */
static uint64_t time_area(const struct bxc_screen *screen, const struct bxc_scene *scene,
                          const struct playback *playback, struct bxc_timing *timing)
{
    struct bxc_flow flow = bxc_flow_of(&playback->area, &screen->sizes, scene->moment);
    uint64_t steady_ms = view_of(&flow, scene, playback).steady_ms;

    timing->steady_ms = BXC_MIN(timing->steady_ms, steady_ms);
    timing->text_bytes += playback->area.text.size;
    return bxc_motion_arrival_ms(&flow);
}

struct bxc_timing bxc_screen_timing(const struct bxc_screen *screen, const struct bxc_scene *scene)
{
    struct turn turn = find_turn(screen, scene);
    struct bxc_timing timing = {.cycle_ms = turn.round_ms, .steady_ms = turn.left_ms};

    /* A turn of fixed length may end before its text is in. */
    if (turn.first != nullptr)
        timing.arrival_ms = BXC_MIN(turn.first->arrival_ms, turn_ms(turn.first) - 1);
    for (size_t i = 0; turn.current != nullptr && i < turn.current->program.area_count; i++) {
        struct playback playback = {turn.current->program.areas[i], .elapsed_ms = turn.elapsed_ms};

        time_area(screen, scene, &playback, &timing);
    }
    for (size_t i = 0; i < scene->overlay_count; i++) {
        struct playback playback = play_overlay(screen, scene, &scene->overlays[i]);
        uint64_t arrival_ms = time_area(screen, scene, &playback, &timing);

        timing.arrival_ms = BXC_MAX(timing.arrival_ms, arrival_ms);
        timing.cycle_ms = BXC_MAX(timing.cycle_ms, playback.cycle_ms);
        timing.steady_ms = BXC_MIN(timing.steady_ms, playback.left_ms);
    }
    return timing;
}
