#include "uploader/query.h"

enum { PATIENCE = 2 };

enum bxc_task_move bxc_query_ask(struct bxc_query *query, struct bxc_request *request,
                                 struct bxc_message question)
{
    bool ignored = request->failures >= PATIENCE;

    if (ignored && query->present)
        return BXC_TASK_ENDS;
    query->pinging = ignored && request->failures % 2 == 0;
    return bxc_ask(request,
                   query->pinging ? (struct bxc_message){.command = BXC_CMD_PING} : question);
}

bool bxc_query_hear(struct bxc_query *query)
{
    query->present = query->pinging;
    query->pinging = false;
    return !query->present;
}
