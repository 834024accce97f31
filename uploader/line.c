#include "uploader/line.h"

#include <stdio.h>

#include "base/message.h"
#include "uploader/line_parts.h"
#include "uploader/pace.h"

enum {
    MOST_FENCES = 2,           /* then a card that ignores the status query is left in peace */
    SILENCES_TO_RECONNECT = 5, /* a connection can die without a word */
    PROMPT_MS = 5, /* a request that is no later than this after the gap tests the gap */
    NO_MEMORY_PAUSE_MS = 1000,
    SLOWEST_BAUD = 2400,
    LONGEST_REPLY_BYTES = 2 * BXC_6K_BUFFER_BYTES,
};

void bxc_line_clear(struct bxc_line *line)
{
    bxc_buffer_clear(&line->data);
    bxc_buffer_clear(&line->frame);
    bxc_buffer_clear(&line->traced);
    bxc_deframer_clear(&line->deframer);
    line->connected = false;
}

struct bxc_conversation *bxc_line_talk(const struct bxc_line *line)
{
    return &line->conversations[line->current];
}

static void trace(const struct bxc_line *line, bool sent, const struct bxc_buffer *bytes)
{
    if (line->options->trace != nullptr && bytes->size > 0)
        line->options->trace(line->options->context, bxc_line_talk(line)->name, sent,
                             bxc_buffer_bytes(bytes));
}

void bxc_line_flush_trace(struct bxc_line *line)
{
    trace(line, false, &line->traced);
    bxc_buffer_truncate(&line->traced, 0);
}

static uint64_t backoff_ms(const struct bxc_line *line, unsigned attempts)
{
    return bxc_pace_backoff_ms(attempts, line->options->timeout_ms);
}

/* ---- How a request ends */

void bxc_conversation_start_afresh(struct bxc_conversation *talk)
{
    talk->attempts = talk->failures = talk->hurries = talk->busy_count = 0;
    talk->traffic->trouble[0] = '\0';
    talk->pinged = talk->missed_prompt = false;
}

static void give_up(struct bxc_line *line, struct bxc_conversation *talk, struct bxc_task *task,
                    const char *why, unsigned attempts)
{
    struct bxc_error error;

    bxc_error_set(&error, BXC_DEVICE_FAILED, attempts > 1 ? "%s (%u attempts)" : "%s", why,
                  attempts);
    if (talk->traffic->card.telnet)
        bxc_error_set(&error, error.status, "%s; %s", error.message, BXC_TELNET_ADVICE);
    else if (line->ignored[0] != '\0')
        bxc_error_set(&error, error.status, "%s; ignored %s", error.message, line->ignored);
    line->ignored[0] = '\0';
    bxc_conversation_start_afresh(talk);
    talk->heard = false;
    if (talk->finds_baud)
        talk->traffic->baud = 0;
    bxc_task_miss(task, &error);
}

static void note_trouble(struct bxc_conversation *talk, const char *why)
{
    bxc_message(talk->traffic->trouble, sizeof talk->traffic->trouble, "%.90s", why);
    talk->traffic->retries++;
}

static void miss_relayed(struct bxc_conversation *talk, const char *why)
{
    struct bxc_error error;

    bxc_error_set(&error, BXC_DEVICE_FAILED, "%s", why);
    bxc_conversation_start_afresh(talk);
    bxc_task_miss(talk->asker, &error);
}

/* The request in flight has come to nothing. */
static void fail_attempt(struct bxc_line *line, const char *why)
{
    struct bxc_conversation *talk = bxc_line_talk(line);
    unsigned allowed = line->options->retries + 1;

    if (line->flight == BXC_FLIGHT_BAUD_PROBE)
        allowed += allowed % 2; /* as often at one rate as at the other */
    if (line->flight == BXC_FLIGHT_FENCE) {
        /* A card that refuses them all, as a busy one does, has answered past anything stale. */
        talk->refused_fences += line->refused;
        if (++talk->fences == MOST_FENCES && talk->refused_fences == MOST_FENCES)
            talk->unsettled = false;
        else if (talk->fences == MOST_FENCES)
            talk->doubts++;
    } else {
        talk->unsettled = true;
        talk->fences = talk->refused_fences = 0;
        note_trouble(talk, why);
        if (line->overhearer != nullptr)
            miss_relayed(talk, why);
        else if (line->hurried)
            talk->hurries++;
        else if (++talk->attempts >= allowed)
            give_up(line, talk, talk->asker, why, talk->attempts);
    }
    line->flight = BXC_FLIGHT_NONE;
    bxc_line_note_failure(line);
}

