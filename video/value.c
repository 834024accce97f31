#include "video/value.h"

#include <string.h>

#include "base/calendar.h"
#include "base/parse.h"
#include "base/scan.h"
#include "base/system_clock.h"

enum { RECT_X, RECT_WIDTH, RECT_Y, RECT_HEIGHT };
enum { TIMING_WIDTH, TIMING_HEIGHT, TIMING_IS_60_HZ };
enum { CENTURY = 2000 };

/* ---- Bits */

static const struct shape {
    uint8_t part_count, part_bytes;
} shapes[] = {
    [BXC_VIDEO_NUMBER] = {1, 1},    [BXC_VIDEO_WORD] = {1, 1},   [BXC_VIDEO_FLAG] = {1, 1},
    [BXC_VIDEO_SET] = {1, 1},       [BXC_VIDEO_SIZE] = {2, 2},   [BXC_VIDEO_RECT] = {4, 2},
    [BXC_VIDEO_TIMING] = {3, 2},    [BXC_VIDEO_MOMENT] = {6, 1}, [BXC_VIDEO_IP] = {4, 1},
    [BXC_VIDEO_SIGNATURE] = {8, 1}, [BXC_VIDEO_MAC] = {6, 1},
};

/* Some bits of one byte, or of two with the high one first. */
struct part {
    size_t at, size;
    unsigned shift, mask;
};

static struct part part_of(const struct bxc_video_field *field, size_t at, unsigned index)
{
    unsigned size = shapes[field->type].part_bytes;
    unsigned bits = index == 0 ? field->bits : index == RECT_WIDTH ? field->width_bits : 0;

    if (field->type == BXC_VIDEO_TIMING && index == TIMING_IS_60_HZ)
        return (struct part){field->rate_at, 1, 0, 1};
    return (struct part){at + index * size, size, field->shift,
                         (1U << (bits != 0 ? bits : 8 * size)) - 1};
}

static unsigned load(struct part part, const uint8_t *frame)
{
    return part.size == 2 ? (unsigned)frame[part.at] << 8 | frame[part.at + 1] : frame[part.at];
}

struct bxc_video_value bxc_video_value_get(const struct bxc_video_slot *slot, const uint8_t *frame)
{
    struct bxc_video_value value = {};

    for (unsigned i = 0; i < shapes[slot->field->type].part_count; i++) {
        struct part part = part_of(slot->field, slot->at, i);

        value.parts[i] = (uint16_t)(load(part, frame) >> part.shift & part.mask);
    }
    return value;
}

void bxc_video_value_put(const struct bxc_video_slot *slot, struct bxc_video_value value,
                         uint8_t *frame)
{
    for (unsigned i = 0; i < shapes[slot->field->type].part_count; i++) {
        struct part part = part_of(slot->field, slot->at, i);
        unsigned others = load(part, frame) & ~(part.mask << part.shift);
        unsigned bits = others | (value.parts[i] & part.mask) << part.shift;

        frame[part.at] = (uint8_t)(bits >> 8);
        frame[part.at + part.size - 1] = (uint8_t)bits;
    }
}

static unsigned first_number(const struct bxc_video_field *field)
{
    return field->flags & BXC_VIDEO_FROM_ONE ? 1 : 0;
}

static unsigned widest_number(const struct bxc_video_field *field)
{
    return part_of(field, 0, 0).mask + first_number(field);
}

unsigned bxc_video_field_max(const struct bxc_video_field *field)
{
    return field->max != 0 ? field->max : widest_number(field);
}

const struct bxc_word *bxc_video_field_words(const struct bxc_video_field *field)
{
    return field->type == BXC_VIDEO_FLAG && field->words == nullptr ? bxc_on_off_words
                                                                    : field->words;
}

/* ---- From text */

static bool scan_part(struct bxc_scan *scan, unsigned base, unsigned max, uint16_t *part)
{
    uint64_t number;

    if (bxc_scan_digits(scan, base, &number) == 0 || number > max)
        return false;
    *part = (uint16_t)number;
    return true;
}

static bool scan_size(struct bxc_scan *scan, uint16_t *width_px, uint16_t *height_px)
{
    return scan_part(scan, 10, UINT16_MAX, width_px) &&
           (bxc_scan_text(scan, "x") || bxc_scan_text(scan, "×") || bxc_scan_text(scan, "*")) &&
           scan_part(scan, 10, UINT16_MAX, height_px);
}

