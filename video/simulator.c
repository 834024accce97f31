#include "video/simulator.h"

#include <string.h>

#include "video/rules.h"

/* The start of a frame is forgotten after this silence, so that one client's broken request does
 * not spoil the next one's. */
enum { FRAME_GAP_MS = 500 };

const struct bxc_word bxc_video_fault_words[] = {{"none", BXC_VIDEO_FAULT_NONE},
                                                 {"silent", BXC_VIDEO_FAULT_SILENT},
                                                 {"short", BXC_VIDEO_FAULT_SHORT},
                                                 {"damaged", BXC_VIDEO_FAULT_DAMAGED},
                                                 {"refuse", BXC_VIDEO_FAULT_REFUSE},
                                                 {"echo", BXC_VIDEO_FAULT_ECHO},
                                                 {}};

static const struct bxc_video_frame silence = {.size = 0};

void bxc_video_simulator_init(struct bxc_video_simulator *simulator,
                              const struct bxc_video_device *device)
{
    *simulator = (struct bxc_video_simulator){
        .device = device,
        .unit = 1,
        .presets = {.patterns = device->factory},
        .settings = {.outer = &simulator->presets},
    };
}

void bxc_video_simulator_clear(struct bxc_video_simulator *simulator)
{
    bxc_video_settings_clear(&simulator->settings);
    bxc_video_settings_clear(&simulator->presets);
}

enum bxc_status bxc_video_simulator_preset(struct bxc_video_simulator *simulator,
                                           const char *assignment, struct bxc_error *error)
{
    const char *equals = strchr(assignment, '=');

    if (equals == nullptr)
        return BXC_FAIL(error, BXC_BAD_USAGE, "expected NAME=VALUE, not '%.60s'", assignment);

    struct bxc_video_text name =
        bxc_video_name_of(bxc_video_text_of("%.*s", (int)(equals - assignment), assignment).chars);
    for (const struct bxc_video_command *form = simulator->device->commands; form->name; form++) {
        struct bxc_video_request read = bxc_video_request_new(simulator->device, form);
        struct bxc_video_slot slot;

        if (form->fields != nullptr || !bxc_video_slot_find(form->reply, name.chars, &slot))
            continue;
        /* The request only lends its frame, to bring the value to its usual spelling. */
        BXC_TRY(bxc_video_request_give(&read, &slot, equals + 1, error));
        bxc_video_settings_set(&simulator->presets,
                               bxc_video_setting_name(&read, &slot, &simulator->presets).chars,
                               bxc_video_slot_text(&slot, read.frame.data).chars);
        return simulator->presets.failed ? BXC_NO_MEMORY(error) : BXC_OK;
    }
    return BXC_FAIL(error, BXC_BAD_USAGE, "the %s has no setting called '%s'",
                    simulator->device->title, name.chars);
}

/* A device with no known error replies says nothing. */
static struct bxc_video_frame refusal(const struct bxc_video_device *device,
                                      enum bxc_video_code code)
{
    if (device->errors == nullptr)
        return silence;
    return bxc_video_frame_of_error(
        device, bxc_word_name(device->errors, (int)code) ? code : BXC_VIDEO_OUT_OF_RANGE);
}

static struct bxc_video_frame serve_read(struct bxc_video_simulator *simulator,
                                         struct bxc_video_request *read, bool busy)
{
    enum bxc_video_code code;
    struct bxc_error why;

    /* The forms of a read are those of different firmware. */
    read->command = bxc_video_command_find(read->device, read->command->name);
    while (bxc_video_check_conditions(read, &simulator->settings, &why) != BXC_OK &&
           bxc_video_command_next(read->command) != nullptr)
        read->command++;
    if (bxc_video_check(read, &simulator->settings, &code, &why) != BXC_OK)
        return refusal(read->device, code);
    bxc_video_settings_set(&simulator->settings, "idle", busy ? "off" : "");
    return bxc_video_answer(read, &simulator->settings);
}

