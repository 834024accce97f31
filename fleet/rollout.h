/* Bringing a deployment's files to its signs: the checks before any is touched, how it went on
 * each, and how long a planned one would take. The work itself is uploader/upload.h. */
#ifndef BXC_FLEET_ROLLOUT_H
#define BXC_FLEET_ROLLOUT_H

#include "fleet/deployment.h"
#include "uploader/outcome.h"

enum bxc_rollout_kind {
    BXC_ROLLOUT_UPLOAD,
    BXC_ROLLOUT_PLAN,
    BXC_ROLLOUT_VERIFY,
    BXC_ROLLOUT_SERVE, /* an upload with a feed beside it, so a source need make no files */
};

enum bxc_rollout_result {
    BXC_ROLLOUT_UPDATED,
    BXC_ROLLOUT_OUTDATED,
    BXC_ROLLOUT_UNCHANGED,
    BXC_ROLLOUT_UNVERIFIED,
    BXC_ROLLOUT_FAILED,
    BXC_ROLLOUT_RESULT_COUNT,
};

/* Refuses an upload of these files to one sign that would do harm. Sets `configures` if they
 * include C000, to which the user must then agree. */
enum bxc_status bxc_rollout_check_files(struct bxc_files files, struct bxc_upload_options options,
                                        bool *configures, struct bxc_error *error);

/* The same for every sign, with the checks that concern several. */
enum bxc_status bxc_rollout_check(struct bxc_deployment *deployment, enum bxc_rollout_kind kind,
                                  struct bxc_upload_options options, bool *configures,
                                  struct bxc_error *error);

/* Starts an upload of the portion, which is borrowed and gets the survey's findings. */
void bxc_rollout_init_upload(struct bxc_upload *upload, struct bxc_portion *portion,
                             struct bxc_upload_options options);

enum bxc_rollout_result bxc_rollout_result(enum bxc_rollout_kind kind,
                                           const struct bxc_upload *upload);

/* For a job whose task is an upload that has looked: from the line's rate, where that is known, and
 * the round trip that was measured. */
uint64_t bxc_rollout_sign_ms(const struct bxc_job *job);

/* Signs on one line take turns, and at most `most_jobs` lines work at once unless that is 0. */
uint64_t bxc_rollout_run_ms(struct bxc_arena *arena, const struct bxc_job *jobs, size_t count,
                            size_t most_jobs);

#endif
