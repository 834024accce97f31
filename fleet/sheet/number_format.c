#include "fleet/sheet/number_format.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/system.h"

enum { SIGNIFICANT_DIGITS = 15, DAY_S = 24 * 60 * 60 };

const char *bxc_number_format_builtin(unsigned long id)
{
    /* From 27 to 36 and from 50 to 58 they are the dates and times of East Asia. */
    static const struct {
        unsigned first, last;
        const char *code;
    } formats[] = {
        {1, 1, "0"},       {2, 2, "0.00"},       {3, 3, "#,##0"},   {4, 4, "#,##0.00"},
        {5, 6, "#,##0"},   {7, 8, "#,##0.00"},   {9, 9, "0%"},      {10, 10, "0.00%"},
        {14, 17, "y"},     {18, 21, "h"},        {22, 22, "y h"},   {27, 31, "y"},
        {32, 35, "h"},     {36, 36, "y"},        {37, 38, "#,##0"}, {39, 40, "#,##0.00"},
        {41, 42, "#,##0"}, {43, 44, "#,##0.00"}, {45, 47, "h"},     {50, 54, "y"},
        {55, 56, "h"},     {57, 58, "y"},
    };

    for (size_t i = 0; i < BXC_COUNT(formats); i++) {
        if (id >= formats[i].first && id <= formats[i].last)
            return formats[i].code;
    }
    return "";
}

/* What the first section of a code asks for. The others are for negative numbers, zero and text. */
struct format {
    char literals[2][BXC_NUMBER_FORMAT_MAX_BYTES + 1]; /* before the digits, and after */
    bool has_digits, has_point, grouped, percent, general;
    int whole_digits, least_decimals, most_decimals;
    bool date, time, months_or_minutes;
    bool beyond_us; /* an exponent, a fraction, a scale, or text among the digits */
};

static void add_literal(struct format *format, const char *text, size_t size)
{
    char *literal = format->literals[format->has_digits];

    strncat(literal, text, BXC_MIN(size, BXC_NUMBER_FORMAT_MAX_BYTES - strlen(literal)));
}

static void add_digit(struct format *format, char placeholder)
{
    format->beyond_us |= format->literals[1][0] != '\0';
    format->has_digits = true;
    format->most_decimals += format->has_point;
    if (placeholder == '0')
        *(format->has_point ? &format->least_decimals : &format->whole_digits) += 1;
}

/* The size of the character there, or 0 at the end. */
static size_t character_size(const char *text)
{
    size_t size = text[0] != '\0';

    while (size > 0 && (text[size] & 0xC0) == 0x80)
        size++;
    return size;
}

/* Takes a part that runs up to `closer`, and gives its size with that. */
static size_t take_enclosed(struct format *format, const char *code, const char *closer)
{
    size_t size = strcspn(code + 1, closer);

    if (code[0] == '"')
        add_literal(format, code + 1, size);
    else if (code[1] == '$') /* [$¥-804] is a currency and its country */
        add_literal(format, code + 2, strcspn(code + 2, "-]"));
    else if (size > 0 && strspn(code + 1, "hHmMsS") == size) /* elapsed time; else a colour */
        format->time = true;
    else
        format->beyond_us |= strspn(code + 1, "<=>") > 0;
    return 1 + size + (code[1 + size] != '\0');
}

/* Gives the size of what it took. */
static size_t take_token(struct format *format, const char *code)
{
    static const char general[] = "General";
    char c = code[0];

    if (c == '"' || c == '[')
        return take_enclosed(format, code, c == '"' ? "\"" : "]");
    if (c == '\\' || c == '_' || c == '*') { /* the last two pad with the character that follows */
        add_literal(format, code + 1, c == '\\' ? character_size(code + 1) : 0);
        return 1 + character_size(code + 1);
    }
    if (strncmp(code, general, strlen(general)) == 0) {
        format->general = format->has_digits = true;
        return strlen(general);
    }
    if (c == '0' || c == '#' || c == '?')
        add_digit(format, c);
    else if (c == '.')
        format->has_point = true;
    else if (c == ',' && strspn(code + 1, "0#?") > 0)
        format->grouped = true;
    else if (strchr("yYdDhHsSmM", c) == nullptr)
        add_literal(format, code, 1);
    format->percent |= c == '%';
    format->date |= strchr("yYdD", c) != nullptr;
    format->time |= strchr("hHsS", c) != nullptr;
    format->months_or_minutes |= c == 'm' || c == 'M';
    format->beyond_us |= strchr("eE/@", c) != nullptr || (c == ',' && strspn(code + 1, "0#?") == 0);
    return 1;
}

