#include "base/buffer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void bxc_buffer_clear(struct bxc_buffer *buffer)
{
    free(buffer->data);
    *buffer = (struct bxc_buffer){};
}

void bxc_buffer_truncate(struct bxc_buffer *buffer, size_t size)
{
    if (size < buffer->size) {
        buffer->size = size;
        buffer->data[size] = 0;
    }
}

void bxc_buffer_consume(struct bxc_buffer *buffer, size_t size)
{
    size_t kept = size < buffer->size ? buffer->size - size : 0;

    if (kept > 0)
        memmove(buffer->data, buffer->data + size, kept);
    bxc_buffer_truncate(buffer, kept);
}

/* Makes room for `size` more bytes and the NUL. */
static bool reserve(struct bxc_buffer *buffer, size_t size)
{
    if (buffer->failed || size > SIZE_MAX / 4 - buffer->size)
        return false;
    if (buffer->data != nullptr && buffer->size + size < buffer->capacity)
        return true;

    size_t capacity = BXC_MAX(buffer->size + size + 1, 2 * buffer->capacity + 32);
    uint8_t *data = realloc(buffer->data, capacity);
    if (data == nullptr)
        return false;
    buffer->data = data;
    buffer->capacity = capacity;
    return true;
}

/* Adds `size` bytes for the caller to fill, and returns them or null. */
static uint8_t *append(struct bxc_buffer *buffer, size_t size)
{
    if (!reserve(buffer, size)) {
        buffer->failed = true;
        return nullptr;
    }
    buffer->size += size;
    buffer->data[buffer->size] = 0;
    return buffer->data + buffer->size - size;
}

uint8_t *bxc_buffer_extend(struct bxc_buffer *buffer, size_t size)
{
    uint8_t *added = append(buffer, size);

    return added != nullptr ? memset(added, 0, size) : nullptr;
}

enum bxc_status bxc_buffer_check(const struct bxc_buffer *buffer, struct bxc_error *error)
{
    return buffer->failed ? BXC_NO_MEMORY(error) : BXC_OK;
}

struct bxc_bytes bxc_buffer_bytes(const struct bxc_buffer *buffer)
{
    return (struct bxc_bytes){buffer->data, buffer->size};
}

const char *bxc_buffer_text(const struct bxc_buffer *buffer)
{
    return buffer->data != nullptr ? (const char *)buffer->data : "";
}

void bxc_put_bytes(struct bxc_buffer *buffer, struct bxc_bytes bytes)
{
    uint8_t *added = append(buffer, bytes.size);

    if (added != nullptr && bytes.size > 0)
        memcpy(added, bytes.data, bytes.size);
}

void bxc_put_padded(struct bxc_buffer *buffer, struct bxc_bytes bytes, size_t size)
{
    bytes = bxc_bytes_slice(bytes, 0, size);
    bxc_put_bytes(buffer, bytes);
    bxc_put_fill(buffer, 0, size - bytes.size);
}

void bxc_put_fill(struct bxc_buffer *buffer, uint8_t byte, size_t count)
{
    uint8_t *added = append(buffer, count);

    if (added != nullptr)
        memset(added, byte, count);
}

void bxc_put_u8(struct bxc_buffer *buffer, uint8_t value)
{
    uint8_t *added = append(buffer, 1);

    if (added != nullptr)
        *added = value;
}

void bxc_put_le16(struct bxc_buffer *buffer, uint16_t value)
{
    bxc_put_u8(buffer, (uint8_t)value);
    bxc_put_u8(buffer, (uint8_t)(value >> 8));
}

void bxc_put_le32(struct bxc_buffer *buffer, uint32_t value)
{
    bxc_put_le16(buffer, (uint16_t)value);
    bxc_put_le16(buffer, (uint16_t)(value >> 16));
}

void bxc_put_be16(struct bxc_buffer *buffer, uint16_t value)
{
    bxc_put_u8(buffer, (uint8_t)(value >> 8));
    bxc_put_u8(buffer, (uint8_t)value);
}

void bxc_put_be32(struct bxc_buffer *buffer, uint32_t value)
{
    bxc_put_be16(buffer, (uint16_t)(value >> 16));
    bxc_put_be16(buffer, (uint16_t)value);
}

void bxc_put_text(struct bxc_buffer *buffer, const char *text)
{
    bxc_put_bytes(buffer, bxc_bytes_of(text));
}

void bxc_put_vformat(struct bxc_buffer *buffer, const char *format, va_list args)
{
    va_list measured;

    va_copy(measured, args);
    int length = vsnprintf(nullptr, 0, format, measured);
    va_end(measured);

    uint8_t *added = bxc_buffer_extend(buffer, length < 0 ? SIZE_MAX : (size_t)length);
    if (added != nullptr)
        vsnprintf((char *)added, (size_t)length + 1, format, args);
}

void bxc_put_format(struct bxc_buffer *buffer, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    bxc_put_vformat(buffer, format, args);
    va_end(args);
}

void bxc_put_hex(struct bxc_buffer *buffer, struct bxc_bytes bytes)
{
    static const uint8_t digits[] = "0123456789abcdef";

    for (size_t i = 0; i < bytes.size; i++) {
        if (i > 0)
            bxc_put_u8(buffer, ' ');
        bxc_put_u8(buffer, digits[bytes.data[i] >> 4]);
        bxc_put_u8(buffer, digits[bytes.data[i] & 15]);
    }
}

void bxc_put_base64(struct bxc_buffer *buffer, struct bxc_bytes bytes)
{
    static const uint8_t digits[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

    for (size_t at = 0; at < bytes.size; at += 3) {
        size_t count = BXC_MIN(bytes.size - at, 3);
        uint32_t group = 0;

        for (size_t i = 0; i < count; i++)
            group |= (uint32_t)bytes.data[at + i] << (16 - 8 * i);
        for (size_t i = 0; i <= count; i++)
            bxc_put_u8(buffer, digits[group >> (18 - 6 * i) & 63]);
        bxc_put_fill(buffer, '=', 3 - count);
    }
}

void bxc_patch_le16(struct bxc_buffer *buffer, size_t offset, uint16_t value)
{
    if (offset + 2 > buffer->size)
        return; /* the placeholder was lost with the memory */
    buffer->data[offset] = (uint8_t)value;
    buffer->data[offset + 1] = (uint8_t)(value >> 8);
}

void bxc_patch_le32(struct bxc_buffer *buffer, size_t offset, uint32_t value)
{
    bxc_patch_le16(buffer, offset, (uint16_t)value);
    bxc_patch_le16(buffer, offset + 2, (uint16_t)(value >> 16));
}
