#include "video/request.h"

#include <string.h>

struct bxc_video_request bxc_video_request_new(const struct bxc_video_device *device,
                                               const struct bxc_video_command *command)
{
    bool reads = command->reply != nullptr;
    struct bxc_video_request request = {
        .device = device,
        .command = command,
        .frame = bxc_video_frame_new(device, reads ? BXC_VIDEO_READ_ID : command->id,
                                     command->size_bytes),
    };

    if (reads)
        request.frame.data[device->values_at] = command->id;
    return request;
}

const struct bxc_video_command *bxc_video_command_find(const struct bxc_video_device *device,
                                                       const char *name)
{
    for (const struct bxc_video_command *command = device->commands; command->name; command++) {
        if (bxc_same_word(command->name, name))
            return command;
    }
    return nullptr;
}

const struct bxc_video_command *bxc_video_command_next(const struct bxc_video_command *command)
{
    return command[1].name != nullptr && strcmp(command[1].name, command->name) == 0 ? command + 1
                                                                                     : nullptr;
}

enum bxc_status bxc_video_blame_command(const char *name, struct bxc_error *error)
{
    struct bxc_video_text prefix = bxc_video_text_of("%s: ", name);

    if (bxc_bytes_start_with(bxc_bytes_of(error->message), bxc_bytes_of(prefix.chars)))
        return error->status;
    return bxc_error_prefix(error, "%s", name);
}

static uint8_t given_bit(const struct bxc_video_slot *slot)
{
    return (uint8_t)(1U << slot->field->shift);
}

enum bxc_status bxc_video_request_give(struct bxc_video_request *request,
                                       const struct bxc_video_slot *slot, const char *text,
                                       struct bxc_error *error)
{
    struct bxc_video_value value;

    if (bxc_video_value_parse(slot->field, text, &value, error) != BXC_OK)
        return bxc_error_prefix(error, "%s", slot->path.chars);
    bxc_video_value_put(slot, value, request->frame.data);
    request->given[slot->at] |= given_bit(slot);
    if (slot->field->type == BXC_VIDEO_MOMENT)
        request->means_now = bxc_same_word(text, "now");
    return BXC_OK;
}

enum bxc_status bxc_video_request_renew(struct bxc_video_request *request, struct bxc_error *error)
{
    for (struct bxc_video_walk walk = bxc_video_walk_of(request->command->fields);
         request->means_now && bxc_video_walk_next(&walk);) {
        if (walk.slot.field->type == BXC_VIDEO_MOMENT)
            BXC_TRY(bxc_video_request_give(request, &walk.slot, "now", error));
    }
    return BXC_OK;
}

void bxc_video_request_forget(struct bxc_video_request *request, const struct bxc_video_slot *slot)
{
    request->given[slot->at] &= (uint8_t)~given_bit(slot);
}

bool bxc_video_request_has(const struct bxc_video_request *request,
                           const struct bxc_video_slot *slot)
{
    return (request->given[slot->at] & given_bit(slot)) != 0;
}

struct bxc_video_text bxc_video_request_value(const struct bxc_video_request *request,
                                              const char *path)
{
    struct bxc_video_slot slot;

    if (!bxc_video_slot_find(request->command->fields, path, &slot) ||
        !bxc_video_request_has(request, &slot))
        return (struct bxc_video_text){""};
    return bxc_video_slot_text(&slot, request->frame.data);
}

static enum bxc_status check_slot(const struct bxc_video_slot *slot, const uint8_t *frame,
                                  struct bxc_error *error)
{
    return bxc_video_value_check(slot->field, bxc_video_value_get(slot, frame), error);
}

enum bxc_status bxc_video_request_check_value(const struct bxc_video_request *request,
                                              const struct bxc_video_slot *slot,
                                              struct bxc_error *error)
{
    if (check_slot(slot, request->frame.data, error) != BXC_OK)
        return bxc_error_prefix(error, "%s", slot->path.chars);
    return BXC_OK;
}

