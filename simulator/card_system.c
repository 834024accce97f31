/* The commands about the card itself: its state, clock, addresses, voice and relays. */
#include <string.h>

#include "formats/command.h"
#include "simulator/caller.h"
#include "simulator/handlers.h"
#include "simulator/view.h"

enum { SCAN_ROWS = 16 };

static enum bxc_card_error ping(struct bxc_exchange *)
{
    return BXC_ERR_NONE;
}

static enum bxc_card_error report_status(struct bxc_exchange *exchange)
{
    const struct bxc_card *card = exchange->card;
    struct bxc_card_status *status = &exchange->reply.status;

    for (size_t id = 0; id < BXC_CARD_LIVE_SLOTS; id++) {
        if (card->live[id] != nullptr)
            bxc_put_u8(&exchange->list, (uint8_t)id);
    }
    *status = (struct bxc_card_status){
        .power = card->power.on ? BXC_POWER_ON : BXC_POWER_OFF,
        .brightness = bxc_card_brightness(card, exchange->now_ms),
        .clock.moment = bxc_card_clock(card, exchange->now_ms),
        .program_count = bxc_card_program_count(card),
        .playing = bxc_card_playing(card, exchange->now_ms),
        .has_special_area = card->special != nullptr,
        .special_pages = card->special != nullptr ? card->special->area.pages : 0,
        .live_ids = bxc_buffer_bytes(&exchange->list),
    };
    memcpy(status->barcode, card->barcode, sizeof status->barcode);
    memcpy(status->network_id, card->network_id, sizeof status->network_id);
    return BXC_ERR_NONE;
}

static enum bxc_card_error report_params(struct bxc_exchange *exchange)
{
    const struct bxc_card_settings *settings = &exchange->card->settings;
    const struct bxc_config *config = &exchange->card->config;

    exchange->reply.params = (struct bxc_card_params){
        .address = settings->address,
        .device_type = settings->panel.model->device_type,
        .baud = config->baud,
        .size = settings->panel.size,
        .colors = (uint8_t)settings->panel.colors,
        .data_polarity = config->data_polarity,
        .oe_polarity = config->oe_polarity,
        .clock_divider = config->clock_divider,
        .row_order = config->row_order,
        .mirror = config->mirror,
        .oe_angle = config->oe_angle,
        .scan_rows = SCAN_ROWS,
        .lattice = config->lattice,
    };
    return BXC_ERR_NONE;
}

static enum bxc_card_error report_firmware(struct bxc_exchange *exchange)
{
    exchange->reply.firmware = (struct bxc_firmware){"F001", "bxc sim", "2020-01-01 00:00:00"};
    return BXC_ERR_NONE;
}

static enum bxc_card_error set_clock(struct bxc_exchange *exchange)
{
    struct bxc_card *card = exchange->card;
    int64_t clock_s = bxc_moment_seconds(exchange->request.clock.moment);

    card->settings.clock_s = clock_s - (int64_t)(exchange->now_ms / 1000);
    card->power.forced_s = clock_s; /* a jump passes no timer */
    bxc_put_moment(&exchange->list, exchange->request.clock.moment);
    bxc_card_log(card, "clock set to %s", bxc_buffer_text(&exchange->list));
    bxc_card_update_power(card, exchange->now_ms);
    return BXC_ERR_NONE;
}

/* ---- Names and addresses */

static enum bxc_card_error set_address(struct bxc_exchange *exchange)
{
    exchange->card->settings.address = exchange->request.address;
    exchange->card->counts.flash_writes++;
    bxc_card_log(exchange->card, "address set to %u", exchange->request.address);
    return BXC_ERR_NONE;
}

static enum bxc_card_error report_address(struct bxc_exchange *exchange)
{
    exchange->reply.address = exchange->card->settings.address;
    return BXC_ERR_NONE;
}

static enum bxc_card_error set_client_text(struct bxc_exchange *exchange)
{
    struct bxc_card *card = exchange->card;

    if (!exchange->request.client.overwrite && card->client_text[0] != '\0')
        return BXC_ERR_FILE_EXISTS;
    memcpy(card->client_text, exchange->request.client.text, sizeof card->client_text);
    card->counts.flash_writes++;
    bxc_card_log_text(card, _("client text"), bxc_bytes_of(card->client_text));
    return BXC_ERR_NONE;
}

static enum bxc_card_error report_client_text(struct bxc_exchange *exchange)
{
    memcpy(exchange->reply.client.text, exchange->card->client_text,
           sizeof exchange->reply.client.text);
    return BXC_ERR_NONE;
}

static enum bxc_card_error set_network(struct bxc_exchange *exchange)
{
    const struct bxc_network *network = &exchange->request.network;
    const uint8_t *address = network->ip.address;
    struct bxc_card *card = exchange->card;

    card->settings.ip = network->ip;
    memcpy(card->network_id, network->network_id, sizeof card->network_id);
    card->counts.flash_writes++;
    bxc_card_log(card, "network set to %s, %u.%u.%u.%u:%u",
                 bxc_word_name(bxc_network_mode_words, network->mode), address[0], address[1],
                 address[2], address[3], network->ip.port);
    return BXC_ERR_NONE;
}

