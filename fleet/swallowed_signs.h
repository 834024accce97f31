/* A quote that was left open in a CSV file is closed by the next inch mark. That is sound CSV: one
 * cell, with the signs in between as its lines. Only their targets give them away. */
#ifndef BXC_FLEET_SWALLOWED_SIGNS_H
#define BXC_FLEET_SWALLOWED_SIGNS_H

#include "fleet/fleet_header.h"

/* Fails if a cell of the row holds what looks like a sign. The caller adds the place. */
enum bxc_status bxc_check_swallowed_signs(const struct bxc_table *table,
                                          const struct bxc_fleet_header *header,
                                          const struct bxc_row *row, struct bxc_error *error);

#endif
