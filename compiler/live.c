/* Which of a live block's variants some values call for, and whether it has all that it needs. */
#include "compiler/live.h"

#include <stdio.h>
#include <string.h>

#include "base/message.h"
#include "compiler/live_plan.h"

void bxc_live_render_clear(struct bxc_live_render *render)
{
    bxc_codec_clear(&render->codec);
    bxc_buffer_clear(&render->letters);
    bxc_buffer_clear(&render->value);
    bxc_buffer_clear(&render->text);
    bxc_buffer_clear(&render->speech);
    bxc_buffer_clear(&render->encoded);
}

void bxc_live_warn(const struct bxc_live *live, struct bxc_live_render *render,
                   struct bxc_bytes subject, const char *message)
{
    if (render->warning_count == BXC_LIVE_MAX_WARNINGS)
        return;

    char *text = render->warnings[render->warning_count];
    bxc_message(text, sizeof render->warnings[0], "live %.30s: %.*s: %.130s", live->name,
                (int)BXC_MIN(subject.size, 30), (const char *)subject.data, message);
    for (size_t i = 0; i < render->warning_count; i++) {
        if (strcmp(render->warnings[i], text) == 0)
            return;
    }
    render->warning_count++;
}

static bool holds(const struct bxc_live *live, const struct bxc_clause *clause,
                  const struct bxc_variables *variables, struct bxc_live_render *render)
{
    for (; clause != nullptr; clause = clause->next) {
        const char *value = bxc_variables_get(variables, clause->name);
        enum bxc_test outcome = bxc_clause_outcome(clause, value);
        char message[130];

        if (bxc_clause_is_baffled(clause, outcome)) {
            bxc_message(message, sizeof message,
                        "'%.40s' is not a number, so 'when' cannot compare it", value);
            bxc_live_warn(live, render, bxc_bytes_of(clause->name), message);
        }
        if (!(outcome & clause->test))
            return false;
    }
    return true;
}

static const struct bxc_area_block *choose(const struct bxc_live *live,
                                           const struct bxc_variables *variables,
                                           struct bxc_live_render *render)
{
    const struct bxc_variants *variants = &live->plan->variants;

    render->holding = render->cue = 0;
    for (size_t i = 0; i < variants->branch_count; i++) {
        const struct bxc_node *when = variants->branches[i].when;

        if (!holds(live, when->clauses, variables, render))
            continue;
        render->holding |= UINT64_C(1) << i;
        if (bxc_node_first(when, "speak") != nullptr)
            render->cue = i + 1;
    }
    return &live->plan->compiled[bxc_variants_choose(variants, render->holding)];
}

/* Deals with a variable that has neither a value nor a default. */
static void lack(const struct bxc_live *live, const char *name, struct bxc_live_render *render)
{
    size_t i = 0;

    while (i < live->variable_count && strcmp(live->variables[i], name) != 0)
        i++;
    if (i < live->variable_count && render->filler != nullptr)
        render->filled |= UINT64_C(1) << i;
    else if (render->waiting_for == nullptr)
        render->waiting_for = i < live->variable_count
                                  ? live->variables[i]
                                  : bxc_counters_find(live->plan->counters, name);
}

static void find_lacking(const struct bxc_live *live, const struct bxc_node *block,
                         const struct bxc_variables *variables, struct bxc_live_render *render)
{
    struct bxc_segment segment;
    struct bxc_bytes value;

    render->waiting_for = nullptr;
    render->filled = 0;
    for (const struct bxc_node *node = block->children; node != nullptr; node = node->next) {
        if (!node->has_variables || !bxc_node_is_text(node))
            continue;
        for (struct bxc_bytes rest = bxc_bytes_of(node->arguments->text);
             bxc_template_next(&rest, true, &segment);) {
            if (segment.name[0] != '\0' && !bxc_segment_value(&segment, variables, &value))
                lack(live, segment.name, render);
        }
    }
}

static void compose(const struct bxc_live *live, const struct bxc_area_block *variant,
                    const struct bxc_variables *variables, struct bxc_live_render *render)
{
    struct bxc_variable fillers[BXC_LIVE_MAX_VARIABLES];
    struct bxc_variables filled = {fillers, 0, variables};

    for (size_t i = 0; i < live->variable_count; i++) {
        if (render->filled >> i & 1)
            fillers[filled.count++] = (struct bxc_variable){live->variables[i], render->filler};
    }
    bxc_live_compose(live, variant, &filled, render);
}

enum bxc_status bxc_live_render(const struct bxc_live *live, const struct bxc_variables *variables,
                                struct bxc_live_render *render, struct bxc_error *error)
{
    struct bxc_counts counts;

    if (live->counts_days)
        variables = bxc_counters_count(live->plan->counters, render->today, variables, &counts);
    render->warning_count = 0;

    const struct bxc_area_block *variant = choose(live, variables, render);
    const struct bxc_node *block = variant->block;
    render->area = variant->area;
    render->area.live_id = live->area.live_id;
    render->area.text = render->area.speech.text = (struct bxc_bytes){};
    find_lacking(live, block, variables, render);
    render->absent = render->waiting_for != nullptr ||
                     (live->when_count > 0 && bxc_node_first(block, "text") == nullptr &&
                      bxc_node_first(block, "speak") == nullptr);
    if (render->absent)
        render->area.speech.mode = BXC_SILENT;
    else
        compose(live, variant, variables, render);
    render->words = render->area.speech.mode == BXC_SPEAK_AREA_TEXT
                        ? bxc_bytes_from(render->area.text, variant->prefix.size)
                        : render->area.speech.text;
    if (render->letters.failed || render->value.failed || render->text.failed ||
        render->speech.failed || render->encoded.failed) {
        bxc_live_render_clear(render);
        return BXC_NO_MEMORY(error);
    }
    return BXC_OK;
}
