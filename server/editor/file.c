/* Reading the source's file, and saving it in the form that it had. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/disk.h"
#include "base/inside.h"
#include "base/path.h"
#include "compiler/confinement.h"
#include "server/editor/tasks.h"

/* The file as it is on disk. */
struct stored {
    bool exists;
    char version[40];
    struct bxc_bytes text; /* in the job's arena */
    struct bxc_text_form form;
};

static void set_version(struct stored *stored, struct bxc_bytes raw)
{
    snprintf(stored->version, sizeof stored->version, "%zx-%016" PRIx64, raw.size,
             bxc_bytes_hash(raw));
}

static enum bxc_status decode(const struct bxc_server_content *content, struct bxc_editor_job *job,
                              struct bxc_bytes raw, struct stored *stored)
{
    struct bxc_buffer text = {};
    enum bxc_status status = bxc_encoding_decode_form(raw, content->settings.encoding, &text,
                                                      &stored->form, &job->error);

    stored->text = bxc_arena_keep(&job->arena, &text);
    if (status != BXC_OK)
        return bxc_error_prefix(&job->error, "%s", content->source_path);
    if (stored->text.size > BXC_EDITOR_MAX_TEXT_BYTES)
        return BXC_FAIL(&job->error, BXC_BAD_INPUT,
                        "%s: too large: the limit for the editor is %d MiB", content->source_path,
                        BXC_EDITOR_MAX_TEXT_BYTES >> 20);
    return BXC_OK;
}

/* A file that is not there yet reads as an empty one, with a version of its own. */
static enum bxc_status load(const struct bxc_editor *editor, struct bxc_editor_job *job,
                            struct stored *stored)
{
    const struct bxc_server_content *content = &editor->options.content;
    struct bxc_buffer raw = {};
    enum bxc_status status = BXC_OK;

    *stored = (struct stored){!bxc_path_is_absent(content->source_path), .version = "none"};
    if (stored->exists) {
        status = bxc_disk_read(content->source_path, BXC_SOURCE_MAX_BYTES, _("a source"), &raw,
                               &job->error);
        set_version(stored, bxc_buffer_bytes(&raw));
    }
    if (status == BXC_OK)
        status = decode(content, job, bxc_buffer_bytes(&raw), stored);
    bxc_buffer_clear(&raw);
    return status == BXC_OK ? BXC_OK : bxc_editor_refuse(job, BXC_EDITOR_UNFIT);
}

static void report_stored(struct bxc_report *report, const struct stored *stored)
{
    bxc_report_text(report, "version", bxc_bytes_of(stored->version));
    bxc_report_text(report, "encoding", bxc_bytes_of(stored->form.encoding));
}

enum bxc_status bxc_editor_read(struct bxc_editor *editor, struct bxc_editor_job *job)
{
    const char *name = bxc_path_base(editor->options.content.source_path);
    const struct bxc_fleet *fleet = &editor->edition->deployment.fleet;
    struct stored stored;

    BXC_TRY(load(editor, job, &stored));
    bxc_report_text(job->report, "name", bxc_bytes_of(name));
    bxc_report_flag(job->report, "exists", stored.exists);
    report_stored(job->report, &stored);
    job->text = stored.text;

    struct bxc_report *signs = bxc_report_list(job->report, "signs");
    for (size_t i = 0; i < editor->edition->sign_count; i++)
        bxc_report_text(signs, nullptr, bxc_bytes_of(fleet->members[i]->name));
    return BXC_OK;
}

static enum bxc_status load_version(const struct bxc_editor *editor, struct bxc_editor_job *job,
                                    struct stored *stored)
{
    BXC_TRY(load(editor, job, stored));
    if (strcmp(stored->version, job->version) == 0)
        return BXC_OK;
    bxc_error_set(&job->error, BXC_BAD_INPUT, "%s has changed on disk since it was read",
                  bxc_path_base(editor->options.content.source_path));
    return bxc_editor_refuse(job, BXC_EDITOR_OUTDATED);
}

