/* save and restore */
#include "video/backup.h"

#include "base/disk.h"
#include "cli/output.h"
#include "cli/traffic.h"
#include "cli/video/video.h"

static enum bxc_status print_frames(struct cli_video *video, const struct bxc_video_settings *saved)
{
    struct bxc_buffer lines = {};

    return cli_print_frames(video->cli, &lines,
                            bxc_video_backup_put_frames(saved, (uint8_t)video->options->unit,
                                                        &lines, &video->cli->error));
}

static enum bxc_status print_done(struct cli_video *video, const char *verb, const char *path)
{
    struct bxc_report *report = cli_video_report(video);

    cli_done(video->cli, "%s: %s %s", video->name, verb, path);
    if (!video->cli->json)
        return BXC_OK;
    bxc_report_format(report, "path", "%s", path);
    return cli_print_report(video->cli, report, BXC_OK);
}

static enum bxc_status save(struct cli_video *video, const char *path, struct bxc_buffer *text)
{
    struct cli *cli = video->cli;

    BXC_TRY(cli_reserve_output(cli, path));
    BXC_TRY(cli_video_connect(video));
    BXC_TRY(cli_video_blame(video, bxc_video_backup_take(&video->session, text, &cli->error)));
    BXC_TRY(bxc_disk_write(path, bxc_buffer_bytes(text), &cli->error));
    return print_done(video, _("saved to"), path);
}

enum bxc_status cli_video_save(struct cli_video *video)
{
    const char *output = video->options->output;
    struct bxc_buffer text = {};

    if (video->options->dry_run)
        return print_frames(video, nullptr);
    if (video->words.count != (output != nullptr ? 1 : 2))
        return BXC_FAIL(&video->cli->error, BXC_BAD_USAGE, "save takes one file");

    enum bxc_status status = save(video, output != nullptr ? output : video->words.items[1], &text);
    bxc_buffer_clear(&text);
    return status;
}

static enum bxc_status restore(struct cli_video *video, struct bxc_buffer *text,
                               struct bxc_video_settings *saved)
{
    struct bxc_error *error = &video->cli->error;

    BXC_TRY(cli_video_read_file(video, _("a file of settings"), text));

    const char *path = video->words.items[1];
    BXC_TRY(
        bxc_video_backup_parse(path, bxc_buffer_bytes(text), video->options->force, saved, error));
    if (video->options->dry_run)
        return print_frames(video, saved);
    BXC_TRY(cli_video_connect(video));
    BXC_TRY(cli_video_blame(video, bxc_video_backup_restore(&video->session, saved, error)));
    return print_done(video, _("restored from"), path);
}

enum bxc_status cli_video_restore(struct cli_video *video)
{
    struct bxc_buffer text = {};
    struct bxc_video_settings saved = {};
    enum bxc_status status = restore(video, &text, &saved);

    bxc_video_settings_clear(&saved);
    bxc_buffer_clear(&text);
    return status;
}
