#include "fleet/live_slot.h"

#include <stdlib.h>

#include "formats/message.h"
#include "formats/text.h"

bool bxc_live_slot_init(struct bxc_live_slot *slot, const struct bxc_live *live)
{
    *slot = (struct bxc_live_slot){.live = live};
    if (live->when_count > 0)
        slot->said = calloc(live->when_count, sizeof *slot->said);
    return live->when_count == 0 || slot->said != nullptr;
}

void bxc_live_slot_clear(struct bxc_live_slot *slot)
{
    bxc_buffer_clear(&slot->wanted);
    bxc_buffer_clear(&slot->spoken);
    bxc_buffer_clear(&slot->accepted);
    free(slot->said);
    slot->said = nullptr;
}

static void copy(struct bxc_buffer *to, const struct bxc_buffer *from)
{
    bxc_buffer_truncate(to, 0);
    bxc_put_bytes(to, bxc_buffer_bytes(from));
}

static struct bxc_area area_in(const struct bxc_buffer *bytes)
{
    struct bxc_reader reader = bxc_reader_of(bxc_buffer_bytes(bytes));

    return bxc_take_live_area(&reader);
}

void bxc_live_slot_inherit(struct bxc_live_slot *slot, const struct bxc_live_slot *old)
{
    copy(&slot->wanted, &old->wanted);
    copy(&slot->accepted, &old->accepted);
    slot->accepted_ms = old->accepted_ms;
    slot->life_ms = old->life_ms;
    slot->held = old->held;
    slot->on_card = old->on_card;
    slot->undeletable = old->undeletable;
    slot->needs_setting_up = old->needs_setting_up;

    /* The `when`s may have been rearranged, so each is taken to have said the latest words. */
    for (size_t i = 0; old->cue > 0 && i < slot->live->when_count; i++)
        slot->said[i] = old->said[old->cue - 1];
}

/* ---- Values */

/* Fills in `items`, if that is not null, with a place for each variable. */
static struct bxc_live_basis gather(const struct bxc_live_slot *slot,
                                    const struct bxc_live_values *values,
                                    struct bxc_variable *items, uint64_t *stale_ms)
{
    const struct bxc_live *live = slot->live;
    struct bxc_live_basis basis = {.day = live->counts_days && bxc_date_valid(values->today)
                                              ? bxc_date_days(values->today)
                                              : INT32_MIN};

    for (size_t i = 0; i < live->variable_count; i++) {
        const char *name = live->variables[i];
        const struct bxc_feed_value *value =
            bxc_feed_get(values->feed, values->own, bxc_feed_find(values->feed, name));
        bool heard = value->stamp > 0;
        const char *text =
            heard ? bxc_buffer_text(&value->text) : bxc_variables_get(values->fixed, name);
        bool perishes = live->stale_ms > 0 && (heard || text == nullptr);
        int64_t end_ms = (heard ? value->heard_ms : values->started_ms) + live->stale_ms;
        bool stale = perishes && values->now_ms >= end_ms;

        basis.stamp = BXC_MAX(basis.stamp, value->stamp);
        basis.heard |= (uint64_t)heard << i;
        basis.stale |= (uint64_t)stale << i;
        if (perishes && !(stale && (slot->basis.stale >> i & 1)))
            *stale_ms = BXC_MIN(*stale_ms, (uint64_t)BXC_MAX(end_ms, 0));
        if (items != nullptr)
            items[i] = (struct bxc_variable){name, stale || value->missing ? nullptr : text};
    }
    return basis;
}

bool bxc_live_slot_is_behind(const struct bxc_live_slot *slot, const struct bxc_live_values *values,
                             uint64_t *stale_ms)
{
    struct bxc_live_basis basis = gather(slot, values, nullptr, stale_ms);

    return !slot->rendered || basis.stamp != slot->basis.stamp ||
           basis.stale != slot->basis.stale || basis.day != slot->basis.day;
}

/* ---- Rendering */

static bool calls_pictures(const struct bxc_area *area)
{
    struct bxc_text_item item;

    for (struct bxc_text_reader text = {.rest = area->text}; bxc_text_read(&text, &item);) {
        if (item.kind == BXC_TEXT_PICTURE)
            return true;
    }
    return false;
}

static void withhold(struct bxc_live_render *render)
{
    render->absent = true;
    render->area.text = bxc_bytes_of(" ");
    render->area.speech.mode = BXC_SILENT;
}

