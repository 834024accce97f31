/* What upload, upload --plan and verify share: running the upload task on every sign. */
#ifndef BXC_CLI_UPLOAD_ROLLOUT_H
#define BXC_CLI_UPLOAD_ROLLOUT_H

#include "cli/deployment.h"
#include "uploader/upload.h"

enum cli_rollout_kind { CLI_UPLOAD, CLI_PLAN, CLI_VERIFY };

struct cli_rollout_options {
    struct cli_deployment_options deployment;
    struct bxc_upload_options upload;
    bool yes;
};

/* Compiles, runs and reports. */
enum bxc_status cli_rollout(struct cli *cli, const struct cli_rollout_options *options,
                            enum cli_rollout_kind kind);

#endif
