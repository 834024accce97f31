#include "link/delay_queue.h"

#include <stdlib.h>
#include <string.h>

#include "link/target.h"

enum { US_PER_MS = 1000 };

struct bxc_delay_queue_chunk {
    struct bxc_delay_queue_chunk *next;
    uint64_t due_ms;
    size_t offset, size;
    uint8_t data[];
};

bool bxc_delay_queue_put(struct bxc_delay_queue *queue, struct bxc_bytes bytes, uint64_t start_ms)
{
    if (bytes.size == 0)
        return true;

    struct bxc_delay_queue_chunk *chunk = malloc(sizeof *chunk + bytes.size);
    if (chunk == nullptr)
        return false;

    /* Microseconds, so that rounding does not add up over a stream of single bytes. */
    queue->free_us = BXC_MAX(queue->free_us, start_ms * US_PER_MS) +
                     bxc_transmit_time_ms((uint64_t)bytes.size * US_PER_MS, queue->baud);
    *chunk = (struct bxc_delay_queue_chunk){
        .due_ms = (queue->free_us + US_PER_MS - 1) / US_PER_MS,
        .size = bytes.size,
    };
    memcpy(chunk->data, bytes.data, bytes.size);
    *(queue->first == nullptr ? &queue->first : &queue->last->next) = chunk;
    queue->last = chunk;
    queue->size += bytes.size;
    return true;
}

uint64_t bxc_delay_queue_due_ms(const struct bxc_delay_queue *queue)
{
    return queue->first == nullptr ? UINT64_MAX : queue->first->due_ms;
}

struct bxc_bytes bxc_delay_queue_peek(const struct bxc_delay_queue *queue, uint64_t now_ms)
{
    const struct bxc_delay_queue_chunk *chunk = queue->first;

    if (chunk == nullptr || chunk->due_ms > now_ms)
        return (struct bxc_bytes){};
    return (struct bxc_bytes){chunk->data + chunk->offset, chunk->size - chunk->offset};
}

void bxc_delay_queue_consume(struct bxc_delay_queue *queue, size_t size)
{
    struct bxc_delay_queue_chunk *chunk = queue->first;

    queue->size -= size;
    chunk->offset += size;
    if (chunk->offset == chunk->size) {
        queue->first = chunk->next;
        free(chunk);
    }
}

void bxc_delay_queue_clear(struct bxc_delay_queue *queue)
{
    while (queue->first != nullptr)
        bxc_delay_queue_consume(queue, queue->first->size - queue->first->offset);
    queue->free_us = 0;
}
