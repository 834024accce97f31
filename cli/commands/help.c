/* bxc help */
#include "cli/help.h"
#include "cli/completions.h"
#include "cli/man_page.h"
#include "cli/output.h"

struct options {
    bool man, complete;
};

static const struct cli_option option_table[] = {
    {"man", .offset = offsetof(struct options, man), .help = "write the manual page, as roff"},
    {"complete", .offset = offsetof(struct options, complete),
     .help = "list what the last of the words may be, for a shell"},
    {},
};

static const struct cli_option_group groups[] = {{option_table, 0}, {}};

static enum bxc_status run(struct cli *cli, const void *options)
{
    struct bxc_buffer text = {};

    if (((const struct options *)options)->man) {
        cli_put_man_page(&text);
    } else if (((const struct options *)options)->complete) {
        cli_put_completions(&text, cli->operands);
    } else if (cli->operands.count == 0) {
        cli_put_overview(&text);
    } else {
        const struct cli_command *command = cli_command_find(cli->operands.items[0]);
        struct cli_words rest = {cli->operands.items + 1, cli->operands.count - 1};

        if (command == nullptr)
            return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "unknown command '%.60s'",
                            cli->operands.items[0]);
        cli_put_help(&text, command, rest);
    }
    return cli_print_buffer(cli, &text);
}

const struct cli_command cli_help_command = {
    .name = "help",
    .topic = CLI_OTHER,
    .summary = "show the commands, or one command's options and examples",
    .usage = "help [COMMAND [WORD...]]",
    .examples = "bxc help upload",
    .max_operands = CLI_MANY,
    .groups = groups,
    .options_size = sizeof(struct options),
    .run = run,
};
