#include "cli/preview/fleet.h"

#include "cli/output.h"
#include "cli/preview/fleet_sign.h"
#include "cli/preview/show.h"
#include "layout/image.h"
#include "layout/label.h"
#include "layout/sheet.h"

enum {
    MOST_SIGNS = 10000,
    MOST_LEDS = 64 * 1024 * 1024, /* in all the drawings, which are held until the end */
    MOST_WARNINGS = 20,           /* about live values */
    NARROWEST_NAME_PX = 128,      /* a name is wrapped at this, or at its sign's width */
    ROUND_SCALE = 4,              /* large enough for round LEDs */
    WIDEST_ROUND_SHEET_PX = 4096,
};

/* How many signs something is true of, and the first of them. */
struct tally {
    size_t count;
    const char *first;
};

struct gallery {
    struct cli *cli;
    const struct preview_options *options;
    struct cli_fleet fleet;
    struct preview_sign sign; /* each in turn */
    const char *name;         /* of that one */
    uint64_t led_count;

    /* For a sheet. */
    struct bxc_labeller labeller;
    struct bxc_named_screen *screens;
    size_t screen_count;

    /* What would be said for each sign is said once for the fleet. */
    struct tally idle, busy, unnamed;
    struct bxc_map told;
    size_t warning_count;
};

/* ---- Notes */

static void count_if(struct gallery *gallery, struct tally *tally, bool holds)
{
    if (holds && tally->count++ == 0)
        tally->first = gallery->name;
}

static void tell_tally(struct gallery *gallery, struct tally tally, const char *words)
{
    if (tally.count == 1)
        cli_note(gallery->cli, "sign %s: %s", tally.first, words);
    else if (tally.count > 1)
        cli_note(gallery->cli, "sign %s and %zu more: %s", tally.first, tally.count - 1, words);
}

static void note_once(void *context, const char *message)
{
    struct gallery *gallery = context;
    size_t count = gallery->told.count;

    bxc_map_share(&gallery->told, &gallery->cli->arena, bxc_bytes_of(message));
    if (gallery->told.count > count)
        cli_note(gallery->cli, "%s", message);
}

static void warn_of_value(void *context, const char *message)
{
    struct gallery *gallery = context;

    if (gallery->warning_count++ < MOST_WARNINGS)
        cli_warning("sign %s: %s", gallery->name, message);
}

static void note_missing_values(struct gallery *gallery)
{
    const struct bxc_report *list = bxc_report_find(gallery->sign.report, "missing_values");

    for (const struct bxc_report *item = list != nullptr ? list->first : nullptr; item != nullptr;
         item = item->next)
        bxc_warn((struct bxc_warner){note_once, gallery},
                 N_("${%.*s} is shown as '?'; give it a value with -D, or a column"),
                 (int)item->text.size, (const char *)item->text.data);
}

static void sum_up(struct gallery *gallery)
{
    tell_tally(gallery, gallery->idle, _("no program plays at that time"));
    tell_tally(gallery, gallery->busy,
               _("the sheet shows the first of several programs; see --program"));
    tell_tally(gallery, gallery->unnamed, _("no installed font can draw the name"));
    if (gallery->warning_count > MOST_WARNINGS)
        cli_warning("%zu more warnings about live values are not shown",
                    gallery->warning_count - MOST_WARNINGS);
}

/* ---- One sign */

static enum bxc_status add_to_sheet(struct gallery *gallery, const struct bxc_scene *scene)
{
    struct cli *cli = gallery->cli;
    struct preview_sign *sign = &gallery->sign;
    struct bxc_named_screen *named = &gallery->screens[gallery->screen_count];
    struct bxc_shaped_text name =
        bxc_label_draw(&gallery->labeller, gallery->name,
                       BXC_MAX(sign->size.width_px, NARROWEST_NAME_PX), &cli->arena);

    *named = (struct bxc_named_screen){.name_lines = name.lines, name.line_count};
    BXC_TRY(bxc_bitmap_init(&named->screen, sign->size, &cli->error));
    gallery->screen_count++;
    count_if(gallery, &gallery->unnamed, name.line_count == 0);
    count_if(gallery, &gallery->busy,
             scene->still && bxc_screen_playing(sign->screen, scene, 1) != nullptr);
    preview_report_program(sign->report, bxc_screen_program(sign->screen, scene));
    return bxc_screen_draw(sign->screen, scene, &named->screen, &cli->error);
}

static enum bxc_status spend_leds(struct gallery *gallery, size_t drawing_count)
{
    struct bxc_size size = gallery->sign.size;

    gallery->led_count += (uint64_t)size.width_px * size.height_px * drawing_count;
    if (gallery->led_count > MOST_LEDS)
        return BXC_FAIL(&gallery->cli->error, BXC_BAD_INPUT,
                        "this takes the preview past its limit of %d million LEDs; pick fewer "
                        "signs with --only",
                        MOST_LEDS >> 20);
    return BXC_OK;
}

static enum bxc_status show_sign(struct gallery *gallery, const struct bxc_portion *portion)
{
    struct cli *cli = gallery->cli;
    const struct preview_options *options = gallery->options;
    struct preview_sign *sign = &gallery->sign;

    bxc_report_text(sign->report, "name", bxc_bytes_of(gallery->name));
    BXC_TRY(preview_fleet_sign_load(cli, options, portion,
                                    (struct bxc_warner){warn_of_value, gallery}, sign));

