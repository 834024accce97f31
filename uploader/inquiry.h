/* A task that asks a card about itself, and leaves the answers in its profile. It skips the topics
 * that the profile has. A card that is there but will not say is no failure. */
#ifndef BXC_UPLOADER_INQUIRY_H
#define BXC_UPLOADER_INQUIRY_H

#include "uploader/task.h"

struct bxc_inquiry {
    struct bxc_task task;
    unsigned topics; /* of enum bxc_topic */
    enum bxc_topic topic;
    bool names_refused; /* so the older font query is next */
};

void bxc_inquiry_init(struct bxc_inquiry *inquiry, unsigned topics);

#endif
