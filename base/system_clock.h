/* Whether this computer's local time is fit to be given to a sign. */
#ifndef BXC_BASE_SYSTEM_CLOCK_H
#define BXC_BASE_SYSTEM_CLOCK_H

#include "base/calendar.h"

/* Call it before setting a device's clock from bxc_moment_now(), or judging one by it. Fails with
 * BXC_SYSTEM_FAILED if the clock was never set, as on a gateway with no battery and no network yet,
 * and with BXC_BAD_INPUT if TZ names no zone, which the C library would silently take as UTC. */
enum bxc_status bxc_clock_check(struct bxc_error *error);

/* The same for a given date and a value of TZ, which may be null. */
enum bxc_status bxc_clock_check_with(struct bxc_date today, const char *zone,
                                     struct bxc_error *error);

/* Milliseconds since 1970 UTC, by that clock. */
int64_t bxc_wall_clock_ms(void);

#endif
