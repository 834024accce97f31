#include "base/system_clock.h"

#include <stdlib.h>
#include <time.h>

#include "base/system.h"

/* An unset clock starts in 1970, in 2000 or when its system was built. None of bxc is this old. */
enum { EARLIEST_TRUE_YEAR = 2025 };

enum bxc_status bxc_clock_check_with(struct bxc_date today, const char *zone,
                                     struct bxc_error *error)
{
    if (today.year < EARLIEST_TRUE_YEAR || today.year > BXC_LAST_YEAR)
        return BXC_FAIL(error, BXC_SYSTEM_FAILED,
                        "this computer's clock is not set: it says %04u-%02u-%02u", today.year,
                        today.month, today.day);
    if (zone != nullptr && !bxc_zone_is_known(zone))
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "TZ is '%.60s', a time zone that this computer does not know; %s", zone,
                        _(bxc_zone_advice));
    return BXC_OK;
}

enum bxc_status bxc_clock_check(struct bxc_error *error)
{
    return bxc_clock_check_with(bxc_moment_now().date, getenv("TZ"), error);
}

int64_t bxc_wall_clock_ms(void)
{
    struct timespec now = {};

    clock_gettime(CLOCK_REALTIME, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}
