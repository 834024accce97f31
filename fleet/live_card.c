/* Getting to know a card before it is fed: its panel, its fonts, and the areas that it has. */
#include "fleet/live_parts.h"

/* An area that hangs over the panel's edge would lose digits unseen. */
static bool runs_off(const struct bxc_live *live, struct bxc_size panel)
{
    for (const struct bxc_area *area = live->variants; area < live->variants + live->variant_count;
         area++) {
        if (area->x_px + area->size.width_px > panel.width_px ||
            area->y_px + area->size.height_px > panel.height_px)
            return true;
    }
    return false;
}

const struct bxc_live *bxc_live_find_overhang(const struct bxc_live_sign *sign)
{
    struct bxc_size panel = sign->task.card->panel.size;

    for (size_t i = 0; i < sign->slot_count && panel.width_px > 0 && !sign->show->force; i++) {
        if (runs_off(sign->slots[i].live, panel))
            return sign->slots[i].live;
    }
    return nullptr;
}

static enum bxc_status check_panel(struct bxc_live_sign *sign, struct bxc_error *error)
{
    const struct bxc_panel *card = &sign->task.card->panel;
    const struct bxc_live *overhang = bxc_live_find_overhang(sign);
    struct bxc_error words;

    if (card->model != nullptr)
        sign->frame_bytes = card->model->buffer_bytes;
    if (bxc_panel_lacks_colors(card, sign->panel, &words))
        bxc_live_tell(sign, true, words.message);
    if (sign->task.card->telnet)
        bxc_live_tell(sign, true, BXC_TELNET_ADVICE);
    if (overhang != nullptr)
        return BXC_FAIL(error, BXC_DEVICE_FAILED,
                        "live %s runs off the sign, which is %ux%u (--force overrides this)",
                        overhang->name, card->size.width_px, card->size.height_px);
    return BXC_OK;
}

static void tell_notice(void *sign, enum bxc_notice_kind, const char *message)
{
    bxc_live_tell(sign, true, message);
}

static void finish_survey(struct bxc_live_sign *sign)
{
    const struct bxc_card_profile *card = sign->task.card;
    bool knows_areas = (card->told & BXC_TOPIC_STATUS) && card->tells_live_ids;

    if (!sign->show->watched)
        bxc_notices_of_survey(&sign->expected, card, (struct bxc_notice_sink){tell_notice, sign});
    for (size_t i = 0; i < sign->slot_count; i++) {
        struct bxc_live_slot *slot = &sign->slots[i];
        bool there = !knows_areas || bxc_live_ids_have(&card->live_ids, slot->live->area.live_id);

        slot->held &= there;
        if (!slot->held)
            slot->needs_setting_up = there;
        slot->rendered = false; /* the fonts may be others */
    }
}

enum bxc_task_move bxc_live_get_acquainted(struct bxc_live_sign *sign, struct bxc_request *request)
{
    while (sign->acquaintance != BXC_LIVE_SURVEYED && sign->task.error.status == BXC_OK) {
        bool stranger = sign->acquaintance == BXC_LIVE_STRANGER;

        if (sign->step == nullptr && stranger) {
            bxc_profile_forget(request->card, BXC_TOPIC_PANEL | BXC_TOPIC_STATUS | BXC_TOPIC_FONTS);
            bxc_inquiry_init(&sign->inquiry, BXC_TOPIC_PANEL);
        } else if (sign->step == nullptr) {
            bxc_survey_init(&sign->survey, &sign->expected);
        }
        sign->step = stranger ? &sign->inquiry.task : &sign->survey.task;
        if (bxc_task_ask(sign->step, request) == BXC_TASK_ASKS)
            return BXC_TASK_ASKS;
        sign->step = nullptr;
        if (!stranger)
            finish_survey(sign);
        if (!stranger || check_panel(sign, &sign->task.error) == BXC_OK)
            sign->acquaintance++;
        else if (!sign->show->closing && !sign->show->watched)
            bxc_live_tell(sign, true, sign->task.error.message);
    }
    return BXC_TASK_ENDS;
}
