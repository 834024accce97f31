#include "cli/preview/fleet_sign.h"

#include "cli/options.h"

enum bxc_status preview_fleet_sign_init(struct cli *cli, const struct preview_options *options,
                                        struct preview_sign *sign)
{
    struct bxc_scene *scene = &sign->scene;
    struct bxc_error *error = &cli->error;

    *sign = (struct preview_sign){
        .screen = bxc_screen_new(),
        .scene = {.moment = bxc_moment_now(), .still = true, .unscheduled = options->at == NULL}};
    if (options->at != NULL)
        BXC_TRY(cli_blame_option(cli, "at", bxc_parse_moment(options->at, &scene->moment, error)));
    if (options->program != NULL)
        BXC_TRY(cli_blame_option(cli, "program",
                                 bxc_name_parse(options->program, &scene->locked, error)));
    return sign->screen != NULL ? BXC_OK : BXC_NO_MEMORY(error);
}

static enum bxc_status load_files(struct cli *cli, const struct bxc_compiled *compiled,
                                  struct preview_sign *sign)
{
    size_t count = compiled->absent_font_count;
    struct bxc_stand_in *absent = bxc_arena_alloc(&cli->arena, count, sizeof *absent);

    if (absent == NULL)
        return BXC_NO_MEMORY(&cli->error);
    for (size_t i = 0; i < count; i++)
        absent[i] =
            (struct bxc_stand_in){compiled->absent_fonts[i].name, compiled->absent_fonts[i].cell};
    return bxc_screen_load(sign->screen, compiled->files, absent, count, &cli->error);
}

static void tell_of_render(const struct bxc_live *live, const struct bxc_live_render *render,
                           struct bxc_warner warner, struct bxc_report *missing)
{
    for (size_t i = 0; i < live->variable_count; i++) {
        if (render->filled >> i & 1)
            bxc_report_text(missing, NULL, bxc_bytes_of(live->variables[i]));
    }
    for (size_t i = 0; i < render->warning_count; i++)
        bxc_warn(warner, "%s", render->warnings[i]);
}

static enum bxc_status load_live_areas(struct cli *cli, const struct bxc_portion *portion,
                                       struct bxc_warner warner, struct preview_sign *sign)
{
    size_t count = portion->compiled.live_count;
    struct bxc_overlay *overlays = bxc_arena_alloc(&cli->arena, 2 * count, sizeof *overlays);
    struct bxc_report *missing = bxc_report_list(sign->report, "missing_values");
    struct bxc_live_render render = {.today = sign->scene.moment.date, .filler = "?"};
    enum bxc_status status = BXC_OK;

    if (overlays == NULL)
        return BXC_NO_MEMORY(&cli->error);
    sign->scene.overlays = overlays;
    sign->scene.overlay_count = 0;
    sign->spare = overlays + count;
    for (size_t i = 0; i < count && status == BXC_OK; i++) {
        const struct bxc_live *live = &portion->compiled.live[i];

        status = bxc_live_render(live, &portion->variables, &render, &cli->error);
        tell_of_render(live, &render, warner, missing);
        render.area.text = bxc_arena_copy(&cli->arena, render.area.text);
        render.area.speech.text = (struct bxc_bytes){0};
        if (!render.absent)
            overlays[sign->scene.overlay_count++].area = render.area;
    }
    bxc_live_render_clear(&render);
    return status;
}

enum bxc_status preview_fleet_sign_load(struct cli *cli, const struct preview_options *options,
                                        const struct bxc_portion *portion, struct bxc_warner warner,
                                        struct preview_sign *sign)
{
    const struct bxc_panel *panel = &portion->compiled.panel;

    sign->scene.colors = options->colors != 0 ? options->colors : panel->colors;
    sign->size = options->size.width_px != 0 ? options->size : panel->size;
    if (sign->size.width_px == 0)
        return BXC_FAIL(&cli->error, BXC_BAD_INPUT,
                        "its size is not stated: say 'size' in the sign block, or give --size");
    BXC_TRY(load_files(cli, &portion->compiled, sign));
    if (options->program != NULL && bxc_screen_program(sign->screen, &sign->scene) == NULL)
        return BXC_FAIL(&cli->error, BXC_BAD_INPUT, "there is no program %s",
                        sign->scene.locked.text);
    return load_live_areas(cli, portion, warner, sign);
}
