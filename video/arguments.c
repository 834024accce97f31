#include "video/arguments.h"

#include <string.h>

#include "video/usage.h"

/* A value that is the default for the slots whose paths start like its own. */
struct leader {
    struct bxc_video_text group;
    const char *text;
};

/* The values after a command's name, being fitted to one of its forms. */
struct fitting {
    const char *const *words;
    size_t count;
    size_t next;     /* no word before this is still to be taken in order */
    size_t progress; /* the slots that were filled */
    struct leader leaders[3];
    size_t leader_count;
};

/* The name in name=value, or an empty text. */
static struct bxc_video_text name_in(const char *word)
{
    const char *equals = strchr(word, '=');
    struct bxc_video_text name = {""};

    if (equals != nullptr)
        memcpy(name.chars, word, BXC_MIN((size_t)(equals - word), sizeof name.chars - 1));
    name = bxc_video_name_of(name.chars);
    return strcmp(name.chars, "colour") == 0 ? bxc_video_name_of("color") : name;
}

static const char *take_in_order(struct fitting *fitting)
{
    while (fitting->next < fitting->count) {
        const char *word = fitting->words[fitting->next++];

        if (name_in(word).chars[0] == '\0')
            return word;
    }
    return nullptr;
}

static const char *inherited(struct fitting *fitting, const struct bxc_video_slot *slot)
{
    for (; fitting->leader_count > 0; fitting->leader_count--) {
        const struct leader *leader = &fitting->leaders[fitting->leader_count - 1];

        if (strncmp(slot->path.chars, leader->group.chars, strlen(leader->group.chars)) == 0)
            return leader->text;
    }
    return nullptr;
}

static void lead(struct fitting *fitting, const struct bxc_video_slot *slot, const char *text)
{
    int length = (int)(strlen(slot->path.chars) - strlen(slot->field->name));

    if (fitting->leader_count < BXC_COUNT(fitting->leaders))
        fitting->leaders[fitting->leader_count++] =
            (struct leader){bxc_video_text_of("%.*s", length, slot->path.chars), text};
}

/* The text of a slot that was not named: the next word, its leader's or its default; or null. */
static const char *unnamed_text(struct fitting *fitting, const struct bxc_video_slot *slot,
                                const char *leaders_text)
{
    const char *text = slot->field->flags & BXC_VIDEO_NAMED ? nullptr : take_in_order(fitting);

    return text != nullptr                   ? text
           : slot->field->initial != nullptr ? slot->field->initial
                                             : leaders_text;
}

static enum bxc_status fail_usage(const struct bxc_video_command *command, bool every_form,
                                  struct bxc_error *error)
{
    struct bxc_buffer forms = {};

    for (; command != nullptr; command = every_form ? bxc_video_command_next(command) : nullptr) {
        bxc_put_text(&forms, forms.size > 0 ? _(", or ") : "");
        bxc_put_video_usage(&forms, command);
    }
    bxc_error_set(error, error->status, "%s; write %s", error->message, bxc_buffer_text(&forms));
    bxc_buffer_clear(&forms);
    return error->status;
}

/* Finds the slot of each name=value, and notes its text by the slot's place in the walk. */
static enum bxc_status place_named(const struct fitting *fitting,
                                   const struct bxc_video_command *command, const char **named,
                                   struct bxc_error *error)
{
    for (size_t i = 0; i < fitting->count; i++) {
        struct bxc_video_text name = name_in(fitting->words[i]);
        struct bxc_video_walk walk = bxc_video_walk_of(command->fields);
        size_t index = 0;

        if (name.chars[0] == '\0')
            continue;
        while (bxc_video_walk_next(&walk) && strcmp(walk.slot.path.chars, name.chars) != 0)
            index++;
        if (walk.depth == 0)
            return BXC_FAIL(error, BXC_BAD_USAGE, "there is no value called '%s'", name.chars);
        if (named[index] != nullptr)
            return BXC_FAIL(error, BXC_BAD_USAGE, "%s is given twice", name.chars);
        named[index] = strchr(fitting->words[i], '=') + 1;
    }
    return BXC_OK;
}

static enum bxc_status fit(struct fitting *fitting, struct bxc_video_request *request,
                           struct bxc_error *error)
{
    const char *named[BXC_VIDEO_MAX_WORDS] = {};
    bool keeps = request->command->flags & BXC_VIDEO_KEEPS;
    bool changes = !keeps;

