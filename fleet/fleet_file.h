/* Fleet files: CSV as spreadsheets save it, with the columns name, target and perhaps address. */
#ifndef BXC_FLEET_FLEET_FILE_H
#define BXC_FLEET_FLEET_FILE_H

#include "fleet/fleet.h"

/* Adds a member for each row of the UTF-8 text; one with no address gets `address`. The separator
 * (comma, semicolon or tab) and the header row are found by trying. Errors begin "path:line: ". */
enum bxc_status bxc_fleet_parse(struct bxc_fleet *fleet, struct bxc_bytes text, const char *path,
                                uint16_t address, struct bxc_error *error);

/* The same from a file. `encoding` is an iconv name or NULL. */
enum bxc_status bxc_fleet_read(struct bxc_fleet *fleet, const char *path, const char *encoding,
                               uint16_t address, struct bxc_error *error);

#endif
