#include "cli/options.h"

#include <string.h>

#include "base/parse.h"

const struct cli_option cli_common_options[] = {
    {"json", .offset = offsetof(struct cli, json), .help = "print one JSON document"},
    {"quiet", 'q', .offset = offsetof(struct cli, quiet),
     .help = "print only what was asked for, warnings and errors"},
    {"help", 'h', .offset = offsetof(struct cli, help), .help = "show this help"},
    {},
};

/* An option and the group that holds it; the common options have none. */
struct match {
    const struct cli_option *option;
    const struct cli_option_group *group;
};

static const struct cli_option *find_in(const struct cli_option *option, const char *argument)
{
    size_t length = strcspn(argument + 2, "=");

    for (; option->name != nullptr; option++) {
        if (argument[1] != '-' ? option->letter == argument[1]
                               : strlen(option->name) == length &&
                                     strncmp(option->name, argument + 2, length) == 0)
            return option;
    }
    return nullptr;
}

static struct match find(const struct cli_command *command, const char *argument)
{
    for (const struct cli_option_group *group = command->groups; group && group->options; group++) {
        const struct cli_option *option = find_in(group->options, argument);

        if (option != nullptr)
            return (struct match){option, group};
    }
    return (struct match){find_in(cli_common_options, argument), nullptr};
}

/* "-" is standard input and "-5" a number. */
static bool is_option(const char *argument)
{
    return argument[0] == '-' && argument[1] != '\0' && (argument[1] < '0' || argument[1] > '9');
}

const struct cli_option *cli_option_find(const struct cli_command *command, const char *argument)
{
    return is_option(argument) ? find(command, argument).option : nullptr;
}

static enum bxc_status add_word(struct cli *cli, struct cli_words *words, const char *word)
{
    words->items = bxc_arena_grow(&cli->arena, words->items, words->count, sizeof *words->items);
    if (words->items == nullptr)
        return BXC_NO_MEMORY(&cli->error);
    words->items[words->count++] = word;
    return BXC_OK;
}

static enum bxc_status store_quantity(const struct cli_option *option, const char *text,
                                      uint32_t *field, struct bxc_error *error)
{
    bool duration = option->type == CLI_DURATION;

    BXC_TRY((duration ? bxc_parse_duration : bxc_parse_byte_count)(text, field, error));
    if (*field < (uint32_t)option->min || *field > (uint32_t)option->max)
        return BXC_FAIL(error, BXC_BAD_USAGE, "'%.60s' is not from %d to %d %s", text, option->min,
                        option->max, duration ? "ms" : _("bytes"));
    return BXC_OK;
}

static enum bxc_status store(struct cli *cli, const struct cli_option *option, const char *text,
                             void *field)
{
    int64_t number;

    switch (option->type) {
    case CLI_FLAG:
        *(bool *)field = true;
        break;
    case CLI_TEXT:
        *(const char **)field = text;
        break;
    case CLI_TEXTS:
        return add_word(cli, field, text);
    case CLI_NUMBER:
        BXC_TRY(bxc_parse_number(text, option->min, option->max, &number, &cli->error));
        *(int *)field = (int)number;
        break;
    case CLI_WORD:
        return bxc_word_parse(option->words, text, field, &cli->error);
    case CLI_DURATION:
    case CLI_BYTES:
        return store_quantity(option, text, field, &cli->error);
    case CLI_SIZE:
        return bxc_parse_size(text, (uint16_t)option->max, field, &cli->error);
    }
    return BXC_OK;
}

enum bxc_status cli_blame_option(struct cli *cli, const char *name, enum bxc_status status)
{
    if (status == BXC_OK)
        return BXC_OK;
    return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "--%s: %s", name, cli->error.message);
}

static enum bxc_status set(struct cli *cli, struct match match, const char *text, void *options)
{
    char *values = match.group != nullptr ? (char *)options + match.group->offset : (char *)cli;

    return cli_blame_option(cli, match.option->name,
                            store(cli, match.option, text, values + match.option->offset));
}

static void offer_all(struct bxc_suggestion *suggestion, const struct cli_option *option)
{
    for (; option->name != nullptr; option++)
        bxc_suggestion_offer(suggestion, option->name);
}

static enum bxc_status fail_unknown(struct cli *cli, const struct cli_command *command,
                                    const char *argument)
{
    struct bxc_suggestion suggestion = {.typed = argument + strspn(argument, "-")};

    offer_all(&suggestion, cli_common_options);
    for (const struct cli_option_group *group = command->groups; group && group->options; group++)
        offer_all(&suggestion, group->options);
    if (suggestion.best != nullptr)
        suggestion.best = bxc_arena_format(&cli->arena, "--%s", suggestion.best);
    bxc_error_set(&cli->error, BXC_BAD_USAGE, "unknown option '%.60s'", argument);
    return bxc_error_suggest(&cli->error, &suggestion);
}

/* The value in "--name=value" or "-xvalue", or null. */
static const char *attached_value(const char *argument)
{
    const char *equals = strchr(argument, '=');

    if (argument[1] != '-')
        return argument[2] != '\0' ? argument + 2 : nullptr;
    return equals != nullptr ? equals + 1 : nullptr;
}

/* Parses the option at arguments[*at], and steps over its value. */
static enum bxc_status parse_option(struct cli *cli, const struct cli_command *command,
                                    struct cli_words arguments, size_t *at, void *options)
{
    const char *argument = arguments.items[*at];
    struct match match = find(command, argument);
    const char *value = attached_value(argument);

    if (match.option == nullptr || (match.option->type == CLI_FLAG && value && argument[1] != '-'))
        return fail_unknown(cli, command, argument);
    if (match.option->type == CLI_FLAG && value != nullptr)
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "--%s takes no value", match.option->name);
    if (match.option->type != CLI_FLAG && value == nullptr) {
        if (++*at == arguments.count)
            return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "%s needs a value", argument);
        value = arguments.items[*at];
    }
    return set(cli, match, value, options);
}

static enum bxc_status set_defaults(struct cli *cli, const struct cli_command *command,
                                    void *options)
{
    for (const struct cli_option_group *group = command->groups; group && group->options; group++) {
        for (const struct cli_option *option = group->options; option->name != nullptr; option++) {
            if (option->initial != nullptr)
                BXC_TRY(set(cli, (struct match){option, group}, option->initial, options));
        }
    }
    return BXC_OK;
}

enum bxc_status cli_options_parse(struct cli *cli, const struct cli_command *command,
                                  struct cli_words arguments, void *options)
{
    bool options_ended = false;

    BXC_TRY(set_defaults(cli, command, options));
    for (size_t i = 0; i < arguments.count; i++) {
        const char *argument = arguments.items[i];

        if (options_ended || !is_option(argument))
            BXC_TRY(add_word(cli, &cli->operands, argument));
        else if (strcmp(argument, "--") == 0)
            options_ended = true;
        else
            BXC_TRY(parse_option(cli, command, arguments, &i, options));
    }
    if (cli->help)
        return BXC_OK;
    if (cli->operands.count > command->max_operands)
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "unexpected argument '%.60s': the limit is %zu",
                        cli->operands.items[command->max_operands], command->max_operands);
    if (cli->operands.count < command->min_operands)
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "an argument is missing: bxc %.*s",
                        (int)strcspn(command->usage, "\n"), command->usage);
    return BXC_OK;
}
