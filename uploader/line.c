#include "uploader/line.h"

#include <stdio.h>

enum {
    LONGEST_BACKOFF_MS = 1000,
    QUIET_MS = 50,             /* after a damaged reply, or a request that gets none */
    MOST_FENCES = 2,           /* then a card that ignores the status query is left in peace */
    SILENCES_TO_RECONNECT = 3, /* a connection can die without a word */
    SILENCES_TO_PING = 2,
    SLOWEST_BAUD = 2400,
    LONGEST_REPLY_BYTES = 2 * BXC_6K_BUFFER_BYTES,
    LONGEST_TRACE_BYTES = 4096,
    BARE_REPLY_SIZE = 5, /* codes, error and reserved bytes: nothing that names a request */
};

void bxc_line_clear(struct bxc_line *line)
{
    bxc_buffer_clear(&line->data);
    bxc_buffer_clear(&line->frame);
    bxc_buffer_clear(&line->traced);
    bxc_deframer_clear(&line->deframer);
    line->connected = false;
}

void bxc_conversation_add(struct bxc_conversation *conversation, struct bxc_task *task)
{
    struct bxc_task **end = &conversation->task;

    while (*end != NULL)
        end = &(*end)->next;
    *end = task;
    task->next = NULL;
    task->waiting = conversation->traffic->ended = false;
}

struct bxc_task *bxc_line_take_ended(struct bxc_line *line)
{
    struct bxc_task *task = line->ended;

    if (task != NULL)
        line->ended = task->next;
    return task;
}

static struct bxc_conversation *current(const struct bxc_line *line)
{
    return &line->conversations[line->current];
}

static void trace(const struct bxc_line *line, bool sent, const struct bxc_buffer *bytes)
{
    if (line->options->trace != NULL && bytes->size > 0)
        line->options->trace(line->options->context, current(line)->name, sent,
                             bxc_buffer_bytes(bytes));
}

static void flush_trace(struct bxc_line *line)
{
    trace(line, false, &line->traced);
    bxc_buffer_truncate(&line->traced, 0);
}

static uint64_t backoff_ms(const struct bxc_line *line, unsigned attempts)
{
    uint64_t first_ms = BXC_MAX(BXC_MIN(line->options->timeout_ms / 8, 100), 10);

    return attempts == 0 ? 0 : BXC_MIN(first_ms << BXC_MIN(attempts - 1, 10), LONGEST_BACKOFF_MS);
}

/* ---- How a request ends */

static void start_afresh(struct bxc_conversation *talk)
{
    talk->attempts = talk->failures = talk->busy_count = 0;
    talk->traffic->trouble[0] = '\0';
    talk->pinged = false;
}

static void give_up(struct bxc_conversation *talk, struct bxc_task *task, const char *why,
                    unsigned attempts)
{
    struct bxc_error error;

    bxc_error_set(&error, BXC_DEVICE_FAILED, attempts > 1 ? "%s (%u attempts)" : "%s", why,
                  attempts);
    start_afresh(talk);
    talk->heard = false;
    if (talk->finds_baud)
        talk->traffic->baud = 0;
    bxc_task_miss(task, &error);
}

static void note_trouble(struct bxc_conversation *talk, const char *why)
{
    snprintf(talk->traffic->trouble, sizeof talk->traffic->trouble, "%.90s", why);
    talk->traffic->retries++;
}

/* A card that may not be there does not keep the others on its line waiting. */
static bool keeps_line(const struct bxc_conversation *talk)
{
    return talk->heard && !talk->asker->type->yields;
}

/* The request in flight has come to nothing. */
static void fail_attempt(struct bxc_line *line, const char *why)
{
    struct bxc_conversation *talk = current(line);
    unsigned allowed = line->options->retries + 1;

    if (line->flight == BXC_FLIGHT_BAUD_PROBE)
        allowed += allowed % 2; /* as often at one rate as at the other */
    if (line->flight == BXC_FLIGHT_FENCE) {
        talk->doubts += ++talk->fences == MOST_FENCES;
    } else {
        talk->unsettled = true;
        talk->fences = 0;
        note_trouble(talk, why);
        if (++talk->attempts >= allowed)
            give_up(talk, talk->asker, why, talk->attempts);
    }
    line->flight = BXC_FLIGHT_NONE;
    if (!keeps_line(talk))
        line->current = (line->current + 1) % line->count;
}

