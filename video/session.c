#include "video/session.h"

#include <string.h>

#include "video/arguments.h"
#include "video/describe.h"
#include "video/rules.h"

enum { LONGEST_FADE_MS = 1500 };

void bxc_video_session_clear(struct bxc_video_session *session)
{
    bxc_video_client_clear(&session->client);
    bxc_video_settings_clear(&session->known);
}

/* Whether there is a processor that can be asked: not in a dry run, which has no link, nor when
 * every unit is addressed. */
static bool can_read(const struct bxc_video_session *session)
{
    return session->client.link != nullptr && session->client.unit != BXC_VIDEO_EVERY_UNIT;
}

/* ---- Reading */

/* Port 7 is also the echo port, and an echo is all that answers a command. So the first request is
 * always a read whose reply differs from it. */
static enum bxc_status prove(struct bxc_video_session *session, struct bxc_error *error)
{
    if (session->proved)
        return BXC_OK;
    return bxc_video_session_read_line(session, session->client.device->probe, nullptr, error);
}

static enum bxc_status ask(struct bxc_video_session *session, const struct bxc_video_request *read,
                           struct bxc_video_reply *reply, struct bxc_report *report,
                           struct bxc_error *error)
{
    struct bxc_video_request answered = *read;

    if (strcmp(read->command->name, read->device->probe) != 0)
        BXC_TRY(prove(session, error));
    BXC_TRY(bxc_video_client_ask(&session->client, read, reply, error));
    session->proved = true;
    answered.command = reply->form;
    bxc_video_learn(&answered, &reply->frame, &session->known);
    if (report != nullptr)
        bxc_video_describe(report, reply->form->reply, reply->frame.data);
    return session->known.failed ? BXC_NO_MEMORY(error) : BXC_OK;
}

enum bxc_status bxc_video_session_read(struct bxc_video_session *session,
                                       const struct bxc_video_request *read,
                                       struct bxc_report *report, struct bxc_error *error)
{
    struct bxc_video_reply reply;

    return ask(session, read, &reply, report, error);
}

enum bxc_status bxc_video_session_read_line(struct bxc_video_session *session, const char *line,
                                            struct bxc_report *report, struct bxc_error *error)
{
    struct bxc_video_request read;

    BXC_TRY(bxc_video_request_parse_line(session->client.device, line, &read, error));
    return bxc_video_session_read(session, &read, report, error);
}

/* A card that will not be read, such as a pass-through card, does not spoil the rest. */
static enum bxc_status read_part(struct bxc_video_session *session,
                                 const struct bxc_video_status_part *part,
                                 struct bxc_report *report, struct bxc_error *error)
{
    struct bxc_video_reply reply = {.code = BXC_VIDEO_NO_ERROR};
    struct bxc_video_request read;

    if (part->group != nullptr) {
        struct bxc_report *found = bxc_report_find(report, part->group);

        report = found != nullptr ? found : bxc_report_group(report, part->group);
    }
    BXC_TRY(bxc_video_request_parse_line(session->client.device, part->read, &read, error));

    enum bxc_status status = ask(session, &read, &reply, report, error);
    if (status == BXC_OK || part->card == nullptr || reply.code < BXC_VIDEO_CARD_ABSENT)
        return status;
    bxc_report_format(report, "error", "%s", bxc_video_error_words(read.device, reply.code));
    *error = (struct bxc_error){BXC_OK, ""};
    return BXC_OK;
}

enum bxc_status bxc_video_session_status(struct bxc_video_session *session,
                                         struct bxc_report *report, struct bxc_error *error)
{
    for (const struct bxc_video_status_part *part = session->client.device->status; part->read;
         part++) {
        if (part->card == nullptr || bxc_video_is_fitted(&session->known, part->card))
            BXC_TRY(read_part(session, part, report, error));
    }
    return BXC_OK;
}

/* ---- Checking */

static const struct bxc_video_settings nothing = {};

static enum bxc_status read_need(struct bxc_video_session *session, const char *line,
                                 const struct bxc_video_settings *state,
                                 struct bxc_video_settings *done, struct bxc_error *error)
{
    struct bxc_video_request read;
    struct bxc_error unused;
    enum bxc_video_code code;

    if (done != nullptr && bxc_video_settings_get(done, line).chars[0] != '\0')
        return BXC_OK;
    if (done != nullptr)
        bxc_video_settings_set(done, line, "done");

