/* Random schedules against what their compiled bytes would play.
 *
 * Neither side uses the product's idea of a schedule. The source's side asks, moment by moment,
 * whether any period covers it. The card's side reads the bytes by the protocol document's table,
 * and both take their calendar from the C library. */
#include <time.h>

#include "base/random.h"
#include "tests/compiler/sources.h"

enum {
    DAY_S = 86400,
    FIRST_DAY = 20790, /* 2026-12-03: the dates run over a new year */
    DAY_SPREAD = 70,
    MOST_PROGRAMS = 4,
    MOST_RANGES = 3,
    MOST_FILES = 400,
};

struct wish {
    int dates[MOST_RANGES][2];   /* days since 1970 */
    int minutes[MOST_RANGES][2]; /* since midnight, up to 24:00 */
    size_t date_count, hour_count;
    unsigned weekdays; /* bit 0 for Monday */
    bool exclusive;
};

struct wishes {
    struct wish items[MOST_PROGRAMS];
    size_t count;
};

struct day {
    int number;
    int date;    /* as 20261221 */
    int weekday; /* 0 for Monday */
};

static struct day day_of(int number)
{
    time_t seconds = (time_t)number * DAY_S;
    struct tm parts;

    gmtime_r(&seconds, &parts);
    return (struct day){number,
                        (parts.tm_year + 1900) * 10000 + (parts.tm_mon + 1) * 100 + parts.tm_mday,
                        (parts.tm_wday + 6) % 7};
}

/* ---- What the source asks for */

static bool has_day(const struct wish *wish, struct day day)
{
    bool dated = wish->date_count == 0;

    for (size_t i = 0; i < wish->date_count; i++)
        dated |= day.number >= wish->dates[i][0] && day.number <= wish->dates[i][1];
    return dated && (wish->weekdays >> day.weekday & 1);
}

/* Whether hours that begin on that day cover a second, counted from that day's start. Hours include
 * their last second, unless that is midnight. */
static bool covers(const struct wish *wish, struct day day, int second)
{
    bool covered = wish->hour_count == 0 && second < DAY_S;

    for (size_t i = 0; i < wish->hour_count; i++) {
        int from = wish->minutes[i][0] * 60;
        int until = wish->minutes[i][1] * 60;

        until += until < from ? DAY_S : 0;
        covered |= second >= from && second <= (until == DAY_S ? until - 1 : until);
    }
    return covered && has_day(wish, day);
}

static bool should_play(const struct wishes *wishes, const struct wish *wish, struct day eve,
                        struct day day, int second)
{
    bool from_today = covers(wish, day, second);
    bool from_eve = covers(wish, eve, DAY_S + second);

    for (size_t i = 0; i < wishes->count && !wish->exclusive; i++) {
        const struct wish *other = &wishes->items[i];

        if (other->exclusive && (has_day(other, day) || covers(other, eve, DAY_S + second)))
            return false;
        from_eve &= !(other->exclusive && has_day(other, eve));
    }
    return from_today || from_eve;
}

/* ---- What a card would do */

struct card_program {
    int duration_s; /* which tells the source's programs apart */
    int first_date, last_date, from_s, until_s;
    unsigned week;
};

static int bcd(uint8_t byte)
{
    assert_true(byte >> 4 <= 9 && (byte & 15) <= 9);
    return (byte >> 4) * 10 + (byte & 15);
}

static int date_at(const uint8_t *at)
{
    int year = bcd(at[1]) * 100 + bcd(at[0]);

    assert_in_range(year, 1900, 2099);
    return year * 10000 + bcd(at[2]) * 100 + bcd(at[3]);
}

static int second_at(const uint8_t *at)
{
    return bcd(at[0]) * 3600 + bcd(at[1]) * 60 + bcd(at[2]);
}

static struct card_program read_program(const uint8_t *file)
{
    enum { DURATION = 10, LIFE = 13, WEEK = 21, PERIODS = 23, PERIOD = 24 };
    struct card_program program = {file[DURATION], 0, INT32_MAX, 0, DAY_S - 1, file[WEEK]};

