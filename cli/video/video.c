#include "cli/video/video.h"

#include "base/encoding.h"
#include "cli/options.h"
#include "cli/traffic.h"
#include "video/script.h"

const struct cli_video_action cli_video_actions[] = {
    {"status", "status", N_("show its state"), nullptr, cli_video_command_line},
    {"scene", "scene FILE", N_("check a file of commands, then send them"), nullptr,
     cli_video_scene},
    {"save", "save FILE", N_("write its levels, borders, windows and geometry to a file"),
     &bxc_video_a6000, cli_video_save},
    {"restore", "restore FILE", N_("put those back"), &bxc_video_a6000, cli_video_restore},
    {"sim", "sim [NAME=VALUE...]", N_("be one, on a TCP port or a pseudo-terminal"), nullptr,
     cli_video_sim},
    {},
};

enum bxc_status cli_video_connect(struct cli_video *video)
{
    struct cli_words to = video->options->to;
    struct bxc_error *error = &video->cli->error;
    struct bxc_target target;

    if (to.count == 0)
        return BXC_FAIL(error, BXC_BAD_USAGE,
                        "say where the processor is with --to, or use --dry-run");
    if (to.count > 1)
        return BXC_FAIL(error, BXC_BAD_USAGE, "--to: video takes one processor at a time");
    BXC_TRY(cli_blame_option(video->cli, "to",
                             bxc_target_parse(to.items[0], BXC_VIDEO_TCP_PORT, &target, error)));
    if (target.kind == BXC_TARGET_SERIAL && target.baud == 0)
        target.baud = video->device->baud;

    video->session.client.name = video->name = cli_target_name(video->cli, target);
    return bxc_blocking_link_open(&target, video->options->timeout_ms, &video->session.client.link,
                                  error);
}

enum bxc_status cli_video_blame(struct cli_video *video, enum bxc_status status)
{
    if (status == BXC_DEVICE_FAILED)
        bxc_error_prefix(&video->cli->error, "%s", video->name);
    return status;
}

enum bxc_status cli_video_read_file(struct cli_video *video, const char *what,
                                    struct bxc_buffer *text)
{
    if (video->words.count != 2)
        return BXC_FAIL(&video->cli->error, BXC_BAD_USAGE, "%s takes one file",
                        video->words.items[0]);
    return bxc_encoding_read(video->words.items[1], BXC_VIDEO_MAX_FILE_BYTES, what,
                             video->options->encoding, text, &video->cli->error);
}

struct bxc_report *cli_video_report(const struct cli_video *video)
{
    struct bxc_report *report = bxc_report_new(&video->cli->arena);

    if (video->cli->json) {
        bxc_report_format(report, "device", "%s", video->device->name);
        bxc_report_format(report, "target", "%s", video->name);
        bxc_report_number(report, "unit", video->options->unit);
    }
    return report;
}
