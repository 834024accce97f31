/* Fleet files: a table of signs, as CSV or as an .xlsx workbook. */
#ifndef BXC_FLEET_FLEET_FILE_H
#define BXC_FLEET_FLEET_FILE_H

#include "fleet/fleet.h"

struct bxc_fleet_file {
    const char *path;
    const char *encoding; /* an iconv name, or null */
    uint16_t address;     /* for a sign that has none */
    struct bxc_warner warner;

    /* Whether a source has ${name}. A `port` or `baud` column that it has is then a mere variable.
     * null where there is no source. */
    bool (*is_used)(const void *context, const char *name);
    const void *context;

    /* No sign is to be reached, so a file with no column of targets will do. */
    bool needs_no_targets;
};

/* Adds a member for each row. The kind of file, its separator (comma, semicolon or tab) and its
 * header row are found by trying. Errors begin "path:line: ", or "path: " if no line is to blame.
 */
enum bxc_status bxc_fleet_read(struct bxc_fleet *fleet, const struct bxc_fleet_file *file,
                               struct bxc_error *error);

/* The same from the file's bytes. */
enum bxc_status bxc_fleet_parse(struct bxc_fleet *fleet, struct bxc_bytes bytes,
                                const struct bxc_fleet_file *file, struct bxc_error *error);

#endif
