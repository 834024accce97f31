/* One direction of a slow line: bytes go in, and come out in order when they are due. No I/O. */
#ifndef BXC_LINK_DELAY_QUEUE_H
#define BXC_LINK_DELAY_QUEUE_H

#include "base/bytes.h"

/* Start from {}, and set the rate. */
struct bxc_delay_queue {
    uint32_t baud; /* 0 is instant */
    struct bxc_delay_queue_chunk *first, *last;
    size_t size;      /* of the bytes on their way */
    uint64_t free_us; /* when the last of them arrives */
};

/* Copies bytes that set out at `start_ms`, or when the line is next free. False if memory ran
 * out. */
bool bxc_delay_queue_put(struct bxc_delay_queue *queue, struct bxc_bytes bytes, uint64_t start_ms);

/* When the next bytes arrive; UINT64_MAX if there are none. */
uint64_t bxc_delay_queue_due_ms(const struct bxc_delay_queue *queue);

/* The next bytes if they have arrived, else none. They last until they are consumed. */
struct bxc_bytes bxc_delay_queue_peek(const struct bxc_delay_queue *queue, uint64_t now_ms);

/* Removes some or all of what bxc_delay_queue_peek() gave. */
void bxc_delay_queue_consume(struct bxc_delay_queue *queue, size_t size);

/* Loses everything on its way, and keeps the rate. */
void bxc_delay_queue_clear(struct bxc_delay_queue *queue);

#endif
