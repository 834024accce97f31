/* Each stage is a pair of functions. `next` starts its next step, a smaller task, and is false when
 * there is none left; `finish` takes in how that step ended. */
#include "uploader/upload.h"

#include <stdlib.h>

enum { MOST_END_ROUNDS = 2 };

static const struct bxc_file *file_due(const struct bxc_upload *upload)
{
    return &upload->files.items[upload->index];
}

static enum bxc_file_kind kind_at(const struct bxc_upload *upload, size_t index)
{
    return bxc_name_kind(upload->files.items[index].name);
}

bool bxc_state_needs_sending(enum bxc_file_state state)
{
    return state <= BXC_STATE_DIFFERENT;
}

static bool is_pending(const struct bxc_upload *upload, size_t index)
{
    return bxc_state_needs_sending(upload->outcomes[index].state);
}

static void go_to(struct bxc_upload *upload, enum bxc_upload_stage stage)
{
    upload->stage = stage;
    upload->index = 0;
}

static bool begin_step(struct bxc_upload *upload, struct bxc_task *step)
{
    upload->step = step;
    return true;
}

static bool begin_command(struct bxc_upload *upload, struct bxc_message message, bool exact)
{
    bxc_sequence_init_step(&upload->command, message, exact);
    return begin_step(upload, &upload->command.task);
}

/* Takes the way out, which leads through the end stage. */
static void fail(struct bxc_upload *upload, const struct bxc_error *why)
{
    upload->failure = *why;
    upload->step = NULL;
    go_to(upload, upload->blanked ? BXC_UPLOAD_END : BXC_UPLOAD_ENDED);
}

/* ---- Looking */

static bool next_identify(struct bxc_upload *upload)
{
    bxc_identify_init(&upload->identify);
    return upload->index++ == 0 && begin_step(upload, &upload->identify.task);
}

static void finish_identify(struct bxc_upload *upload, struct bxc_task *step)
{
    struct bxc_panel expected = upload->expected;
    size_t count = upload->files.count;

    upload->card = upload->identify.panel;
    upload->traits = bxc_traits_of(upload->card.model);
    if (count > 0 && kind_at(upload, count - 1) == BXC_FILE_CONFIG)
        expected.size = upload->card.size; /* the configuration is about to set it */
    if (!upload->options.force && bxc_panel_check(&upload->card, &expected, &step->error) != BXC_OK)
        bxc_error_set(&step->error, BXC_DEVICE_FAILED, "%s%s", step->error.message,
                      upload->options.look_only ? "" : " (--force overrides this)");
}

static bool next_compare(struct bxc_upload *upload)
{
    const struct bxc_upload_options *options = &upload->options;

    if (upload->index == upload->files.count || (options->force && !options->prune))
        return false;
    bxc_compare_init(&upload->compare, file_due(upload), &upload->traits,
                     options->read_all || file_due(upload)->bytes.size <= BXC_READ_BACK_BYTES,
                     options->look_only || options->prune);
    return begin_step(upload, &upload->compare.task);
}

static void finish_compare(struct bxc_upload *upload, struct bxc_task *step)
{
    struct bxc_upload_file *outcome = &upload->outcomes[upload->index];
    enum bxc_likeness likeness = upload->compare.likeness;
    bool same =
        likeness == BXC_SAME || (likeness == BXC_SAME_OUTSIDE && !upload->compare.read_back);

    (void)step;
    outcome->held = likeness > BXC_ABSENT;
    outcome->ambiguous = likeness != BXC_ABSENT && likeness != BXC_DIFFERENT;
    if (likeness == BXC_ABSENT)
        outcome->state = BXC_STATE_MISSING;
    else if (likeness == BXC_DIFFERENT || likeness == BXC_DIFFERENT_INSIDE)
        outcome->state = BXC_STATE_DIFFERENT;
    else if (same && !upload->options.force)
        outcome->state = BXC_STATE_UNCHANGED;
    upload->index++;
}

static bool next_list(struct bxc_upload *upload)
{
    size_t held_count = 0;

    if (!upload->options.prune || upload->traits.lacks_file_info || upload->index++ > 0)
        return false;
    for (size_t i = 0; i < upload->files.count; i++)
        held_count += upload->outcomes[i].held && upload->files.items[i].name.text[0] == 'P';
    bxc_listing_init_programs(&upload->surplus, upload->files, held_count);
    return begin_step(upload, &upload->surplus.task);
}

/* ---- Writing */

static bool next_begin(struct bxc_upload *upload)
{
    size_t pending_count = 0;

    if (upload->index++ > 0)
        return false;
    for (size_t i = 0; i < upload->files.count; i++) {
        pending_count += is_pending(upload, i) && kind_at(upload, i) != BXC_FILE_CONFIG;
        upload->task.total_bytes += is_pending(upload, i) ? upload->files.items[i].bytes.size : 0;
    }

    /* From here on the screen may be dark, whether or not an answer comes. */
    upload->blanked = pending_count > 1;
    return upload->blanked &&
           begin_command(upload, (struct bxc_message){.command = BXC_CMD_BEGIN_FILES}, false);
}

