/* Between line.c, which sends requests and ends attempts, line_replies.c, which hears, and
 * line_turns.c, which keeps the tasks and says whose turn it is. */
#ifndef BXC_UPLOADER_LINE_PARTS_H
#define BXC_UPLOADER_LINE_PARTS_H

#include "uploader/line.h"

enum {
    BXC_LINE_QUIET_MS = 50, /* after a damaged reply, or a request that gets none */
    BXC_SILENCES_TO_PING = 2,
};

/* The card that has the turn. */
struct bxc_conversation *bxc_line_talk(const struct bxc_line *line);

/* Shows the bytes that have come since the last call. */
void bxc_line_flush_trace(struct bxc_line *line);

/* The card's present request is over, one way or another. */
void bxc_conversation_start_afresh(struct bxc_conversation *talk);

/* The card has answered the request in flight with "busy" or "checksum error". */
void bxc_line_put_off(struct bxc_line *line, uint8_t refusal, uint64_t now_ms);

bool bxc_conversation_is_retrying(const struct bxc_conversation *talk);

/* When the card can hear again, after the last answer on its line. */
uint64_t bxc_line_gap_end_ms(const struct bxc_line *line, const struct bxc_conversation *talk);

/* Gives the turn to a task that has something to ask. Otherwise says when to look again, or that
 * all tasks have ended. */
enum bxc_task_move bxc_line_choose(struct bxc_line *line, uint64_t now_ms,
                                   struct bxc_request *request, uint64_t *wake_ms);

/* What became of the request in flight decides whose turn is next. A silence is a failure too. */
void bxc_line_note_answer(struct bxc_line *line, uint64_t now_ms);
void bxc_line_note_silence(struct bxc_line *line, uint64_t now_ms);
void bxc_line_note_failure(struct bxc_line *line);

#endif
