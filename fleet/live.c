#include "fleet/live.h"

#include <stdlib.h>
#include <string.h>

void bxc_live_show_clear(struct bxc_live_show *show)
{
    bxc_feed_clear(&show->feed);
    bxc_live_render_clear(&show->render);
    bxc_buffer_clear(&show->packed);
    bxc_buffer_clear(&show->variables);
}

static void tell(const struct bxc_live_sign *sign, bool trouble, const char *message)
{
    if (sign->show->tell != NULL)
        sign->show->tell(sign->show->context, sign, trouble, message);
}

/* ---- What the areas should show */

/* The feed's values for an area, over the sign's own variables, and the newest of their stamps. */
static struct bxc_variables gather(struct bxc_live_sign *sign, const struct bxc_live *live,
                                   uint64_t *stamp)
{
    struct bxc_live_show *show = sign->show;
    size_t count = 0;

    *stamp = 0;
    bxc_buffer_truncate(&show->variables, 0);
    struct bxc_variable *items =
        (void *)bxc_buffer_extend(&show->variables, live->variable_count * sizeof *items);
    for (size_t i = 0; items != NULL && i < live->variable_count; i++) {
        const struct bxc_feed_value *value =
            bxc_feed_get(&show->feed, &sign->own, bxc_feed_find(&show->feed, live->variables[i]));

        if (value->stamp > 0)
            items[count++] = (struct bxc_variable){
                live->variables[i], value->missing ? NULL : bxc_buffer_text(&value->text)};
        *stamp = BXC_MAX(*stamp, value->stamp);
    }
    return (struct bxc_variables){items, count, sign->variables};
}

/* The fonts that the survey found, for rendering to measure with. */
static size_t list_held_fonts(const struct bxc_expectations *expected, struct bxc_font_entry *fonts)
{
    size_t count = 0;

    for (size_t i = 0; i < expected->file_count; i++) {
        if (expected->files[i].held_cell.width_px != 0)
            fonts[count++] = (struct bxc_font_entry){expected->files[i].name,
                                                     .cell = expected->files[i].held_cell};
    }
    return count;
}

static enum bxc_status render(struct bxc_live_sign *sign, struct bxc_live_slot *slot,
                              struct bxc_error *error)
{
    struct bxc_live_render *outcome = &sign->show->render;
    struct bxc_font_entry fonts[BXC_EXPECTED_FILES];
    uint64_t stamp;
    struct bxc_variables variables = gather(sign, slot->live, &stamp);

    BXC_TRY(bxc_buffer_check(&sign->show->variables, error));
    if (slot->rendered && stamp == slot->stamp)
        return BXC_OK;
    outcome->card = sign->task.card->panel.model;
    outcome->card_fonts = fonts;
    outcome->card_font_count = list_held_fonts(&sign->expected, fonts);

    enum bxc_status status = bxc_live_render(slot->live, &variables, outcome, error);
    outcome->card_fonts = NULL;
    BXC_TRY(status);
    slot->rendered = true;
    slot->stamp = stamp;
    slot->waiting_for = outcome->waiting_for;
    if (outcome->waiting_for != NULL)
        return BXC_OK;
    for (size_t i = 0; i < outcome->warning_count; i++)
        tell(sign, true, outcome->warnings[i]);
    slot->refusal = slot->told_refusal = BXC_ERR_NONE;
    bxc_buffer_truncate(&slot->wanted, 0);
    bxc_put_live_area(&slot->wanted, &outcome->area);
    return bxc_buffer_check(&slot->wanted, error);
}

static enum bxc_status render_all(struct bxc_live_sign *sign)
{
    for (size_t i = 0; i < sign->slot_count; i++)
        BXC_TRY(render(sign, &sign->slots[i], &sign->task.error));
    return BXC_OK;
}

static bool is_news(const struct bxc_live_slot *slot)
{
    return !bxc_bytes_equal(bxc_buffer_bytes(&slot->wanted), bxc_buffer_bytes(&slot->accepted));
}

/* When the area is to be renewed: half way to its expiry if the interval allows, and three quarters
 * of the way in any case. */
