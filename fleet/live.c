/* A feed as a task: which areas are due, the requests that carry them, and the card's answers. */
#include <stdlib.h>
#include <string.h>

#include "fleet/live_parts.h"

/* ---- What is due */

/* When the area is to be renewed: half way to its expiry if the interval allows, and three quarters
 * of the way in any case. */
static uint64_t renewal_ms(const struct bxc_live_sign *sign, const struct bxc_live_slot *slot)
{
    uint64_t life_ms = slot->life_ms;

    /* Only once while closing, or a card slower than its areas' lives would never be done with. */
    if (life_ms == 0 || !slot->held || slot->wanted.size == 0 || slot->refusal != BXC_ERR_NONE ||
        slot->accepted_ms >= sign->closed_ms)
        return BXC_NEVER;
    return BXC_MIN(BXC_MAX(slot->accepted_ms + life_ms / 2, sign->next_update_ms),
                   slot->accepted_ms + life_ms * 3 / 4);
}

static bool is_due(const struct bxc_live_sign *sign, const struct bxc_live_slot *slot,
                   uint64_t now_ms)
{
    return slot->wanted.size > 0 && slot->refusal == BXC_ERR_NONE &&
           (!slot->held || bxc_live_slot_has_news(slot) || now_ms >= renewal_ms(sign, slot));
}

static bool must_go(const struct bxc_live_slot *slot)
{
    return slot->rendered && slot->wanted.size == 0 && slot->on_card;
}

/* ---- Asking */

/* Fills the request with the areas to take off, in a frame of their own as the vendor's SDK sends
 * it. False if there are none. */
static bool pack_removals(struct bxc_live_sign *sign, struct bxc_request *request)
{
    struct bxc_buffer *ids = &sign->show->packed;

    bxc_buffer_truncate(ids, 0);
    bxc_put_bytes(ids, bxc_buffer_bytes(&sign->orphans));
    for (size_t i = 0; i < sign->slot_count; i++) {
        struct bxc_live_slot *slot = &sign->slots[i];

        slot->in_flight = must_go(slot);
        if (slot->in_flight) {
            bxc_put_u8(ids, slot->live->area.live_id);
            slot->held = false;
        }
    }
    request->message =
        (struct bxc_message){BXC_CMD_LIVE, .live.deleted_ids = bxc_buffer_bytes(ids)};
    sign->removing = sign->more = ids->size > 0;
    return sign->removing;
}

/* Fills the request with the removals, or else with as many due areas as fit the card's buffer.
 * False if there is nothing to send. */
static bool pack(struct bxc_live_sign *sign, struct bxc_request *request)
{
    struct bxc_buffer *packed = &sign->show->packed;
    struct bxc_message *message = &request->message;
    bool removing = pack_removals(sign, request);

    sign->setting_up = false;
    for (size_t i = 0; i < sign->slot_count && !removing; i++) {
        struct bxc_live_slot *slot = &sign->slots[i];
        size_t before = packed->size;

        slot->in_flight = !slot->served && is_due(sign, slot, request->now_ms);
        if (!slot->in_flight)
            continue;
        bxc_live_slot_put(slot, packed);
        message->live.areas = bxc_buffer_bytes(packed);
        if (before > 0 && (sign->singly ||
                           bxc_request_line_size(message, request->address) > sign->frame_bytes)) {
            bxc_buffer_truncate(packed, before);
            slot->in_flight = false;
            sign->more = true;
        }
        sign->setting_up |= slot->in_flight && slot->needs_setting_up;
        slot->held &= !slot->in_flight; /* it may arrive even if no answer does */
        slot->on_card |= slot->in_flight;
    }
    if (!removing)
        message->live.areas = bxc_buffer_bytes(packed);
    message->live.process_mode = sign->setting_up;
    request->display_mode = sign->show->cover;
    request->exact = sign->in_round;

    uint64_t hash = bxc_bytes_hash(bxc_buffer_bytes(packed));
    sign->muddled |= request->failures > 0 && hash != sign->asked_hash;
    sign->asked_hash = hash;
    return packed->size > 0;
}

