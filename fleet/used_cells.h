/* The cells of a fleet file that the sources use, checked for what spreadsheets leave in them. A
 * column that nothing uses may hold anything. */
#ifndef BXC_FLEET_USED_CELLS_H
#define BXC_FLEET_USED_CELLS_H

#include "fleet/deployment.h"

/* Whether any of the deployment's sources uses the variable where such a build would look. */
bool bxc_deployment_uses(const struct bxc_deployment *deployment, enum bxc_build build,
                         const char *name);

/* Fails at a formula's error value. Warns, once for each column, of blanks and of numbers that a
 * spreadsheet has cut short. */
enum bxc_status bxc_used_cells_check(const struct bxc_deployment *deployment,
                                     struct bxc_error *error);

#endif
