/* When a keeper checks its card's files, and when it may write them.
 *
 * Looking is cheap and harmless, so it is done on any suspicion. Writing wears the flash and may
 * blank the screen, so each time that the same files have to be written again, whether the last
 * attempt failed or the card has lost them since, the next must wait longer. */
#include <stdlib.h>

#include "fleet/rollout.h"
#include "server/keeper_parts.h"

enum {
    FORGIVEN_WRITES = 2, /* that any outage or swap may cost, and that are not worth a word */
    FORGIVEN_SILENCES = 2,
    CALM_MS = BXC_HOUR_MS,      /* after which earlier trouble is no longer held against a card */
    RECHECK_MS = BXC_MINUTE_MS, /* of a card that was refused before anything was written */
};

static const struct {
    uint32_t ms;
    const char *words;
} rests[] = {
    {BXC_SECOND_MS, "1 s"},       {5 * BXC_SECOND_MS, "5 s"},     {30 * BXC_SECOND_MS, "30 s"},
    {5 * BXC_MINUTE_MS, "5 min"}, {30 * BXC_MINUTE_MS, "30 min"}, {6 * BXC_HOUR_MS, "6 h"},
};

static size_t rest_index(const struct bxc_keeper_files *files)
{
    return BXC_MIN(BXC_MAX(files->write_count, 1), BXC_COUNT(rests)) - 1;
}

/* ---- Causes */

static void need(struct bxc_keeper_files *files, enum bxc_file_need what, uint64_t due_ms)
{
    if (what < files->need)
        return;
    files->due_ms = what > files->need ? due_ms : BXC_MIN(files->due_ms, due_ms);
    files->need = what;
}

void bxc_keeper_files_disturbed(struct bxc_keeper *keeper)
{
    struct bxc_keeper_files *files = &keeper->files;

    files->checked = false;
    if (files->overridden) { /* nor is a failed upload to be taken up again over them */
        files->need = BXC_NEED_NOTHING;
        files->failure.status = BXC_OK;
    }
    need(files, files->overridden ? BXC_NEED_LOOK : BXC_NEED_UPLOAD, 0);
}

/* A card that cannot confirm its files would be sent them all after every outage. If it counts its
 * programs, the status will show whether it is still the card that got them. */
void bxc_keeper_files_returned(struct bxc_keeper *keeper)
{
    if (!keeper->files.doubtful || keeper->watch.program_count < 0 ||
        keeper->files.need == BXC_NEED_UPLOAD)
        bxc_keeper_files_disturbed(keeper);
}

/* Some links close after every answer, so each drop counts for less than the one before. */
void bxc_keeper_files_dropped(struct bxc_keeper *keeper)
{
    struct bxc_keeper_files *files = &keeper->files;

    if (keeper->now_ms - files->dropped_ms >= CALM_MS)
        files->drop_count = 0;
    files->dropped_ms = keeper->now_ms;
    files->dropped_meanwhile |= files->upload != nullptr;
    if (files->need != BXC_NEED_NOTHING || files->doubtful)
        return;

    uint64_t due_ms =
        keeper->now_ms + bxc_doubling_ms(BXC_SECOND_MS, files->drop_count++, BXC_KEEPER_AUDIT_MS);
    need(files, BXC_NEED_LOOK, due_ms);
    keeper->watch.next_ms = BXC_MIN(keeper->watch.next_ms, due_ms);
    if (due_ms == keeper->now_ms && bxc_files_have(bxc_keeper_held(keeper), BXC_FILE_PICTURES)) {
        files->checked = false;
        keeper->feed.not_before_ms = due_ms + BXC_FEED_GRACE_MS;
    }
}

static void start_afresh(struct bxc_keeper_files *files)
{
    files->overridden = false;
    files->failure.status = BXC_OK;
    need(files, BXC_NEED_UPLOAD, 0);
}

void bxc_keeper_files_swapped(struct bxc_keeper *keeper)
{
    keeper->files.held_count = keeper->files.write_count = 0;
    keeper->files.rested_ms = 0;
    keeper->files.checked = false;
    start_afresh(&keeper->files);
}

static bool is_same_content(const struct bxc_compiled *newer, const struct bxc_compiled *older,
                            struct bxc_adoption *adoption)
{
    bool same =
        newer->files.count == older->files.count && newer->panel.model == older->panel.model &&
        bxc_size_equal(newer->panel.size, older->panel.size) &&
        newer->fixed_fonts == older->fixed_fonts && newer->fixed_periods == older->fixed_periods;

