#include "uploader/upload_stages.h"

#include <stdlib.h>

enum { BUSY_TO_NUDGE = 3 };

static const struct bxc_upload_stage_type *const stages[] = {
    [BXC_UPLOAD_IDENTIFY] = &bxc_identify_stage,
    [BXC_UPLOAD_COMPARE] = &bxc_compare_stage,
    [BXC_UPLOAD_KEEP_FONTS] = &bxc_keep_fonts_stage,
    [BXC_UPLOAD_LEFTOVERS] = &bxc_leftovers_stage,
    [BXC_UPLOAD_LIST] = &bxc_list_stage,
    [BXC_UPLOAD_BEGIN] = &bxc_begin_stage,
    [BXC_UPLOAD_WRITE] = &bxc_write_stage,
    [BXC_UPLOAD_PRUNE] = &bxc_prune_stage,
    [BXC_UPLOAD_END] = &bxc_end_stage,
    [BXC_UPLOAD_VERIFY] = &bxc_verify_stage,
    [BXC_UPLOAD_SURVEY] = &bxc_survey_stage,
    [BXC_UPLOAD_CONFIGURE] = &bxc_write_stage,
    [BXC_UPLOAD_VERIFY_CONFIG] = &bxc_verify_stage,
};

bool bxc_state_needs_sending(enum bxc_file_state state)
{
    return state <= BXC_STATE_DIFFERENT;
}

bool bxc_upload_begin(struct bxc_upload *upload, struct bxc_task *step)
{
    upload->step = step;
    return true;
}

enum bxc_file_kind bxc_upload_kind(const struct bxc_upload *upload, size_t index)
{
    return bxc_name_kind(upload->files.items[index].name);
}

size_t bxc_upload_pending_count(const struct bxc_upload *upload, bool config)
{
    size_t count = 0;

    for (size_t i = 0; i < upload->files.count; i++)
        count += bxc_state_needs_sending(upload->outcomes[i].state) &&
                 (bxc_upload_kind(upload, i) == BXC_FILE_CONFIG) == config;
    return count;
}

size_t bxc_upload_count(const struct bxc_upload *upload, enum bxc_file_state state)
{
    size_t count = 0;

    for (size_t i = 0; i < upload->files.count; i++)
        count += upload->outcomes[i].state == state;
    return count;
}

struct bxc_twins *bxc_upload_twins(const struct bxc_upload *upload, size_t index)
{
    const struct bxc_upload_options *options = &upload->options;
    bool fixed = bxc_upload_kind(upload, index) == BXC_FILE_FONT ? options->fixed_fonts
                                                                 : options->fixed_periods;

    return fixed ? nullptr : options->twins;
}

static void go_to(struct bxc_upload *upload, enum bxc_upload_stage stage)
{
    upload->stage = stage;
    upload->index = 0;
}

/* Takes the way out, which leads through the end stage. */
static void fail(struct bxc_upload *upload, const struct bxc_error *why)
{
    upload->failure = *why;
    upload->step = nullptr;
    upload->nudging = false;
    go_to(upload, upload->screen != BXC_LIT ? BXC_UPLOAD_END : BXC_UPLOAD_ENDED);
}

static void finish_step(struct bxc_upload *upload)
{
    struct bxc_task *step = upload->step;

    upload->step = nullptr;
    if (stages[upload->stage]->finish != nullptr)
        stages[upload->stage]->finish(upload, step);
    if (step->error.status != BXC_OK)
        fail(upload, &step->error);
}

static enum bxc_upload_stage stage_after(struct bxc_upload *upload)
{
    bool look_only = upload->options.look_only;

    if (upload->failure.status != BXC_OK)
        return BXC_UPLOAD_ENDED;
    switch (upload->stage) {
    case BXC_UPLOAD_LIST:
        if (!look_only && upload->options.spares_config &&
            bxc_upload_pending_count(upload, true) > 0) {
            bxc_error_set(&upload->failure, BXC_BAD_USAGE,
                          "the card needs C000, and writing that was not agreed to");
            return BXC_UPLOAD_ENDED;
        }
        return look_only ? BXC_UPLOAD_SURVEY : BXC_UPLOAD_BEGIN;
    case BXC_UPLOAD_VERIFY:
        return bxc_upload_pending_count(upload, false) > 0 ? BXC_UPLOAD_BEGIN : BXC_UPLOAD_SURVEY;
    case BXC_UPLOAD_SURVEY:
    case BXC_UPLOAD_VERIFY_CONFIG:
        return !look_only && bxc_upload_pending_count(upload, true) > 0 ? BXC_UPLOAD_CONFIGURE
                                                                        : BXC_UPLOAD_ENDED;
    default:
        return upload->stage + 1;
    }
}

