/* bxc init */
#include <string.h>
#include <unistd.h>

#include "base/disk.h"
#include "base/path.h"
#include "cli/output.h"
#include "cli/signs.h"
#include "cli/starter.h"
#include "uploader/inquiry.h"
#include "uploader/sequence.h"

struct options {
    struct cli_sign_options signs;
    const char *model;
    struct bxc_size size;
    int colors;
    bool force;
};

#define FIELD(name) offsetof(struct options, name)

static const struct cli_option option_table[] = {
    {"model", 0, CLI_TEXT, FIELD(model), "M", .help = "the card's model, such as BX-6K3"},
    {"size", 0, CLI_SIZE, FIELD(size), "WxH", .max = BXC_PANEL_MAX_PX,
     .help = "the panel's size, if not the card's or 128x32"},
    {"colors", 0, CLI_WORD, FIELD(colors), .words = bxc_colors_words,
     .help = "the panel's colours"},
    {"force", 'f', .offset = FIELD(force), .help = "replace the file if it exists"},
    {},
};

static const struct cli_option_group groups[] = {
    {option_table, 0}, {cli_sign_option_table, FIELD(signs)}, {}};

/* Fills in the panel, and gives the card's fonts if it will list them. */
static enum bxc_status ask_card(struct cli *cli, const struct cli_sign_options *options,
                                const struct bxc_fleet *fleet, struct bxc_panel *panel,
                                struct bxc_bytes *fonts)
{
    static const struct bxc_message query = {.command = BXC_CMD_FONT_DETAILS};
    static const struct bxc_sequence_plan plan = {&query, .count = 1};
    struct bxc_inquiry inquiry;
    struct bxc_sequence sequence;
    struct bxc_job job = {fleet->members[0], .task = &inquiry.task};

    if (fleet->count > 1)
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE,
                        "a starter is for one sign; pick it with --only");
    BXC_TRY(bxc_fleet_must_answer(fleet, &cli->error));
    bxc_inquiry_init(&inquiry, BXC_TOPIC_PANEL);
    BXC_TRY(cli_signs_run(cli, options, &job, 1, nullptr));
    if (options->dry_run)
        return BXC_OK;
    BXC_TRY(cli_jobs_outcome(cli, &job, 1));
    *panel = job.traffic.card.panel;
    if (panel->size.width_px == 0)
        cli_warning("the card does not say what it is, so check the sign block");

    bxc_sequence_init(&sequence, &plan);
    job.task = &sequence.task;
    enum bxc_status status = cli_signs_run(cli, options, &job, 1, nullptr);
    if (status == BXC_OK && sequence.task.error.status == BXC_OK)
        *fonts = bxc_arena_copy(&cli->arena, sequence.reply.fonts);
    bxc_sequence_clear(&sequence);
    return status;
}

/* The options overrule the card, and defaults fill what neither gives. */
static void complete(struct bxc_panel *panel, const struct options *options,
                     const struct bxc_model *model)
{
    struct bxc_size size = options->size.width_px != 0 ? options->size : panel->size;
    bool usable = BXC_MIN(size.width_px, size.height_px) > 0 &&
                  BXC_MAX(size.width_px, size.height_px) <= BXC_PANEL_MAX_PX;

    panel->size = usable ? size : (struct bxc_size){128, 32};
    if (model != nullptr)
        panel->model = model;
    if (options->colors != 0)
        panel->colors = (enum bxc_colors)options->colors;
}

static enum bxc_status write_starter(struct cli *cli, const char *path,
                                     const struct bxc_panel *panel, struct bxc_bytes fonts)
{
    struct bxc_buffer text = {};
    struct bxc_report *report = bxc_report_new(&cli->arena);

    cli_put_starter(&text, bxc_path_base(path), panel, fonts);

    enum bxc_status status = bxc_buffer_check(&text, &cli->error);
    if (status == BXC_OK)
        status = bxc_disk_write(path, bxc_buffer_bytes(&text), &cli->error);
    bxc_buffer_clear(&text);
    BXC_TRY(status);
    cli_done(cli, "wrote %s; see it with: bxc preview %s", path, path);
    bxc_report_text(report, "path", bxc_bytes_of(path));
    return cli->json ? cli_print_report(cli, report, BXC_OK) : BXC_OK;
}

static enum bxc_status run(struct cli *cli, const void *values)
{
    const struct options *options = values;
    const struct cli_sign_options *signs = &options->signs;
    const char *path = cli->operands.count > 0 ? cli->operands.items[0] : "signage.led";
    bool is_stream = bxc_disk_is_stream(path);
    const struct bxc_model *model = nullptr;
    struct bxc_panel panel = {};
    struct bxc_bytes fonts = {};

    BXC_TRY(cli_reserve_output(cli, path));
    if (!is_stream && strchr(bxc_path_base(path), '.') == nullptr)
        path = bxc_disk_is_folder(path) ? bxc_path_join(&cli->arena, path, "signage.led")
                                        : bxc_arena_format(&cli->arena, "%s.led", path);
    if (path == nullptr)
        return BXC_NO_MEMORY(&cli->error);
    if (options->model != nullptr && bxc_model_parse(options->model, &model, &cli->error) != BXC_OK)
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "--model: %s", cli->error.message);
    if (!options->force && !is_stream && access(path, F_OK) == 0)
        return BXC_FAIL(&cli->error, BXC_BAD_INPUT, "%s exists; give another name, or --force",
                        path);
    if (signs->to.count > 0 || signs->fleet != nullptr || signs->via != nullptr || signs->dry_run) {
        struct bxc_fleet fleet;
        enum bxc_status status = cli_signs_load(cli, signs, nullptr, &fleet);

        if (status == BXC_OK)
            status = ask_card(cli, signs, &fleet, &panel, &fonts);
        bxc_fleet_clear(&fleet);
        if (status != BXC_OK || signs->dry_run)
            return status;
    }
    complete(&panel, options, model);
    return write_starter(cli, path, &panel, fonts);
}

const struct cli_command cli_init_command = {
    .name = "init",
    .topic = CLI_MAKING,
    .summary = "write a source to start from",
    .usage = "init [FILE.led] [--to TARGET]",
    .details = "The file is signage.led unless named. With --to, the model, size, colours and\n"
               "fonts are those of the card.",
    .examples = "bxc init shop.led --size 96x32\n"
                "bxc init gate.led --to /dev/ttyUSB0",
    .max_operands = 1,
    .groups = groups,
    .options_size = sizeof(struct options),
    .run = run,
};
