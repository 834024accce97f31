#include "uploader/transfer.h"

#include "link/target.h"
#include "uploader/blocks.h"

enum {
    MOST_SETBACKS = 9,
    LEAST_TRIAL_BYTES = 16,
    FAILURES_TO_SHRINK = 2,
    PROVEN_SLACK_BYTES = 8, /* full blocks differ by their escapes */
    SLOW_BLOCK_MS = 500, /* a lost block and its repeat then come near the card's 2 s of patience */
};

/* Nothing of ours or of the vendor's tools has this name. */
static const struct bxc_name trial_name = {"T998"};

/* ---- Starting */

static void begin(struct bxc_transfer *transfer, enum bxc_transfer_stage stage,
                  struct bxc_message request, bool exact)
{
    transfer->stage = stage;
    bxc_sequence_init_step(&transfer->command, request, exact);
}

static void start(struct bxc_transfer *transfer, bool again)
{
    const struct bxc_file *file = transfer->file;

    transfer->offset = transfer->sent_end = 0;
    transfer->number = 0;
    transfer->guessed = false;
    transfer->task.done_bytes = 0;
    begin(transfer, BXC_STARTING,
          (struct bxc_message){BXC_CMD_START_WRITE,
                               .start = {true, file->name, (uint32_t)file->bytes.size}},
          again);
}

static void delete_file(struct bxc_transfer *transfer, enum bxc_transfer_stage stage,
                        const struct bxc_name *name)
{
    begin(transfer, stage, (struct bxc_message){BXC_CMD_DELETE, .names = bxc_bytes_of(name->text)},
          true);
}

/* For a card that wants room for both copies, or will not overwrite. If the new file is the larger,
 * the card is first asked for just the difference, so that a card which is simply full keeps what
 * it has. Error 8 could mean anything, so that trial must succeed whatever the size. False if
 * deleting cannot help. */
static bool make_room(struct bxc_transfer *transfer)
{
    uint32_t size = (uint32_t)transfer->file->bytes.size;
    uint32_t old = transfer->options.old_bytes;
    uint32_t growth = size > old ? size - old : 0;
    bool vague = transfer->refusal == BXC_ERR_DOWNLOAD && old != BXC_SIZE_UNKNOWN;
    bool in_the_way = transfer->refusal == BXC_ERR_FILE_EXISTS ||
                      (old > 0 && (transfer->refusal == BXC_ERR_FULL || vague));

    if (!transfer->options.may_delete || !in_the_way)
        return false;
    transfer->options.may_delete = false;
    if (old > 0 && (growth > 0 || vague))
        begin(
            transfer, BXC_TRYING_ROOM,
            (struct bxc_message){BXC_CMD_START_WRITE,
                                 .start = {false, trial_name, BXC_MAX(growth, LEAST_TRIAL_BYTES)}},
            true);
    else
        delete_file(transfer, BXC_DELETING_OLD, &transfer->file->name);
    return true;
}

static void finish_command(struct bxc_transfer *transfer)
{
    uint8_t refusal = transfer->command.reply.error;

    switch (transfer->stage) {
    case BXC_STARTING:
        transfer->refusal = refusal;
        transfer->frame_size = 0;
        transfer->erased |= refusal == BXC_ERR_NONE;
        if (refusal == BXC_ERR_NONE)
            transfer->stage = BXC_WRITING;
        else if (!make_room(transfer))
            bxc_task_refused(&transfer->task, nullptr, refusal);
        break;
    case BXC_TRYING_ROOM:
        if (refusal == BXC_ERR_FULL ||
            (refusal != BXC_ERR_NONE && transfer->refusal == BXC_ERR_DOWNLOAD))
            bxc_task_refused(&transfer->task, nullptr, refusal);
        else if (refusal == BXC_ERR_NONE)
            delete_file(transfer, BXC_ENDING_TRIAL, &trial_name);
        else
            delete_file(transfer, BXC_DELETING_OLD, &transfer->file->name);
        break;
    case BXC_ENDING_TRIAL:
        delete_file(transfer, BXC_DELETING_OLD, &transfer->file->name);
        break;
    default:
        transfer->erased |= refusal == BXC_ERR_NONE;
        start(transfer, true);
    }
}

