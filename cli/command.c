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
    NULL,
};

const struct cli_command *cli_command_find(const char *name)
{
    for (const struct cli_command *const *command = cli_commands; *command != NULL; command++) {
        if (strcmp((*command)->name, name) == 0)
            return *command;
    }
    return NULL;
}

enum bxc_status cli_words_add(struct cli *cli, struct cli_words *words, const char *word)
{
    words->items = bxc_arena_grow(&cli->arena, words->items, words->count, sizeof *words->items);
    if (words->items == NULL)
        return BXC_NO_MEMORY(&cli->error);
    words->items[words->count++] = word;
    return BXC_OK;
}

const char *cli_keep_text(struct cli *cli, struct bxc_buffer *text)
{
    const char *kept = bxc_arena_text(&cli->arena, bxc_buffer_bytes(text));

    cli->arena.failed |= text->failed;
    bxc_buffer_clear(text);
    return kept != NULL ? kept : "";
}
