/* What a card that has dialled in may send: it is read alike in one piece and byte by byte. */
#include <stdlib.h>
#include <string.h>

#include "fleet/dial_in/scanner.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static uint64_t add(uint64_t hash, const struct bxc_dialled *found)
{
    size_t room = found->kind == BXC_DIALLED_LOGIN ? BXC_MODEM_ID_SIZE : BXC_NETWORK_ID_SIZE;

    if (strlen(found->id) > room ||
        (found->kind == BXC_DIALLED_FRAME && found->frame.data[0] != BXC_FRAME_START))
        abort();
    return hash * 31 + found->kind + bxc_bytes_hash(bxc_bytes_of(found->id)) +
           bxc_bytes_hash(found->frame);
}

static uint64_t scan(struct bxc_bytes stream, size_t piece_size)
{
    struct bxc_dial_scanner scanner = {};
    struct bxc_dialled found;
    uint64_t hash = 0;

    for (size_t offset = 0; offset < stream.size; offset += piece_size) {
        struct bxc_bytes piece = bxc_bytes_slice(stream, offset, piece_size);

        while (bxc_dial_scanner_next(&scanner, &piece, &found))
            hash = add(hash, &found);
    }
    if (bxc_dial_scanner_pause(&scanner, &found))
        hash = add(hash, &found);
    bxc_dial_scanner_clear(&scanner);
    return hash;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct bxc_bytes input = {data, size};

    if (scan(input, size) != scan(input, 1))
        abort();
    return 0;
}
