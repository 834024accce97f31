/* Live blocks: everything about them that can be settled before their values are known. */
#include <stdlib.h>
#include <string.h>

#include "base/unicode.h"
#include "compiler/blocks.h"
#include "compiler/live_plan.h"

enum {
    SURE_LIVE_AREAS = 5, /* the vendor's site gives every model five; its document gives 5K eight */
    MARK_MAX_BYTES = 32,
};

static void add_variable(struct bxc_pass *pass, const char *name, struct bxc_buffer *names)
{
    const char *shared = (const char *)bxc_source_share(pass->source, bxc_bytes_of(name)).data;

    for (size_t at = 0; at < names->size; at += sizeof shared) {
        if (memcmp(names->data + at, &shared, sizeof shared) == 0)
            return;
    }
    BXC_PUT_VALUE(names, shared);
}

static void list_variables(struct bxc_pass *pass, const struct bxc_node *block,
                           struct bxc_live *live)
{
    const size_t most_bytes = BXC_LIVE_MAX_VARIABLES * sizeof *live->variables;
    struct bxc_buffer names = {0};
    struct bxc_segment segment;

    for (const struct bxc_node *node = block->children; node != NULL; node = node->next) {
        if (!bxc_node_is_text(node) || node->arguments == NULL)
            continue;
        live->shows_clock |= strstr(node->arguments->text, "\\D") != NULL;
        for (struct bxc_bytes rest = bxc_bytes_of(node->arguments->text);
             bxc_template_next(&rest, true, &segment);) {
            if (segment.name[0] != '\0' && names.size <= most_bytes)
                add_variable(pass, segment.name, &names);
        }
    }
    if (names.size > most_bytes)
        bxc_error_at(pass->diagnostics, block->place,
                     "too many variables: the limit for a live area is %d", BXC_LIVE_MAX_VARIABLES);

    struct bxc_bytes list = bxc_source_share(pass->source, bxc_buffer_bytes(&names));
    live->variables = (const void *)list.data;
    live->variable_count = list.size / sizeof *live->variables;
    bxc_source_release(pass->source, &names);
}

static bool is_showable(struct bxc_pass *pass, struct bxc_bytes text)
{
    for (size_t offset = 0; offset < text.size;) {
        uint32_t character;

        bxc_utf8_next(text, &offset, &character);
        if (character == '\\' || bxc_codec_encode(&pass->source->codec, BXC_GB2312, character) == 0)
            return false;
    }
    return true;
}

static const char *read_mark(struct bxc_pass *pass, const struct bxc_node *block)
{
    const struct bxc_node *node = bxc_node_first(block, "overflow");
    const char *mark = node != NULL && node->arguments != NULL ? bxc_pass_value(pass, node) : NULL;
    struct bxc_error error;

    if (mark == NULL)
        return "###";

    bool showable = is_showable(pass, bxc_bytes_of(mark));
    if (!showable && bxc_charset_check(BXC_GB2312, &error) != BXC_OK)
        bxc_error_at(pass->diagnostics, bxc_node_value_place(node), "%s", error.message);
    else if (mark[0] == '\0' || strlen(mark) > MARK_MAX_BYTES || !showable)
        bxc_error_at(pass->diagnostics, bxc_node_value_place(node),
                     "expected a short mark in ASCII or GB2312 with no escapes, such as \"---\"");
    return (const char *)bxc_source_share(pass->source, bxc_bytes_of(mark)).data;
}

static void settle_run(struct bxc_pass *pass, const struct bxc_node *block, struct bxc_area *area)
{
    const struct bxc_node *run = bxc_node_first(block, "run");

    if (run == NULL && area->expire_s > 0)
        area->run = BXC_RUN_UNTIL_EXPIRED;
    if (run != NULL && area->run == BXC_RUN_UNTIL_EXPIRED &&
        bxc_node_first(block, "expire") == NULL)
        bxc_error_at(pass->diagnostics, bxc_node_value_place(run),
                     "this needs a time as well, as in: expire 30s");
}

static bool check_size(struct bxc_pass *pass, const struct bxc_area_block *compiled, size_t limit)
{
    struct bxc_buffer scratch = {0};
    size_t size = bxc_live_line_size(&compiled->area, &scratch);
    const struct bxc_model *model = pass->setup->panel.model;

    bxc_source_release(pass->source, &scratch);
    return size <= limit ||
           bxc_error_at(pass->diagnostics, bxc_node_place_of(compiled->block, "text"),
                        "this live area takes %zu bytes to send, and a %s has room for %zu", size,
                        model != NULL ? model->name : "card", limit);
}