static bool scan_rect(struct bxc_scan *scan, uint16_t *parts)
{
    if (!scan_size(scan, &parts[RECT_WIDTH], &parts[RECT_HEIGHT]))
        return false;
    return !bxc_scan_text(scan, "+") ||
           (scan_part(scan, 10, UINT16_MAX, &parts[RECT_X]) && bxc_scan_text(scan, "+") &&
            scan_part(scan, 10, UINT16_MAX, &parts[RECT_Y]));
}

/* 1920x1080@60 or 1920x1080@60Hz. Without a rate it is 60. */
static bool scan_timing(struct bxc_scan *scan, uint16_t *parts, uint16_t *rate_hz)
{
    *rate_hz = 60;
    if (!scan_size(scan, &parts[TIMING_WIDTH], &parts[TIMING_HEIGHT]) ||
        (bxc_scan_text(scan, "@") && !scan_part(scan, 10, UINT16_MAX, rate_hz)))
        return false;
    bxc_scan_text(scan, "hz");
    parts[TIMING_IS_60_HZ] = *rate_hz == 60;
    return true;
}

static bool scan_bytes(struct bxc_scan *scan, size_t count, unsigned base, const char *separator,
                       uint16_t *parts)
{
    for (size_t i = 0; i < count; i++) {
        if ((i > 0 && !bxc_scan_text(scan, separator)) ||
            !scan_part(scan, base, UINT8_MAX, &parts[i]))
            return false;
    }
    return true;
}

/* The types that are numbers between punctuation. */
static enum bxc_status parse_numbers(enum bxc_video_type type, const char *text, uint16_t *parts,
                                     struct bxc_error *error)
{
    struct bxc_scan scan = bxc_scan_of(text);
    const char *expected;
    uint16_t rate_hz;
    bool good;

    if (type == BXC_VIDEO_SIZE) {
        expected = _("a size such as 3840x2160");
        good = scan_size(&scan, &parts[0], &parts[1]);
    } else if (type == BXC_VIDEO_RECT) {
        expected = _("a rectangle such as 960x540+0+0");
        good = scan_rect(&scan, parts);
    } else if (type == BXC_VIDEO_TIMING) {
        expected = _("a size at 50 or 60 Hz such as 2000x1000@60");
        good = scan_timing(&scan, parts, &rate_hz) && (rate_hz == 50 || rate_hz == 60);
    } else {
        expected = _("an address");
        good = type == BXC_VIDEO_IP ? scan_bytes(&scan, shapes[type].part_count, 10, ".", parts)
                                    : scan_bytes(&scan, shapes[type].part_count, 16, ":", parts);
    }
    if (!good || !bxc_scan_ended(&scan))
        return BXC_FAIL(error, BXC_BAD_INPUT, "expected %s, not '%.60s'", expected, text);
    return BXC_OK;
}

static enum bxc_status parse_word(const struct bxc_video_field *field, const char *text,
                                  uint16_t *code, struct bxc_error *error)
{
    struct bxc_scan raw = bxc_scan_of(text);
    struct bxc_scan timing = raw;
    struct bxc_video_text tidy;
    uint16_t parts[3];
    uint16_t rate_hz;
    int value;

    if (bxc_scan_text(&raw, "0x") && scan_part(&raw, 16, widest_number(field), code) &&
        bxc_scan_ended(&raw))
        return BXC_OK;
    if (scan_timing(&timing, parts, &rate_hz) && bxc_scan_ended(&timing)) {
        tidy = bxc_video_text_of("%ux%u@%u", parts[TIMING_WIDTH], parts[TIMING_HEIGHT], rate_hz);
        text = tidy.chars;
    }
    BXC_TRY(bxc_word_parse(bxc_video_field_words(field), text, &value, error));
    *code = (uint16_t)value;
    return BXC_OK;
}

