/* A question that a card may simply ignore. Pings among its retries tell such a card from one that
 * is not there. Start from {0}. */
#ifndef BXC_UPLOADER_QUERY_H
#define BXC_UPLOADER_QUERY_H

#include "uploader/task.h"

struct bxc_query {
    bool pinging;
    bool present; /* it has answered a ping since it began to ignore the question */
};

/* Asks the question or a ping. Ends when the card has shown that it ignores the question. */
enum bxc_task_move bxc_query_ask(struct bxc_query *query, struct bxc_request *request,
                                 struct bxc_message question);

/* Call it for each reply. True if that answers the question, not a ping. */
bool bxc_query_hear(struct bxc_query *query);

#endif
