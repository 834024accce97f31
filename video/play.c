#include "video/play.h"

#include "video/arguments.h"
#include "video/model.h"

static enum bxc_status blame(const struct bxc_video_scene *scene, const struct bxc_video_step *step,
                             struct bxc_error *error)
{
    bxc_video_blame_command(step->name, error);
    return scene->path != nullptr
               ? bxc_error_prefix(error, "%s:%zu", scene->path, step->line_number)
               : error->status;
}

/* ---- Rehearsing */

struct rehearsal {
    struct bxc_video_session *session;
    struct bxc_video_session unplugged; /* stands in once the processor's state says nothing more */
    struct bxc_video_settings state;
    struct bxc_video_settings reads_made;
    bool blind;
};

static enum bxc_status rehearse_command(struct rehearsal *rehearsal,
                                        struct bxc_video_request *request, struct bxc_error *error)
{
    BXC_TRY(bxc_video_session_check(rehearsal->session, request, &rehearsal->state,
                                    &rehearsal->reads_made, error));
    if (rehearsal->blind && bxc_video_complete(request, &rehearsal->state, error) != BXC_OK)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "%s, and there is no processor to read it from; give every value",
                        error->message);
    bxc_video_apply(request, &rehearsal->state);
    if (request->command->flags & BXC_VIDEO_UNSETTLES) {
        bxc_video_settings_clear(&rehearsal->state);
        rehearsal->state.outer = nullptr;
        rehearsal->session = &rehearsal->unplugged;
    }
    return rehearsal->state.failed ? BXC_NO_MEMORY(error) : BXC_OK;
}

static enum bxc_status rehearse_step(struct rehearsal *rehearsal, struct bxc_video_step *step,
                                     struct bxc_error *error)
{
    if (step->kind == BXC_VIDEO_STEP_COMMAND)
        return rehearse_command(rehearsal, &step->request, error);
    if (step->kind != BXC_VIDEO_STEP_WAIT &&
        rehearsal->session->client.unit == BXC_VIDEO_EVERY_UNIT)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "unit 0 is every unit, and only one can be read; name it with --unit");
    return BXC_OK;
}

enum bxc_status bxc_video_scene_rehearse(struct bxc_video_scene *scene,
                                         struct bxc_video_session *session, bool blind,
                                         struct bxc_error *error)
{
    struct rehearsal rehearsal = {
        .session = session,
        .unplugged = {.client = {.device = scene->device, .unit = session->client.unit},
                      .force = session->force},
        .state = {.outer = &session->known},
        .blind = blind,
    };
    enum bxc_status status = BXC_OK;

    for (size_t i = 0; i < scene->count && status == BXC_OK; i++) {
        if (rehearse_step(&rehearsal, &scene->steps[i], error) != BXC_OK)
            status = blame(scene, &scene->steps[i], error);
    }
    bxc_video_settings_clear(&rehearsal.state);
    bxc_video_settings_clear(&rehearsal.reads_made);
    return status;
}

/* ---- A dry run */

static enum bxc_status put_status_frames(const struct bxc_video_device *device, uint8_t unit,
                                         struct bxc_buffer *out, struct bxc_error *error)
{
    for (const struct bxc_video_status_part *part = device->status; part->read != nullptr; part++) {
        struct bxc_video_request read;

        BXC_TRY(bxc_video_request_parse_line(device, part->read, &read, error));
        bxc_put_video_request(out, &read, unit);
    }
    return BXC_OK;
}

enum bxc_status bxc_video_scene_put_frames(const struct bxc_video_scene *scene, uint8_t unit,
                                           struct bxc_buffer *out, struct bxc_error *error)
{
    for (size_t i = 0; i < scene->count; i++) {
        if (scene->steps[i].kind == BXC_VIDEO_STEP_STATUS)
            BXC_TRY(put_status_frames(scene->device, unit, out, error));
        else if (scene->steps[i].kind != BXC_VIDEO_STEP_WAIT)
            bxc_put_video_request(out, &scene->steps[i].request, unit);
    }
    return bxc_buffer_check(out, error);
}