static const char *read_name(struct bxc_pass *pass, const struct bxc_node *block, size_t index)
{
    const char *name = block->arguments != NULL ? bxc_pass_value(pass, block)
                                                : bxc_arena_format(&pass->scratch, "%zu", index);

    if (name == NULL)
        return "";
    bxc_pass_claim(pass, bxc_arena_format(&pass->scratch, "live area '%.60s'", name), block);
    return (const char *)bxc_source_share(pass->source, bxc_bytes_of(name)).data;
}

static struct bxc_area_block compile_block(struct bxc_pass *pass, const struct bxc_node *block,
                                           size_t index, struct bxc_live *live)
{
    struct bxc_live_plan *plan = bxc_arena_alloc(&pass->source->arena, 1, sizeof *plan);
    struct bxc_allowance allowance = bxc_pass_allow(pass, block);
    const struct bxc_model *model = pass->setup->panel.model;

    live->name = read_name(pass, block, index);

    struct bxc_area_block compiled = bxc_compile_area(pass, block, true);
    settle_run(pass, block, &compiled.area);
    if (index == SURE_LIVE_AREAS && (model == NULL || index < model->max_live_areas))
        bxc_warn_at(pass->diagnostics, BXC_WARN_LIVE_COUNT, block->place,
                    "the vendor gives some cards only %d live areas", SURE_LIVE_AREAS);
    bxc_pass_restore(pass, allowance);
    if (plan == NULL)
        return compiled;
    *plan = (struct bxc_live_plan){
        pass->setup,          block, compiled.style, compiled.prefix, read_mark(pass, block),
        bxc_live_limit(model)};
    live->plan = plan;
    live->area = compiled.area;
    live->area.text = live->area.speech.text = (struct bxc_bytes){0};
    if (check_size(pass, &compiled, plan->limit_bytes) && !bxc_pass_failed(pass))
        list_variables(pass, block, live);
    /* A value may hold characters for either font. */
    if (live->variable_count > 0) {
        bxc_pass_use(pass, compiled.style.narrow_font);
        live->value_font = compiled.style.wide_font;
    }
    return compiled;
}

static size_t most_areas(const struct bxc_pass *pass)
{
    return pass->setup->panel.model != NULL ? pass->setup->panel.model->max_live_areas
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
        bxc_pass_claim(pass, bxc_arena_format(&pass->scratch, "live id %u", number), id);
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

static const struct bxc_live_blocks *make_all(struct bxc_pass *pass)
{
    size_t room = BXC_MIN(bxc_node_count(&pass->source->root, "live"), most_areas(pass));
    struct bxc_live_blocks *all = bxc_arena_alloc(&pass->source->arena, 1, sizeof *all);
    struct bxc_live *items = bxc_arena_alloc(&pass->source->arena, room, sizeof *items);
    struct bxc_area_block *areas = bxc_arena_alloc(&pass->scratch, room, sizeof *areas);
    const struct bxc_node *block = bxc_node_first(&pass->source->root, "live");
    size_t count = 0;

    if (all == NULL || items == NULL || areas == NULL)
        return NULL;
    for (; count < room && !bxc_pass_stopped(pass); count++, block = bxc_node_next(block)) {
        areas[count] = compile_block(pass, block, count, &items[count]);
        bxc_check_overlap(pass, areas, count + 1);
    }
    if (bxc_pass_stopped(pass))
        return all;
    if (block != NULL)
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
    struct bxc_buffer key = {0};

    bxc_put_text(&key, "live");
    BXC_PUT_VALUE(&key, pass->setup);
    for (const struct bxc_node *block = bxc_node_first(&pass->source->root, "live"); block != NULL;
         block = bxc_node_next(block))
        bxc_pass_put_values(pass, &key, block, true);

    const struct bxc_live_blocks *all = bxc_source_recall(pass->source, &key);
    if (all == NULL) {
        all = make_all(pass);
        bxc_pass_remember(pass, &key, all);
    }
    bxc_source_release(pass->source, &key);
    return all;
}

void bxc_check_live_overlap(struct bxc_pass *pass, const struct bxc_area_block *area)
{
    for (size_t i = 0; area->placed && i < pass->live->count; i++) {
        const struct bxc_live *live = &pass->live->items[i];

        if (live->area.size.width_px > 0 && bxc_areas_overlap(&live->area, &area->area))
            bxc_warn_at(pass->diagnostics, BXC_WARN_LIVE_OVERLAP, area->block->place,
                        "this area overlaps live area '%.60s', and a card shows the two together "
                        "only if they are apart",
                        live->name);
    }
}
