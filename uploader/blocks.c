#include "uploader/blocks.h"

enum {
    SDK_BLOCK_BYTES = 400,
    SMALLEST_FRAME_BYTES = 128,
    BLOCK_OVERHEAD = BXC_FRAME_OVERHEAD + BXC_BLOCK_HEADER_SIZE,
    SHORT_FRAME_BYTES = BXC_FRAME_OVERHEAD + 10, /* a typical query or answer */
};

struct bxc_card_traits bxc_traits_of(const struct bxc_model *model)
{
    uint16_t buffer_bytes = model != NULL ? model->buffer_bytes : BXC_5K_BUFFER_BYTES;

    return (struct bxc_card_traits){.frame_bytes = buffer_bytes, .block_bytes = buffer_bytes};
}

bool bxc_traits_shrink(struct bxc_card_traits *traits, size_t frame_size)
{
    if (traits->block_bytes > SDK_BLOCK_BYTES && frame_size > SDK_BLOCK_BYTES + BLOCK_OVERHEAD) {
        traits->block_bytes = SDK_BLOCK_BYTES;
        traits->frame_bytes = BXC_5K_BUFFER_BYTES;
        return true;
    }
    for (uint16_t size = traits->frame_bytes / 2; size >= SMALLEST_FRAME_BYTES; size /= 2) {
        if (size < frame_size) {
            traits->frame_bytes = traits->block_bytes = size;
            return true;
        }
    }
    return false;
}

/* How many of the bytes take at most `room` once escaped. */
static size_t count_fitting(struct bxc_bytes bytes, size_t room)
{
    size_t used = 0;

    for (size_t count = 0; count < bytes.size; count++) {
        used += 1U + bxc_frame_escapes(bytes.data[count]);
        if (used > room)
            return count;
    }
    return bytes.size;
}

struct bxc_message bxc_block_at(const struct bxc_file *file, uint32_t offset, uint16_t number,
                                const struct bxc_card_traits *traits, uint16_t address,
                                size_t *frame_size)
{
    struct bxc_message message = {BXC_CMD_WRITE_BLOCK,
                                  .block = {file->name, offset, .number = number}};
    struct bxc_bytes rest = bxc_bytes_slice(file->bytes, offset, traits->block_bytes);
    size_t size = count_fitting(rest, (size_t)traits->frame_bytes - BLOCK_OVERHEAD);

    /* The headers and the CRC may need escapes too, which only encoding them shows. */
    for (;; size--) {
        message.block.bytes = bxc_bytes_slice(rest, 0, size);
        message.block.last = offset + size == file->bytes.size;
        *frame_size = bxc_request_line_size(&message, address);
        if (*frame_size <= traits->frame_bytes)
            return message;
    }
}

void bxc_cost_add_file(struct bxc_cost *cost, size_t size_bytes,
                       const struct bxc_card_traits *traits)
{
    uint64_t escaped = size_bytes + size_bytes / 128;
    uint64_t room = BXC_MIN(traits->block_bytes, (uint64_t)traits->frame_bytes - BLOCK_OVERHEAD);
    uint64_t blocks = (escaped + room - 1) / room;
    uint64_t others = 2; /* start-write and file information */

    cost->round_trips += blocks + others;
    cost->line_bytes +=
        escaped + blocks * (BLOCK_OVERHEAD + SHORT_FRAME_BYTES) + others * 2 * SHORT_FRAME_BYTES;
}
