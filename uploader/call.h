/* The smallest task: one request that is answered with ACK or NACK. */
#ifndef BXC_UPLOADER_CALL_H
#define BXC_UPLOADER_CALL_H

#include "uploader/task.h"

/* A refusal is not the task's error: the caller knows which ones matter. */
struct bxc_call {
    struct bxc_task task;
    struct bxc_message message; /* its bytes are borrowed */
    bool exact;                 /* see struct bxc_request */
    bool answered;
    bool doubtful;   /* see struct bxc_request */
    uint8_t refusal; /* enum bxc_card_error */
};

void bxc_call_init(struct bxc_call *call, struct bxc_message message, bool exact);

#endif
