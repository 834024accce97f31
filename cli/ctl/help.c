/* The help and the completions of `bxc ctl`, written from its actions. */
#include "cli/help.h"

#include <ctype.h>
#include <string.h>

#include "base/message.h"
#include "cli/ctl/action.h"
#include "formats/command.h"

static void put_form(struct bxc_buffer *out, const struct ctl_action *action)
{
    bxc_put_text(out, action->name);
    if (action->arguments != nullptr)
        bxc_put_format(out, " %s", action->arguments);
}

static void put_overview(struct bxc_buffer *out)
{
    for (const struct ctl_topic *topic = ctl_topics; topic->title != nullptr; topic++) {
        bxc_put_format(out, "%s%s%s\n", topic == ctl_topics ? "" : "\n", _(topic->title), _(":"));
        for (const struct ctl_action *action = topic->actions; action->name != nullptr; action++) {
            struct bxc_buffer form = {};

            put_form(&form, action);
            cli_put_columns(out, bxc_buffer_text(&form), _(action->summary));
            bxc_buffer_clear(&form);
        }
    }
}

static void put_option_names(struct bxc_buffer *out, const struct ctl_action *action)
{
    size_t line_start = out->size;

    bxc_put_text(out, _("    Options:"));
    for (const struct cli_option *option = ctl_option_table; option->name != nullptr; option++) {
        if (!ctl_action_takes(action, option))
            continue;
        if (out->size - line_start + strlen(option->name) > 76) {
            line_start = out->size + 1;
            bxc_put_text(out, "\n     ");
        }
        bxc_put_format(out, " --%s", option->name);
    }
    bxc_put_u8(out, '\n');
}

static void put_action(struct bxc_buffer *out, const struct ctl_action *action)
{
    const struct bxc_command_info *command = &bxc_commands[action->command];
    const char *summary = _(action->summary);

    bxc_put_text(out, "  bxc ctl ");
    put_form(out, action);
    bxc_put_format(out, "\n    %c%s%s\n", toupper((unsigned char)summary[0]), summary + 1, _("."));
    if (action->details != nullptr)
        cli_put_lines(out, "    ", _(action->details));
    if (action->danger != nullptr)
        bxc_put_text(out, _("    Asks first, or needs --yes.\n"));
    if (action->options != nullptr)
        put_option_names(out, action);
    bxc_put_message(out, "    Sends %02X %02X, section %s of the protocol.\n", command->group,
                    command->code, command->section);
    if (action->example != nullptr)
        bxc_put_message(out, "    Example: bxc ctl %s %s\n", action->name, action->example);
}

/* Help is for every action that shares the most words with the operands. */
static bool is_meant(const struct ctl_action *action, struct cli_words operands)
{
    struct ctl_cursor cursor = {};
    const char *rest;
    size_t count = ctl_action_match(action, operands, &rest);

    for (const struct ctl_action *other; (other = ctl_action_next(&cursor)) != nullptr;) {
        if (ctl_action_match(other, operands, &rest) > count)
            return false;
    }
    return count > 0;
}

void ctl_put_help(struct bxc_buffer *out, struct cli_words operands)
{
    struct ctl_cursor cursor = {};
    size_t start = out->size;

    for (const struct ctl_action *action; (action = ctl_action_next(&cursor)) != nullptr;) {
        if (!is_meant(action, operands))
            continue;
        bxc_put_text(out, out->size > start ? "\n" : "");
        put_action(out, action);
    }
    if (out->size == start)
        put_overview(out);
}

bool ctl_takes(struct cli_words operands, const struct cli_option *option)
{
    struct ctl_cursor cursor = {};
    bool any_meant = false;

    for (const struct ctl_action *action; (action = ctl_action_next(&cursor)) != nullptr;) {
        if (!is_meant(action, operands))
            continue;
        if (ctl_action_takes(action, option))
            return true;
        any_meant = true;
    }
    return !any_meant;
}

static void put_choices(struct bxc_buffer *out, struct cli_words operands)
{
    struct cli_words arguments;
    const struct ctl_action *action = ctl_action_find(operands, &arguments);

    if (action == nullptr || action->choices == nullptr || arguments.count >= action->max_arguments)
        return;
    for (const struct bxc_word *word = action->choices; word->name != nullptr; word++) {
        if (strcmp(bxc_word_name(action->choices, word->value), word->name) == 0)
            bxc_put_format(out, "%s\n", word->name);
    }
}

/* Actions that share a word stand together in their table, so repeats are neighbours. */
void ctl_put_completions(struct bxc_buffer *out, struct cli_words operands)
{
    struct ctl_cursor cursor = {};
    struct bxc_bytes previous = {};
    const char *rest;

    for (const struct ctl_action *action; (action = ctl_action_next(&cursor)) != nullptr;) {
        if (ctl_action_match(action, operands, &rest) < operands.count || *rest == '\0')
            continue;

        struct bxc_bytes word = {(const uint8_t *)rest, strcspn(rest, " ")};
        if (!bxc_bytes_equal(word, previous))
            bxc_put_format(out, "%.*s\n", (int)word.size, rest);
        previous = word;
    }
    put_choices(out, operands);
}
