#include "fleet/feed_json.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/unicode.h"

enum {
    /* A double holds this many, and what a program prints past them is noise: 0.30000000000000004.
     */
    SURE_DIGITS = 15,
    MAX_EXPONENT = 400, /* past that of any double; such a number is shown as it was written */
    ESCAPE_SIZE = 6,    /* \uXXXX */
};

static const char digit_set[] = "0123456789";

/* ---- Numbers */

/* A JSON number, as the digits of `whole` and then of `fraction`. */
struct number {
    bool negative;
    const char *whole, *fraction;
    size_t whole_size, fraction_size;
    long exponent;
};

/* number: [ "-" ] ( "0" | digits ) [ "." digits ] [ ( "e" | "E" ) [ "+" | "-" ] digits ] */
static bool parse_number(const char *word, size_t size, struct number *number)
{
    const char *at = word + (word[0] == '-');

    *number = (struct number){word[0] == '-', .whole = at, .whole_size = strspn(at, digit_set)};
    if (number->whole_size == 0 || (at[0] == '0' && number->whole_size > 1))
        return false;
    at += number->whole_size;
    number->fraction = at + (*at == '.');
    number->fraction_size = strspn(number->fraction, digit_set);
    if (number->fraction_size > 0)
        at = number->fraction + number->fraction_size;
    if (*at == 'e' || *at == 'E') {
        const char *digits = at + 1 + (at[1] == '+' || at[1] == '-');

        number->exponent = strtol(at + 1, nullptr, 10);
        if (strspn(digits, digit_set) > 0)
            at = digits + strspn(digits, digit_set);
    }
    return at == word + size;
}

/* The digit at this place, counted from the first that was written; 0 on either side of them. */
static uint8_t digit_at(const struct number *number, long place)
{
    size_t index = (size_t)place;

    if (place < 0 || index >= number->whole_size + number->fraction_size)
        return '0';
    return (uint8_t)(index < number->whole_size ? number->whole[index]
                                                : number->fraction[index - number->whole_size]);
}

/* Adds one to the last digit. There is a zero in front to take the carry. */
static void round_up(struct bxc_buffer *out)
{
    uint8_t *digit = out->data + out->size - 1;

    for (; *digit == '9' || *digit == '.'; digit--)
        *digit = *digit == '9' ? '0' : '.';
    ++*digit;
}

/* Works on the digits as written, so that every digit before the point is kept. */
static void put_decimal(struct bxc_buffer *out, const struct number *number,
                        struct bxc_buffer *digits)
{
    long count = (long)(number->whole_size + number->fraction_size);
    long point = (long)number->whole_size + number->exponent;
    long first = 0;

    while (first < count && digit_at(number, first) == '0')
        first++;

    long end = BXC_MAX(point, BXC_MIN(count, first + SURE_DIGITS));
    bxc_buffer_truncate(digits, 0);
    for (long place = BXC_MIN(first, point) - 1; place < end; place++) {
        bxc_put_u8(digits, digit_at(number, place));
        bxc_put_text(digits, place == point - 1 ? "." : "");
    }
    out->failed |= digits->failed;
    if (digits->failed)
        return;
    if (digit_at(number, end) >= '5')
        round_up(digits);

    struct bxc_bytes text = bxc_buffer_bytes(digits);
    while (text.data[0] == '0' && text.data[1] != '.')
        text = bxc_bytes_from(text, 1);
    while (text.data[text.size - 1] == '0')
        text.size--;
    text.size -= text.data[text.size - 1] == '.';
    bxc_put_text(out, number->negative && !bxc_bytes_equal(text, bxc_bytes_of("0")) ? "-" : "");
    bxc_put_bytes(out, text);
}

/* As Python, JavaScript and printf() spell them. */
static bool is_no_number(const char *word, size_t size)
{
    static const char *const names[] = {"nan", "inf", "infinity"};
    size_t sign = word[0] == '-' || word[0] == '+';

    for (size_t i = 0; i < BXC_COUNT(names); i++) {
        if (size - sign == strlen(names[i]) && strncasecmp(word + sign, names[i], size - sign) == 0)
            return true;
    }
    return false;
}

/* ---- Respelling */

struct respeller {
    const char *rest;
    bool in_string;
    struct bxc_buffer out, digits;
};

/* The code of the \uXXXX that the text starts with, or -1. */
static long escaped_code(const char *text)
{
    char hex[] = "XXXX";

    if (text[0] != '\\' || text[1] != 'u' || strnlen(text, ESCAPE_SIZE) < ESCAPE_SIZE)
        return -1;
    memcpy(hex, text + 2, strlen(hex));
    return hex[strspn(hex, "0123456789abcdefABCDEF")] == '\0' ? strtol(hex, nullptr, 16) : -1;
}

