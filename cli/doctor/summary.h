/* The doctor's report as text for people. All of it is left out under --json. */
#ifndef BXC_CLI_DOCTOR_SUMMARY_H
#define BXC_CLI_DOCTOR_SUMMARY_H

#include "base/report.h"
#include "cli/command.h"

/* Prints one of the report's groups under a heading, if the report has it. */
void cli_doctor_print_group(struct cli *cli, const struct bxc_report *report, const char *key,
                            const char *heading);

/* Prints what bxc_doctor_conclude() has added. */
void cli_doctor_print_conclusions(struct cli *cli, const struct bxc_report *report);

#endif
