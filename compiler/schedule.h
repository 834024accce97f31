/* A program's dates, days and hours, as a source writes them. compiler/periods.h turns them into
 * what a card can hold. */
#ifndef BXC_COMPILER_SCHEDULE_H
#define BXC_COMPILER_SCHEDULE_H

#include "formats/program.h"

enum { BXC_SCHEDULE_MAX_DATES = 100, BXC_SCHEDULE_MAX_HOURS = 32 }; /* ranges in one program */

/* Days since 1970, or seconds since midnight. Both ends are included, as they are on a card. */
struct bxc_span {
    int32_t first, last;
};

/* It has no padding, so equal schedules are equal bytes. */
struct bxc_schedule {
    struct bxc_span dates[BXC_SCHEDULE_MAX_DATES]; /* as written: in any order, and may overlap */
    struct bxc_span hours[BXC_SCHEDULE_MAX_HOURS]; /* likewise; a night ends before it begins */
    uint16_t date_count, hour_count;               /* 0 for no limit */
    uint8_t days;                                  /* as in a struct bxc_program */
    uint8_t exclusive;
    uint16_t card_hours; /* the one range of hours is left to the card, even past midnight */
};

/* What a program block states. The dates, days and hours of `program` are not used. */
struct bxc_stated_program {
    struct bxc_program program;
    struct bxc_schedule schedule;
};

/* Whether any of its hours cross midnight. */
bool bxc_schedule_has_night(const struct bxc_schedule *schedule);

/* Adds a list, parted by spaces or commas, of ranges such as 2026-12-21..2027-01-31 and of single
 * dates. */
enum bxc_status bxc_parse_dates(const char *text, struct bxc_schedule *schedule,
                                struct bxc_error *error);

/* mon-fri, sat,sun or fri-mon,wed; also weekdays, weekends and daily. */
enum bxc_status bxc_parse_days(const char *text, struct bxc_schedule *schedule,
                               struct bxc_error *error);

/* Adds a list of ranges such as 08:30..17:45:30. An end of 24:00 is the day's last second. */
enum bxc_status bxc_parse_hours(const char *text, struct bxc_schedule *schedule,
                                struct bxc_error *error);

/* One such range, for a schedule that has no other. */
enum bxc_status bxc_parse_card_hours(const char *text, struct bxc_schedule *schedule,
                                     struct bxc_error *error);

/* Each appends a card's program's, or nothing where it has no such limit. */
void bxc_put_dates(struct bxc_buffer *out, const struct bxc_program *program);
void bxc_put_days(struct bxc_buffer *out, const struct bxc_program *program);
void bxc_put_hours(struct bxc_buffer *out, const struct bxc_program *program);

#endif
