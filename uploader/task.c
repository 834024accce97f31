#include "uploader/task.h"

enum bxc_task_move bxc_ask(struct bxc_request *request, struct bxc_message message)
{
    request->message = message;
    return BXC_TASK_ASKS;
}

size_t bxc_request_line_size(const struct bxc_message *message, uint16_t address)
{
    struct bxc_buffer data = {};
    struct bxc_buffer line = {};

    bxc_message_encode(message, &data);
    struct bxc_frame frame = bxc_frame_request(address, bxc_buffer_bytes(&data));
    bxc_frame_encode(&frame, &line);

    size_t size = line.size; /* too small if memory ran out, but then nothing can be sent */
    bxc_buffer_clear(&data);
    bxc_buffer_clear(&line);
    return size;
}

enum bxc_task_move bxc_task_ask(struct bxc_task *task, struct bxc_request *request)
{
    task->card = request->card;
    return task->error.status != BXC_OK ? BXC_TASK_ENDS : task->type->ask(task, request);
}

bool bxc_task_hear(struct bxc_task *task, const struct bxc_message *reply)
{
    return task->type->hear(task, reply);
}

void bxc_task_miss(struct bxc_task *task, const struct bxc_error *why)
{
    if (task->type->miss != nullptr)
        task->type->miss(task, why);
    else
        task->error = *why;
}

void bxc_task_cancel(struct bxc_task *task)
{
    if (task->type->cancel != nullptr)
        task->type->cancel(task);
    else if (task->error.status == BXC_OK)
        bxc_error_set(&task->error, BXC_DEVICE_FAILED, "interrupted");
}

void bxc_task_refused(struct bxc_task *task, const char *subject, uint8_t card_error)
{
    bxc_error_set(&task->error, BXC_DEVICE_FAILED, "%s (error %u)", bxc_card_error_text(card_error),
                  card_error);
    if (subject != nullptr)
        bxc_error_prefix(&task->error, "%s", subject);
}
