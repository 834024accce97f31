#include "uploader/transfer.h"

#include "uploader/blocks.h"

enum {
    MOST_SETBACKS = 9,
    BAD_FILE_SETBACKS = 4, /* a whole file that arrives wrong is not worth many more tries */
    FAILURES_TO_SHRINK = 2,
    BYTES_ERASED_A_TIMEOUT = 64 * 1024,
    MOST_ERASE_TIMEOUTS = 8,
    PROVEN_SLACK_BYTES = 8, /* full blocks differ by their escapes */
};

static void start(struct bxc_transfer *transfer)
{
    const struct bxc_file *file = transfer->file;

    transfer->stage = BXC_STARTING;
    transfer->offset = transfer->sent_end = 0;
    transfer->number = 0;
    transfer->confirmed = transfer->guessed = false;
    transfer->task.done_bytes = 0;
    bxc_sequence_init_step(
        &transfer->start,
        (struct bxc_message){BXC_CMD_START_WRITE,
                             .start = {true, file->name, (uint32_t)file->bytes.size}},
        transfer->setbacks > 0);
}

/* Counts ground lost, and fails the task if there has been too much. */
static void set_back(struct bxc_transfer *transfer)
{
    bool spoilt = transfer->refusal == BXC_ERR_FILE_CRC ||
                  (transfer->stage == BXC_VERIFYING && transfer->confirmed &&
                   transfer->compare.likeness == BXC_DIFFERENT);

    transfer->setbacks += spoilt ? BAD_FILE_SETBACKS : 1;
    if (transfer->setbacks <= MOST_SETBACKS)
        return;
    if (transfer->refusal != BXC_ERR_NONE)
        bxc_task_refused(&transfer->task, "gave up starting again", transfer->refusal);
    else
        bxc_error_set(&transfer->task.error, BXC_DEVICE_FAILED,
                      "the card takes the file, but then does not hold it");
}

static void start_again(struct bxc_transfer *transfer)
{
    set_back(transfer);
    start(transfer);
}

static bool is_small(const struct bxc_transfer *transfer)
{
    return transfer->file->bytes.size <= BXC_READ_BACK_BYTES;
}

static void verify(struct bxc_transfer *transfer, bool confirmed)
{
    transfer->stage = BXC_VERIFYING;
    transfer->confirmed = confirmed;
    bxc_compare_init(&transfer->compare, transfer->file, transfer->traits,
                     is_small(transfer) && (transfer->ambiguous || !confirmed), false);
}

static void judge(struct bxc_transfer *transfer)
{
    enum bxc_likeness likeness = transfer->compare.likeness;
    bool changed = !transfer->ambiguous && !is_small(transfer);

    transfer->verified =
        likeness == BXC_SAME || (likeness == BXC_SAME_OUTSIDE && (transfer->confirmed || changed));
    if (transfer->verified || (likeness == BXC_LIKENESS_UNKNOWN && transfer->confirmed))
        transfer->stage = BXC_TRANSFERRED;
    else
        start_again(transfer);
}

/* ---- Blocks */

static bool is_unproven(const struct bxc_transfer *transfer)
{
    return transfer->frame_size > (size_t)transfer->traits->proven_bytes + PROVEN_SLACK_BYTES;
}

static enum bxc_task_move ask_block(struct bxc_transfer *transfer, struct bxc_request *request)
{
    struct bxc_card_traits *traits = transfer->traits;
    unsigned patience = is_unproven(transfer) ? FAILURES_TO_SHRINK : 2 * FAILURES_TO_SHRINK;
    struct bxc_card_traits smaller = *traits;

    /* Only the first fallback is taken so lightly: a dead moment must not cost the whole upload. */
    if (request->failures >= patience && bxc_traits_shrink(&smaller, transfer->frame_size) &&
        smaller.frame_bytes == BXC_5K_BUFFER_BYTES)
        *traits = smaller;
    request->message = bxc_block_at(transfer->file, transfer->offset, transfer->number, traits,
                                    request->address, &transfer->frame_size);

    /* A plain ACK proves the last block only if no earlier one can stand in for it. */
    bool can_read_back = is_small(transfer) && !traits->lacks_file_info && !traits->lacks_read;
    transfer->last = request->message.block.last;
    request->exact = transfer->last && !traits->gives_addresses && !can_read_back;
    transfer->exact = request->exact && !request->doubtful;
    transfer->resent = request->resent;
    transfer->block_end = transfer->offset + (uint32_t)request->message.block.bytes.size;
    transfer->sent_end = BXC_MAX(transfer->sent_end, transfer->block_end);
    return BXC_TASK_ASKS;
}

static void go_to(struct bxc_transfer *transfer, uint32_t offset)
{
    uint32_t block_size = transfer->block_end - transfer->offset;

    if (offset > transfer->offset) {
        transfer->number++;
    } else {
        uint32_t blocks_back = (transfer->offset - offset + block_size / 2) / block_size;

        transfer->number = (uint16_t)(transfer->number - BXC_MIN(blocks_back, transfer->number));
        set_back(transfer);
    }
    if (offset > transfer->best) {
        transfer->best = offset;
        transfer->setbacks = 0;
    }
    transfer->offset = offset;
    transfer->task.done_bytes = offset;
}

