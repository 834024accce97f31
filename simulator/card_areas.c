/* The commands for what a card shows from memory: its live areas and its special area. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/message.h"
#include "simulator/handlers.h"

enum { PAGE_MAX_BYTES = 1024 };

void bxc_card_check_place(const struct bxc_card *card, const char *what, unsigned x_px,
                          unsigned y_px, struct bxc_size size)
{
    struct bxc_size screen = card->settings.panel.size;

    if (x_px + size.width_px > screen.width_px || y_px + size.height_px > screen.height_px)
        bxc_card_log(card, "warning: %s, %ux%u at %u,%u, does not fit the %ux%u screen", what,
                     size.width_px, size.height_px, x_px, y_px, screen.width_px, screen.height_px);
}

/* ---- Live areas */

/* `how` is for the log, or null. */
static void remove_live(struct bxc_card *card, size_t id, const char *how)
{
    if (id >= BXC_CARD_LIVE_SLOTS || card->live[id] == nullptr)
        return;
    free(card->live[id]);
    card->live[id] = nullptr;
    if (how != nullptr)
        bxc_card_log(card, "live %zu %s", id, how);
}

static void log_live(const struct bxc_card *card, const struct bxc_area *area)
{
    char label[16];

    bxc_message(label, sizeof label, "live %u", area->live_id);
    bxc_card_check_place(card, label, area->x_px, area->y_px, area->size);
    for (size_t id = 0; id < BXC_CARD_LIVE_SLOTS; id++) {
        if (id != area->live_id && card->live[id] != nullptr &&
            bxc_areas_overlap(area, &card->live[id]->area))
            bxc_card_log(card, "warning: %s overlaps live %zu", label, id);
    }
    bxc_card_log_text(card, label, area->text);
    if (area->speech.mode != BXC_SILENT)
        bxc_card_speak(card,
                       area->speech.mode == BXC_SPEAK_OWN_TEXT ? area->speech.text : area->text);
}

static bool show_live(struct bxc_card *card, const struct bxc_area *area, uint64_t now_ms)
{
    struct bxc_card_live *live = malloc(sizeof *live + area->text.size);

    if (live == nullptr)
        return false;
    *live = (struct bxc_card_live){.area = *area, .sent_ms = now_ms};
    if (area->text.size > 0)
        memcpy(live->text, area->text.data, area->text.size);
    live->area.text.data = live->text;
    live->area.speech.text = (struct bxc_bytes){};
    remove_live(card, area->live_id, nullptr);
    card->live[area->live_id] = live;
    log_live(card, area);
    return true;
}

static enum bxc_card_error check_live(struct bxc_exchange *exchange)
{
    const struct bxc_model *model = exchange->card->settings.panel.model;
    struct bxc_reader list = bxc_reader_of(exchange->request.live.areas);

    while (bxc_reader_left(&list) > 0) {
        struct bxc_area area = bxc_take_live_area(&list);

        if (area.live_id >= model->max_live_areas)
            return BXC_REFUSE(exchange, BXC_ERR_FULL, "a %s has live areas 0 to %u, and no %u",
                              model->name, model->max_live_areas - 1U, area.live_id);
        if (area.text.size + area.speech.text.size > model->max_live_bytes)
            return BXC_REFUSE(exchange, BXC_ERR_FULL, "a live area of a %s holds %u bytes",
                              model->name, model->max_live_bytes);
    }
    return BXC_ERR_NONE;
}

static enum bxc_card_error update_live(struct bxc_exchange *exchange)
{
    const struct bxc_live_update *update = &exchange->request.live;
    struct bxc_card *card = exchange->card;
    enum bxc_card_error error = check_live(exchange);

    if (error != BXC_ERR_NONE)
        return error;
    card->counts.live_updates++;
    for (size_t id = 0; update->delete_all && id < BXC_CARD_LIVE_SLOTS; id++)
        remove_live(card, id, _("deleted"));
    for (size_t i = 0; i < update->deleted_ids.size; i++)
        remove_live(card, update->deleted_ids.data[i], _("deleted"));
    for (struct bxc_reader list = bxc_reader_of(update->areas); bxc_reader_left(&list) > 0;) {
        struct bxc_area area = bxc_take_live_area(&list);
        const struct bxc_card_live *old = card->live[area.live_id];

        if (old != nullptr && BXC_HAS(card, STICKY_AREAS) && update->process_mode != 1) {
            area.x_px = old->area.x_px;
            area.y_px = old->area.y_px;
            area.size = old->area.size;
        }
        if (!show_live(card, &area, exchange->now_ms))
            return BXC_REFUSE_NO_MEMORY(exchange);
    }
    return BXC_ERR_NONE;
}

/* ---- The special area */

static void remove_special(struct bxc_card *card, const char *how)
{
    struct bxc_card_special *special = card->special;

    if (special == nullptr)
        return;
    for (size_t i = 0; i < special->area.pages; i++)
        bxc_buffer_clear(&special->pages[i]);
    bxc_buffer_clear(&special->dots);
    bxc_buffer_clear(&special->arriving_dots);
    free(special);
    card->special = nullptr;
    if (how != nullptr)
        bxc_card_log(card, "special area %s", how);
}

static enum bxc_card_error set_special(struct bxc_exchange *exchange)
{
    const struct bxc_special_area *area = &exchange->request.special;
    struct bxc_card *card = exchange->card;
    struct bxc_card_special *special =
        calloc(1, sizeof *special + area->pages * sizeof special->pages[0]);

