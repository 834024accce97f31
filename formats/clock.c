#include "formats/clock.h"

#include "formats/bcd.h"

enum { SUNDAY = 7 };

/* The bytes of a status clock, in the document's order. */
enum { CENTURY, YEAR, MONTH, DAY, WEEKDAY, HOUR, MINUTE, SECOND, CLOCK_SIZE };

static uint8_t weekday_of(const struct bxc_clock *clock)
{
    if (clock->weekday == 0 && bxc_date_valid(clock->moment.date))
        return bxc_date_weekday(clock->moment.date);
    return clock->weekday;
}

void bxc_put_clock(struct bxc_buffer *out, const struct bxc_clock *clock)
{
    bxc_put_bcd_date(out, clock->moment.date);
    bxc_put_bcd_time(out, clock->moment.time);
    bxc_put_u8(out, weekday_of(clock));
}

struct bxc_clock bxc_take_clock(struct bxc_reader *reader)
{
    struct bxc_clock clock = {};

    clock.moment.date = bxc_take_bcd_date(reader);
    clock.moment.time = bxc_take_bcd_time(reader);
    clock.weekday = bxc_take_u8(reader);
    return clock;
}

static void swap(uint8_t *bytes, size_t a, size_t b)
{
    uint8_t first = bytes[a];

    bytes[a] = bytes[b];
    bytes[b] = first;
}

void bxc_put_status_clock(struct bxc_buffer *out, const struct bxc_clock *clock)
{
    size_t start = out->size;

    bxc_put_bcd_date(out, clock->moment.date); /* which has the year first */
    bxc_put_u8(out, weekday_of(clock));
    bxc_put_bcd_time(out, clock->moment.time);
    if (out->failed)
        return;
    if (!clock->year_first)
        swap(out->data + start, CENTURY, YEAR);
    if (clock->weekday_last)
        swap(out->data + start, WEEKDAY, SECOND);
}

static uint8_t value_of(uint8_t byte, bool binary)
{
    struct bxc_reader reader = bxc_reader_of((struct bxc_bytes){&byte, 1});

    return binary ? byte : bxc_take_bcd(&reader);
}

/* Looks for a century in either byte. 20 comes before 19, as 19 20 is far likelier to be 2019 than
 * 1920. A clock chip keeps no century, so a card may leave it 0. */
static bool find_bcd_year(const uint8_t *bytes, struct bxc_clock *clock)
{
    static const uint8_t centuries[][2] = {{0x20, 20}, {0x19, 19}, {0x00, 20}};

    for (size_t i = 0; i < BXC_COUNT(centuries); i++) {
        for (size_t at = CENTURY; at <= YEAR; at++) {
            uint8_t year = value_of(bytes[CENTURY + YEAR - at], false);

            if (bytes[at] == centuries[i][0] && year != BXC_NOT_BCD) {
                clock->moment.date.year = (uint16_t)(centuries[i][1] * 100 + year);
                clock->year_first = at == YEAR;
                return true;
            }
        }
    }
    return false;
}

/* 2026 as one number (07 EA) or as two (14 1A), either way round. */
static bool find_binary_year(const uint8_t *bytes, struct bxc_clock *clock)
{
    for (size_t at = CENTURY; at <= YEAR; at++) {
        unsigned high = bytes[at];
        unsigned year = high * (high == 20 ? 100 : 256) + bytes[CENTURY + YEAR - at];

        if (year >= 2000 && year <= BXC_LAST_YEAR) {
            clock->moment.date.year = (uint16_t)year;
            clock->year_first = at == YEAR;
            return true;
        }
    }
    return false;
}

/* The byte that fits the date is the weekday. A card's weekday may be unset or counted from another
 * day; then it is the one that can be a weekday at all. A wrong choice costs 7 seconds at most. */
static bool is_weekday_last(const uint8_t *bytes, struct bxc_date date)
{
    if (bxc_date_valid(date) && bytes[SECOND] == bxc_date_weekday(date))
        return bytes[WEEKDAY] != bytes[SECOND];
    return bytes[WEEKDAY] > SUNDAY && bytes[SECOND] <= SUNDAY;
}

struct bxc_clock bxc_take_status_clock(struct bxc_reader *reader)
{
    struct bxc_clock clock = {.moment.date.year = BXC_ANY_YEAR};
    uint8_t bytes[CLOCK_SIZE];

    bxc_take_into(reader, bytes, sizeof bytes);

    bool binary = !find_bcd_year(bytes, &clock) && find_binary_year(bytes, &clock);
    clock.moment.date.month = value_of(bytes[MONTH], binary);
    clock.moment.date.day = value_of(bytes[DAY], binary);
    clock.weekday_last = is_weekday_last(bytes, clock.moment.date);
    if (clock.weekday_last)
        swap(bytes, WEEKDAY, SECOND);
    clock.weekday = bytes[WEEKDAY];
    clock.weekday = weekday_of(&clock); /* a card may have 0 for Sunday, or for "not set" */
    clock.moment.time.hour = value_of(bytes[HOUR], binary);
    clock.moment.time.minute = value_of(bytes[MINUTE], binary);
    clock.moment.time.second = value_of(bytes[SECOND], binary);
    return clock;
}
