#include "uploader/sequence.h"

static struct bxc_message next_request(const struct bxc_sequence *sequence)
{
    const struct bxc_sequence_plan *plan = sequence->plan;
    struct bxc_message request = plan->requests[sequence->done_count];

    if (!sequence->buffer_checked)
        return (struct bxc_message){.command = BXC_CMD_PARAMS};
    if (sequence->falling_back)
        return *plan->fallback;
    if (request.command == BXC_CMD_SET_CLOCK && plan->sends_clock)
        request.clock = (struct bxc_clock){.moment = plan->clock()};
    return request;
}

static enum bxc_task_move ask(struct bxc_task *task, struct bxc_request *turn)
{
    struct bxc_sequence *sequence = (struct bxc_sequence *)task;
    bool silent = turn->address == BXC_ADDRESS_SILENT;

    if (sequence->done_count == (sequence->plan != nullptr ? sequence->plan->count : 1))
        return BXC_TASK_ENDS;
    turn->exact = sequence->exact;
    turn->support = sequence->support;
    sequence->doubtful = turn->doubtful;
    if (sequence->plan == nullptr)
        return bxc_ask(turn, sequence->request);
    sequence->buffer_checked |= silent;
    sequence->resent = turn->resent;
    sequence->request = next_request(sequence);
    sequence->request.silent = silent;
    turn->barcode = sequence->plan->barcode;
    return bxc_ask(turn, sequence->request);
}

/* A card that will not say what it is gets the benefit of the doubt. */
static void check_buffer(struct bxc_sequence *sequence)
{
    const struct bxc_message *reply = &sequence->reply;
    const struct bxc_model *model = reply->bare ? nullptr : bxc_model_of(reply->params.device_type);

    sequence->buffer_checked = true;
    if (model != nullptr && model->buffer_bytes < sequence->plan->buffer_bytes)
        bxc_error_set(&sequence->task.error, BXC_DEVICE_FAILED,
                      "the request takes up to %zu bytes, and a %s can receive %u",
                      sequence->plan->buffer_bytes, model->name, model->buffer_bytes);
}

/* The file is gone because the attempt whose answer was lost deleted it. */
static bool was_deleted_by_us(const struct bxc_sequence *sequence)
{
    return sequence->resent && sequence->request.command == BXC_CMD_DELETE &&
           sequence->request.names.size == BXC_NAME_SIZE &&
           sequence->reply.error == BXC_ERR_NO_FILE;
}

static void move_on(struct bxc_sequence *sequence)
{
    const struct bxc_message *reply = &sequence->reply;

    if (!sequence->buffer_checked) {
        check_buffer(sequence);
    } else if (reply->error == BXC_ERR_NONE || was_deleted_by_us(sequence)) {
        sequence->done_count++;
        sequence->falling_back = false;
    } else if (bxc_message_unsupported(reply) && sequence->plan->fallback != nullptr &&
               !sequence->falling_back) {
        sequence->falling_back = sequence->fell_back = true;
    } else {
        bxc_task_refused(&sequence->task, bxc_command_name(sequence->request.command),
                         reply->error);
    }
}

/* A reply's lists point into the frame, which does not last, so it is read again from a copy. */
static enum bxc_status keep_reply(struct bxc_sequence *sequence, const struct bxc_message *reply)
{
    struct bxc_buffer *data = &sequence->reply_data;

    bxc_buffer_truncate(data, 0);
    bxc_message_encode(reply, data);
    BXC_TRY(bxc_buffer_check(data, &sequence->task.error));
    return bxc_message_decode(bxc_buffer_bytes(data), true, &sequence->reply,
                              &sequence->task.error);
}

static bool hear(struct bxc_task *task, const struct bxc_message *reply)
{
    struct bxc_sequence *sequence = (struct bxc_sequence *)task;

    if (sequence->plan == nullptr) {
        /* A refusal might be the double of an earlier one, so it counts only for an exact request.
         */
        sequence->done_count = reply->error == BXC_ERR_NONE || sequence->exact;
        sequence->reply = bxc_message_acknowledge(reply->error);
        sequence->exact = true;
        return true;
    }
    if (sequence->plan->clock != nullptr)
        sequence->heard_at = sequence->plan->clock();
    if (keep_reply(sequence, reply) == BXC_OK)
        move_on(sequence);
    return true;
}

static const struct bxc_task_type type = {.ask = ask, .hear = hear};

void bxc_sequence_init(struct bxc_sequence *sequence, const struct bxc_sequence_plan *plan)
{
    *sequence = (struct bxc_sequence){
        .task.type = &type,
        .plan = plan,
        .buffer_checked = plan->buffer_bytes <= BXC_5K_BUFFER_BYTES,
    };
}

void bxc_sequence_init_step(struct bxc_sequence *sequence, struct bxc_message request, bool exact)
{
    *sequence = (struct bxc_sequence){.task.type = &type, .request = request, .exact = exact};
}

void bxc_sequence_clear(struct bxc_sequence *sequence)
{
    bxc_buffer_clear(&sequence->reply_data);
}