static uint64_t renewal_ms(const struct bxc_live_sign *sign, const struct bxc_live_slot *slot)
{
    uint64_t life_ms = slot->live->area.expire_s * UINT64_C(1000);

    /* Only once while closing, or a card slower than its areas' lives would never be done with. */
    if (life_ms == 0 || !slot->held || slot->refusal != BXC_ERR_NONE ||
        slot->accepted_ms >= sign->closed_ms)
        return BXC_NEVER;
    return BXC_MIN(BXC_MAX(slot->accepted_ms + life_ms / 2, sign->next_update_ms),
                   slot->accepted_ms + life_ms * 3 / 4);
}

static bool is_due(const struct bxc_live_sign *sign, const struct bxc_live_slot *slot,
                   uint64_t now_ms)
{
    return slot->wanted.size > 0 && slot->refusal == BXC_ERR_NONE &&
           (!slot->held || is_news(slot) || now_ms >= renewal_ms(sign, slot));
}

/* ---- Asking */

static void pack_area(struct bxc_buffer *packed, const struct bxc_live_slot *slot)
{
    struct bxc_reader reader = bxc_reader_of(bxc_buffer_bytes(&slot->wanted));
    struct bxc_area area = bxc_take_live_area(&reader);

    if (!is_news(slot))
        area.speech.mode = BXC_SILENT; /* it was said the first time */
    bxc_put_live_area(packed, &area);
}

/* Fills the request with as many due areas as fit the card's buffer. False if none is due. */
static bool pack(struct bxc_live_sign *sign, struct bxc_request *request)
{
    struct bxc_buffer *packed = &sign->show->packed;
    struct bxc_message *message = &request->message;

    *message = (struct bxc_message){.command = BXC_CMD_LIVE};
    sign->more = sign->setting_up = false;
    bxc_buffer_truncate(packed, 0);
    for (size_t i = 0; i < sign->slot_count; i++) {
        struct bxc_live_slot *slot = &sign->slots[i];
        size_t before = packed->size;

        slot->in_flight = !slot->served && is_due(sign, slot, request->now_ms);
        if (!slot->in_flight)
            continue;
        pack_area(packed, slot);
        message->live.areas = bxc_buffer_bytes(packed);
        if (before > 0 && (sign->singly ||
                           bxc_request_line_size(message, request->address) > sign->frame_bytes)) {
            bxc_buffer_truncate(packed, before);
            slot->in_flight = false;
            sign->more = true;
        }
        sign->setting_up |= slot->in_flight && slot->needs_setting_up;
        slot->held &= !slot->in_flight; /* it may arrive even if no answer does */
    }
    message->live.areas = bxc_buffer_bytes(packed);
    message->live.process_mode = sign->setting_up;
    request->display_mode = sign->show->cover;
    request->exact = sign->in_round;

    uint64_t hash = bxc_bytes_hash(message->live.areas);
    sign->muddled |= request->failures > 0 && hash != sign->asked_hash;
    sign->asked_hash = hash;
    return packed->size > 0;
}

/* Whether anything has changed that has not been rendered, or been rendered and not sent. */
static bool has_work(struct bxc_live_sign *sign)
{
    for (size_t i = 0; i < sign->slot_count; i++) {
        const struct bxc_live_slot *slot = &sign->slots[i];
        uint64_t stamp;

        gather(sign, slot->live, &stamp);
        if (!slot->rendered || stamp != slot->stamp || is_due(sign, slot, 0))
            return true;
    }
    return false;
}

static uint64_t next_turn_ms(struct bxc_live_sign *sign)
{
    uint64_t turn_ms = has_work(sign) ? sign->next_update_ms : BXC_NEVER;

    for (size_t i = 0; i < sign->slot_count; i++)
        turn_ms = BXC_MIN(turn_ms, renewal_ms(sign, &sign->slots[i]));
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
    sign->missed = sign->answered = sign->checking = false;
    sign->asked_ms = now_ms;
    if (sign->unsent_ms == 0)
        sign->unsent_ms = now_ms + BXC_LIVE_UNSENT_MS;
}

/* ---- Getting to know the card */

/* An area that hangs over the panel's edge would lose digits unseen. */
static enum bxc_status check_panel(struct bxc_live_sign *sign, struct bxc_error *error)
{
    const struct bxc_panel *card = &sign->task.card->panel;
    struct bxc_error words;

