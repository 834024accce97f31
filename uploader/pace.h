/* How long a line waits for an answer, and how long it keeps quiet after one. */
#ifndef BXC_UPLOADER_PACE_H
#define BXC_UPLOADER_PACE_H

#include "uploader/task.h"

/* Whether the request erases so much that it is sent only once, however long its answer takes. */
bool bxc_pace_is_drastic(enum bxc_command command);

/* Whether the request and its answer are short enough to go between two blocks of an upload. */
bool bxc_pace_is_brief(const struct bxc_message *request);

/* The wait for an answer, besides the time of the request's bytes. */
uint64_t bxc_pace_wait_ms(const struct bxc_message *request, uint32_t timeout_ms);

/* The shorter wait for an urgent request that has been hurried so often already; or 0 for none. */
uint64_t bxc_pace_hurried_ms(const struct bxc_request *request, unsigned hurry_count,
                             uint32_t timeout_ms);

/* The same for a feed's request between two of an upload's, whose card gives up on a long silence.
 * `latency_ms` is the quickest that the feed's card has answered. */
uint64_t bxc_pace_interlude_wait_ms(uint32_t latency_ms, uint32_t timeout_ms);

/* The pause before another attempt. */
uint64_t bxc_pace_backoff_ms(unsigned attempts, uint32_t timeout_ms);

/* The card took that long to accept a block that was sent once. */
void bxc_pace_note_block(struct bxc_card_profile *card, uint64_t took_ms);

/* A request followed an answer as closely as the gap allows. Either it was answered, or it was
 * `missed` and then answered when it was sent again after a silence. */
void bxc_pace_note_prompt(struct bxc_card_profile *card, bool missed);

#endif
