#include "uploader/errand.h"

static struct bxc_message next_request(const struct bxc_errand *errand)
{
    const struct bxc_orders *orders = errand->orders;
    struct bxc_message request = orders->requests[errand->done_count];

    if (!errand->buffer_checked)
        return (struct bxc_message){.command = BXC_CMD_PARAMS};
    if (errand->falling_back)
        return *orders->fallback;
    if (request.command == BXC_CMD_SET_CLOCK && orders->sends_clock)
        request.clock = (struct bxc_clock){.moment = orders->clock()};
    return request;
}

static enum bxc_task_move ask(struct bxc_task *task, struct bxc_request *turn)
{
    struct bxc_errand *errand = (struct bxc_errand *)task;
    bool silent = turn->address == BXC_ADDRESS_SILENT;

    if (errand->done_count == errand->orders->count)
        return BXC_TASK_ENDS;
    errand->buffer_checked |= silent;
    errand->resent = turn->resent;
    errand->request = next_request(errand);
    errand->request.silent = silent;
    turn->barcode = errand->orders->barcode;
    return bxc_ask(turn, errand->request);
}

/* A card that will not say what it is gets the benefit of the doubt. */
static void check_buffer(struct bxc_errand *errand)
{
    const struct bxc_message *reply = &errand->reply;
    const struct bxc_model *model = reply->bare ? NULL : bxc_model_of(reply->params.device_type);

    errand->buffer_checked = true;
    if (model != NULL && model->buffer_bytes < errand->orders->buffer_bytes)
        bxc_error_set(&errand->task.error, BXC_DEVICE_FAILED,
                      "the request takes up to %zu bytes, and a %s can receive %u",
                      errand->orders->buffer_bytes, model->name, model->buffer_bytes);
}

/* The file is gone because the attempt whose answer was lost deleted it. */
static bool was_deleted_by_us(const struct bxc_errand *errand)
{
    return errand->resent && errand->request.command == BXC_CMD_DELETE &&
           errand->request.names.size == BXC_NAME_SIZE && errand->reply.error == BXC_ERR_NO_FILE;
}

static void move_on(struct bxc_errand *errand)
{
    const struct bxc_message *reply = &errand->reply;

    if (!errand->buffer_checked) {
        check_buffer(errand);
    } else if (reply->error == BXC_ERR_NONE || was_deleted_by_us(errand)) {
        errand->done_count++;
        errand->falling_back = false;
    } else if (bxc_message_unsupported(reply) && errand->orders->fallback != NULL &&
               !errand->falling_back) {
        errand->falling_back = errand->fell_back = true;
    } else {
        bxc_task_refused(&errand->task, bxc_command_name(errand->request.command), reply->error);
    }
}

/* A reply's lists point into the frame, which does not last, so it is read again from a copy. */
static enum bxc_status keep_reply(struct bxc_errand *errand, const struct bxc_message *reply)
{
    struct bxc_buffer *data = &errand->reply_data;

    bxc_buffer_truncate(data, 0);
    bxc_message_encode(reply, data);
    BXC_TRY(bxc_buffer_check(data, &errand->task.error));
    return bxc_message_decode(bxc_buffer_bytes(data), true, &errand->reply, &errand->task.error);
}

static bool hear(struct bxc_task *task, const struct bxc_message *reply)
{
    struct bxc_errand *errand = (struct bxc_errand *)task;

    if (errand->orders->clock != NULL)
        errand->heard_at = errand->orders->clock();
    if (keep_reply(errand, reply) == BXC_OK)
        move_on(errand);
    return true;
}

void bxc_errand_init(struct bxc_errand *errand, const struct bxc_orders *orders)
{
    static const struct bxc_task_type type = {.ask = ask, .hear = hear};

    *errand = (struct bxc_errand){
        .task.type = &type,
        .orders = orders,
        .buffer_checked = orders->buffer_bytes <= BXC_5K_BUFFER_BYTES,
    };
}

void bxc_errand_clear(struct bxc_errand *errand)
{
    bxc_buffer_clear(&errand->reply_data);
}
