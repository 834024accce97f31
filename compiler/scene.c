#include "compiler/scene.h"

enum bxc_status bxc_scene_load_files(struct bxc_screen *screen, const struct bxc_compiled *compiled,
                                     struct bxc_arena *arena, struct bxc_error *error)
{
    size_t count = compiled->absent_font_count;
    struct bxc_stand_in *absent = bxc_arena_alloc(arena, count + 1, sizeof *absent);

    if (absent == nullptr)
        return BXC_NO_MEMORY(error);
    for (size_t i = 0; i < count; i++)
        absent[i] =
            (struct bxc_stand_in){compiled->absent_fonts[i].name, compiled->absent_fonts[i].cell};
    return bxc_screen_load(screen, compiled->files, absent, count, error);
}

static void tell(const struct bxc_live *live, const struct bxc_live_render *render,
                 struct bxc_scene_listener listener)
{
    for (size_t i = 0; i < live->variable_count && listener.lack != nullptr; i++) {
        if (render->filled >> i & 1)
            listener.lack(listener.context, live->name, live->variables[i]);
    }
    for (size_t i = 0; i < render->warning_count; i++)
        bxc_warn(listener.warner, "%s", render->warnings[i]);
}

enum bxc_status bxc_scene_add_live(struct bxc_scene *scene, const struct bxc_compiled *compiled,
                                   const struct bxc_variables *variables,
                                   struct bxc_scene_listener listener, struct bxc_arena *arena,
                                   struct bxc_overlay **spare, struct bxc_error *error)
{
    size_t count = compiled->live_count;
    struct bxc_overlay *overlays = bxc_arena_alloc(arena, 2 * count + 1, sizeof *overlays);
    struct bxc_live_render render = {.today = scene->moment.date, .filler = BXC_MISSING_VALUE};
    enum bxc_status status = BXC_OK;

    if (overlays == nullptr)
        return BXC_NO_MEMORY(error);
    scene->overlays = overlays;
    scene->overlay_count = 0;
    *spare = overlays + count;
    for (size_t i = 0; i < count && status == BXC_OK; i++) {
        status = bxc_live_render(&compiled->live[i], variables, &render, error);
        tell(&compiled->live[i], &render, listener);
        render.area.text = bxc_arena_copy(arena, render.area.text);
        render.area.speech.text = (struct bxc_bytes){};
        if (!render.absent)
            overlays[scene->overlay_count++].area = render.area;
    }
    bxc_live_render_clear(&render);
    return arena->failed ? BXC_NO_MEMORY(error) : status;
}

static void cover(struct bxc_size *size, const struct bxc_area *area)
{
    int right_px = BXC_MIN(area->x_px + area->size.width_px, BXC_PANEL_MAX_PX);
    int bottom_px = BXC_MIN(area->y_px + area->size.height_px, BXC_PANEL_MAX_PX);

    size->width_px = (uint16_t)BXC_MAX(size->width_px, right_px);
    size->height_px = (uint16_t)BXC_MAX(size->height_px, bottom_px);
}

struct bxc_size bxc_scene_extent(const struct bxc_screen *screen, const struct bxc_scene *scene)
{
    struct bxc_scene all = {.unscheduled = true, .locked = scene->locked};
    const struct bxc_program *program;
    struct bxc_size size = {};

    for (size_t i = 0; (program = bxc_screen_playing(screen, &all, i)) != nullptr; i++) {
        for (size_t k = 0; k < program->area_count; k++)
            cover(&size, &program->areas[k]);
    }
    for (size_t i = 0; i < scene->overlay_count; i++)
        cover(&size, &scene->overlays[i].area);
    return size;
}
