/* Finding signs by what the fleet says of them. */
#ifndef BXC_SERVER_HTTP_SEARCH_H
#define BXC_SERVER_HTTP_SEARCH_H

#include "fleet/fleet.h"

/* Every word is tried on every cell of the fleet, in the time of the loop that feeds the signs. */
enum { BXC_SEARCH_MAX_BYTES = 400, BXC_SEARCH_MAX_WORDS = 8 };

struct bxc_search {
    struct bxc_search_word {
        const char *text;
        const char *column, *value; /* the two sides of its first '='; or null */
    } words[BXC_SEARCH_MAX_WORDS];
    size_t count;
};

/* Splits the text at its spaces, into the arena. Past a limit it is BXC_BAD_INPUT. */
enum bxc_status bxc_search_parse(const char *text, struct bxc_arena *arena,
                                 struct bxc_search *search, struct bxc_error *error);

/* Whether each word is somewhere in the sign's name or one of its cells, in any letter case. A word
 * such as zone=nor looks only in that column, if the sign has it. */
bool bxc_search_finds(const struct bxc_search *search, const struct bxc_member *member);

#endif
