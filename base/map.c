#include "base/map.h"

#include <stdlib.h>

struct bxc_map_entry {
    uint64_t hash;
    struct bxc_bytes key;
    void *value; /* null in a free slot */
};

void bxc_map_clear(struct bxc_map *map)
{
    free(map->entries);
    *map = (struct bxc_map){};
}

/* The key's slot, or the free one where it belongs. The table is never more than half full. */
static struct bxc_map_entry *find(const struct bxc_map *map, struct bxc_bytes key, uint64_t hash)
{
    for (size_t i = (size_t)(hash ^ hash >> 32);; i++) {
        struct bxc_map_entry *entry = &map->entries[i & (map->capacity - 1)];

        if (entry->value == nullptr || (entry->hash == hash && bxc_bytes_equal(entry->key, key)))
            return entry;
    }
}

void *bxc_map_get(const struct bxc_map *map, struct bxc_bytes key)
{
    return map->count > 0 ? find(map, key, bxc_bytes_hash(key))->value : nullptr;
}

static bool grow(struct bxc_map *map)
{
    struct bxc_map grown = {.count = map->count, .capacity = BXC_MAX(2 * map->capacity, 16)};

    grown.entries = calloc(grown.capacity, sizeof *grown.entries);
    if (grown.entries == nullptr)
        return false;
    for (size_t i = 0; i < map->capacity; i++) {
        const struct bxc_map_entry *entry = &map->entries[i];

        if (entry->value != nullptr)
            *find(&grown, entry->key, entry->hash) = *entry;
    }
    free(map->entries);
    *map = grown;
    return true;
}

bool bxc_map_put(struct bxc_map *map, struct bxc_bytes key, void *value)
{
    if (2 * map->count >= map->capacity && !grow(map))
        return false;

    uint64_t hash = bxc_bytes_hash(key);
    struct bxc_map_entry *entry = find(map, key, hash);
    map->count += entry->value == nullptr;
    *entry = (struct bxc_map_entry){hash, key, value};
    return true;
}

void bxc_map_remove(struct bxc_map *map, struct bxc_bytes key)
{
    struct bxc_map_entry *entry = map->count > 0 ? find(map, key, bxc_bytes_hash(key)) : nullptr;

    if (entry == nullptr || entry->value == nullptr)
        return;
    entry->value = nullptr;
    map->count--;

    /* A search stops at a free slot, so those that had to pass this one are put in afresh. */
    for (size_t i = (size_t)(entry - map->entries) + 1;; i++) {
        struct bxc_map_entry *slot = &map->entries[i & (map->capacity - 1)];
        struct bxc_map_entry moved = *slot;

        if (moved.value == nullptr)
            return;
        slot->value = nullptr;
        *find(map, moved.key, moved.hash) = moved;
    }
}

struct bxc_bytes bxc_map_share(struct bxc_map *map, struct bxc_arena *arena, struct bxc_bytes bytes)
{
    char *copy = bxc_map_get(map, bytes);

    if (copy != nullptr)
        return (struct bxc_bytes){(const uint8_t *)copy, bytes.size};
    copy = bxc_arena_text(arena, bytes);
    bytes = (struct bxc_bytes){(const uint8_t *)copy, copy != nullptr ? bytes.size : 0};
    if (copy != nullptr && !bxc_map_put(map, bytes, copy))
        arena->failed = true;
    return bytes;
}