    for (size_t i = 0; i < newer->files.count && same; i++)
        same = bxc_adopt(adoption, older->files.items[i].bytes).data ==
               newer->files.items[i].bytes.data;
    return same;
}

bool bxc_keeper_files_renew(struct bxc_keeper *keeper, const struct bxc_portion *older,
                            struct bxc_adoption *adoption)
{
    struct bxc_keeper_files *files = &keeper->files;
    bool differs = !is_same_content(&keeper->portion->compiled, &older->compiled, adoption);

    for (size_t i = 0; i < files->held_count; i++)
        files->held[i].bytes = bxc_adopt(adoption, files->held[i].bytes);
    if (!bxc_expect_as_found(&keeper->portion->expected, &older->expected))
        need(files, BXC_NEED_LOOK, 0);
    if (differs)
        files->write_count = 0;
    files->rested_ms = 0;
    if (files->need == BXC_NEED_UPLOAD)
        files->due_ms = 0;
    if (differs || files->overridden || files->failure.status != BXC_OK)
        start_afresh(files);
    files->outdated |= files->upload != nullptr && (differs || files->upload->options.look_only);
    return differs;
}

/* ---- Beginning an upload */

void bxc_keeper_files_step_aside(struct bxc_keeper *keeper)
{
    struct bxc_keeper_host *host = keeper->host;

    if (keeper->files.upload != nullptr)
        return;

    char *next = (char *)bxc_upload_queue_leave(&host->queue, &keeper->files.ticket);
    if (next != nullptr)
        host->wake(host->context, (void *)(next - offsetof(struct bxc_keeper, files.ticket)));
}

static void begin_upload(struct bxc_keeper *keeper)
{
    struct bxc_keeper_files *files = &keeper->files;
    struct bxc_upload_options options = keeper->host->upload;
    options.twins = &keeper->edition->twins;
    options.look_only = files->need == BXC_NEED_LOOK;
    options.prune &= !options.look_only;
    options.keep_fonts |= files->doubtful && bxc_keeper_holds(keeper, BXC_FILE_FONT);
    files->upload_edition = bxc_edition_hold(keeper->edition);
    files->upload_portion = keeper->portion;
    files->outdated = files->unanswered = files->dropped_meanwhile = false;
    bxc_rollout_init_upload(files->upload, keeper->portion, options);
}

/* ---- Ending it */

static void log_remark(void *keeper, const char *message)
{
    bxc_keeper_log(keeper, BXC_LOG_WARNING, "%s", message);
}

static void conclude_look(struct bxc_keeper *keeper)
{
    struct bxc_keeper_files *files = &keeper->files;
    bool differs = bxc_upload_count(files->upload, BXC_STATE_MISSING) > 0 ||
                   bxc_upload_count(files->upload, BXC_STATE_DIFFERENT) > 0 ||
                   files->upload->surplus.count > 0;

    if (files->overridden && (differs || files->doubtful)) {
        bxc_keeper_log(keeper, BXC_LOG_WARNING, "%s", BXC_KEEPER_OVERRIDDEN_WORDS);
        return;
    }
    files->overridden = false;
    if (differs && !files->doubtful) {
        bxc_keeper_log(keeper, BXC_LOG_WARNING, "its files are no longer the source's");
        need(files, BXC_NEED_UPLOAD, 0);
    }
}

static void conclude_success(struct bxc_keeper *keeper)
{
    struct bxc_keeper_files *files = &keeper->files;
    const struct bxc_upload *upload = files->upload;

    files->checked = true;
    files->need = BXC_NEED_NOTHING;
    files->failure.status = BXC_OK;
    files->audit_ms = keeper->now_ms + BXC_KEEPER_AUDIT_MS;
    if (upload->options.look_only) {
        conclude_look(keeper);
        return;
    }
    files->doubtful = !upload->unreachable &&
                      bxc_rollout_result(BXC_ROLLOUT_UPLOAD, upload) == BXC_ROLLOUT_UNVERIFIED;
    keeper->catching_up = true;
    if (files->writing)
        bxc_upload_remarks(upload, keeper->task.card, (struct bxc_warner){log_remark, keeper});
}

