#include "uploader/pace.h"

enum {
    LONGEST_BACKOFF_MS = 1000,

    /* A card may erase flash before it answers, which takes seconds. These count timeouts. */
    ERASE_TIMEOUTS = 5,
    BYTES_ERASED_A_TIMEOUT = 64 * 1024,
    MOST_SIZE_TIMEOUTS = 8,
    FORMAT_TIMEOUTS = 15,

    /* C000's default has a card drop a transfer after 2 s of silence. Two early repeats fit in
     * that, and no sooner than a busy computer or a sector's erasing could explain the silence. */
    MOST_HURRIES = 2,
    SOONEST_HURRY_MS = 700,
    HURRY_MARGIN_MS = 250,
    INTERLUDE_WAIT_MS = 500,

    /* An RS-485 transceiver may take a while to turn round. The gap doubles until it is enough. */
    FIRST_GAP_MS = 20,
    LONGEST_GAP_MS = 320,
    PROMPTS_REMEMBERED = 32,
};

bool bxc_pace_is_drastic(enum bxc_command command)
{
    return command == BXC_CMD_FORMAT || command == BXC_CMD_RESET;
}

uint64_t bxc_pace_wait_ms(const struct bxc_message *request, uint32_t timeout_ms)
{
    uint64_t timeouts = 1;

    if (bxc_pace_is_drastic(request->command))
        timeouts = FORMAT_TIMEOUTS;
    else if (request->command == BXC_CMD_DELETE)
        timeouts = ERASE_TIMEOUTS;
    else if (request->command == BXC_CMD_START_WRITE)
        timeouts = ERASE_TIMEOUTS +
                   BXC_MIN(request->start.size_bytes / BYTES_ERASED_A_TIMEOUT, MOST_SIZE_TIMEOUTS);
    return timeouts * timeout_ms;
}

bool bxc_pace_is_brief(const struct bxc_message *request)
{
    bool erases = bxc_pace_wait_ms(request, 1) > 1;

    return !erases && request->command != BXC_CMD_READ_FILE;
}

uint64_t bxc_pace_hurried_ms(const struct bxc_request *request, unsigned hurry_count,
                             uint32_t timeout_ms)
{
    uint64_t block_ms = request->card->block_ms;
    uint64_t wait_ms = BXC_MAX(block_ms + block_ms / 4 + HURRY_MARGIN_MS, SOONEST_HURRY_MS);

    return request->urgent && block_ms > 0 && hurry_count < MOST_HURRIES && wait_ms < timeout_ms
               ? wait_ms
               : 0;
}

uint64_t bxc_pace_interlude_wait_ms(uint32_t latency_ms, uint32_t timeout_ms)
{
    uint64_t wait_ms = BXC_MAX(2 * (uint64_t)latency_ms + HURRY_MARGIN_MS, INTERLUDE_WAIT_MS);

    return wait_ms < timeout_ms ? wait_ms : 0;
}

uint64_t bxc_pace_backoff_ms(unsigned attempts, uint32_t timeout_ms)
{
    uint64_t first_ms = BXC_MAX(BXC_MIN(timeout_ms / 8, 100), 10);

    return attempts == 0 ? 0 : BXC_MIN(first_ms << BXC_MIN(attempts - 1, 10), LONGEST_BACKOFF_MS);
}

void bxc_pace_note_block(struct bxc_card_profile *card, uint64_t took_ms)
{
    uint32_t fading_ms = card->block_ms - card->block_ms / 16;

    card->block_ms = (uint32_t)BXC_MAX(BXC_MAX(took_ms, fading_ms), 1);
}

/* Any line loses a request now and then; a deaf card misses most of the prompt ones. */
void bxc_pace_note_prompt(struct bxc_card_profile *card, bool missed)
{
    card->prompt_count++;
    card->deaf_count = (uint8_t)(card->deaf_count + missed);
    if (card->deaf_count >= 2 && 2 * card->deaf_count > card->prompt_count &&
        card->gap_ms < LONGEST_GAP_MS) {
        card->gap_ms = BXC_MAX(2 * card->gap_ms, FIRST_GAP_MS);
        card->prompt_count = card->deaf_count = 0;
    } else if (card->prompt_count == PROMPTS_REMEMBERED) {
        card->prompt_count /= 2;
        card->deaf_count /= 2;
    }
}
