/* A hash table from bytes to pointers. Start from {}. */
#ifndef BXC_BASE_MAP_H
#define BXC_BASE_MAP_H

#include "base/arena.h"

struct bxc_map {
    struct bxc_map_entry *entries;
    size_t count;
    size_t capacity;
};

/* Frees the table, but not the keys or values. */
void bxc_map_clear(struct bxc_map *map);

/* The key's value, or null. */
void *bxc_map_get(const struct bxc_map *map, struct bxc_bytes key);

/* Adds or replaces. The key is borrowed and the value is not null. False when memory runs out. */
bool bxc_map_put(struct bxc_map *map, struct bxc_bytes key, void *value);

/* Does nothing if the key is not there. */
void bxc_map_remove(struct bxc_map *map, struct bxc_bytes key);

/* The arena's one copy of these bytes, which the map keeps track of. See bxc_arena_copy(). */
struct bxc_bytes bxc_map_share(struct bxc_map *map, struct bxc_arena *arena,
                               struct bxc_bytes bytes);

#endif
