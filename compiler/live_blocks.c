/* Live blocks: everything about them that can be settled before their values are known. */
#include <stdlib.h>
#include <string.h>

#include "base/message.h"
#include "compiler/live_plan.h"

enum {
    SURE_LIVE_AREAS = 5, /* the vendor's site gives every model five; its document gives 5K eight */
    LEAST_STALE_EXPIRY_S = 30, /* so that renewing an area does not keep a slow line busy */
};

/* ---- Variables */

static void add_variable(struct bxc_pass *pass, const char *name, struct bxc_live *live,
                         struct bxc_buffer *names)
{
    if (bxc_counters_find(live->plan->counters, name) != nullptr) {
        live->counts_days = true;
        return;
    }
    if (names->size > BXC_LIVE_MAX_VARIABLES * sizeof name)
        return;

    const char *shared = (const char *)bxc_source_share(pass->source, bxc_bytes_of(name)).data;
    for (size_t at = 0; at < names->size; at += sizeof shared) {
        if (memcmp(names->data + at, &shared, sizeof shared) == 0)
            return;
    }
    BXC_PUT_VALUE(names, shared);
}

static void add_variables(struct bxc_pass *pass, const struct bxc_node *block,
                          struct bxc_live *live, struct bxc_buffer *names)
{
    struct bxc_segment segment;

    for (const struct bxc_clause *clause = block->clauses; clause != nullptr; clause = clause->next)
        add_variable(pass, clause->name, live, names);
    for (const struct bxc_node *node = block->children; node != nullptr; node = node->next) {
        if (node->clauses != nullptr)
            add_variables(pass, node, live, names);
        if (!bxc_node_is_text(node) || node->arguments == nullptr)
            continue;
        live->shows_clock |= strstr(node->arguments->text, "\\D") != nullptr;
        for (struct bxc_bytes rest = bxc_bytes_of(node->arguments->text);
             bxc_template_next(&rest, true, &segment);) {
            if (segment.name[0] != '\0')
                add_variable(pass, segment.name, live, names);
        }
    }
}

static void list_variables(struct bxc_pass *pass, const struct bxc_node *block,
                           struct bxc_live *live)
{
    struct bxc_buffer names = {};

    add_variables(pass, block, live, &names);

    struct bxc_bytes list = bxc_source_share(pass->source, bxc_buffer_bytes(&names));
    live->variables = (const void *)list.data;
    live->variable_count = list.size / sizeof *live->variables;
    bxc_source_release(pass->source, &names);
    if (live->variable_count > BXC_LIVE_MAX_VARIABLES)
        bxc_error_at(pass->diagnostics, block->place,
                     "too many variables: the limit for a live area is %d", BXC_LIVE_MAX_VARIABLES);
}

static void read_stale(struct bxc_pass *pass, const struct bxc_node *block, struct bxc_live *live)
{
    const struct bxc_node *node = bxc_node_first(block, "stale");
    const char *text =
        node != nullptr && node->arguments != nullptr ? bxc_pass_value(pass, node) : nullptr;
    struct bxc_error error;

    if (text == nullptr)
        return;
    if (bxc_parse_duration(text, &live->stale_ms, &error) != BXC_OK)
        bxc_error_at(pass->diagnostics, bxc_node_value_place(node), "%s", error.message);
    else if (live->stale_ms == 0)
        bxc_error_at(pass->diagnostics, bxc_node_value_place(node),
                     "no value would ever be shown; leave 'stale' out to keep values for ever");
    else if (live->variable_count == 0)
        bxc_warn_at(pass->diagnostics, BXC_WARN_NO_EFFECT, node->place,
                    "'stale' has no effect, as this area takes no value from a feed");
}

/* ---- Variants */