static struct bxc_video_frame serve_command(struct bxc_video_simulator *simulator,
                                            const struct bxc_video_request *request,
                                            uint64_t now_ms)
{
    const struct bxc_video_device *device = simulator->device;
    const struct bxc_video_command *command = request->command;
    enum bxc_video_code code;
    struct bxc_error why;

    /* Staged values are a backup, which may hold geometry for another resolution. */
    if (!(command->flags & BXC_VIDEO_STAGED) &&
        bxc_video_check(request, &simulator->settings, &code, &why) != BXC_OK)
        return refusal(device, code);
    bxc_video_apply(request, &simulator->settings);
    if (command->flags & BXC_VIDEO_POLLS || command->erases != nullptr || command->wait_s > 0 ||
        !device->answers_commands)
        simulator->busy_until_ms = now_ms + simulator->busy_ms;
    return (request->frame.data[device->id_at] & device->reply_bit) == device->reply_bit
               ? request->frame
               : silence;
}

static struct bxc_video_frame serve(struct bxc_video_simulator *simulator,
                                    const struct bxc_video_frame *heard, bool refuses,
                                    uint64_t now_ms)
{
    const struct bxc_video_device *device = simulator->device;
    uint8_t unit = heard->data[BXC_VIDEO_UNIT_AT];
    bool busy = now_ms < simulator->busy_until_ms;
    struct bxc_video_request request;

    /* Only a device that cannot share its line complains of another's number. */
    if (device->min_unit != BXC_VIDEO_EVERY_UNIT && unit != simulator->unit)
        return refusal(device, BXC_VIDEO_WRONG_PROTOCOL);
    if (unit != simulator->unit && unit != BXC_VIDEO_EVERY_UNIT)
        return silence;

    enum bxc_video_code code = bxc_video_request_decode(device, heard, &request);
    struct bxc_video_frame reply;
    if (code != BXC_VIDEO_NO_ERROR)
        reply = refusal(device, code);
    else if (request.command->reply != nullptr)
        reply = serve_read(simulator, &request, busy);
    else if (busy || refuses)
        reply = refusal(device, busy ? BXC_VIDEO_BUSY : BXC_VIDEO_OUT_OF_RANGE);
    else
        reply = serve_command(simulator, &request, now_ms);
    return unit == simulator->unit ? reply : silence;
}

static void spoil(const struct bxc_video_device *device, struct bxc_video_frame *reply,
                  enum bxc_video_fault fault)
{
    uint8_t *sum = &reply->data[reply->size - 1];

    if (fault == BXC_VIDEO_FAULT_SILENT)
        reply->size = 0;
    else if (fault == BXC_VIDEO_FAULT_SHORT)
        reply->size -= 3;
    else if (fault == BXC_VIDEO_FAULT_DAMAGED)
        *sum ^= (*sum ^ 1) == device->type ? 2 : 1; /* the type would pass for a checksum */
}

static void respond(struct bxc_video_simulator *simulator, const struct bxc_video_frame *heard,
                    bool sound, uint64_t now_ms, struct bxc_buffer *out)
{
    enum bxc_video_fault fault = simulator->fault;

    if (simulator->good_requests > 0) {
        simulator->good_requests--;
        fault = BXC_VIDEO_FAULT_NONE;
    }
    if (fault == BXC_VIDEO_FAULT_ECHO) {
        bxc_put_bytes(out, bxc_video_frame_bytes(heard));
        return;
    }

    struct bxc_video_frame reply =
        sound ? serve(simulator, heard, fault == BXC_VIDEO_FAULT_REFUSE, now_ms)
              : refusal(simulator->device, BXC_VIDEO_WRONG_CHECKSUM);
    if (reply.size == 0)
        return;
    bxc_video_frame_seal(&reply, simulator->unit);
    spoil(simulator->device, &reply, fault);
    bxc_put_bytes(out, bxc_video_frame_bytes(&reply));
}

void bxc_video_simulator_hear(struct bxc_video_simulator *simulator,
                              struct bxc_video_listener *listener, struct bxc_bytes bytes,
                              uint64_t now_ms, struct bxc_buffer *out)
{
    if (now_ms - listener->heard_ms > FRAME_GAP_MS)
        listener->size = 0;
    listener->heard_ms = now_ms;

    for (size_t i = 0; i < bytes.size; i++) {
        struct bxc_video_frame request;
        enum bxc_video_scan scan;

        listener->data[listener->size++] = bytes.data[i];
        while ((scan = bxc_video_frame_scan(simulator->device,
                                            (struct bxc_bytes){listener->data, listener->size},
                                            &request)) == BXC_VIDEO_NOISE)
            memmove(listener->data, listener->data + 1, --listener->size);
        if (scan != BXC_VIDEO_PARTIAL) {
            listener->size = 0;
            respond(simulator, &request, scan == BXC_VIDEO_WHOLE, now_ms, out);
        }
    }
}
