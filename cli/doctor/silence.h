/* What to check when a card cannot be examined at all. */
#ifndef BXC_CLI_DOCTOR_SILENCE_H
#define BXC_CLI_DOCTOR_SILENCE_H

#include "base/report.h"
#include "fleet/runner.h"

/* Adds the list "problems", of "kind" and "message". `heard_bytes` says whether anything at all
 * came back, frames or not. */
void cli_doctor_explain_silence(struct bxc_report *report, const struct bxc_job *job,
                                bool heard_bytes);

#endif
