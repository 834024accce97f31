/* A workbook stores a number, and beside it how to show it: 5.5 may be ¥5.50, 0.25 a time of day
 * and 46381 a date. This gives the text that the cell's author saw, or as near as is true. */
#ifndef BXC_FLEET_SHEET_NUMBER_FORMAT_H
#define BXC_FLEET_SHEET_NUMBER_FORMAT_H

#include "base/buffer.h"

enum { BXC_NUMBER_FORMAT_MAX_BYTES = 255 };

/* The code of a format that workbooks know by its number alone; "" if it is not one of those. */
const char *bxc_number_format_builtin(unsigned long id);

/* Appends the stored number in the format with that code.
 *
 * Decimals, leading zeros, thousands, per cent and the text around a number are kept. A date is
 * written 2026-12-25 and a time 08:30, as a source has them. In any other format the number is
 * written plainly, to the 15 digits that spreadsheets keep. What is no number is left as it is. */
void bxc_put_formatted_number(struct bxc_buffer *out, const char *stored, const char *code,
                              bool days_from_1904);

#endif