/* ---- Fallbacks. Each gives false if it has nothing new to try. */

static bool is_font(const struct bxc_transfer *transfer)
{
    return bxc_name_kind(transfer->file->name) == BXC_FILE_FONT;
}

static bool is_unproven(const struct bxc_transfer *transfer)
{
    return transfer->frame_size > (size_t)transfer->task.card->proven_bytes + PROVEN_SLACK_BYTES;
}

static bool try_smaller_blocks(struct bxc_transfer *transfer)
{
    return is_unproven(transfer) && bxc_blocks_shrink(transfer->task.card, transfer->frame_size);
}

static bool try_sdk_blocks(struct bxc_transfer *transfer)
{
    struct bxc_card_profile *card = transfer->task.card;

    return card->block_bytes == 0 && transfer->file->bytes.size > BXC_SDK_BLOCK_BYTES &&
           bxc_blocks_shrink(card, SIZE_MAX);
}

static bool try_twin(struct bxc_transfer *transfer)
{
    const struct bxc_file *twin = bxc_twin_of(transfer->options.twins, transfer->file);

    if (twin == nullptr)
        return false;
    transfer->file = twin;
    transfer->whole_count = transfer->last;
    transfer->options.twins = nullptr;
    transfer->best = transfer->refused_end = transfer->setbacks = 0;
    return true;
}

/* Counts ground lost, and fails the task if there has been too much. */
static void set_back(struct bxc_transfer *transfer)
{
    if (++transfer->setbacks <= MOST_SETBACKS)
        return;
    if (transfer->refusal != BXC_ERR_NONE)
        bxc_task_refused(&transfer->task, _("gave up starting again"), transfer->refusal);
    else
        bxc_error_set(&transfer->task.error, BXC_DEVICE_FAILED,
                      "the card keeps asking for blocks that it cannot need");
}

/* A font that never gets past its first block, at any size, may be refused for the type in it. */
static void start_again(struct bxc_transfer *transfer)
{
    if (transfer->setbacks == MOST_SETBACKS && transfer->best == 0 && is_font(transfer) &&
        try_twin(transfer))
        transfer->task.card->block_bytes = transfer->first_block_bytes;
    set_back(transfer);
    start(transfer, true);
}

/* ---- Blocks */

static enum bxc_task_move ask_block(struct bxc_transfer *transfer, struct bxc_request *request)
{
    struct bxc_card_profile *card = transfer->task.card;
    unsigned patience = is_unproven(transfer) ? FAILURES_TO_SHRINK : 2 * FAILURES_TO_SHRINK;

    /* Only the first fallback is taken so lightly: a dead moment must not cost the whole upload. */
    if (request->failures >= patience)
        try_sdk_blocks(transfer);
    request->message = bxc_block_at(transfer->file, transfer->offset, transfer->number, card,
                                    request->address, &transfer->frame_size);
    transfer->last = request->message.block.last;
    request->urgent = !is_unproven(transfer);
    request->addressed = card->gives_addresses && !transfer->last;
    request->exact = transfer->last && card->last_answer != BXC_LAST_DISTINCT &&
                     (transfer->options.careful || card->last_answer == BXC_LAST_LIKE_OTHERS);
    transfer->exact = request->exact && !request->doubtful;
    transfer->resent = request->resent;
    transfer->block_end = transfer->offset + (uint32_t)request->message.block.bytes.size;
    transfer->sent_end = BXC_MAX(transfer->sent_end, transfer->block_end);
    return BXC_TASK_ASKS;
}

/* False if the card cannot mean that offset. */
static bool go_to(struct bxc_transfer *transfer, uint32_t offset)
{
    uint32_t block_size = transfer->block_end - transfer->offset;

    if (offset == 0 || offset > transfer->sent_end || offset >= transfer->file->bytes.size)
        return false;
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
    return true;
}

