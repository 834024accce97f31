/* The program: pick the command, parse its options, run it, report how it ended. */
#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "cli/help.h"
#include "cli/options.h"
#include "cli/output.h"

static int exit_status(enum bxc_status status)
{
    static const int statuses[] = {
        [BXC_OK] = 0,        [BXC_BAD_INPUT] = 1,     [BXC_SYSTEM_FAILED] = 1,
        [BXC_BAD_USAGE] = 2, [BXC_DEVICE_FAILED] = 3,
    };

    return statuses[status];
}

/* Takes the command's name off the arguments. Without one they are a source to compile. */
static const struct cli_command *choose_command(struct cli *cli, struct cli_words *arguments)
{
    const char *first = arguments->items[0];
    bool wants_help = strcmp(first, "--help") == 0 || strcmp(first, "-h") == 0;
    const struct cli_command *command = cli_command_find(wants_help ? "help" : first);

    if (command != NULL) {
        arguments->items++;
        arguments->count--;
        return command;
    }
    if (first[0] == '-' || strpbrk(first, "./") != NULL || access(first, F_OK) == 0)
        return cli_command_find("compile");

    struct bxc_suggestion suggestion = {.typed = first};
    for (const struct cli_command *const *known = cli_commands; *known != NULL; known++)
        bxc_suggestion_offer(&suggestion, (*known)->name);
    bxc_error_set(&cli->error, BXC_BAD_USAGE, "unknown command '%.60s'", first);
    bxc_error_suggest(&cli->error, &suggestion);
    return NULL;
}

static enum bxc_status run(struct cli *cli, struct cli_words arguments)
{
    struct bxc_buffer help = {0};

    if (arguments.count == 0) {
        cli_put_overview(&help);
        fputs(bxc_buffer_text(&help), stderr);
        bxc_buffer_clear(&help);
        return BXC_BAD_USAGE;
    }
    if (strcmp(arguments.items[0], "--version") == 0) {
        cli_result(cli, "bxc %s", BXC_VERSION);
        return BXC_OK;
    }

    const struct cli_command *command = choose_command(cli, &arguments);
    if (command == NULL)
        return BXC_BAD_USAGE;
    void *options = bxc_arena_alloc(&cli->arena, 1, command->options_size);
    if (options == NULL)
        return BXC_NO_MEMORY(&cli->error);
    if (cli_options_parse(cli, command, arguments, options) != BXC_OK) {
        for (size_t i = 0; i < arguments.count; i++) /* parsing may have stopped short of it */
            cli->json |= strcmp(arguments.items[i], "--json") == 0;
        return cli->error.status;
    }
    if (!cli->help)
        return command->run(cli, options);
    cli->json = false;
    cli_put_help(&help, command, cli->operands);
    return cli_print_buffer(cli, &help);
}

int main(int argc, char **argv)
{
    struct cli cli = {0};

    /* A closed pipe or a file size limit is then a failed write, which gets reported. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    enum bxc_status status =
        run(&cli, (struct cli_words){(const char **)argv + 1, (size_t)BXC_MAX(argc - 1, 0)});
    if (cli.json && !cli.json_printed)
        status = cli_print_report(&cli, bxc_report_new(&cli.arena), status);
    if (status != BXC_OK && cli.error.message[0] != '\0')
        cli_error("%s", cli.error.message);

    int failure = fflush(stdout) != 0 ? errno : 0;
    if (ferror(stdout)) {
        if (failure != 0)
            bxc_error_set_errno(&cli.error, BXC_SYSTEM_FAILED, failure, "cannot write the output");
        cli_error("%s", failure != 0 ? cli.error.message : "cannot write the output");
        status = status == BXC_OK ? BXC_SYSTEM_FAILED : status;
    }
    bxc_arena_clear(&cli.arena);
    return exit_status(status);
}