static void fail_and_back_off(struct bxc_line *line, const char *why, uint64_t now_ms)
{
    struct bxc_conversation *talk = bxc_line_talk(line);

    fail_attempt(line, why);
    talk->not_before_ms = now_ms + backoff_ms(line, talk->attempts);
}

/* A busy card is given as long as a silent one would be, however many requests that takes. */
static void wait_while_busy(struct bxc_line *line, uint64_t now_ms)
{
    struct bxc_conversation *talk = bxc_line_talk(line);
    const char *why = bxc_card_error_text(BXC_ERR_BUSY);

    if (talk->busy_count++ == 0)
        talk->busy_since_ms = now_ms;
    talk->unsettled = true;
    talk->fences = talk->refused_fences = 0;
    talk->not_before_ms = now_ms + backoff_ms(line, talk->busy_count);
    note_trouble(talk, why);
    if (talk->busy_count > line->options->retries &&
        now_ms - talk->busy_since_ms >=
            (uint64_t)line->options->retries * line->options->timeout_ms)
        give_up(line, talk, talk->asker, why, talk->attempts + talk->busy_count);
    line->put_off = talk->attempts + talk->hurries > 0;
    line->deadline_ms = line->last_deadline_ms = talk->not_before_ms;
    if (!line->put_off)
        line->flight = BXC_FLIGHT_NONE;
}

void bxc_line_put_off(struct bxc_line *line, uint8_t refusal, uint64_t now_ms)
{
    struct bxc_conversation *talk = bxc_line_talk(line);

    talk->heard = true;
    if (refusal == BXC_ERR_BUSY) {
        bxc_line_note_answer(line, now_ms);
        wait_while_busy(line, now_ms);
    } else {
        talk->failures++;
        talk->missed_prompt = line->prompt; /* a deaf card may catch only the end of a frame */
        line->hurried = false;
        fail_and_back_off(line, bxc_card_error_text(refusal), now_ms);
    }
}

/* True if the request in flight may have been carried out, and must not be sent again. */
static bool give_up_drastic(struct bxc_line *line, const char *why)
{
    struct bxc_conversation *talk = bxc_line_talk(line);
    char words[160];

    if (line->flight != BXC_FLIGHT_TASK || !bxc_pace_is_drastic(talk->last_command))
        return false;
    bxc_message(words, sizeof words,
                "%.80s; it may have been carried out, and what erases is not repeated", why);
    line->flight = BXC_FLIGHT_NONE;
    talk->unsettled = true;
    give_up(line, talk, talk->asker, words, 1);
    return true;
}

static void pretend_answered(struct bxc_line *line)
{
    struct bxc_task *task = bxc_line_talk(line)->asker;
    struct bxc_message ack = bxc_message_acknowledge(BXC_ERR_NONE);
    struct bxc_message request;
    struct bxc_error ignored;

    line->flight = BXC_FLIGHT_NONE;
    bxc_message_decode(bxc_buffer_bytes(&line->data), false, &request, &ignored);
    if (!bxc_message_answers(&request, &ack) || !bxc_task_hear(task, &ack))
        bxc_error_set(&task->error, BXC_DEVICE_FAILED,
                      "this needs an answer, and no card answers address FFFF");
}

