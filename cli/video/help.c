/* The help and the completions of `bxc video`, from the devices' tables. */
#include "cli/help.h"

#include <string.h>

#include "base/message.h"
#include "cli/video/video.h"
#include "video/usage.h"

#define READ "read "

/* A command's name at the start of the words, and how many of them it takes. */
struct named {
    const struct bxc_video_command *command; /* or null */
    size_t word_count;
};

static const struct bxc_video_device *device_in(struct cli_words operands)
{
    const struct bxc_video_device *device = nullptr;
    struct bxc_error unused;

    if (operands.count > 0)
        bxc_video_device_find(operands.items[0], &device, &unused);
    return device;
}

static bool is_read(struct cli_words operands)
{
    return operands.count > 1 && bxc_same_word(operands.items[1], "read");
}

static struct named command_in(const struct bxc_video_device *device, struct cli_words operands)
{
    size_t count = is_read(operands) ? 3 : 2;

    if (operands.count < count)
        return (struct named){nullptr, 0};

    struct bxc_video_text name =
        bxc_video_text_of("%s%s", is_read(operands) ? READ : "", operands.items[count - 1]);
    return (struct named){bxc_video_command_find(device, name.chars), count};
}

static bool offers(const struct cli_video_action *action, const struct bxc_video_device *device)
{
    return action->only == nullptr || action->only == device;
}

/* ---- Help */

/* Forms that share their help have it once, after the last of them. */
static void put_form(struct bxc_buffer *out, const struct bxc_video_command *form)
{
    const struct bxc_video_command *next = bxc_video_command_next(form);
    bool shares = next != nullptr && strcmp(next->help, form->help) == 0;
    struct bxc_buffer usage = {};

    if (shares && form->reply != nullptr)
        return;
    bxc_put_video_usage(&usage, form);
    cli_put_columns(out, bxc_buffer_text(&usage), shares ? "" : _(form->help));
    bxc_buffer_clear(&usage);
}

static void put_values(struct bxc_buffer *out, const struct bxc_video_command *form)
{
    for (struct bxc_video_walk walk = bxc_video_walk_of(form->fields);
         bxc_video_walk_next(&walk);) {
        const struct bxc_video_field *field = walk.slot.field;
        struct bxc_buffer choices = {};

        if (field->words != nullptr && field->type != BXC_VIDEO_SET)
            bxc_put_words(&choices, field->words);
        else
            bxc_put_video_choices(&choices, field);
        if (field->initial != nullptr)
            bxc_put_message(&choices, " (default %s)", field->initial);
        if (field->flags & BXC_VIDEO_LEADS)
            bxc_put_text(&choices, _(", and the default for those under it"));
        cli_put_columns(out, bxc_video_text_of("  %s", walk.slot.path.chars).chars,
                        bxc_buffer_text(&choices));
        bxc_buffer_clear(&choices);
    }
}

static void put_command(struct bxc_buffer *out, const struct bxc_video_command *command)
{
    bxc_put_text(out, _("Values go in this order, or as NAME=VALUE.\n"));
    if (command->flags & BXC_VIDEO_KEEPS)
        bxc_put_text(out, _("Those left out stay as the processor has them.\n"));
    for (; command != nullptr; command = bxc_video_command_next(command)) {
        bxc_put_text(out, "\n  ");
        bxc_put_video_usage(out, command);
        bxc_put_format(out, "\n    (%s)\n", _(command->help));
        put_values(out, command);
    }
}

static void put_device(struct bxc_buffer *out, const struct bxc_video_device *device)
{
    bxc_put_message(out, "Commands of the %s (%u baud, units %u to %u):\n", device->title,
                    (unsigned)device->baud, device->min_unit, device->max_unit);
    for (const struct cli_video_action *action = cli_video_actions; action->name; action++) {
        if (offers(action, device))
            cli_put_columns(out, action->usage, _(action->help));
    }
    for (const struct bxc_video_command *form = device->commands; form->name != nullptr; form++)
        put_form(out, form);
}

void cli_video_put_help(struct bxc_buffer *out, struct cli_words operands)
{
    const struct bxc_video_device *device = device_in(operands);
    const struct bxc_video_command *command =
        device ? command_in(device, operands).command : nullptr;

    if (command != nullptr) {
        put_command(out, command);
    } else if (device != nullptr) {
        put_device(out, device);
    } else {
        for (const struct bxc_video_device *const *each = bxc_video_devices; *each; each++) {
            bxc_put_text(out, each != bxc_video_devices ? "\n" : "");
            put_device(out, *each);
        }
    }
}

/* ---- Completions */

static void put_names(struct bxc_buffer *out, const struct bxc_video_device *device, bool reads)
{
    for (const struct bxc_video_command *form = device->commands; form->name != nullptr; form++) {
        if ((form->reply != nullptr) == reads && bxc_video_command_next(form) == nullptr)
            bxc_put_format(out, "%s\n", form->name + (reads ? strlen(READ) : 0));
    }
    for (const struct cli_video_action *action = cli_video_actions; action->name; action++) {
        if (!reads && offers(action, device))
            bxc_put_format(out, "%s\n", action->name);
    }
    bxc_put_text(out, reads ? "" : "read\n");
}

/* The words of the form's next value, if the values so far fit it. */
static void put_next_words(struct bxc_buffer *out, const struct bxc_video_device *device,
                           const struct bxc_video_command *form, struct cli_words values)
{
    struct bxc_video_request request = bxc_video_request_new(device, form);
    struct bxc_error unused;
    size_t index = 0;

    for (struct bxc_video_walk walk = bxc_video_walk_of(form->fields);
         bxc_video_walk_next(&walk) && !(walk.slot.field->flags & BXC_VIDEO_NAMED); index++) {
        if (index == values.count) {
            bxc_put_video_words(out, walk.slot.field, '\n');
            return;
        }
        if (bxc_video_request_give(&request, &walk.slot, values.items[index], &unused) != BXC_OK ||
            bxc_video_request_check_value(&request, &walk.slot, &unused) != BXC_OK)
            return;
    }
}

void cli_video_put_completions(struct bxc_buffer *out, struct cli_words operands)
{
    const struct bxc_video_device *device = device_in(operands);

    for (size_t i = 0; operands.count == 0 && bxc_video_devices[i] != nullptr; i++)
        bxc_put_format(out, "%s\n", bxc_video_devices[i]->name);
    if (device == nullptr)
        return;

    struct named named = command_in(device, operands);
    struct cli_words values = {operands.items + named.word_count,
                               operands.count - named.word_count};
    if (named.word_count == 0)
        put_names(out, device, is_read(operands));
    for (const struct bxc_video_command *form = named.command; form != nullptr;
         form = bxc_video_command_next(form))
        put_next_words(out, device, form, values);
}