static void conclude_failure(struct bxc_keeper *keeper)
{
    struct bxc_keeper_files *files = &keeper->files;
    const struct bxc_error *why = &files->upload->task.error;

    keeper->counts.failed_uploads += files->writing;
    if (files->unanswered && !(files->writing && files->write_count > FORGIVEN_WRITES))
        return; /* the card is away, and all this is done again when it returns */
    files->need = BXC_NEED_UPLOAD;
    files->due_ms = files->writing ? files->rested_ms : keeper->now_ms + RECHECK_MS;
    if (files->writing)
        bxc_error_set(&files->failure, why->status,
                      files->write_count > FORGIVEN_WRITES
                          ? N_("%s; the next attempt waits %s, or for a reload, to spare the flash")
                          : N_("%s; the next attempt waits %s"),
                      why->message, rests[rest_index(files)].words);
    else if (why->status == BXC_BAD_USAGE)
        bxc_error_set(&files->failure, why->status, "%s (--yes agrees to it)", why->message);
    else
        files->failure = *why;
}

static void release_upload(struct bxc_keeper *keeper)
{
    struct bxc_keeper_files *files = &keeper->files;

    if (files->upload != nullptr)
        bxc_upload_clear(files->upload);
    free(files->upload);
    bxc_edition_release(files->upload_edition);
    files->upload = nullptr;
    files->upload_edition = nullptr;
    files->writing = false;
    bxc_keeper_files_step_aside(keeper);
}

/* A card that keeps coming back only to fall silent again at an upload is there, and is failing. */
static bool means_card_is_lost(struct bxc_keeper_files *files)
{
    files->silence_count = files->unanswered ? files->silence_count + 1 : 0;
    files->unanswered &= files->silence_count <= FORGIVEN_SILENCES;
    return files->unanswered;
}

static void end_upload(struct bxc_keeper *keeper)
{
    struct bxc_keeper_files *files = &keeper->files;
    bool failed = files->upload->task.error.status != BXC_OK;
    bool lost = means_card_is_lost(files);

    bxc_keeper_note_held(keeper);
    if (files->writing) {
        files->written_ms = keeper->now_ms;
        files->drop_count = 0;
        files->rested_ms = files->outdated ? 0 : keeper->now_ms + rests[rest_index(files)].ms;
        keeper->perhaps_dark = failed && !files->upload->ended_files;
        keeper->feed.estranged = true; /* its fonts may be others */
    }
    if (!files->outdated && !keeper->leaving)
        (failed ? conclude_failure : conclude_success)(keeper);
    keeper->feed.not_before_ms = keeper->watch.next_ms = 0;
    if (files->writing || !failed)
        keeper->watch.program_count = -1;
    release_upload(keeper);
    if (files->dropped_meanwhile) /* the files that it found at first may be another card's */
        bxc_keeper_files_dropped(keeper);
    if (failed)
        bxc_keeper_forget_profile(keeper);
    if (lost)
        bxc_keeper_lose_card(keeper, &keeper->absence);
}

void bxc_keeper_files_clear(struct bxc_keeper *keeper)
{
    release_upload(keeper);
    free(keeper->files.held);
}

/* ---- Running it */

static bool is_at_a_write(const struct bxc_upload *upload)
{
    return (upload->stage >= BXC_UPLOAD_BEGIN && upload->stage <= BXC_UPLOAD_PRUNE) ||
           upload->stage == BXC_UPLOAD_CONFIGURE;
}

/* Starting a file erases the old one. So after a reload, a file that is still wanted is finished
 * rather than begun again, and the upload turns back at the first that is not. */
static bool must_turn_back(const struct bxc_keeper *keeper)
{
    const struct bxc_upload *upload = keeper->files.upload;

    if (keeper->leaving || !keeper->files.outdated)
        return keeper->leaving;
    return upload->stage != BXC_UPLOAD_WRITE || upload->index >= upload->files.count ||
           !bxc_file_is_among(&upload->files.items[upload->index], keeper->portion->compiled.files);
}

static void postpone_writing(struct bxc_keeper *keeper)
{
    struct bxc_keeper_files *files = &keeper->files;

    bxc_keeper_note_held(keeper);
    files->checked = true;
    files->due_ms = files->rested_ms;
    if (files->failure.status == BXC_OK && files->write_count > FORGIVEN_WRITES)
        bxc_error_set(&files->failure, BXC_DEVICE_FAILED,
                      "the card keeps losing its files; the next attempt waits %s, or for a "
                      "reload, to spare the flash",
                      rests[rest_index(files)].words);
    release_upload(keeper);
}

