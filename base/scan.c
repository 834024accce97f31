#include "base/scan.h"

#include "base/unicode.h"

struct bxc_scan bxc_scan_of(const char *text)
{
    return (struct bxc_scan){.text = bxc_trim(bxc_bytes_of(text))};
}

bool bxc_scan_ended(const struct bxc_scan *scan)
{
    return scan->offset == scan->text.size;
}

/* The next character, folded, or 0 at the end. */
static uint32_t next(struct bxc_scan *scan)
{
    uint32_t c = 0;

    if (!bxc_scan_ended(scan))
        bxc_utf8_next(scan->text, &scan->offset, &c);
    if (c > 0x7F && bxc_ascii_twin(c) != '\0')
        c = (uint8_t)bxc_ascii_twin(c);
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool bxc_scan_text(struct bxc_scan *scan, const char *literal)
{
    struct bxc_scan wanted = {.text = bxc_bytes_of(literal)};
    struct bxc_scan ahead = *scan;

    while (!bxc_scan_ended(&wanted)) {
        if (next(&wanted) != next(&ahead))
            return false;
    }
    *scan = ahead;
    return true;
}

void bxc_scan_spaces(struct bxc_scan *scan)
{
    while (bxc_scan_text(scan, " "))
        continue;
}

size_t bxc_scan_digits(struct bxc_scan *scan, unsigned base, uint64_t *value)
{
    *value = 0;
    for (size_t count = 0;; count++) {
        struct bxc_scan ahead = *scan;
        uint32_t c = next(&ahead);
        uint32_t digit = c >= 'a' ? c - 'a' + 10 : c - '0';

        if (digit >= base || (c > '9' && c < 'a'))
            return count;
        if (*value < UINT64_C(1) << 40)
            *value = *value * base + digit;
        *scan = ahead;
    }
}
