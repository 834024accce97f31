/* The work has three steps:
 * 1. Pick sample days that stand for all the days that a card knows.
 * 2. Work out the hours of each sample day, joining those that touch.
 * 3. For each range of hours, cover the samples that have it with few runs of dates and weekdays.
 */
#include "compiler/periods.h"

#include <stdlib.h>

#include "formats/parts.h"

enum {
    WEEK_DAYS = 7,
    ALL_WEEKDAYS = 0x7F, /* a set of weekdays here has bit 0 for Monday */
    LAST_SECOND = BXC_DAY_SECONDS - 1,

    /* Between two dates at which a schedule changes, every week is like the last. So a stretch is
     * sampled at its ends only: a day for a night that runs into it, a week for a run of dates to
     * end in and one for the next to begin in; and the last week, for that run to meet each
     * weekday. */
    OPENING_SAMPLES = 1 + 2 * WEEK_DAYS,
    CLOSING_SAMPLES = WEEK_DAYS,
};

/* A range of hours that one sample day has. */
struct slot {
    struct bxc_span hours;
    size_t sample;
};

struct work {
    const struct bxc_schedule *schedule;
    const struct bxc_schedule *const *exclusives;
    size_t exclusive_count;
    struct bxc_arena scratch;

    int32_t *samples; /* days, in order */
    size_t sample_count;
    struct slot *slots;
    size_t slot_count;
    bool *has_hours; /* for each sample, whether it has the hours that are being covered */
    unsigned steady; /* weekdays that a run must play whenever they fall within its dates */
    struct bxc_program *periods;
    size_t period_count;
    bool cut;
};

static struct bxc_span card_days(void)
{
    return (struct bxc_span){bxc_date_days((struct bxc_date){BXC_FIRST_YEAR, 1, 1}),
                             bxc_date_days((struct bxc_date){BXC_LAST_YEAR, 12, 31})};
}

static unsigned weekday_bit(int32_t day)
{
    return 1U << (bxc_day_weekday(day) - 1);
}

static int compare(int64_t a, int64_t b)
{
    return (a > b) - (a < b);
}

bool bxc_schedule_has_day(const struct bxc_schedule *schedule, int32_t day)
{
    if (!(schedule->days & (BXC_EVERY_DAY | weekday_bit(day) << 1)))
        return false;
    for (size_t i = 0; i < schedule->date_count; i++) {
        if (day >= schedule->dates[i].first && day <= schedule->dates[i].last)
            return true;
    }
    return schedule->date_count == 0;
}

int32_t bxc_schedule_small_hours_s(const struct bxc_schedule *schedule)
{
    int32_t end_s = 0;

    for (size_t i = 0; i < schedule->hour_count && !schedule->card_hours; i++) {
        if (schedule->hours[i].last < schedule->hours[i].first)
            end_s = BXC_MAX(end_s, schedule->hours[i].last);
    }
    return end_s;
}

/* ---- Sample days */

static int by_day(const void *left, const void *right)
{
    return compare(*(const int32_t *)left, *(const int32_t *)right);
}

static size_t add_changes(const struct bxc_schedule *schedule, int32_t *changes, size_t count)
{
    for (size_t i = 0; i < schedule->date_count; i++) {
        changes[count++] = schedule->dates[i].first;
        changes[count++] = schedule->dates[i].last + 1;
    }
    return count;
}

static void pick_samples(struct work *work)
{
    size_t range_count = 1 + (size_t)work->schedule->date_count;
    size_t count = 0;

    for (size_t i = 0; i < work->exclusive_count; i++)
        range_count += work->exclusives[i]->date_count;

    int32_t *changes = bxc_arena_alloc(&work->scratch, 2 * range_count, sizeof *changes);
    work->samples =
        bxc_arena_alloc(&work->scratch, 2 * range_count * (OPENING_SAMPLES + CLOSING_SAMPLES),
                        sizeof *work->samples);
    if (changes == nullptr || work->samples == nullptr)
        return;
    changes[count++] = card_days().first;
    changes[count++] = card_days().last + 1;
    count = add_changes(work->schedule, changes, count);
    for (size_t i = 0; i < work->exclusive_count; i++)
        count = add_changes(work->exclusives[i], changes, count);
    qsort(changes, count, sizeof *changes, by_day);

    for (size_t i = 1; i < count; i++) {
        for (int32_t day = changes[i - 1]; day < changes[i]; day++) {
            if (day == changes[i - 1] + OPENING_SAMPLES)
                day = BXC_MAX(day, changes[i] - CLOSING_SAMPLES);
            work->samples[work->sample_count++] = day;
        }
    }
}

