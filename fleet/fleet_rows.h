/* The rows of a table, to signs: the same for a CSV file and a workbook. */
#ifndef BXC_FLEET_FLEET_ROWS_H
#define BXC_FLEET_FLEET_ROWS_H

#include "fleet/fleet_file.h"
#include "fleet/fleet_header.h"

/* Each row below the header becomes a member, unless it is a comment; or else the call fails with
 * "path:line: ". The table's cells must be in the fleet's arena. */
enum bxc_status bxc_fleet_add_rows(struct bxc_fleet *fleet, const struct bxc_table *table,
                                   const struct bxc_fleet_header *header,
                                   const struct bxc_fleet_file *file, struct bxc_error *error);

#endif
