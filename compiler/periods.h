/* From a schedule to the periods that a card's programs can hold: each is one run of dates, some
 * days of the week, and hours within one day.
 *
 * The hours after midnight belong to the day on which they began. An exclusive schedule takes the
 * whole of each day on which its hours begin, and any small hours that it runs into. Another
 * schedule is silent for that time, and a night of its own that would have begun on such a day does
 * not begin at all. */
#ifndef BXC_COMPILER_PERIODS_H
#define BXC_COMPILER_PERIODS_H

#include "compiler/schedule.h"

struct bxc_periods {
    /* Only their dates, days and hours are set. No two of them play at once. They are in the order
     * of their first dates, so that adding a later date to a schedule adds to the end. */
    const struct bxc_program *items;
    size_t count; /* 0 if it never plays; past BXC_PROGRAM_NUMBERS, some may be left out */
    bool cut;     /* an exclusive schedule has taken some of its time */
};

/* The periods live in the arena. A schedule that a card can hold as it is, and that loses no time,
 * gives one period that is just as it was written. */
struct bxc_periods bxc_periods_of(const struct bxc_schedule *schedule,
                                  const struct bxc_schedule *const *exclusives,
                                  size_t exclusive_count, struct bxc_arena *arena);

/* Whether the dates and the days both allow that day, counted from 1970. */
bool bxc_schedule_has_day(const struct bxc_schedule *schedule, int32_t day);

/* How far its nights run into the next day, in seconds; 0 if none does. */
int32_t bxc_schedule_small_hours_s(const struct bxc_schedule *schedule);

#endif
