/* A card's clock on the wire: eight bytes, in one order to set it and in others when it is read. */
#ifndef BXC_FORMATS_CLOCK_H
#define BXC_FORMATS_CLOCK_H

#include "base/calendar.h"
#include "base/reader.h"

struct bxc_clock {
    struct bxc_moment moment;
    uint8_t weekday; /* as read; leave it 0 and the encoder works it out */

    /* How a status departs from the document's order, which is century, year, month, day, weekday,
     * hour, minute, second. */
    bool year_first;   /* 26 20, as the clock is set */
    bool weekday_last; /* and the second in its place, as the vendor's demos read it */
};

/* As A2 03 sets it: year, century, month, day, hour, minute, second, weekday. */
void bxc_put_clock(struct bxc_buffer *out, const struct bxc_clock *clock);
struct bxc_clock bxc_take_clock(struct bxc_reader *reader);

/* As a status reports it. Taking one tells the order from the values, and also reads a year with
 * no century and a clock in binary. What makes no sense comes out as an invalid date or time. */
void bxc_put_status_clock(struct bxc_buffer *out, const struct bxc_clock *clock);
struct bxc_clock bxc_take_status_clock(struct bxc_reader *reader);

#endif