/* Each of these two respells the front of the text, and returns how many bytes it took. */

static size_t respell_in_string(struct bxc_buffer *out, const char *text)
{
    enum { HIGH_HALF = 0xD800, LOW_HALF = 0xDC00, HALF_BITS = 10 };
    long code = escaped_code(text);
    long half = code < 0 ? 0 : code >> HALF_BITS << HALF_BITS;
    size_t size = text[0] == '\\' && text[1] != '\0' ? 2 : 1;

    if (half == HIGH_HALF) {
        long next = escaped_code(text + ESCAPE_SIZE);

        if (next >= LOW_HALF && next < LOW_HALF + (1 << HALF_BITS))
            size = (size_t)2 * ESCAPE_SIZE;
    }
    if (size == 2 && (code == 0 || half == HIGH_HALF || half == LOW_HALF)) {
        bxc_put_text(out, code == 0 ? "\\u001A" : "\\uFFFD");
        return ESCAPE_SIZE;
    }
    if ((uint8_t)text[0] < ' ')
        bxc_put_format(out, "\\u%04X", (unsigned)text[0]);
    else
        bxc_put_bytes(out, (struct bxc_bytes){(const uint8_t *)text, size});
    return size;
}

static size_t respell_word(struct respeller *respeller, const char *text)
{
    struct bxc_buffer *out = &respeller->out;
    struct bxc_bytes word = {(const uint8_t *)text, BXC_MAX(strcspn(text, "{}[]:,\" \t\r\n"), 1)};
    struct number number;

    if (is_no_number(text, word.size)) {
        bxc_put_u8(out, '0');
    } else if (parse_number(text, word.size, &number)) {
        bxc_put_u8(out, '"');
        if (number.exponent > MAX_EXPONENT || number.exponent < -MAX_EXPONENT)
            bxc_put_bytes(out, word);
        else
            put_decimal(out, &number, &respeller->digits);
        bxc_put_u8(out, '"');
    } else {
        bxc_put_bytes(out, word);
    }
    return word.size;
}

/* Respells the text until it ends or has become `most_bytes` long. */
static void respell(struct respeller *respeller, const char *text, size_t most_bytes)
{
    respeller->rest = text;
    respeller->in_string = false;
    bxc_buffer_truncate(&respeller->out, 0);
    while (*respeller->rest != '\0' && respeller->out.size < most_bytes) {
        const char *at = respeller->rest;

        if (*at == '"') {
            respeller->in_string = !respeller->in_string;
            bxc_put_u8(&respeller->out, '"');
            respeller->rest++;
        } else {
            respeller->rest += respeller->in_string ? respell_in_string(&respeller->out, at)
                                                    : respell_word(respeller, at);
        }
    }
}

json_t *bxc_feed_json_parse(const char *text, struct bxc_error *error)
{
    struct respeller respeller = {};
    json_error_t problem = {};
    json_t *json = nullptr;

    respell(&respeller, text, SIZE_MAX);
    if (bxc_buffer_check(&respeller.out, error) == BXC_OK)
        json = json_loads(bxc_buffer_text(&respeller.out), 0, &problem);
    if (json == nullptr && !respeller.out.failed) {
        size_t column = 0;

        /* Going as far again finds the place in the text as it was written. */
        respell(&respeller, text, (size_t)problem.position);
        for (const char *at = text; at < respeller.rest; at++)
            column += (*at & 0xC0) != 0x80;
        bxc_error_set(error, BXC_BAD_INPUT, "not JSON, at column %zu: %s", column, problem.text);
    }
    bxc_buffer_clear(&respeller.out);
    bxc_buffer_clear(&respeller.digits);
    return json;
}

/* ---- Paths */

/* Goes on from a member whose key or index took up `size` bytes of the path. */
static json_t *find_below(json_t *member, const char *path, size_t size)
{
    if (path[size] == '\0')
        return member;
    return path[size] == '.' ? bxc_feed_json_find(member, path + size + 1) : nullptr;
}

json_t *bxc_feed_json_find(json_t *value, const char *path)
{
    size_t digits = strspn(path, digit_set);
    json_t *found = nullptr;

    if (json_is_array(value) && digits > 0)
        return find_below(json_array_get(value, strtoul(path, nullptr, 10)), path, digits);
    for (void *at = json_object_iter(value); at != nullptr; at = json_object_iter_next(value, at)) {
        struct bxc_bytes key = bxc_trim(bxc_bytes_of(json_object_iter_key(at)));

        if (strncasecmp(path, (const char *)key.data, key.size) == 0) {
            json_t *match = find_below(json_object_iter_value(at), path, key.size);

            found = match != nullptr ? match : found;
        }
    }
    return found;
}
