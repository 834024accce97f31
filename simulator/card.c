/* A card's life, and the way from a frame to the handler of its command. */
#include "simulator/card.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/message.h"
#include "formats/command.h"
#include "formats/text.h"
#include "link/target.h"
#include "simulator/handlers.h"

enum { DEFAULT_DEVICE_TYPE = 0x63, BX_5K1 = 0x51, NETWORK_GROUP = 0xA4, LAST_TCP_ADDRESS = 0xDFFF };

static bool refuses_large_frames(const struct bxc_card_settings *settings)
{
    return settings->traits & (BXC_TRAIT(SMALL_BUFFER) | BXC_TRAIT(SMALL_BUFFER_FULL));
}

static void fill_defaults(struct bxc_card_settings *settings)
{
    static const struct bxc_card_host no_host;
    struct bxc_panel *panel = &settings->panel;

    if (panel->model == nullptr)
        panel->model = bxc_model_of(DEFAULT_DEVICE_TYPE);
    if (panel->size.width_px == 0)
        panel->size = (struct bxc_size){128, 32};
    if (panel->colors == 0)
        panel->colors = BXC_COLORS_RED_GREEN;
    if (panel->flash_bytes == 0)
        panel->flash_bytes = BXC_CARD_FLASH_BYTES;
    if (settings->address == 0)
        settings->address = 1;
    if (settings->buffer_bytes == 0)
        settings->buffer_bytes =
            (uint16_t)(panel->model->buffer_bytes / (refuses_large_frames(settings) ? 2 : 1));
    if (settings->host == nullptr)
        settings->host = &no_host;
}

void bxc_card_init(struct bxc_card *card, const struct bxc_card_settings *settings)
{
    uint32_t serial = settings->serial;

    *card = (struct bxc_card){
        .settings = *settings,
        .config = bxc_config_default(),
        .power.on = true,
        /* 02 marks an address that no maker assigned. */
        .mac = {2, 0, 0, (uint8_t)(serial >> 16), (uint8_t)(serial >> 8), (uint8_t)serial},
    };
    fill_defaults(&card->settings);
    memset(card->brightness, BXC_MAX_BRIGHTNESS, sizeof card->brightness);
    snprintf(card->barcode, sizeof card->barcode, "BXCSIM%010" PRIu32, serial);
}

void bxc_card_clear(struct bxc_card *card)
{
    bxc_card_end_transfer(card);
    bxc_card_remove_areas(card);
    bxc_flash_clear(&card->flash);
    bxc_buffer_clear(&card->unseen);
}

void bxc_card_tick(struct bxc_card *card, uint64_t now_ms)
{
    bxc_card_expire_areas(card, now_ms);
    if (card->power.period_count > 0)
        bxc_card_update_power(card, now_ms);
}

void bxc_card_restart(struct bxc_card *card, uint64_t now_ms)
{
    bxc_card_log(card, "restarted");
    bxc_card_end_transfer(card);
    bxc_card_remove_areas(card);
    card->counts.restarts++;
    card->blanked = false;
    bxc_buffer_clear(&card->unseen);
    card->lock.locked &= card->lock.stored;
    card->playing_since_ms = now_ms;
    card->closed_relays = 0;
    card->power.forced = 0;
    bxc_card_update_power(card, now_ms);
}

struct bxc_bytes bxc_card_file(const struct bxc_card *card, struct bxc_name name)
{
    const struct bxc_file *file = bxc_files_find(bxc_flash_files(&card->flash), name);

    return file != nullptr ? file->bytes : (struct bxc_bytes){};
}

bool bxc_card_lit(const struct bxc_card *card)
{
    return card->power.on && !card->blanked && !(card->settings.traits & BXC_TRAIT(DEAD));
}

struct bxc_moment bxc_card_clock(const struct bxc_card *card, uint64_t now_ms)
{
    return bxc_moment_at(card->settings.clock_s + (int64_t)(now_ms / 1000));
}

/* ---- The log */

void bxc_card_log(const struct bxc_card *card, const char *format, ...)
{
    const struct bxc_card_host *host = card->settings.host;
    struct bxc_buffer line = {};
    va_list args;

    if (host->log == nullptr)
        return;
    va_start(args, format);
    bxc_put_vmessage(&line, format, args);
    va_end(args);
    host->log(host->context, card, bxc_buffer_text(&line));
    bxc_buffer_clear(&line);
}