/* ---- The hours of each */

/* How many of a day's first seconds the exclusive schedules take: BXC_DAY_SECONDS for all. */
static int32_t taken_s(const struct work *work, int32_t day)
{
    int32_t taken = 0;

    for (size_t i = 0; i < work->exclusive_count; i++) {
        int32_t end_s = bxc_schedule_small_hours_s(work->exclusives[i]);

        if (bxc_schedule_has_day(work->exclusives[i], day))
            return BXC_DAY_SECONDS;
        if (end_s > 0 && bxc_schedule_has_day(work->exclusives[i], day - 1))
            taken = BXC_MAX(taken, end_s + 1);
    }
    return taken;
}

/* Adds the hours that begin on a day, as far as midnight. */
static size_t add_own_hours(const struct bxc_schedule *schedule, struct bxc_span *hours,
                            size_t count)
{
    if (schedule->hour_count == 0)
        hours[count++] = (struct bxc_span){0, LAST_SECOND};
    for (size_t i = 0; i < schedule->hour_count; i++) {
        struct bxc_span range = schedule->hours[i];
        bool is_night = range.last < range.first;

        hours[count++] = (struct bxc_span){range.first, is_night ? LAST_SECOND : range.last};
        if (is_night && schedule->card_hours)
            hours[count++] = (struct bxc_span){0, range.last};
    }
    return count;
}

/* Adds the end of the night before, if that night began. */
static size_t add_small_hours(struct work *work, int32_t day, struct bxc_span *hours, size_t count)
{
    int32_t end_s = bxc_schedule_small_hours_s(work->schedule);

    if (end_s == 0 || !bxc_schedule_has_day(work->schedule, day - 1))
        return count;
    if (taken_s(work, day - 1) == BXC_DAY_SECONDS)
        work->cut = true;
    else
        hours[count++] = (struct bxc_span){0, end_s};
    return count;
}

static int by_hours(const void *left, const void *right)
{
    const struct bxc_span *a = left;
    const struct bxc_span *b = right;

    return a->first != b->first ? compare(a->first, b->first) : compare(a->last, b->last);
}

static void add_slot(struct work *work, struct slot slot)
{
    /* A single second shows nothing, and what a card makes of hours that end as they begin is not
     * known. */
    if (slot.hours.first >= slot.hours.last)
        return;

    struct slot *slots = bxc_arena_grow(&work->scratch, work->slots, work->slot_count, sizeof slot);
    if (slots != nullptr) {
        work->slots = slots;
        slots[work->slot_count++] = slot;
    }
}

static void add_slots(struct work *work, size_t sample)
{
    int32_t day = work->samples[sample];
    struct bxc_span hours[BXC_SCHEDULE_MAX_HOURS + 1];
    size_t count = add_small_hours(work, day, hours, 0);

    if (bxc_schedule_has_day(work->schedule, day))
        count = add_own_hours(work->schedule, hours, count);
    if (count == 0)
        return;
    qsort(hours, count, sizeof *hours, by_hours);

    int32_t free_from_s = taken_s(work, day);
    work->cut |= hours[0].first < free_from_s;
    for (size_t i = 0; i < count;) {
        struct bxc_span joined = hours[i++];

        for (; i < count && hours[i].first <= joined.last + 1; i++)
            joined.last = BXC_MAX(joined.last, hours[i].last);
        joined.first = BXC_MAX(joined.first, free_from_s);
        add_slot(work, (struct slot){joined, sample});
    }
}

/* ---- Covering the days that have one range of hours */

struct run {
    size_t first, last; /* samples */
    unsigned on, off;   /* the weekdays between them that play, and those that do not */
};

static bool is_wanted(const struct work *work, size_t sample, unsigned weekdays)
{
    return work->has_hours[sample] && (weekday_bit(work->samples[sample]) & weekdays) != 0;
}

/* Finds the longest run, from the next wanted sample, in which each weekday plays always or never.
 * Samples on other `weekdays` are not wanted. False if none is left. */
