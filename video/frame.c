#include "video/frame.h"

#include <string.h>

/* The header of a frame that has a length. */
enum { MARK_AT = 2, LENGTH_HIGH_AT = 4, LENGTH_LOW_AT = 6, SHORTEST_BYTES = 8 };
static const uint8_t mark[] = {0x04, 0x01};

/* The A6000's document gives the reply to read 06 a length of 71, though it has 74 bytes. */
enum { TILES_SELECTOR = 0x06, TILES_MISPRINTED_BYTES = 0x47, TILES_BYTES = 0x4A };

struct bxc_video_frame bxc_video_frame_new(const struct bxc_video_device *device, uint8_t id,
                                           size_t size_bytes)
{
    struct bxc_video_frame frame = {{device->type}, size_bytes ? size_bytes : device->usual_size};

    frame.data[device->id_at] = id;
    if (device->has_length) {
        memcpy(frame.data + MARK_AT, mark, sizeof mark);
        frame.data[LENGTH_HIGH_AT] = (uint8_t)(frame.size >> 8);
        frame.data[LENGTH_LOW_AT] = (uint8_t)frame.size;
    }
    return frame;
}

static uint8_t sum_of(const struct bxc_video_frame *frame)
{
    uint8_t sum = 0;

    for (size_t i = 0; i + 1 < frame->size; i++)
        sum ^= frame->data[i];
    return sum;
}

void bxc_video_frame_seal(struct bxc_video_frame *frame, uint8_t unit)
{
    frame->data[BXC_VIDEO_UNIT_AT] = unit;
    frame->data[frame->size - 1] = sum_of(frame);
}

struct bxc_bytes bxc_video_frame_bytes(const struct bxc_video_frame *frame)
{
    return (struct bxc_bytes){frame->data, frame->size};
}

uint8_t bxc_video_frame_id(const struct bxc_video_device *device,
                           const struct bxc_video_frame *frame)
{
    uint8_t id = frame->data[device->id_at];

    return id >= BXC_VIDEO_READ_ID ? id : (uint8_t)(id & ~device->reply_bit);
}

bool bxc_video_frame_echoes(const struct bxc_video_device *device, const struct bxc_video_frame *a,
                            const struct bxc_video_frame *b)
{
    size_t at = device->values_at;

    return a->size == b->size && a->data[0] == b->data[0] &&
           bxc_video_frame_id(device, a) == bxc_video_frame_id(device, b) &&
           memcmp(a->data + at, b->data + at, a->size - at - 1) == 0;
}

/* The size that a whole header states, or 0 if it is no header. */
static size_t stated_size(const struct bxc_video_device *device, const uint8_t *header)
{
    size_t size = (size_t)header[LENGTH_HIGH_AT] << 8 | header[LENGTH_LOW_AT];

    if (memcmp(header + MARK_AT, mark, sizeof mark) != 0 || size < SHORTEST_BYTES ||
        size > BXC_VIDEO_MAX_FRAME_BYTES)
        return 0;
    if (size == TILES_MISPRINTED_BYTES && header[device->id_at] == BXC_VIDEO_READ_ID &&
        header[device->values_at] == TILES_SELECTOR)
        return TILES_BYTES;
    return size;
}

enum bxc_video_scan bxc_video_frame_scan(const struct bxc_video_device *device,
                                         struct bxc_bytes bytes, struct bxc_video_frame *frame)
{
    if (bytes.size > 0 && bytes.data[0] != device->type)
        return BXC_VIDEO_NOISE;
    if (bytes.size < SHORTEST_BYTES)
        return BXC_VIDEO_PARTIAL;

    size_t size = device->has_length ? stated_size(device, bytes.data) : device->usual_size;
    if (size == 0)
        return BXC_VIDEO_NOISE;
    if (bytes.size < size)
        return BXC_VIDEO_PARTIAL;

    *frame = (struct bxc_video_frame){.size = size};
    memcpy(frame->data, bytes.data, size);
    uint8_t sum = frame->data[size - 1];
    return sum == sum_of(frame) || sum == device->type ? BXC_VIDEO_WHOLE : BXC_VIDEO_BAD_SUM;
}

struct bxc_video_frame bxc_video_frame_of_error(const struct bxc_video_device *device,
                                                enum bxc_video_code code)
{
    struct bxc_video_frame frame = bxc_video_frame_new(device, BXC_VIDEO_ERROR_ID,
                                                       device->has_length ? SHORTEST_BYTES + 1 : 0);

    frame.data[device->values_at] = (uint8_t)code;
    return frame;
}

bool bxc_video_frame_is_error(const struct bxc_video_device *device,
                              const struct bxc_video_frame *frame, uint8_t *code)
{
    const uint8_t *values = frame->data + device->values_at;
    size_t count = frame->size - device->values_at - 1;

    if (device->errors == nullptr || count == 0)
        return false;
    *code = values[0];
    if (frame->data[device->id_at] == BXC_VIDEO_ERROR_ID) {
        /* The LVS600's document puts the code in the first value in its table, and in the second
         * in its text. */
        if (*code == 0 && count > 1)
            *code = values[1];
        return true;
    }
    /* Its other layout keeps the command's id, and has FF after the code. */
    for (size_t i = 1; i < count; i++) {
        if (values[i] != 0xFF)
            return false;
    }
    return !device->has_length;
}

const char *bxc_video_error_words(const struct bxc_video_device *device, uint8_t code)
{
    const char *words = bxc_word_name(device->errors, code);

    return words != nullptr             ? _(words)
           : code == BXC_VIDEO_NO_ERROR ? _("no error")
                                        : _("an unknown error");
}