/* For values that were spoken before a restart: the area is sent as one that the card has had. */
static void take_as_spoken(struct bxc_live_slot *slot)
{
    if (slot->cue > 0)
        slot->said[slot->cue - 1] = slot->words;
    else if (slot->wanted.size > 0 && !slot->on_card)
        copy(&slot->accepted, &slot->wanted);
}

static void note_speech(struct bxc_live_slot *slot, struct bxc_live_render *render)
{
    struct bxc_area *area = &render->area;

    for (size_t i = 0; i < slot->live->when_count; i++) {
        if (!(render->holding >> i & 1))
            slot->said[i] = 0;
    }
    slot->cue = render->absent ? 0 : render->cue;
    if (slot->cue == 0)
        return;
    slot->words = bxc_bytes_hash(render->words) | 1;
    bxc_buffer_truncate(&slot->spoken, 0);
    bxc_put_live_area(&slot->spoken, area);
    area->speech.mode = BXC_SILENT;
}

/* Whether the feed has let go of the variable that the area lacks. Until then, an area of this id
 * that was on the card already is left alone: it may be from a run that had other values. */
static bool is_given_up(const struct bxc_live_slot *slot)
{
    for (size_t i = 0; i < slot->live->variable_count; i++) {
        if (slot->live->variables[i] == slot->waiting_for)
            return (slot->basis.heard | slot->basis.stale) >> i & 1;
    }
    return true;
}

static void want(struct bxc_live_slot *slot, const struct bxc_live_render *render)
{
    const struct bxc_area *area = &render->area;

    if (slot->wanted.size > 0) {
        struct bxc_area before = area_in(&slot->wanted);

        slot->needs_setting_up |= before.x_px != area->x_px || before.y_px != area->y_px ||
                                  !bxc_size_equal(before.size, area->size);
    }
    slot->refusal = slot->told_refusal = BXC_ERR_NONE;
    bxc_buffer_truncate(&slot->wanted, 0);
    if (render->absent && is_given_up(slot))
        slot->on_card |= slot->needs_setting_up;
    if (!render->absent || slot->undeletable)
        bxc_put_live_area(&slot->wanted, area);
}

enum bxc_status bxc_live_slot_render(struct bxc_live_slot *slot,
                                     const struct bxc_live_values *values,
                                     struct bxc_live_render *render, struct bxc_error *error)
{
    struct bxc_variable items[BXC_LIVE_MAX_VARIABLES];
    struct bxc_variables variables = {items, slot->live->variable_count, nullptr};
    uint64_t stale_ms = 0;
    struct bxc_live_basis basis = gather(slot, values, items, &stale_ms);

    render->today = values->today;
    BXC_TRY(bxc_live_render(slot->live, &variables, render, error));
    slot->rendered = true;
    slot->basis = basis;
    slot->waiting_for = render->waiting_for;
    if (values->lacks_pictures && calls_pictures(&render->area))
        withhold(render);
    note_speech(slot, render);
    want(slot, render);
    if (basis.heard != 0 && basis.stale == 0 && basis.stamp <= values->spoken_stamp)
        take_as_spoken(slot);
    BXC_TRY(bxc_buffer_check(&slot->spoken, error));
    return bxc_buffer_check(&slot->wanted, error);
}

/* ---- Sending */

static bool looks_new(const struct bxc_live_slot *slot)
{
    return !bxc_bytes_equal(bxc_buffer_bytes(&slot->wanted), bxc_buffer_bytes(&slot->accepted));
}

static bool has_words(const struct bxc_live_slot *slot)
{
    return slot->cue > 0 && slot->said[slot->cue - 1] != slot->words;
}

bool bxc_live_slot_has_news(const struct bxc_live_slot *slot)
{
    return looks_new(slot) || has_words(slot);
}

void bxc_live_slot_put(const struct bxc_live_slot *slot, struct bxc_buffer *out)
{
    struct bxc_area area = area_in(has_words(slot) ? &slot->spoken : &slot->wanted);

    if (!bxc_live_slot_has_news(slot))
        area.speech.mode = BXC_SILENT;
    bxc_put_live_area(out, &area);
}

void bxc_live_slot_accept(struct bxc_live_slot *slot, uint64_t sent_ms)
{
    copy(&slot->accepted, &slot->wanted);
    slot->accepted_ms = sent_ms;
    slot->life_ms = area_in(&slot->accepted).expire_s * 1000U;
    slot->needs_setting_up = false;
    if (slot->cue > 0)
        slot->said[slot->cue - 1] = slot->words;
}
