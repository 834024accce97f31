/* The editor's routes. Each but the first is a job of server/editor/. */
#include <jansson.h>
#include <stdlib.h>

#include "compiler/vocabulary.h"
#include "fleet/report_json.h"
#include "server/http/api.h"
#include "server/http/editor_input.h"

void bxc_api_get_vocabulary(struct bxc_http_request *request)
{
    struct bxc_report *report = bxc_report_new(&request->arena);

    bxc_vocabulary_report(report);
    bxc_http_reply_outcome(request, MHD_HTTP_OK, "", report);
}

static void abandon(struct bxc_http_request *request)
{
    struct bxc_editor_job *job = request->job;

    job->context = nullptr;
}

/* A report's texts lose their control characters, but this one is saved again and must be exact. */
static void reply_with_text(struct bxc_http_request *request, const struct bxc_editor_job *job)
{
    json_t *text = json_stringn((const char *)job->text.data, job->text.size);
    char *quoted = json_dumps(text, JSON_ENCODE_ANY);
    struct bxc_buffer body = {.failed = quoted == nullptr};

    bxc_put_json_outcome(&body, job->report, true, "", 0);
    if (!body.failed) {
        bxc_buffer_truncate(&body, body.size - 1); /* the closing brace */
        bxc_put_format(&body, ", \"text\": %s}\n", quoted);
    }
    bxc_http_reply(request, MHD_HTTP_OK, BXC_JSON_TYPE, &body);
    free(quoted);
    json_decref(text);
}

static void on_done(struct bxc_editor_job *job)
{
    static const unsigned statuses[] = {
        [BXC_EDITOR_NOT_REFUSED] = MHD_HTTP_OK,
        [BXC_EDITOR_NO_SUCH_SIGN] = MHD_HTTP_NOT_FOUND,
        [BXC_EDITOR_OUTDATED] = MHD_HTTP_CONFLICT,
        [BXC_EDITOR_UNFIT] = MHD_HTTP_UNPROCESSABLE_CONTENT,
        [BXC_EDITOR_BUSY] = MHD_HTTP_SERVICE_UNAVAILABLE,
    };
    struct bxc_http_request *request = job->context;

    if (request == nullptr)
        return;
    if (job->error.status != BXC_OK && job->refusal == BXC_EDITOR_NOT_REFUSED)
        bxc_http_reply_failure(request, &job->error);
    else if (job->error.status == BXC_OK && job->task == BXC_EDITOR_READ)
        reply_with_text(request, job);
    else
        bxc_http_reply_outcome(request, statuses[job->refusal], job->error.message, job->report);
}

static enum bxc_status prepare(struct bxc_http_request *request, struct bxc_editor_job *job,
                               enum bxc_editor_task task, struct bxc_error *error)
{
    struct bxc_api *api = request->api;

    if (job == nullptr)
        return BXC_NO_MEMORY(error);
    *job = (struct bxc_editor_job){task, .done = on_done, .context = request};

    /* Nothing of a draft is kept or logged, so it can be compiled in its reader's language. */
    request->translated = task == BXC_EDITOR_DRAFT;
    if (request->translated)
        job->locale = bxc_http_request_language(request);
    BXC_TRY(bxc_editor_input_parse(bxc_buffer_bytes(&request->body), job, error));
    return api->editor != nullptr ? BXC_OK : bxc_editor_new(api->server, &api->editor, error);
}

static void submit(struct bxc_http_request *request, enum bxc_editor_task task)
{
    struct bxc_editor_job *job = calloc(1, sizeof *job);
    struct bxc_error error;

    if (prepare(request, job, task, &error) != BXC_OK) {
        bxc_editor_job_free(job);
        bxc_http_reply_failure(request, &error);
        return;
    }
    request->job = job;
    request->abandon = abandon;
    bxc_editor_submit(request->api->editor, job);
}

void bxc_api_get_source(struct bxc_http_request *request)
{
    submit(request, BXC_EDITOR_READ);
}

void bxc_api_post_save(struct bxc_http_request *request)
{
    submit(request, BXC_EDITOR_SAVE);
}

void bxc_api_post_draft(struct bxc_http_request *request)
{
    submit(request, BXC_EDITOR_DRAFT);
}

void bxc_api_post_plan(struct bxc_http_request *request)
{
    submit(request, BXC_EDITOR_PLAN);
}

void bxc_api_post_deploy(struct bxc_http_request *request)
{
    submit(request, BXC_EDITOR_DEPLOY);
}