static bool find_run(const struct work *work, size_t from, unsigned weekdays, struct run *run)
{
    unsigned off = 0;

    while (from < work->sample_count && !is_wanted(work, from, weekdays))
        from++;
    *run = (struct run){.first = from};
    for (size_t i = from; i < work->sample_count; i++) {
        unsigned weekday = weekday_bit(work->samples[i]);
        bool wanted = is_wanted(work, i, weekdays);

        if (weekday & (wanted ? off : run->on | work->steady))
            break;
        if (wanted)
            *run = (struct run){from, i, run->on | weekday, off};
        else
            off |= weekday;
    }
    return run->on != 0;
}

static size_t count_runs(const struct work *work, unsigned weekdays)
{
    size_t count = 0;
    struct run run;

    for (size_t from = 0; find_run(work, from, weekdays, &run); from = run.last + 1)
        count++;
    return count;
}

/* A run whose weekdays let it reach an end of the card's calendar is written as doing so. */
static struct bxc_span dates_of(const struct work *work, const struct run *run, unsigned weekdays)
{
    struct bxc_span dates = {work->samples[run->first], work->samples[run->last]};
    struct bxc_span widest = dates;
    struct bxc_span ends = card_days();

    while (!(weekday_bit(widest.first - 1) & weekdays))
        widest.first--;
    while (!(weekday_bit(widest.last + 1) & weekdays))
        widest.last++;
    return (struct bxc_span){widest.first <= ends.first ? ends.first : dates.first,
                             widest.last >= ends.last ? ends.last : dates.last};
}

static void set_dates(struct bxc_program *period, struct bxc_span dates)
{
    period->first_day = bxc_day_date(dates.first);
    period->last_day = bxc_day_date(dates.last);
}

static void set_hours(struct bxc_program *period, struct bxc_span hours)
{
    period->has_hours = true;
    period->from = bxc_moment_at(hours.first).time;
    period->until = bxc_moment_at(hours.last).time;
}

static void add_period(struct work *work, struct bxc_program period)
{
    struct bxc_program *periods =
        bxc_arena_grow(&work->scratch, work->periods, work->period_count, sizeof period);

    if (periods != nullptr) {
        work->periods = periods;
        periods[work->period_count++] = period;
    }
}

static void add_runs(struct work *work, unsigned weekdays, struct bxc_span hours)
{
    struct run run;

    for (size_t from = 0; find_run(work, from, weekdays, &run); from = run.last + 1) {
        struct bxc_program period = bxc_program_default();
        unsigned played = run.off != 0 ? run.on | work->steady : ALL_WEEKDAYS;
        struct bxc_span dates = dates_of(work, &run, played);

        if (dates.first != card_days().first || dates.last != card_days().last)
            set_dates(&period, dates);
        if (played != ALL_WEEKDAYS)
            period.days = (uint8_t)(played << 1);
        if (hours.first != 0 || hours.last != LAST_SECOND)
            set_hours(&period, hours);
        add_period(work, period);
    }
}

/* Runs that follow each other are nearly always best. But where, say, the Sundays of a few months
 * are cut out, it takes fewer to give the Sundays runs of their own. So this finds the best way to
 * part the week: for each set of weekdays, `split` is a subset to cover apart from the rest, or 0.
 * Gives the number of runs. */
static size_t plan_weekdays(const struct work *work, uint8_t split[ALL_WEEKDAYS + 1])
{
    size_t fewest[ALL_WEEKDAYS + 1] = {};

    for (unsigned set = 1; set <= ALL_WEEKDAYS; set++) {
        fewest[set] = count_runs(work, set);
        for (unsigned subset = (set - 1) & set; subset != 0; subset = (subset - 1) & set) {
            if (fewest[subset] + fewest[set ^ subset] < fewest[set]) {
                fewest[set] = fewest[subset] + fewest[set ^ subset];
                split[set] = (uint8_t)subset;
            }
        }
    }
    return fewest[ALL_WEEKDAYS];
}

static void cover(struct work *work, const uint8_t *split, unsigned weekdays, struct bxc_span hours)
{
    if (split[weekdays] == 0) {
        add_runs(work, weekdays, hours);
        return;
    }
    cover(work, split, split[weekdays], hours);
    cover(work, split, weekdays ^ split[weekdays], hours);
}

/* Whether a stretch that is sampled only at its ends has just some of these weekdays. Runs that
 * kept them all would break in each of its weeks, which the samples would not show. */
