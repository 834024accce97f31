#include "cli/preview/show.h"

#include <unistd.h>

#include "base/console.h"
#include "base/disk.h"
#include "base/path.h"
#include "cli/output.h"
#include "cli/window.h"
#include "layout/film.h"
#include "layout/image.h"
#include "layout/terminal.h"

/* ---- What is shown */

static const char *moment_text(struct cli *cli, struct bxc_moment moment)
{
    struct bxc_buffer text = {};

    bxc_put_moment(&text, moment);
    return cli_keep_text(cli, &text);
}

size_t preview_report_scene(struct cli *cli, struct preview_sign *sign)
{
    const char *moment = moment_text(cli, sign->scene.moment);
    const struct bxc_program *program;
    size_t count = 0;

    bxc_report_number(sign->report, "width_px", sign->size.width_px);
    bxc_report_number(sign->report, "height_px", sign->size.height_px);
    bxc_report_text(sign->report, "at", bxc_bytes_of(moment));

    struct bxc_report *list = bxc_report_list(sign->report, "programs");
    for (; (program = bxc_screen_playing(sign->screen, &sign->scene, count)) != nullptr; count++)
        bxc_report_text(list, nullptr, bxc_bytes_of(program->name.text));
    return count;
}

bool preview_is_idle(const struct preview_sign *sign)
{
    return bxc_screen_playing(sign->screen, &sign->scene, 0) == nullptr &&
           bxc_screen_program(sign->screen, &(struct bxc_scene){.unscheduled = true}) != nullptr;
}

/* Gives the number of programs that take turns. */
static size_t describe_scene(struct cli *cli, struct preview_sign *sign)
{
    if (preview_is_idle(sign))
        cli_note(cli, "no program plays at %s", moment_text(cli, sign->scene.moment));
    return preview_report_scene(cli, sign);
}

void preview_describe_stand_ins(struct preview_sign *sign, struct bxc_warner notes)
{
    struct bxc_report *list = bxc_report_list(sign->report, "stand_ins");
    size_t count;
    const struct bxc_stand_in *stand_ins = bxc_screen_stand_ins(sign->screen, &count);

    for (size_t i = 0; i < count; i++) {
        struct bxc_report *item = bxc_report_group(list, nullptr);
        const char *name = stand_ins[i].name.text;
        struct bxc_size cell = stand_ins[i].cell;

        bxc_report_text(item, "name", bxc_bytes_of(name));
        bxc_report_number(item, "width_px", cell.width_px);
        bxc_report_number(item, "height_px", cell.height_px);
        if (bxc_name_kind(stand_ins[i].name) == BXC_FILE_FONT)
            bxc_warn(notes,
                     "font %s is drawn with a stand-in (%ux%u); the sign's own may look different",
                     name, cell.width_px, cell.height_px);
        else
            bxc_warn(notes, "a picture from %s is not here, so its stand-in is a box (%ux%u)", name,
                     cell.width_px, cell.height_px);
    }
}

static void note(void *cli, const char *message)
{
    cli_note(cli, "%s", message);
}

void preview_report_program(struct bxc_report *parent, const struct bxc_program *program)
{
    if (program != nullptr)
        bxc_report_text(parent, "program", bxc_bytes_of(program->name.text));
    else
        bxc_report_none(parent, "program");
}

/* ---- In the terminal */

static void put_drawing(struct bxc_buffer *out, const struct bxc_bitmap *bitmap)
{
    bxc_put_terminal(out, bitmap, bxc_is_terminal(STDOUT_FILENO) ? cli_terminal_columns(stdout) : 0,
                     cli_wants_color(stdout));
}

/* A letter an LED, by its enum bxc_color. */
static void report_rows(struct bxc_report *parent, const struct bxc_bitmap *bitmap)
{
    static const char letters[] = ".RGYBMCW";
    struct bxc_report *rows = bxc_report_list(parent, "rows");
    uint8_t row[BXC_PANEL_MAX_PX];

    for (int y = 0; y < bitmap->size.height_px; y++) {
        for (int x = 0; x < bitmap->size.width_px; x++)
            row[x] = (uint8_t)letters[bxc_bitmap_get(bitmap, x, y) & BXC_WHITE];
        bxc_report_text(rows, nullptr, (struct bxc_bytes){row, bitmap->size.width_px});
    }
}

