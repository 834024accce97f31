/* A command line, or a file of them: checking it, asking before a reset, and showing the result. */
#include "video/scene.h"

#include "base/message.h"
#include "cli/output.h"
#include "cli/render.h"
#include "cli/traffic.h"
#include "cli/video/video.h"
#include "video/play.h"

/* Says what a step did, or shows what it read. */
static enum bxc_status print_step(struct cli_video *video, const struct bxc_video_scene *scene,
                                  const struct bxc_report *step)
{
    const char *name = (const char *)bxc_report_find(step, "command")->text.data;
    const struct bxc_report *confirmed = bxc_report_find(step, "confirmed");
    const struct bxc_report *values = bxc_report_find(step, "values");
    struct bxc_buffer table = {};

    if (confirmed != nullptr)
        cli_done(video->cli, "%s: %s: %s", video->name, name,
                 confirmed->number ? "done" : _("sent, but nothing confirms it"));
    if (values == nullptr)
        return BXC_OK;
    if (scene->path != nullptr)
        cli_result(video->cli, "%s: %s:", video->name, name);

    /* The labels are the names of settings, which are typed as they are shown. */
    enum bxc_locale before = bxc_locale_override(BXC_LOCALE_ENGLISH);
    cli_put_table(&table, values, scene->path != nullptr ? 2 : 0);
    bxc_locale_override(before);
    return cli_print_buffer(video->cli, &table);
}

/* A read on the command line has its values at the top of the document; all else has "steps". */
static enum bxc_status print_json(struct cli_video *video, const struct bxc_video_scene *scene,
                                  struct bxc_report *steps, enum bxc_status outcome)
{
    struct bxc_report *report = cli_video_report(video);
    const struct bxc_report *values = bxc_report_find(steps->first, "values");

    if (report == nullptr || report->last == nullptr)
        return BXC_NO_MEMORY(&video->cli->error);
    report->last->next = scene->path == nullptr && values != nullptr ? values->first : steps;
    return cli_print_report(video->cli, report, outcome);
}

static enum bxc_status play_step(struct cli_video *video, const struct bxc_video_scene *scene,
                                 size_t index, struct bxc_video_performance *performance,
                                 struct bxc_report *report)
{
    const struct bxc_video_command *command = scene->steps[index].request.command;
    struct cli *cli = video->cli;

    if (command != nullptr && command->wait_s > 1 && !video->options->no_wait)
        cli_note(cli, "%s takes %d s", command->name, command->wait_s);
    BXC_TRY(cli_video_blame(video,
                            bxc_video_scene_play(scene, index, performance, report, &cli->error)));
    if (cli->arena.failed)
        return BXC_NO_MEMORY(&cli->error);
    if (!cli->json)
        BXC_TRY(print_step(video, scene, report));
    fflush(stdout);
    return BXC_OK;
}

static enum bxc_status play(struct cli_video *video, const struct bxc_video_scene *scene)
{
    struct bxc_video_performance performance = {.session = &video->session};
    struct bxc_report *steps = bxc_report_list(bxc_report_new(&video->cli->arena), "steps");
    enum bxc_status status = BXC_OK;

    if (steps == nullptr)
        return BXC_NO_MEMORY(&video->cli->error);
    for (size_t i = 0; i < scene->count && status == BXC_OK; i++)
        status = play_step(video, scene, i, &performance, bxc_report_group(steps, nullptr));
    return video->cli->json ? print_json(video, scene, steps, status) : status;
}

/* A wrong value is bad input in a file, but bad usage on the command line. */
static enum bxc_status as_usage(struct bxc_error *error)
{
    if (error->status == BXC_BAD_INPUT)
        error->status = BXC_BAD_USAGE;
    return error->status;
}

static enum bxc_status run(struct cli_video *video, struct bxc_video_scene *scene)
{
    const struct cli_video_options *options = video->options;
    struct bxc_error *error = &video->cli->error;
    const char *erases = bxc_video_scene_erases(scene);
    bool blind = options->dry_run || options->unit == BXC_VIDEO_EVERY_UNIT;
    struct bxc_buffer lines = {};

    /* First what is wrong whatever the processor's state, which needs no connection. */
    if (bxc_video_scene_rehearse(scene, &video->session, blind, error) != BXC_OK)
        return scene->path != nullptr ? error->status : as_usage(error);
    if (options->dry_run)
        return cli_print_frames(
            video->cli, &lines,
            bxc_video_scene_put_frames(scene, (uint8_t)options->unit, &lines, error));

    BXC_TRY(cli_video_connect(video));
    if (erases != nullptr)
        BXC_TRY(cli_confirm(video->cli, options->yes,
                            bxc_arena_message(&video->cli->arena, "%s of the %s", _(erases),
                                              video->device->title)));
    if (scene->path != nullptr && !blind)
        BXC_TRY(
            cli_video_blame(video, bxc_video_scene_rehearse(scene, &video->session, false, error)));
    return play(video, scene);
}

enum bxc_status cli_video_command_line(struct cli_video *video)
{
    struct bxc_video_scene scene = {.device = video->device};
    enum bxc_status status =
        bxc_video_scene_add(&scene, video->words.items, video->words.count, &video->cli->error);

    status = status == BXC_OK ? run(video, &scene) : as_usage(&video->cli->error);
    bxc_video_scene_clear(&scene);
    return status;
}

enum bxc_status cli_video_scene(struct cli_video *video)
{
    struct bxc_video_scene scene = {.device = video->device};
    struct bxc_buffer text = {};
    enum bxc_status status = cli_video_read_file(video, _("a scene"), &text);

    if (status == BXC_OK)
        status = bxc_video_scene_parse(&scene, video->words.items[1], bxc_buffer_bytes(&text),
                                       &video->cli->error);
    if (status == BXC_OK)
        status = run(video, &scene);
    bxc_video_scene_clear(&scene);
    bxc_buffer_clear(&text);
    return status;
}