    size_t program_count = preview_report_scene(cli, sign);
    struct bxc_scene scene =
        options->after_ms > 0 ? preview_sign_after(sign, options->after_ms) : sign->scene;
    count_if(gallery, &gallery->idle, preview_is_idle(sign));
    BXC_TRY(spend_leds(gallery, options->output != nullptr ? 1 : BXC_MAX(program_count, 1)));
    if (options->output != nullptr) {
        BXC_TRY(add_to_sheet(gallery, &scene));
    } else {
        cli_result(cli, "%s", gallery->name);
        BXC_TRY(preview_print(cli, sign, &scene, program_count));
    }
    note_missing_values(gallery);
    preview_describe_stand_ins(sign, (struct bxc_warner){note_once, gallery});
    return BXC_OK;
}

/* ---- The fleet */

static int sheet_scale(const struct preview_options *options, struct bxc_size size)
{
    int scale = bxc_image_scale(size);

    if (options->scale > 0)
        return options->scale;
    if (BXC_MAX(size.width_px, size.height_px) * ROUND_SCALE <= WIDEST_ROUND_SHEET_PX)
        return BXC_MAX(scale, ROUND_SCALE);
    return scale;
}

static enum bxc_status write_sheet(struct gallery *gallery, struct bxc_report *report)
{
    struct cli *cli = gallery->cli;
    const char *path = gallery->options->output;
    struct bxc_buffer image = {};
    struct bxc_bitmap sheet;

    BXC_TRY(bxc_screens_sheet(gallery->screens, gallery->screen_count, &sheet, &cli->error));

    int scale = sheet_scale(gallery->options, sheet.size);
    enum bxc_status status = bxc_png_write(&sheet, scale, &image, &cli->error);
    bxc_report_number(report, "scale", scale);
    if (status == BXC_OK)
        status = preview_save(cli, path, bxc_buffer_bytes(&image), report);
    if (status == BXC_OK)
        cli_done(cli,
                 bxc_plural(gallery->screen_count, "wrote %s, with %zu sign",
                            "wrote %s, with %zu signs"),
                 path, gallery->screen_count);
    bxc_buffer_clear(&image);
    bxc_bitmap_clear(&sheet);
    return status;
}

static enum bxc_status compile_fleet(struct gallery *gallery)
{
    struct cli *cli = gallery->cli;
    struct bxc_deployment *deployment = &gallery->fleet.deployment;
    struct cli_words inputs;

    if (deployment->fleet.count > MOST_SIGNS)
        return BXC_FAIL(&cli->error, BXC_BAD_INPUT,
                        "%s has %zu signs, and a preview shows at most %d; pick some with --only",
                        deployment->fleet_path, deployment->fleet.count, MOST_SIGNS);
    deployment->sources[0].today = gallery->sign.scene.moment.date;
    BXC_TRY(bxc_deployment_open(deployment, &cli->error));
    inputs.items = (const char **)bxc_source_paths(deployment->sources[0].parsed, &inputs.count);
    if (gallery->options->output != nullptr)
        return preview_check_not_input(cli, inputs, gallery->options->output);
    return BXC_OK;
}

static enum bxc_status show_fleet(struct gallery *gallery, struct bxc_report *report)
{
    struct cli *cli = gallery->cli;
    const struct preview_options *options = gallery->options;
    struct bxc_deployment *deployment = &gallery->fleet.deployment;

    BXC_TRY(preview_fleet_sign_init(cli, options, &gallery->sign));
    BXC_TRY(cli_fleet_read(cli, &options->fleet, &options->source, report, &gallery->fleet));
    BXC_TRY(compile_fleet(gallery));

    struct bxc_report *signs = bxc_report_list(report, "signs");
    gallery->screens =
        bxc_arena_alloc(&cli->arena, deployment->fleet.count, sizeof *gallery->screens);
    for (size_t i = 0; i < deployment->fleet.count && !cli->arena.failed; i++) {
        gallery->name = deployment->fleet.members[i]->name;
        gallery->sign.report = bxc_report_group(signs, nullptr);
        if (show_sign(gallery, &deployment->portions[i]) != BXC_OK)
            return bxc_error_prefix(&cli->error, "sign %s", gallery->name);
    }
    if (cli->arena.failed)
        return BXC_NO_MEMORY(&cli->error);
    sum_up(gallery);
    return options->output != nullptr ? write_sheet(gallery, report) : BXC_OK;
}

enum bxc_status preview_fleet(struct cli *cli, const struct preview_options *options)
{
    struct gallery gallery = {cli, .options = options};
    struct bxc_report *report = bxc_report_new(&cli->arena);
    enum bxc_status status = show_fleet(&gallery, report);

    if (cli->json) {
        struct bxc_report *signs = bxc_report_find(report, "signs");

        if (status != BXC_OK && signs != nullptr) /* some of a fleet could pass for all of it */
            signs->first = signs->last = nullptr;
        cli_fleet_report_diagnostics(&gallery.fleet, report);
        status = cli_print_report(cli, report, status);
    }
    for (size_t i = 0; i < gallery.screen_count; i++)
        bxc_bitmap_clear(&gallery.screens[i].screen);
    bxc_map_clear(&gallery.told);
    bxc_labeller_clear(&gallery.labeller);
    preview_sign_close(&gallery.sign);
    bxc_deployment_close(&gallery.fleet.deployment);
    return status;
}
