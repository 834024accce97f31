#include "video/model.h"

#include <string.h>

static const struct bxc_video_text unknown = {""};

struct bxc_video_text bxc_video_expand(const char *pattern, const struct bxc_video_request *request,
                                       const struct bxc_video_settings *settings)
{
    struct bxc_video_text text = unknown;

    for (const char *open; (open = strchr(pattern, '{')) != nullptr;) {
        int name_length = (int)strcspn(open + 1, "}");
        struct bxc_video_text name = bxc_video_text_of("%.*s", name_length, open + 1);
        struct bxc_video_text value =
            request ? bxc_video_request_value(request, name.chars) : unknown;

        if (value.chars[0] == '\0')
            value = bxc_video_settings_get(settings, name.chars);
        if (value.chars[0] == '\0')
            return unknown;
        text =
            bxc_video_text_of("%s%.*s%s", text.chars, (int)(open - pattern), pattern, value.chars);
        pattern = open + name_length + 2;
    }
    return bxc_video_text_of("%s%s", text.chars, pattern);
}

struct bxc_video_text bxc_video_lookup(const char *pattern, const struct bxc_video_request *request,
                                       const struct bxc_video_settings *settings)
{
    return bxc_video_settings_get(settings, bxc_video_expand(pattern, request, settings).chars);
}

struct bxc_video_text bxc_video_setting_name(const struct bxc_video_request *request,
                                             const struct bxc_video_slot *slot,
                                             const struct bxc_video_settings *settings)
{
    const char *scope = request->command->scope;

    if (slot->field->flags & BXC_VIDEO_KEY)
        return unknown;
    if (slot->field->setting != nullptr)
        return bxc_video_expand(slot->field->setting, request, settings);
    if (scope == nullptr)
        return slot->path;
    return bxc_video_expand(bxc_video_text_of("%s.%s", scope, slot->path.chars).chars, request,
                            settings);
}

bool bxc_video_is_staged(const char *name)
{
    return strncmp(name, BXC_VIDEO_STAGED_PREFIX, strlen(BXC_VIDEO_STAGED_PREFIX)) == 0;
}

static void store_slot(const struct bxc_video_request *request, const struct bxc_video_slot *slot,
                       const uint8_t *frame, struct bxc_video_settings *settings)
{
    const char *prefix = request->command->flags & BXC_VIDEO_STAGED ? BXC_VIDEO_STAGED_PREFIX : "";
    struct bxc_video_text name = bxc_video_setting_name(request, slot, settings);
    struct bxc_video_text value = bxc_video_slot_text(slot, frame);

    /* "keep" is the word for a code that leaves a setting alone. */
    if (name.chars[0] != '\0' && strcmp(value.chars, "keep") != 0)
        bxc_video_settings_set(settings, bxc_video_text_of("%s%s", prefix, name.chars).chars,
                               value.chars);
}

void bxc_video_store(const struct bxc_video_request *request, struct bxc_video_settings *settings)
{
    for (struct bxc_video_walk walk = bxc_video_walk_of(request->command->fields);
         bxc_video_walk_next(&walk);) {
        if (bxc_video_request_has(request, &walk.slot))
            store_slot(request, &walk.slot, request->frame.data, settings);
    }
}

void bxc_video_apply(const struct bxc_video_request *request, struct bxc_video_settings *settings)
{
    const struct bxc_variable *sets = request->command->sets;
    struct bxc_video_text values[BXC_COUNT(request->command->sets)];
    size_t count = 0;

    if (request->command->effect != nullptr) {
        request->command->effect(request, settings);
        return;
    }
    /* Every value is worked out before any is stored, so that two settings can swap. */
    for (; count < BXC_COUNT(values) && sets[count].name != nullptr; count++)
        values[count] = bxc_video_expand(sets[count].value, request, settings);
    bxc_video_store(request, settings);
    for (size_t i = 0; i < count; i++) {
        struct bxc_video_text name = bxc_video_expand(sets[i].name, request, settings);

        if (name.chars[0] != '\0')
            bxc_video_settings_set(settings, name.chars, values[i].chars);
    }
}

void bxc_video_reset(const struct bxc_video_request *, struct bxc_video_settings *settings)
{
    bxc_video_settings_clear(settings);
}

/* Staging twice must not undo the first time. */
static struct bxc_video_text value_to_keep(const struct bxc_video_request *request,
                                           const char *name,
                                           const struct bxc_video_settings *settings)
{
    struct bxc_video_text staged = bxc_video_settings_get(
        settings, bxc_video_text_of(BXC_VIDEO_STAGED_PREFIX "%s", name).chars);

    if (request->command->flags & BXC_VIDEO_STAGED && staged.chars[0] != '\0')
        return staged;
    return bxc_video_settings_get(settings, name);
}

enum bxc_status bxc_video_complete(struct bxc_video_request *request,
                                   const struct bxc_video_settings *settings,
                                   struct bxc_error *error)
{
    for (struct bxc_video_walk walk = bxc_video_walk_of(request->command->fields);
         bxc_video_walk_next(&walk);) {
        if (bxc_video_request_has(request, &walk.slot))
            continue;

        struct bxc_video_text name = bxc_video_setting_name(request, &walk.slot, settings);
        struct bxc_video_text value = value_to_keep(request, name.chars, settings);
        if (value.chars[0] == '\0')
            return BXC_FAIL(error, BXC_BAD_INPUT, "%s has no value",
                            name.chars[0] != '\0' ? name.chars : walk.slot.path.chars);
        BXC_TRY(bxc_video_request_give(request, &walk.slot, value.chars, error));
    }
    return BXC_OK;
}

void bxc_video_learn(const struct bxc_video_request *read, const struct bxc_video_frame *reply,
                     struct bxc_video_settings *settings)
{
    for (struct bxc_video_walk walk = bxc_video_walk_of(read->command->reply);
         bxc_video_walk_next(&walk);)
        store_slot(read, &walk.slot, reply->data, settings);
}

static struct bxc_video_text answer_for(const struct bxc_video_request *read,
                                        const struct bxc_video_slot *slot,
                                        const struct bxc_video_settings *settings)
{
    if (slot->field->initial != nullptr)
        return bxc_video_text_of("%s", slot->field->initial);
    if (slot->field->flags & BXC_VIDEO_KEY)
        return bxc_video_request_value(read, slot->path.chars);
    return bxc_video_settings_get(settings, bxc_video_setting_name(read, slot, settings).chars);
}

struct bxc_video_frame bxc_video_answer(const struct bxc_video_request *read,
                                        const struct bxc_video_settings *settings)
{
    const struct bxc_video_command *command = read->command;
    struct bxc_video_frame reply =
        bxc_video_frame_new(read->device, BXC_VIDEO_READ_ID, command->reply_size_bytes);

    reply.data[read->device->values_at] = command->id;
    for (struct bxc_video_walk walk = bxc_video_walk_of(command->reply);
         bxc_video_walk_next(&walk);) {
        struct bxc_video_value value;
        struct bxc_error unused;

        if (bxc_video_value_parse(walk.slot.field, answer_for(read, &walk.slot, settings).chars,
                                  &value, &unused) == BXC_OK)
            bxc_video_value_put(&walk.slot, value, reply.data);
    }
    return reply;
}