static void log_writes(struct bxc_keeper *keeper)
{
    const struct bxc_upload *upload = keeper->files.upload;
    struct bxc_buffer names = {};

    for (size_t i = 0; i < upload->files.count; i++) {
        if (bxc_state_needs_sending(upload->outcomes[i].state))
            bxc_put_format(&names, names.size > 0 ? ", %s" : "%s",
                           upload->files.items[i].name.text);
    }
    if (names.size > 0)
        bxc_keeper_log(keeper, BXC_LOG_NOTE, "sending %s", bxc_buffer_text(&names));
    for (size_t i = 0; i < upload->surplus.count; i++)
        bxc_keeper_log(keeper, BXC_LOG_NOTE, "deleting %s", upload->surplus.files[i].name.text);
    bxc_buffer_clear(&names);
}

static void begin_writing(struct bxc_keeper *keeper)
{
    struct bxc_keeper_files *files = &keeper->files;

    if (files->failure.status == BXC_OK && keeper->now_ms - files->written_ms >= CALM_MS)
        files->write_count = 0;
    files->write_count++;
    files->writing = true;
    keeper->counts.uploads++;
    bxc_keeper_announce(keeper);
    log_writes(keeper);
    bxc_keeper_note_held(keeper);
    files->checked = true;

    /* Any area on the card may call the old library, even one from before this server started. */
    keeper->feed.wipes |=
        !bxc_keeper_holds(keeper, BXC_FILE_PICTURES) && keeper->portion->compiled.live_count > 0;
}

static enum bxc_task_move ask_upload(struct bxc_keeper *keeper, struct bxc_request *request)
{
    struct bxc_keeper_files *files = &keeper->files;
    struct bxc_task *task = &files->upload->task;
    enum bxc_task_move move = bxc_task_ask(task, request);

    if (move == BXC_TASK_ENDS) {
        end_upload(keeper);
    } else if (!files->upload->cancelled && must_turn_back(keeper)) {
        bxc_task_cancel(task);
    } else if (files->writing || !is_at_a_write(files->upload)) {
        return move;
    } else if (request->now_ms < files->rested_ms) {
        postpone_writing(keeper);
    } else {
        begin_writing(keeper);
    }
    return BXC_TASK_ENDS;
}

/* Nothing is learnt by looking at files that are known to differ, or cannot be confirmed. */
static void audit(struct bxc_keeper *keeper)
{
    struct bxc_keeper_files *files = &keeper->files;

    files->audit_ms = keeper->now_ms + BXC_KEEPER_AUDIT_MS;
    bxc_keeper_forget_profile(keeper);
    if (!files->doubtful && !files->overridden)
        need(files, BXC_NEED_LOOK, 0);
}

static enum bxc_task_move ask_files(struct bxc_keeper *keeper, struct bxc_request *request)
{
    struct bxc_keeper_files *files = &keeper->files;

    if (files->upload != nullptr)
        return ask_upload(keeper, request);
    if (!bxc_keeper_is_free(keeper))
        return BXC_TASK_WAITS;

    if (request->now_ms >= files->audit_ms && files->need == BXC_NEED_NOTHING)
        audit(keeper);
    if (files->need == BXC_NEED_NOTHING || request->now_ms < files->due_ms) {
        bxc_keeper_files_step_aside(keeper);
        /* The status wakes the keeper often enough for an audit. */
        return bxc_wait_until(request, files->need != BXC_NEED_NOTHING ? files->due_ms : BXC_NEVER);
    }
    if (!bxc_upload_queue_join(&keeper->host->queue, &files->ticket))
        return BXC_TASK_WAITS;
    files->upload = malloc(sizeof *files->upload);
    if (files->upload == nullptr)
        return bxc_wait_until(request, request->now_ms + BXC_SECOND_MS);
    begin_upload(keeper);
    return BXC_TASK_ENDS;
}

static bool hear_files(struct bxc_keeper *keeper, const struct bxc_message *reply)
{
    keeper->files.unanswered &= bxc_message_unsupported(reply); /* perhaps only the line's word */
    return bxc_task_hear(&keeper->files.upload->task, reply);
}

static void miss_files(struct bxc_keeper *keeper, const struct bxc_error *why)
{
    keeper->files.unanswered = true;
    keeper->absence = *why;
    bxc_task_miss(&keeper->files.upload->task, why);
}

const struct bxc_duty bxc_files_duty = {ask_files, hear_files, miss_files};