void bxc_card_log_text(const struct bxc_card *card, const char *label, struct bxc_bytes text)
{
    struct bxc_buffer decoded = {};

    if (card->settings.host->log == nullptr)
        return;
    bxc_put_decoded_text(&decoded, card->settings.host->codec, text);
    bxc_card_log(card, "%s: %s", label, bxc_buffer_text(&decoded));
    bxc_buffer_clear(&decoded);
}

/* ---- Frames */

bool bxc_card_addressed(const struct bxc_card *card, const struct bxc_frame *frame)
{
    uint16_t to = frame->destination;

    if (card->settings.traits & BXC_TRAIT(DEAD) || bxc_frame_is_reply(frame))
        return false;
    if (frame->has_barcode && memcmp(frame->barcode, card->barcode, BXC_BARCODE_SIZE) != 0)
        return false;
    return to == card->settings.address || to >= BXC_ADDRESS_ANY ||
           (to >= BXC_ADDRESS_HOST && to <= LAST_TCP_ADDRESS);
}

static bool is_of_type(const struct bxc_model *model, uint8_t device_type)
{
    /* Each of these 6K cards also answers as the 5K card that it replaced. */
    static const uint8_t successors[][2] = {{0x61, 0x51}, {0x62, 0x54}, {0x63, 0x53}, {0x63, 0x58}};

    for (size_t i = 0; i < BXC_COUNT(successors); i++) {
        if (successors[i][0] == model->device_type && successors[i][1] == device_type)
            return true;
    }
    return device_type == BXC_DEVICE_ANY || device_type == model->device_type;
}

/* Counts a frame that has the card's address, and says whether it gets as far as an answer. */
static bool takes(struct bxc_card *card, const struct bxc_received *received)
{
    const struct bxc_card_settings *settings = &card->settings;
    struct bxc_card_counts *counts = &card->counts;

    counts->requests++;
    counts->received_bytes += received->line_size;
    counts->largest_frame_bytes = BXC_MAX(counts->largest_frame_bytes, received->line_size);
    if (received->line_size > settings->buffer_bytes && !refuses_large_frames(settings))
        bxc_card_log(card, "ignored a frame of %zu bytes: the buffer holds %u", received->line_size,
                     settings->buffer_bytes);
    else if (received->fault == BXC_FRAME_CUT || received->fault == BXC_FRAME_SHORT)
        bxc_card_log(card, "ignored a frame: %s", bxc_frame_fault_text(received->fault));
    else if (!is_of_type(settings->panel.model, received->frame.device_type))
        bxc_card_log(card, "ignored a frame for device type %02X: this is a %s",
                     received->frame.device_type, settings->panel.model->name);
    else
        return true;
    return false;
}

static bxc_handler *find_handler(const struct bxc_card *card, enum bxc_command command)
{
    static bxc_handler *const *const tables[] = {bxc_file_handlers, bxc_area_handlers,
                                                 bxc_display_handlers, bxc_system_handlers};
    bxc_handler *handler = nullptr;

    if (bxc_traits_lack(card, command))
        return nullptr;
    if (card->settings.panel.model->device_type == BX_5K1 &&
        bxc_commands[command].group == NETWORK_GROUP)
        return nullptr;
    for (size_t i = 0; i < BXC_COUNT(tables) && handler == nullptr; i++)
        handler = tables[i][command];
    return handler;
}

