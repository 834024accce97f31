/* What a fleet file comes to, as text for a test to compare. */
#ifndef BXC_TESTS_FLEET_LISTING_H
#define BXC_TESTS_FLEET_LISTING_H

#include "tests/support/support.h"

/* "[warning] " for each of those; then "name=target@baud/address:text " for each sign that the
 * filters pick, or the error. */
const char *listed(struct bxc_bytes bytes, const char *path, const char *const *filters,
                   size_t count);

#endif
