#include "base/arena.h"

#include <stdlib.h>
#include <string.h>

/* Blocks double, so that an arena for one sign of ten thousand stays small. */
enum { FIRST_BLOCK_BYTES = 512, LARGEST_BLOCK_BYTES = 64 * 1024, FIRST_ITEMS = 4 };

struct bxc_arena_block {
    struct bxc_arena_block *next;
    size_t used;
    size_t size;
    alignas(max_align_t) uint8_t data[];
};

void bxc_arena_clear(struct bxc_arena *arena)
{
    while (arena->blocks != nullptr) {
        struct bxc_arena_block *next = arena->blocks->next;
        free(arena->blocks);
        arena->blocks = next;
    }
    arena->failed = false;
}

static struct bxc_arena_block *block_with_room(struct bxc_arena *arena, size_t size)
{
    struct bxc_arena_block *last = arena->blocks;

    if (last != nullptr && size <= last->size - last->used)
        return last;

    size_t usual =
        last == nullptr ? FIRST_BLOCK_BYTES : BXC_MIN(2 * last->size, LARGEST_BLOCK_BYTES);
    struct bxc_arena_block *block = calloc(1, sizeof *block + BXC_MAX(size, usual));
    if (block == nullptr)
        return nullptr;
    block->size = BXC_MAX(size, usual);
    block->next = last;
    arena->blocks = block;
    return block;
}

void *bxc_arena_alloc(struct bxc_arena *arena, size_t count, size_t item_size)
{
    const size_t alignment = alignof(max_align_t);
    size_t size = (count * item_size + alignment - 1) / alignment * alignment;
    bool too_large = item_size > 0 && count > SIZE_MAX / 4 / item_size;
    struct bxc_arena_block *block = too_large ? nullptr : block_with_room(arena, size);

    if (block == nullptr) {
        arena->failed = true;
        return nullptr;
    }
    block->used += size;
    return block->data + block->used - size;
}

void *bxc_arena_grow(struct bxc_arena *arena, void *items, size_t count, size_t item_size)
{
    /* Capacities are powers of two, so the count alone says when an array is full. */
    bool full = count >= FIRST_ITEMS && (count & (count - 1)) == 0;

    if (items != nullptr && !full)
        return items;

    void *grown = bxc_arena_alloc(arena, BXC_MAX(2 * count, FIRST_ITEMS), item_size);
    if (grown != nullptr && items != nullptr)
        memcpy(grown, items, count * item_size);
    return grown;
}

char *bxc_arena_text(struct bxc_arena *arena, struct bxc_bytes bytes)
{
    char *text = bxc_arena_alloc(arena, bytes.size + 1, 1);

    if (text != nullptr && bytes.size > 0)
        memcpy(text, bytes.data, bytes.size);
    return text;
}

struct bxc_bytes bxc_arena_copy(struct bxc_arena *arena, struct bxc_bytes bytes)
{
    const char *copy = bxc_arena_text(arena, bytes);

    return (struct bxc_bytes){(const uint8_t *)copy, copy != nullptr ? bytes.size : 0};
}

char *bxc_arena_vformat(struct bxc_arena *arena, const char *format, va_list args)
{
    struct bxc_buffer buffer = {};

    bxc_put_vformat(&buffer, format, args);
    char *text = (char *)bxc_arena_keep(arena, &buffer).data;
    return arena->failed ? nullptr : text;
}

char *bxc_arena_format(struct bxc_arena *arena, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    char *text = bxc_arena_vformat(arena, format, args);
    va_end(args);
    return text;
}

struct bxc_bytes bxc_arena_keep(struct bxc_arena *arena, struct bxc_buffer *buffer)
{
    struct bxc_bytes copy = bxc_arena_copy(arena, bxc_buffer_bytes(buffer));

    arena->failed |= buffer->failed;
    bxc_buffer_clear(buffer);
    return copy.data != nullptr ? copy : bxc_bytes_of("");
}