    if (special == nullptr)
        return BXC_REFUSE_NO_MEMORY(exchange);
    special->area = *area;
    special->sent_ms = exchange->now_ms;
    if (area->type == BXC_SPECIAL_DOTS)
        special->area.pages = 0;
    remove_special(card, nullptr);
    card->special = special;
    bxc_card_check_place(card, _("the special area"), area->x_px, area->y_px, area->size);
    bxc_card_log(card, "special area: %ux%u at %u,%u, for %s", area->size.width_px,
                 area->size.height_px, area->x_px, area->y_px,
                 area->type == BXC_SPECIAL_DOTS ? _("dots") : _("text"));
    return BXC_ERR_NONE;
}

static bool replace(struct bxc_buffer *buffer, struct bxc_bytes bytes)
{
    bxc_buffer_clear(buffer);
    bxc_put_bytes(buffer, bytes);
    return !buffer->failed;
}

/* Deleting a page is setting it to nothing. */
static enum bxc_card_error set_page(struct bxc_exchange *exchange)
{
    const struct bxc_special_page *page = &exchange->request.page;
    struct bxc_card_special *special = exchange->card->special;
    char label[32];

    if (special == nullptr || page->number >= special->area.pages)
        return BXC_REFUSE(exchange, BXC_ERR_NO_FILE, "no special area has a page %u", page->number);

    size_t limit = BXC_MIN(PAGE_MAX_BYTES, (size_t)BXC_SPECIAL_MAX_BYTES / special->area.pages);
    if (page->text.size > limit)
        return BXC_REFUSE(exchange, BXC_ERR_FULL, "each page holds %zu bytes", limit);
    if (!replace(&special->pages[page->number], page->text))
        return BXC_REFUSE_NO_MEMORY(exchange);
    special->sent_ms = exchange->now_ms;
    bxc_message(label, sizeof label, "special page %u", page->number);
    if (page->text.size > 0)
        bxc_card_log_text(exchange->card, label, page->text);
    else
        bxc_card_log(exchange->card, "%s deleted", label);
    return BXC_ERR_NONE;
}

static enum bxc_card_error set_dots(struct bxc_exchange *exchange)
{
    const struct bxc_special_dots *dots = &exchange->request.dots;
    struct bxc_card_special *special = exchange->card->special;

    if (special == nullptr || special->area.type != BXC_SPECIAL_DOTS)
        return BXC_REFUSE(exchange, BXC_ERR_NO_FILE, "there is no special area for dots");

    /* A block may come again: its answer has no address to tell the sender that it arrived. */
    struct bxc_buffer *arriving = &special->arriving_dots;
    if (dots->offset > arriving->size)
        return BXC_REFUSE(exchange, BXC_ERR_BLOCK_ADDRESS, "the dots go on at %zu, not at %u",
                          arriving->size, dots->offset);
    if (dots->offset + dots->bytes.size > BXC_SPECIAL_MAX_BYTES)
        return BXC_REFUSE(exchange, BXC_ERR_FULL, "the area holds %d bytes", BXC_SPECIAL_MAX_BYTES);
    bxc_buffer_truncate(arriving, dots->offset);
    bxc_put_bytes(arriving, dots->bytes);
    if (arriving->failed || (dots->last && !replace(&special->dots, bxc_buffer_bytes(arriving))))
        return BXC_REFUSE_NO_MEMORY(exchange);
    special->sent_ms = exchange->now_ms;
    if (dots->last)
        bxc_card_log(exchange->card, "special dots: %zu bytes", special->dots.size);
    return BXC_ERR_NONE;
}

static enum bxc_card_error delete_special(struct bxc_exchange *exchange)
{
    remove_special(exchange->card, _("deleted"));
    return BXC_ERR_NONE;
}

/* ---- Both */

static bool has_expired(uint8_t run, uint16_t expire_s, uint64_t age_ms)
{
    return run == BXC_RUN_UNTIL_EXPIRED && expire_s != 0 && age_ms >= expire_s * UINT64_C(1000);
}

void bxc_card_expire_areas(struct bxc_card *card, uint64_t now_ms)
{
    const struct bxc_card_special *special = card->special;

    for (size_t id = 0; id < BXC_CARD_LIVE_SLOTS; id++) {
        const struct bxc_card_live *live = card->live[id];

        if (live && has_expired(live->area.run, live->area.expire_s, now_ms - live->sent_ms))
            remove_live(card, id, _("expired"));
    }
    if (special &&
        has_expired(special->area.run, special->area.expire_s, now_ms - special->sent_ms))
        remove_special(card, _("expired"));
}

void bxc_card_remove_areas(struct bxc_card *card)
{
    for (size_t id = 0; id < BXC_CARD_LIVE_SLOTS; id++)
        remove_live(card, id, nullptr);
    remove_special(card, nullptr);
}

static enum bxc_card_error clear(struct bxc_exchange *exchange)
{
    bxc_card_remove_areas(exchange->card);
    bxc_card_log(exchange->card, "cleared");
    return BXC_ERR_NONE;
}

bxc_handler *const bxc_area_handlers[BXC_CMD_COUNT] = {
    [BXC_CMD_LIVE] = update_live,      [BXC_CMD_SPECIAL_AREA] = set_special,
    [BXC_CMD_SPECIAL_PAGE] = set_page, [BXC_CMD_SPECIAL_DELETE_PAGE] = set_page,
    [BXC_CMD_SPECIAL_DOTS] = set_dots, [BXC_CMD_SPECIAL_DELETE] = delete_special,
    [BXC_CMD_CLEAR] = clear,
};
