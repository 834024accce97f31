#include "compiler/schedule.h"

#include <stdio.h>
#include <string.h>

#include "base/scan.h"
#include "base/unicode.h"

enum { PART_SIZE = 64, MONDAY = 1, SUNDAY = 7 };
enum { WEEKDAYS = 0x3E, WEEKENDS = 0xC0 }; /* a bit for each day, by its number */

/* The bare numerals are for the end of a range, as in 周一至五. */
static const struct bxc_word day_words[] = {
    {"mon", 1},      {"tue", 2},    {"wed", 3},      {"thu", 4},     {"fri", 5},
    {"sat", 6},      {"sun", 7},    {"monday", 1},   {"tuesday", 2}, {"wednesday", 3},
    {"thursday", 4}, {"friday", 5}, {"saturday", 6}, {"sunday", 7},  {"tues", 2},
    {"thurs", 4},    {"周一", 1},   {"周二", 2},     {"周三", 3},    {"周四", 4},
    {"周五", 5},     {"周六", 6},   {"周日", 7},     {"星期一", 1},  {"星期二", 2},
    {"星期三", 3},   {"星期四", 4}, {"星期五", 5},   {"星期六", 6},  {"星期日", 7},
    {"周天", 7},     {"星期天", 7}, {"一", 1},       {"二", 2},      {"三", 3},
    {"四", 4},       {"五", 5},     {"六", 6},       {"日", 7},      {},
};

static const struct bxc_word day_set_words[] = {
    {"daily", BXC_EVERY_DAY}, {"weekdays", WEEKDAYS},  {"weekends", WEEKENDS},
    {"每天", BXC_EVERY_DAY},  {"每日", BXC_EVERY_DAY}, {"工作日", WEEKDAYS},
    {"周末", WEEKENDS},       {"双休日", WEEKENDS},    {},
};

/* "..", and what input methods and word processors make of it. */
static const char *const separators[] = {"..", "……", "…", "--", "~", "～", "至", "到"};

struct range {
    char first[PART_SIZE], last[PART_SIZE];
};

static void copy_part(char *part, const char *text, size_t length)
{
    struct bxc_bytes trimmed = bxc_trim((struct bxc_bytes){(const uint8_t *)text, length});

    snprintf(part, PART_SIZE, "%.*s", (int)BXC_MIN(trimmed.size, PART_SIZE - 1),
             trimmed.size > 0 ? (const char *)trimmed.data : "");
}

/* Splits at a separator, or else at `also`. Without either both ends are the whole text, and the
 * result is false. */
static bool split_range(const char *text, const char *also, struct range *range)
{
    for (size_t i = 0; i <= BXC_COUNT(separators); i++) {
        const char *separator = i < BXC_COUNT(separators) ? separators[i] : also;
        const char *at = strstr(text, separator);

        if (at != nullptr) {
            const char *rest = at + strlen(separator);

            copy_part(range->first, text, (size_t)(at - text));
            copy_part(range->last, rest, strlen(rest));
            return true;
        }
    }
    copy_part(range->first, text, strlen(text));
    copy_part(range->last, text, strlen(text));
    return false;
}

/* ---- Lists of ranges */

static bool scan_separator(struct bxc_scan *scan)
{
    for (size_t i = 0; i < BXC_COUNT(separators); i++) {
        if (bxc_scan_text(scan, separators[i]))
            return true;
    }
    return bxc_scan_text(scan, "-");
}

static bool scan_blanks(struct bxc_scan *scan)
{
    size_t start = scan->offset;

    while (bxc_scan_text(scan, " ") || bxc_scan_text(scan, "\t") || bxc_scan_text(scan, "\n") ||
           bxc_scan_text(scan, "\r"))
        continue;
    return scan->offset > start;
}

/* Takes a list's next range, and what parts it from the one after. Spaces beside a separator part
 * nothing: "08:00 .. 12:00 14:00 - 18:00" is two ranges. */
static struct bxc_bytes scan_item(struct bxc_scan *scan)
{
    size_t start = scan->offset;
    size_t end = start;

    while (!bxc_scan_ended(scan)) {
        bool spaced = scan_blanks(scan);
        uint32_t character;

        if (scan_separator(scan))
            scan_blanks(scan);
        else if (bxc_scan_text(scan, ",") || spaced)
            break;
        else
            bxc_utf8_next(scan->text, &scan->offset, &character);
        end = scan->offset;
    }
    scan_blanks(scan);
    return bxc_bytes_slice(scan->text, start, end - start);
}

typedef enum bxc_status range_adder(const char *text, struct bxc_schedule *schedule,
                                    struct bxc_error *error);

static enum bxc_status add_list(const char *text, range_adder *add, struct bxc_schedule *schedule,
                                struct bxc_error *error)
{
    struct bxc_scan scan = bxc_scan_of(text);
    struct bxc_buffer item = {};
    enum bxc_status status;

    do {
        bxc_buffer_truncate(&item, 0);
        bxc_put_bytes(&item, scan_item(&scan));
        status = item.failed ? BXC_NO_MEMORY(error) : add(bxc_buffer_text(&item), schedule, error);
    } while (status == BXC_OK && !bxc_scan_ended(&scan));
    bxc_buffer_clear(&item);
    return status;
}

/* ---- Dates */

static enum bxc_status add_dates(const char *text, struct bxc_schedule *schedule,
                                 struct bxc_error *error)
{
    struct range range;
    struct bxc_date first;
    struct bxc_date last;

