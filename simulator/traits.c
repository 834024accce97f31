/* The traits that concern any command: what a card hears, what it lacks, and how its answers
 * differ. Those about one command are with its handler. */
#include "simulator/traits.h"

#include <string.h>

#include "formats/command.h"
#include "link/target.h"
#include "simulator/handlers.h"

enum {
    DEAF_MS = 10,
    TRANSFER_TIMEOUT_MS = 2000,
    ERASE_MS = 8000,
    SHORT_PARAMS_SIZE = 14,
    TELNET_COMMAND = 0xFF,
};

const struct bxc_word bxc_trait_words[] = {
    {"no-read-back", BXC_TRAIT_NO_READ_BACK},
    {"no-read", BXC_TRAIT_NO_READ},
    {"no-params", BXC_TRAIT_NO_PARAMS},
    {"no-font-names", BXC_TRAIT_NO_FONT_NAMES},
    {"no-clear", BXC_TRAIT_NO_CLEAR},
    {"refuses-begin", BXC_TRAIT_REFUSES_BEGIN},
    {"ignores-begin", BXC_TRAIT_IGNORES_BEGIN},
    {"unknown-error-8", BXC_TRAIT_UNKNOWN_ERROR_8},
    {"ignores-unknown", BXC_TRAIT_IGNORES_UNKNOWN},
    {"dead", BXC_TRAIT_DEAD},
    {"crc-zero", BXC_TRAIT_CRC_ZERO},
    {"crc-swapped", BXC_TRAIT_CRC_SWAPPED},
    {"size-rounded", BXC_TRAIT_SIZE_ROUNDED},
    {"info-programs-only", BXC_TRAIT_INFO_PROGRAMS_ONLY},
    {"late-files", BXC_TRAIT_LATE_FILES},
    {"busy-until-end", BXC_TRAIT_BUSY_UNTIL_END},
    {"padded-read", BXC_TRAIT_PADDED_READ},
    {"read-without-crc", BXC_TRAIT_READ_WITHOUT_CRC},
    {"short-status", BXC_TRAIT_SHORT_STATUS},
    {"short-params", BXC_TRAIT_SHORT_PARAMS},
    {"plain-ack", BXC_TRAIT_PLAIN_ACK},
    {"own-address", BXC_TRAIT_OWN_ADDRESS},
    {"all-ones-address", BXC_TRAIT_ALL_ONES_ADDRESS},
    {"transfer-timeout", BXC_TRAIT_TRANSFER_TIMEOUT},
    {"slow-erase", BXC_TRAIT_SLOW_ERASE},
    {"spec-fonts", BXC_TRAIT_SPEC_FONTS},
    {"spec-periods", BXC_TRAIT_SPEC_PERIODS},
    {"small-buffer", BXC_TRAIT_SMALL_BUFFER},
    {"small-buffer-full", BXC_TRAIT_SMALL_BUFFER_FULL},
    {"even-blocks", BXC_TRAIT_EVEN_BLOCKS},
    {"needs-room", BXC_TRAIT_NEEDS_ROOM},
    {"no-overwrite", BXC_TRAIT_NO_OVERWRITE},
    {"from-8000", BXC_TRAIT_FROM_8000},
    {"deaf-after-reply", BXC_TRAIT_DEAF_AFTER_REPLY},
    {"telnet", BXC_TRAIT_TELNET},
    {"sticky-areas", BXC_TRAIT_STICKY_AREAS},
    {},
};

/* How long the line had been quiet when the frame began. */
static int64_t quiet_ms(const struct bxc_card *card, const struct bxc_received *received,
                        uint64_t now_ms)
{
    uint64_t sending_ms = bxc_transmit_time_ms(received->line_size, card->settings.baud);

    return (int64_t)now_ms - (int64_t)sending_ms - (int64_t)card->answered_ms;
}

