/* Cutting a file into blocks. At first each is as large as fits the card's buffer, escapes and all;
 * a card that will not say what it is has a 5K card's. */
#ifndef BXC_UPLOADER_BLOCKS_H
#define BXC_UPLOADER_BLOCKS_H

#include "uploader/task.h"

enum {
    BXC_SDK_BLOCK_BYTES = 400, /* what the vendor's SDK sends to every model */
    BXC_MIN_BLOCK_BYTES = 16,
    BXC_MAX_BLOCK_BYTES = BXC_6K_BUFFER_BYTES - BXC_BLOCK_HEADER_SIZE,
};

/* Falls back to blocks of one size, the next below those in use: first exactly the SDK's, then
 * smaller ones. False if none would make a frame smaller than `frame_size`. */
bool bxc_blocks_shrink(struct bxc_card_profile *card, size_t frame_size);

/* The request for the block at `offset`, and the size of its frame to that address. */
struct bxc_message bxc_block_at(const struct bxc_file *file, uint32_t offset, uint16_t number,
                                const struct bxc_card_profile *card, uint16_t address,
                                size_t *frame_size);

struct bxc_cost {
    uint64_t round_trips;
    uint64_t line_bytes; /* in both directions */
};

/* Adds an estimate for writing and verifying a file of that size with no faults. */
void bxc_cost_add_file(struct bxc_cost *cost, size_t size_bytes,
                       const struct bxc_card_profile *card);

#endif