    split_range(text, " - ", &range);
    BXC_TRY(bxc_parse_date(range.first, &first, error));
    BXC_TRY(bxc_parse_date(range.last, &last, error));
    if (bxc_date_days(last) < bxc_date_days(first))
        return BXC_FAIL(error, BXC_BAD_INPUT, "the dates end (%s) before they begin (%s)",
                        range.last, range.first);
    if (schedule->date_count == BXC_SCHEDULE_MAX_DATES)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "too many dates: the limit for a program is %d dates or ranges of them",
                        BXC_SCHEDULE_MAX_DATES);
    schedule->dates[schedule->date_count++] =
        (struct bxc_span){bxc_date_days(first), bxc_date_days(last)};
    return BXC_OK;
}

enum bxc_status bxc_parse_dates(const char *text, struct bxc_schedule *schedule,
                                struct bxc_error *error)
{
    return add_list(text, add_dates, schedule, error);
}

/* ---- Days */

static enum bxc_status add_days(const char *text, unsigned *days, struct bxc_error *error)
{
    struct range range;
    bool is_range = split_range(text, "-", &range);
    const struct bxc_word *set = is_range ? nullptr : bxc_word_find(day_set_words, range.first);
    int day;
    int last;

    if (set != nullptr) {
        *days |= (unsigned)set->value;
        return BXC_OK;
    }
    BXC_TRY(bxc_word_parse(day_words, range.first, &day, error));
    BXC_TRY(bxc_word_parse(day_words, range.last, &last, error));
    for (*days |= 1U << day; day != last; *days |= 1U << day)
        day = day == SUNDAY ? MONDAY : day + 1;
    return BXC_OK;
}

enum bxc_status bxc_parse_days(const char *text, struct bxc_schedule *schedule,
                               struct bxc_error *error)
{
    unsigned days = 0;

    do {
        size_t length = strcspn(text, ",");
        char part[PART_SIZE];

        copy_part(part, text, length);
        BXC_TRY(add_days(part, &days, error));
        text += length;
    } while (*text++ == ',');
    schedule->days = (uint8_t)(days & BXC_EVERY_DAY ? BXC_EVERY_DAY : days);
    return BXC_OK;
}

/* ---- Hours */

static bool is_end_of_day(const char *text)
{
    struct bxc_scan scan = bxc_scan_of(text);

    return (bxc_scan_text(&scan, "24:00:00") || bxc_scan_text(&scan, "24:00")) &&
           bxc_scan_ended(&scan);
}

static enum bxc_status add_hours(const char *text, struct bxc_schedule *schedule,
                                 struct bxc_error *error)
{
    struct range range;
    struct bxc_time from;
    struct bxc_time until = {23, 59, 59};

    if (!split_range(text, "-", &range))
        return BXC_FAIL(error, BXC_BAD_INPUT, "expected hours such as 08:30..17:45, not '%.60s'",
                        text);
    BXC_TRY(bxc_parse_time(range.first, &from, error));
    if (!is_end_of_day(range.last))
        BXC_TRY(bxc_parse_time(range.last, &until, error));
    if (bxc_time_seconds(from) == bxc_time_seconds(until))
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "the hours end when they begin; leave them out to play all day");
    if (schedule->card_hours && schedule->hour_count > 0)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "'card-hours' is the one period of a card's program, so there can be no "
                        "other; 'hours' takes several");
    if (schedule->hour_count == BXC_SCHEDULE_MAX_HOURS)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "too many hours: the limit for a program is %d ranges",
                        BXC_SCHEDULE_MAX_HOURS);
    schedule->hours[schedule->hour_count++] =
        (struct bxc_span){bxc_time_seconds(from), bxc_time_seconds(until)};
    return BXC_OK;
}

enum bxc_status bxc_parse_hours(const char *text, struct bxc_schedule *schedule,
                                struct bxc_error *error)
{
    return add_list(text, add_hours, schedule, error);
}

enum bxc_status bxc_parse_card_hours(const char *text, struct bxc_schedule *schedule,
                                     struct bxc_error *error)
{
    schedule->card_hours = true;
    return bxc_parse_hours(text, schedule, error);
}

bool bxc_schedule_has_night(const struct bxc_schedule *schedule)
{
    for (size_t i = 0; i < schedule->hour_count; i++) {
        if (schedule->hours[i].last < schedule->hours[i].first)
            return true;
    }
    return false;
}

/* ---- Back to words */

void bxc_put_dates(struct bxc_buffer *out, const struct bxc_program *program)
{
    if (program->first_day.year == BXC_ANY_YEAR)
        return;
    bxc_put_date(out, program->first_day);
    bxc_put_text(out, "..");
    bxc_put_date(out, program->last_day);
}

void bxc_put_days(struct bxc_buffer *out, const struct bxc_program *program)
{
    const char *separator = "";

    if (program->days & BXC_EVERY_DAY)
        return;
    if (program->days == 0)
        bxc_put_text(out, "none");
    for (int day = MONDAY; day <= SUNDAY; day++) {
        int first = day;

        if (!(program->days >> day & 1))
            continue;
        while (program->days >> (day + 1) & 1)
            day++;
        bxc_put_format(out, "%s%s", separator, bxc_word_name(day_words, first));
        if (day > first)
            bxc_put_format(out, "%s%s", day > first + 1 ? "-" : ",", bxc_word_name(day_words, day));
        separator = ",";
    }
}

void bxc_put_hours(struct bxc_buffer *out, const struct bxc_program *program)
{
    if (!program->has_hours)
        return;
    bxc_put_time(out, program->from);
    bxc_put_text(out, "..");
    bxc_put_time(out, program->until);
}