    /* It may be about a card that is unknown or absent, which is for the rules to say. */
    if (bxc_video_request_parse_line(session->client.device, line, &read, &unused) != BXC_OK ||
        (bxc_video_check(&read, state, &code, &unused) != BXC_OK && code == BXC_VIDEO_CARD_ABSENT))
        return BXC_OK;
    return bxc_video_session_read(session, &read, nullptr, error);
}

enum bxc_status bxc_video_session_check(struct bxc_video_session *session,
                                        const struct bxc_video_request *request,
                                        const struct bxc_video_settings *state,
                                        struct bxc_video_settings *done, struct bxc_error *error)
{
    const char *const *needs = request->command->needs;
    enum bxc_video_code code;

    for (size_t i = 0; i < BXC_COUNT(request->command->needs) && needs[i] != nullptr; i++) {
        if (can_read(session))
            BXC_TRY(read_need(session, bxc_video_expand(needs[i], request, state).chars, state,
                              done, error));
    }
    return bxc_video_check(request, session->force ? &nothing : state, &code, error);
}

enum bxc_status bxc_video_session_complete(const struct bxc_video_session *session,
                                           struct bxc_video_request *request,
                                           struct bxc_error *error)
{
    enum bxc_video_code code;
    struct bxc_error odd;

    BXC_TRY(bxc_video_complete(request, &session->known, error));

    /* A processor may hold values that no rule would allow, as for a card that it lacks. Those go
     * back unquestioned. */
    if (session->force || bxc_video_check(request, &nothing, &code, &odd) != BXC_OK ||
        bxc_video_check(request, &session->known, &code, error) == BXC_OK)
        return BXC_OK;
    return BXC_FAIL(error, BXC_BAD_INPUT, "%s; that is its present value, so give a new one",
                    error->message);
}

/* ---- Commanding */

static enum bxc_status await_idle(struct bxc_video_session *session, struct bxc_error *error)
{
    uint64_t give_up_ms = bxc_video_client_now_ms(&session->client) + BXC_VIDEO_BUSY_LIMIT_MS;

    for (;;) {
        BXC_TRY(bxc_video_session_read_line(session, "read status", nullptr, error));
        if (bxc_video_list_has(
                bxc_video_settings_get(&session->known, "idle").chars,
                bxc_video_expand(session->client.device->idle_when, nullptr, &session->known)
                    .chars))
            return BXC_OK;
        if (bxc_video_client_now_ms(&session->client) >= give_up_ms)
            return BXC_FAIL(error, BXC_DEVICE_FAILED, "the processor is still busy after %d s",
                            BXC_VIDEO_BUSY_LIMIT_MS / 1000);
        bxc_video_client_pause(&session->client, BXC_VIDEO_POLL_MS);
    }
}

enum bxc_status bxc_video_session_compare(const struct bxc_video_session *session,
                                          const struct bxc_video_settings *expected,
                                          struct bxc_error *error)
{
    for (const struct bxc_video_setting *wanted = expected->first; wanted; wanted = wanted->next) {
        struct bxc_video_text found = bxc_video_settings_get(&session->known, wanted->name.chars);

        if (wanted->value.chars[0] != '\0' && found.chars[0] != '\0' &&
            strcmp(found.chars, wanted->value.chars) != 0)
            return BXC_FAIL(error, BXC_DEVICE_FAILED, "it had no effect: %s is %s, not %s",
                            wanted->name.chars, found.chars, wanted->value.chars);
    }
    return expected->failed ? BXC_NO_MEMORY(error) : BXC_OK;
}

/* Waits until the processor is idle, and makes the read that shows the command's effect. */
static enum bxc_status read_effect(struct bxc_video_session *session,
                                   const struct bxc_video_request *request, struct bxc_error *error)
{
    const char *read = request->command->shown_by;

    BXC_TRY(await_idle(session, error));
    if (read == nullptr || strcmp(read, "read status") == 0)
        return BXC_OK;
    return bxc_video_session_read_line(session, read, nullptr, error);
}

/* Only some commands take the bit that asks for a reply, and the others may be ignored with it. */
static enum bxc_status repeat_plainly(struct bxc_video_session *session,
                                      struct bxc_video_request request, struct bxc_error *error)
{
    bool echoed;

    request.plain_id = true;
    BXC_TRY(bxc_video_client_tell(&session->client, &request, &echoed, error));
    return read_effect(session, &request, error);
}

/* The settings that a command bears on, as they were and as they should become. */
struct change {
    struct bxc_video_settings before, after;
};

