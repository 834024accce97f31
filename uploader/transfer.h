/* A task that writes one file to a card and proves that the card holds it, starting again as often
 * as is worth it. It ends without error only with such proof or, on a card that cannot be asked,
 * with a sure acceptance of the last block. */
#ifndef BXC_UPLOADER_TRANSFER_H
#define BXC_UPLOADER_TRANSFER_H

#include "uploader/compare.h"
#include "uploader/sequence.h"

enum bxc_transfer_stage { BXC_STARTING, BXC_WRITING, BXC_VERIFYING, BXC_TRANSFERRED };

struct bxc_transfer {
    struct bxc_task task;
    bool verified;   /* otherwise the answer to the last block is the only proof */
    uint8_t refusal; /* the card's latest enum bxc_card_error */

    const struct bxc_file *file;
    struct bxc_card_traits *traits;
    bool ambiguous;
    enum bxc_transfer_stage stage;
    union {
        struct bxc_sequence start;
        struct bxc_compare compare;
    };
    uint32_t offset; /* of the block that is due */
    uint16_t number; /* likewise */
    uint32_t block_end;
    uint32_t sent_end; /* how far blocks have gone since the start-write */
    uint32_t best;     /* the furthest that the card has ever accepted */
    size_t frame_size; /* of the block that is due */
    unsigned setbacks; /* since `best` last grew */
    bool last, exact, resent;
    bool guessed;   /* that the card has the block before this one */
    bool confirmed; /* the last block was accepted, and not by a stale reply */
};

/* `ambiguous`: the card may hold other bytes with this file's size and CRC. */
void bxc_transfer_init(struct bxc_transfer *transfer, const struct bxc_file *file,
                       struct bxc_card_traits *traits, bool ambiguous);

#endif
