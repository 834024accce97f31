/* A value as a number, for rounding and comparing. Both work on its decimal digits, since 2.675 has
 * no exact binary form and would round down as a double. */
#ifndef BXC_COMPILER_DECIMAL_H
#define BXC_COMPILER_DECIMAL_H

#include "base/buffer.h"

enum { BXC_DECIMAL_MAX_DIGITS = 64, BXC_MAX_DECIMALS = 9 };

/* 0.DIGITS times ten to the power of `point`. Zero has no digits, and is not negative. */
struct bxc_decimal {
    bool negative;
    char digits[BXC_DECIMAL_MAX_DIGITS + 1]; /* in ASCII, with no zero at either end */
    int point;
    struct bxc_bytes unit; /* what follows the number, in the text; empty if that is blank */
};

/* Reads "12", "+012500", "-  4.50 kg", ".5" or "1e-05". False for anything else, such as "1,234",
 * whose comma may be of either kind, or "12:30". */
bool bxc_decimal_parse(struct bxc_bytes text, struct bxc_decimal *number);

/* Below, at or above 0, as strcmp() is. Units are ignored. */
int bxc_decimal_compare(const struct bxc_decimal *a, const struct bxc_decimal *b);

/* Appends the number with that many decimals, halves rounded away from zero, and then its unit. */
void bxc_put_rounded(struct bxc_buffer *out, struct bxc_decimal number, int decimals);

#endif