enum bxc_status bxc_editor_check_version(struct bxc_editor *editor, struct bxc_editor_job *job)
{
    struct stored stored;

    return load_version(editor, job, &stored);
}

/* ---- Saving */

/* Compiles for each sign until one leaves the folder, and keeps only that one's diagnostics. */
static void try_each_sign(const struct bxc_editor *editor, struct bxc_open_source *source)
{
    const struct bxc_edition *edition = editor->edition;

    for (size_t i = 0; i <= edition->sign_count && !bxc_source_has_strayed(source->parsed); i++) {
        const struct bxc_compile_options options = {i < edition->sign_count
                                                        ? &edition->deployment.portions[i].variables
                                                        : &source->settings.defines,
                                                    .build = BXC_BUILD_CHECK};
        struct bxc_compiled compiled;
        struct bxc_error mistake;

        bxc_diagnostics_clear(&source->diagnostics);
        bxc_compile(source->parsed, &options, &source->diagnostics, &compiled, &mistake);
    }
}

/* A reload or a restart reads the saved file with all of the server's rights, so a name outside the
 * folder must never get into it. Any other mistake may be saved, as work in progress. */
static enum bxc_status check_names(const struct bxc_editor *editor, struct bxc_editor_job *job)
{
    struct bxc_open_source source;
    enum bxc_status status = bxc_editor_parse(editor, job, &source);

    if (status == BXC_OK && bxc_source_check_names(source.parsed, &source.diagnostics))
        try_each_sign(editor, &source);
    if (status == BXC_OK && bxc_source_has_strayed(source.parsed)) {
        bxc_error_set(&job->error, BXC_BAD_INPUT, "the source names a file outside its folder");
        bxc_editor_report_diagnostics(editor, job, &source.diagnostics);
        status = bxc_editor_refuse(job, BXC_EDITOR_UNFIT);
    }
    bxc_open_source_close(&source);
    return status;
}

/* Where the old form cannot hold the text, UTF-8 with a mark can, and is never taken for another.
 */
static enum bxc_status store(const struct bxc_server_content *content, struct bxc_editor_job *job,
                             struct stored *stored, struct bxc_buffer *raw)
{
    const char *encoding = content->settings.encoding;

    if (!bxc_encoding_encode(job->text, stored->form, encoding, raw)) {
        stored->form = (struct bxc_text_form){"UTF-8", true, stored->form.line_end};
        if (!bxc_encoding_encode(job->text, stored->form, encoding, raw))
            return BXC_FAIL(&job->error, BXC_BAD_INPUT,
                            "the text would not be read back as it is; take out any control "
                            "character at its end");
    }
    if (raw->size > BXC_SOURCE_MAX_BYTES)
        return BXC_FAIL(&job->error, BXC_BAD_INPUT, "too large: the limit for a source is %d MiB",
                        BXC_SOURCE_MAX_BYTES >> 20);
    set_version(stored, bxc_buffer_bytes(raw));
    return bxc_disk_write(content->source_path, bxc_buffer_bytes(raw), &job->error);
}

/* The version is looked at last, to leave another writer the least time. */
enum bxc_status bxc_editor_save(struct bxc_editor *editor, struct bxc_editor_job *job)
{
    struct bxc_buffer raw = {};
    struct stored stored;
    enum bxc_status status = BXC_OK;

    BXC_TRY(check_names(editor, job));
    BXC_TRY(load_version(editor, job, &stored));
    if (!stored.exists || !bxc_bytes_equal(stored.text, job->text))
        status = store(&editor->options.content, job, &stored, &raw);
    bxc_buffer_clear(&raw);
    if (status != BXC_OK)
        return bxc_editor_refuse(job, BXC_EDITOR_UNFIT);
    report_stored(job->report, &stored);
    return BXC_OK;
}
