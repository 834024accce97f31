#include "cli/ctl/action.h"

#include <string.h>
#include <strings.h>

const struct ctl_topic ctl_topics[] = {
    {N_("The card"), ctl_card_actions},
    {N_("Files"), ctl_file_actions},
    {N_("The screen"), ctl_screen_actions},
    {N_("The special area and the card's own messages"), ctl_special_actions},
    {N_("Speech and relays"), ctl_device_actions},
    {N_("The network"), ctl_network_actions},
    {},
};

const struct ctl_action *ctl_action_next(struct ctl_cursor *cursor)
{
    for (; ctl_topics[cursor->topic].title != nullptr; cursor->topic++, cursor->row = 0) {
        const struct ctl_action *action = &ctl_topics[cursor->topic].actions[cursor->row++];

        if (action->name != nullptr)
            return action;
    }
    return nullptr;
}

/* What follows the first of the words, if that is `word`; otherwise null. */
static const char *after_word(const char *words, const char *word)
{
    size_t length = strcspn(words, " ");

    if (length == 0 || strlen(word) != length || strncasecmp(words, word, length) != 0)
        return nullptr;
    return words + length + (words[length] == ' ');
}

size_t ctl_action_match(const struct ctl_action *action, struct cli_words operands,
                        const char **rest)
{
    size_t count = 0;

    for (*rest = action->name; count < operands.count; count++) {
        const char *after = after_word(*rest, operands.items[count]);

        if (after == nullptr)
            break;
        *rest = after;
    }
    return count;
}

const struct ctl_action *ctl_action_find(struct cli_words operands, struct cli_words *arguments)
{
    const struct ctl_action *best = nullptr;
    struct ctl_cursor cursor = {};
    size_t longest = 0;

    for (const struct ctl_action *action; (action = ctl_action_next(&cursor)) != nullptr;) {
        const char *rest;
        size_t count = ctl_action_match(action, operands, &rest);

        if (*rest == '\0' && count > longest) {
            best = action;
            longest = count;
            *arguments = (struct cli_words){operands.items + count, operands.count - count};
        }
    }
    return best;
}

static bool lists(const char *words, const char *word)
{
    for (; words != nullptr; words = strchr(words, ' ')) {
        words += *words == ' ';
        if (after_word(words, word) != nullptr)
            return true;
    }
    return false;
}

bool ctl_action_takes(const struct ctl_action *action, const struct cli_option *option)
{
    for (const struct cli_option *own = ctl_option_table; own->name != nullptr; own++) {
        if (own == option)
            return lists(action->options, option->name);
    }
    return !lists(action->ignores, option->name);
}
