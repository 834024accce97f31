#include "cli/completions.h"

#include <string.h>

#include "cli/options.h"

enum { MOST_OPERANDS = 16 };

static void put_option_names(struct bxc_buffer *out, const struct cli_command *command,
                             struct cli_words operands)
{
    for (const struct cli_option_group *group = command->groups; group && group->options; group++) {
        for (const struct cli_option *option = group->options; option->name != nullptr; option++) {
            if (command->takes == nullptr || command->takes(operands, option))
                bxc_put_format(out, "--%s\n", option->name);
        }
    }
    for (const struct cli_option *option = cli_common_options; option->name != nullptr; option++)
        bxc_put_format(out, "--%s\n", option->name);
}

static void put_candidates(struct bxc_buffer *out, const struct cli_command *command,
                           struct cli_words before, const char *typed)
{
    const char *operands[MOST_OPERANDS];
    size_t count = 0;

    for (size_t i = 0; i < before.count; i++) {
        const char *word = before.items[i];
        const struct cli_option *option = cli_option_find(command, word);
        bool attached =
            option != nullptr && (word[1] == '-' ? strchr(word, '=') != nullptr : word[2] != '\0');

        if (option == nullptr && count < MOST_OPERANDS)
            operands[count++] = word;
        if (option == nullptr || option->type == CLI_FLAG || attached || ++i < before.count)
            continue;
        for (const struct bxc_word *value = option->words; value && value->name; value++) {
            if (typed[0] != '\0' || bxc_word_name(option->words, value->value) == value->name)
                bxc_put_format(out, "%s\n", value->name); /* other spellings only once begun */
        }
        return;
    }
    if (typed[0] == '-')
        put_option_names(out, command, (struct cli_words){operands, count});
    else if (command->put_completions != nullptr)
        command->put_completions(out, (struct cli_words){operands, count});
}

void cli_put_completions(struct bxc_buffer *out, struct cli_words words)
{
    const char *typed = words.count > 0 ? words.items[--words.count] : "";
    const struct cli_command *command =
        words.count > 0 ? cli_command_find(words.items[0]) : nullptr;
    struct bxc_buffer all = {};

    if (command != nullptr)
        put_candidates(&all, command, (struct cli_words){words.items + 1, words.count - 1}, typed);
    else if (words.count > 0 || typed[0] == '-')
        put_candidates(&all, cli_command_find("compile"), words, typed);
    for (size_t i = 0; cli_commands[i] != nullptr; i++) {
        if (words.count == 0 || (words.count == 1 && command == cli_command_find("help")))
            bxc_put_format(&all, "%s\n", cli_commands[i]->name);
    }
    for (const char *line = bxc_buffer_text(&all); *line != '\0';) {
        size_t length = strcspn(line, "\n");

        if (strncmp(line, typed, strlen(typed)) == 0)
            bxc_put_format(out, "%.*s\n", (int)length, line);
        line += length + (line[length] == '\n');
    }
    bxc_buffer_clear(&all);
}