static bool next_prune(struct bxc_upload *upload)
{
    if (upload->deleted_count == upload->surplus.count)
        return false;

    const char *name = upload->surplus.files[upload->deleted_count].name.text;
    return begin_command(upload, (struct bxc_message){BXC_CMD_DELETE, .names = bxc_bytes_of(name)},
                         true);
}

static void finish_prune(struct bxc_upload *upload, struct bxc_task *step)
{
    uint8_t refusal = upload->command.reply.error;

    if (step->error.status == BXC_OK && refusal != BXC_ERR_NONE && refusal != BXC_ERR_NO_FILE)
        bxc_task_refused(step, NULL, refusal);
    if (step->error.status != BXC_OK)
        bxc_error_prefix(&step->error, "deleting old programs");
    else if (upload->command.request.names.size == 0)
        upload->programs_wiped = true;
    else
        upload->deleted_count++;
}

static bool next_write(struct bxc_upload *upload)
{
    bool configuring = upload->stage == BXC_UPLOAD_CONFIGURE;

    /* Old programs usually go last, so that a failure leaves the sign something to show. */
    if (upload->short_of_room && next_prune(upload))
        return true;
    while (upload->index < upload->files.count &&
           (!is_pending(upload, upload->index) ||
            (kind_at(upload, upload->index) == BXC_FILE_CONFIG) != configuring))
        upload->index++;
    if (upload->index == upload->files.count)
        return false;

    /* A card that cannot name its programs is getting all of ours anyway. */
    if (upload->options.prune && upload->surplus.search == NULL && !upload->programs_wiped &&
        kind_at(upload, upload->index) == BXC_FILE_PROGRAM)
        return begin_command(upload, (struct bxc_message){.command = BXC_CMD_DELETE}, true);
    bxc_transfer_init(&upload->transfer, file_due(upload), &upload->traits,
                      upload->outcomes[upload->index].ambiguous);
    return begin_step(upload, &upload->transfer.task);
}

static void finish_write(struct bxc_upload *upload, struct bxc_task *step)
{
    const struct bxc_transfer *transfer = &upload->transfer;

    if (upload->deleting) {
        finish_prune(upload, step);
        return;
    }

    bool cut_off = upload->stage == BXC_UPLOAD_CONFIGURE && transfer->stage == BXC_VERIFYING &&
                   transfer->confirmed;
    if (step->error.status == BXC_OK || cut_off) {
        upload->cut_off = step->error.status != BXC_OK;
        upload->outcomes[upload->index].state =
            transfer->verified ? BXC_STATE_WRITTEN : BXC_STATE_UNVERIFIED;
        upload->written_bytes += file_due(upload)->bytes.size;
        step->error.status = BXC_OK;
    } else if (transfer->refusal == BXC_ERR_FULL && upload->deleted_count < upload->surplus.count) {
        upload->short_of_room = true;
        step->error.status = BXC_OK;
    } else {
        bxc_error_prefix(&step->error, "%s", file_due(upload)->name.text);
    }
}

/* Any upload of several files ends this way, even one that found nothing to do: it costs a round
 * trip, and lights a screen that an earlier run was killed before lighting. */
static bool next_end(struct bxc_upload *upload)
{
    return (upload->blanked || upload->files.count > 1) && upload->index < MOST_END_ROUNDS &&
           begin_command(upload, (struct bxc_message){.command = BXC_CMD_END_FILES}, true);
}

static void finish_end(struct bxc_upload *upload, struct bxc_task *step)
{
    static const char dark[] = "the screen may still be dark; run this again to light it";
    struct bxc_error *failure = &upload->failure;
    uint8_t refusal = upload->command.reply.error;
    bool refused = refusal != BXC_ERR_NONE && refusal != BXC_ERR_NO_COMMAND;
    bool lit =
        step->error.status == BXC_OK && !upload->command.doubtful && !(refused && upload->blanked);

    upload->index = lit ? MOST_END_ROUNDS : upload->index + 1;
    if (!lit && upload->index == MOST_END_ROUNDS) {
        if (failure->status == BXC_OK)
            bxc_error_set(failure, BXC_DEVICE_FAILED, "the card has the files, but %s", dark);
        else
            bxc_error_set(failure, failure->status, "%s; %s", failure->message, dark);
    }
    step->error.status = BXC_OK;
}

/* ---- The task */

