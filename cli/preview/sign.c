#include "cli/preview/sign.h"

#include <string.h>

#include "cli/options.h"
#include "cli/output.h"
#include "compiler/scene.h"
#include "fleet/card_files.h"
#include "formats/config.h"
#include "layout/film.h"

bool preview_is_source(const char *path)
{
    return strcmp(path, "-") == 0 || bxc_path_is_source(path);
}

/* ---- The scene */

static enum bxc_status set_scene(struct cli *cli, const struct preview_options *options,
                                 struct bxc_scene *scene)
{
    struct bxc_error *error = &cli->error;

    /* Without --at, a preview made in the evening still shows the daytime program. */
    *scene = (struct bxc_scene){
        .moment = bxc_moment_now(), .still = true, .unscheduled = options->at == nullptr};
    if (options->at != nullptr)
        BXC_TRY(cli_blame_option(cli, "at", bxc_parse_moment(options->at, &scene->moment, error)));
    if (options->program != nullptr)
        BXC_TRY(cli_blame_option(cli, "program",
                                 bxc_name_parse(options->program, &scene->locked, error)));
    return BXC_OK;
}

static enum bxc_status check_program(struct cli *cli, const struct preview_sign *sign,
                                     struct bxc_files files)
{
    struct bxc_buffer names = {};

    if (sign->scene.locked.text[0] == '\0' || bxc_screen_program(sign->screen, &sign->scene))
        return BXC_OK;
    for (size_t i = 0; i < files.count; i++) {
        if (bxc_name_kind(files.items[i].name) == BXC_FILE_PROGRAM)
            bxc_put_format(&names, "%s%s", names.size > 0 ? ", " : _("; the programs are "),
                           files.items[i].name.text);
    }
    bxc_error_set(&cli->error, BXC_BAD_INPUT, "there is no program %s%s", sign->scene.locked.text,
                  bxc_buffer_text(&names));
    bxc_buffer_clear(&names);
    return BXC_BAD_INPUT;
}

struct bxc_scene preview_sign_after(const struct preview_sign *sign, uint64_t time_ms)
{
    uint64_t arrival_ms = bxc_screen_timing(sign->screen, &sign->scene).arrival_ms;

    return bxc_film_scene(&sign->scene, arrival_ms, time_ms, sign->spare);
}

/* ---- Live areas */

struct missing {
    struct cli *cli;
    struct bxc_report *list;
};

static void note_missing(void *context, const char *area, const char *name)
{
    const struct missing *missing = context;

    cli_note(missing->cli, "live %s: ${%s} is shown as '%s'; give it a value with -D %s=...", area,
             name, BXC_MISSING_VALUE, name);
    bxc_report_text(missing->list, nullptr, bxc_bytes_of(name));
}

static enum bxc_status add_live_areas(struct cli *cli, struct preview_sign *sign,
                                      const struct bxc_compiled *compiled)
{
    struct missing missing = {cli, bxc_report_list(sign->report, "missing_values")};

    return bxc_scene_add_live(&sign->scene, compiled, &sign->source.settings.defines,
                              (struct bxc_scene_listener){cli_warner, note_missing, &missing},
                              &cli->arena, &sign->spare, &cli->error);
}

/* ---- Files */

/* Compiles the operand that is a source, if one is, and loads the others. */
static enum bxc_status read_operands(struct cli *cli, const struct preview_options *options,
                                     struct preview_sign *sign, struct bxc_compiled *compiled,
                                     struct bxc_files *loaded)
{
    struct cli_words others = {bxc_arena_alloc(&cli->arena, cli->operands.count, sizeof(char *)),
                               0};

    if (others.items == nullptr)
        return BXC_NO_MEMORY(&cli->error);
    for (size_t i = 0; i < cli->operands.count; i++) {
        const char *path = cli->operands.items[i];
        struct bxc_compile_options compile = {.today = sign->scene.moment.date};

        if (!preview_is_source(path)) {
            others.items[others.count++] = path;
            continue;
        }
        BXC_TRY(cli_source_open(cli, &options->source, path, &sign->source));
        BXC_TRY(bxc_open_source_compile(&sign->source, compile, compiled, &cli->error));
    }
    return bxc_card_files_load(others.items, others.count, &cli->arena, loaded, &cli->error);
}

