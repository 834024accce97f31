#include "formats/bcd.h"

void bxc_put_bcd(struct bxc_buffer *out, uint8_t value)
{
    unsigned digits = value / 10U * 16 + value % 10U;

    bxc_put_u8(out, (uint8_t)(value > 99 ? BXC_NOT_BCD : digits));
}

uint8_t bxc_take_bcd(struct bxc_reader *reader)
{
    uint8_t byte = bxc_take_u8(reader);

    return byte >> 4 > 9 || (byte & 15) > 9 ? BXC_NOT_BCD
                                            : (uint8_t)((byte >> 4) * 10 + (byte & 15));
}

void bxc_put_bcd_date(struct bxc_buffer *out, struct bxc_date date)
{
    if (date.year > 9999) {
        bxc_put_le16(out, BXC_ANY_YEAR);
    } else {
        bxc_put_bcd(out, (uint8_t)(date.year % 100));
        bxc_put_bcd(out, (uint8_t)(date.year / 100));
    }
    bxc_put_bcd(out, date.month);
    bxc_put_bcd(out, date.day);
}

struct bxc_date bxc_take_bcd_date(struct bxc_reader *reader)
{
    uint8_t year = bxc_take_bcd(reader);
    uint8_t century = bxc_take_bcd(reader);
    struct bxc_date date = {.year = BXC_ANY_YEAR};

    if (year != BXC_NOT_BCD && century != BXC_NOT_BCD)
        date.year = (uint16_t)(century * 100 + year);
    date.month = bxc_take_bcd(reader);
    date.day = bxc_take_bcd(reader);
    return date;
}

void bxc_put_bcd_time(struct bxc_buffer *out, struct bxc_time time)
{
    bxc_put_bcd(out, time.hour);
    bxc_put_bcd(out, time.minute);
    bxc_put_bcd(out, time.second);
}

struct bxc_time bxc_take_bcd_time(struct bxc_reader *reader)
{
    struct bxc_time time;

    time.hour = bxc_take_bcd(reader);
    time.minute = bxc_take_bcd(reader);
    time.second = bxc_take_bcd(reader);
    return time;
}