static void fail_and_back_off(struct bxc_line *line, const char *why, uint64_t now_ms)
{
    struct bxc_conversation *talk = current(line);

    fail_attempt(line, why);
    talk->not_before_ms = now_ms + backoff_ms(line, talk->attempts);
}

/* A busy card is given as long as a silent one would be, however many requests that takes. */
static void wait_while_busy(struct bxc_line *line, uint64_t now_ms)
{
    struct bxc_conversation *talk = current(line);
    const char *why = bxc_card_error_text(BXC_ERR_BUSY);

    if (talk->busy_count++ == 0)
        talk->busy_since_ms = now_ms;
    line->flight = BXC_FLIGHT_NONE;
    talk->unsettled = true;
    talk->fences = 0;
    talk->not_before_ms = now_ms + backoff_ms(line, talk->busy_count);
    note_trouble(talk, why);
    if (talk->busy_count > line->options->retries &&
        now_ms - talk->busy_since_ms >=
            (uint64_t)line->options->retries * line->options->timeout_ms)
        give_up(talk, talk->asker, why, talk->attempts + talk->busy_count);
}

static void pretend_answered(struct bxc_line *line)
{
    struct bxc_task *task = current(line)->asker;
    struct bxc_message ack = bxc_message_acknowledge(BXC_ERR_NONE);
    struct bxc_message request;
    struct bxc_error ignored;

    line->flight = BXC_FLIGHT_NONE;
    bxc_message_decode(bxc_buffer_bytes(&line->data), false, &request, &ignored);
    if (!bxc_message_answers(&request, &ack) || !bxc_task_hear(task, &ack))
        bxc_error_set(&task->error, BXC_DEVICE_FAILED,
                      "this needs an answer, and no card answers address FFFF");
}

static void time_out(struct bxc_line *line)
{
    flush_trace(line);
    if (current(line)->address == BXC_ADDRESS_SILENT) {
        pretend_answered(line);
    } else if (line->damaged) {
        fail_attempt(line, "the answer was damaged");
    } else {
        line->silences++;
        current(line)->failures +=
            line->flight == BXC_FLIGHT_TASK || line->flight == BXC_FLIGHT_PING;
        fail_attempt(line, line->flight == BXC_FLIGHT_BAUD_PROBE ? "no answer at 9600 or 57600 baud"
                                                                 : "no answer");
    }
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

        for (struct bxc_task *task = talk->task; task != NULL; task = task->next) {
            if (task->waiting)
                continue;
            note_trouble(talk, why);
            if (spent)
                give_up(talk, task, why, attempts);
        }
    }
}

static void forget_link(struct bxc_line *line)
{
    flush_trace(line);
    bxc_deframer_clear(&line->deframer);
    line->connected = false;
    line->silences = 0;
}

void bxc_line_opened(struct bxc_line *line)
{
    line->connected = true;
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
    if (line->flight != BXC_FLIGHT_NONE)
        fail_and_back_off(line, why->message, now_ms);
    line->drops++;
}

void bxc_line_cancel(struct bxc_line *line)
{
    for (size_t i = 0; i < line->count; i++) {
        for (struct bxc_task *task = line->conversations[i].task; task != NULL; task = task->next) {
            if (task->type->cancel != NULL)
                task->type->cancel(task);
            else if (task->error.status == BXC_OK)
                bxc_error_set(&task->error, BXC_DEVICE_FAILED, "interrupted");
        }
    }
}

/* ---- Replies */

