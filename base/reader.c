#include "base/reader.h"

#include <string.h>

struct bxc_reader bxc_reader_of(struct bxc_bytes bytes)
{
    return (struct bxc_reader){.bytes = bytes};
}

size_t bxc_reader_left(const struct bxc_reader *reader)
{
    return reader->failed ? 0 : reader->bytes.size - reader->offset;
}

struct bxc_bytes bxc_take_bytes(struct bxc_reader *reader, size_t size)
{
    if (reader->failed || size > bxc_reader_left(reader)) {
        reader->failed = true;
        return (struct bxc_bytes){};
    }
    reader->offset += size;
    return bxc_bytes_slice(reader->bytes, reader->offset - size, size);
}

struct bxc_bytes bxc_take_rest(struct bxc_reader *reader)
{
    return bxc_take_bytes(reader, bxc_reader_left(reader));
}

struct bxc_bytes bxc_take_padded(struct bxc_reader *reader, size_t size)
{
    struct bxc_bytes bytes = bxc_take_bytes(reader, size);

    if (bytes.size > 0)
        bytes.size = strnlen((const char *)bytes.data, bytes.size);
    return bytes;
}

void bxc_take_into(struct bxc_reader *reader, void *out, size_t size)
{
    struct bxc_bytes bytes = bxc_take_bytes(reader, size);

    if (bytes.size > 0)
        memcpy(out, bytes.data, size);
    else
        memset(out, 0, size);
}

static uint32_t take_number(struct bxc_reader *reader, size_t size, bool big_endian)
{
    struct bxc_bytes bytes = bxc_take_bytes(reader, size);
    uint32_t value = 0;

    for (size_t i = 0; i < bytes.size; i++)
        value = value << 8 | bytes.data[big_endian ? i : bytes.size - 1 - i];
    return value;
}

uint8_t bxc_take_u8(struct bxc_reader *reader)
{
    return (uint8_t)take_number(reader, 1, false);
}

uint16_t bxc_take_le16(struct bxc_reader *reader)
{
    return (uint16_t)take_number(reader, 2, false);
}

uint32_t bxc_take_le32(struct bxc_reader *reader)
{
    return take_number(reader, 4, false);
}

uint16_t bxc_take_be16(struct bxc_reader *reader)
{
    return (uint16_t)take_number(reader, 2, true);
}

uint32_t bxc_take_be32(struct bxc_reader *reader)
{
    return take_number(reader, 4, true);
}
