/* Dates and times on the wire: two decimal digits a byte, the year's low byte first. */
#ifndef BXC_FORMATS_BCD_H
#define BXC_FORMATS_BCD_H

#include "base/calendar.h"
#include "base/reader.h"

/* The year FFFF, and likewise a month or day FF: no limit. */
enum { BXC_ANY_YEAR = 0xFFFF, BXC_NOT_BCD = 0xFF };

/* A value above 99 is written as FF, and a byte that is not BCD reads as BXC_NOT_BCD. */
void bxc_put_bcd(struct bxc_buffer *out, uint8_t value);
uint8_t bxc_take_bcd(struct bxc_reader *reader);

/* Four bytes: year, month, day. A year that is not BCD reads as BXC_ANY_YEAR. */
void bxc_put_bcd_date(struct bxc_buffer *out, struct bxc_date date);
struct bxc_date bxc_take_bcd_date(struct bxc_reader *reader);

/* Three bytes: hour, minute, second. */
void bxc_put_bcd_time(struct bxc_buffer *out, struct bxc_time time);
struct bxc_time bxc_take_bcd_time(struct bxc_reader *reader);

#endif
