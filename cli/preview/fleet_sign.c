#include "cli/preview/fleet_sign.h"

#include "cli/options.h"
#include "compiler/scene.h"

enum bxc_status preview_fleet_sign_init(struct cli *cli, const struct preview_options *options,
                                        struct preview_sign *sign)
{
    struct bxc_scene *scene = &sign->scene;
    struct bxc_error *error = &cli->error;

    *sign = (struct preview_sign){.screen = bxc_screen_new(),
                                  .scene = {.moment = bxc_moment_now(),
                                            .still = true,
                                            .unscheduled = options->at == nullptr}};
    if (options->at != nullptr)
        BXC_TRY(cli_blame_option(cli, "at", bxc_parse_moment(options->at, &scene->moment, error)));
    if (options->program != nullptr)
        BXC_TRY(cli_blame_option(cli, "program",
                                 bxc_name_parse(options->program, &scene->locked, error)));
    return sign->screen != nullptr ? BXC_OK : BXC_NO_MEMORY(error);
}

static void note_missing(void *list, [[maybe_unused]] const char *area, const char *name)
{
    bxc_report_text(list, nullptr, bxc_bytes_of(name));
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
    BXC_TRY(bxc_scene_load_files(sign->screen, &portion->compiled, &cli->arena, &cli->error));
    if (options->program != nullptr && bxc_screen_program(sign->screen, &sign->scene) == nullptr)
        return BXC_FAIL(&cli->error, BXC_BAD_INPUT, "there is no program %s",
                        sign->scene.locked.text);

    const struct bxc_scene_listener listener = {warner, note_missing,
                                                bxc_report_list(sign->report, "missing_values")};
    return bxc_scene_add_live(&sign->scene, &portion->compiled, &portion->variables, listener,
                              &cli->arena, &sign->spare, &cli->error);
}
