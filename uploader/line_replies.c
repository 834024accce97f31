/* What a line makes of the bytes that come back. */
#include <stdio.h>
#include <string.h>

#include "base/message.h"
#include "uploader/line_parts.h"
#include "uploader/pace.h"

enum { LONGEST_TRACE_BYTES = 4096 };

static void note_timing(struct bxc_line *line, const struct bxc_received *received, uint64_t now_ms)
{
    struct bxc_conversation *talk = bxc_line_talk(line);
    struct bxc_traffic *traffic = talk->traffic;
    uint64_t took_ms = now_ms - line->sent_ms;
    uint64_t sending_ms = bxc_transmit_time_ms(line->frame.size, line->baud);
    uint64_t bytes_ms = bxc_transmit_time_ms(line->frame.size + received->line_size, line->baud);
    uint32_t latency_ms = (uint32_t)(took_ms > bytes_ms ? took_ms - bytes_ms : 1);

    if (line->prompt || talk->missed_prompt)
        bxc_pace_note_prompt(&traffic->card, !line->prompt);
    talk->missed_prompt = false;
    if (talk->attempts + talk->hurries > 0)
        return; /* there is no telling which attempt this answers */
    if (traffic->latency_ms == 0 || latency_ms < traffic->latency_ms)
        traffic->latency_ms = latency_ms;
    if (line->flight == BXC_FLIGHT_TASK && talk->last_command == BXC_CMD_WRITE_BLOCK)
        bxc_pace_note_block(&traffic->card, took_ms > sending_ms ? took_ms - sending_ms : 0);
}

static void end_flight(struct bxc_line *line, const struct bxc_message *reply)
{
    struct bxc_conversation *talk = bxc_line_talk(line);

    talk->traffic->baud = line->baud;
    talk->heard = true;
    talk->last_reply.command = reply->command;
    talk->last_reply.bare = reply->bare;
    talk->last_reply.refused = reply->error != BXC_ERR_NONE;
    talk->fences = talk->refused_fences = 0;
    if (line->flight == BXC_FLIGHT_FENCE) {
        talk->unsettled = false;
        talk->doubts = 0;
        talk->settlings++;
    } else {
        bxc_conversation_start_afresh(talk);
        talk->pinged = line->flight == BXC_FLIGHT_PING;
    }
    line->ignored[0] = '\0';
    line->flight = BXC_FLIGHT_NONE;
}

/* Whether a refusal that comes now can only be for the request in flight. */
static bool refusal_is_fresh(const struct bxc_conversation *talk)
{
    return !talk->unsettled && !talk->last_reply.refused;
}

static void note_support(const struct bxc_line *line, const struct bxc_message *reply)
{
    if (line->support == nullptr)
        return;
    if (reply->error == BXC_ERR_NONE || reply->error == BXC_ERR_NO_FILE)
        *line->support = BXC_WORKS;
    else if (bxc_message_unsupported(reply) && refusal_is_fresh(bxc_line_talk(line)))
        *line->support = BXC_LACKS;
}

/* False if the reply answers nothing in flight. */
static bool take_reply(struct bxc_line *line, const struct bxc_message *request,
                       const struct bxc_message *reply, const struct bxc_received *received,
                       uint64_t now_ms)
{
    struct bxc_conversation *talk = bxc_line_talk(line);

    if (!bxc_message_answers(request, reply)) {
        bxc_message(line->ignored, sizeof line->ignored,
                    "'%s' (%02X %02X), which does not answer '%s'",
                    bxc_command_name(reply->command), reply->group, reply->code,
                    bxc_command_name(request->command));
        return false;
    }
    if (line->flight == BXC_FLIGHT_FENCE && reply->command != request->command &&
        !refusal_is_fresh(talk)) {
        line->refused = true;
        return false;
    }
    if (line->flight == BXC_FLIGHT_TASK) {
        if ((reply->error == BXC_ERR_BUSY || reply->error == BXC_ERR_CHECKSUM) &&
            line->overhearer == nullptr) {
            bxc_line_put_off(line, reply->error, now_ms);
            return true;
        }
        note_support(line, reply);
        if (!bxc_task_hear(talk->asker, reply))
            return false;
    }
    note_timing(line, received, now_ms);
    bxc_line_note_answer(line, now_ms);
    end_flight(line, reply);
    return true;
}

