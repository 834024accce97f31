#include "video/client.h"

#include <string.h>

/* How one attempt ended. All but the first leave a message in the error. */
enum outcome { ANSWERED, UNANSWERED, BUSY, HOPELESS };

/* One attempt, and the best explanation so far for its having no answer. */
struct attempt {
    const struct bxc_video_request *request;
    struct bxc_video_frame sent;
    struct bxc_video_reply *reply;
    const char *trouble;
};

void bxc_video_client_clear(struct bxc_video_client *client)
{
    bxc_buffer_clear(&client->heard);
}

uint64_t bxc_video_client_now_ms(const struct bxc_video_client *client)
{
    return client->link->now_ms(client->link);
}

/* Traces the first bytes that were heard, and is done with them. */
static void consume(struct bxc_video_client *client, size_t size)
{
    if (client->trace != nullptr && size > 0)
        client->trace(nullptr, client->name, false, (struct bxc_bytes){client->heard.data, size});
    bxc_buffer_consume(&client->heard, size);
}

void bxc_video_client_pause(struct bxc_video_client *client, uint64_t duration_ms)
{
    uint64_t deadline_ms = bxc_video_client_now_ms(client) + duration_ms;
    struct bxc_error dropped; /* the next request connects again */

    while (bxc_video_client_now_ms(client) < deadline_ms) {
        client->link->receive(client->link, deadline_ms, &client->heard, &dropped);
        consume(client, client->heard.size);
    }
}

static enum outcome judge_error(const struct bxc_video_client *client,
                                const struct attempt *attempt, uint8_t code,
                                struct bxc_error *error)
{
    if (code == BXC_VIDEO_NO_ERROR)
        return attempt->request->command->reply == nullptr ? ANSWERED : UNANSWERED;
    attempt->reply->code = code;
    bxc_error_set(error, BXC_DEVICE_FAILED, "the processor refused: %s (error %02X)",
                  bxc_video_error_words(client->device, code), code);
    return code == BXC_VIDEO_BUSY ? BUSY : HOPELESS;
}

/* What a whole frame means for the attempt. UNANSWERED means to keep listening. */
static enum outcome judge(struct bxc_video_client *client, struct attempt *attempt,
                          const struct bxc_video_frame *frame, struct bxc_error *error)
{
    const struct bxc_video_command *command = attempt->request->command;
    bool echoes = bxc_video_frame_echoes(client->device, &attempt->sent, frame);
    uint8_t code;

    if (echoes && strcmp(command->name, client->device->probe) == 0) {
        bxc_error_set(error, BXC_DEVICE_FAILED,
                      "the request came straight back, so this is an echo service or a looped "
                      "cable and not an %s",
                      client->device->title);
        return HOPELESS;
    }
    if (bxc_video_frame_is_error(client->device, frame, &code))
        return judge_error(client, attempt, code, error);
    if (frame->data[BXC_VIDEO_UNIT_AT] != client->unit) {
        attempt->trouble = _("the reply came from another unit");
        return UNANSWERED;
    }
    if (bxc_video_frame_echoes(client->device, &client->unanswered, frame)) {
        client->unanswered.size = 0;
        return UNANSWERED;
    }
    attempt->reply->frame = *frame;
    attempt->reply->form = bxc_video_request_answered(attempt->request, frame);
    if (command->reply != nullptr ? attempt->reply->form != nullptr : echoes)
        return ANSWERED;
    attempt->trouble = _("the reply does not match the request");
    return UNANSWERED;
}

/* The bytes before the next one that could start a frame. */
static size_t noise_size(const struct bxc_video_client *client)
{
    const uint8_t *next =
        memchr(client->heard.data + 1, client->device->type, client->heard.size - 1);

    return next != nullptr ? (size_t)(next - client->heard.data) : client->heard.size;
}

/* Works through what has been heard, as far as an outcome or an unfinished frame. */
static enum outcome sift(struct bxc_video_client *client, struct attempt *attempt,
                         struct bxc_error *error)
{
    enum outcome outcome = UNANSWERED;

    while (outcome == UNANSWERED) {
        struct bxc_video_frame frame;
        enum bxc_video_scan scan =
            bxc_video_frame_scan(client->device, bxc_buffer_bytes(&client->heard), &frame);

        if (scan == BXC_VIDEO_PARTIAL)
            break;
        if (scan == BXC_VIDEO_WHOLE)
            outcome = judge(client, attempt, &frame, error);
        else if (scan == BXC_VIDEO_BAD_SUM)
            attempt->trouble = _("the reply is damaged: its checksum is wrong");
        else if (attempt->trouble == nullptr)
            attempt->trouble = _("the reply is damaged, or is from another kind of device or at "
                                 "another rate");
        consume(client, scan == BXC_VIDEO_WHOLE ? frame.size : noise_size(client));
    }
    return outcome;
}

