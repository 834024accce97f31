/* A view of bytes that something else owns. */
#ifndef BXC_BASE_BYTES_H
#define BXC_BASE_BYTES_H

#include <stddef.h>
#include <stdint.h>

#define BXC_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define BXC_MIN(a, b) ((a) < (b) ? (a) : (b))
#define BXC_MAX(a, b) ((a) > (b) ? (a) : (b))

#define BXC_PRINTF(format_at) [[gnu::format(printf, format_at, (format_at) + 1)]]
#define BXC_VPRINTF(format_at) [[gnu::format(printf, format_at, 0)]]

struct bxc_bytes {
    const uint8_t *data; /* may be null when size is 0 */
    size_t size;
};

/* The characters of a string, without its NUL. */
struct bxc_bytes bxc_bytes_of(const char *text);

/* At most `size` bytes from `offset`; shorter or empty where that passes the end. */
struct bxc_bytes bxc_bytes_slice(struct bxc_bytes bytes, size_t offset, size_t size);

/* Everything from `offset` on. */
struct bxc_bytes bxc_bytes_from(struct bxc_bytes bytes, size_t offset);

bool bxc_bytes_equal(struct bxc_bytes a, struct bxc_bytes b);
bool bxc_bytes_start_with(struct bxc_bytes bytes, struct bxc_bytes prefix);

/* FNV-1a, for hash tables. */
uint64_t bxc_bytes_hash(struct bxc_bytes bytes);

#endif
