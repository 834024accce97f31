/* bxc upload */
#include "cli/upload/rollout.h"

struct options {
    struct cli_rollout_options rollout;
    bool plan;
};

#define FIELD(name) offsetof(struct options, name)

static const struct cli_option option_table[] = {
    {"plan", .offset = FIELD(plan),
     .help = "ask the signs, and show what would be sent and how long it would take"},
    {"prune", .offset = FIELD(rollout.upload.prune),
     .help = "delete programs that are not among the files"},
    {"force", 'f', .offset = FIELD(rollout.upload.force),
     .help = "send every file, even to a card of another size or generation"},
    {"keep-fonts", .offset = FIELD(rollout.upload.keep_fonts),
     .help = "on a card that cannot be asked about files, trust its list of fonts"},
    {"block-size", 0, CLI_NUMBER, FIELD(rollout.block_bytes), "BYTES", nullptr, BXC_MIN_BLOCK_BYTES,
     BXC_MAX_BLOCK_BYTES, .help = "send blocks of exactly this size; the vendor's SDK sends 400"},
    {"yes", 'y', .offset = FIELD(rollout.yes), .help = "write C000 without asking"},
    {},
};

static const struct cli_option_group groups[] = {
    {cli_sign_option_table, FIELD(rollout.deployment.signs)},
    {option_table, 0},
    {cli_source_option_table, FIELD(rollout.deployment.source)},
    {},
};

static enum bxc_status run(struct cli *cli, const void *values)
{
    const struct options *options = values;

    return cli_rollout(cli, &options->rollout,
                       options->plan ? BXC_ROLLOUT_PLAN : BXC_ROLLOUT_UPLOAD);
}

const struct cli_command cli_upload_command = {
    .name = "upload",
    .topic = CLI_SENDING,
    .summary = "send what has changed to one sign or a fleet, and verify it",
    .usage = "upload FILE... (--to TARGET... | --fleet signs.csv)",
    .details = "FILE is a .led source, a compiled file or a folder of them. Everything is\n"
               "compiled for every sign before any is touched. Files that a card already\n"
               "holds are skipped, so running the command again is how to resume it.",
    .examples = "bxc upload signage.led --to 192.0.2.7\n"
                "bxc upload P000 O000 --to /dev/ttyUSB0@9600 --address 2\n"
                "bxc upload carpark.led --fleet signs.csv --only zone=north --plan",
    .min_operands = 1,
    .max_operands = CLI_MANY,
    .groups = groups,
    .options_size = sizeof(struct options),
    .run = run,
};