    if (file[LIFE + 1] != 0xFF) {
        program.first_date = date_at(file + LIFE);
        program.last_date = date_at(file + LIFE + 4);
    }
    assert_in_range(file[PERIODS], 0, 1);
    if (file[PERIODS] == 1) {
        program.from_s = second_at(file + PERIOD);
        program.until_s = second_at(file + PERIOD + 3);
    }
    assert_true(program.first_date <= program.last_date);
    assert_true(program.from_s < program.until_s && program.until_s < DAY_S);
    return program;
}

static bool card_plays(const struct card_program *program, struct day day, int second)
{
    return day.date >= program->first_date && day.date <= program->last_date &&
           (program->week & (1U | 2U << day.weekday)) && second >= program->from_s &&
           second <= program->until_s;
}

/* ---- Making cases */

static int below(struct bxc_random *random, int limit)
{
    return (int)bxc_random_below(random, (uint32_t)limit);
}

/* Mostly from a few values, so that hours often touch and overlap. */
static int random_minute(struct bxc_random *random)
{
    return below(random, 4) == 0 ? below(random, 24 * 60) : below(random, 8) * 180;
}

static struct wish random_wish(struct bxc_random *random)
{
    struct wish wish = {.date_count = below(random, MOST_RANGES + 1),
                        .hour_count = below(random, MOST_RANGES + 1)};

    wish.weekdays = below(random, 2) ? 0x7F : 1 + below(random, 0x7F);
    wish.exclusive = below(random, 3) == 0 && (wish.date_count > 0 || wish.weekdays != 0x7F);
    for (size_t i = 0; i < wish.date_count; i++) {
        int longest = below(random, 3) == 0 ? 40 : 4;

        wish.dates[i][0] = FIRST_DAY + below(random, DAY_SPREAD);
        wish.dates[i][1] = wish.dates[i][0] + below(random, longest);
    }
    for (size_t i = 0; i < wish.hour_count; i++) {
        wish.minutes[i][0] = random_minute(random);
        wish.minutes[i][1] = random_minute(random);
        if (wish.minutes[i][1] == wish.minutes[i][0])
            wish.minutes[i][1] = 24 * 60;
    }
    return wish;
}

static void put_wish(struct bxc_buffer *out, const struct wish *wish, size_t index)
{
    static const char *const names[] = {"mon", "tue", "wed", "thu", "fri", "sat", "sun"};
    const char *opening = "; days ";

    bxc_put_format(out, "program P%03zu { duration %zus", index, index + 1);
    for (size_t i = 0; i < 2 * wish->date_count; i++) {
        int date = day_of(wish->dates[i / 2][i % 2]).date;

        bxc_put_text(out, i == 0 ? "; dates" : "");
        bxc_put_format(out, "%s%d-%02d-%02d", i % 2 ? ".." : " ", date / 10000, date / 100 % 100,
                       date % 100);
    }
    for (size_t i = 0; i < 2 * wish->hour_count; i++) {
        int minute = wish->minutes[i / 2][i % 2];

        bxc_put_text(out, i == 0 ? "; hours" : "");
        bxc_put_format(out, "%s%02d:%02d", i % 2 ? ".." : " ", minute / 60, minute % 60);
    }
    for (size_t day = 0; day < BXC_COUNT(names) && wish->weekdays != 0x7F; day++) {
        if (wish->weekdays >> day & 1) {
            bxc_put_format(out, "%s%s", opening, names[day]);
            opening = ",";
        }
    }
    bxc_put_format(out, "%s; area { size 8x16; text \"a\" } }\n",
                   wish->exclusive ? "; exclusive" : "");
}

/* ---- Comparing */

struct trial {
    struct wishes wishes;
    const char *source;
    struct card_program programs[MOST_FILES];
    size_t program_count;
    bool is_edge[24 * 60]; /* minutes at which the source or the card may change */
};

static void compare_moment(const struct trial *trial, struct day eve, struct day day, int second)
{
    int playing[MOST_PROGRAMS] = {};

    for (size_t i = 0; i < trial->program_count; i++)
        playing[trial->programs[i].duration_s - 1] += card_plays(&trial->programs[i], day, second);
    for (size_t i = 0; i < trial->wishes.count; i++) {
        if (playing[i] != should_play(&trial->wishes, &trial->wishes.items[i], eve, day, second))
            fail_msg("%d files of P%03zu play on %d at second %d:\n%s", playing[i], i, day.date,
                     second, trial->source);
    }
}

