/* The pictures with which a live area in a typeface spells its values. They are uploaded once, so
 * that a feed only calls them and writes no flash. */
#ifndef BXC_COMPILER_ALPHABET_H
#define BXC_COMPILER_ALPHABET_H

#include "compiler/setup.h"

/* It lives in the source. */
struct bxc_alphabet {
    struct bxc_name library;
    const uint32_t *characters; /* in order; always with '?' */
    size_t count;

    /* By enum bxc_color, a picture for each character; null for a colour that no value has. */
    const struct bxc_drawn *const *pictures[BXC_WHITE + 1];
};

int bxc_compare_characters(const void *a, const void *b);

bool bxc_alphabet_has(const struct bxc_alphabet *alphabet, uint32_t character);

/* Appends the call of the character's picture, or else of the question mark's. */
void bxc_put_letter_call(struct bxc_buffer *out, const struct bxc_alphabet *alphabet,
                         uint32_t character, enum bxc_color color);

#endif
