/* The end of an upload, a plan or a verification. */
#include "base/message.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "cli/upload/rollout.h"

enum { MOST_NOTICES_OF_A_KIND = 20 };

static const char *const result_names[] = {"updated", "outdated", "unchanged", "unverified",
                                           "failed"};

static const char *const state_names[] = {
    [BXC_STATE_UNKNOWN] = "unknown",
    [BXC_STATE_MISSING] = "missing",
    [BXC_STATE_DIFFERENT] = "different",
    [BXC_STATE_UNCHANGED] = "unchanged",
    [BXC_STATE_KEPT] = "kept",
    [BXC_STATE_WRITTEN] = "written",
    [BXC_STATE_UNVERIFIED] = "unverified",
};

static const struct bxc_upload *upload_of(const struct bxc_job *job)
{
    return (const struct bxc_upload *)job->task;
}

/* ---- Lines */

static void put_clause(struct bxc_buffer *out, const char *opening)
{
    bxc_put_format(out, "%s%s", out->size > 0 ? _("; ") : "", opening);
}

/* The files whose state is from `first` to `last`, if there are any, and their size. */
static void put_files(struct bxc_buffer *out, const struct bxc_upload *upload, const char *opening,
                      enum bxc_file_state first, enum bxc_file_state last)
{
    uint64_t size_bytes = 0;

    for (size_t i = 0; i < upload->files.count; i++) {
        if (upload->outcomes[i].state < first || upload->outcomes[i].state > last)
            continue;
        if (size_bytes == 0)
            put_clause(out, opening);
        bxc_put_format(out, " %s", upload->files.items[i].name.text);
        size_bytes += upload->files.items[i].bytes.size;
    }
    if (size_bytes > 0) {
        bxc_put_text(out, " (");
        cli_put_byte_count(out, size_bytes);
        bxc_put_u8(out, ')');
    }
}

static void put_surplus(struct bxc_buffer *out, const struct bxc_upload *upload,
                        const char *opening, size_t count)
{
    if (count > 0)
        put_clause(out, opening);
    for (size_t i = 0; i < count; i++)
        bxc_put_format(out, " %s", upload->surplus.files[i].name.text);
}

static void put_remark(void *out, const char *remark)
{
    put_clause(out, remark);
}

static void put_remarks(struct bxc_buffer *out, const struct bxc_job *job)
{
    put_files(out, upload_of(job), _("kept"), BXC_STATE_KEPT, BXC_STATE_KEPT);
    bxc_upload_remarks(upload_of(job), &job->traffic.card, (struct bxc_warner){put_remark, out});
}

static void put_done(struct bxc_buffer *out, const struct bxc_job *job)
{
    const struct bxc_upload *upload = upload_of(job);

    put_files(out, upload, _("sent"), BXC_STATE_WRITTEN, BXC_STATE_UNVERIFIED);
    put_surplus(out, upload, _("deleted"), upload->deleted_count);
    if (upload->programs_wiped)
        put_clause(out, _("deleted any other programs"));
    put_remarks(out, job);
    if (job->traffic.retries > 0 && upload->task.error.status == BXC_OK) {
        put_clause(out, "");
        bxc_put_message(out, bxc_plural(job->traffic.retries, "%u retry", "%u retries"),
                        job->traffic.retries);
    }
}

static void put_planned(struct bxc_buffer *out, const struct bxc_job *job)
{
    const struct bxc_upload *upload = upload_of(job);

    put_files(out, upload, _("would send"), BXC_STATE_UNKNOWN, BXC_STATE_DIFFERENT);
    put_surplus(out, upload, _("would delete"), upload->surplus.count);
    if (upload->wipes_programs)
        put_clause(out, _("would delete any other programs"));
    if (out->size == 0)
        return;
    put_clause(out, _("about "));
    bxc_put_duration(out, bxc_rollout_sign_ms(job));
    if (job->traffic.baud != 0)
        bxc_put_message(out, " at %u baud", job->traffic.baud);
    else
        bxc_put_message(out, " at %u ms a round trip", job->traffic.latency_ms);
}