static void note_answer(struct bxc_line *line, const struct bxc_received *received, uint64_t now_ms)
{
    struct bxc_conversation *talk = current(line);
    uint64_t bytes_ms = bxc_transmit_time_ms(line->frame.size + received->line_size, line->baud);
    uint64_t took_ms = now_ms - line->sent_ms;
    uint32_t latency_ms = (uint32_t)(took_ms > bytes_ms ? took_ms - bytes_ms : 1);

    if (talk->attempts == 0 &&
        (talk->traffic->latency_ms == 0 || latency_ms < talk->traffic->latency_ms))
        talk->traffic->latency_ms = latency_ms;
    talk->traffic->baud = line->baud;
    talk->heard = true;
    talk->last_was_anonymous = received->frame.data.size <= BARE_REPLY_SIZE;
    talk->fences = 0;
    if (line->flight == BXC_FLIGHT_FENCE) {
        talk->unsettled = false;
        talk->doubts = 0;
    } else {
        start_afresh(talk);
        talk->pinged = line->flight == BXC_FLIGHT_PING;
    }
    line->flight = BXC_FLIGHT_NONE;
}

/* Deals with a reply from the card that has the turn. False if it answers nothing in flight. */
static bool take_reply(struct bxc_line *line, const struct bxc_received *received, uint64_t now_ms)
{
    struct bxc_conversation *talk = current(line);
    struct bxc_message request;
    struct bxc_message reply;
    struct bxc_error ignored;

    if (line->flight == BXC_FLIGHT_NONE ||
        bxc_message_decode(bxc_buffer_bytes(&line->data), false, &request, &ignored) != BXC_OK)
        return false;
    if (bxc_message_decode(received->frame.data, true, &reply, &ignored) != BXC_OK) {
        line->damaged = true;
        return false;
    }
    if (!bxc_message_answers(&request, &reply) ||
        (line->flight == BXC_FLIGHT_FENCE && reply.command != request.command))
        return false;
    if (line->flight == BXC_FLIGHT_TASK &&
        (reply.error == BXC_ERR_BUSY || reply.error == BXC_ERR_CHECKSUM)) {
        talk->heard = true;
        talk->failures += reply.error == BXC_ERR_CHECKSUM;
        if (reply.error == BXC_ERR_BUSY)
            wait_while_busy(line, now_ms);
        else
            fail_and_back_off(line, bxc_card_error_text(reply.error), now_ms);
        return true;
    }
    if (line->flight == BXC_FLIGHT_TASK && !bxc_task_hear(talk->asker, &reply))
        return false;
    note_answer(line, received, now_ms);
    return true;
}

static void take_frame(struct bxc_line *line, const struct bxc_received *received, uint64_t now_ms)
{
    struct bxc_conversation *talk = current(line);

    if (received->frame.source == BXC_ADDRESS_HOST)
        return; /* an RS-485 adapter's echo of our own frame */
    if (received->fault != BXC_FRAME_SOUND) {
        line->damaged |= received->fault != BXC_FRAME_CUT;
        talk->unsettled = true;
        return;
    }
    if (!bxc_frame_is_reply(&received->frame) ||
        (talk->address < BXC_ADDRESS_HOST && received->frame.source != talk->address))
        return;
    line->silences = 0;
    talk->traffic->received_bytes += received->line_size;
    if (!take_reply(line, received, now_ms))
        talk->unsettled = true;
}

void bxc_line_received(struct bxc_line *line, struct bxc_bytes bytes, uint64_t now_ms)
{
    while (bytes.size > 0) {
        struct bxc_bytes before = bytes;
        struct bxc_received received;
        bool whole = bxc_deframer_next(&line->deframer, &bytes, &received);

        if (line->options->trace != NULL)
            bxc_put_bytes(&line->traced, bxc_bytes_slice(before, 0, before.size - bytes.size));
        if (whole || line->traced.size >= LONGEST_TRACE_BYTES)
            flush_trace(line);
        if (whole)
            take_frame(line, &received, now_ms);
    }

    /* A frame that is still arriving is waited for; a damaged one only until the line is quiet. */
    if (line->deframer.line_size > 0)
        line->deadline_ms = BXC_MAX(line->deadline_ms, now_ms + line->options->timeout_ms);
    else if (line->damaged)
        line->deadline_ms = now_ms + QUIET_MS + backoff_ms(line, current(line)->attempts);
    line->deadline_ms = BXC_MIN(line->deadline_ms, line->last_deadline_ms);
}