static enum bxc_status parse_set(const struct bxc_video_field *field, const char *text,
                                 uint16_t *mask, struct bxc_error *error)
{
    if (bxc_same_word(text, "all"))
        *mask = (uint16_t)widest_number(field);
    if (bxc_same_word(text, "all") || bxc_same_word(text, "none") || bxc_same_word(text, "off"))
        return BXC_OK;
    do {
        int length = (int)BXC_MIN(strcspn(text, ","), sizeof(struct bxc_video_text));
        int bit;

        BXC_TRY(bxc_word_parse(field->words, bxc_video_text_of("%.*s", length, text).chars, &bit,
                               error));
        *mask |= (uint16_t)(1U << bit);
        text += length;
    } while (*text++ == ',');
    return BXC_OK;
}

static enum bxc_status fail_year(const struct bxc_video_field *field, struct bxc_error *error)
{
    return BXC_FAIL(error, BXC_BAD_INPUT, "expected a date and time in the years %u to %u",
                    field->min, field->max);
}

static enum bxc_status parse_moment(const struct bxc_video_field *field, const char *text,
                                    struct bxc_video_value *value, struct bxc_error *error)
{
    struct bxc_moment at = bxc_moment_now();

    BXC_TRY(bxc_same_word(text, "now") ? bxc_clock_check(error)
                                       : bxc_parse_moment(text, &at, error));
    if (at.date.year < CENTURY)
        return fail_year(field, error);
    *value = (struct bxc_video_value){{(uint16_t)(at.date.year - CENTURY), at.date.month,
                                       at.date.day, at.time.hour, at.time.minute, at.time.second}};
    return BXC_OK;
}

static enum bxc_status fail_number(const struct bxc_video_field *field, const char *text,
                                   struct bxc_error *error)
{
    return BXC_FAIL(error, BXC_BAD_INPUT,
                    field->flags & BXC_VIDEO_EVEN
                        ? N_("expected an even number from %u to %u, not '%.60s'")
                        : N_("expected a number from %u to %u, not '%.60s'"),
                    field->min, bxc_video_field_max(field), text);
}

enum bxc_status bxc_video_value_parse(const struct bxc_video_field *field, const char *text,
                                      struct bxc_video_value *value, struct bxc_error *error)
{
    int64_t number;

    *value = (struct bxc_video_value){};
    switch (field->type) {
    case BXC_VIDEO_NUMBER:
        if (bxc_parse_number(text, first_number(field), widest_number(field), &number, error))
            return fail_number(field, text, error);
        value->parts[0] = (uint16_t)(number - first_number(field));
        return BXC_OK;
    case BXC_VIDEO_WORD:
    case BXC_VIDEO_FLAG:
        return parse_word(field, text, value->parts, error);
    case BXC_VIDEO_SET:
        return parse_set(field, text, value->parts, error);
    case BXC_VIDEO_MOMENT:
        return parse_moment(field, text, value, error);
    case BXC_VIDEO_SIGNATURE:
        for (size_t i = 0; i < BXC_COUNT(value->parts) && text[i] != '\0'; i++)
            value->parts[i] = (uint8_t)text[i];
        return BXC_OK;
    default:
        return parse_numbers(field->type, text, value->parts, error);
    }
}

bool bxc_video_rect_of(const char *text, struct bxc_video_rect *rect)
{
    struct bxc_scan scan = bxc_scan_of(text);
    uint16_t parts[4] = {};

    if (!scan_rect(&scan, parts))
        return false;
    *rect = (struct bxc_video_rect){parts[RECT_X], parts[RECT_Y], parts[RECT_WIDTH],
                                    parts[RECT_HEIGHT]};
    return true;
}

bool bxc_video_list_has(const char *list, const char *word)
{
    size_t length = strlen(word);

    do {
        if (strcspn(list, ",") == length && strncmp(list, word, length) == 0)
            return true;
        list += strcspn(list, ",");
    } while (*list++ == ',');
    return false;
}

/* ---- To text */

static struct bxc_video_text set_text(const struct bxc_video_field *field, unsigned mask)
{
    struct bxc_video_text text = {""};

    for (int bit = 0; mask >> bit != 0; bit++) {
        if (mask >> bit & 1)
            text = bxc_video_text_of("%s%s%s", text.chars, text.chars[0] != '\0' ? "," : "",
                                     bxc_word_name(field->words, bit));
    }
    return mask != 0 ? text : bxc_video_text_of("none");
}

static struct bxc_video_text text_of(const struct bxc_video_field *field,
                                     struct bxc_video_value value)
{
    const uint16_t *n = value.parts;
    const char *name;