/* ---- Playing */

/* Plans to send the request again with the values that the processor has now. */
static void plan_undo(struct bxc_video_performance *performance,
                      const struct bxc_video_request *request)
{
    struct bxc_error unknown;

    performance->undo = bxc_video_request_new(request->device, request->command);
    if (request->command->then == nullptr ||
        bxc_video_complete(&performance->undo, &performance->session->known, &unknown) != BXC_OK)
        performance->undo.command = nullptr;
}

/* Adds to the error how it went. */
static void take_back(struct bxc_video_performance *performance, struct bxc_error *error)
{
    struct bxc_error second;
    bool confirmed;
    bool undone = bxc_video_session_send(performance->session, &performance->undo, &confirmed,
                                         &second) == BXC_OK;

    bxc_error_set(error, error->status,
                  undone ? N_("%s; the earlier %s was put back")
                         : N_("%s; the earlier %s could not be put back"),
                  error->message, performance->undo.command->name);
}

static enum bxc_status check_and_send(struct bxc_video_session *session,
                                      struct bxc_video_request *request, bool *confirmed,
                                      struct bxc_error *error)
{
    BXC_TRY(bxc_video_request_renew(request, error));
    BXC_TRY(bxc_video_session_check(session, request, &session->known, nullptr, error));
    BXC_TRY(bxc_video_session_complete(session, request, error));
    return bxc_video_session_send(session, request, confirmed, error);
}

static enum bxc_status play_command(struct bxc_video_performance *performance,
                                    struct bxc_video_request request, bool *confirmed,
                                    struct bxc_error *error)
{
    struct bxc_video_session *session = performance->session;

    /* Its panel may have been used since the last step, so what matters is read afresh. What is
     * staged cannot be read, and is all that is remembered. */
    for (struct bxc_video_setting *old = session->known.first; old != nullptr; old = old->next) {
        if (!bxc_video_is_staged(old->name.chars))
            old->value.chars[0] = '\0';
    }

    enum bxc_status status = check_and_send(session, &request, confirmed, error);
    if (status != BXC_OK && performance->undo.command != nullptr)
        take_back(performance, error);
    if (status != BXC_OK)
        return status;
    plan_undo(performance, &request);
    if (request.command->flags & BXC_VIDEO_STAGED || request.command->effect != nullptr)
        bxc_video_apply(&request, &session->known);
    return BXC_OK;
}

static enum bxc_status play_step(struct bxc_video_performance *performance,
                                 const struct bxc_video_step *step, struct bxc_report *report,
                                 struct bxc_error *error)
{
    struct bxc_video_session *session = performance->session;
    bool confirmed;

    bxc_report_format(report, "command", "%s", step->name);
    if (step->line_number != 0)
        bxc_report_number(report, "line", (int64_t)step->line_number);
    switch (step->kind) {
    case BXC_VIDEO_STEP_COMMAND:
        BXC_TRY(play_command(performance, step->request, &confirmed, error));
        bxc_report_flag(report, "confirmed", confirmed);
        break;
    case BXC_VIDEO_STEP_READ:
        return bxc_video_session_read(session, &step->request, bxc_report_group(report, "values"),
                                      error);
    case BXC_VIDEO_STEP_STATUS:
        return bxc_video_session_status(session, bxc_report_group(report, "values"), error);
    case BXC_VIDEO_STEP_WAIT:
        bxc_video_client_pause(&session->client, step->wait_ms);
        break;
    }
    return BXC_OK;
}

enum bxc_status bxc_video_scene_play(const struct bxc_video_scene *scene, size_t index,
                                     struct bxc_video_performance *performance,
                                     struct bxc_report *report, struct bxc_error *error)
{
    enum bxc_status status = play_step(performance, &scene->steps[index], report, error);

    bxc_report_flag(report, "ok", status == BXC_OK);
    return status == BXC_OK ? BXC_OK : blame(scene, &scene->steps[index], error);
}
