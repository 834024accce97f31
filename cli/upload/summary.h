/* The end of an upload, a plan or a verification: a line for each sign, or the JSON document. */
#ifndef BXC_CLI_UPLOAD_SUMMARY_H
#define BXC_CLI_UPLOAD_SUMMARY_H

#include "cli/upload/rollout.h"

/* Each job's task is a struct bxc_upload that has ended. Gives the run's status. */
enum bxc_status cli_summarise(struct cli *cli, enum cli_rollout_kind kind,
                              const struct cli_job *jobs, size_t count, size_t most_jobs);

#endif
