#include "base/parse.h"

#include <inttypes.h>

#include "base/scan.h"
#include "base/words.h"

enum bxc_status bxc_parse_number(const char *text, int64_t min, int64_t max, int64_t *value,
                                 struct bxc_error *error)
{
    struct bxc_scan scan = bxc_scan_of(text);
    bool negative = !bxc_scan_text(&scan, "+") && bxc_scan_text(&scan, "-");
    unsigned base = bxc_scan_text(&scan, "0x") ? 16 : 10;
    uint64_t digits;
    bool valid = bxc_scan_digits(&scan, base, &digits) > 0 && bxc_scan_ended(&scan);
    int64_t number = negative ? -(int64_t)digits : (int64_t)digits;

    if (!valid || number < min || number > max)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "expected a whole number from %lld to %lld, not '%.60s'", (long long)min,
                        (long long)max, text);
    *value = number;
    return BXC_OK;
}

bool bxc_size_equal(struct bxc_size a, struct bxc_size b)
{
    return a.width_px == b.width_px && a.height_px == b.height_px;
}

enum bxc_status bxc_parse_size(const char *text, uint16_t max_px, struct bxc_size *size,
                               struct bxc_error *error)
{
    struct bxc_scan scan = bxc_scan_of(text);
    uint64_t width;
    uint64_t height;

    bool valid = bxc_scan_digits(&scan, 10, &width) > 0;
    bxc_scan_spaces(&scan);
    valid = valid && (bxc_scan_text(&scan, "x") || bxc_scan_text(&scan, "*"));
    bxc_scan_spaces(&scan);
    if (!valid || bxc_scan_digits(&scan, 10, &height) == 0 || !bxc_scan_ended(&scan))
        return BXC_FAIL(error, BXC_BAD_INPUT, "expected a size such as 128x32, not '%.60s'", text);
    if (width < 1 || height < 1 || width > max_px || height > max_px)
        return BXC_FAIL(error, BXC_BAD_INPUT, "each side of '%.60s' must be from 1 to %u pixels",
                        text, max_px);
    *size = (struct bxc_size){(uint16_t)width, (uint16_t)height};
    return BXC_OK;
}

static bool scan_coordinate(struct bxc_scan *scan, int64_t *value)
{
    uint64_t digits;

    bxc_scan_spaces(scan);
    bool negative = !bxc_scan_text(scan, "+") && bxc_scan_text(scan, "-");
    if (bxc_scan_digits(scan, 10, &digits) == 0)
        return false;
    bxc_scan_spaces(scan);
    *value = negative ? -(int64_t)digits : (int64_t)digits;
    return true;
}

enum bxc_status bxc_parse_point(const char *text, int min, int max, int *x, int *y,
                                struct bxc_error *error)
{
    struct bxc_scan scan = bxc_scan_of(text);
    int64_t across;
    int64_t down;

    if (!scan_coordinate(&scan, &across) || !bxc_scan_text(&scan, ",") ||
        !scan_coordinate(&scan, &down) || !bxc_scan_ended(&scan))
        return BXC_FAIL(error, BXC_BAD_INPUT, "expected X,Y such as %s, not '%.60s'",
                        min < 0 ? "0,-1" : "0,16", text);
    if (BXC_MIN(across, down) < min || BXC_MAX(across, down) > max)
        return BXC_FAIL(error, BXC_BAD_INPUT, "each part of '%.60s' must be from %d to %d", text,
                        min, max);
    *x = (int)across;
    *y = (int)down;
    return BXC_OK;
}

/* A decimal number and one of `units`, whose product is whole and fits 32 bits. */
static bool parse_quantity(const char *text, const struct bxc_word *units, uint32_t *quantity)
{
    struct bxc_scan scan = bxc_scan_of(text);
    uint64_t whole;
    uint64_t fraction = 0;
    uint64_t denominator = 1;

    if (bxc_scan_digits(&scan, 10, &whole) == 0 || whole > UINT32_MAX)
        return false;
    if (bxc_scan_text(&scan, ".")) {
        size_t places = bxc_scan_digits(&scan, 10, &fraction);

        if (places == 0 || places > 6)
            return false;
        while (places-- > 0)
            denominator *= 10;
    }
    bxc_scan_spaces(&scan);
    for (; units->name != nullptr; units++) {
        struct bxc_scan rest = scan;
        uint64_t unit = (uint64_t)units->value;
        uint64_t product = whole * unit + fraction * unit / denominator;

        if (!bxc_scan_text(&rest, units->name) || !bxc_scan_ended(&rest))
            continue;
        *quantity = (uint32_t)product;
        return product <= UINT32_MAX && fraction * unit % denominator == 0;
    }
    return false;
}

enum bxc_status bxc_parse_duration(const char *text, uint32_t *duration_ms, struct bxc_error *error)
{
    static const struct bxc_word units[] = {
        {"ms", 1},       {"s", 1000},       {"", 1000},   {"m", 60000},
        {"min", 60000},  {"h", 3600000},    {"秒", 1000}, {"毫秒", 1},
        {"分钟", 60000}, {"小时", 3600000}, {},
    };

    if (!parse_quantity(text, units, duration_ms))
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "expected a time such as 200ms, 1.5s or 2m, not '%.60s'", text);
    return BXC_OK;
}

enum bxc_status bxc_parse_byte_count(const char *text, uint32_t *count, struct bxc_error *error)
{
    static const struct bxc_word units[] = {
        {"", 1},         {"b", 1},         {"k", 1 << 10},
        {"kb", 1 << 10}, {"kib", 1 << 10}, {"m", 1 << 20},
        {"mb", 1 << 20}, {"mib", 1 << 20}, {},
    };

    if (!parse_quantity(text, units, count))
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "expected a number of bytes such as 512K or 2M, not '%.60s'", text);
    return BXC_OK;
}

void bxc_put_duration(struct bxc_buffer *buffer, uint64_t duration_ms)
{
    uint64_t tenths = (duration_ms + 50) / 100;
    uint64_t seconds = (duration_ms + 500) / 1000;

    if (duration_ms < 1000)
        bxc_put_format(buffer, "%" PRIu64 "ms", duration_ms);
    else if (tenths < 100 && tenths % 10 != 0)
        bxc_put_format(buffer, "%" PRIu64 ".%" PRIu64 "s", tenths / 10, tenths % 10);
    else if (seconds < 60)
        bxc_put_format(buffer, "%" PRIu64 "s", seconds);
    else if (seconds < 3600)
        bxc_put_format(buffer, "%" PRIu64 "m %02" PRIu64 "s", seconds / 60, seconds % 60);
    else
        bxc_put_format(buffer, "%" PRIu64 "h %02" PRIu64 "m", seconds / 3600, seconds / 60 % 60);
}
