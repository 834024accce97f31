#include "cli/command.h"

#include <string.h>

/* commands.inc is made by the build: CLI_COMMAND(name) for each file in cli/commands/. */
#define CLI_COMMAND(name) extern const struct cli_command cli_##name##_command;
#include "commands.inc"
#undef CLI_COMMAND

const struct cli_command *const cli_commands[] = {
#define CLI_COMMAND(name) &cli_##name##_command,
#include "commands.inc"
#undef CLI_COMMAND
    nullptr,
};

const struct cli_command *cli_command_find(const char *name)
{
    for (const struct cli_command *const *command = cli_commands; *command != nullptr; command++) {
        if (strcmp((*command)->name, name) == 0)
            return *command;
    }
    return nullptr;
}

const char *cli_keep_text(struct cli *cli, struct bxc_buffer *text)
{
    return (const char *)bxc_arena_keep(&cli->arena, text).data;
}
