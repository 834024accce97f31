#include "compiler/numeral.h"

#include "base/scan.h"
#include "base/unicode.h"

bool bxc_has_digit(struct bxc_bytes text)
{
    uint32_t character = 0;

    for (size_t offset = 0; offset < text.size && !bxc_is_digit(character);)
        bxc_utf8_next(text, &offset, &character);
    return bxc_is_digit(character);
}

/* What has been stepped over since the last call. */
static struct bxc_bytes take_part(struct bxc_scan *scan)
{
    struct bxc_bytes part = bxc_bytes_slice(scan->text, 0, scan->offset);

    *scan = (struct bxc_scan){.text = bxc_bytes_from(scan->text, scan->offset)};
    return part;
}

/* Steps over `literal` if a digit comes after it. */
static bool scan_before_digit(struct bxc_scan *scan, const char *literal)
{
    struct bxc_scan ahead = *scan;
    uint32_t character = 0;

    if (bxc_scan_text(&ahead, literal) && !bxc_scan_ended(&ahead))
        bxc_utf8_next(ahead.text, &ahead.offset, &character);
    return bxc_is_digit(character) && bxc_scan_text(scan, literal);
}

/* numeral: [ "+" | "-" ] { " " } { "0" } [ digits ] { ( "." | "," ) digits } unit */
bool bxc_numeral_parse(struct bxc_bytes text, struct bxc_numeral *numeral)
{
    struct bxc_scan scan = {.text = bxc_trim(text)};
    uint64_t value;

    numeral->negative = !bxc_scan_text(&scan, "+") && bxc_scan_text(&scan, "-");
    numeral->sign = take_part(&scan);
    bxc_scan_spaces(&scan);
    numeral->gap = take_part(&scan);
    while (scan_before_digit(&scan, "0"))
        continue;
    numeral->zeros = take_part(&scan);
    do
        bxc_scan_digits(&scan, 10, &value);
    while (scan_before_digit(&scan, ".") || scan_before_digit(&scan, ","));
    numeral->digits = take_part(&scan);
    numeral->unit = scan.text;
    return numeral->digits.size > 0 && !bxc_has_digit(numeral->unit);
}