/* In full, with no exponent, and without the noise of binary fractions. */
static void put_plain(struct bxc_buffer *out, double number)
{
    int whole_digits = number != 0 ? (int)floor(log10(fabs(number))) + 1 : 1;
    int decimals = BXC_MAX(SIGNIFICANT_DIGITS - whole_digits, 0);

    bxc_put_format(out, "%.*f", decimals, number != 0 ? number : 0);
    while (decimals > 0 && !out->failed && out->data[out->size - 1] == '0')
        bxc_buffer_truncate(out, out->size - (--decimals > 0 ? 1 : 2));
}

/* False if the number is no moment from 1900 to 9999. */
static bool put_moment(struct bxc_buffer *out, double days, const struct format *format,
                       bool days_from_1904)
{
    enum { UNIX_EPOCH_DAY = 25569, DAYS_TO_1904 = 1462, LAST_DAY = 2958465 };

    if (days < 0 || days > (double)LAST_DAY)
        return false;

    int64_t seconds = llround(days * (double)DAY_S);
    if (format->date || !format->time) {
        int64_t day = seconds / DAY_S + (days_from_1904 ? DAYS_TO_1904 : 0) - UNIX_EPOCH_DAY;
        time_t midnight = (time_t)(day * DAY_S);
        struct tm date;

        if (gmtime_r(&midnight, &date) == nullptr)
            return false;
        bxc_put_format(out, "%04d-%02d-%02d%s", date.tm_year + 1900, date.tm_mon + 1, date.tm_mday,
                       format->time ? " " : "");
        seconds %= DAY_S;
    }
    seconds = seconds > DAY_S ? seconds % DAY_S : seconds; /* 24:00 is the end of a period */
    if (format->time)
        bxc_put_format(out, "%02d:%02d", (int)(seconds / 3600), (int)(seconds / 60 % 60));
    if (format->time && seconds % 60 != 0)
        bxc_put_format(out, ":%02d", (int)(seconds % 60));
    return true;
}

/* False if the number has more digits than can be trusted. */
static bool put_fixed(struct bxc_buffer *out, double number, const struct format *format)
{
    double scaled = fabs(number) * pow(10, format->most_decimals + (format->percent ? 2 : 0));
    int decimals = format->most_decimals;
    char digits[2 * BXC_NUMBER_FORMAT_MAX_BYTES];

    if (!(scaled < 1e15))
        return false;

    /* Halves go away from zero, on the decimal digits: 1.005 is 1.01. */
    snprintf(digits, sizeof digits, "%.*g", SIGNIFICANT_DIGITS, scaled);
    int64_t units = llround(strtod(digits, nullptr));
    for (; decimals > format->least_decimals && units % 10 == 0; decimals--)
        units /= 10;
    snprintf(digits, sizeof digits, "%0*" PRId64, BXC_MAX(format->whole_digits, 1) + decimals,
             units);

    size_t whole = strlen(digits) - (size_t)decimals;
    bxc_put_format(out, "%s%s", number < 0 && units != 0 ? "-" : "", format->literals[0]);
    for (size_t i = 0; digits[i] != '\0'; i++) {
        if (i == whole || (format->grouped && i > 0 && i < whole && (whole - i) % 3 == 0))
            bxc_put_u8(out, i == whole ? '.' : ',');
        bxc_put_u8(out, (uint8_t)digits[i]);
    }
    bxc_put_text(out, format->literals[1]);
    return true;
}

struct cell {
    struct bxc_buffer *out;
    const char *stored, *code;
    bool days_from_1904;
};

static void put_number(void *context)
{
    const struct cell *cell = context;
    struct bxc_buffer *out = cell->out;
    const char *stored = cell->stored;
    const char *code = cell->code;
    struct format format = {};
    char *end;
    double number = strtod(stored, &end);

    if (end == stored || *end != '\0' || !isfinite(number)) {
        bxc_put_text(out, stored);
        return;
    }
    while (*code != '\0' && *code != ';')
        code += take_token(&format, code);
    if (format.date || format.time || format.months_or_minutes) {
        if (!put_moment(out, number, &format, cell->days_from_1904))
            put_plain(out, number);
    } else if (format.general) {
        bxc_put_text(out, format.literals[0]);
        put_plain(out, number);
        bxc_put_text(out, format.literals[1]);
    } else if (format.beyond_us || !format.has_digits || !put_fixed(out, number, &format)) {
        put_plain(out, number);
    }
}

void bxc_put_formatted_number(struct bxc_buffer *out, const char *stored, const char *code,
                              bool days_from_1904)
{
    struct cell cell = {out, stored, strlen(code) <= BXC_NUMBER_FORMAT_MAX_BYTES ? code : "",
                        days_from_1904};

    /* The stored number has a decimal point whatever the user's language. */
    if (!bxc_run_with_plain_numbers(put_number, &cell))
        out->failed = true;
}