static void time_out(struct bxc_line *line, uint64_t now_ms)
{
    struct bxc_conversation *talk = bxc_line_talk(line);
    const char *why = line->damaged                           ? _("the answer was damaged")
                      : line->flight == BXC_FLIGHT_BAUD_PROBE ? _("no answer at 9600 or 57600 baud")
                                                              : _("no answer");

    bxc_line_flush_trace(line);
    if (line->put_off || line->flight == BXC_FLIGHT_ABANDONED) {
        line->flight = BXC_FLIGHT_NONE;
        return;
    }
    if (talk->address == BXC_ADDRESS_SILENT) {
        bxc_line_note_answer(line, now_ms);
        pretend_answered(line);
        return;
    }
    talk->missed_prompt = line->prompt && !line->damaged && !line->refused;
    if (!line->damaged && !line->hurried) {
        line->silences++;
        talk->failures += line->flight == BXC_FLIGHT_TASK || line->flight == BXC_FLIGHT_PING;
    }
    if (!line->damaged && !line->refused && (!line->hurried || line->interlude))
        bxc_line_note_silence(line, now_ms);
    if (!give_up_drastic(line, why))
        fail_attempt(line, why);
}

/* ---- The link */

static void fail_to_connect(struct bxc_line *line, const char *why, uint64_t now_ms)
{
    unsigned attempts = ++line->connect_failures;
    bool spent = attempts > line->options->retries;

    line->flight = BXC_FLIGHT_NONE;
    line->connect_failures = spent ? 0 : attempts;
    line->not_before_ms = now_ms + backoff_ms(line, line->connect_failures);
    for (size_t i = 0; i < line->count; i++) {
        struct bxc_conversation *talk = &line->conversations[i];

        for (struct bxc_task *task = talk->task; task != nullptr; task = task->next) {
            if (task->waiting)
                continue;
            note_trouble(talk, why);
            if (spent)
                give_up(line, talk, task, why, attempts);
        }
    }
}

static void forget_link(struct bxc_line *line)
{
    bxc_line_flush_trace(line);
    bxc_deframer_clear(&line->deframer);
    line->connected = false;
    line->silences = 0;
}

void bxc_line_opened(struct bxc_line *line)
{
    line->connected = line->fresh = true;
    line->connect_failures = 0;
    line->flight = BXC_FLIGHT_NONE;
}

void bxc_line_failed(struct bxc_line *line, const struct bxc_error *why, uint64_t now_ms)
{
    if (!line->connected) {
        fail_to_connect(line, why->message, now_ms);
        return;
    }
    forget_link(line);
    line->hurried = false;
    if (line->flight == BXC_FLIGHT_ABANDONED)
        line->flight = BXC_FLIGHT_NONE;
    if (line->flight != BXC_FLIGHT_NONE && !give_up_drastic(line, why->message))
        fail_and_back_off(line, why->message, now_ms);
    line->drops++;
}

/* ---- Requests */

/* Whether a second copy of the card's last reply would pass for the answer to this request. */
static bool double_could_pass(const struct bxc_conversation *talk,
                              const struct bxc_message *request)
{
    struct bxc_message plain =
        bxc_message_acknowledge(talk->last_reply.refused ? BXC_ERR_NO_FILE : BXC_ERR_NONE);

    if (talk->last_reply.bare)
        return bxc_message_answers(request, &plain);
    return talk->last_reply.command == BXC_CMD_WRITE_BLOCK &&
           request->command == BXC_CMD_WRITE_BLOCK;
}

static bool needs_fence(const struct bxc_conversation *talk, const struct bxc_request *request)
{
    bool repeats =
        bxc_conversation_is_retrying(talk) && request->message.command == talk->last_command;
    bool at_risk = (talk->unsettled && !request->addressed) ||
                   (request->exact && double_could_pass(talk, &request->message));

    /* A card that sends something after every answer would never count as settled. */
    return at_risk && !repeats && talk->traffic->received_bytes > 0 && talk->fences < MOST_FENCES &&
           talk->settlings < MOST_FENCES && request->barcode == nullptr;
}

static uint32_t baud_to_use(const struct bxc_conversation *talk)
{
    if (!talk->finds_baud)
        return talk->baud;
    if (talk->traffic->baud != 0)
        return talk->traffic->baud;
    return talk->attempts % 2 == 0 ? 9600 : 57600;
}

