/* A value that is one number, as scales and counters write it: "+012500", "-   450", " 12.5 kg".
 *
 * Dates, times and telephone numbers have digits after their first number, and are no numerals. */
#ifndef BXC_COMPILER_NUMERAL_H
#define BXC_COMPILER_NUMERAL_H

#include "base/bytes.h"

/* The parts, in order and without the spaces around them. They point into the text. */
struct bxc_numeral {
    struct bxc_bytes sign; /* or empty */
    bool negative;
    struct bxc_bytes gap;    /* of spaces, after the sign */
    struct bxc_bytes zeros;  /* that lead, other than the one in "0" or "0.5" */
    struct bxc_bytes digits; /* with their points and commas */
    struct bxc_bytes unit;   /* whatever follows */
};

bool bxc_numeral_parse(struct bxc_bytes text, struct bxc_numeral *numeral);

/* Whether the text has a digit anywhere, of ASCII or of full width. */
bool bxc_has_digit(struct bxc_bytes text);

#endif