static void settle_run(struct bxc_pass *pass, const struct bxc_live *live,
                       const struct bxc_node *block, struct bxc_area *area)
{
    const struct bxc_node *run = bxc_node_first(block, "run");
    bool expires = bxc_node_first(block, "expire") != nullptr;

    /* Only the card can drop a stale value once the computer or the line has failed. */
    if (live->stale_ms > 0 && run == nullptr && !expires)
        area->expire_s =
            (uint16_t)BXC_MIN(BXC_MAX(live->stale_ms / 1000, LEAST_STALE_EXPIRY_S), UINT16_MAX);
    if (run == nullptr && area->expire_s > 0)
        area->run = BXC_RUN_UNTIL_EXPIRED;
    if (run != nullptr && area->run == BXC_RUN_UNTIL_EXPIRED && !expires)
        bxc_error_at(pass->diagnostics, bxc_node_value_place(run),
                     "this needs a time as well, as in: expire 30s");
}

static void check_size(struct bxc_pass *pass, const struct bxc_area_block *compiled, size_t limit)
{
    struct bxc_buffer scratch = {};
    size_t size = bxc_live_line_size(&compiled->area, &scratch);
    const struct bxc_model *model = pass->setup->panel.model;

    bxc_source_release(pass->source, &scratch);
    if (size <= limit)
        return;
    bxc_error_at(pass->diagnostics, bxc_node_place_of(compiled->block, "text"),
                 "this live area takes %zu bytes to send, and a %s has room for %zu%s", size,
                 model != nullptr ? model->name : _("card"), limit,
                 compiled->alphabet != nullptr
                     ? _("; in a typeface each character of a value takes 14, so make the widths "
                         "smaller or share the text among several areas")
                     : "");
}

/* A value may hold characters for either of the card's fonts. */
static void note_value_fonts(struct bxc_pass *pass, const struct bxc_area_block *compiled,
                             struct bxc_live *live)
{
    const struct bxc_node *node = compiled->block->children;

    while (node != nullptr && !(node->has_variables && bxc_node_is_text(node)))
        node = node->next;
    if (node == nullptr || bxc_node_first(compiled->block, "typeface") != nullptr)
        return;
    bxc_pass_use(pass, compiled->style.narrow_font);
    if (live->value_font.text[0] == '\0')
        live->value_font = compiled->style.wide_font;
}

static void compile_variants(struct bxc_pass *pass, struct bxc_live *live,
                             struct bxc_live_plan *plan)
{
    struct bxc_arena *arena = &pass->source->arena;
    size_t count = plan->variants.count;
    struct bxc_area *areas = bxc_arena_alloc(arena, count, sizeof *areas);

    plan->compiled = bxc_arena_alloc(arena, count, sizeof *plan->compiled);
    live->variants = areas;
    for (size_t i = 0; i < count && !bxc_pass_stopped(pass); i++) {
        const struct bxc_node *block = plan->variants.blocks[i];
        struct bxc_area_block *compiled = &plan->compiled[i];

        if (block == nullptr)
            continue;

        struct bxc_allowance allowance = bxc_pass_allow(pass, block);
        *compiled = bxc_compile_area(pass, block, plan->block);
        bxc_pass_restore(pass, allowance);
        settle_run(pass, live, block, &compiled->area);
        check_size(pass, compiled, plan->limit_bytes);
        note_value_fonts(pass, compiled, live);
        compiled->area.text = bxc_source_share(pass->source, compiled->area.text);
        compiled->area.speech.text = (struct bxc_bytes){};
        areas[live->variant_count++] = compiled->area;
    }
}

/* Checks the block's variants against the areas of earlier blocks, an array, and adds them to it.
 */
static void check_overlaps(struct bxc_pass *pass, const struct bxc_live_plan *plan,
                           struct bxc_buffer *placed)
{
    size_t earlier = placed->size / sizeof *plan->compiled;