/* Puts a baud probe or a fence in the request's place, if one must go first. */
static enum bxc_line_flight choose_flight(struct bxc_conversation *talk,
                                          struct bxc_request *request)
{
    if (talk->finds_baud && talk->traffic->baud == 0 && talk->address != BXC_ADDRESS_SILENT) {
        *request = (struct bxc_request){.message = {.command = BXC_CMD_PING}};
        return BXC_FLIGHT_BAUD_PROBE;
    }
    if (request->relayed != nullptr) {
        /* Its owner fences off its own stale replies, but knows nothing of other tasks'. */
        request->addressed = talk->last_sender == talk->asker;
        request->exact = !request->addressed;
    }

    bool pings = request->support != nullptr && *request->support == BXC_UNTRIED &&
                 talk->failures >= BXC_SILENCES_TO_PING && talk->failures % 2 == 0;
    if (pings)
        request->message = (struct bxc_message){.command = BXC_CMD_PING};
    if (needs_fence(talk, request)) {
        /* The answer to a fence that was given up may yet come, so the next is another query. */
        *request = (struct bxc_request){
            .message = {.command = talk->doubts % 2 == 0 ? BXC_CMD_STATUS : BXC_CMD_FONTS}};
        return BXC_FLIGHT_FENCE;
    }
    talk->last_command = request->message.command;
    talk->last_sender = talk->asker;
    talk->settlings = 0;
    return pings ? BXC_FLIGHT_PING : BXC_FLIGHT_TASK;
}

static void encode(struct bxc_line *line, struct bxc_request *request)
{
    /* Not just emptied, or each of a server's thousands of lines would keep the room that a file's
     * blocks once took. */
    bxc_buffer_clear(&line->data);
    bxc_buffer_clear(&line->frame);
    if (request->relayed != nullptr) {
        bxc_put_bytes(&line->data, request->relayed->data);
        bxc_frame_encode(request->relayed, &line->frame);
        return;
    }
    request->message.silent |= bxc_line_talk(line)->address == BXC_ADDRESS_SILENT;
    bxc_message_encode(&request->message, &line->data);

    struct bxc_frame frame =
        bxc_frame_request(bxc_line_talk(line)->address, bxc_buffer_bytes(&line->data));
    frame.display_mode = request->display_mode;
    frame.has_barcode = request->barcode != nullptr;
    for (size_t i = 0; frame.has_barcode && i < BXC_BARCODE_SIZE; i++)
        frame.barcode[i] = request->barcode[i];
    bxc_frame_encode(&frame, &line->frame);
}

/* A wait that is shorter than usual, and whose end is no proof of a failure; or 0. */
static uint64_t hurried_wait_ms(const struct bxc_line *line, const struct bxc_request *request)
{
    const struct bxc_conversation *talk = bxc_line_talk(line);
    uint32_t timeout_ms = line->options->timeout_ms;

    if (line->interlude)
        return bxc_pace_interlude_wait_ms(talk->traffic->latency_ms, timeout_ms);
    if (request->relayed != nullptr)
        return request->relayed_wait_ms < timeout_ms ? request->relayed_wait_ms : 0;
    return bxc_pace_hurried_ms(request, talk->hurries, timeout_ms);
}

void bxc_line_sent(struct bxc_line *line, uint64_t now_ms)
{
    struct bxc_conversation *talk = bxc_line_talk(line);

    line->prompt = line->heard_ms > 0 && now_ms <= bxc_line_gap_end_ms(line, talk) + PROMPT_MS;
    line->sent_ms = now_ms;
    line->deadline_ms = now_ms + line->wait_ms + bxc_transmit_time_ms(line->frame.size, line->baud);
    line->last_deadline_ms =
        line->deadline_ms +
        bxc_transmit_time_ms(LONGEST_REPLY_BYTES, BXC_MAX(line->baud, SLOWEST_BAUD));
    talk->traffic->requests++;
    talk->traffic->sent_bytes += line->frame.size;
    bxc_line_flush_trace(line);
    trace(line, true, &line->frame);
    if (line->overhearer != nullptr)
        line->overhearer->type->sent(line->overhearer);
}