static enum bxc_card_error set_mac(struct bxc_exchange *exchange)
{
    struct bxc_card *card = exchange->card;
    const uint8_t *mac = memcpy(card->mac, exchange->request.mac, sizeof card->mac);

    card->counts.flash_writes++;
    bxc_card_log(card, "MAC address set to %02X:%02X:%02X:%02X:%02X:%02X", mac[0], mac[1], mac[2],
                 mac[3], mac[4], mac[5]);
    return BXC_ERR_NONE;
}

static enum bxc_card_error report_heartbeat(struct bxc_exchange *exchange)
{
    exchange->reply.heartbeat = bxc_card_heartbeat(exchange->card);
    return BXC_ERR_NONE;
}

/* ---- What only the log shows */

static enum bxc_card_error set_card_info(struct bxc_exchange *exchange)
{
    exchange->card->counts.flash_writes++;
    bxc_card_log(exchange->card, "card information %s",
                 bxc_word_name(bxc_card_info_words, exchange->request.card_info));
    return BXC_ERR_NONE;
}

/* Deleting them is setting none. */
static enum bxc_card_error set_prompts(struct bxc_exchange *exchange)
{
    exchange->card->counts.flash_writes++;
    bxc_card_log(exchange->card, "custom prompts: %zu",
                 bxc_items_count(BXC_ITEM_PROMPT, exchange->request.prompts));
    return BXC_ERR_NONE;
}

static enum bxc_card_error test_screen(struct bxc_exchange *exchange)
{
    bxc_card_log(exchange->card, "screen test");
    return BXC_ERR_NONE;
}

void bxc_card_speak(const struct bxc_card *card, struct bxc_bytes text)
{
    bxc_card_log_text(card,
                      card->settings.panel.model->speech ? _("speaks")
                                                         : _("warning: this model cannot speak"),
                      text);
}

static enum bxc_card_error speak(struct bxc_exchange *exchange)
{
    const struct bxc_speak *speech = &exchange->request.speak;

    exchange->card->counts.flash_writes += speech->stored;
    bxc_card_speak(exchange->card, speech->encoding <= BXC_SPEECH_GBK
                                       ? speech->text
                                       : bxc_bytes_of(_("(text in Big5 or Unicode)")));
    return BXC_ERR_NONE;
}

/* ---- Relays */

static enum bxc_card_error set_relay_mode(struct bxc_exchange *exchange)
{
    const struct bxc_relay_mode *mode = &exchange->request.relay_mode;

    exchange->card->counts.flash_writes += mode->stored;
    bxc_card_log(exchange->card, "relays under manual control: mask %02X", mode->manual);
    return BXC_ERR_NONE;
}

static enum bxc_card_error switch_relays(struct bxc_card *card, unsigned closed)
{
    card->closed_relays = (uint16_t)closed;
    bxc_card_log(card, "relays closed: mask %04X", closed);
    return BXC_ERR_NONE;
}

static enum bxc_card_error set_relay_pins(struct bxc_exchange *exchange)
{
    return switch_relays(exchange->card, exchange->request.relay_pins);
}

static enum bxc_card_error set_relays(struct bxc_exchange *exchange)
{
    struct bxc_bytes states = bxc_bytes_slice(exchange->request.relays, 0, BXC_MAX_RELAYS);
    unsigned closed = exchange->card->closed_relays;

    for (size_t i = 0; i < states.size; i++) {
        if (states.data[i] == BXC_RELAY_CLOSED)
            closed |= 1U << i;
        else if (states.data[i] == BXC_RELAY_OPEN)
            closed &= ~(1U << i);
    }
    return switch_relays(exchange->card, closed);
}

bxc_handler *const bxc_system_handlers[BXC_CMD_COUNT] = {
    [BXC_CMD_PING] = ping,
    [BXC_CMD_STATUS] = report_status,
    [BXC_CMD_PARAMS] = report_params,
    [BXC_CMD_FIRMWARE] = report_firmware,
    [BXC_CMD_SET_CLOCK] = set_clock,
    [BXC_CMD_SET_ADDRESS] = set_address,
    [BXC_CMD_ADDRESS] = report_address,
    [BXC_CMD_SET_CLIENT_TEXT] = set_client_text,
    [BXC_CMD_CLIENT_TEXT] = report_client_text,
    [BXC_CMD_SET_NETWORK] = set_network,
    [BXC_CMD_SET_MAC] = set_mac,
    [BXC_CMD_DISCOVER] = report_heartbeat,
    [BXC_CMD_CARD_INFO] = set_card_info,
    [BXC_CMD_SET_PROMPTS] = set_prompts,
    [BXC_CMD_DELETE_PROMPTS] = set_prompts,
    [BXC_CMD_SCREEN_TEST] = test_screen,
    [BXC_CMD_SPEAK] = speak,
    [BXC_CMD_RELAY_MODE] = set_relay_mode,
    [BXC_CMD_RELAY] = set_relay_pins,
    [BXC_CMD_RELAYS] = set_relays,
};
