/* Many small allocations with one lifetime. Start from {}.
 *
 * Every call gives null (or no bytes) when memory runs out, and sets `failed`. */
#ifndef BXC_BASE_ARENA_H
#define BXC_BASE_ARENA_H

#include "base/buffer.h"

struct bxc_arena {
    struct bxc_arena_block *blocks;
    bool failed;
};

/* Frees everything that the arena gave out. */
void bxc_arena_clear(struct bxc_arena *arena);

/* Zeroed room for `count` items, aligned for any type. */
void *bxc_arena_alloc(struct bxc_arena *arena, size_t count, size_t item_size);

/* Gives an array with room for item number `count`, holding the `count` items of `items`. For
 * arrays that start null and grow only through this call, one item at a time. */
void *bxc_arena_grow(struct bxc_arena *arena, void *items, size_t count, size_t item_size);

/* Copies, each followed by a NUL. */
struct bxc_bytes bxc_arena_copy(struct bxc_arena *arena, struct bxc_bytes bytes);
char *bxc_arena_text(struct bxc_arena *arena, struct bxc_bytes bytes);
BXC_PRINTF(2) char *bxc_arena_format(struct bxc_arena *arena, const char *format, ...);
BXC_VPRINTF(2) char *bxc_arena_vformat(struct bxc_arena *arena, const char *format, va_list args);

/* Moves the buffer's bytes here, followed by a NUL, and frees it. The data is never null. */
struct bxc_bytes bxc_arena_keep(struct bxc_arena *arena, struct bxc_buffer *buffer);

#endif
