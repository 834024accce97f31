/* The stages of an upload that change the card. */
#include "uploader/upload_stages.h"

enum { MOST_END_ROUNDS = 2 };

static bool begin_command(struct bxc_upload *upload, struct bxc_message request, bool exact)
{
    bxc_sequence_init_step(&upload->command, request, exact);
    return bxc_upload_begin(upload, &upload->command.task);
}

static bool is_pending(const struct bxc_upload *upload, size_t index)
{
    return bxc_state_needs_sending(upload->outcomes[index].state);
}

/* Whether all that is to be written, if anything, is a few of the card's own programs anew. That
 * adds no program and is soon over, so a status from before it still holds, clock and all. */
static bool only_edits(const struct bxc_upload *upload)
{
    for (size_t i = 0; i < upload->files.count; i++) {
        if (is_pending(upload, i) &&
            !(upload->outcomes[i].held && bxc_upload_kind(upload, i) == BXC_FILE_PROGRAM))
            return false;
    }
    return upload->task.total_bytes <= BXC_READ_BACK_BYTES;
}

/* A card that called itself off may have been dark only for want of "end files". */
static void forget_outdated(struct bxc_upload *upload)
{
    struct bxc_card_profile *card = upload->task.card;
    bool holds = upload->only_edits && card->status.power != BXC_POWER_OFF;

    bxc_profile_forget(card, holds ? BXC_TOPIC_FONTS : BXC_TOPIC_STATUS | BXC_TOPIC_FONTS);
}

/* ---- Blanking the screen */

static bool next_begin(struct bxc_upload *upload)
{
    uint8_t *support = &upload->task.card->abilities[BXC_CAN_BEGIN];

    if (upload->index++ > 0)
        return false;
    upload->task.total_bytes = upload->written_bytes;
    for (size_t i = 0; i < upload->files.count; i++)
        upload->task.total_bytes += is_pending(upload, i) ? upload->files.items[i].bytes.size : 0;
    upload->only_edits = only_edits(upload);
    if (bxc_upload_pending_count(upload, false) < 2 || *support == BXC_LACKS)
        return false;

    upload->screen = BXC_DARK_FOR_SURE; /* unless the card says otherwise */
    begin_command(upload, (struct bxc_message){.command = BXC_CMD_BEGIN_FILES}, false);
    upload->command.support = support;
    return true;
}

/* A card that refuses or ignores it gets its files without. */
static void finish_begin(struct bxc_upload *upload, struct bxc_task *step)
{
    if (step->error.status == BXC_OK && upload->command.reply.error != BXC_ERR_NONE &&
        !upload->command.doubtful)
        upload->screen = BXC_PERHAPS_DARK;
}

/* ---- Deleting other programs */

static bool begin_deleting(struct bxc_upload *upload, struct bxc_bytes names)
{
    upload->deleting = true;
    bxc_profile_forget(upload->task.card, BXC_TOPIC_STATUS);
    return begin_command(upload, (struct bxc_message){BXC_CMD_DELETE, .names = names}, true);
}

static bool next_prune(struct bxc_upload *upload)
{
    return upload->deleted_count < upload->surplus.count &&
           begin_deleting(upload,
                          bxc_bytes_of(upload->surplus.files[upload->deleted_count].name.text));
}

static void finish_prune(struct bxc_upload *upload, struct bxc_task *step)
{
    uint8_t refusal = upload->command.reply.error;
    bool refused =
        step->error.status == BXC_OK && refusal != BXC_ERR_NONE && refusal != BXC_ERR_NO_FILE;

    upload->deleting = false;
    if (refused && !upload->options.prune) {
        /* Nobody asked for this deletion, so it fails nothing. A notice names the leftover. */
        upload->stranger = upload->surplus.files[upload->deleted_count].name;
        upload->surplus.count = upload->deleted_count;
        return;
    }
    if (refused)
        bxc_task_refused(step, nullptr, refusal);
    if (step->error.status != BXC_OK)
        bxc_error_prefix(&step->error, "deleting old programs");
    else if (upload->command.request.names.size == 0)
        upload->programs_wiped = true;
    else
        upload->deleted_count++;
}

/* ---- Writing */

static bool begin_transfer(struct bxc_upload *upload)
{
    struct bxc_card_profile *card = upload->task.card;
    const struct bxc_upload_file *outcome = &upload->outcomes[upload->index];
    bool reads = card->abilities[BXC_CAN_READ_PROGRAMS] == BXC_WORKS ||
                 card->abilities[BXC_CAN_READ_OTHERS] == BXC_WORKS;
    bool configuring = upload->stage == BXC_UPLOAD_CONFIGURE;
    const struct bxc_transfer_options options = {
        .twins = bxc_upload_twins(upload, upload->index),
        .old_bytes = outcome->old_bytes,
        /* Other programs go first, and C000 never: the card's address would go with it. */
        .may_delete = upload->deleted_count == upload->surplus.count && !configuring,
        .careful = !reads || outcome->write_count > 0 || configuring,
    };

    upload->ended_files = false;
    if (!configuring)
        forget_outdated(upload);
    bxc_transfer_init(&upload->transfer, &upload->files.items[upload->index], card, options);
    return bxc_upload_begin(upload, &upload->transfer.task);
}

