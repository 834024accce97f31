/* Small TrueType fonts made to order, for the kinds that are too large or too rare to install. */
#ifndef BXC_TESTS_FONTGEN_TRUETYPE_H
#define BXC_TESTS_FONTGEN_TRUETYPE_H

#include "tests/support/support.h"

/* The art is rows of # and . with a space between them, and stands on the baseline. Each run of #
 * becomes a rectangle. A glyph advances by the length of a row. */
struct drawn_glyph {
    uint32_t character;
    const char *art;
};

struct drawn_font {
    const char *family, *style;
    const struct drawn_glyph *glyphs; /* in the order of their characters, ending with {} */
    int em_units, square_units;       /* 1000 and 100 if they are 0 */
    int weight;                       /* 400 if it is 0 */
    bool symbol;   /* has Windows' symbol map, after an empty one for the Macintosh */
    bool variable; /* from `weight` up to 900, where each rectangle is four squares wider */
    bool color;    /* claims to have layers of colour */
};

/* Writes a scratch file and returns its path. More than one font makes a collection. */
const char *write_truetype(const char *name, const struct drawn_font *fonts, size_t count);

#endif
