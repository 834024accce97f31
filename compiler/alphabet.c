#include "compiler/alphabet.h"

#include <stdlib.h>

#include "compiler/drawn.h"

int bxc_compare_characters(const void *a, const void *b)
{
    uint32_t left = *(const uint32_t *)a;
    uint32_t right = *(const uint32_t *)b;

    return (left > right) - (left < right);
}

static const uint32_t *find(const struct bxc_alphabet *alphabet, uint32_t character)
{
    return bsearch(&character, alphabet->characters, alphabet->count, sizeof character,
                   bxc_compare_characters);
}

bool bxc_alphabet_has(const struct bxc_alphabet *alphabet, uint32_t character)
{
    return find(alphabet, character) != nullptr;
}

void bxc_put_letter_call(struct bxc_buffer *out, const struct bxc_alphabet *alphabet,
                         uint32_t character, enum bxc_color color)
{
    const uint32_t *found = find(alphabet, bxc_alphabet_has(alphabet, character) ? character : '?');
    const struct bxc_drawn *const *pictures = alphabet->pictures[color];

    /* A mark that replaces the whole text has lost the escape for its colour. */
    for (size_t other = 0; pictures == nullptr && other < BXC_COUNT(alphabet->pictures); other++)
        pictures = alphabet->pictures[other];
    if (found != nullptr && pictures != nullptr)
        bxc_put_drawn_call(out, alphabet->library, pictures[found - alphabet->characters]);
}