static enum outcome explain_silence(const struct bxc_video_client *client,
                                    const struct attempt *attempt, struct bxc_error *error)
{
    if (attempt->trouble != nullptr)
        bxc_error_set(error, BXC_DEVICE_FAILED, "%s", attempt->trouble);
    else if (client->heard.size > 0)
        bxc_error_set(error, BXC_DEVICE_FAILED, "the reply is short: it stopped after %zu bytes",
                      client->heard.size);
    else
        bxc_error_set(error, BXC_DEVICE_FAILED, "no reply from unit %u", client->unit);
    return UNANSWERED;
}

static enum outcome try_once(struct bxc_video_client *client,
                             const struct bxc_video_request *request, uint32_t patience_ms,
                             struct bxc_video_reply *reply, struct bxc_error *error)
{
    struct attempt attempt = {request, bxc_video_request_encode(request, client->unit), reply,
                              nullptr};
    size_t reply_size = request->command->reply != nullptr && request->device->has_length
                            ? BXC_VIDEO_MAX_FRAME_BYTES
                            : attempt.sent.size;
    enum outcome outcome = UNANSWERED;
    enum bxc_status status = BXC_OK;

    reply->code = BXC_VIDEO_NO_ERROR;
    if (client->link->send(client->link, bxc_video_frame_bytes(&attempt.sent), error) != BXC_OK)
        return HOPELESS;
    if (client->trace != nullptr)
        client->trace(nullptr, client->name, true, bxc_video_frame_bytes(&attempt.sent));

    uint64_t deadline_ms = bxc_video_client_now_ms(client) + patience_ms +
                           bxc_transmit_time_ms(attempt.sent.size + reply_size, client->link->baud);
    while (outcome == UNANSWERED && status == BXC_OK &&
           bxc_video_client_now_ms(client) < deadline_ms) {
        status = client->link->receive(client->link, deadline_ms, &client->heard, error);
        outcome = sift(client, &attempt, error);
    }
    if (outcome == UNANSWERED && (status == BXC_OK || client->heard.size > 0))
        explain_silence(client, &attempt, error);
    consume(client, client->heard.size);
    return outcome;
}

/* The errors that a request may earn by being spoilt on its way. */
static bool is_worth_repeating(uint8_t code)
{
    return code == BXC_VIDEO_WRONG_LENGTH || code == BXC_VIDEO_WRONG_CHECKSUM ||
           code == BXC_VIDEO_BUS_CONFLICT;
}

enum bxc_status bxc_video_client_ask(struct bxc_video_client *client,
                                     const struct bxc_video_request *request,
                                     struct bxc_video_reply *reply, struct bxc_error *error)
{
    uint64_t give_up_ms = bxc_video_client_now_ms(client) + BXC_VIDEO_BUSY_LIMIT_MS;
    unsigned failures = 0;
    enum outcome outcome;
    struct bxc_error failure;

    while ((outcome = try_once(client, request, client->timeout_ms, reply, &failure)) != ANSWERED) {
        if (outcome == BUSY && bxc_video_client_now_ms(client) < give_up_ms) {
            bxc_video_client_pause(client, BXC_VIDEO_POLL_MS);
        } else if (outcome != UNANSWERED && !is_worth_repeating(reply->code)) {
            return BXC_FAIL(error, BXC_DEVICE_FAILED, "%s", failure.message);
        } else if (failures++ == client->retries) {
            return BXC_FAIL(error, BXC_DEVICE_FAILED,
                            bxc_plural(failures, "%s (%u try)", "%s (%u tries)"), failure.message,
                            failures);
        }
    }
    /* This may have been a late answer to an earlier try. Where replies go by order alone, the
     * answers to the others would be taken for those of the next requests. */
    if (failures > 0 && client->device->anonymous_replies)
        bxc_video_client_pause(client,
                               (uint64_t)failures * client->timeout_ms + client->timeout_ms);
    return BXC_OK;
}

enum bxc_status bxc_video_client_tell(struct bxc_video_client *client,
                                      const struct bxc_video_request *request, bool *echoed,
                                      struct bxc_error *error)
{
    struct bxc_video_reply reply;
    struct bxc_error failure;

    client->unanswered.size = 0;
    enum outcome outcome = try_once(client, request, BXC_VIDEO_SETTLE_MS, &reply, &failure);
    if (outcome == BUSY || outcome == HOPELESS)
        return BXC_FAIL(error, BXC_DEVICE_FAILED, "%s", failure.message);
    *echoed = outcome == ANSWERED;
    if (!*echoed && !(request->command->flags & BXC_VIDEO_PLAIN_ID))
        client->unanswered = request->frame;
    return BXC_OK;
}
