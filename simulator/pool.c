#include "simulator/pool.h"

#include <stdlib.h>
#include <string.h>

struct bxc_blob {
    struct bxc_blob *next, **link; /* in the bucket of the bytes that it began with */
    size_t users;
    size_t size, total_size;
    uint8_t data[];
};

/* Whether the blob has these bytes at that offset, as far as it goes. */
static bool agrees(const struct bxc_blob *blob, size_t offset, struct bxc_bytes bytes)
{
    struct bxc_bytes held = {blob->data, blob->size};

    return bxc_bytes_start_with(bytes, bxc_bytes_slice(held, offset, bytes.size));
}

static struct bxc_blob *new_blob(struct bxc_blob **bucket, size_t total_size, struct bxc_bytes head)
{
    struct bxc_blob *blob = malloc(sizeof *blob + total_size);

    if (blob == nullptr)
        return nullptr;
    *blob = (struct bxc_blob){.link = bucket, .size = head.size, .total_size = total_size};
    if (head.data != nullptr)
        memcpy(blob->data, head.data, head.size);
    if (bucket != nullptr) {
        blob->next = *bucket;
        if (blob->next != nullptr)
            blob->next->link = &blob->next;
        *bucket = blob;
    }
    return blob;
}

/* A blob that holds `head` and can go on with `tail`. */
static struct bxc_blob *find_blob(struct bxc_pool *pool, size_t total_size, struct bxc_bytes head,
                                  struct bxc_bytes tail)
{
    if (pool == nullptr)
        return new_blob(nullptr, total_size, head);

    uint64_t hash = bxc_bytes_hash(head) + bxc_bytes_hash(tail);
    struct bxc_blob **bucket = &pool->buckets[(hash ^ hash >> 32) % BXC_COUNT(pool->buckets)];

    for (struct bxc_blob *blob = *bucket; blob != nullptr; blob = blob->next) {
        if (blob->total_size == total_size && blob->size >= head.size && agrees(blob, 0, head) &&
            agrees(blob, head.size, tail))
            return blob;
    }
    return new_blob(bucket, total_size, head);
}

bool bxc_share_append(struct bxc_share *share, struct bxc_pool *pool, size_t total_size,
                      struct bxc_bytes bytes)
{
    struct bxc_blob *blob = share->blob;
    size_t offset = share->size;

    if (bytes.size == 0)
        return true;
    if (blob == nullptr || !agrees(blob, offset, bytes)) {
        blob = find_blob(pool, total_size, bxc_share_bytes(share), bytes);
        if (blob == nullptr)
            return false;
        blob->users++;
        bxc_share_release(share);
    }
    *share = (struct bxc_share){blob, offset + bytes.size};
    if (share->size > blob->size) {
        memcpy(blob->data + offset, bytes.data, bytes.size);
        blob->size = share->size;
    }
    return true;
}

struct bxc_bytes bxc_share_bytes(const struct bxc_share *share)
{
    return (struct bxc_bytes){share->blob != nullptr ? share->blob->data : nullptr, share->size};
}

void bxc_share_release(struct bxc_share *share)
{
    struct bxc_blob *blob = share->blob;

    *share = (struct bxc_share){};
    if (blob == nullptr || --blob->users > 0)
        return;
    if (blob->link != nullptr)
        *blob->link = blob->next;
    if (blob->next != nullptr)
        blob->next->link = blob->link;
    free(blob);
}