static void finish(struct bxc_transfer *transfer, bool confirmed)
{
    transfer->stage = BXC_TRANSFERRED;
    transfer->confirmed = confirmed;
    transfer->whole_count++;
}

/* False for an answer that is known to be the double of the one before. */
static bool hear_last_acceptance(struct bxc_transfer *transfer, const struct bxc_message *reply)
{
    struct bxc_card_profile *card = transfer->task.card;
    bool own_address = !reply->bare && reply->next_offset == transfer->offset;

    if (!reply->bare && !own_address) {
        card->last_answer = BXC_LAST_DISTINCT;
        finish(transfer, true);
    } else if (own_address && transfer->offset == 0) {
        finish(transfer, true); /* no block came before */
    } else if (card->last_answer == BXC_LAST_DISTINCT) {
        return false;
    } else {
        card->last_answer = BXC_LAST_LIKE_OTHERS;
        finish(transfer, transfer->exact);
    }
    return true;
}

static bool hear_acceptance(struct bxc_transfer *transfer, const struct bxc_message *reply)
{
    struct bxc_card_profile *card = transfer->task.card;
    bool own = !reply->bare && reply->next_offset == transfer->offset && !transfer->last;

    /* At the first block, nothing else could have made the card answer with its address. */
    card->echoes_addresses |= own && transfer->offset == 0;
    if (card->echoes_addresses ? !reply->bare && reply->next_offset < transfer->offset : own)
        return false; /* the double of the answer before */

    uint32_t next = reply->bare || own ? transfer->block_end : reply->next_offset;
    bool ends =
        transfer->last && (next >= transfer->block_end || next == transfer->offset || next == 0);

    if (reply->bare && card->gives_addresses && !transfer->last)
        return false; /* a late answer to the start */
    card->gives_addresses |= !reply->bare;
    transfer->guessed = false;
    if (next == transfer->block_end || ends)
        card->proven_bytes = (uint16_t)BXC_MAX(card->proven_bytes, transfer->frame_size);
    if (ends)
        return hear_last_acceptance(transfer, reply);
    if (!go_to(transfer, next))
        start_again(transfer);
    return true;
}

/* Whether the refusal shows something that the card will never take, and another way is in hand. */
static bool change_course(struct bxc_transfer *transfer)
{
    const struct bxc_card_profile *card = transfer->task.card;

    switch (transfer->refusal) {
    case BXC_ERR_FLASH:
        return false;
    case BXC_ERR_FULL: /* of its buffer, perhaps */
        return try_smaller_blocks(transfer);
    case BXC_ERR_FILE_TYPE:
    case BXC_ERR_FIRMWARE_TYPE:
    case BXC_ERR_DATE_TIME:
        return try_twin(transfer);
    case BXC_ERR_NO_FONT:
        return is_font(transfer) && try_twin(transfer);
    case BXC_ERR_FILE_CRC:
        /* Every frame had its own CRC, so the card has misplaced or misread something. Once may be
         * chance, and a card that checks nothing else would take the wrong dialect too. */
        if (transfer->spoilt)
            return try_twin(transfer);
        transfer->spoilt = transfer->offset > 0 && try_sdk_blocks(transfer);
        return transfer->spoilt;
    default:
        break;
    }

    /* A restart explains one refusal, but not two of the same block. */
    if (transfer->resent)
        return transfer->refusal == BXC_ERR_DOWNLOAD && !transfer->last &&
               card->block_ms + bxc_transmit_time_ms(transfer->frame_size, transfer->baud) >
                   SLOW_BLOCK_MS &&
               try_sdk_blocks(transfer);
    if (transfer->refused_end != transfer->block_end) {
        transfer->refused_end = transfer->block_end;
        return false;
    }
    return try_smaller_blocks(transfer) ||
           (transfer->last ? try_twin(transfer) : try_sdk_blocks(transfer));
}

