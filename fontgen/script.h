/* The little that drawing and wrapping need to know about a character. */
#ifndef BXC_FONTGEN_SCRIPT_H
#define BXC_FONTGEN_SCRIPT_H

#include "base/bytes.h"

/* Designed to fill a square, as hanzi, kana and their punctuation and symbols are, rather than to
 * stand on a baseline. */
bool bxc_is_square(uint32_t character);

/* A letter or digit of any script, as opposed to punctuation or a symbol. */
bool bxc_is_alphanumeric(uint32_t character);

/* A letter, number, punctuation mark or symbol: it would be missed if nothing were drawn. */
bool bxc_is_graphic(uint32_t character);

/* Meant to touch its neighbours: dashes, the underscore and box drawing. */
bool bxc_is_rule(uint32_t character);

/* A space of any width, whether or not a line may break at it. */
bool bxc_is_space(uint32_t character);

/* Steers shaping or direction, and needs no glyph. */
bool bxc_is_invisible(uint32_t character);

/* Runs one way or the other by itself, unlike digits, punctuation and symbols. */
bool bxc_has_direction(uint32_t character);

/* Whether the first letter belongs to a script that runs from right to left. */
bool bxc_starts_right_to_left(const uint32_t *text, size_t length);

enum { BXC_ARRANGED_MAX = 256 };

/* For text that is drawn a character at a time: puts up to BXC_ARRANGED_MAX of them in the order in
 * which they are seen from the left, with Arabic letters in their joined forms, and 0 where two
 * became one. `sources` gets the place that each came from. False if none runs from right to left,
 * and nothing is changed. */
bool bxc_arrange(uint32_t *text, size_t length, int *sources);

/* A combining mark, which has no place but on the letter before it. */
bool bxc_is_mark(uint32_t character);

/* How good a place to end a line is, from worst to best. */
enum bxc_break { BXC_BREAK_AWKWARD, BXC_BREAK_LETTER, BXC_BREAK_SYLLABLE, BXC_BREAK_WORD };

enum bxc_break bxc_break_between(uint32_t before, uint32_t after);

#endif
