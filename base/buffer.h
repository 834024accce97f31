/* A growing run of bytes or text, and the writer of wire fields.
 *
 * Start from {}. Running out of memory sets `failed` and makes later writes do nothing, so a
 * caller writes everything and checks once, with bxc_buffer_check(). */
#ifndef BXC_BASE_BUFFER_H
#define BXC_BASE_BUFFER_H

#include <stdarg.h>

#include "base/error.h"

struct bxc_buffer {
    uint8_t *data; /* followed by a NUL that `size` does not count */
    size_t size;
    size_t capacity;
    bool failed;
};

/* Frees the memory and leaves an empty buffer. */
void bxc_buffer_clear(struct bxc_buffer *buffer);

/* Keeps the first `size` bytes, and the memory. */
void bxc_buffer_truncate(struct bxc_buffer *buffer, size_t size);

/* Removes the first `size` bytes. */
void bxc_buffer_consume(struct bxc_buffer *buffer, size_t size);

/* Appends `size` zero bytes and returns them, or null. */
uint8_t *bxc_buffer_extend(struct bxc_buffer *buffer, size_t size);

enum bxc_status bxc_buffer_check(const struct bxc_buffer *buffer, struct bxc_error *error);

/* Views that last until the next write. The text is never null. */
struct bxc_bytes bxc_buffer_bytes(const struct bxc_buffer *buffer);
const char *bxc_buffer_text(const struct bxc_buffer *buffer);

void bxc_put_bytes(struct bxc_buffer *buffer, struct bxc_bytes bytes);
void bxc_put_fill(struct bxc_buffer *buffer, uint8_t byte, size_t count);
void bxc_put_u8(struct bxc_buffer *buffer, uint8_t value);
void bxc_put_le16(struct bxc_buffer *buffer, uint16_t value);
void bxc_put_le32(struct bxc_buffer *buffer, uint32_t value);
void bxc_put_be16(struct bxc_buffer *buffer, uint16_t value);
void bxc_put_be32(struct bxc_buffer *buffer, uint32_t value);

/* Exactly `size` bytes: `bytes`, cut or padded with NULs. */
void bxc_put_padded(struct bxc_buffer *buffer, struct bxc_bytes bytes, size_t size);

void bxc_put_text(struct bxc_buffer *buffer, const char *text);
BXC_PRINTF(2) void bxc_put_format(struct bxc_buffer *buffer, const char *format, ...);
BXC_VPRINTF(2) void bxc_put_vformat(struct bxc_buffer *buffer, const char *format, va_list args);

/* "a5 01 ff" */
void bxc_put_hex(struct bxc_buffer *buffer, struct bxc_bytes bytes);

/* As in RFC 4648, with padding. */
void bxc_put_base64(struct bxc_buffer *buffer, struct bxc_bytes bytes);

/* Fill in a length that was written as zero. */
void bxc_patch_le16(struct bxc_buffer *buffer, size_t offset, uint16_t value);
void bxc_patch_le32(struct bxc_buffer *buffer, size_t offset, uint32_t value);

#endif