static bool is_final(const struct bxc_transfer *transfer)
{
    uint8_t refusal = transfer->refusal;

    return refusal == BXC_ERR_FULL || refusal == BXC_ERR_FLASH || refusal == BXC_ERR_FILE_TYPE ||
           refusal == BXC_ERR_FIRMWARE_TYPE || refusal == BXC_ERR_DATE_TIME ||
           refusal == BXC_ERR_NO_FONT || (refusal == BXC_ERR_FILE_CRC && transfer->spoilt);
}

static bool hear_refusal(struct bxc_transfer *transfer, const struct bxc_message *reply)
{
    bool misplaced = reply->error == BXC_ERR_BLOCK_ADDRESS;
    uint32_t wanted = misplaced && !reply->bare ? reply->next_offset : 0;

    /* Naming the very block in flight, it answers a repeat of the one before. If this one was
     * itself a repeat, it may be a card that names the block it refuses, or none: then it has it
     * already. */
    if (misplaced && (reply->bare ? transfer->resent : wanted == transfer->offset)) {
        if (!transfer->resent && !transfer->guessed)
            return false;
        wanted = transfer->guessed ? 0 : transfer->block_end;
        transfer->guessed = true;
    }
    transfer->refusal = reply->error;
    if (change_course(transfer)) {
        start(transfer, true);
    } else if (is_final(transfer)) {
        if (transfer->last || !make_room(transfer))
            bxc_task_refused(&transfer->task, nullptr, reply->error);
    } else if (go_to(transfer, wanted)) {
        return true;
    } else if (transfer->last && transfer->resent && reply->error != BXC_ERR_FILE_CRC) {
        finish(transfer, false); /* perhaps it has the file, and its answer to that was lost */
    } else {
        transfer->spoilt |= reply->error == BXC_ERR_FILE_CRC;
        start_again(transfer);
    }
    return true;
}

/* ---- The task */

static enum bxc_task_move ask(struct bxc_task *task, struct bxc_request *request)
{
    struct bxc_transfer *transfer = (struct bxc_transfer *)task;

    transfer->baud = request->baud;
    while (transfer->stage < BXC_WRITING && task->error.status == BXC_OK) {
        if (bxc_task_ask(&transfer->command.task, request) == BXC_TASK_ASKS)
            return BXC_TASK_ASKS;
        finish_command(transfer);
    }
    return transfer->stage == BXC_WRITING ? ask_block(transfer, request) : BXC_TASK_ENDS;
}

static bool hear(struct bxc_task *task, const struct bxc_message *reply)
{
    struct bxc_transfer *transfer = (struct bxc_transfer *)task;

    if (transfer->stage != BXC_WRITING)
        return bxc_task_hear(&transfer->command.task, reply);
    return (reply->error == BXC_ERR_NONE ? hear_acceptance : hear_refusal)(transfer, reply);
}

static void miss(struct bxc_task *task, const struct bxc_error *why)
{
    struct bxc_transfer *transfer = (struct bxc_transfer *)task;
    bool writing = transfer->stage == BXC_WRITING;

    if (writing && try_smaller_blocks(transfer))
        return;
    task->error = *why;
    if (writing)
        bxc_error_prefix(&task->error, "block %u, at byte %u of %zu", transfer->number,
                         transfer->offset, transfer->file->bytes.size);
    else
        bxc_error_prefix(&task->error, "starting");
}

void bxc_transfer_init(struct bxc_transfer *transfer, const struct bxc_file *file,
                       const struct bxc_card_profile *card, struct bxc_transfer_options options)
{
    static const struct bxc_task_type type = {.ask = ask, .hear = hear, .miss = miss};
    const struct bxc_learnt_dialect *learnt =
        bxc_name_kind(file->name) == BXC_FILE_FONT ? &card->fonts_in : &card->periods_in;
    enum bxc_dialect dialect;

    *transfer = (struct bxc_transfer){.task.type = &type,
                                      .file = file,
                                      .options = options,
                                      .first_block_bytes = card->block_bytes};
    if (learnt->known && bxc_file_dialect(file->bytes, &dialect) && dialect != learnt->dialect)
        try_twin(transfer);
    start(transfer, false);
}
