#include "uploader/call.h"

static enum bxc_task_move ask(struct bxc_task *task, struct bxc_request *request)
{
    struct bxc_call *call = (struct bxc_call *)task;

    if (call->answered)
        return BXC_TASK_ENDS;
    request->exact = call->exact;
    call->doubtful = request->doubtful;
    return bxc_ask(request, call->message);
}

static bool hear(struct bxc_task *task, const struct bxc_message *reply)
{
    struct bxc_call *call = (struct bxc_call *)task;

    /* A refusal might be the double of an earlier one, so it must be given to an exact request. */
    call->answered = reply->error == BXC_ERR_NONE || call->exact;
    call->refusal = reply->error;
    call->exact = true;
    return true;
}

void bxc_call_init(struct bxc_call *call, struct bxc_message message, bool exact)
{
    static const struct bxc_task_type type = {.ask = ask, .hear = hear};

    *call = (struct bxc_call){.task.type = &type, .message = message, .exact = exact};
}
