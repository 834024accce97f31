/* Carrying out a plan, and showing what came of it. */
#ifndef BXC_CLI_CTL_RUN_H
#define BXC_CLI_CTL_RUN_H

#include "cli/ctl/action.h"

/* On every sign that the options name, after asking if the plan is a dangerous one. */
enum bxc_status ctl_run(struct ctl_plan *plan);

/* The search, which has no signs to start from. */
enum bxc_status ctl_discover(struct ctl_plan *plan);

/* Appends a result for people: in columns if it is one list of like things, else a line a value. */
void ctl_put_result(struct bxc_buffer *out, const struct bxc_report *result, size_t indent);

#endif