/* ---- Requests */

/* Finds the card's task that is to ask next, and sets aside those that have ended. False if none
 * has anything to ask; `wake_ms` is then brought forward to when one may. */
static bool find_asker(struct bxc_line *line, struct bxc_conversation *talk, uint64_t now_ms,
                       struct bxc_request *request, uint64_t *wake_ms)
{
    for (struct bxc_task **place = &talk->task, *task; (task = *place) != NULL;) {
        bool retrying = talk->attempts + talk->busy_count > 0;

        if (retrying && task != talk->asker && talk->asker != NULL) {
            place = &task->next;
            continue;
        }
        *request = (struct bxc_request){
            now_ms,           talk->address, talk->failures,      talk->attempts > 0,
            talk->doubts > 0, line->drops,   .wake_ms = BXC_NEVER};

        enum bxc_task_move move = bxc_task_ask(task, request);
        if (move == BXC_TASK_ASKS && talk->pinged && talk->failures >= SILENCES_TO_PING) {
            struct bxc_message refusal = bxc_message_acknowledge(BXC_ERR_NO_COMMAND);

            start_afresh(talk);
            bxc_task_hear(task, &refusal);
            continue;
        }
        task->waiting = move == BXC_TASK_WAITS;
        if (move == BXC_TASK_ASKS) {
            talk->asker = task;
            return true;
        }
        if (task->waiting) {
            *wake_ms = BXC_MIN(*wake_ms, BXC_MAX(request->wake_ms, now_ms + 1));
            place = &task->next;
        } else {
            *place = task->next;
            task->next = line->ended;
            line->ended = task;
        }
        if (task == talk->asker) { /* it has dropped its request, so the others may have a turn */
            start_afresh(talk);
            talk->asker = NULL;
            place = &talk->task;
        }
    }
    talk->traffic->ended = talk->task == NULL;
    return false;
}

/* Gives the turn to the first card, from the current one on, that has something to ask. Otherwise
 * says when to look again, or that all tasks have ended. */
static enum bxc_task_move choose(struct bxc_line *line, uint64_t now_ms,
                                 struct bxc_request *request, uint64_t *wake_ms)
{
    enum bxc_task_move outcome = BXC_TASK_ENDS;

    *wake_ms = BXC_NEVER;
    for (size_t i = 0; i < line->count; i++) {
        size_t index = (line->current + i) % line->count;
        struct bxc_conversation *talk = &line->conversations[index];
        uint64_t ready_ms = BXC_MAX(talk->not_before_ms, line->not_before_ms);
        bool asks = find_asker(line, talk, now_ms, request, wake_ms);

        if (asks && now_ms >= ready_ms) {
            line->current = index;
            return BXC_TASK_ASKS;
        }
        if (talk->task != NULL)
            outcome = BXC_TASK_WAITS;
        if (asks)
            *wake_ms = BXC_MIN(*wake_ms, ready_ms);
        if (asks && keeps_line(talk))
            break;
    }
    return outcome;
}

static bool needs_fence(const struct bxc_conversation *talk, const struct bxc_request *request)
{
    bool repeats =
        talk->attempts + talk->busy_count > 0 && request->message.command == talk->last_command;

    return (talk->unsettled || (request->exact && talk->last_was_anonymous)) && !repeats &&
           talk->traffic->received_bytes > 0 && talk->fences < MOST_FENCES &&
           request->barcode == NULL;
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
    bool pings = request->optional && talk->failures >= SILENCES_TO_PING && talk->failures % 2 == 0;
    if (pings)
        request->message = (struct bxc_message){.command = BXC_CMD_PING};
    if (needs_fence(talk, request)) {
        /* The answer to a fence that was given up may yet come, so the next is another query. */
        *request = (struct bxc_request){
            .message = {.command = talk->doubts % 2 == 0 ? BXC_CMD_STATUS : BXC_CMD_FONTS}};
        return BXC_FLIGHT_FENCE;
    }
    talk->last_command = request->message.command;
    return pings ? BXC_FLIGHT_PING : BXC_FLIGHT_TASK;
}