    for (size_t i = 0; i < plan->variants.count && !placed->failed; i++) {
        BXC_PUT_VALUE(placed, plan->compiled[i]);
        if (!placed->failed)
            bxc_check_overlap(pass, (const void *)placed->data, earlier + 1);
        bxc_buffer_truncate(placed, earlier * sizeof *plan->compiled);
    }
    bxc_put_bytes(placed, (struct bxc_bytes){(const uint8_t *)plan->compiled,
                                             plan->variants.count * sizeof *plan->compiled});
}

/* ---- Blocks */

static const char *read_name(struct bxc_pass *pass, const struct bxc_node *block, size_t index)
{
    const char *name = block->arguments != nullptr ? bxc_pass_value(pass, block)
                                                   : bxc_arena_format(&pass->scratch, "%zu", index);

    if (name == nullptr)
        return "";
    bxc_pass_claim(pass, bxc_arena_message(&pass->scratch, "live area '%.60s'", name), block);
    return (const char *)bxc_source_share(pass->source, bxc_bytes_of(name)).data;
}

static void compile_block(struct bxc_pass *pass, struct bxc_live_plan *plan, size_t index,
                          struct bxc_live *live)
{
    const struct bxc_node *block = plan->block;
    const struct bxc_model *model = pass->setup->panel.model;
    struct bxc_allowance allowance = bxc_pass_allow(pass, block);

    live->plan = plan;
    live->name = read_name(pass, block, index);
    plan->limit_bytes = bxc_live_limit(model);
    plan->variants = bxc_variants_of(pass, block);
    live->when_count = plan->variants.branch_count;
    list_variables(pass, block, live);
    read_stale(pass, block, live);
    compile_variants(pass, live, plan);
    if (index == SURE_LIVE_AREAS && (model == nullptr || index < model->max_live_areas))
        bxc_warn_at(pass->diagnostics, BXC_WARN_LIVE_COUNT, block->place,
                    "the vendor gives some cards only %d live areas", SURE_LIVE_AREAS);
    bxc_pass_restore(pass, allowance);
    if (live->variant_count > 0)
        live->area = live->variants[0];
    live->area.text = (struct bxc_bytes){};
}

static size_t most_areas(const struct bxc_pass *pass)
{
    return pass->setup->panel.model != nullptr ? pass->setup->panel.model->max_live_areas
                                               : BXC_NOT_LIVE;
}

/* Those that chose an id keep it, and the rest take the free ones in order. */
static void assign_ids(struct bxc_pass *pass, struct bxc_live *items, size_t count)
{
    bool taken[BXC_NOT_LIVE + 1] = {false};
    uint8_t next = 0;

    for (size_t i = 0; i < count; i++) {
        const struct bxc_node *id = bxc_node_first(items[i].plan->block, "id");
        uint8_t number = items[i].area.live_id;

        if (number == BXC_NOT_LIVE)
            continue;
        taken[number] = true;
        bxc_pass_claim(pass, bxc_arena_message(&pass->scratch, "live id %u", number), id);
        if (number >= most_areas(pass))
            bxc_error_at(pass->diagnostics, bxc_node_value_place(id),
                         "this card's live areas have the ids 0 to %zu", most_areas(pass) - 1);
    }
    for (size_t i = 0; i < count; i++) {
        while (taken[next])
            next++;
        if (items[i].area.live_id == BXC_NOT_LIVE)
            items[i].area.live_id = next++;
    }
}

/* The items are in the order of their ids. One warning is enough. */
static void check_ids(struct bxc_pass *pass, const struct bxc_live *items, size_t count)
{
    size_t most = bxc_model_utmost().max_live_areas;
    size_t i = 0;

    while (i < count && i < most && items[i].area.live_id == i)
        i++;
    if (i == count || bxc_pass_failed(pass))
        return;

    size_t highest = items[count - 1].area.live_id;
    const struct bxc_node *block = items[highest >= most ? count - 1 : i].plan->block;
    struct bxc_allowance allowance = bxc_pass_allow(pass, block);
    if (highest >= most)
        bxc_warn_at(pass->diagnostics, BXC_WARN_MODEL_LIMIT, bxc_node_place_of(block, "id"),
                    "no model takes live id %zu: the most is %zu live areas, with the ids 0 to %zu",
                    highest, most, most - 1);
    else
        bxc_warn_at(pass->diagnostics, BXC_WARN_LIVE_ID, bxc_node_place_of(block, "id"),
                    "live ids should count up from 0, and no area has id %zu; a card may not show "
                    "this one",
                    i);
    bxc_pass_restore(pass, allowance);
}

