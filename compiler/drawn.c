#include "compiler/drawn.h"

enum { NAME_BITS_PER_LETTER = 5 };

static void name_for(uint64_t hash, char *name)
{
    /* One letter case only: nothing says whether a card tells them apart. */
    static const char alphabet[] = "0123456789abcdefghijklmnopqrstuv";

    hash ^= hash >> (BXC_PICTURE_NAME_SIZE * NAME_BITS_PER_LETTER);
    for (size_t i = 0; i < BXC_PICTURE_NAME_SIZE; i++, hash >>= NAME_BITS_PER_LETTER)
        name[i] = alphabet[hash % (sizeof alphabet - 1)];
}

const struct bxc_drawn *bxc_drawn_share(struct bxc_source *source, struct bxc_size size,
                                        struct bxc_bytes pixels)
{
    struct bxc_drawn wanted = {.bitmap = {size, (uint8_t *)bxc_source_share(source, pixels).data}};
    struct bxc_drawn *drawn;

    for (uint64_t hash = bxc_bytes_hash(pixels) + size.height_px;; hash++) {
        name_for(hash, wanted.name);
        drawn = bxc_map_get(&source->drawn, bxc_bytes_of(wanted.name));
        if (drawn == nullptr)
            break;
        if (drawn->bitmap.pixels == wanted.bitmap.pixels &&
            drawn->bitmap.size.height_px == size.height_px)
            return drawn;
    }
    drawn = bxc_arena_alloc(&source->arena, 1, sizeof *drawn);
    if (drawn == nullptr || source->arena.failed)
        return nullptr;
    *drawn = wanted;
    source->arena.failed = !bxc_map_put(&source->drawn, bxc_bytes_of(drawn->name), drawn);
    return drawn;
}

void bxc_put_drawn_call(struct bxc_buffer *out, struct bxc_name library,
                        const struct bxc_drawn *drawn)
{
    bxc_put_format(out, "\\%s%s|", library.text, drawn->name);
}
