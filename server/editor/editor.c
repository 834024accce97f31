/* The queue of jobs, and their way to the other thread and back. */
#include <stdlib.h>
#include <string.h>

#include "server/editor/tasks.h"
#include "server/server_parts.h"

static const struct {
    bxc_editor_step *before, *work, *after;
} tasks[] = {
    [BXC_EDITOR_READ] = {nullptr, bxc_editor_read, nullptr},
    [BXC_EDITOR_DRAFT] = {bxc_editor_gather_values, bxc_editor_draw, nullptr},
    [BXC_EDITOR_SAVE] = {nullptr, bxc_editor_save, bxc_editor_forget_plan},
    [BXC_EDITOR_PLAN] = {bxc_editor_forget_plan, bxc_editor_make_plan, bxc_editor_offer_plan},
    [BXC_EDITOR_DEPLOY] = {nullptr, nullptr, bxc_editor_deploy},
};

/* ---- For the tasks */

enum bxc_status bxc_editor_refuse(struct bxc_editor_job *job, enum bxc_editor_refusal refusal)
{
    if (job->error.status != BXC_SYSTEM_FAILED)
        job->refusal = refusal;
    return job->error.status;
}

enum bxc_status bxc_editor_parse(const struct bxc_editor *editor, struct bxc_editor_job *job,
                                 struct bxc_open_source *source)
{
    const struct bxc_server_content *content = &editor->options.content;

    return bxc_open_source_draft(source, content->source_path, job->text, content->settings,
                                 &job->error);
}

void bxc_editor_report_diagnostics(const struct bxc_editor *editor, struct bxc_editor_job *job,
                                   const struct bxc_diagnostics *diagnostics)
{
    bxc_diagnostics_report(diagnostics, job->report);
    if (job->arena.failed)
        return;

    const struct bxc_diagnostic *item = diagnostics->items;
    for (struct bxc_report *entry = bxc_report_find(job->report, "diagnostics")->first;
         entry != nullptr; entry = entry->next, item++) {
        if (strcmp(item->path, editor->options.content.source_path) != 0)
            continue;
        bxc_report_number(entry, "from", item->offset);
        bxc_report_number(entry, "to", item->offset + (int64_t)strlen(item->marked));
    }
}

/* ---- Running jobs */

void bxc_editor_job_free(struct bxc_editor_job *job)
{
    if (job != nullptr)
        bxc_arena_clear(&job->arena);
    free(job);
}

static void end_job(struct bxc_editor_job *job)
{
    if (job->arena.failed) {
        bxc_error_set(&job->error, BXC_SYSTEM_FAILED, "out of memory");
        job->refusal = BXC_EDITOR_NOT_REFUSED;
    }
    job->done(job);
    bxc_editor_job_free(job);
}

static void turn_away(struct bxc_editor_job *job, enum bxc_editor_refusal refusal, const char *why)
{
    bxc_error_set(&job->error, BXC_BAD_USAGE, "%s", why);
    job->refusal = refusal;
    end_job(job);
}

static void take_step(struct bxc_editor *editor, bxc_editor_step *step)
{
    struct bxc_editor_job *job = editor->job;

    if (step != nullptr && job->error.status == BXC_OK && step(editor, job) == BXC_OK)
        job->error = (struct bxc_error){};
}

static void start_next(struct bxc_editor *editor)
{
    if (editor->job != nullptr || editor->waiting == nullptr)
        return;
    editor->job = editor->waiting;
    editor->waiting = editor->job->next;
    editor->edition = bxc_edition_hold(editor->server->edition);
    editor->now_ms = uv_now(editor->server->loop);
    take_step(editor, tasks[editor->job->task].before);
    bxc_worker_start(editor->worker);
}

static void work(void *context)
{
    struct bxc_editor *editor = context;
    enum bxc_locale before = bxc_locale_override(editor->job->locale);

    take_step(editor, tasks[editor->job->task].work);
    bxc_locale_override(before);
}

static void on_worked(void *context)
{
    struct bxc_editor *editor = context;
    struct bxc_editor_job *job = editor->job;

    take_step(editor, tasks[job->task].after);
    bxc_edition_release(editor->edition);
    editor->edition = nullptr;
    editor->job = nullptr;
    start_next(editor);
    end_job(job);
}

void bxc_editor_submit(struct bxc_editor *editor, struct bxc_editor_job *job)
{
    struct bxc_editor_job **link = &editor->waiting;
    struct bxc_editor_job *overtaken = nullptr;
    size_t count = 0;

    job->report = bxc_report_new(&job->arena);
    while (*link != nullptr) {
        if (job->task == BXC_EDITOR_DRAFT && (*link)->task == BXC_EDITOR_DRAFT) {
            overtaken = *link;
            *link = overtaken->next;
        } else {
            link = &(*link)->next;
            count++;
        }
    }
    if (count == BXC_EDITOR_MAX_WAITING) {
        turn_away(job, BXC_EDITOR_BUSY, _("the editor has too much to do; try again shortly"));
        return;
    }
    *link = job;
    start_next(editor);
    if (overtaken != nullptr)
        turn_away(overtaken, BXC_EDITOR_OUTDATED, _("a newer draft has taken this one's place"));
}

enum bxc_status bxc_editor_new(struct bxc_server *server, struct bxc_editor **editor,
                               struct bxc_error *error)
{
    struct bxc_editor *made = calloc(1, sizeof *made);

    *editor = nullptr;
    if (made == nullptr)
        return BXC_NO_MEMORY(error);
    made->server = server;
    made->options = server->options;
    made->options.content.settings.keeps_to_folder = true;

    /* A page that is left open across a restart must not find its plan's number in use again. */
    made->plan_number = bxc_moment_seconds(bxc_moment_now()) * 1000;
    if (bxc_worker_new(server->loop, work, on_worked, made, &made->worker, error) != BXC_OK) {
        free(made);
        return error->status;
    }
    *editor = made;
    return BXC_OK;
}

void bxc_editor_free(struct bxc_editor *editor)
{
    if (editor == nullptr)
        return;
    bxc_worker_free(editor->worker);
    if (editor->job != nullptr) {
        editor->job->next = editor->waiting;
        editor->waiting = editor->job;
    }
    for (struct bxc_editor_job *job = editor->waiting, *next; job != nullptr; job = next) {
        next = job->next;
        turn_away(job, BXC_EDITOR_BUSY, _("the server is stopping"));
    }
    bxc_edition_release(editor->edition);
    bxc_edition_release(editor->planned);
    bxc_easel_clear(&editor->easel);
    free(editor);
}
