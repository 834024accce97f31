/* The cells of one sheet of a workbook, and the strings that its sheets share. */
#ifndef BXC_FLEET_SHEET_WORKSHEET_H
#define BXC_FLEET_SHEET_WORKSHEET_H

#include "fleet/sheet/package.h"
#include "fleet/sheet/table.h"

/* What the rest of the workbook says about a sheet. */
struct bxc_worksheet {
    const char *part;
    const char *strings_part; /* or null */
    const char **formats;     /* the code of the number format of each style */
    size_t format_count;
    bool days_from_1904;
};

/* Sets *row to the number of the row that an error is about, or to 0. */
enum bxc_status bxc_worksheet_read(struct bxc_table *table, struct bxc_package *package,
                                   const struct bxc_worksheet *sheet, size_t *row,
                                   struct bxc_error *error);

#endif
