/* Cutting a file into blocks whose frames, escapes and all, fit a card's buffer. */
#ifndef BXC_UPLOADER_BLOCKS_H
#define BXC_UPLOADER_BLOCKS_H

#include "uploader/compare.h"

/* The traits to start from. No model means 5K sizes. */
struct bxc_card_traits bxc_traits_of(const struct bxc_model *model);

/* Falls back to the next smaller blocks: first the 400 bytes that the vendor's SDK sends to every
 * model, then halves. False if there are none smaller than a frame of that size. */
bool bxc_traits_shrink(struct bxc_card_traits *traits, size_t frame_size);

/* The request for the largest block at `offset`, and the size of its frame to that address. */
struct bxc_message bxc_block_at(const struct bxc_file *file, uint32_t offset, uint16_t number,
                                const struct bxc_card_traits *traits, uint16_t address,
                                size_t *frame_size);

struct bxc_cost {
    uint64_t round_trips;
    uint64_t line_bytes; /* in both directions */
};

/* Adds an estimate for writing and verifying a file of that size with no faults. */
void bxc_cost_add_file(struct bxc_cost *cost, size_t size_bytes,
                       const struct bxc_card_traits *traits);

#endif