    switch (field->type) {
    case BXC_VIDEO_WORD:
    case BXC_VIDEO_FLAG:
        name = bxc_word_name(bxc_video_field_words(field), n[0]);
        return name != nullptr ? bxc_video_text_of("%s", name) : bxc_video_text_of("0x%02x", n[0]);
    case BXC_VIDEO_SET:
        return set_text(field, n[0]);
    case BXC_VIDEO_SIZE:
        return bxc_video_text_of("%ux%u", n[0], n[1]);
    case BXC_VIDEO_RECT:
        return bxc_video_text_of("%ux%u+%u+%u", n[RECT_WIDTH], n[RECT_HEIGHT], n[RECT_X],
                                 n[RECT_Y]);
    case BXC_VIDEO_TIMING:
        return bxc_video_text_of("%ux%u@%d", n[0], n[1], n[TIMING_IS_60_HZ] ? 60 : 50);
    case BXC_VIDEO_MOMENT:
        return bxc_video_text_of("%d-%02u-%02uT%02u:%02u:%02u", CENTURY + n[0], n[1], n[2], n[3],
                                 n[4], n[5]);
    case BXC_VIDEO_IP:
        return bxc_video_text_of("%u.%u.%u.%u", n[0], n[1], n[2], n[3]);
    case BXC_VIDEO_MAC:
        return bxc_video_text_of("%02x:%02x:%02x:%02x:%02x:%02x", n[0], n[1], n[2], n[3], n[4],
                                 n[5]);
    case BXC_VIDEO_SIGNATURE:
        return bxc_video_text_of("%c%c%c%c%c%c%c%c", n[0], n[1], n[2], n[3], n[4], n[5], n[6],
                                 n[7]);
    default:
        return bxc_video_text_of("%u", n[0] + first_number(field));
    }
}

struct bxc_video_text bxc_video_slot_text(const struct bxc_video_slot *slot, const uint8_t *frame)
{
    return text_of(slot->field, bxc_video_value_get(slot, frame));
}

/* ---- Ranges */

static bool in_range(const struct bxc_video_field *field, unsigned number)
{
    return number >= field->min && number <= bxc_video_field_max(field) &&
           (!(field->flags & BXC_VIDEO_EVEN) || number % 2 == 0);
}

static enum bxc_status check_rect(const struct bxc_video_field *field, const uint16_t *parts,
                                  const char *text, struct bxc_error *error)
{
    if (parts[RECT_WIDTH] == 0 || parts[RECT_HEIGHT] == 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "%s is empty", text);
    if (field->flags & BXC_VIDEO_EVEN && (parts[0] | parts[1] | parts[2] | parts[3]) % 2 != 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "every number in %s must be even", text);
    return BXC_OK;
}

enum bxc_status bxc_video_value_check(const struct bxc_video_field *field,
                                      struct bxc_video_value value, struct bxc_error *error)
{
    struct bxc_video_text text = text_of(field, value);
    struct bxc_moment moment;
    int code;

    switch (field->type) {
    case BXC_VIDEO_NUMBER:
        if (!in_range(field, value.parts[0] + first_number(field)))
            return fail_number(field, text.chars, error);
        return BXC_OK;
    case BXC_VIDEO_WORD:
    case BXC_VIDEO_FLAG:
        return bxc_word_parse(bxc_video_field_words(field), text.chars, &code, error);
    case BXC_VIDEO_SIZE:
    case BXC_VIDEO_TIMING:
        if (!in_range(field, value.parts[0]) || !in_range(field, value.parts[1]))
            return BXC_FAIL(error, BXC_BAD_INPUT, "each side of %s must be from %u to %u",
                            text.chars, field->min, bxc_video_field_max(field));
        return BXC_OK;
    case BXC_VIDEO_RECT:
        return check_rect(field, value.parts, text.chars, error);
    case BXC_VIDEO_MOMENT:
        if (!in_range(field, CENTURY + (unsigned)value.parts[0]))
            return fail_year(field, error);
        return bxc_parse_moment(text.chars, &moment, error);
    case BXC_VIDEO_SIGNATURE:
        if (strcmp(text.chars, field->initial) != 0)
            return BXC_FAIL(error, BXC_BAD_INPUT, "expected '%s'", field->initial);
        return BXC_OK;
    default:
        return BXC_OK;
    }
}