static void hear_acceptance(struct bxc_transfer *transfer, const struct bxc_message *reply)
{
    struct bxc_card_traits *traits = transfer->traits;
    uint32_t next = reply->bare ? transfer->block_end : reply->next_offset;

    traits->gives_addresses |= !reply->bare;
    transfer->guessed = false;
    if (next == transfer->block_end)
        traits->proven_bytes = (uint16_t)BXC_MAX(traits->proven_bytes, transfer->frame_size);
    if (transfer->last && (next == transfer->block_end || next == 0))
        verify(transfer, !reply->bare || transfer->exact);
    else if (next > 0 && next <= transfer->sent_end && next < transfer->file->bytes.size)
        go_to(transfer, next);
    else
        start_again(transfer);
}

static bool is_final(uint8_t refusal)
{
    return refusal == BXC_ERR_FULL || refusal == BXC_ERR_FLASH || refusal == BXC_ERR_FILE_TYPE ||
           refusal == BXC_ERR_FIRMWARE_TYPE || refusal == BXC_ERR_NO_FONT;
}

static bool hear_refusal(struct bxc_transfer *transfer, const struct bxc_message *reply)
{
    bool directed = reply->error == BXC_ERR_BLOCK_ADDRESS && !reply->bare;
    uint32_t wanted = directed ? reply->next_offset : 0;

    /* Naming the very block in flight, it answers a repeat of the one before. If this one was
     * itself a repeat, it may be a card that names the block it refuses: then it has it already. */
    if (directed && wanted == transfer->offset) {
        if (!transfer->resent && !transfer->guessed)
            return false;
        wanted = transfer->guessed ? 0 : transfer->block_end;
        transfer->guessed = true;
    }
    transfer->refusal = reply->error;
    if (is_final(reply->error))
        bxc_task_refused(&transfer->task, NULL, reply->error);
    else if (wanted > 0 && wanted <= transfer->sent_end && wanted < transfer->file->bytes.size)
        go_to(transfer, wanted);
    else if (transfer->sent_end == transfer->file->bytes.size)
        verify(transfer, false); /* perhaps it has the file, and its answer to that was lost */
    else
        start_again(transfer);
    return true;
}

/* ---- The task */

static enum bxc_task_move ask(struct bxc_task *task, struct bxc_request *request)
{
    struct bxc_transfer *transfer = (struct bxc_transfer *)task;

    request->extra_timeouts = 0;
    if (transfer->stage == BXC_WRITING)
        return ask_block(transfer, request);
    if (transfer->stage == BXC_TRANSFERRED)
        return BXC_TASK_ENDS;

    bool starting = transfer->stage == BXC_STARTING;
    if (starting) /* the card may erase the file's flash before it answers */
        request->extra_timeouts = (uint8_t)BXC_MIN(
            transfer->file->bytes.size / BYTES_ERASED_A_TIMEOUT, MOST_ERASE_TIMEOUTS);
    if (bxc_task_ask(starting ? &transfer->start.task : &transfer->compare.task, request) ==
        BXC_TASK_ASKS)
        return BXC_TASK_ASKS;
    if (starting) {
        transfer->refusal = transfer->start.reply.error;
        transfer->stage = BXC_WRITING;
        transfer->frame_size = 0;
        if (transfer->refusal != BXC_ERR_NONE)
            bxc_task_refused(task, NULL, transfer->refusal);
    } else {
        judge(transfer);
    }
    return bxc_task_ask(task, request);
}

static bool hear(struct bxc_task *task, const struct bxc_message *reply)
{
    struct bxc_transfer *transfer = (struct bxc_transfer *)task;

    if (transfer->stage == BXC_STARTING)
        return bxc_task_hear(&transfer->start.task, reply);
    if (transfer->stage == BXC_VERIFYING)
        return bxc_task_hear(&transfer->compare.task, reply);
    if (reply->error != BXC_ERR_NONE)
        return hear_refusal(transfer, reply);
    hear_acceptance(transfer, reply);
    return true;
}

static void miss(struct bxc_task *task, const struct bxc_error *why)
{
    struct bxc_transfer *transfer = (struct bxc_transfer *)task;
    bool writing = transfer->stage == BXC_WRITING;

    if (writing && is_unproven(transfer) &&
        bxc_traits_shrink(transfer->traits, transfer->frame_size))
        return;
    task->error = *why;
    if (writing)
        bxc_error_prefix(&task->error, "block %u, at byte %u of %zu", transfer->number,
                         transfer->offset, transfer->file->bytes.size);
    else
        bxc_error_prefix(&task->error, transfer->stage == BXC_STARTING ? "starting" : "verifying");
}

void bxc_transfer_init(struct bxc_transfer *transfer, const struct bxc_file *file,
                       struct bxc_card_traits *traits, bool ambiguous)
{
    static const struct bxc_task_type type = {.ask = ask, .hear = hear, .miss = miss};

    *transfer = (struct bxc_transfer){
        .task.type = &type, .file = file, .traits = traits, .ambiguous = ambiguous};
    start(transfer);
}
