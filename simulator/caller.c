#include "simulator/caller.h"

#include <string.h>

#include "formats/command.h"

struct bxc_heartbeat bxc_card_heartbeat(const struct bxc_card *card)
{
    struct bxc_heartbeat heartbeat = {.ip = card->settings.ip};

    memcpy(heartbeat.mac, card->mac, sizeof heartbeat.mac);
    memcpy(heartbeat.network_id, card->network_id, sizeof heartbeat.network_id);
    return heartbeat;
}

/* An Ethernet card waits for the server to search. */
void bxc_caller_put_login(struct bxc_buffer *out, const struct bxc_card *card, bool modem)
{
    if (modem)
        bxc_put_format(out, BXC_MODEM_LOGIN "%s", card->network_id);
}

void bxc_caller_put_keep_alive(struct bxc_buffer *out, const struct bxc_card *card, bool modem)
{
    enum { RESPONSE_AT = 2 }; /* where a reply has its error */
    struct bxc_message message = {BXC_CMD_DISCOVER, true, .heartbeat = bxc_card_heartbeat(card)};
    struct bxc_buffer data = {};

    if (modem)
        bxc_put_text(out, BXC_MODEM_KEEP_ALIVE);
    if (modem || (card->settings.traits & BXC_TRAIT(DEAD)))
        return;
    bxc_message_encode(&message, &data);
    if (!data.failed)
        data.data[RESPONSE_AT] = BXC_ANSWER_WANTED;

    struct bxc_frame frame = bxc_frame_request(BXC_ADDRESS_HOST, bxc_buffer_bytes(&data));
    frame.source = card->settings.address;
    frame.device_type = card->settings.panel.model->device_type;
    bxc_put_u8(out, BXC_FRAME_START); /* a card sends one more than it is sent */
    bxc_frame_encode(&frame, out);
    bxc_buffer_clear(&data);
}
