#include "base/calendar.h"

#include <time.h>

#include "base/scan.h"

static unsigned month_days(unsigned year, unsigned month)
{
    static const uint8_t days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);

    return days[month - 1] + (month == 2 && leap ? 1U : 0U);
}

bool bxc_date_valid(struct bxc_date date)
{
    return date.year >= BXC_FIRST_YEAR && date.year <= BXC_LAST_YEAR && date.month >= 1 &&
           date.month <= 12 && date.day >= 1 && date.day <= month_days(date.year, date.month);
}

bool bxc_time_valid(struct bxc_time time)
{
    return time.hour < 24 && time.minute < 60 && time.second < 60;
}

int32_t bxc_date_days(struct bxc_date date)
{
    /* Years that start in March put the leap day last. 719,468 days lie before 1970. */
    int32_t year = date.year - (date.month <= 2);
    int32_t month = (date.month + 9) % 12;
    int32_t day_of_year = (153 * month + 2) / 5 + date.day - 1;

    return year * 365 + year / 4 - year / 100 + year / 400 + day_of_year - 719468;
}

uint8_t bxc_date_weekday(struct bxc_date date)
{
    return bxc_day_weekday(bxc_date_days(date));
}

struct bxc_date bxc_day_date(int32_t day)
{
    return bxc_moment_at((int64_t)day * BXC_DAY_SECONDS).date;
}

uint8_t bxc_day_weekday(int32_t day)
{
    /* Day 0 was a Thursday. */
    return (uint8_t)((day % 7 + 10) % 7 + 1);
}

int32_t bxc_time_seconds(struct bxc_time time)
{
    return (time.hour * 60 + time.minute) * 60 + time.second;
}

int64_t bxc_moment_seconds(struct bxc_moment moment)
{
    return (int64_t)bxc_date_days(moment.date) * BXC_DAY_SECONDS + bxc_time_seconds(moment.time);
}

static struct bxc_moment moment_of(const struct tm *parts)
{
    return (struct bxc_moment){
        {(uint16_t)(parts->tm_year + 1900), (uint8_t)(parts->tm_mon + 1), (uint8_t)parts->tm_mday},
        {(uint8_t)parts->tm_hour, (uint8_t)parts->tm_min, (uint8_t)BXC_MIN(parts->tm_sec, 59)},
    };
}

/* Not by gmtime(): time_t has 32 bits with older C libraries, whatever the build asks for. */
struct bxc_moment bxc_moment_at(int64_t seconds)
{
    int32_t second = (int32_t)((seconds % BXC_DAY_SECONDS + BXC_DAY_SECONDS) % BXC_DAY_SECONDS);
    int32_t days = (int32_t)((seconds - second) / BXC_DAY_SECONDS);
    /* This year is never too early, so it and then the month are counted down to the day. */
    struct bxc_date date = {(uint16_t)(1970 + days / (days < 0 ? 366 : 365)), 1, 1};

    while (date.year > 1 && bxc_date_days(date) > days)
        date.year--;
    for (date.month = 12; date.month > 1 && bxc_date_days(date) > days;)
        date.month--;
    date.day = (uint8_t)(1 + days - bxc_date_days(date));
    return (struct bxc_moment){
        date, {(uint8_t)(second / 3600), (uint8_t)(second / 60 % 60), (uint8_t)(second % 60)}};
}

struct bxc_moment bxc_moment_now(void)
{
    time_t now = time(nullptr);
    struct tm parts = {};

    localtime_r(&now, &parts);
    return moment_of(&parts);
}

static bool scan_date_separator(struct bxc_scan *scan, const char *unit)
{
    return bxc_scan_text(scan, "-") || bxc_scan_text(scan, "/") || bxc_scan_text(scan, ".") ||
           bxc_scan_text(scan, unit);
}

static enum bxc_status scan_date(struct bxc_scan *scan, const char *text, struct bxc_date *date,
                                 struct bxc_error *error)
{
    uint64_t year;
    uint64_t month;
    uint64_t day;
    size_t year_digits = bxc_scan_digits(scan, 10, &year);

