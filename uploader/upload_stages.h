/* The stages of an upload. Each is a pair of functions: `next` starts its next step, a smaller
 * task, and is false when there is none left; `finish` takes in how that step ended. An error that
 * it leaves in the step fails the upload. */
#ifndef BXC_UPLOADER_UPLOAD_STAGES_H
#define BXC_UPLOADER_UPLOAD_STAGES_H

#include "uploader/upload.h"

struct bxc_upload_stage_type {
    bool (*next)(struct bxc_upload *upload);
    void (*finish)(struct bxc_upload *upload, struct bxc_task *step); /* may be null */
};

extern const struct bxc_upload_stage_type bxc_identify_stage, bxc_compare_stage,
    bxc_keep_fonts_stage, bxc_leftovers_stage, bxc_list_stage, bxc_verify_stage, bxc_survey_stage;
extern const struct bxc_upload_stage_type bxc_begin_stage, bxc_write_stage, bxc_prune_stage,
    bxc_end_stage;

/* Makes it the step, for `return bxc_upload_begin(...)`. */
bool bxc_upload_begin(struct bxc_upload *upload, struct bxc_task *step);

enum bxc_file_kind bxc_upload_kind(const struct bxc_upload *upload, size_t index);

/* How many files have yet to be sent: C000, or all the others. */
size_t bxc_upload_pending_count(const struct bxc_upload *upload, bool config);

/* The twins that a file may be exchanged for, or null. */
struct bxc_twins *bxc_upload_twins(const struct bxc_upload *upload, size_t index);

#endif
