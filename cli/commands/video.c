/* bxc video: the options, and the choice of what to do with which processor. */
#include "cli/video/video.h"

#include "cli/traffic.h"
#include "video/simulator.h"

#define AT(member) .offset = offsetof(struct cli_video_options, member)

static const struct cli_option option_table[] = {
    {"to", 0, CLI_TEXTS, AT(to), "TARGET",
     .help = "the processor: HOST[:PORT] (port 7) or /dev/ttyUSB0[@BAUD]"},
    {"unit", 0, CLI_NUMBER, AT(unit), "N", "1", .max = UINT8_MAX,
     .help = "its number; 0 is every LVS600 or LVP, with no reply"},
    CLI_PATIENCE_OPTIONS(struct cli_video_options),
    {"no-wait", AT(no_wait), .help = "do not wait for a command to be carried out"},
    {"force", 'f', AT(force),
     .help = "pass over the rules that rest on the processor's state; restore an edited file"},
    {"yes", 'y', AT(yes), .help = "reset without asking"},
    {"dry-run", 'n', AT(dry_run), .help = "connect to nothing; print the frames, in hex"},
    {"trace", AT(trace), .help = "show every frame, in hex, on standard error"},
    {"output", 'o', CLI_TEXT, AT(output), "FILE", .help = "save: another way to name the file"},
    {"encoding", 0, CLI_TEXT, AT(encoding), "NAME",
     .help = "the encoding of a scene or of saved settings, if it cannot be told"},
    {},
};

static const struct cli_option sim_option_table[] = {
    {"listen", 0, CLI_TEXT, AT(listen), "HOST:PORT",
     .help = "sim: where to listen; port 0 picks one (default 127.0.0.1:5007)"},
    {"pty", AT(pty), .help = "sim: be a serial port instead"},
    {"busy", 0, CLI_DURATION, AT(busy_ms), "TIME", "500ms", 0, 3600000,
     .help = "sim: how long a slow command keeps it busy"},
    {"fault", 0, CLI_WORD, AT(fault), .words = bxc_video_fault_words, .help = "sim: misbehave"},
    {"fault-after", 0, CLI_NUMBER, AT(fault_after), "N", .max = 1000000,
     .help = "sim: but first handle this many requests well"},
    {},
};

static bool takes(struct cli_words operands, const struct cli_option *option)
{
    if (operands.count < 2)
        return true;
    for (const struct cli_option *own = sim_option_table; own->name != nullptr; own++) {
        if (own == option)
            return bxc_same_word(operands.items[1], "sim");
    }
    return option->letter != 'o' || bxc_same_word(operands.items[1], "save");
}

/* An option that would do nothing is more likely a misunderstanding than a harmless extra. */
static enum bxc_status check_options(const struct cli_video *video)
{
    const struct cli_video_options *options = video->options;
    const char *word = video->words.items[0];

    if (options->output != nullptr && !bxc_same_word(word, "save"))
        return BXC_FAIL(&video->cli->error, BXC_BAD_USAGE, "--output is only for save");
    if ((options->listen != nullptr || options->pty || options->fault != BXC_VIDEO_FAULT_NONE) &&
        !bxc_same_word(word, "sim"))
        return BXC_FAIL(&video->cli->error, BXC_BAD_USAGE,
                        "--listen, --pty and --fault are only for sim");
    return BXC_OK;
}

static enum bxc_status dispatch(struct cli_video *video)
{
    BXC_TRY(check_options(video));
    for (const struct cli_video_action *action = cli_video_actions; action->name; action++) {
        if (!bxc_same_word(action->name, video->words.items[0]))
            continue;
        if (action->only != nullptr && action->only != video->device)
            return BXC_FAIL(&video->cli->error, BXC_BAD_USAGE, "only the %s has %s",
                            action->only->title, action->name);
        return action->run(video);
    }
    return cli_video_command_line(video);
}

static enum bxc_status run(struct cli *cli, const void *values)
{
    const struct cli_video_options *options = values;
    const struct bxc_video_device *device;

    BXC_TRY(bxc_video_device_find(cli->operands.items[0], &device, &cli->error));
    if (options->unit < device->min_unit || options->unit > device->max_unit)
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "--unit: an %s is numbered from %u to %u",
                        device->title, device->min_unit, device->max_unit);

    struct cli_video video = {
        .cli = cli,
        .options = options,
        .device = device,
        .words = {cli->operands.items + 1, cli->operands.count - 1},
        .session = {.force = options->force, .no_wait = options->no_wait},
    };
    video.session.client = (struct bxc_video_client){
        .device = device,
        .unit = (uint8_t)options->unit,
        .timeout_ms = options->timeout_ms,
        .retries = (unsigned)options->retries,
        .trace = options->trace ? cli_trace_bytes : nullptr,
    };

    enum bxc_status status = dispatch(&video);
    bxc_blocking_link_close(video.session.client.link);
    bxc_video_session_clear(&video.session);
    return status;
}

const struct cli_command cli_video_command = {
    .name = "video",
    .topic = CLI_SENDING,
    .summary = "control a VDWALL A6000, LVS600 or LVP video processor",
    .usage = "video a6000|lvs600|lvp COMMAND [VALUE...] --to TARGET [--unit N]\n"
             "video a6000|lvs600|lvp sim [--listen HOST:PORT | --pty]",
    .details = "Every range and rule is checked before a command is sent, and bxc then waits\n"
               "until the processor is idle. None of this has been tried on a real one.\n"
               "'bxc video DEVICE COMMAND --help' names a command's values.",
    .examples = "bxc video a6000 source A cvbs --to 192.0.2.8\n"
                "bxc video a6000 geometry 0 window 2 output=960x540+0+0 --to 192.0.2.8\n"
                "bxc video a6000 save wall.a6000 --to /dev/ttyUSB0\n"
                "bxc video lvs600 matrix 1 C --to /dev/ttyUSB0\n"
                "bxc video lvp status --json --to 192.0.2.8\n"
                "bxc video lvp brightness 50 --dry-run",
    .min_operands = 2,
    .max_operands = CLI_MANY,
    .groups = (const struct cli_option_group[]){{option_table, 0}, {sim_option_table, 0}, {}},
    .options_size = sizeof(struct cli_video_options),
    .run = run,
    .put_help = cli_video_put_help,
    .put_completions = cli_video_put_completions,
    .takes = takes,
};