static bool next_write(struct bxc_upload *upload)
{
    bool configuring = upload->stage == BXC_UPLOAD_CONFIGURE;

    /* Old programs usually go last, so that a failure leaves the sign something to show. */
    if (upload->short_of_room && next_prune(upload))
        return true;
    while (upload->index < upload->files.count &&
           (!is_pending(upload, upload->index) ||
            (bxc_upload_kind(upload, upload->index) == BXC_FILE_CONFIG) != configuring))
        upload->index++;
    if (upload->index == upload->files.count)
        return false;

    /* A card that cannot name its programs is getting all of ours anyway. */
    if (upload->wipes_programs && !upload->programs_wiped &&
        bxc_upload_kind(upload, upload->index) == BXC_FILE_PROGRAM)
        return begin_deleting(upload, (struct bxc_bytes){});
    return begin_transfer(upload);
}

static void note_sent(struct bxc_upload *upload)
{
    const struct bxc_transfer *transfer = &upload->transfer;
    struct bxc_card_profile *card = upload->task.card;
    struct bxc_upload_file *outcome = &upload->outcomes[upload->index];

    if (transfer->file != &upload->files.items[upload->index])
        bxc_profile_learn_dialect(card, transfer->file);
    if (transfer->confirmed)
        outcome->state = BXC_STATE_UNVERIFIED;
    if (upload->stage == BXC_UPLOAD_CONFIGURE)
        card->asked &= ~(unsigned)BXC_TOPIC_PANEL;
    outcome->file = transfer->file;
    outcome->old_bytes = (uint32_t)transfer->file->bytes.size;
    outcome->write_count = (uint8_t)(outcome->write_count + transfer->whole_count);
    outcome->unproven = true;
    upload->written_bytes += upload->files.items[upload->index++].bytes.size;
}

static void explain_failure(const struct bxc_upload *upload, struct bxc_error *error)
{
    const struct bxc_file *file = &upload->files.items[upload->index];
    uint8_t refusal = upload->transfer.refusal;
    enum bxc_dialect dialect;

    if ((refusal == BXC_ERR_FILE_TYPE || refusal == BXC_ERR_FIRMWARE_TYPE ||
         refusal == BXC_ERR_DATE_TIME) &&
        bxc_file_dialect(file->bytes, &dialect))
        bxc_error_set(
            error, error->status, "%s; %s", error->message,
            upload->transfer.file != file
                ? _("both dialects were tried")
                : _("it may take the other dialect, which is tried if the source names none"));
    else if (upload->task.card->block_bytes != upload->options.block_bytes)
        bxc_error_set(error, error->status, "%s; smaller blocks did not help, but see --block-size",
                      error->message);
    if (upload->transfer.erased && upload->outcomes[upload->index].old_bytes > 0)
        bxc_error_set(error, error->status, "%s; any old copy is gone", error->message);
    bxc_error_prefix(error, "%s", file->name.text);
}

static void finish_write(struct bxc_upload *upload, struct bxc_task *step)
{
    if (upload->deleting) {
        finish_prune(upload, step);
    } else if (step->error.status == BXC_OK) {
        note_sent(upload);
    } else if ((upload->transfer.refusal == BXC_ERR_FULL ||
                upload->transfer.refusal == BXC_ERR_FILE_EXISTS) &&
               upload->deleted_count < upload->surplus.count) {
        upload->short_of_room = true;
        step->error.status = BXC_OK;
    } else {
        explain_failure(upload, &step->error);
    }
}

/* ---- Lighting the screen */

/* Any upload of several files ends this way, even one that found nothing to do: it costs a round
 * trip, and lights a screen that an earlier run was killed before lighting. */
static bool next_end(struct bxc_upload *upload)
{
    if ((upload->screen == BXC_LIT && upload->files.count < 2) || upload->index == MOST_END_ROUNDS)
        return false;
    begin_command(upload, (struct bxc_message){.command = BXC_CMD_END_FILES}, true);
    if (upload->screen != BXC_DARK_FOR_SURE)
        upload->command.support = &upload->task.card->abilities[BXC_CAN_END];
    return true;
}

static void finish_end(struct bxc_upload *upload, struct bxc_task *step)
{
    const char *dark = _("the screen may still be dark; run this again to light it");
    struct bxc_error *failure = &upload->failure;
    uint8_t refusal = upload->command.reply.error;
    bool refused = refusal != BXC_ERR_NONE && refusal != BXC_ERR_NO_COMMAND;
    bool lit = step->error.status == BXC_OK &&
               (!upload->command.doubtful || upload->screen == BXC_LIT) &&
               !(refused && upload->screen == BXC_DARK_FOR_SURE);

    upload->index = lit ? MOST_END_ROUNDS : upload->index + 1;
    upload->ended_files = lit;
    forget_outdated(upload);
    if (upload->index == MOST_END_ROUNDS)
        upload->screen = BXC_LIT; /* or nothing more can be done about it */
    if (!lit && upload->index == MOST_END_ROUNDS) {
        if (failure->status == BXC_OK)
            bxc_error_set(failure, BXC_DEVICE_FAILED, "the card has been sent the files, but %s",
                          dark);
        else
            bxc_error_set(failure, failure->status, "%s; %s", failure->message, dark);
    }
    step->error.status = BXC_OK;
}

const struct bxc_upload_stage_type bxc_begin_stage = {next_begin, finish_begin};
const struct bxc_upload_stage_type bxc_write_stage = {next_write, finish_write};
const struct bxc_upload_stage_type bxc_prune_stage = {next_prune, finish_prune};
const struct bxc_upload_stage_type bxc_end_stage = {next_end, finish_end};