static enum bxc_status print_scene(struct cli *cli, struct preview_sign *sign,
                                   const struct bxc_scene *scene, struct bxc_bitmap *bitmap)
{
    struct bxc_buffer text = {};

    BXC_TRY(bxc_screen_draw(sign->screen, scene, bitmap, &cli->error));
    if (cli->json) {
        struct bxc_report *item =
            bxc_report_group(bxc_report_find(sign->report, "screens"), nullptr);

        preview_report_program(item, bxc_screen_program(sign->screen, scene));
        report_rows(item, bitmap);
        return BXC_OK;
    }
    put_drawing(&text, bitmap);
    return cli_print_buffer(cli, &text);
}

static enum bxc_status print_scenes(struct cli *cli, struct preview_sign *sign,
                                    const struct bxc_scene *scene, size_t program_count,
                                    struct bxc_bitmap *bitmap)
{
    bxc_report_list(sign->report, "screens");
    if (program_count < 2 || !scene->still)
        return print_scene(cli, sign, scene, bitmap);
    for (size_t i = 0; i < program_count; i++) {
        struct bxc_scene one = *scene;

        one.locked = bxc_screen_playing(sign->screen, scene, i)->name;
        cli_result(cli, "%s", one.locked.text);
        BXC_TRY(print_scene(cli, sign, &one, bitmap));
    }
    return BXC_OK;
}

enum bxc_status preview_print(struct cli *cli, struct preview_sign *sign,
                              const struct bxc_scene *scene, size_t program_count)
{
    struct bxc_bitmap bitmap;

    BXC_TRY(bxc_bitmap_init(&bitmap, sign->size, &cli->error));

    enum bxc_status status = print_scenes(cli, sign, scene, program_count, &bitmap);
    bxc_bitmap_clear(&bitmap);
    return status;
}

static enum bxc_status replace_drawing(struct cli *cli, struct preview_player *player,
                                       const struct bxc_bitmap *bitmap)
{
    struct bxc_buffer text = {};

    put_drawing(&text, bitmap);

    size_t line_count = cli_window_cut(cli_window_of(stdout), &text);
    if (!bxc_bytes_equal(bxc_buffer_bytes(&text), bxc_buffer_bytes(&player->shown))) {
        if (player->line_count > 0)
            printf("\r\033[%zuA", player->line_count);
        fputs(bxc_buffer_text(&text), stdout);
    }
    bxc_buffer_clear(&player->shown);
    *player = (struct preview_player){text, line_count};
    return bxc_buffer_check(&text, &cli->error);
}

enum bxc_status preview_play(struct cli *cli, struct preview_sign *sign, uint64_t time_ms,
                             struct preview_player *player)
{
    struct bxc_scene scene = preview_sign_after(sign, time_ms);
    struct bxc_bitmap bitmap;

    BXC_TRY(bxc_bitmap_init(&bitmap, sign->size, &cli->error));

    enum bxc_status status = bxc_screen_draw(sign->screen, &scene, &bitmap, &cli->error);
    if (status == BXC_OK && player->line_count == 0) {
        describe_scene(cli, sign);
        preview_describe_stand_ins(sign, (struct bxc_warner){note, cli});
    }
    if (status == BXC_OK)
        status = replace_drawing(cli, player, &bitmap);
    bxc_bitmap_clear(&bitmap);
    return status;
}

/* ---- In a file */

enum bxc_status preview_check_not_input(struct cli *cli, struct cli_words inputs,
                                        const char *output)
{
    for (size_t i = 0; i < inputs.count; i++) {
        if (bxc_disk_same_file(output, inputs.items[i]))
            return BXC_FAIL(&cli->error, BXC_BAD_INPUT,
                            "%s: the source uses this file, so the preview needs another name",
                            output);
    }
    return BXC_OK;
}

