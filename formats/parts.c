#include "formats/parts.h"

#include <stdlib.h>

enum { FIRST_PART = 501, NAMES_SET_ASIDE = 10, WEEK_DAYS = 7 };

unsigned bxc_program_number(struct bxc_name name)
{
    if (name.text[0] != 'P' || bxc_name_kind(name) != BXC_FILE_PROGRAM)
        return BXC_PROGRAM_NUMBERS;
    return (unsigned)strtoul(name.text + 1, nullptr, 10);
}

struct bxc_name bxc_program_name(unsigned number)
{
    return bxc_name_numbered('P', number);
}

unsigned bxc_first_part_number(unsigned number)
{
    return number < BXC_LOW_PROGRAMS ? FIRST_PART + NAMES_SET_ASIDE * number : number + 1;
}

unsigned bxc_first_part_owner(unsigned number)
{
    if (number < FIRST_PART || (number - FIRST_PART) % NAMES_SET_ASIDE != 0)
        return BXC_PROGRAM_NUMBERS;
    return (number - FIRST_PART) / NAMES_SET_ASIDE;
}

static bool show_the_same(const struct bxc_program *a, const struct bxc_program *b)
{
    return a->priority == b->priority && a->duration_s == b->duration_s && a->repeat == b->repeat &&
           bxc_bytes_equal(a->area_bytes, b->area_bytes);
}

bool bxc_programs_meet(const struct bxc_program *const *programs, size_t count)
{
    int32_t first_day = bxc_date_days((struct bxc_date){BXC_FIRST_YEAR, 1, 1});
    int32_t last_day = bxc_date_days((struct bxc_date){BXC_LAST_YEAR, 12, 31});
    int32_t from_s = 0;
    int32_t until_s = BXC_DAY_SECONDS;
    unsigned days = UINT8_MAX;

    for (size_t i = 0; i < count; i++) {
        const struct bxc_program *program = programs[i];

        if (program->first_day.year != BXC_ANY_YEAR) {
            first_day = BXC_MAX(first_day, bxc_date_days(program->first_day));
            last_day = BXC_MIN(last_day, bxc_date_days(program->last_day));
        }
        if (program->has_hours &&
            bxc_time_seconds(program->from) <= bxc_time_seconds(program->until)) {
            from_s = BXC_MAX(from_s, bxc_time_seconds(program->from));
            until_s = BXC_MIN(until_s, bxc_time_seconds(program->until));
        }
        if (!(program->days & BXC_EVERY_DAY))
            days &= program->days;
    }
    for (int32_t day = first_day; day <= last_day && day < first_day + WEEK_DAYS; day++) {
        if (days >> bxc_day_weekday(day) & 1)
            return from_s < until_s;
    }
    return false;
}

bool bxc_programs_are_parts(const struct bxc_program *a, const struct bxc_program *b)
{
    return show_the_same(a, b) && !bxc_programs_meet((const struct bxc_program *[]){a, b}, 2);
}
