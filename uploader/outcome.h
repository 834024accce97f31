/* What an upload that has ended has to say, besides the state of each file. `card` is the profile
 * that its line kept. */
#ifndef BXC_UPLOADER_OUTCOME_H
#define BXC_UPLOADER_OUTCOME_H

#include "uploader/blocks.h"
#include "uploader/notices.h"
#include "uploader/upload.h"

/* Says, a sentence at a time, why files are unverified and what was done otherwise than was asked.
 */
void bxc_upload_remarks(const struct bxc_upload *upload, const struct bxc_card_profile *card,
                        struct bxc_warner sink);

/* Says what would keep the files from being seen. */
void bxc_upload_notices(const struct bxc_upload *upload, const struct bxc_card_profile *card,
                        struct bxc_notice_sink sink);

/* An estimate for the work that an upload with `look_only` has found. */
struct bxc_cost bxc_upload_cost(const struct bxc_upload *upload,
                                const struct bxc_card_profile *card);

#endif