    BXC_TRY(place_named(fitting, request->command, named, error));
    for (struct bxc_video_walk walk = bxc_video_walk_of(request->command->fields);
         bxc_video_walk_next(&walk); fitting->progress++) {
        const struct bxc_video_slot *slot = &walk.slot;
        const char *leaders_text = inherited(fitting, slot);
        const char *text = named[fitting->progress];
        bool is_key = slot->field->flags & BXC_VIDEO_KEY;

        if (text == nullptr)
            text = unnamed_text(fitting, slot, leaders_text);
        if (text == nullptr && keeps && !is_key)
            continue;
        if (text == nullptr)
            return BXC_FAIL(error, BXC_BAD_USAGE, "the %s is missing", slot->path.chars);
        BXC_TRY(bxc_video_request_give(request, slot, text, error));
        BXC_TRY(bxc_video_request_check_value(request, slot, error));
        if (slot->field->flags & BXC_VIDEO_LEADS)
            lead(fitting, slot, text);
        changes |= !is_key;
    }

    const char *extra = take_in_order(fitting);
    if (extra != nullptr)
        return BXC_FAIL(error, BXC_BAD_USAGE, "unexpected value '%.60s'", extra);
    return changes ? BXC_OK : BXC_FAIL(error, BXC_BAD_USAGE, "a value is missing");
}

/* Tries each form. The error is that of the one which got furthest, and lists them all where
 * several got as far and failed differently. */
static enum bxc_status fit_any_form(const struct bxc_video_device *device,
                                    const struct bxc_video_command *first, struct fitting start,
                                    struct bxc_video_request *request, struct bxc_error *error)
{
    const struct bxc_video_command *best = nullptr;
    size_t best_progress = 0;
    bool rivals = false;

    for (const struct bxc_video_command *form = first; form; form = bxc_video_command_next(form)) {
        struct fitting fitting = start;
        struct bxc_error failure;

        *request = bxc_video_request_new(device, form);
        if (fit(&fitting, request, &failure) == BXC_OK)
            return BXC_OK;
        if (best == nullptr || fitting.progress > best_progress ||
            (fitting.progress == best_progress && failure.status < error->status)) {
            best = form;
            best_progress = fitting.progress;
            rivals = false;
            *error = failure;
        } else if (fitting.progress == best_progress) {
            rivals |= strcmp(failure.message, error->message) != 0;
        }
    }
    if (rivals)
        bxc_error_set(error, error->status, "these values fit none of its forms");
    if (rivals || error->status == BXC_BAD_USAGE)
        fail_usage(rivals || best_progress == 0 ? first : best, rivals || best_progress == 0,
                   error);
    return bxc_video_blame_command(first->name, error);
}

static enum bxc_status fail_unknown(const struct bxc_video_device *device, const char *name,
                                    struct bxc_error *error)
{
    struct bxc_suggestion suggestion = {.typed = name};

    if (bxc_same_word(name, "read"))
        return BXC_FAIL(error, BXC_BAD_USAGE,
                        "say what to read; bxc video %s --help lists the reads", device->name);
    bxc_suggestion_offer(&suggestion, "status");
    for (const struct bxc_video_command *command = device->commands; command->name; command++)
        bxc_suggestion_offer(&suggestion, command->name);
    if (suggestion.best == nullptr)
        return BXC_FAIL(error, BXC_BAD_USAGE,
                        "the %s has no command '%s'; bxc video %s --help lists them", device->title,
                        name, device->name);
    bxc_error_set(error, BXC_BAD_USAGE, "the %s has no command '%s'", device->title, name);
    bxc_error_suggest(error, &suggestion);
    return BXC_BAD_USAGE;
}

enum bxc_status bxc_video_request_parse(const struct bxc_video_device *device,
                                        const char *const *words, size_t count,
                                        struct bxc_video_request *request, struct bxc_error *error)
{
    size_t name_words = count > 1 && bxc_same_word(words[0], "read") ? 2 : 1;
    const char *last =
        bxc_same_word(words[name_words - 1], "colour") ? "color" : words[name_words - 1];
    struct bxc_video_text name = bxc_video_text_of("%s%s", name_words == 2 ? "read " : "", last);
    const struct bxc_video_command *command = bxc_video_command_find(device, name.chars);

    if (command == nullptr)
        return fail_unknown(device, name.chars, error);
    if (count > BXC_VIDEO_MAX_WORDS)
        return BXC_FAIL(error, BXC_BAD_USAGE, "a command has at most %d words",
                        BXC_VIDEO_MAX_WORDS);
    return fit_any_form(device, command,
                        (struct fitting){.words = words + name_words, .count = count - name_words},
                        request, error);
}

enum bxc_status bxc_video_request_parse_line(const struct bxc_video_device *device,
                                             const char *line, struct bxc_video_request *request,
                                             struct bxc_error *error)
{
    struct bxc_video_text copy = bxc_video_text_of("%s", line);
    const char *words[sizeof copy.chars] = {copy.chars};
    size_t count = 1;

    for (char *space = copy.chars; (space = strchr(space, ' ')) != nullptr;) {
        *space++ = '\0';
        words[count++] = space;
    }
    return bxc_video_request_parse(device, words, count, request, error);
}
