/* Between line.c, which sends requests and ends attempts, and line_replies.c, which hears. */
#ifndef BXC_UPLOADER_LINE_PARTS_H
#define BXC_UPLOADER_LINE_PARTS_H

#include "uploader/line.h"

enum { BXC_LINE_QUIET_MS = 50 }; /* after a damaged reply, or a request that gets none */

/* The card that has the turn. */
struct bxc_conversation *bxc_line_talk(const struct bxc_line *line);

/* Shows the bytes that have come since the last call. */
void bxc_line_flush_trace(struct bxc_line *line);

/* The card's present request is over, one way or another. */
void bxc_conversation_start_afresh(struct bxc_conversation *talk);

/* The card has answered the request in flight with "busy" or "checksum error". */
void bxc_line_put_off(struct bxc_line *line, uint8_t refusal, uint64_t now_ms);

#endif