/* Whether anything has changed that has not been rendered, or been rendered and not sent. Lowers
 * `stale_ms` to when a value goes stale. */
static bool has_work(const struct bxc_live_sign *sign, uint64_t *stale_ms)
{
    struct bxc_live_values values = bxc_live_values_of(sign);
    bool any = sign->orphans.size > 0;

    for (size_t i = 0; i < sign->slot_count; i++) {
        const struct bxc_live_slot *slot = &sign->slots[i];

        any |= bxc_live_slot_is_behind(slot, &values, stale_ms) || is_due(sign, slot, 0) ||
               must_go(slot);
    }
    return any;
}

/* Neither a renewal nor a value that has gone stale waits for the interval. */
static uint64_t next_turn_ms(const struct bxc_live_sign *sign)
{
    uint64_t turn_ms = BXC_NEVER;

    if (has_work(sign, &turn_ms))
        turn_ms = BXC_MIN(turn_ms, sign->next_update_ms);
    for (size_t i = 0; i < sign->slot_count; i++) {
        turn_ms = BXC_MIN(turn_ms, renewal_ms(sign, &sign->slots[i]));
        if (sign->slots[i].live->counts_days)
            turn_ms = BXC_MIN(turn_ms, sign->show->today_until_ms);
    }
    return turn_ms;
}

static enum bxc_task_move end(struct bxc_live_sign *sign)
{
    sign->closed_ms = BXC_NEVER;
    for (size_t i = 0; i < sign->slot_count; i++) {
        if (sign->slots[i].refusal != BXC_ERR_NONE)
            bxc_task_refused(&sign->task, sign->slots[i].live->name, sign->slots[i].refusal);
    }
    return BXC_TASK_ENDS;
}

/* A round sends each due area once, in as many frames as that takes. */
static void end_round(struct bxc_live_sign *sign, uint64_t next_update_ms)
{
    sign->in_round = false;
    sign->next_update_ms = next_update_ms;
    for (size_t i = 0; i < sign->slot_count; i++)
        sign->slots[i].served = false;
}

static void forget_card(struct bxc_live_sign *sign)
{
    for (size_t i = 0; i < sign->slot_count; i++) {
        sign->slots[i].held = false;
        sign->slots[i].refusal = BXC_ERR_NONE;
    }
}

/* Only ask() is told the time, so it dates what has happened since it was last called. */
static void catch_up(struct bxc_live_sign *sign, uint64_t now_ms, unsigned drops)
{
    /* Some links are closed after every answer, which must not keep a feed from ending. */
    if (drops != sign->drops && (sign->closed_ms == BXC_NEVER || sign->closing_drops++ == 0))
        forget_card(sign);
    sign->drops = drops;
    if (sign->answered && !sign->more)
        end_round(sign, now_ms + BXC_MAX(sign->show->interval_ms, 1));
    if (sign->missed)
        end_round(sign, now_ms + BXC_LIVE_RECONNECT_MS);
    if (sign->show->closing && sign->closed_ms == BXC_NEVER) {
        sign->closed_ms = now_ms;
        sign->closing_drops = 0;
    }
    if (sign->show->closing)
        sign->next_update_ms = BXC_MIN(sign->next_update_ms, now_ms + BXC_LIVE_LAST_WAIT_MS);
    else
        sign->closed_ms = BXC_NEVER;
    sign->missed = sign->answered = sign->checking = sign->removing = false;
    sign->asked_ms = now_ms;
    if (sign->unsent_ms == 0) {
        sign->started_ms = now_ms;
        sign->unsent_ms = now_ms + BXC_LIVE_UNSENT_MS;
    }
    for (size_t i = 0; i < sign->slot_count; i++) {
        if (sign->slots[i].live->counts_days)
            bxc_live_update_date(sign->show, now_ms);
    }
}

