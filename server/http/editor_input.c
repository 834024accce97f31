#include "server/http/editor_input.h"

#include <jansson.h>
#include <string.h>

#include "compiler/outline.h"
#include "layout/film.h"

enum { MAX_VALUE_BYTES = 4096, USUAL_DURATION_MS = 1000 };

static constexpr int64_t MAX_FROM_MS = INT64_C(366) * 24 * 3600 * 1000;

static enum bxc_status fail_form(const json_error_t *problem, struct bxc_error *error)
{
    return BXC_FAIL(error, BXC_BAD_INPUT, "the body is not as /api/openapi.json describes it: %s",
                    problem->text);
}

/* Offsets in the reports are into the text as it was sent, so it is not tidied. */
static enum bxc_status take_text(const char *text, struct bxc_editor_job *job,
                                 struct bxc_error *error)
{
    if (strlen(text) > BXC_EDITOR_MAX_TEXT_BYTES)
        return BXC_FAIL(error, BXC_BAD_INPUT, "text: too large: the limit for the editor is %d MiB",
                        BXC_EDITOR_MAX_TEXT_BYTES >> 20);
    if (strchr(text, '\r') != nullptr)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "text: end each line with \\n alone; the file keeps its own line ends");
    job->text = bxc_arena_copy(&job->arena, bxc_bytes_of(text));
    return BXC_OK;
}

static const char *copy(struct bxc_editor_job *job, const char *text)
{
    return text != nullptr ? bxc_arena_text(&job->arena, bxc_bytes_of(text)) : nullptr;
}

static enum bxc_status take_values(json_t *values, struct bxc_editor_job *job,
                                   struct bxc_error *error)
{
    size_t count = json_object_size(values);
    const char *name;
    json_t *value;

    if (!json_is_object(values) || count > BXC_OUTLINE_MAX_VARIABLES)
        return BXC_FAIL(error, BXC_BAD_INPUT, "values: expected an object of up to %d strings",
                        BXC_OUTLINE_MAX_VARIABLES);

    struct bxc_variable *items = bxc_arena_alloc(&job->arena, count + 1, sizeof *items);
    if (items == nullptr)
        return BXC_NO_MEMORY(error);
    job->view.values = (struct bxc_variables){items, count, nullptr};
    json_object_foreach(values, name, value)
    {
        if (!json_is_string(value) || json_string_length(value) > MAX_VALUE_BYTES)
            return BXC_FAIL(error, BXC_BAD_INPUT,
                            "values: '%.60s' must be a string of up to %d bytes", name,
                            MAX_VALUE_BYTES);
        *items++ = (struct bxc_variable){copy(job, name), copy(job, json_string_value(value))};
    }
    return BXC_OK;
}

static enum bxc_status take_draft(json_t *body, struct bxc_editor_job *job, struct bxc_error *error)
{
    struct bxc_editor_view *view = &job->view;
    const char *text, *sign = nullptr, *at = nullptr, *program = nullptr;
    json_int_t from_ms = 0, duration_ms = USUAL_DURATION_MS;
    int scheduled = -1;
    json_t *values = nullptr;
    json_error_t problem;

    if (json_unpack_ex(body, &problem, JSON_STRICT, "{s:s, s?s, s?s, s?b, s?s, s?o, s?I, s?I}",
                       "text", &text, "sign", &sign, "at", &at, "scheduled", &scheduled, "program",
                       &program, "values", &values, "from_ms", &from_ms, "duration_ms",
                       &duration_ms) != 0)
        return fail_form(&problem, error);
    if (from_ms < 0 || from_ms > MAX_FROM_MS || duration_ms < 0 || duration_ms > BXC_FILM_MAX_MS)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "from_ms may be from 0 to a year, and duration_ms from 0 to ten minutes");
    *view = (struct bxc_editor_view){copy(job, sign), .moment = bxc_moment_now(),
                                     .unscheduled = scheduled < 0 ? at == nullptr : !scheduled,
                                     .from_ms = (uint64_t)from_ms,
                                     .duration_ms = (uint32_t)duration_ms};
    if (at != nullptr && bxc_parse_moment(at, &view->moment, error) != BXC_OK)
        return bxc_error_prefix(error, "at");
    if (program != nullptr && bxc_name_parse(program, &view->program, error) != BXC_OK)
        return bxc_error_prefix(error, "program");
    if (values != nullptr)
        BXC_TRY(take_values(values, job, error));
    return take_text(text, job, error);
}

static enum bxc_status take_body(json_t *body, struct bxc_editor_job *job, struct bxc_error *error)
{
    const char *text = "", *version = nullptr;
    json_int_t plan = 0;
    json_error_t problem;
    int result;

    if (job->task == BXC_EDITOR_DRAFT)
        return take_draft(body, job, error);
    if (job->task == BXC_EDITOR_SAVE)
        result = json_unpack_ex(body, &problem, JSON_STRICT, "{s:s, s:s}", "text", &text, "version",
                                &version);
    else if (job->task == BXC_EDITOR_PLAN)
        result = json_unpack_ex(body, &problem, JSON_STRICT, "{s:s}", "version", &version);
    else
        result = json_unpack_ex(body, &problem, JSON_STRICT, "{s:I}", "plan", &plan);
    if (result != 0)
        return fail_form(&problem, error);
    job->version = copy(job, version);
    job->plan = plan;
    return take_text(text, job, error);
}

enum bxc_status bxc_editor_input_parse(struct bxc_bytes body, struct bxc_editor_job *job,
                                       struct bxc_error *error)
{
    json_error_t problem;

    if (job->task == BXC_EDITOR_READ)
        return BXC_OK;

    json_t *root = json_loadb(body.size > 0 ? (const char *)body.data : "", body.size,
                              JSON_REJECT_DUPLICATES, &problem);
    if (root == nullptr)
        return BXC_FAIL(error, BXC_BAD_INPUT, "the body is not JSON: %s", problem.text);

    enum bxc_status status = take_body(root, job, error);
    json_decref(root);
    return job->arena.failed ? BXC_NO_MEMORY(error) : status;
}