static void compare_days(const struct trial *trial, int first, int count)
{
    static const int offsets_s[] = {-120, -60, -1, 0, 1, 60, 120};

    for (int number = first; number < first + count; number++) {
        struct day eve = day_of(number - 1);
        struct day day = day_of(number);

        for (int minute = 0; minute < 24 * 60; minute++) {
            for (size_t i = 0; trial->is_edge[minute] && i < BXC_COUNT(offsets_s); i++)
                compare_moment(trial, eve, day, (minute * 60 + offsets_s[i] + DAY_S) % DAY_S);
        }
    }
}

static void make_trial(struct trial *trial, uint64_t seed)
{
    struct bxc_random random = {seed};
    struct bxc_buffer source = {};

    *trial = (struct trial){.wishes.count = 1 + seed % MOST_PROGRAMS, .is_edge[0] = true};
    for (size_t i = 0; i < trial->wishes.count; i++) {
        struct wish *wish = &trial->wishes.items[i];

        *wish = random_wish(&random);
        put_wish(&source, wish, i);
        for (size_t j = 0; j < 2 * wish->hour_count; j++)
            trial->is_edge[wish->minutes[j / 2][j % 2] % (24 * 60)] = true;
    }
    trial->source = (const char *)keep(&source).data;

    struct attempt result = attempt(trial->source);
    assert_int_equal(result.status, BXC_OK);
    assert_in_range(result.compiled.files.count, trial->wishes.count, MOST_FILES);
    for (size_t i = 0; i < result.compiled.files.count; i++) {
        struct card_program program = read_program(result.compiled.files.items[i].bytes.data);

        assert_in_range(program.duration_s, 1, trial->wishes.count);
        trial->programs[trial->program_count++] = program;
        trial->is_edge[program.from_s / 60] = trial->is_edge[program.until_s / 60] = true;
    }
}

TEST(the_card_plays_each_program_once_exactly_when_the_source_says)
{
    enum { YEAR_1902 = -24837, YEAR_2037 = 24472 }; /* as far as any time_t reaches */
    static struct trial trial;
    size_t split_count = 0;

    for (uint64_t seed = 0; seed < 1000; seed++) {
        make_trial(&trial, seed);
        compare_days(&trial, FIRST_DAY - 10, DAY_SPREAD + 60);
        compare_days(&trial, YEAR_1902, 7);
        compare_days(&trial, YEAR_2037, 7);
        split_count += trial.program_count > trial.wishes.count;
    }
    assert_in_range(split_count, 600, 1000);
}

/* Release 1 sent every schedule so, and its sources must keep their bytes. */
TEST(one_range_within_a_day_is_sent_as_written)
{
    for (uint64_t seed = 0; seed < 500; seed++) {
        struct bxc_random random = {seed};
        struct wish wish = random_wish(&random);
        struct bxc_buffer source = {};

        wish.exclusive = false;
        wish.date_count = BXC_MIN(wish.date_count, 1);
        wish.hour_count = wish.minutes[0][0] < wish.minutes[0][1];
        put_wish(&source, &wish, 0);

        struct attempt result = attempt((const char *)keep(&source).data);
        struct card_program program = read_program(compiled_file(&result.compiled, "P000").data);
        assert_int_equal(result.compiled.files.count, 1);
        assert_int_equal(program.week, wish.weekdays == 0x7F ? 1 : wish.weekdays << 1);
        assert_int_equal(program.first_date, wish.date_count ? day_of(wish.dates[0][0]).date : 0);
        assert_int_equal(program.last_date,
                         wish.date_count ? day_of(wish.dates[0][1]).date : INT32_MAX);
        assert_int_equal(program.from_s, wish.hour_count ? wish.minutes[0][0] * 60 : 0);
        assert_int_equal(program.until_s,
                         BXC_MIN(wish.hour_count ? wish.minutes[0][1] * 60 : DAY_S, DAY_S - 1));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_card_plays_each_program_once_exactly_when_the_source_says),
        cmocka_unit_test(one_range_within_a_day_is_sent_as_written),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