static void print_line(struct cli *cli, enum bxc_rollout_kind kind, const struct bxc_job *job,
                       size_t name_columns)
{
    const struct bxc_upload *upload = upload_of(job);
    enum bxc_rollout_result result = bxc_rollout_result(kind, upload);
    struct bxc_buffer detail = {};

    if (result == BXC_ROLLOUT_FAILED)
        bxc_put_text(&detail, upload->task.error.message);
    if (kind == BXC_ROLLOUT_UPLOAD) {
        put_done(&detail, job);
    } else if (kind == BXC_ROLLOUT_PLAN && result != BXC_ROLLOUT_FAILED) {
        put_planned(&detail, job);
    } else if (result != BXC_ROLLOUT_FAILED) {
        put_files(&detail, upload, _("lacks"), BXC_STATE_MISSING, BXC_STATE_MISSING);
        put_files(&detail, upload, _("has another"), BXC_STATE_DIFFERENT, BXC_STATE_DIFFERENT);
        put_surplus(&detail, upload, _("also has"), upload->surplus.count);
        put_files(&detail, upload, _("the card cannot say whether it has"), BXC_STATE_UNKNOWN,
                  BXC_STATE_UNKNOWN);
    }
    if (kind != BXC_ROLLOUT_UPLOAD && result != BXC_ROLLOUT_FAILED)
        put_remarks(&detail, job);
    if (!cli->quiet || (result != BXC_ROLLOUT_UPDATED && result != BXC_ROLLOUT_UNCHANGED))
        cli_job_line(cli, job, name_columns, result_names[result], bxc_buffer_text(&detail));
    bxc_buffer_clear(&detail);
}

static void print_totals(struct cli *cli, const size_t *totals, size_t count, uint64_t estimate_ms)
{
    struct bxc_buffer line = {};

    for (size_t result = 0; result < BXC_ROLLOUT_RESULT_COUNT; result++) {
        if (totals[result] > 0)
            bxc_put_format(&line, "%s%zu %s", line.size > 0 ? ", " : "", totals[result],
                           result_names[result]);
    }
    if (estimate_ms > 0) {
        put_clause(&line, _("about "));
        bxc_put_duration(&line, estimate_ms);
        bxc_put_text(&line, _(" in all"));
    }
    cli_done(cli, "%zu signs: %s", count, bxc_buffer_text(&line));
    bxc_buffer_clear(&line);
}

/* ---- JSON */

static void report_remark(void *list, const char *remark)
{
    bxc_report_text(list, nullptr, bxc_bytes_of(remark));
}

static void report_notice(void *list, enum bxc_notice_kind kind, const char *message)
{
    struct bxc_report *notice = bxc_report_group(list, nullptr);

    bxc_report_word(notice, "kind", bxc_notice_words, (int)kind);
    bxc_report_text(notice, "message", bxc_bytes_of(message));
}

static void report_sign(struct bxc_report *signs, enum bxc_rollout_kind kind,
                        const struct bxc_job *job)
{
    const struct bxc_upload *upload = upload_of(job);
    struct bxc_report *sign = cli_job_report(signs, job);

    bxc_report_format(sign, "result", "%s", result_names[bxc_rollout_result(kind, upload)]);
    if (job->traffic.card.panel.model != nullptr)
        bxc_report_format(sign, "model", "%s", job->traffic.card.panel.model->name);
    else
        bxc_report_none(sign, "model");

    struct bxc_report *files = bxc_report_list(sign, "files");
    for (size_t i = 0; i < upload->files.count; i++) {
        struct bxc_report *file = bxc_report_group(files, nullptr);

        bxc_report_format(file, "name", "%s", upload->files.items[i].name.text);
        bxc_report_number(file, "size_bytes", (int64_t)upload->files.items[i].bytes.size);
        bxc_report_format(file, "state", "%s", state_names[upload->outcomes[i].state]);
    }

    struct bxc_report *pruned = bxc_report_list(sign, "pruned");
    for (size_t i = 0;
         i < (kind == BXC_ROLLOUT_PLAN ? upload->surplus.count : upload->deleted_count); i++)
        bxc_report_format(pruned, nullptr, "%s", upload->surplus.files[i].name.text);
    bxc_upload_remarks(upload, &job->traffic.card,
                       (struct bxc_warner){report_remark, bxc_report_list(sign, "remarks")});
    bxc_upload_notices(upload, &job->traffic.card,
                       (struct bxc_notice_sink){report_notice, bxc_report_list(sign, "notices")});
    if (kind == BXC_ROLLOUT_PLAN)
        bxc_report_number(sign, "estimate_ms", (int64_t)bxc_rollout_sign_ms(job));
    bxc_report_number(sign, "requests", job->traffic.requests);
    bxc_report_number(sign, "retries", job->traffic.retries);
    bxc_report_number(sign, "sent_bytes", (int64_t)job->traffic.sent_bytes);
    bxc_report_number(sign, "received_bytes", (int64_t)job->traffic.received_bytes);
}