static enum bxc_card_error carry_out(struct bxc_exchange *exchange,
                                     const struct bxc_received *received)
{
    const struct bxc_card *card = exchange->card;
    const struct bxc_message *request = &exchange->request;

    if (received->fault != BXC_FRAME_SOUND)
        return BXC_REFUSE(exchange, BXC_ERR_CHECKSUM, "%s", bxc_frame_fault_text(received->fault));
    if (received->frame.check_mode == BXC_CHECK_NONE && card->settings.panel.model->generation < 6)
        return BXC_REFUSE(exchange, BXC_ERR_CHECKSUM, "a 5K card needs a checksum");
    if (bxc_message_decode(received->frame.data, false, &exchange->request, &exchange->why) !=
        BXC_OK)
        return BXC_ERR_NO_COMMAND;
    if (received->line_size > card->settings.buffer_bytes)
        return BXC_REFUSE(exchange, BXC_HAS(card, SMALL_BUFFER) ? BXC_ERR_DOWNLOAD : BXC_ERR_FULL,
                          "the buffer holds %u bytes", card->settings.buffer_bytes);
    if (card->busy || bxc_traits_busy(card, request->command))
        return BXC_ERR_BUSY;

    bxc_handler *handler = request->is_reply ? nullptr : find_handler(card, request->command);
    exchange->unanswered = handler == nullptr && bxc_traits_ignore(card, request->command);
    if (handler == nullptr)
        return BXC_REFUSE(exchange,
                          BXC_HAS(card, UNKNOWN_ERROR_8)
                              ? BXC_ERR_DOWNLOAD
                              : bxc_unknown_command_error(request->group),
                          "this card has no command %02X %02X", request->group, request->code);
    if (bxc_message_check(request, &exchange->why) == BXC_OK)
        return handler(exchange);
    /* There is no error code for any other value that is out of range. */
    return request->command == BXC_CMD_SET_CLOCK || request->command == BXC_CMD_POWER_SCHEDULE
               ? BXC_ERR_DATE_TIME
               : BXC_ERR_NO_COMMAND;
}

static void log_refusal(const struct bxc_exchange *exchange, enum bxc_card_error error)
{
    enum bxc_command command = exchange->request.command;

    if (command == BXC_CMD_FILE_INFO && error == BXC_ERR_NO_FILE)
        return; /* that is how files are listed */
    bxc_card_log(exchange->card, "refused %s with error %d: %s",
                 command == BXC_CMD_UNKNOWN ? _("a frame") : bxc_command_name(command), error,
                 exchange->why.status != BXC_OK ? exchange->why.message
                                                : bxc_card_error_text((uint8_t)error));
}

static void finish_reply(struct bxc_exchange *exchange, enum bxc_card_error error)
{
    enum bxc_command command = exchange->request.command;
    bool has_fields = error == BXC_ERR_NONE && bxc_commands[command].reply != nullptr;

    if (command == BXC_CMD_WRITE_BLOCK) /* even a refusal says where to go on */
        has_fields = !BXC_HAS(exchange->card, PLAIN_ACK) && error != BXC_ERR_BUSY &&
                     error != BXC_ERR_NO_COMMAND;
    if (has_fields) {
        exchange->reply.command = command;
        exchange->reply.is_reply = true;
        exchange->reply.error = (uint8_t)error;
    } else {
        exchange->reply = bxc_message_acknowledge(error);
    }
}

static void put_answer(struct bxc_exchange *exchange, const struct bxc_frame *request,
                       struct bxc_buffer *answer)
{
    struct bxc_card *card = exchange->card;
    size_t start = answer->size;

    if (exchange->list.failed)
        return;
    bxc_traits_put_answer(card, &exchange->reply, request, answer);
    card->counts.sent_bytes += answer->size - start;
    card->answered_ms = exchange->now_ms + card->delay_ms + card->settings.latency_ms +
                        bxc_transmit_time_ms(answer->size - start, card->settings.baud);
}

void bxc_card_hear(struct bxc_card *card, const struct bxc_received *received, uint64_t now_ms,
                   struct bxc_buffer *answer)
{
    struct bxc_exchange exchange = {};

    card->delay_ms = 0;
    if (!bxc_card_addressed(card, &received->frame) || !takes(card, received) ||
        !bxc_traits_hear(card, received, now_ms))
        return;
    bxc_card_tick(card, now_ms);
    exchange.card = card;
    exchange.now_ms = now_ms;

    enum bxc_card_error error = carry_out(&exchange, received);
    if (error != BXC_ERR_NONE) {
        card->counts.refusals++;
        log_refusal(&exchange, error);
    } else {
        card->delay_ms = bxc_traits_delay_ms(card, exchange.request.command);
    }
    finish_reply(&exchange, error);
    if (!exchange.unanswered && !exchange.request.silent &&
        received->frame.destination != BXC_ADDRESS_SILENT)
        put_answer(&exchange, &received->frame, answer);
    bxc_buffer_clear(&exchange.list);
}