struct bxc_video_frame bxc_video_request_encode(const struct bxc_video_request *request,
                                                uint8_t unit)
{
    struct bxc_video_frame frame = request->frame;

    /* Answers from every unit at once would collide. */
    if (unit != BXC_VIDEO_EVERY_UNIT && !request->plain_id &&
        !(request->command->flags & BXC_VIDEO_PLAIN_ID))
        frame.data[request->device->id_at] |= request->device->reply_bit;
    bxc_video_frame_seal(&frame, unit);
    return frame;
}

void bxc_put_video_request(struct bxc_buffer *out, const struct bxc_video_request *request,
                           uint8_t unit)
{
    struct bxc_video_frame frame = bxc_video_request_encode(request, unit);

    bxc_put_hex(out, bxc_video_frame_bytes(&frame));
    bxc_put_u8(out, '\n');
}

static bool keys_fit(const struct bxc_video_field *fields, const uint8_t *frame)
{
    struct bxc_error unused;

    for (struct bxc_video_walk walk = bxc_video_walk_of(fields); bxc_video_walk_next(&walk);) {
        if (walk.slot.field->flags & BXC_VIDEO_KEY &&
            check_slot(&walk.slot, frame, &unused) != BXC_OK)
            return false;
    }
    return true;
}

static bool names_command(const struct bxc_video_device *device,
                          const struct bxc_video_command *command,
                          const struct bxc_video_frame *frame)
{
    uint8_t id = bxc_video_frame_id(device, frame);

    if (command->reply == nullptr)
        return id == command->id;
    return id == BXC_VIDEO_READ_ID && frame->data[device->values_at] == command->id;
}

enum bxc_video_code bxc_video_request_decode(const struct bxc_video_device *device,
                                             const struct bxc_video_frame *frame,
                                             struct bxc_video_request *request)
{
    enum bxc_video_code code = BXC_VIDEO_WRONG_PROTOCOL;

    for (const struct bxc_video_command *command = device->commands; command->name; command++) {
        if (!names_command(device, command, frame))
            continue;

        struct bxc_video_request form = bxc_video_request_new(device, command);
        if (form.frame.size != frame->size) {
            code = code == BXC_VIDEO_OUT_OF_RANGE ? code : BXC_VIDEO_WRONG_LENGTH;
            continue;
        }
        *request = form;
        request->frame = *frame;
        memset(request->given, 0xFF, sizeof request->given);
        if (keys_fit(command->fields, frame->data))
            return BXC_VIDEO_NO_ERROR;
        code = BXC_VIDEO_OUT_OF_RANGE;
    }
    return code;
}

static bool repeats_keys(const struct bxc_video_request *read, const struct bxc_video_field *reply,
                         const uint8_t *frame)
{
    for (struct bxc_video_walk walk = bxc_video_walk_of(reply); bxc_video_walk_next(&walk);) {
        if (!(walk.slot.field->flags & BXC_VIDEO_KEY))
            continue;

        struct bxc_video_text asked = bxc_video_request_value(read, walk.slot.path.chars);
        if (asked.chars[0] != '\0' &&
            strcmp(asked.chars, bxc_video_slot_text(&walk.slot, frame).chars) != 0)
            return false;
    }
    return true;
}

static bool repeats_selector(const struct bxc_video_request *read,
                             const struct bxc_video_frame *frame)
{
    uint8_t selector = frame->data[read->device->values_at];

    return frame->data[read->device->id_at] == BXC_VIDEO_READ_ID &&
           (selector == read->command->id ||
            (selector != 0 && selector == read->command->misprinted_selector));
}

const struct bxc_video_command *bxc_video_request_answered(const struct bxc_video_request *read,
                                                           const struct bxc_video_frame *frame)
{
    const struct bxc_video_device *device = read->device;

    if (read->command->reply == nullptr ||
        (!device->anonymous_replies && !repeats_selector(read, frame)))
        return nullptr;
    for (const struct bxc_video_command *form = read->command; form != nullptr;
         form = bxc_video_command_next(form)) {
        if (frame->size == (device->has_length ? form->reply_size_bytes : device->usual_size) &&
            keys_fit(form->reply, frame->data) && repeats_keys(read, form->reply, frame->data))
            return form;
    }
    return nullptr;
}