    if (card->model != NULL)
        sign->frame_bytes = card->model->buffer_bytes;
    if (bxc_panel_lacks_colors(card, sign->panel, &words))
        tell(sign, true, words.message);
    if (sign->task.card->telnet)
        tell(sign, true, BXC_TELNET_ADVICE);
    for (size_t i = 0; i < sign->slot_count && card->size.width_px > 0 && !sign->show->force; i++) {
        const struct bxc_live *live = sign->slots[i].live;

        if (live->area.x_px + live->area.size.width_px > card->size.width_px ||
            live->area.y_px + live->area.size.height_px > card->size.height_px)
            return BXC_FAIL(error, BXC_DEVICE_FAILED,
                            "live %s runs off the sign, which is %ux%u (--force overrides this)",
                            live->name, card->size.width_px, card->size.height_px);
    }
    return BXC_OK;
}

static void tell_notice(void *sign, enum bxc_notice_kind kind, const char *message)
{
    (void)kind;
    tell(sign, true, message);
}

static void finish_survey(struct bxc_live_sign *sign)
{
    const struct bxc_card_profile *card = sign->task.card;
    bool knows_areas = (card->told & BXC_TOPIC_STATUS) && card->tells_live_ids;

    bxc_notices_of_survey(&sign->expected, card, (struct bxc_notice_sink){tell_notice, sign});
    for (size_t i = 0; i < sign->slot_count; i++) {
        struct bxc_live_slot *slot = &sign->slots[i];

        slot->needs_setting_up =
            !knows_areas || bxc_live_ids_have(&card->live_ids, slot->live->area.live_id);
        slot->rendered = false; /* the fonts may be others */
    }
}

/* Asks what the card is, and then what it has. Ends when that is known, or the task has failed. */
static enum bxc_task_move get_acquainted(struct bxc_live_sign *sign, struct bxc_request *request)
{
    while (sign->acquaintance != BXC_LIVE_SURVEYED && sign->task.error.status == BXC_OK) {
        bool stranger = sign->acquaintance == BXC_LIVE_STRANGER;

        if (sign->step == NULL && stranger) {
            bxc_profile_forget(request->card, BXC_TOPIC_PANEL | BXC_TOPIC_STATUS | BXC_TOPIC_FONTS);
            bxc_inquiry_init(&sign->inquiry, BXC_TOPIC_PANEL);
        } else if (sign->step == NULL) {
            bxc_survey_init(&sign->survey, &sign->expected);
        }
        sign->step = stranger ? &sign->inquiry.task : &sign->survey.task;
        if (bxc_task_ask(sign->step, request) == BXC_TASK_ASKS)
            return BXC_TASK_ASKS;
        sign->step = NULL;
        if (!stranger)
            finish_survey(sign);
        if (!stranger || check_panel(sign, &sign->task.error) == BXC_OK)
            sign->acquaintance++;
        else if (!sign->show->closing)
            tell(sign, true, sign->task.error.message);
    }
    return BXC_TASK_ENDS;
}

/* ---- Taking a turn */