/* ---- Taking a turn */

static enum bxc_task_move next_move(struct bxc_live_sign *sign, struct bxc_request *request)
{
    struct bxc_task *task = &sign->task;
    uint64_t now_ms = request->now_ms;

    catch_up(sign, now_ms, request->drops);
    if (!sign->show->trusting && request->address != BXC_ADDRESS_SILENT &&
        sign->acquaintance != BXC_LIVE_SURVEYED) {
        request->wake_ms = sign->next_update_ms;
        if (now_ms < sign->next_update_ms)
            return BXC_TASK_WAITS;
        if (bxc_live_get_acquainted(sign, request) == BXC_TASK_ASKS)
            return BXC_TASK_ASKS;
        if (task->error.status != BXC_OK)
            return BXC_TASK_ENDS;
    }
    if (sign->in_round || now_ms >= next_turn_ms(sign)) {
        if (bxc_live_render_all(sign) != BXC_OK)
            return BXC_TASK_ENDS;
        if (pack(sign, request)) {
            sign->next_update_ms = now_ms; /* an early renewal's retries are not to wait */
            return BXC_TASK_ASKS;
        }
        if (sign->in_round)
            end_round(sign, now_ms + sign->show->interval_ms);
    }

    request->wake_ms = next_turn_ms(sign);
    if (sign->show->closing)
        return has_work(sign, &request->wake_ms) ? BXC_TASK_WAITS : end(sign);
    if (now_ms >= sign->unsent_ms) {
        if (bxc_live_render_all(sign) !=
            BXC_OK) /* a value may be in, and waiting for the interval */
            return BXC_TASK_ENDS;
        bxc_live_tell_waiting(sign, _("is blank"));
        sign->unsent_ms = BXC_NEVER;
    }
    request->wake_ms = BXC_MIN(request->wake_ms, sign->unsent_ms);
    if (sign->show->watched || sign->update_count == 0 || sign->lost.status != BXC_OK ||
        request->address == BXC_ADDRESS_SILENT)
        return BXC_TASK_WAITS;
    request->wake_ms = BXC_MIN(request->wake_ms, sign->next_check_ms);
    sign->checking = now_ms >= sign->next_check_ms;
    if (sign->checking)
        request->support = &task->card->abilities[BXC_CAN_STATUS];
    return sign->checking ? bxc_ask(request, (struct bxc_message){.command = BXC_CMD_STATUS})
                          : BXC_TASK_WAITS;
}

static enum bxc_task_move ask(struct bxc_task *task, struct bxc_request *request)
{
    struct bxc_live_sign *sign = (struct bxc_live_sign *)task;
    enum bxc_task_move move = next_move(sign, request);

    return move == BXC_TASK_WAITS && sign->show->polled ? BXC_TASK_ENDS : move;
}

/* ---- Hearing */

/* A card on a serial line can lose power, and its live areas, with no sign of it on the link. */
void bxc_live_sign_hear_status(struct bxc_live_sign *sign, const struct bxc_message *reply)
{
    struct bxc_bytes ids = reply->status.live_ids;

    sign->next_check_ms = sign->asked_ms + BXC_LIVE_CHECK_MS;
    for (size_t i = 0; i < sign->slot_count && reply->error == BXC_ERR_NONE; i++) {
        sign->slots[i].refusal = BXC_ERR_NONE; /* its cause may have been mended */
        if (ids.size == 0 ||
            memchr(ids.data, sign->slots[i].live->area.live_id, ids.size) == nullptr)
            sign->slots[i].held = false;
    }
}

static void hear_refusal(struct bxc_live_sign *sign, struct bxc_live_slot *slot, uint8_t refusal)
{
    struct bxc_error error;

    slot->refusal = refusal;
    if (slot->told_refusal == refusal)
        return;
    slot->told_refusal = refusal;
    bxc_error_set(&error, BXC_DEVICE_FAILED, "live %s: %s (error %u)", slot->live->name,
                  bxc_card_error_text(refusal), refusal);
    bxc_live_tell(sign, true, error.message);
}