/* The source's files, and those of the others that it does not make. */
static enum bxc_status merge_files(struct cli *cli, struct bxc_files made, struct bxc_files *files)
{
    struct bxc_file *items =
        bxc_arena_alloc(&cli->arena, made.count + files->count + 1, sizeof *items);
    size_t count = 0;

    if (items == nullptr)
        return BXC_NO_MEMORY(&cli->error);
    for (size_t i = 0; i < made.count; i++)
        items[count++] = made.items[i];
    for (size_t i = 0; i < files->count; i++) {
        if (bxc_files_find(made, files->items[i].name) == nullptr)
            items[count++] = files->items[i];
    }
    bxc_files_sort(items, count);
    *files = (struct bxc_files){items, count};
    return BXC_OK;
}

static enum bxc_status load_screen(struct cli *cli, struct preview_sign *sign,
                                   struct bxc_compiled compiled, struct bxc_files files)
{
    compiled.files = files;
    sign->screen = bxc_screen_new();
    if (sign->screen == nullptr)
        return BXC_NO_MEMORY(&cli->error);
    return bxc_scene_load_files(sign->screen, &compiled, &cli->arena, &cli->error);
}

/* ---- The panel */

static bool is_sign_size(struct bxc_size size)
{
    return BXC_MIN(size.width_px, size.height_px) > 0 &&
           BXC_MAX(size.width_px, size.height_px) <= BXC_PANEL_MAX_PX;
}

/* The options decide, then the source, then C000, then the areas themselves. */
static enum bxc_status set_panel(struct cli *cli, const struct preview_options *options,
                                 struct preview_sign *sign, struct bxc_panel panel,
                                 struct bxc_files files)
{
    const struct bxc_file *file = bxc_files_find(files, (struct bxc_name){"C000"});
    struct bxc_config config = {};

    if (file != nullptr && bxc_config_read(file->bytes, &config, &cli->error) != BXC_OK)
        return bxc_error_prefix(&cli->error, "C000");
    if (panel.colors == 0)
        panel.colors = config.colors != 0 ? config.colors : BXC_COLORS_RGB;
    if (!is_sign_size(panel.size))
        panel.size = config.size;
    sign->scene.colors = options->colors != 0 ? options->colors : panel.colors;
    sign->size = is_sign_size(options->size) ? options->size : panel.size;
    if (is_sign_size(sign->size))
        return BXC_OK;

    sign->size = bxc_scene_extent(sign->screen, &sign->scene);
    if (!is_sign_size(sign->size))
        return BXC_FAIL(&cli->error, BXC_BAD_INPUT,
                        "there is nothing to show: no program or live block has an area");
    cli_note(cli, "the sign's size is not stated, so it is taken from its areas: %ux%u; see --size",
             sign->size.width_px, sign->size.height_px);
    return BXC_OK;
}

enum bxc_status preview_sign_open(struct cli *cli, const struct preview_options *options,
                                  struct preview_sign *sign)
{
    struct bxc_compiled compiled = {};
    struct bxc_files files;

    *sign = (struct preview_sign){.report = bxc_report_new(&cli->arena)};
    BXC_TRY(set_scene(cli, options, &sign->scene));
    BXC_TRY(read_operands(cli, options, sign, &compiled, &files));
    BXC_TRY(merge_files(cli, compiled.files, &files));
    BXC_TRY(load_screen(cli, sign, compiled, files));
    BXC_TRY(check_program(cli, sign, files));
    BXC_TRY(add_live_areas(cli, sign, &compiled));
    return set_panel(cli, options, sign, compiled.panel, files);
}

struct cli_words preview_sign_paths(const struct preview_sign *sign)
{
    struct cli_words paths = {};

    if (sign->source.parsed != nullptr)
        paths.items = (const char **)bxc_source_paths(sign->source.parsed, &paths.count);
    return paths;
}

void preview_sign_close(struct preview_sign *sign)
{
    bxc_screen_free(sign->screen);
    bxc_open_source_close(&sign->source);
    *sign = (struct preview_sign){};
}