static int compare_ids(const void *a, const void *b)
{
    return ((const struct bxc_live *)a)->area.live_id - ((const struct bxc_live *)b)->area.live_id;
}

static const struct bxc_live_blocks *make_all(struct bxc_pass *pass, struct bxc_counters counters)
{
    size_t room = BXC_MIN(bxc_node_count(pass->root, "live"), most_areas(pass));
    struct bxc_live_blocks *all = bxc_arena_alloc(&pass->source->arena, 1, sizeof *all);
    struct bxc_live *items = bxc_arena_alloc(&pass->source->arena, room, sizeof *items);
    struct bxc_live_plan *plans = bxc_arena_alloc(&pass->source->arena, room, sizeof *plans);
    struct bxc_buffer placed = {};
    const struct bxc_node *block = bxc_node_first(pass->root, "live");
    size_t count = 0;

    if (all == nullptr || items == nullptr || plans == nullptr)
        return nullptr;
    for (; count < room && !bxc_pass_stopped(pass); count++, block = bxc_node_next(block)) {
        plans[count] = (struct bxc_live_plan){pass->setup, block, .counters = counters};
        compile_block(pass, &plans[count], count, &items[count]);
        if (!bxc_pass_stopped(pass))
            check_overlaps(pass, &plans[count], &placed);
    }
    bxc_source_release(pass->source, &placed);
    if (bxc_pass_stopped(pass))
        return all;
    if (block != nullptr)
        bxc_error_at(pass->diagnostics, block->place, "too many live areas: this card takes %zu",
                     room);
    assign_ids(pass, items, count);
    qsort(items, count, sizeof *items, compare_ids);
    check_ids(pass, items, count);
    *all = (struct bxc_live_blocks){items, count, bxc_pass_take_uses(pass)};
    return all;
}

const struct bxc_live_blocks *bxc_compile_live(struct bxc_pass *pass)
{
    struct bxc_counters counters = bxc_compile_counters(pass);
    struct bxc_buffer key = {};

    bxc_put_text(&key, "live");
    BXC_PUT_VALUE(&key, counters.items);
    BXC_PUT_VALUE(&key, pass->setup);
    for (const struct bxc_node *block = bxc_node_first(pass->root, "live"); block != nullptr;
         block = bxc_node_next(block))
        bxc_pass_put_values(pass, &key, block, true);

    const struct bxc_live_blocks *all = bxc_source_recall(pass->source, &key);
    if (all == nullptr) {
        all = make_all(pass, counters);
        bxc_pass_remember(pass, &key, all);
    }
    bxc_source_release(pass->source, &key);
    return all;
}

void bxc_check_live_overlap(struct bxc_pass *pass, const struct bxc_area_block *area)
{
    for (size_t i = 0; area->placed && i < pass->live->count; i++) {
        const struct bxc_live *live = &pass->live->items[i];
        bool overlaps = false;

        for (size_t j = 0; j < live->variant_count; j++)
            overlaps |= live->variants[j].size.width_px > 0 &&
                        bxc_areas_overlap(&live->variants[j], &area->area);
        if (overlaps)
            bxc_warn_at(pass->diagnostics, BXC_WARN_LIVE_OVERLAP, area->block->place,
                        "this area overlaps live area '%.60s', and a card shows the two together "
                        "only if they are apart",
                        live->name);
    }
}