/* A card may refuse to remove an area because it no longer has it. In case it has, the area is
 * blanked from then on. */
static void hear_removal(struct bxc_live_sign *sign, const struct bxc_message *reply)
{
    bxc_buffer_clear(&sign->orphans);
    for (size_t i = 0; i < sign->slot_count; i++) {
        struct bxc_live_slot *slot = &sign->slots[i];

        if (!slot->in_flight)
            continue;
        slot->undeletable = reply->error != BXC_ERR_NONE;
        slot->rendered = !slot->undeletable;
        slot->on_card = slot->needs_setting_up = sign->muddled;
        bxc_buffer_truncate(&slot->accepted, 0);
    }
}

static void hear_update(struct bxc_live_sign *sign, const struct bxc_message *reply)
{
    for (size_t i = 0; i < sign->slot_count; i++) {
        struct bxc_live_slot *slot = &sign->slots[i];

        slot->served |= slot->in_flight;
        if (slot->in_flight && reply->error != BXC_ERR_NONE) {
            hear_refusal(sign, slot, reply->error);
        } else if (slot->in_flight) {
            bxc_live_slot_accept(slot, sign->asked_ms);
            slot->held = !sign->muddled;
        } else if (sign->setting_up) {
            slot->held = false; /* the document does not say whether that clears the others */
        }
    }
}

static bool hear(struct bxc_task *task, const struct bxc_message *reply)
{
    struct bxc_live_sign *sign = (struct bxc_live_sign *)task;

    if (sign->lost.status != BXC_OK)
        bxc_live_tell(sign, false, _("answering again"));
    sign->lost.status = BXC_OK;
    if (sign->step != nullptr)
        return bxc_task_hear(sign->step, reply);
    if (sign->checking) {
        bxc_live_sign_hear_status(sign, reply);
        return true;
    }

    /* One at a time from now on, to find the area at fault and let the others through. */
    if (reply->error != BXC_ERR_NONE && !sign->singly && !sign->removing) {
        sign->singly = true;
        return true;
    }
    (sign->removing ? hear_removal : hear_update)(sign, reply);
    if (sign->update_count++ == 0)
        sign->next_check_ms = sign->asked_ms + BXC_LIVE_CHECK_MS;
    sign->answered = sign->in_round = true;
    sign->muddled = false;
    return true;
}

static void estrange(struct bxc_live_sign *sign)
{
    forget_card(sign);
    sign->step = nullptr;
    sign->acquaintance = BXC_LIVE_STRANGER;
}

static void miss(struct bxc_task *task, const struct bxc_error *why)
{
    struct bxc_live_sign *sign = (struct bxc_live_sign *)task;
    struct bxc_error error;

    estrange(sign); /* it may come back as another card */
    sign->missed = true;
    if (sign->show->closing) {
        sign->closed_ms = BXC_NEVER;
        task->error = *why;
        return;
    }
    if (sign->show->watched)
        return;
    bxc_error_set(&error, BXC_DEVICE_FAILED, "%s; still trying", why->message);
    if (sign->lost.status == BXC_OK)
        bxc_live_tell(sign, true, error.message);
    sign->lost = *why;
}

void bxc_live_sign_forget_card(struct bxc_live_sign *sign)
{
    estrange(sign);
    end_round(sign, 0);
    sign->task.error.status = BXC_OK;
    sign->answered = sign->missed = false;
}

void bxc_live_sign_withhold_pictures(struct bxc_live_sign *sign, bool withhold)
{
    for (size_t i = 0; i < sign->slot_count && withhold != sign->lacks_pictures; i++)
        sign->slots[i].rendered = false;
    sign->lacks_pictures = withhold;
}

static void cancel(struct bxc_task *task)
{
    ((struct bxc_live_sign *)task)->show->closing = true;
}