bool bxc_traits_hear(struct bxc_card *card, const struct bxc_received *received, uint64_t now_ms)
{
    struct bxc_bytes data = received->frame.data;

    if (BXC_HAS(card, TRANSFER_TIMEOUT) && card->transfer.open &&
        quiet_ms(card, received, now_ms) > TRANSFER_TIMEOUT_MS) {
        bxc_card_log(card, "dropped the transfer of %s: the line was silent",
                     card->transfer.name.text);
        bxc_card_end_transfer(card);
    }
    if (BXC_HAS(card, DEAF_AFTER_REPLY) && card->answered_ms > 0 &&
        quiet_ms(card, received, now_ms) < DEAF_MS)
        bxc_card_log(card, "missed a frame: it had only just answered");
    else if (BXC_HAS(card, TELNET) && data.size > 0 &&
             memchr(data.data, TELNET_COMMAND, data.size) != nullptr)
        bxc_card_log(card, "missed a frame: the serial server took its FF for a telnet command");
    else
        return true;
    return false;
}

bool bxc_traits_lack(const struct bxc_card *card, enum bxc_command command)
{
    static const uint64_t lacked_with[BXC_CMD_COUNT] = {
        [BXC_CMD_FILE_INFO] = BXC_TRAIT(NO_READ_BACK),
        [BXC_CMD_READ_FILE] = BXC_TRAIT(NO_READ_BACK) | BXC_TRAIT(NO_READ),
        [BXC_CMD_PARAMS] = BXC_TRAIT(NO_PARAMS),
        [BXC_CMD_FONT_DETAILS] = BXC_TRAIT(NO_FONT_NAMES),
        [BXC_CMD_CLEAR] = BXC_TRAIT(NO_CLEAR),
        [BXC_CMD_BEGIN_FILES] = BXC_TRAIT(REFUSES_BEGIN) | BXC_TRAIT(IGNORES_BEGIN),
        [BXC_CMD_END_FILES] = BXC_TRAIT(REFUSES_BEGIN) | BXC_TRAIT(IGNORES_BEGIN),
    };

    return card->settings.traits & lacked_with[command];
}

bool bxc_traits_ignore(const struct bxc_card *card, enum bxc_command lacked)
{
    return BXC_HAS(card, IGNORES_UNKNOWN) ||
           (BXC_HAS(card, IGNORES_BEGIN) &&
            (lacked == BXC_CMD_BEGIN_FILES || lacked == BXC_CMD_END_FILES));
}

bool bxc_traits_busy(const struct bxc_card *card, enum bxc_command command)
{
    return BXC_HAS(card, BUSY_UNTIL_END) && card->blanked && command != BXC_CMD_WRITE_BLOCK &&
           bxc_commands[command].reply != nullptr;
}

uint32_t bxc_traits_delay_ms(const struct bxc_card *card, enum bxc_command command)
{
    bool erases =
        command == BXC_CMD_START_WRITE || command == BXC_CMD_FORMAT || command == BXC_CMD_RESET;

    return BXC_HAS(card, SLOW_ERASE) && erases ? ERASE_MS : 0;
}

void bxc_traits_put_answer(const struct bxc_card *card, struct bxc_message *reply,
                           const struct bxc_frame *request, struct bxc_buffer *out)
{
    static const uint8_t will_binary_do_com_port[] = {0xFF, 0xFB, 0x00, 0xFF, 0xFD, 0x2C};
    struct bxc_buffer data = {};

    if (reply->command == BXC_CMD_STATUS && BXC_HAS(card, SHORT_STATUS)) {
        bxc_message_omit(reply, &reply->status.has_special_area);
        bxc_message_omit(reply, &reply->status.special_pages);
    }
    bxc_message_encode(reply, &data);
    if (reply->command == BXC_CMD_PARAMS && BXC_HAS(card, SHORT_PARAMS))
        bxc_buffer_truncate(&data, SHORT_PARAMS_SIZE);

    struct bxc_frame frame = bxc_frame_reply(request, bxc_buffer_bytes(&data));
    if (BXC_HAS(card, FROM_8000))
        frame.source = BXC_ADDRESS_HOST;
    if (BXC_HAS(card, TELNET)) /* a real server offers these once, on connecting */
        bxc_put_bytes(out,
                      (struct bxc_bytes){will_binary_do_com_port, sizeof will_binary_do_com_port});
    bxc_put_u8(out, BXC_FRAME_START); /* the document's replies have nine */
    bxc_frame_encode(&frame, out);
    out->failed |= data.failed;
    bxc_buffer_clear(&data);
}
