/* --fleet and --only for the commands that look at what each sign would get, and reach none. */
#ifndef BXC_CLI_FLEET_SOURCE_H
#define BXC_CLI_FLEET_SOURCE_H

#include "cli/source.h"
#include "fleet/deployment.h"

struct cli_fleet_options {
    const char *path; /* or null */
    struct cli_words only;
};

/* The option group that fills the struct above. */
extern const struct cli_option cli_fleet_option_table[];

/* Fails with BXC_BAD_USAGE for --only without --fleet. */
enum bxc_status cli_fleet_check_options(struct cli *cli, const struct cli_fleet_options *options);

struct cli_fleet {
    struct bxc_deployment deployment;
    struct bxc_report *remarks; /* a list of the warnings about the fleet file, as printed */
    size_t remark_count;
};

/* Reads the source among the operands and the fleet file, which needs no targets, and picks the
 * signs. bxc_deployment_open() comes next. Close the deployment whatever the status; the fleet must
 * not move in memory. The list "remarks" is added to the report. */
enum bxc_status cli_fleet_read(struct cli *cli, const struct cli_fleet_options *options,
                               const struct cli_source_options *source, struct bxc_report *report,
                               struct cli_fleet *fleet);

/* Adds the source's "errors", "warnings" and "diagnostics", which are none if it was never read. */
void cli_fleet_report_diagnostics(const struct cli_fleet *fleet, struct bxc_report *report);

#endif