/* Some cards answer no question while they wait for "end files", which a run that was killed may
 * never have sent, and which a single file does not otherwise need. */
static bool needs_nudge(const struct bxc_upload *upload, const struct bxc_request *request)
{
    bool writing = upload->stage >= BXC_UPLOAD_BEGIN && upload->stage <= BXC_UPLOAD_END;

    return request->busy_count >= BUSY_TO_NUDGE && !writing && !upload->ended_files &&
           !upload->options.look_only && upload->stage != BXC_UPLOAD_CONFIGURE;
}

static enum bxc_task_move ask(struct bxc_task *task, struct bxc_request *request)
{
    struct bxc_upload *upload = (struct bxc_upload *)task;
    const struct bxc_request blank = *request;

    upload->nudging |= needs_nudge(upload, request);
    for (; upload->stage != BXC_UPLOAD_ENDED; *request = blank) {
        if (upload->nudging && !upload->cancelled) {
            request->support = &task->card->abilities[BXC_CAN_END];
            return bxc_ask(request, (struct bxc_message){.command = BXC_CMD_END_FILES});
        }
        upload->nudging = false;
        if (upload->step == nullptr && !stages[upload->stage]->next(upload)) {
            go_to(upload, stage_after(upload));
        } else if (bxc_task_ask(upload->step, request) == BXC_TASK_ENDS) {
            finish_step(upload);
        } else if (upload->cancelled && upload->stage != BXC_UPLOAD_END) {
            fail(upload, &(struct bxc_error){BXC_DEVICE_FAILED, "interrupted"});
        } else {
            task->done_bytes = upload->written_bytes + upload->step->done_bytes;
            return BXC_TASK_ASKS;
        }
    }
    task->done_bytes = upload->written_bytes;
    task->error = upload->failure;
    return BXC_TASK_ENDS;
}

static void end_nudge(struct bxc_upload *upload)
{
    upload->nudging = false;
    upload->ended_files = true;
    bxc_profile_forget(upload->task.card, BXC_TOPIC_STATUS | BXC_TOPIC_FONTS);
}

static bool hear(struct bxc_task *task, const struct bxc_message *reply)
{
    struct bxc_upload *upload = (struct bxc_upload *)task;

    if (!upload->nudging)
        return bxc_task_hear(upload->step, reply);
    end_nudge(upload);
    return true;
}

static void miss(struct bxc_task *task, const struct bxc_error *why)
{
    struct bxc_upload *upload = (struct bxc_upload *)task;

    if (upload->nudging)
        end_nudge(upload);
    if (upload->step != nullptr)
        bxc_task_miss(upload->step, why);
    else if (upload->stage == BXC_UPLOAD_IDENTIFY)
        fail(upload, why); /* its line could not be opened before its turn came */
}

/* A request may be in flight, so the turning back waits for the next ask(). */
static void cancel(struct bxc_task *task)
{
    ((struct bxc_upload *)task)->cancelled = true;
}

void bxc_upload_init(struct bxc_upload *upload, struct bxc_files files,
                     const struct bxc_panel *panel, struct bxc_upload_options options)
{
    static const struct bxc_task_type type = {ask, hear, miss, .cancel = cancel};

    *upload = (struct bxc_upload){
        .task.type = &type,
        .files = files,
        .panel = *panel,
        .options = options,
        .outcomes = calloc(files.count + 1, sizeof *upload->outcomes),
    };
    if (upload->outcomes == nullptr) {
        upload->files.count = 0;
        (void)BXC_NO_MEMORY(&upload->task.error);
    }
    for (size_t i = 0; i < upload->files.count; i++)
        upload->outcomes[i] =
            (struct bxc_upload_file){.file = &files.items[i], .old_bytes = BXC_SIZE_UNKNOWN};
}

void bxc_upload_clear(struct bxc_upload *upload)
{
    bxc_listing_clear(&upload->surplus);
    bxc_leftovers_free(upload->leftovers);
    upload->leftovers = nullptr;
    free(upload->outcomes);
    upload->outcomes = nullptr;
}
