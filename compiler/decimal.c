#include "compiler/decimal.h"

#include <string.h>

#include "base/scan.h"
#include "base/unicode.h"
#include "compiler/numeral.h"
#include "fontgen/script.h"

enum { MOST_EXPONENT = 400 }; /* more than any double has */

/* The text from its first character that would show. A device may frame a number with STX. */
static struct bxc_bytes skip_unseen(struct bxc_bytes text)
{
    while (text.size > 0) {
        size_t size = 0;
        uint32_t character;

        bxc_utf8_next(text, &size, &character);
        if (!bxc_is_control(character) && !bxc_is_invisible(character) && !bxc_is_space(character))
            break;
        text = bxc_bytes_from(text, size);
    }
    return text;
}

/* Gives whether there were any. Digits beyond those that fit are far too small to matter. */
static bool take_digits(struct bxc_scan *scan, bool whole, struct bxc_decimal *number)
{
    size_t start = scan->offset;
    size_t count = strlen(number->digits);

    for (size_t end = start; end < scan->text.size; scan->offset = end) {
        uint32_t character;

        bxc_utf8_next(scan->text, &end, &character);
        if (!bxc_is_digit(character))
            break;

        char digit = (char)(character < 0x80 ? (int)character : bxc_ascii_twin(character));
        if (digit == '0' && count == 0) {
            number->point -= !whole;
            continue;
        }
        number->point += whole;
        if (count < BXC_DECIMAL_MAX_DIGITS)
            number->digits[count++] = digit;
    }
    return scan->offset > start;
}

/* An "e" with no digits after it begins a unit. */
static void take_exponent(struct bxc_scan *scan, struct bxc_decimal *number)
{
    struct bxc_scan ahead = *scan;
    uint64_t exponent;

    if (!bxc_scan_text(&ahead, "e"))
        return;

    bool negative = !bxc_scan_text(&ahead, "+") && bxc_scan_text(&ahead, "-");
    if (bxc_scan_digits(&ahead, 10, &exponent) > 0 && exponent <= MOST_EXPONENT) {
        number->point += negative ? -(int)exponent : (int)exponent;
        *scan = ahead;
    }
}

/* Keeps at most that many digits, and none of the zeros that they end in. */
static void keep_digits(struct bxc_decimal *number, size_t count)
{
    while (count > 0 && number->digits[count - 1] == '0')
        count--;
    number->digits[count] = '\0';
    if (count == 0)
        *number = (struct bxc_decimal){.unit = number->unit};
}

/* decimal: [ "+" | "-" ] { " " } [ digits ] [ "." [ digits ] ] [ "e" [ "+" | "-" ] digits ] unit */
bool bxc_decimal_parse(struct bxc_bytes text, struct bxc_decimal *number)
{
    struct bxc_scan scan = {.text = skip_unseen(text)};

    *number = (struct bxc_decimal){};
    number->negative = !bxc_scan_text(&scan, "+") && bxc_scan_text(&scan, "-");
    bxc_scan_spaces(&scan);

    bool any = take_digits(&scan, true, number);
    if (bxc_scan_text(&scan, "."))
        any |= take_digits(&scan, false, number);
    take_exponent(&scan, number);
    number->unit = bxc_bytes_from(scan.text, scan.offset);
    if (skip_unseen(number->unit).size == 0)
        number->unit.size = 0;
    keep_digits(number, strlen(number->digits));
    return any && !bxc_has_digit(number->unit) && number->point <= BXC_DECIMAL_MAX_DIGITS;
}

static int sign_of(const struct bxc_decimal *number)
{
    return number->negative ? -1 : number->digits[0] != '\0';
}

int bxc_decimal_compare(const struct bxc_decimal *a, const struct bxc_decimal *b)
{
    if (sign_of(a) != sign_of(b))
        return sign_of(a) - sign_of(b);

    int order = a->point != b->point ? a->point - b->point : strcmp(a->digits, b->digits);
    return a->negative ? -order : order;
}

static void round_off(struct bxc_decimal *number, int decimals)
{
    int count = number->point + decimals;

    if (count >= (int)strlen(number->digits))
        return;
    if (count >= 0 && number->digits[count] >= '5') {
        while (count > 0 && number->digits[count - 1] == '9')
            count--;
        if (count == 0) {
            number->digits[count++] = '0';
            number->point++;
        }
        number->digits[count - 1]++;
    }
    keep_digits(number, (size_t)BXC_MAX(count, 0));
}

void bxc_put_rounded(struct bxc_buffer *out, struct bxc_decimal number, int decimals)
{
    round_off(&number, decimals);

    int count = (int)strlen(number.digits);
    if (number.negative)
        bxc_put_u8(out, '-');
    for (int at = BXC_MIN(number.point - 1, 0); at < number.point + decimals; at++) {
        if (at == number.point)
            bxc_put_u8(out, '.');
        bxc_put_u8(out, at >= 0 && at < count ? (uint8_t)number.digits[at] : '0');
    }
    bxc_put_bytes(out, number.unit);
}