static bool take_data(struct bxc_line *line, const struct bxc_received *received, uint64_t now_ms)
{
    struct bxc_message request;
    struct bxc_message reply;
    struct bxc_error problem;

    if (line->flight == BXC_FLIGHT_NONE ||
        bxc_message_decode(bxc_buffer_bytes(&line->data), false, &request, &problem) != BXC_OK)
        return false;
    if (bxc_message_decode(received->frame.data, true, &reply, &problem) == BXC_OK)
        return take_reply(line, &request, &reply, received, now_ms);

    /* Its checksum was right, so the card lays this answer out otherwise, and always will. It still
     * does for a fence, and a question that can be done without is taken as refused. */
    if (reply.command == request.command &&
        (line->support != nullptr || line->flight == BXC_FLIGHT_FENCE ||
         line->overhearer != nullptr)) {
        reply =
            (struct bxc_message){reply.command, true, .error = BXC_ERR_NO_COMMAND, .bare = true};
        return take_reply(line, &request, &reply, received, now_ms);
    }
    bxc_message(line->ignored, sizeof line->ignored, "%.79s", problem.message);
    line->damaged = true;
    return false;
}

/* Addresses cannot tell: a card on TCP may answer from 8000, which is our own, and an adapter may
 * echo our frames. */
static bool is_from_a_card(const struct bxc_line *line, const struct bxc_frame *frame)
{
    bool to_us =
        frame->destination == BXC_ADDRESS_HOST && bxc_line_talk(line)->address != BXC_ADDRESS_HOST;

    return to_us || bxc_frame_is_reply(frame) || bxc_frame_reads_as_reply(frame);
}

static void take_frame(struct bxc_line *line, const struct bxc_received *received, uint64_t now_ms)
{
    struct bxc_conversation *talk = bxc_line_talk(line);
    uint16_t source = received->frame.source;

    if (received->fault != BXC_FRAME_SOUND) {
        line->damaged |= received->fault != BXC_FRAME_CUT;
        talk->unsettled = true;
        return;
    }
    if (!is_from_a_card(line, &received->frame))
        return;
    line->heard_ms = now_ms;
    if (talk->address < BXC_ADDRESS_HOST && source < BXC_ADDRESS_HOST && source != 0 &&
        source != talk->address) {
        bxc_message(line->ignored, sizeof line->ignored, "an answer from address %u", source);
        return;
    }
    line->silences = talk->silences = 0;
    talk->traffic->received_bytes += received->line_size;
    talk->traffic->card.answers_from = source;
    if (!take_data(line, received, now_ms))
        talk->unsettled = true;
}

/* A telnet server opens with IAC, then WILL, WONT, DO or DONT, then an option. */
static bool is_telnet_offer(struct bxc_bytes bytes)
{
    return bytes.size >= 3 && bytes.data[0] == 0xFF && bytes.data[1] >= 0xFB &&
           bytes.data[1] <= 0xFE && bytes.data[2] < 0x40;
}

static void note_noise(struct bxc_line *line, struct bxc_bytes bytes)
{
    if (line->fresh && !bxc_line_talk(line)->serial && is_telnet_offer(bytes)) {
        for (size_t i = 0; i < line->count; i++)
            line->conversations[i].traffic->card.telnet = true;
    }
    line->fresh = false;
    if (line->deframer.line_size == 0 && line->ignored[0] == '\0' &&
        memchr(bytes.data, BXC_FRAME_START, bytes.size) == nullptr)
        bxc_message(line->ignored, sizeof line->ignored,
                    "bytes that are no frame, such as %02X: is the baud rate right?",
                    bytes.data[0]);
}

void bxc_line_received(struct bxc_line *line, struct bxc_bytes bytes, uint64_t now_ms)
{
    if (bytes.size > 0)
        note_noise(line, bytes);
    if (line->overhearer != nullptr)
        line->overhearer->type->overhear(line->overhearer, bytes);
    while (bytes.size > 0) {
        struct bxc_bytes before = bytes;
        struct bxc_received received;
        bool whole = bxc_deframer_next(&line->deframer, &bytes, &received);

        if (line->options->trace != nullptr)
            bxc_put_bytes(&line->traced, bxc_bytes_slice(before, 0, before.size - bytes.size));
        if (whole || line->traced.size >= LONGEST_TRACE_BYTES)
            bxc_line_flush_trace(line);
        if (whole)
            take_frame(line, &received, now_ms);
    }

    /* A frame that is still arriving is waited for; a damaged one only until the line is quiet. */
    if (line->deframer.line_size > 0)
        line->deadline_ms = BXC_MAX(line->deadline_ms, now_ms + line->options->timeout_ms);
    else if (line->damaged)
        line->deadline_ms =
            now_ms + BXC_LINE_QUIET_MS +
            bxc_pace_backoff_ms(bxc_line_talk(line)->attempts, line->options->timeout_ms);
    line->deadline_ms = BXC_MIN(line->deadline_ms, line->last_deadline_ms);
}
