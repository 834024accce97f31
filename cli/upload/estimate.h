/* How long a planned upload would take. Each job's task is a struct bxc_upload that has looked. */
#ifndef BXC_CLI_UPLOAD_ESTIMATE_H
#define BXC_CLI_UPLOAD_ESTIMATE_H

#include "cli/signs.h"

/* From the line's rate, where that is known, and the round trip that was measured. */
uint64_t cli_estimate_sign_ms(const struct cli_job *job);

/* Signs on one line take turns, and at most `most_jobs` lines work at once unless that is 0. */
uint64_t cli_estimate_run_ms(struct bxc_arena *arena, const struct cli_job *jobs, size_t count,
                             size_t most_jobs);

#endif
