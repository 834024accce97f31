/* bxc verify */
#include "cli/upload/rollout.h"

#define FIELD(name) offsetof(struct cli_rollout_options, name)

static const struct cli_option option_table[] = {
    {"full", .offset = FIELD(upload.read_all), .help = "read back every byte, of fonts too"},
    {"force", 'f', .offset = FIELD(upload.any_card),
     .help = "compare even a card of another size or generation"},
    {},
};

static const struct cli_option_group groups[] = {
    {cli_sign_option_table, FIELD(deployment.signs)},
    {option_table, 0},
    {cli_source_option_table, FIELD(deployment.source)},
    {},
};

static enum bxc_status run(struct cli *cli, const void *options)
{
    return cli_rollout(cli, options, BXC_ROLLOUT_VERIFY);
}

const struct cli_command cli_verify_command = {
    .name = "verify",
    .topic = CLI_SENDING,
    .summary = "compare signs with a source, changing nothing",
    .usage = "verify FILE... (--to TARGET... | --fleet signs.csv)",
    .details = "Files of up to 4 KiB are read back; larger ones are compared by size and CRC.\n"
               "The exit status is 0 only if every sign is shown to hold every file.",
    .examples = "bxc verify signage.led --to 192.0.2.7\n"
                "bxc verify carpark.led --fleet signs.csv --json",
    .min_operands = 1,
    .max_operands = CLI_MANY,
    .groups = groups,
    .options_size = sizeof(struct cli_rollout_options),
    .run = run,
};
