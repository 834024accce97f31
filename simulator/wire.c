#include "simulator/wire.h"

#include <stdlib.h>
#include <string.h>

#include "uploader/target.h"

enum { US_PER_MS = 1000 };

struct bxc_wire_chunk {
    struct bxc_wire_chunk *next;
    uint64_t due_ms;
    size_t offset, size;
    uint8_t data[];
};

bool bxc_wire_put(struct bxc_wire *wire, struct bxc_bytes bytes, uint64_t start_ms)
{
    if (bytes.size == 0)
        return true;

    struct bxc_wire_chunk *chunk = malloc(sizeof *chunk + bytes.size);
    if (chunk == NULL)
        return false;

    /* Microseconds, so that rounding does not add up over a stream of single bytes. */
    wire->free_us = BXC_MAX(wire->free_us, start_ms * US_PER_MS) +
                    bxc_line_time_ms((uint64_t)bytes.size * US_PER_MS, wire->baud);
    *chunk = (struct bxc_wire_chunk){
        .due_ms = (wire->free_us + US_PER_MS - 1) / US_PER_MS,
        .size = bytes.size,
    };
    memcpy(chunk->data, bytes.data, bytes.size);
    *(wire->first == NULL ? &wire->first : &wire->last->next) = chunk;
    wire->last = chunk;
    wire->size += bytes.size;
    return true;
}

uint64_t bxc_wire_due_ms(const struct bxc_wire *wire)
{
    return wire->first == NULL ? UINT64_MAX : wire->first->due_ms;
}

struct bxc_bytes bxc_wire_peek(const struct bxc_wire *wire, uint64_t now_ms)
{
    const struct bxc_wire_chunk *chunk = wire->first;

    if (chunk == NULL || chunk->due_ms > now_ms)
        return (struct bxc_bytes){0};
    return (struct bxc_bytes){chunk->data + chunk->offset, chunk->size - chunk->offset};
}

void bxc_wire_consume(struct bxc_wire *wire, size_t size)
{
    struct bxc_wire_chunk *chunk = wire->first;

    wire->size -= size;
    chunk->offset += size;
    if (chunk->offset == chunk->size) {
        wire->first = chunk->next;
        free(chunk);
    }
}

void bxc_wire_clear(struct bxc_wire *wire)
{
    while (wire->first != NULL)
        bxc_wire_consume(wire, wire->first->size - wire->first->offset);
    wire->free_us = 0;
}
