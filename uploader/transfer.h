/* A task that writes one file to a card. Starting it erases the card's old copy, so from there it
 * tries every fallback before it gives up: other blocks, the other dialect, and starting again.
 *
 * It ends without error when the card has been sent the last block and has not refused the file. */
#ifndef BXC_UPLOADER_TRANSFER_H
#define BXC_UPLOADER_TRANSFER_H

#include "uploader/sequence.h"
#include "uploader/twins.h"

#define BXC_SIZE_UNKNOWN UINT32_MAX

struct bxc_transfer_options {
    struct bxc_twins *twins; /* null if the file's dialect is not ours to change */
    uint32_t old_bytes;      /* of the card's copy: 0 for none, or BXC_SIZE_UNKNOWN */
    bool may_delete;         /* that copy, if the card will not write over it */
    bool careful;            /* only a confirmation can show that it came: worth a round trip */
};

enum bxc_transfer_stage {
    BXC_STARTING,
    BXC_TRYING_ROOM, /* would the file fit, once its old copy is gone? */
    BXC_ENDING_TRIAL,
    BXC_DELETING_OLD,
    BXC_WRITING,
    BXC_TRANSFERRED,
};

struct bxc_transfer {
    struct bxc_task task;

    /* The outcome. The card checks a file's CRC at its last block, so a confirmation is proof. It
     * is lacking if that answer was lost, or might have been the double of an earlier one. */
    bool confirmed;
    bool erased;                 /* any old copy is gone */
    const struct bxc_file *file; /* the twin, if that is what was sent */
    uint8_t whole_count;         /* how often the card has had it, or its twin, to the last block */
    uint8_t refusal;             /* the card's latest enum bxc_card_error */

    struct bxc_transfer_options options;
    enum bxc_transfer_stage stage;
    struct bxc_sequence command;
    uint32_t offset;            /* of the block that is due */
    uint16_t number;            /* likewise */
    uint16_t first_block_bytes; /* the card's, before any fallback of this transfer */
    uint32_t block_end;
    uint32_t sent_end;    /* how far blocks have gone since the start-write */
    uint32_t best;        /* the furthest that the card has ever accepted */
    uint32_t refused_end; /* of the last block that it refused at the first attempt */
    size_t frame_size;    /* of the block that is due */
    uint32_t baud;        /* of its line, or 0 */
    unsigned setbacks;    /* since `best` last grew */
    bool last, exact, resent;
    bool guessed; /* that the card has the block before this one */
    bool spoilt;  /* it has arrived whole once, and failed its CRC */
};

/* `card` says which dialect to start in. */
void bxc_transfer_init(struct bxc_transfer *transfer, const struct bxc_file *file,
                       const struct bxc_card_profile *card, struct bxc_transfer_options options);

#endif
