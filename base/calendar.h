/* Dates and times of day as a sign's clock has them: local, with no time zone. */
#ifndef BXC_BASE_CALENDAR_H
#define BXC_BASE_CALENDAR_H

#include "base/buffer.h"

enum { BXC_FIRST_YEAR = 1900, BXC_LAST_YEAR = 2099, BXC_DAY_SECONDS = 24 * 60 * 60 };

struct bxc_date {
    uint16_t year;
    uint8_t month; /* 1 to 12 */
    uint8_t day;
};

struct bxc_time {
    uint8_t hour, minute, second;
};

struct bxc_moment {
    struct bxc_date date;
    struct bxc_time time;
};

/* A real day in the years that cards know. */
bool bxc_date_valid(struct bxc_date date);
bool bxc_time_valid(struct bxc_time time);

/* Days since 1970-01-01, which orders dates. */
int32_t bxc_date_days(struct bxc_date date);

/* 1 for Monday to 7 for Sunday. */
uint8_t bxc_date_weekday(struct bxc_date date);

/* The date and the weekday of a count of days since 1970-01-01. */
struct bxc_date bxc_day_date(int32_t day);
uint8_t bxc_day_weekday(int32_t day);

/* Seconds since midnight. */
int32_t bxc_time_seconds(struct bxc_time time);

/* Seconds since 1970-01-01T00:00:00 on the same clock, and back. */
int64_t bxc_moment_seconds(struct bxc_moment moment);
struct bxc_moment bxc_moment_at(int64_t seconds);

/* This computer's local time. */
struct bxc_moment bxc_moment_now(void);

/* 2026-12-21, 2026/12/21, 2026.12.21 or 2026年12月21日. The year comes first: 03/04/2026 is
 * refused as ambiguous. */
enum bxc_status bxc_parse_date(const char *text, struct bxc_date *date, struct bxc_error *error);

/* 8:30 or 08:30:15. */
enum bxc_status bxc_parse_time(const char *text, struct bxc_time *time, struct bxc_error *error);

/* A date, then optionally T or a space and a time. */
enum bxc_status bxc_parse_moment(const char *text, struct bxc_moment *moment,
                                 struct bxc_error *error);

/* "2026-12-21"; "08:30", with seconds unless they are 0; "2026-12-21T08:30:00". */
void bxc_put_date(struct bxc_buffer *buffer, struct bxc_date date);
void bxc_put_time(struct bxc_buffer *buffer, struct bxc_time time);
void bxc_put_moment(struct bxc_buffer *buffer, struct bxc_moment moment);

#endif