static enum bxc_status make_png(struct cli *cli, const struct preview_options *options,
                                struct preview_sign *sign, const struct bxc_scene *scene,
                                struct bxc_bitmap *bitmap, struct bxc_buffer *out)
{
    const struct bxc_program *program = bxc_screen_program(sign->screen, scene);
    int scale = options->scale > 0 ? options->scale : bxc_image_scale(sign->size);

    BXC_TRY(bxc_screen_draw(sign->screen, scene, bitmap, &cli->error));
    BXC_TRY(bxc_png_write(bitmap, scale, out, &cli->error));
    preview_report_program(sign->report, program);
    bxc_report_number(sign->report, "scale", scale);
    if (scene->still && bxc_screen_playing(sign->screen, scene, 1) != nullptr)
        cli_note(cli, "this is %s, the first of several programs; see --program, or make a GIF",
                 program->name.text);
    return BXC_OK;
}

static enum bxc_status make_gif(struct cli *cli, const struct preview_options *options,
                                struct preview_sign *sign, struct bxc_buffer *out)
{
    struct bxc_film film = {sign->size, options->scale, options->duration_ms};
    struct bxc_film_made made;

    BXC_TRY(bxc_film_write(sign->screen, &sign->scene, &film, out, &made, &cli->error));
    bxc_report_number(sign->report, "scale", made.scale);
    bxc_report_number(sign->report, "frame_count", (int64_t)made.frame_count);
    bxc_report_number(sign->report, "duration_ms", (int64_t)made.duration_ms);
    bxc_report_flag(sign->report, "complete", made.duration_ms == made.wanted_ms);
    if (made.duration_ms < made.wanted_ms) {
        struct bxc_buffer times = {};

        bxc_put_duration(&times, made.duration_ms);
        bxc_put_text(&times, _(" of "));
        bxc_put_duration(&times, made.wanted_ms);
        cli_note(cli, "the GIF reached its limit and shows the first %s; see --program",
                 bxc_buffer_text(&times));
        bxc_buffer_clear(&times);
    }
    return BXC_OK;
}

bool preview_makes_gif(const struct preview_options *options)
{
    /* A stream has no name to tell by, and only a GIF has a duration. */
    return options->output != nullptr && cli_output_suits(options->output, ".gif") &&
           (options->duration_ms > 0 || bxc_path_has_extension(options->output, ".gif"));
}

enum bxc_status preview_save(struct cli *cli, const char *path, struct bxc_bytes image,
                             struct bxc_report *report)
{
    BXC_TRY(bxc_disk_write(path, image, &cli->error));
    bxc_report_text(report, "path", bxc_bytes_of(path));
    bxc_report_number(report, "size_bytes", (int64_t)image.size);
    return BXC_OK;
}

static enum bxc_status write_image(struct cli *cli, const struct preview_options *options,
                                   struct preview_sign *sign, const struct bxc_scene *scene)
{
    struct bxc_buffer image = {};
    struct bxc_bitmap bitmap;

    BXC_TRY(preview_check_not_input(cli, preview_sign_paths(sign), options->output));
    BXC_TRY(bxc_bitmap_init(&bitmap, sign->size, &cli->error));

    enum bxc_status status = preview_makes_gif(options)
                                 ? make_gif(cli, options, sign, &image)
                                 : make_png(cli, options, sign, scene, &bitmap, &image);
    if (status == BXC_OK)
        status = preview_save(cli, options->output, bxc_buffer_bytes(&image), sign->report);
    bxc_bitmap_clear(&bitmap);
    bxc_buffer_clear(&image);
    return status;
}

enum bxc_status preview_show(struct cli *cli, const struct preview_options *options,
                             struct preview_sign *sign)
{
    size_t program_count = describe_scene(cli, sign);
    struct bxc_scene scene =
        options->after_ms > 0 ? preview_sign_after(sign, options->after_ms) : sign->scene;

    BXC_TRY(options->output != nullptr ? write_image(cli, options, sign, &scene)
                                       : preview_print(cli, sign, &scene, program_count));
    preview_describe_stand_ins(sign, (struct bxc_warner){note, cli});
    if (options->output != nullptr)
        cli_done(cli, "wrote %s", options->output);
    return BXC_OK;
}
