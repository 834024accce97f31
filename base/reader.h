/* The reader of wire fields: the one bounds check that all untrusted bytes pass through.
 *
 * After one overrun every call gives zero or nothing, so a decoder reads a whole header and looks
 * at `failed` once. */
#ifndef BXC_BASE_READER_H
#define BXC_BASE_READER_H

#include "base/bytes.h"

struct bxc_reader {
    struct bxc_bytes bytes;
    size_t offset; /* after a failure, where the missing field would have begun */
    bool failed;
};

struct bxc_reader bxc_reader_of(struct bxc_bytes bytes);
size_t bxc_reader_left(const struct bxc_reader *reader);

struct bxc_bytes bxc_take_bytes(struct bxc_reader *reader, size_t size);
struct bxc_bytes bxc_take_rest(struct bxc_reader *reader);

/* Consumes `size` bytes and gives those before the first NUL. */
struct bxc_bytes bxc_take_padded(struct bxc_reader *reader, size_t size);

/* Fills `out`, with zeros on an overrun. */
void bxc_take_into(struct bxc_reader *reader, void *out, size_t size);

uint8_t bxc_take_u8(struct bxc_reader *reader);
uint16_t bxc_take_le16(struct bxc_reader *reader);
uint32_t bxc_take_le32(struct bxc_reader *reader);
uint16_t bxc_take_be16(struct bxc_reader *reader);
uint32_t bxc_take_be32(struct bxc_reader *reader);

#endif
