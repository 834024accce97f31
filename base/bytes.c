#include "base/bytes.h"

#include <string.h>

struct bxc_bytes bxc_bytes_of(const char *text)
{
    return (struct bxc_bytes){(const uint8_t *)text, strlen(text)};
}

struct bxc_bytes bxc_bytes_slice(struct bxc_bytes bytes, size_t offset, size_t size)
{
    if (offset >= bytes.size)
        return (struct bxc_bytes){bytes.data, 0};
    return (struct bxc_bytes){bytes.data + offset, BXC_MIN(size, bytes.size - offset)};
}

struct bxc_bytes bxc_bytes_from(struct bxc_bytes bytes, size_t offset)
{
    return bxc_bytes_slice(bytes, offset, SIZE_MAX);
}

bool bxc_bytes_equal(struct bxc_bytes a, struct bxc_bytes b)
{
    return a.size == b.size && (a.size == 0 || memcmp(a.data, b.data, a.size) == 0);
}

bool bxc_bytes_start_with(struct bxc_bytes bytes, struct bxc_bytes prefix)
{
    return bxc_bytes_equal(bxc_bytes_slice(bytes, 0, prefix.size), prefix);
}

uint64_t bxc_bytes_hash(struct bxc_bytes bytes)
{
    uint64_t hash = 0xcbf29ce484222325U;

    for (size_t i = 0; i < bytes.size; i++)
        hash = (hash ^ bytes.data[i]) * 0x100000001b3U;
    return hash;
}