static const struct {
    bool (*next)(struct bxc_upload *upload);
    void (*finish)(struct bxc_upload *upload, struct bxc_task *step);
} stages[] = {
    [BXC_UPLOAD_IDENTIFY] = {next_identify, finish_identify},
    [BXC_UPLOAD_COMPARE] = {next_compare, finish_compare},
    [BXC_UPLOAD_LIST] = {next_list, NULL},
    [BXC_UPLOAD_BEGIN] = {next_begin, NULL},
    [BXC_UPLOAD_WRITE] = {next_write, finish_write},
    [BXC_UPLOAD_PRUNE] = {next_prune, finish_prune},
    [BXC_UPLOAD_END] = {next_end, finish_end},
    [BXC_UPLOAD_CONFIGURE] = {next_write, finish_write},
};

static void finish_step(struct bxc_upload *upload)
{
    struct bxc_task *step = upload->step;

    upload->step = NULL;
    if (stages[upload->stage].finish != NULL)
        stages[upload->stage].finish(upload, step);
    if (step->error.status != BXC_OK)
        fail(upload, &step->error);
}

static void leave_stage(struct bxc_upload *upload)
{
    bool done = upload->failure.status != BXC_OK ||
                (upload->stage == BXC_UPLOAD_LIST && upload->options.look_only);

    if (upload->stage == BXC_UPLOAD_END)
        upload->blanked = false;
    go_to(upload, done ? BXC_UPLOAD_ENDED : upload->stage + 1);
}

static enum bxc_task_move ask(struct bxc_task *task, struct bxc_request *request)
{
    struct bxc_upload *upload = (struct bxc_upload *)task;

    while (upload->stage != BXC_UPLOAD_ENDED) {
        if (upload->step == NULL && !stages[upload->stage].next(upload)) {
            leave_stage(upload);
        } else if (bxc_task_ask(upload->step, request) == BXC_TASK_ENDS) {
            finish_step(upload);
        } else if (upload->cancelled && upload->stage != BXC_UPLOAD_END) {
            fail(upload, &(struct bxc_error){BXC_DEVICE_FAILED, "interrupted"});
        } else {
            upload->deleting = request->message.command == BXC_CMD_DELETE;
            task->done_bytes = upload->written_bytes + upload->step->done_bytes;
            return BXC_TASK_ASKS;
        }
    }
    task->done_bytes = upload->written_bytes;
    task->error = upload->failure;
    return BXC_TASK_ENDS;
}

static bool hear(struct bxc_task *task, const struct bxc_message *reply)
{
    return bxc_task_hear(((struct bxc_upload *)task)->step, reply);
}

static void miss(struct bxc_task *task, const struct bxc_error *why)
{
    struct bxc_upload *upload = (struct bxc_upload *)task;

    if (upload->step != NULL)
        bxc_task_miss(upload->step, why);
    else
        fail(upload, why); /* its line could not be opened before its turn came */
}

/* A request may be in flight, so the turning back waits for the next ask(). */
static void cancel(struct bxc_task *task)
{
    ((struct bxc_upload *)task)->cancelled = true;
}

void bxc_upload_init(struct bxc_upload *upload, struct bxc_files files,
                     const struct bxc_panel *expected, struct bxc_upload_options options)
{
    static const struct bxc_task_type type = {ask, hear, miss, .cancel = cancel};

    *upload = (struct bxc_upload){
        .task.type = &type,
        .files = files,
        .expected = *expected,
        .options = options,
        .outcomes = calloc(files.count + 1, sizeof *upload->outcomes),
    };
    if (upload->outcomes == NULL) {
        upload->files.count = 0;
        (void)BXC_NO_MEMORY(&upload->task.error);
    }
    for (size_t i = 0; i < upload->files.count; i++)
        upload->outcomes[i].ambiguous = true;
}

void bxc_upload_clear(struct bxc_upload *upload)
{
    bxc_listing_clear(&upload->surplus);
    free(upload->outcomes);
    upload->outcomes = NULL;
}

size_t bxc_upload_count(const struct bxc_upload *upload, enum bxc_file_state state)
{
    size_t count = 0;

    for (size_t i = 0; i < upload->files.count; i++)
        count += upload->outcomes[i].state == state;
    return count;
}

const char *bxc_upload_doubt(const struct bxc_upload *upload)
{
    if (upload->cut_off)
        return "the card no longer answers here, as after a new address or rate";
    if (bxc_upload_count(upload, BXC_STATE_UNVERIFIED) > 0)
        return "the card cannot be checked, so the last block's answer is the only proof";
    return NULL;
}

struct bxc_cost bxc_upload_cost(const struct bxc_upload *upload)
{
    struct bxc_cost cost = {.round_trips = upload->surplus.count};

    for (size_t i = 0; i < upload->files.count; i++) {
        if (is_pending(upload, i))
            bxc_cost_add_file(&cost, upload->files.items[i].bytes.size, &upload->traits);
    }
    return cost;
}