void bxc_live_sign_init(struct bxc_live_sign *sign, struct bxc_live_show *show, const char *name,
                        const struct bxc_compiled *compiled, const struct bxc_variables *variables)
{
    static const struct bxc_task_type type = {ask, hear, miss, cancel, .yields = true};
    const struct bxc_model *model = compiled->panel.model;

    *sign = (struct bxc_live_sign){
        .task.type = &type,
        .name = name,
        .slots = calloc(compiled->live_count + 1, sizeof *sign->slots),
        .show = show,
        .variables = variables,
        .panel = &compiled->panel,
        .closed_ms = BXC_NEVER,
        .frame_bytes = model != nullptr ? model->buffer_bytes : BXC_5K_BUFFER_BYTES,
    };
    bxc_expect_source(&sign->expected, compiled);
    bxc_expect_fonts_of(&sign->expected, compiled->files);
    if (compiled->live_pictures.bytes.size > 0 && !show->watched)
        sign->expected.exact = &compiled->live_pictures;
    if (sign->slots == nullptr) {
        (void)BXC_NO_MEMORY(&sign->task.error);
        return;
    }
    for (; sign->slot_count < compiled->live_count; sign->slot_count++) {
        const struct bxc_live *live = &compiled->live[sign->slot_count];

        if (!bxc_live_slot_init(&sign->slots[sign->slot_count], live))
            (void)BXC_NO_MEMORY(&sign->task.error);
        sign->slots[sign->slot_count].needs_setting_up = !show->trusting;
        for (size_t i = 0; i < live->variable_count; i++)
            bxc_feed_declare(&show->feed, live->variables[i], &sign->task.error);
    }
}

static struct bxc_live_slot *slot_with(const struct bxc_live_sign *sign, uint8_t id)
{
    for (size_t i = 0; i < sign->slot_count; i++) {
        if (sign->slots[i].live->area.live_id == id)
            return &sign->slots[i];
    }
    return nullptr;
}

void bxc_live_sign_inherit(struct bxc_live_sign *sign, const struct bxc_live_sign *old)
{
    if (sign->task.error.status != BXC_OK)
        return;
    for (size_t i = 0; i < old->orphans.size; i++) {
        struct bxc_live_slot *heir = slot_with(sign, old->orphans.data[i]);

        if (heir != nullptr)
            heir->on_card = true;
        else
            bxc_put_u8(&sign->orphans, old->orphans.data[i]);
    }
    for (size_t i = 0; i < old->slot_count; i++) {
        uint8_t id = old->slots[i].live->area.live_id;
        struct bxc_live_slot *slot = slot_with(sign, id);

        if (slot != nullptr)
            bxc_live_slot_inherit(slot, &old->slots[i]);
        else if (old->slots[i].on_card)
            bxc_put_u8(&sign->orphans, id);
    }
    sign->update_count = old->update_count;
    sign->next_update_ms = old->next_update_ms;
    sign->next_check_ms = old->next_check_ms;
    sign->started_ms = old->started_ms;
    sign->unsent_ms = old->unsent_ms;
    sign->drops = old->drops;
    sign->answered = old->answered;

    /* A card that is known need not be asked again, unless the source now expects more of it. */
    sign->task.card = old->task.card;
    if (old->acquaintance == BXC_LIVE_SURVEYED && bxc_live_find_overhang(sign) == nullptr &&
        bxc_expect_as_found(&sign->expected, &old->expected)) {
        sign->acquaintance = BXC_LIVE_SURVEYED;
        sign->frame_bytes = old->frame_bytes;
        sign->singly = old->singly;
    }
}

void bxc_live_sign_clear(struct bxc_live_sign *sign)
{
    for (size_t i = 0; i < sign->slot_count; i++)
        bxc_live_slot_clear(&sign->slots[i]);
    bxc_buffer_clear(&sign->orphans);
    free(sign->slots);
    if (sign->show != nullptr)
        bxc_feed_own_clear(&sign->show->feed, &sign->own);
    *sign = (struct bxc_live_sign){};
}
