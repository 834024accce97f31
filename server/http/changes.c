/* The routes that change something: values, a sign's settings, and the content. */
#include <stdlib.h>

#include "fleet/feed_sink.h"
#include "server/http/api.h"
#include "server/http/settings.h"

enum { MAX_WARNINGS = 20 };

/* ---- Values */

void bxc_api_add_warning(void *context, const char *message)
{
    struct bxc_api_warnings *warnings = context;

    if (++warnings->count <= MAX_WARNINGS)
        bxc_report_text(warnings->list, nullptr, bxc_bytes_of(message));
}

void bxc_api_end_warnings(const struct bxc_api_warnings *warnings)
{
    if (warnings->count > MAX_WARNINGS)
        bxc_report_format(warnings->list, nullptr, "and %zu more", warnings->count - MAX_WARNINGS);
}

void bxc_api_post_values(struct bxc_http_request *request)
{
    struct bxc_report *details = bxc_report_new(&request->arena);
    struct bxc_api_warnings warnings = {bxc_report_list(details, "warnings"), 0};
    struct bxc_error error;

    if (request->name != nullptr && bxc_api_sign(request) == nullptr)
        return;
    if (bxc_feed_sink_take_json(
            bxc_server_sink(request->api->server), request->name, bxc_buffer_bytes(&request->body),
            (int64_t)uv_now(request->api->loop),
            (struct bxc_warner){bxc_api_add_warning, &warnings}, &error) != BXC_OK) {
        bxc_http_reply_failure(request, &error);
        return;
    }
    bxc_api_end_warnings(&warnings);
    bxc_http_reply_outcome(request, MHD_HTTP_OK, "", details);
}

/* ---- Work that ends later */

/* The server cannot be told to forget a job, so a job may outlive its request. */
struct job {
    struct bxc_http_request *request; /* null once that is abandoned */
    union {
        struct bxc_settings_change change;
        struct bxc_reload reload;
    };
};

static void abandon(struct bxc_http_request *request)
{
    struct job *job = request->job;

    job->request = nullptr;
}

/* Null once the request has been answered that there is no memory. */
static struct job *job_new(struct bxc_http_request *request)
{
    struct job *job = calloc(1, sizeof *job);

    if (job == nullptr) {
        bxc_http_reply_error(request, MHD_HTTP_INTERNAL_SERVER_ERROR, "out of memory");
        return nullptr;
    }
    job->request = request;
    request->job = job;
    request->abandon = abandon;
    return job;
}

static void on_settings_done(struct bxc_settings_change *change, const struct bxc_error *outcome)
{
    struct job *job = change->context;

    if (job->request != nullptr && outcome->status == BXC_OK)
        bxc_http_reply_outcome(job->request, MHD_HTTP_OK, "", nullptr);
    else if (job->request != nullptr)
        bxc_http_reply_failure(job->request, outcome);
    free(job);
}

void bxc_api_post_settings(struct bxc_http_request *request)
{
    struct bxc_server_sign *sign = bxc_api_sign(request);
    struct job *job = sign != nullptr ? job_new(request) : nullptr;
    struct bxc_error error;

    if (job == nullptr)
        return;
    job->change = (struct bxc_settings_change){.done = on_settings_done, .context = job};
    if (bxc_settings_parse(bxc_buffer_bytes(&request->body), &job->change, &error) != BXC_OK ||
        bxc_server_change_settings(sign, &job->change, &error) != BXC_OK)
        on_settings_done(&job->change, &error);
}

/* A mistake outside the source, as in the fleet file, is no diagnostic of the compiler's. It is
 * listed among them all the same, so that a client has one place to look. */
static void report_diagnostics(const struct bxc_reload_outcome *outcome, struct bxc_report *details)
{
    bxc_diagnostics_report(outcome->diagnostics, details);
    if (outcome->error.status == BXC_OK || outcome->diagnostics->error_count > 0 ||
        details == nullptr || details->arena->failed)
        return;

    struct bxc_report *entry = bxc_report_group(bxc_report_find(details, "diagnostics"), nullptr);
    bxc_report_text(entry, "severity", bxc_bytes_of("error"));
    bxc_report_text(entry, "message", bxc_bytes_of(outcome->error.message));
    bxc_report_find(details, "errors")->number = 1;
}

static void answer_reload(struct bxc_http_request *request,
                          const struct bxc_reload_outcome *outcome)
{
    struct bxc_report *details = bxc_report_new(&request->arena);
    bool reloaded = outcome->error.status == BXC_OK;

    if (outcome->error.status == BXC_SYSTEM_FAILED) {
        bxc_http_reply_failure(request, &outcome->error);
        return;
    }
    if (reloaded) {
        bxc_report_number(details, "added", (int64_t)outcome->added_count);
        bxc_report_number(details, "removed", (int64_t)outcome->removed_count);
        bxc_report_number(details, "changed", (int64_t)outcome->changed_count);
    }
    report_diagnostics(outcome, details);
    bxc_http_reply_outcome(request, reloaded ? MHD_HTTP_OK : MHD_HTTP_UNPROCESSABLE_CONTENT,
                           outcome->error.message, details);
}

static void on_reload_done(struct bxc_reload *reload, const struct bxc_reload_outcome *outcome)
{
    struct job *job = reload->context;

    if (job->request != nullptr)
        answer_reload(job->request, outcome);
    free(job);
}

void bxc_api_post_reload(struct bxc_http_request *request)
{
    struct job *job = job_new(request);
    struct bxc_error error;

    if (job == nullptr)
        return;
    job->reload = (struct bxc_reload){.done = on_reload_done, .context = job};
    if (bxc_server_reload(request->api->server, &job->reload, &error) != BXC_OK) {
        bxc_http_reply_outcome(request, MHD_HTTP_SERVICE_UNAVAILABLE, error.message, nullptr);
        free(job);
    }
}
