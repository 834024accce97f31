/* The plan of a deploy, and the deploy.
 *
 * A plan compares the saved source, and the fleet as it now is on disk, with the edition in force.
 * No card is asked: the server keeps each as that edition says, or will once it answers. */
#include "server/editor/tasks.h"
#include "server/server_parts.h"

enum bxc_status bxc_editor_forget_plan(struct bxc_editor *editor, struct bxc_editor_job *)
{
    bxc_edition_release(editor->planned);
    editor->planned = nullptr;
    editor->planned_reloads = bxc_server_counts(editor->server).reloads;
    return BXC_OK;
}

/* The edition's part for the same card, or null. */
static const struct bxc_portion *portion_for(const struct bxc_edition *edition,
                                             const struct bxc_member *card)
{
    const struct bxc_member *member = bxc_fleet_find_card(&edition->deployment.fleet, card);

    return member != nullptr && member->index < edition->sign_count
               ? &edition->deployment.portions[member->index]
               : nullptr;
}

static void compare_files(const struct bxc_editor *editor, struct bxc_files old,
                          struct bxc_files new, struct bxc_report *entry)
{
    struct bxc_report *sent = bxc_report_list(entry, "send");
    struct bxc_report *deleted = bxc_report_list(entry, "delete");
    struct bxc_report *withheld = bxc_report_list(entry, "withhold");

    for (size_t i = 0; i < new.count; i++) {
        const struct bxc_file *file = &new.items[i];
        const struct bxc_file *before = bxc_files_find(old, file->name);

        if (before != nullptr && bxc_bytes_equal(before->bytes, file->bytes))
            continue;
        if (bxc_name_kind(file->name) == BXC_FILE_CONFIG && editor->options.upload.spares_config) {
            bxc_report_text(withheld, nullptr, bxc_bytes_of(file->name.text));
            continue;
        }

        struct bxc_report *item = bxc_report_group(sent, nullptr);
        bxc_report_text(item, "name", bxc_bytes_of(file->name.text));
        bxc_report_number(item, "size_bytes", (int64_t)file->bytes.size);
    }
    for (size_t i = 0; i < old.count; i++) {
        struct bxc_name name = old.items[i].name;

        if (bxc_name_kind(name) == BXC_FILE_PROGRAM && bxc_files_find(new, name) == nullptr)
            bxc_report_text(deleted, nullptr, bxc_bytes_of(name.text));
    }
}

static bool is_resized(struct bxc_size old, struct bxc_size new)
{
    return old.width_px != 0 && new.width_px != 0 &&
           (old.width_px != new.width_px || old.height_px != new.height_px);
}

static void compare_editions(const struct bxc_editor *editor, struct bxc_report *report)
{
    const struct bxc_edition *old = editor->edition, *new = editor->planned;
    struct bxc_report *signs = bxc_report_list(report, "signs");
    struct bxc_report *removed = bxc_report_list(report, "removed");

    for (size_t i = 0; i < new->sign_count; i++) {
        const struct bxc_member *member = new->deployment.fleet.members[i];
        const struct bxc_compiled *compiled = &new->deployment.portions[i].compiled;
        const struct bxc_portion *before = portion_for(old, member);
        struct bxc_report *entry = bxc_report_group(signs, nullptr);

        bxc_report_text(entry, "name", bxc_bytes_of(member->name));
        bxc_report_flag(entry, "added", before == nullptr);
        bxc_report_flag(entry, "resized",
                        before != nullptr &&
                            is_resized(before->compiled.panel.size, compiled->panel.size));
        bxc_report_number(entry, "live_areas", (int64_t)compiled->live_count);
        compare_files(editor, before != nullptr ? before->compiled.files : (struct bxc_files){},
                      compiled->files, entry);
    }
    for (size_t i = 0; i < old->sign_count; i++) {
        const struct bxc_member *member = old->deployment.fleet.members[i];

        if (portion_for(new, member) == nullptr)
            bxc_report_text(removed, nullptr, bxc_bytes_of(member->name));
    }
}

enum bxc_status bxc_editor_make_plan(struct bxc_editor *editor, struct bxc_editor_job *job)
{
    BXC_TRY(bxc_editor_check_version(editor, job));

    struct bxc_edition *edition = bxc_edition_read(&editor->options);
    if (edition == nullptr)
        return BXC_NO_MEMORY(&job->error);
    bxc_editor_report_diagnostics(editor, job, bxc_edition_diagnostics(edition));
    job->error = edition->error;
    if (job->error.status != BXC_OK) {
        bxc_edition_release(edition);
        return bxc_editor_refuse(job, BXC_EDITOR_UNFIT);
    }

    struct bxc_report *notes = bxc_report_list(job->report, "notes");
    for (size_t i = 0; i < edition->warning_count; i++)
        bxc_report_text(notes, nullptr, bxc_bytes_of(edition->warnings[i]));
    editor->planned = edition;
    compare_editions(editor, job->report);
    return BXC_OK;
}

/* The signs' states are the loop's, and so are added last. */
enum bxc_status bxc_editor_offer_plan(struct bxc_editor *editor, struct bxc_editor_job *job)
{
    const struct bxc_report *signs = bxc_report_find(job->report, "signs");
    struct bxc_member *const *member = editor->planned->deployment.fleet.members;

    for (struct bxc_report *entry = signs != nullptr ? signs->first : nullptr; entry != nullptr;
         entry = entry->next, member++) {
        const struct bxc_server_sign *sign = bxc_server_find(editor->server, (*member)->name);

        if (sign != nullptr)
            bxc_report_text(entry, "state",
                            bxc_bytes_of(bxc_sign_state_name(bxc_server_sign_status(sign).state)));
    }
    bxc_report_number(job->report, "plan", ++editor->plan_number);
    return BXC_OK;
}

enum bxc_status bxc_editor_deploy(struct bxc_editor *editor, struct bxc_editor_job *job)
{
    struct bxc_server *server = editor->server;
    struct bxc_reload_outcome outcome;

    if (server->stopping) {
        bxc_error_set(&job->error, BXC_BAD_USAGE, "the server is stopping");
        return bxc_editor_refuse(job, BXC_EDITOR_BUSY);
    }
    /* A reload that is under way would replace it with what may be older. */
    if (editor->planned == nullptr || job->plan != editor->plan_number ||
        editor->planned_reloads != bxc_server_counts(server).reloads ||
        bxc_worker_is_busy(server->reader)) {
        bxc_error_set(&job->error, BXC_BAD_INPUT, "that plan is out of date; ask for a new one");
        return bxc_editor_refuse(job, BXC_EDITOR_OUTDATED);
    }
    bxc_server_take_edition(server, editor->planned, &outcome);
    bxc_editor_forget_plan(editor, job);
    job->error = outcome.error;
    if (job->error.status != BXC_OK)
        return bxc_editor_refuse(job, BXC_EDITOR_UNFIT);
    bxc_report_number(job->report, "added", (int64_t)outcome.added_count);
    bxc_report_number(job->report, "removed", (int64_t)outcome.removed_count);
    bxc_report_number(job->report, "changed", (int64_t)outcome.changed_count);
    return BXC_OK;
}
