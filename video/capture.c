#include "video/capture.h"

#include <string.h>

#include "video/describe.h"
#include "video/request.h"

/* What a frame turned out to be. */
struct reading {
    bool is_reply;
    const char *command;
    const struct bxc_video_field *fields;
};

static const struct bxc_video_device *scan(struct bxc_bytes bytes, struct bxc_video_frame *frame)
{
    const struct bxc_video_device *device =
        bytes.size ? bxc_video_device_of(bytes.data[0]) : nullptr;

    return device && bxc_video_frame_scan(device, bytes, frame) == BXC_VIDEO_WHOLE ? device
                                                                                   : nullptr;
}

static bool decode(const struct bxc_video_device *device, const struct bxc_video_frame *frame,
                   struct bxc_video_request *request)
{
    enum bxc_video_code code = bxc_video_request_decode(device, frame, request);

    return code == BXC_VIDEO_NO_ERROR || code == BXC_VIDEO_OUT_OF_RANGE;
}

/* Whether the frame has nothing in it but its command's arguments. */
static bool is_bare(const struct bxc_video_request *request)
{
    struct bxc_video_request bare = bxc_video_request_new(request->device, request->command);

    for (struct bxc_video_walk walk = bxc_video_walk_of(request->command->fields);
         bxc_video_walk_next(&walk);)
        bxc_video_value_put(&walk.slot, bxc_video_value_get(&walk.slot, request->frame.data),
                            bare.frame.data);
    return bxc_video_frame_echoes(request->device, &bare.frame, &request->frame);
}

/* The read that a reply answers, going by the selector in it; null if it has none. */
static const struct bxc_video_command *read_named_in(const struct bxc_video_device *device,
                                                     const struct bxc_video_frame *frame)
{
    for (const struct bxc_video_command *form = device->commands; form->name != nullptr; form++) {
        struct bxc_video_request read = bxc_video_request_new(device, form);

        if (frame->data[device->id_at] == BXC_VIDEO_READ_ID &&
            frame->data[device->values_at] == form->id &&
            bxc_video_request_answered(&read, frame) == form)
            return form;
    }
    return nullptr;
}

static bool is_in_range(const struct bxc_video_request *request)
{
    struct bxc_error unused;

    for (struct bxc_video_walk walk = bxc_video_walk_of(request->command->fields);
         bxc_video_walk_next(&walk);) {
        if (bxc_video_request_check_value(request, &walk.slot, &unused) != BXC_OK)
            return false;
    }
    return true;
}

/* A header with a length is proof enough. */
static bool makes_sense(const struct bxc_video_device *device, const struct bxc_video_frame *frame)
{
    struct bxc_video_request request;
    uint8_t code;

    if (device->has_length || read_named_in(device, frame) != nullptr)
        return true;
    if (bxc_video_frame_is_error(device, frame, &code))
        return bxc_word_name(device->errors, code) != nullptr;
    return decode(device, frame, &request) && is_bare(&request) && is_in_range(&request);
}

size_t bxc_video_capture_size(struct bxc_bytes bytes, bool in_noise)
{
    struct bxc_video_frame frame;
    const struct bxc_video_device *device = scan(bytes, &frame);

    return device != nullptr && (!in_noise || makes_sense(device, &frame)) ? frame.size : 0;
}

/* `asked` is the request that is still unanswered, or null. A short reply can look just like a
 * request, and is then told by following one that it differs from. */
static struct reading identify(const struct bxc_video_device *device,
                               const struct bxc_video_frame *frame,
                               const struct bxc_video_request *asked)
{
    const struct bxc_video_command *answered =
        asked ? bxc_video_request_answered(asked, frame) : nullptr;
    bool repeats = asked != nullptr && bxc_video_frame_echoes(device, &asked->frame, frame);
    struct bxc_video_request request;
    bool is_known = decode(device, frame, &request);

    if (answered != nullptr && !repeats)
        return (struct reading){true, answered->name, answered->reply};
    if (is_known && request.command->reply == nullptr)
        return (struct reading){repeats, request.command->name, request.command->fields};
    if (is_known && is_bare(&request))
        return (struct reading){false, request.command->name, request.command->fields};

    answered = read_named_in(device, frame);
    if (answered != nullptr)
        return (struct reading){true, answered->name, answered->reply};
    return (struct reading){.is_reply = frame->data[device->id_at] == BXC_VIDEO_READ_ID};
}

static void describe_unknown(const struct bxc_video_device *device,
                             const struct bxc_video_frame *frame, struct bxc_report *fields)
{
    bxc_report_format(fields, "id", "0x%02x", frame->data[device->id_at]);
    bxc_report_hex(
        fields, "data",
        (struct bxc_bytes){frame->data + device->values_at, frame->size - device->values_at - 1});
}

void bxc_video_capture_describe(struct bxc_video_capture *capture, struct bxc_bytes frame,
                                struct bxc_report *report)
{
    struct bxc_video_frame now;
    struct bxc_video_frame before;
    struct bxc_video_request asked;
    const struct bxc_video_device *device = scan(frame, &now);
    uint8_t code;

    if (device == nullptr)
        return;

    bool follows =
        scan((struct bxc_bytes){capture->request, capture->request_size}, &before) == device &&
        decode(device, &before, &asked);
    bool is_error = bxc_video_frame_is_error(device, &now, &code);
    struct reading reading = is_error ? (struct reading){true, "error", nullptr}
                                      : identify(device, &now, follows ? &asked : nullptr);

    bxc_report_format(report, "device", "%s", device->name);
    bxc_report_number(report, "unit", now.data[BXC_VIDEO_UNIT_AT]);
    bxc_report_format(report, "direction", "%s", reading.is_reply ? "reply" : "request");
    bxc_report_format(report, "command", "%s", reading.command ? reading.command : "unknown");

    struct bxc_report *fields = bxc_report_group(report, "fields");
    if (is_error) {
        bxc_report_number(fields, "code", code);
        bxc_report_format(fields, "meaning", "%s", bxc_video_error_words(device, code));
    } else if (reading.command == nullptr) {
        describe_unknown(device, &now, fields);
    }
    bxc_video_describe(fields, reading.fields, now.data);

    capture->request_size = reading.is_reply ? 0 : now.size;
    memcpy(capture->request, now.data, sizeof capture->request);
}
