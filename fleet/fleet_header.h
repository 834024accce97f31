/* The header of a fleet file: which row it is, and which columns say where a sign is. */
#ifndef BXC_FLEET_FLEET_HEADER_H
#define BXC_FLEET_FLEET_HEADER_H

#include "fleet/sheet/table.h"

enum bxc_role {
    BXC_ROLE_NAME,
    BXC_ROLE_TARGET,
    BXC_ROLE_SERIAL, /* a second target, for the signs that have no first */
    BXC_ROLE_ADDRESS,
    BXC_ROLE_PORT,
    BXC_ROLE_BAUD,
    BXC_ROLE_COUNT,
};

enum { BXC_NO_COLUMN = BXC_TABLE_MAX_COLUMNS };

struct bxc_fleet_header {
    const struct bxc_row *row;
    size_t columns[BXC_ROLE_COUNT]; /* or BXC_NO_COLUMN */
};

/* The first row with headings for a name and a target; those above it are titles. Unless it
 * `needs_target`, the first with a name will do if there is no such row. */
bool bxc_fleet_header_find(const struct bxc_table *table, bool needs_target,
                           struct bxc_fleet_header *header);

/* The role's own heading, which wins over any other spelling. */
const char *bxc_role_name(enum bxc_role role);

#endif
