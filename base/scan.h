/* A cursor over a short value that a person typed, from which the value parsers are built.
 *
 * Full-width digits, letters and punctuation read as their ASCII twins, and letters as lower case.
 * A call that gives false leaves the cursor where it was. */
#ifndef BXC_BASE_SCAN_H
#define BXC_BASE_SCAN_H

#include "base/bytes.h"

struct bxc_scan {
    struct bxc_bytes text;
    size_t offset;
};

/* A cursor at the start of the trimmed text. */
struct bxc_scan bxc_scan_of(const char *text);

bool bxc_scan_ended(const struct bxc_scan *scan);

/* Steps over `literal`, which is UTF-8 in lower case. */
bool bxc_scan_text(struct bxc_scan *scan, const char *literal);

void bxc_scan_spaces(struct bxc_scan *scan);

/* Reads digits in base 10 or 16 and returns how many. The value stops growing past 2^40. */
size_t bxc_scan_digits(struct bxc_scan *scan, unsigned base, uint64_t *value);

#endif
