#include "uploader/blocks.h"

enum {
    BLOCK_OVERHEAD = BXC_FRAME_OVERHEAD + BXC_BLOCK_HEADER_SIZE,
    SHORT_FRAME_BYTES = BXC_FRAME_OVERHEAD + 10, /* a typical query or answer */
};

bool bxc_blocks_shrink(struct bxc_card_profile *card, size_t frame_size)
{
    /* With every byte escaped, the second still fits 512 bytes, the third 256 and the last 128. */
    static const uint16_t sizes[] = {BXC_SDK_BLOCK_BYTES, 200, 100, 40};

    for (size_t i = 0; i < BXC_COUNT(sizes); i++) {
        if ((card->block_bytes == 0 || sizes[i] < card->block_bytes) &&
            sizes[i] + (size_t)BLOCK_OVERHEAD < frame_size) {
            card->block_bytes = sizes[i];
            return true;
        }
    }
    return false;
}

static size_t buffer_bytes(const struct bxc_card_profile *card)
{
    return card->panel.model != nullptr ? card->panel.model->buffer_bytes : BXC_5K_BUFFER_BYTES;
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
                                const struct bxc_card_profile *card, uint16_t address,
                                size_t *frame_size)
{
    struct bxc_message message = {BXC_CMD_WRITE_BLOCK,
                                  .block = {file->name, offset, .number = number}};
    struct bxc_bytes rest = bxc_bytes_from(file->bytes, offset);
    size_t size = card->block_bytes != 0 ? BXC_MIN(card->block_bytes, rest.size)
                                         : count_fitting(rest, buffer_bytes(card) - BLOCK_OVERHEAD);

    /* The headers and the CRC may need escapes too, which only encoding them shows. */
    for (;; size--) {
        message.block.bytes = bxc_bytes_slice(rest, 0, size);
        message.block.last = offset + size == file->bytes.size;
        *frame_size = bxc_request_line_size(&message, address);
        if (card->block_bytes != 0 || *frame_size <= buffer_bytes(card))
            return message;
    }
}

void bxc_cost_add_file(struct bxc_cost *cost, size_t size_bytes,
                       const struct bxc_card_profile *card)
{
    uint64_t escaped = size_bytes + size_bytes / 128;
    uint64_t room =
        card->block_bytes != 0 ? card->block_bytes : buffer_bytes(card) - BLOCK_OVERHEAD;
    uint64_t blocks = (escaped + room - 1) / room;
    uint64_t others = 2; /* start-write and file information */

    cost->round_trips += blocks + others;
    cost->line_bytes +=
        escaped + blocks * (BLOCK_OVERHEAD + SHORT_FRAME_BYTES) + others * 2 * SHORT_FRAME_BYTES;
}