static bool has_partial_weeks(const struct work *work, unsigned weekdays)
{
    for (size_t i = 1; i < work->sample_count; i++) {
        unsigned wanted = 0;

        if (work->samples[i] == work->samples[i - 1] + 1)
            continue;
        for (size_t j = i; j < i + CLOSING_SAMPLES; j++)
            wanted |= work->has_hours[j] ? weekday_bit(work->samples[j]) : 0;
        if (wanted != 0 && wanted != weekdays)
            return true;
    }
    return false;
}

/* Runs that all keep the same `weekdays` are the easiest to read, so other ways are taken only if
 * they need fewer. */
static void cover_hours(struct work *work, unsigned weekdays, struct bxc_span hours)
{
    uint8_t split[ALL_WEEKDAYS + 1] = {};

    work->steady = weekdays;

    size_t steady_count =
        has_partial_weeks(work, weekdays) ? SIZE_MAX : count_runs(work, ALL_WEEKDAYS);
    work->steady = 0;
    if (steady_count == 1 || plan_weekdays(work, split) >= steady_count) {
        work->steady = weekdays;
        split[ALL_WEEKDAYS] = 0;
    }
    cover(work, split, ALL_WEEKDAYS, hours);
}

/* The slots are sorted by their hours. */
static void cover_slots(struct work *work)
{
    for (size_t end = 0; end < work->slot_count && work->period_count <= BXC_PROGRAM_NUMBERS;) {
        struct bxc_span hours = work->slots[end].hours;
        unsigned weekdays = 0;
        size_t start = end;

        for (; end < work->slot_count && by_hours(&work->slots[end].hours, &hours) == 0; end++) {
            work->has_hours[work->slots[end].sample] = true;
            weekdays |= weekday_bit(work->samples[work->slots[end].sample]);
        }
        cover_hours(work, weekdays, hours);
        while (start < end)
            work->has_hours[work->slots[start++].sample] = false;
    }
}

/* ---- The whole */

/* Orders periods by their first dates, and then by their hours, with those that begin at midnight
 * last: an evening keeps the program's name, rather than its small hours. */
static int64_t rank(const struct bxc_program *period)
{
    bool dated = period->first_day.year != BXC_ANY_YEAR;
    int64_t day = dated ? bxc_date_days(period->first_day) : card_days().first;
    int64_t second = (bxc_time_seconds(period->from) + LAST_SECOND) % BXC_DAY_SECONDS;

    return (day * BXC_DAY_SECONDS + second) * (UINT8_MAX + 1) + period->days;
}

static int by_rank(const void *left, const void *right)
{
    return compare(rank(left), rank(right));
}

static bool fits_a_card(const struct bxc_schedule *schedule)
{
    return schedule->date_count <= 1 && schedule->hour_count <= 1 &&
           (schedule->card_hours || !bxc_schedule_has_night(schedule));
}

static struct bxc_program as_written(const struct bxc_schedule *schedule)
{
    struct bxc_program period = bxc_program_default();

    period.days = schedule->days;
    if (schedule->date_count > 0)
        set_dates(&period, schedule->dates[0]);
    if (schedule->hour_count > 0)
        set_hours(&period, schedule->hours[0]);
    return period;
}

static void find_periods(struct work *work)
{
    bool fits = fits_a_card(work->schedule);

    if (!fits || work->exclusive_count > 0)
        pick_samples(work);
    for (size_t i = 0; i < work->sample_count; i++)
        add_slots(work, i);
    if (fits && !work->cut) {
        add_period(work, as_written(work->schedule));
        return;
    }
    work->has_hours = bxc_arena_alloc(&work->scratch, work->sample_count, sizeof(bool));
    if (work->has_hours == nullptr || work->slot_count == 0)
        return;
    qsort(work->slots, work->slot_count, sizeof *work->slots, by_hours);
    cover_slots(work);
    if (work->period_count > 1)
        qsort(work->periods, work->period_count, sizeof *work->periods, by_rank);
}

struct bxc_periods bxc_periods_of(const struct bxc_schedule *schedule,
                                  const struct bxc_schedule *const *exclusives,
                                  size_t exclusive_count, struct bxc_arena *arena)
{
    struct work work = {schedule, exclusives, .exclusive_count = exclusive_count};

    find_periods(&work);

    struct bxc_program *items = bxc_arena_alloc(arena, work.period_count, sizeof *items);
    struct bxc_periods periods = {items, .cut = work.cut};
    for (; items != nullptr && periods.count < work.period_count; periods.count++)
        items[periods.count] = work.periods[periods.count];
    arena->failed |= work.scratch.failed;
    bxc_arena_clear(&work.scratch);
    return periods;
}