static enum bxc_status outcome_of(struct cli *cli, enum bxc_rollout_kind kind,
                                  const struct bxc_job *jobs, size_t count, const size_t *totals)
{
    BXC_TRY(cli_jobs_outcome(cli, jobs, count));
    if (kind != BXC_ROLLOUT_VERIFY || totals[BXC_ROLLOUT_UNCHANGED] == count)
        return BXC_OK;
    return BXC_FAIL(&cli->error, BXC_DEVICE_FAILED,
                    bxc_plural(count, "%zu of %zu sign is not shown to hold these files",
                               "%zu of %zu signs are not shown to hold these files"),
                    count - totals[BXC_ROLLOUT_UNCHANGED], count);
}

static void warn_of_colors(const struct bxc_job *jobs, size_t count)
{
    size_t warned = 0;

    for (size_t i = 0; i < count; i++) {
        const struct bxc_upload *upload = upload_of(&jobs[i]);
        struct bxc_error words;

        if (bxc_panel_lacks_colors(&jobs[i].traffic.card.panel, &upload->panel, &words) &&
            warned++ == 0)
            cli_warning("%s: %s", jobs[i].member->name, words.message);
    }
    if (warned > 1)
        cli_warning("the same goes for %zu more", warned - 1);
}

/* A large fleet with one trouble in common would bury the summary. */
struct notice_printer {
    const char *name;
    size_t counts[BXC_NOTICE_KIND_COUNT];
};

static void print_notice(void *context, enum bxc_notice_kind kind, const char *message)
{
    struct notice_printer *printer = context;

    if (printer->counts[kind]++ < MOST_NOTICES_OF_A_KIND)
        cli_warning("%s: %s [%s]", printer->name, message,
                    bxc_word_name(bxc_notice_words, (int)kind));
}

static void print_notices(const struct bxc_job *jobs, size_t count)
{
    struct notice_printer printer = {};

    for (size_t i = 0; i < count; i++) {
        printer.name = jobs[i].member->name;
        bxc_upload_notices(upload_of(&jobs[i]), &jobs[i].traffic.card,
                           (struct bxc_notice_sink){print_notice, &printer});
    }
    for (int kind = 0; kind < BXC_NOTICE_KIND_COUNT; kind++) {
        if (printer.counts[kind] > MOST_NOTICES_OF_A_KIND)
            cli_warning("%zu more [%s] notices are not shown; --json lists them all",
                        printer.counts[kind] - MOST_NOTICES_OF_A_KIND,
                        bxc_word_name(bxc_notice_words, kind));
    }
}

enum bxc_status cli_summarise(struct cli *cli, enum bxc_rollout_kind kind,
                              const struct bxc_job *jobs, size_t count, size_t most_jobs)
{
    uint64_t estimate_ms =
        kind == BXC_ROLLOUT_PLAN ? bxc_rollout_run_ms(&cli->arena, jobs, count, most_jobs) : 0;
    size_t totals[BXC_ROLLOUT_RESULT_COUNT] = {};

    for (size_t i = 0; i < count; i++)
        totals[bxc_rollout_result(kind, upload_of(&jobs[i]))]++;

    warn_of_colors(jobs, count);
    print_notices(jobs, count);

    enum bxc_status status = outcome_of(cli, kind, jobs, count, totals);
    if (!cli->json) {
        size_t name_columns = cli_name_columns(jobs, count);

        for (size_t i = 0; i < count; i++)
            print_line(cli, kind, &jobs[i], name_columns);
        if (count > 1)
            print_totals(cli, totals, count, estimate_ms);
        return status;
    }

    struct bxc_report *report = bxc_report_new(&cli->arena);
    struct bxc_report *counts = bxc_report_group(report, "totals");
    for (size_t result = 0; result < BXC_ROLLOUT_RESULT_COUNT; result++)
        bxc_report_number(counts, result_names[result], (int64_t)totals[result]);
    if (kind == BXC_ROLLOUT_PLAN)
        bxc_report_number(report, "estimate_ms", (int64_t)estimate_ms);

    struct bxc_report *signs = bxc_report_list(report, "signs");
    for (size_t i = 0; i < count; i++)
        report_sign(signs, kind, &jobs[i]);
    return cli_print_report(cli, report, status);
}