    if (year_digits == 0 || !scan_date_separator(scan, "年") ||
        bxc_scan_digits(scan, 10, &month) == 0 || !scan_date_separator(scan, "月") ||
        bxc_scan_digits(scan, 10, &day) == 0)
        return BXC_FAIL(error, BXC_BAD_INPUT, "expected a date such as 2026-12-21, not '%.60s'",
                        text);
    if (!bxc_scan_text(scan, "日"))
        bxc_scan_text(scan, "号");
    if (year_digits < 4)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "the date '%.60s' is ambiguous; write the full year first, as in "
                        "2026-12-21",
                        text);
    if (year < BXC_FIRST_YEAR || year > BXC_LAST_YEAR)
        return BXC_FAIL(error, BXC_BAD_INPUT, "the year in '%.60s' is not from %d to %d", text,
                        BXC_FIRST_YEAR, BXC_LAST_YEAR);
    if (month < 1 || month > 12)
        return BXC_FAIL(error, BXC_BAD_INPUT, "there is no date '%.60s': months run from 1 to 12",
                        text);

    unsigned last_day = month_days((unsigned)year, (unsigned)month);
    if (day < 1 || day > last_day)
        return BXC_FAIL(error, BXC_BAD_INPUT, "there is no date '%.60s': that month has %u days",
                        text, last_day);
    *date = (struct bxc_date){(uint16_t)year, (uint8_t)month, (uint8_t)day};
    return BXC_OK;
}

/* Reads a time that runs to the end of the text. */
static enum bxc_status scan_time(struct bxc_scan *scan, const char *text, struct bxc_time *time,
                                 struct bxc_error *error)
{
    uint64_t hour;
    uint64_t minute;
    uint64_t second = 0;

    if (bxc_scan_digits(scan, 10, &hour) == 0 || !bxc_scan_text(scan, ":") ||
        bxc_scan_digits(scan, 10, &minute) != 2 ||
        (bxc_scan_text(scan, ":") && bxc_scan_digits(scan, 10, &second) != 2) ||
        !bxc_scan_ended(scan))
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "expected a time such as 08:30 or 17:45:30, not '%.60s'", text);
    if (hour > 23 || minute > 59 || second > 59)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "there is no time '%.60s': a day runs from 00:00 to 23:59:59", text);
    *time = (struct bxc_time){(uint8_t)hour, (uint8_t)minute, (uint8_t)second};
    return BXC_OK;
}

enum bxc_status bxc_parse_date(const char *text, struct bxc_date *date, struct bxc_error *error)
{
    struct bxc_scan scan = bxc_scan_of(text);

    BXC_TRY(scan_date(&scan, text, date, error));
    if (!bxc_scan_ended(&scan))
        return BXC_FAIL(error, BXC_BAD_INPUT, "expected only a date, not '%.60s'", text);
    return BXC_OK;
}

enum bxc_status bxc_parse_time(const char *text, struct bxc_time *time, struct bxc_error *error)
{
    struct bxc_scan scan = bxc_scan_of(text);

    return scan_time(&scan, text, time, error);
}

enum bxc_status bxc_parse_moment(const char *text, struct bxc_moment *moment,
                                 struct bxc_error *error)
{
    struct bxc_scan scan = bxc_scan_of(text);

    *moment = (struct bxc_moment){};
    BXC_TRY(scan_date(&scan, text, &moment->date, error));
    if (bxc_scan_ended(&scan))
        return BXC_OK;
    if (!bxc_scan_text(&scan, "t"))
        bxc_scan_spaces(&scan);
    return scan_time(&scan, text, &moment->time, error);
}

void bxc_put_date(struct bxc_buffer *buffer, struct bxc_date date)
{
    bxc_put_format(buffer, "%04u-%02u-%02u", date.year, date.month, date.day);
}

void bxc_put_time(struct bxc_buffer *buffer, struct bxc_time time)
{
    bxc_put_format(buffer, "%02u:%02u", time.hour, time.minute);
    if (time.second != 0)
        bxc_put_format(buffer, ":%02u", time.second);
}

void bxc_put_moment(struct bxc_buffer *buffer, struct bxc_moment moment)
{
    bxc_put_date(buffer, moment.date);
    bxc_put_format(buffer, "T%02u:%02u:%02u", moment.time.hour, moment.time.minute,
                   moment.time.second);
}