static void encode(struct bxc_line *line, const struct bxc_request *request)
{
    bxc_buffer_truncate(&line->data, 0);
    bxc_buffer_truncate(&line->frame, 0);
    bxc_message_encode(&request->message, &line->data);

    struct bxc_frame frame =
        bxc_frame_request(current(line)->address, bxc_buffer_bytes(&line->data));
    frame.display_mode = request->display_mode;
    frame.has_barcode = request->barcode != NULL;
    for (size_t i = 0; frame.has_barcode && i < BXC_BARCODE_SIZE; i++)
        frame.barcode[i] = request->barcode[i];
    bxc_frame_encode(&frame, &line->frame);
}

static struct bxc_line_step transmit(struct bxc_line *line, struct bxc_request *request,
                                     uint64_t now_ms)
{
    struct bxc_conversation *talk = current(line);

    line->flight = choose_flight(talk, request);
    line->baud = baud_to_use(talk);
    encode(line, request);
    if (line->data.failed || line->frame.failed) {
        bxc_task_miss(talk->asker, &(struct bxc_error){BXC_SYSTEM_FAILED, "out of memory"});
        line->data.failed = line->frame.failed = false;
        line->flight = BXC_FLIGHT_NONE;
        return (struct bxc_line_step){BXC_LINE_WAIT, .until_ms = now_ms + LONGEST_BACKOFF_MS};
    }

    /* The back-off is part of the wait, so that a late answer in it still counts. */
    uint64_t wait_ms = talk->address == BXC_ADDRESS_SILENT
                           ? QUIET_MS
                           : (uint64_t)line->options->timeout_ms * (1U + request->extra_timeouts) +
                                 backoff_ms(line, talk->attempts);
    line->damaged = false;
    line->sent_ms = now_ms;
    line->deadline_ms = now_ms + wait_ms + bxc_transmit_time_ms(line->frame.size, line->baud);
    line->last_deadline_ms =
        line->deadline_ms +
        bxc_transmit_time_ms(LONGEST_REPLY_BYTES, BXC_MAX(line->baud, SLOWEST_BAUD));
    talk->traffic->requests++;
    talk->traffic->sent_bytes += line->frame.size;
    flush_trace(line);
    trace(line, true, &line->frame);
    return (struct bxc_line_step){BXC_LINE_SEND, .frame = bxc_buffer_bytes(&line->frame),
                                  .baud = line->baud};
}

struct bxc_line_step bxc_line_step(struct bxc_line *line, uint64_t now_ms)
{
    struct bxc_request request;
    uint64_t wake_ms;

    if (line->flight != BXC_FLIGHT_NONE && now_ms < line->deadline_ms)
        return (struct bxc_line_step){BXC_LINE_WAIT, .until_ms = line->deadline_ms};
    if (line->flight == BXC_FLIGHT_CONNECT) {
        fail_to_connect(line, "cannot connect: no answer", now_ms);
        return (struct bxc_line_step){.action = BXC_LINE_DISCONNECT};
    }
    if (line->flight != BXC_FLIGHT_NONE)
        time_out(line);
    if (line->silences >= SILENCES_TO_RECONNECT) {
        forget_link(line);
        return (struct bxc_line_step){.action = BXC_LINE_DISCONNECT};
    }

    enum bxc_task_move move = choose(line, now_ms, &request, &wake_ms);
    if (move != BXC_TASK_ASKS)
        return (struct bxc_line_step){move == BXC_TASK_ENDS ? BXC_LINE_ENDED : BXC_LINE_WAIT,
                                      .until_ms = wake_ms};
    if (line->connected)
        return transmit(line, &request, now_ms);
    line->flight = BXC_FLIGHT_CONNECT;
    line->damaged = false;
    line->deadline_ms =
        now_ms + line->options->timeout_ms + backoff_ms(line, line->connect_failures);
    return (struct bxc_line_step){BXC_LINE_CONNECT, .baud = baud_to_use(current(line))};
}