static void tell_unsent(const struct bxc_live_sign *sign, const char *verb)
{
    for (size_t i = 0; i < sign->slot_count; i++) {
        const struct bxc_live_slot *slot = &sign->slots[i];
        struct bxc_error words;

        if (slot->waiting_for == NULL)
            continue;
        bxc_error_set(&words, BXC_BAD_INPUT, "live %s %s: ${%s} has no value", slot->live->name,
                      verb, slot->waiting_for);
        tell(sign, true, words.message);
    }
}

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
        if (get_acquainted(sign, request) == BXC_TASK_ASKS)
            return BXC_TASK_ASKS;
        if (task->error.status != BXC_OK)
            return BXC_TASK_ENDS;
    }
    if (sign->in_round || now_ms >= next_turn_ms(sign)) {
        if (render_all(sign) != BXC_OK)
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
        return has_work(sign) ? BXC_TASK_WAITS : end(sign);
    if (now_ms >= sign->unsent_ms) {
        if (render_all(sign) != BXC_OK) /* a value may be in, and waiting for the interval */
            return BXC_TASK_ENDS;
        tell_unsent(sign, "is blank");
        sign->unsent_ms = BXC_NEVER;
    }
    request->wake_ms = BXC_MIN(request->wake_ms, sign->unsent_ms);
    if (sign->update_count == 0 || sign->lost.status != BXC_OK ||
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
static void hear_status(struct bxc_live_sign *sign, const struct bxc_message *reply)
{
    struct bxc_bytes ids = reply->status.live_ids;

    sign->next_check_ms = sign->asked_ms + BXC_LIVE_CHECK_MS;
    for (size_t i = 0; i < sign->slot_count && reply->error == BXC_ERR_NONE; i++) {
        sign->slots[i].refusal = BXC_ERR_NONE; /* its cause may have been mended */
        if (ids.size == 0 || memchr(ids.data, sign->slots[i].live->area.live_id, ids.size) == NULL)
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
    tell(sign, true, error.message);
}

static bool hear(struct bxc_task *task, const struct bxc_message *reply)
{
    struct bxc_live_sign *sign = (struct bxc_live_sign *)task;

    if (sign->lost.status != BXC_OK)
        tell(sign, false, "answering again");
    sign->lost.status = BXC_OK;
    if (sign->step != NULL)
        return bxc_task_hear(sign->step, reply);
    if (sign->checking) {
        hear_status(sign, reply);
        return true;
    }

    /* One at a time from now on, to find the area at fault and let the others through. */
    if (reply->error != BXC_ERR_NONE && !sign->singly) {
        sign->singly = true;
        return true;
    }
    for (size_t i = 0; i < sign->slot_count; i++) {
        struct bxc_live_slot *slot = &sign->slots[i];

        slot->served |= slot->in_flight;
        if (slot->in_flight && reply->error != BXC_ERR_NONE) {
            hear_refusal(sign, slot, reply->error);
        } else if (slot->in_flight) {
            bxc_buffer_truncate(&slot->accepted, 0);
            bxc_put_bytes(&slot->accepted, bxc_buffer_bytes(&slot->wanted));
            slot->accepted_ms = sign->asked_ms;
            slot->held = !sign->muddled;
            slot->needs_setting_up = false;
        } else if (sign->setting_up) {
            slot->held = false; /* the document does not say whether that clears the others */
        }
    }
    if (sign->update_count++ == 0)
        sign->next_check_ms = sign->asked_ms + BXC_LIVE_CHECK_MS;
    sign->answered = sign->in_round = true;
    sign->muddled = false;
    return true;
}

static void miss(struct bxc_task *task, const struct bxc_error *why)
{
    struct bxc_live_sign *sign = (struct bxc_live_sign *)task;
    struct bxc_error error;

    forget_card(sign);
    sign->missed = true;
    sign->step = NULL;
    sign->acquaintance = BXC_LIVE_STRANGER; /* it may come back as another card */
    if (sign->show->closing) {
        sign->closed_ms = BXC_NEVER;
        task->error = *why;
        return;
    }
    bxc_error_set(&error, BXC_DEVICE_FAILED, "%s; still trying", why->message);
    if (sign->lost.status == BXC_OK)
        tell(sign, true, error.message);
    sign->lost = *why;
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
        .frame_bytes = model != NULL ? model->buffer_bytes : BXC_5K_BUFFER_BYTES,
    };
    bxc_expect_source(&sign->expected, compiled);
    bxc_expect_fonts_of(&sign->expected, compiled->files);
    if (sign->slots == NULL) {
        (void)BXC_NO_MEMORY(&sign->task.error);
        return;
    }
    for (; sign->slot_count < compiled->live_count; sign->slot_count++) {
        const struct bxc_live *live = &compiled->live[sign->slot_count];

        sign->slots[sign->slot_count] =
            (struct bxc_live_slot){live, .needs_setting_up = !show->trusting};
        for (size_t i = 0; i < live->variable_count; i++)
            bxc_feed_declare(&show->feed, live->variables[i], &sign->task.error);
    }
}

void bxc_live_sign_tell_unsent(const struct bxc_live_sign *sign)
{
    tell_unsent(sign, "was not sent");
}

void bxc_live_sign_clear(struct bxc_live_sign *sign)
{
    for (size_t i = 0; i < sign->slot_count; i++) {
        bxc_buffer_clear(&sign->slots[i].wanted);
        bxc_buffer_clear(&sign->slots[i].accepted);
    }
    free(sign->slots);
    if (sign->show != NULL)
        bxc_feed_own_clear(&sign->show->feed, &sign->own);
    *sign = (struct bxc_live_sign){0};
}
