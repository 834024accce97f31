#include "uploader/task.h"

enum bxc_task_move bxc_ask(struct bxc_request *request, struct bxc_message message)
{
    request->message = message;
    return BXC_TASK_ASKS;
}

enum bxc_task_move bxc_task_ask(struct bxc_task *task, struct bxc_request *request)
{
    return task->error.status != BXC_OK ? BXC_TASK_ENDS : task->type->ask(task, request);
}

void bxc_task_miss(struct bxc_task *task, const struct bxc_error *why)
{
    if (task->type->miss != NULL)
        task->type->miss(task, why);
    else
        task->error = *why;
}

void bxc_task_refused(struct bxc_task *task, const char *subject, uint8_t card_error)
{
    bxc_error_set(&task->error, BXC_DEVICE_FAILED, "%s (error %u)", bxc_card_error_text(card_error),
                  card_error);
    if (subject != NULL)
        bxc_error_prefix(&task->error, "%s", subject);
}
