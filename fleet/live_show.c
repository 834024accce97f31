/* What a sign's live areas should show, and what its user is told about that. */
#include "base/message.h"
#include "base/system_clock.h"
#include "fleet/live_parts.h"

void bxc_live_show_clear(struct bxc_live_show *show)
{
    bxc_feed_clear(&show->feed);
    bxc_live_render_clear(&show->render);
    bxc_buffer_clear(&show->packed);
}

void bxc_live_tell(const struct bxc_live_sign *sign, bool trouble, const char *message)
{
    if (sign->show->tell != nullptr)
        sign->show->tell(sign->show->context, sign, trouble, message);
}

void bxc_live_update_date(struct bxc_live_show *show, uint64_t now_ms)
{
    enum { MINUTE_S = 60 };
    struct bxc_error ignored;

    if (now_ms < show->today_until_ms)
        return;

    struct bxc_moment now = show->clock != nullptr ? show->clock() : bxc_moment_now();
    int32_t left_s = BXC_MIN(BXC_DAY_SECONDS - bxc_time_seconds(now.time), MINUTE_S);
    show->today = show->clock != nullptr || bxc_clock_check(&ignored) == BXC_OK
                      ? now.date
                      : (struct bxc_date){};
    show->today_until_ms = now_ms + (uint64_t)BXC_MAX(left_s, 1) * 1000;
}

struct bxc_live_values bxc_live_values_of(const struct bxc_live_sign *sign)
{
    return (struct bxc_live_values){&sign->show->feed,         &sign->own,
                                    sign->variables,           (int64_t)sign->asked_ms,
                                    (int64_t)sign->started_ms, sign->show->today,
                                    sign->show->spoken_stamp,  sign->lacks_pictures};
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

static void tell_stale(const struct bxc_live_sign *sign, const struct bxc_live_slot *slot,
                       uint64_t stale_before)
{
    uint64_t news = slot->basis.stale & slot->basis.heard & ~stale_before;
    struct bxc_buffer names = {};
    struct bxc_buffer span = {};
    struct bxc_buffer words = {};

    if (news == 0)
        return;
    for (size_t i = 0; i < slot->live->variable_count; i++) {
        if (news >> i & 1)
            bxc_put_format(&names, " ${%s}", slot->live->variables[i]);
    }
    bxc_put_duration(&span, slot->live->stale_ms);
    bxc_put_message(&words, "live %s: nothing has been heard of%s for %s", slot->live->name,
                    bxc_buffer_text(&names), bxc_buffer_text(&span));
    bxc_buffer_clear(&names);
    bxc_buffer_clear(&span);
    bxc_put_text(&words, slot->waiting_for != nullptr ? _(", so the area is taken off") : "");
    bxc_live_tell(sign, true, bxc_buffer_text(&words));
    bxc_buffer_clear(&words);
}

static enum bxc_status render_for_card(const struct bxc_live_sign *sign, struct bxc_live_slot *slot,
                                       const struct bxc_live_values *values,
                                       struct bxc_live_render *outcome, struct bxc_error *error)
{
    struct bxc_font_entry fonts[BXC_EXPECTED_FILES];

    outcome->card = sign->task.card != nullptr ? sign->task.card->panel.model : nullptr;
    outcome->card_fonts = fonts;
    outcome->card_font_count = list_held_fonts(&sign->expected, fonts);

    enum bxc_status status = bxc_live_slot_render(slot, values, outcome, error);
    outcome->card_fonts = nullptr;
    return status;
}

enum bxc_status bxc_live_sign_try(const struct bxc_live_sign *sign, size_t index,
                                  const struct bxc_live_values *values,
                                  struct bxc_live_render *outcome, struct bxc_error *error)
{
    struct bxc_live_slot slot;
    enum bxc_status status = bxc_live_slot_init(&slot, sign->slots[index].live)
                                 ? render_for_card(sign, &slot, values, outcome, error)
                                 : BXC_NO_MEMORY(error);

    bxc_live_slot_clear(&slot);
    return status;
}

static enum bxc_status render(struct bxc_live_sign *sign, struct bxc_live_slot *slot,
                              struct bxc_error *error)
{
    struct bxc_live_render *outcome = &sign->show->render;
    struct bxc_live_values values = bxc_live_values_of(sign);
    uint64_t stale_before = slot->basis.stale;
    uint64_t stale_ms = 0;

    if (!bxc_live_slot_is_behind(slot, &values, &stale_ms))
        return BXC_OK;
    BXC_TRY(render_for_card(sign, slot, &values, outcome, error));
    for (size_t i = 0; i < outcome->warning_count; i++)
        bxc_live_tell(sign, true, outcome->warnings[i]);
    tell_stale(sign, slot, stale_before);
    return BXC_OK;
}

enum bxc_status bxc_live_render_all(struct bxc_live_sign *sign)
{
    for (size_t i = 0; i < sign->slot_count; i++)
        BXC_TRY(render(sign, &sign->slots[i], &sign->task.error));
    return BXC_OK;
}

void bxc_live_tell_waiting(const struct bxc_live_sign *sign, const char *verb)
{
    for (size_t i = 0; i < sign->slot_count; i++) {
        const struct bxc_live_slot *slot = &sign->slots[i];
        struct bxc_error words;

        if (slot->waiting_for == nullptr)
            continue;
        bxc_error_set(&words, BXC_BAD_INPUT, "live %s %s: ${%s} has no value", slot->live->name,
                      verb, slot->waiting_for);
        bxc_live_tell(sign, true, words.message);
    }
}

void bxc_live_sign_tell_unsent(const struct bxc_live_sign *sign)
{
    bxc_live_tell_waiting(sign, _("was not sent"));
}