void bxc_line_put_back(struct bxc_line *line)
{
    struct bxc_traffic *traffic = bxc_line_talk(line)->traffic;

    snprintf(traffic->trouble, sizeof traffic->trouble, "%s",
             _("waiting for its turn at the server"));
    line->flight = BXC_FLIGHT_NONE;
}

void bxc_line_refused(struct bxc_line *line, const struct bxc_error *why)
{
    struct bxc_conversation *talk = bxc_line_talk(line);

    line->flight = BXC_FLIGHT_NONE;
    line->ignored[0] = '\0';
    if (talk->asker != nullptr)
        give_up(line, talk, talk->asker, why->message, 1);
}

static struct bxc_line_step transmit(struct bxc_line *line, struct bxc_request *request,
                                     uint64_t now_ms)
{
    struct bxc_conversation *talk = bxc_line_talk(line);
    uint64_t hurried_ms = hurried_wait_ms(line, request);

    line->flight = choose_flight(talk, request);
    line->support = line->flight == BXC_FLIGHT_TASK ? request->support : nullptr;
    line->overhearer = request->relayed != nullptr ? talk->asker : nullptr;
    line->baud = baud_to_use(talk);
    encode(line, request);
    if (line->data.failed || line->frame.failed) {
        struct bxc_error error;

        bxc_error_set(&error, BXC_SYSTEM_FAILED, "out of memory");
        bxc_task_miss(talk->asker, &error);
        line->flight = BXC_FLIGHT_NONE;
        return (struct bxc_line_step){BXC_LINE_WAIT, .until_ms = now_ms + NO_MEMORY_PAUSE_MS};
    }

    /* The back-off is part of the wait, so that a late answer in it still counts. */
    line->wait_ms = bxc_pace_wait_ms(&request->message, line->options->timeout_ms) +
                    backoff_ms(line, talk->attempts);
    if (talk->address == BXC_ADDRESS_SILENT)
        line->wait_ms = BXC_LINE_QUIET_MS;
    else if (hurried_ms > 0)
        line->wait_ms = hurried_ms;
    line->hurried = hurried_ms > 0;
    line->damaged = line->refused = line->put_off = false;
    line->deadline_ms = BXC_NEVER;
    if (!line->options->queues)
        bxc_line_sent(line, now_ms);
    return (struct bxc_line_step){BXC_LINE_SEND, .frame = bxc_buffer_bytes(&line->frame),
                                  .baud = line->baud, .wait_ms = line->wait_ms};
}

struct bxc_line_step bxc_line_step(struct bxc_line *line, uint64_t now_ms)
{
    struct bxc_request request;
    uint64_t wake_ms;

    if (line->flight != BXC_FLIGHT_NONE && now_ms < line->deadline_ms)
        return (struct bxc_line_step){BXC_LINE_WAIT, .until_ms = line->deadline_ms};
    if (line->flight == BXC_FLIGHT_CONNECT) {
        fail_to_connect(line, _("cannot connect: no answer"), now_ms);
        return (struct bxc_line_step){.action = BXC_LINE_DISCONNECT};
    }
    if (line->flight != BXC_FLIGHT_NONE)
        time_out(line, now_ms);
    if (line->silences >= SILENCES_TO_RECONNECT && !line->options->queues) {
        forget_link(line);
        return (struct bxc_line_step){.action = BXC_LINE_DISCONNECT};
    }

    enum bxc_task_move move = bxc_line_choose(line, now_ms, &request, &wake_ms);
    if (move != BXC_TASK_ASKS)
        return (struct bxc_line_step){move == BXC_TASK_ENDS ? BXC_LINE_ENDED : BXC_LINE_WAIT,
                                      .until_ms = wake_ms};
    if (line->connected)
        return transmit(line, &request, now_ms);
    line->flight = BXC_FLIGHT_CONNECT;
    line->damaged = false;
    line->deadline_ms =
        now_ms + line->options->timeout_ms + backoff_ms(line, line->connect_failures);
    return (struct bxc_line_step){BXC_LINE_CONNECT, .baud = baud_to_use(bxc_line_talk(line))};
}
