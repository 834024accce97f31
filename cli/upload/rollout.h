/* What upload, upload --plan and verify share: running the upload task on every sign. */
#ifndef BXC_CLI_UPLOAD_ROLLOUT_H
#define BXC_CLI_UPLOAD_ROLLOUT_H

#include "cli/signs.h"
#include "fleet/rollout.h"

struct cli_rollout_options {
    struct cli_deployment_options deployment;
    struct bxc_upload_options upload;
    int block_bytes;
    bool yes;
};

/* Compiles, runs and reports. */
enum bxc_status cli_rollout(struct cli *cli, const struct cli_rollout_options *options,
                            enum bxc_rollout_kind kind);

/* The end of that: a line for each sign, or the JSON document. Each job's task is a struct
 * bxc_upload that has ended. Gives the run's status. */
enum bxc_status cli_summarise(struct cli *cli, enum bxc_rollout_kind kind,
                              const struct bxc_job *jobs, size_t count, size_t most_jobs);

#endif
