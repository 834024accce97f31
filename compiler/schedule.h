/* A program's dates, days and hours, as a source writes them. */
#ifndef BXC_COMPILER_SCHEDULE_H
#define BXC_COMPILER_SCHEDULE_H

#include "formats/program.h"

/* 2026-12-21..2027-01-31, or one date for that day alone. */
enum bxc_status bxc_parse_dates(const char *text, struct bxc_program *program,
                                struct bxc_error *error);

/* mon-fri, sat,sun or fri-mon,wed; also weekdays, weekends and daily. */
enum bxc_status bxc_parse_days(const char *text, struct bxc_program *program,
                               struct bxc_error *error);

/* 08:30..17:45:30. An end of 24:00 is the day's last second. */
enum bxc_status bxc_parse_hours(const char *text, struct bxc_program *program,
                                struct bxc_error *error);

/* Each appends nothing where the program has no such limit. */
void bxc_put_dates(struct bxc_buffer *out, const struct bxc_program *program);
void bxc_put_days(struct bxc_buffer *out, const struct bxc_program *program);
void bxc_put_hours(struct bxc_buffer *out, const struct bxc_program *program);

#endif
