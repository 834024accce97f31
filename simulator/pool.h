/* File contents that many cards hold once between them.
 *
 * They are shared while they are still arriving, since a thousand cards may be halfway through the
 * same font. A share is the start of a blob; whoever gets further than the rest extends it, and
 * whoever gets different bytes moves to another. */
#ifndef BXC_SIMULATOR_POOL_H
#define BXC_SIMULATOR_POOL_H

#include "base/bytes.h"

/* Start from {}. It holds nothing once every share has been released. */
struct bxc_pool {
    struct bxc_blob *buckets[4096];
};

/* Start from {}. */
struct bxc_share {
    struct bxc_blob *blob;
    size_t size;
};

/* Adds the next bytes of a file that will have `total_size`, which they do not pass. With a null
 * pool nothing is shared. False if memory ran out. */
bool bxc_share_append(struct bxc_share *share, struct bxc_pool *pool, size_t total_size,
                      struct bxc_bytes bytes);

/* They last until the share is appended to or released. */
struct bxc_bytes bxc_share_bytes(const struct bxc_share *share);

/* Leaves it empty. */
void bxc_share_release(struct bxc_share *share);

#endif
