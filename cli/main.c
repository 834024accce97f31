/* The program: pick the command, parse its options, run it, report how it ended. */
#include <errno.h>
#include <string.h>

#include "base/console.h"
#include "base/disk.h"
#include "base/path.h"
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

    if (command != nullptr) {
        arguments->items++;
        arguments->count--;
        return command;
    }
    if (first[0] == '-' || strchr(first, '.') != nullptr ||
        strpbrk(first, bxc_path_separators) != nullptr || bxc_disk_exists(first))
        return cli_command_find("compile");

    struct bxc_suggestion suggestion = {.typed = first};
    for (const struct cli_command *const *known = cli_commands; *known != nullptr; known++)
        bxc_suggestion_offer(&suggestion, (*known)->name);
    bxc_error_set(&cli->error, BXC_BAD_USAGE, "unknown command '%.60s'", first);
    bxc_error_suggest(&cli->error, &suggestion);
    return nullptr;
}

/* A program reads the messages in a document, so such a run is English from its first error on. */
static bool asks_for_json(struct cli_words arguments)
{
    for (size_t i = 0; i < arguments.count; i++) {
        if (strcmp(arguments.items[i], "--json") == 0)
            return true;
    }
    return false;
}

static enum bxc_status run(struct cli *cli, struct cli_words arguments)
{
    struct bxc_buffer help = {};

    if (arguments.count == 0) {
        cli_put_overview(&help);
        fputs(bxc_buffer_text(&help), stderr);
        bxc_buffer_clear(&help);
        return BXC_BAD_USAGE;
    }
    if (asks_for_json(arguments))
        bxc_locale_set(BXC_LOCALE_ENGLISH);
    if (strcmp(arguments.items[0], "--version") == 0) {
        cli_result(cli, "bxc %s", BXC_VERSION);
        return BXC_OK;
    }

    const struct cli_command *command = choose_command(cli, &arguments);
    if (command == nullptr)
        return BXC_BAD_USAGE;
    void *options = bxc_arena_alloc(&cli->arena, 1, command->options_size);
    if (options == nullptr)
        return BXC_NO_MEMORY(&cli->error);
    if (cli_options_parse(cli, command, arguments, options) != BXC_OK) {
        cli->json |= asks_for_json(arguments); /* parsing may have stopped short of it */
        return cli->error.status;
    }
    if (!cli->help)
        return command->run(cli, options);
    cli->json = false;
    cli_put_help(&help, command, cli->operands);
    return cli_print_buffer(cli, &help);
}

/* Flushes standard output, and says whether all of it arrived. */
static bool finish_output(void)
{
    struct bxc_error error;

    bxc_error_set(&error, BXC_SYSTEM_FAILED, "cannot write the output");
    if (fflush(stdout) != 0)
        bxc_error_set_errno(&error, BXC_SYSTEM_FAILED, errno, "cannot write the output");
    if (ferror(stdout) && !bxc_output_reader_has_gone())
        cli_error("%s", error.message);
    return !ferror(stdout);
}

int main(int argc, char **argv)
{
    struct cli cli = {};

    bxc_locale_set(bxc_locale_of_user());
    bxc_console_open();

    enum bxc_status status =
        run(&cli, (struct cli_words){(const char **)argv + 1, (size_t)BXC_MAX(argc - 1, 0)});
    if (cli.json && !cli.json_printed)
        status = cli_print_report(&cli, bxc_report_new(&cli.arena), status);

    bool cut_off =
        status == BXC_SYSTEM_FAILED && cli.stdout_reserved && bxc_output_reader_has_gone();
    if (status != BXC_OK && cli.error.message[0] != '\0' && !cut_off)
        cli_error("%s", cli.error.message);
    if (!finish_output() && status == BXC_OK)
        status = BXC_SYSTEM_FAILED;
    bxc_arena_clear(&cli.arena);
    return exit_status(status);
}
