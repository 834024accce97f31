/* CSV text to a table. */
#ifndef BXC_FLEET_SHEET_CSV_H
#define BXC_FLEET_SHEET_CSV_H

#include "fleet/sheet/table.h"

/* The text is UTF-8. Errors begin "path:line: ", and leave the rows before that in the table. */
enum bxc_status bxc_csv_read(struct bxc_table *table, struct bxc_bytes text, char separator,
                             struct bxc_error *error);

#endif