static bool was_ignored(const struct bxc_video_session *session, const struct change *change)
{
    struct bxc_error unused;

    return bxc_video_session_compare(session, &change->after, &unused) != BXC_OK &&
           bxc_video_session_compare(session, &change->before, &unused) == BXC_OK;
}

/* A second take would undo the first, so nothing is repeated until any fade must be over. */
static enum bxc_status await_change(struct bxc_video_session *session,
                                    const struct bxc_video_request *request,
                                    const struct change *change, bool may_repeat,
                                    struct bxc_error *error)
{
    BXC_TRY(read_effect(session, request, error));
    if (may_repeat && was_ignored(session, change)) {
        bxc_video_client_pause(&session->client, LONGEST_FADE_MS);
        BXC_TRY(read_effect(session, request, error));
        if (was_ignored(session, change))
            BXC_TRY(repeat_plainly(session, *request, error));
    }
    return bxc_video_session_compare(session, &change->after, error);
}

/* Reads back a command that has just been sent; `known` is still the state before it. */
static enum bxc_status read_back(struct bxc_video_session *session,
                                 const struct bxc_video_request *request, bool may_repeat,
                                 struct bxc_error *error)
{
    struct change change = {.after = {.outer = &session->known}};

    bxc_video_apply(request, &change.after);
    /* The fade is how a switch is made, and nothing says that the processor remembers it. */
    bxc_video_settings_forget(&change.after, "fade");
    for (const struct bxc_video_setting *item = change.after.first; item; item = item->next)
        bxc_video_settings_set(&change.before, item->name.chars,
                               bxc_video_settings_get(&session->known, item->name.chars).chars);

    enum bxc_status status = await_change(session, request, &change, may_repeat, error);
    bxc_video_settings_clear(&change.before);
    bxc_video_settings_clear(&change.after);
    return status;
}

/* For a device that ignores what it is too busy for, and need not say that it heard. */
static enum bxc_status send_unanswered(struct bxc_video_session *session,
                                       const struct bxc_video_request *request, bool *confirmed,
                                       struct bxc_error *error)
{
    BXC_TRY(await_idle(session, error));
    BXC_TRY(bxc_video_client_tell(&session->client, request, confirmed, error));
    if (session->no_wait)
        return BXC_OK;
    if (*confirmed)
        bxc_video_client_pause(&session->client, BXC_VIDEO_SETTLE_MS);

    bool may_repeat = !*confirmed && !(request->command->flags & BXC_VIDEO_PLAIN_ID);
    if (request->command->shown_by != nullptr) {
        *confirmed = true;
        return read_back(session, request, may_repeat, error);
    }
    /* Those that cannot be read back do no harm by being done twice. */
    BXC_TRY(await_idle(session, error));
    return may_repeat ? repeat_plainly(session, *request, error) : BXC_OK;
}

static enum bxc_status send_answered(struct bxc_video_session *session,
                                     const struct bxc_video_request *request,
                                     struct bxc_error *error)
{
    struct bxc_video_reply reply;

    BXC_TRY(bxc_video_client_ask(&session->client, request, &reply, error));
    if (session->no_wait || !(request->command->flags & BXC_VIDEO_POLLS))
        return BXC_OK;
    bxc_video_client_pause(&session->client, BXC_VIDEO_SETTLE_MS);
    return await_idle(session, error);
}

/* Nobody can be asked whether every unit is idle, so they get the time between two polls. */
static enum bxc_status send_to_every_unit(struct bxc_video_session *session,
                                          const struct bxc_video_request *request,
                                          struct bxc_error *error)
{
    bool echoed;

    BXC_TRY(bxc_video_client_tell(&session->client, request, &echoed, error));
    if (!session->no_wait)
        bxc_video_client_pause(&session->client, BXC_VIDEO_POLL_MS);
    return BXC_OK;
}

enum bxc_status bxc_video_session_send(struct bxc_video_session *session,
                                       const struct bxc_video_request *request, bool *confirmed,
                                       struct bxc_error *error)
{
    *confirmed = can_read(session);
    if (!*confirmed) {
        BXC_TRY(send_to_every_unit(session, request, error));
    } else {
        BXC_TRY(prove(session, error));
        BXC_TRY(request->device->answers_commands
                    ? send_answered(session, request, error)
                    : send_unanswered(session, request, confirmed, error));
    }
    if (!session->no_wait)
        bxc_video_client_pause(&session->client, request->command->wait_s * 1000U);
    return BXC_OK;
}
