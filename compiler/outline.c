#include "compiler/outline.h"

#include <string.h>

#include "compiler/blocks.h"
#include "compiler/counters.h"
#include "compiler/lexer.h"
#include "compiler/overlay.h"

struct survey {
    struct bxc_pass pass;
    struct bxc_counters counters;
    const struct bxc_variables *live_values;
    struct bxc_outline *outline;
};

/* ---- Areas */

/* False if the statement is there and cannot be understood. */
static bool read_setting(struct bxc_pass *pass, const struct bxc_node *block, const char *keyword,
                         struct bxc_area *area, struct bxc_outline_setting *setting)
{
    const struct bxc_node *node = bxc_node_first(block, keyword);
    const struct bxc_property *property = bxc_area_properties;

    if (node == nullptr)
        return true;
    while (strcmp(property->name, keyword) != 0)
        property++;
    setting->value = bxc_node_value_place(node);
    setting->varies = node->has_variables;
    return node->arguments != nullptr && bxc_pass_store(pass, property, node, area);
}

static void note_depth(struct bxc_outline_setting *setting, struct bxc_place token, size_t depth)
{
    if (setting->value.file == token.file && setting->value.offset == token.offset)
        setting->conditional = depth > 1;
}

/* The tree keeps no braces, so the block is read again. */
static void find_braces(struct bxc_pass *pass, struct bxc_outline_area *area)
{
    struct bxc_lexer lexer = {area->block.file, pass->diagnostics, area->block.offset};
    struct bxc_token token;
    size_t depth = 0;

    do {
        token = bxc_lexer_next(&lexer);
        note_depth(&area->at, token.place, depth);
        note_depth(&area->sized, token.place, depth);
        if (token.kind == BXC_TOKEN_OPEN && depth++ == 0)
            area->body_offset = (uint32_t)lexer.offset;
    } while (token.kind != BXC_TOKEN_END && (token.kind != BXC_TOKEN_CLOSE || depth-- > 1));
    area->block.size = (uint32_t)lexer.offset - area->block.offset;
}

static void add_area(struct survey *survey, const struct bxc_node *block,
                     struct bxc_outline_area found)
{
    struct bxc_outline *outline = survey->outline;
    struct bxc_size sign = outline->panel.size;
    struct bxc_area area = bxc_area_default();

    if (!block->is_block || outline->area_count == BXC_OUTLINE_MAX_AREAS ||
        !read_setting(&survey->pass, block, "at", &area, &found.at) ||
        !read_setting(&survey->pass, block, "size", &area, &found.sized))
        return;
    if (area.size.width_px == 0 && (area.x_px >= sign.width_px || area.y_px >= sign.height_px))
        return;
    found.x_px = area.x_px;
    found.y_px = area.y_px;
    found.size = area.size.width_px != 0
                     ? area.size
                     : (struct bxc_size){(uint16_t)(sign.width_px - area.x_px),
                                         (uint16_t)(sign.height_px - area.y_px)};
    found.block = block->place;
    found.damaged = block->damaged;
    find_braces(&survey->pass, &found);

    struct bxc_outline_area *areas = bxc_arena_grow(&survey->pass.source->arena, outline->areas,
                                                    outline->area_count, sizeof *areas);
    if (areas == nullptr)
        return;
    areas[outline->area_count++] = found;
    outline->areas = areas;
}

static void add_program(struct survey *survey, const struct bxc_node *block)
{
    struct bxc_name name = bxc_program_default().name;

    if (block->arguments != nullptr &&
        !bxc_pass_sole_name(&survey->pass, block, BXC_FILE_PROGRAM, _("a program's name"), &name))
        return;
    for (const struct bxc_node *node = bxc_node_first(block, "area"); node != nullptr;
         node = bxc_node_next(node))
        add_area(survey, node, (struct bxc_outline_area){name, .name = ""});
}

static bool holds(const struct bxc_clause *clause, const struct bxc_variables *values)
{
    while (clause != nullptr &&
           (bxc_clause_outcome(clause, bxc_variables_get(values, clause->name)) & clause->test))
        clause = clause->next;
    return clause == nullptr;
}

static void add_live(struct survey *survey, const struct bxc_node *block)
{
    struct bxc_pass *pass = &survey->pass;
    const char *name = bxc_pass_value(pass, block);
    const struct bxc_node *settled = block;

    for (const struct bxc_node *node = block->children; node != nullptr; node = node->next) {
        if (node->clauses != nullptr && holds(node->clauses, survey->live_values))
            settled = bxc_overlay(pass, settled, node);
    }
    name = bxc_arena_text(&pass->source->arena, bxc_bytes_of(name != nullptr ? name : ""));
    add_area(survey, settled, (struct bxc_outline_area){.name = name});
}

/* ---- Variables */

static void add_variable(struct survey *survey, const char *name)
{
    struct bxc_outline *outline = survey->outline;
    struct bxc_arena *arena = &survey->pass.source->arena;

    if (name[0] == '\0' || outline->variable_count == BXC_OUTLINE_MAX_VARIABLES ||
        bxc_counters_find(survey->counters, name) != nullptr)
        return;
    for (size_t i = 0; i < outline->variable_count; i++) {
        if (strcmp(outline->variables[i], name) == 0)
            return;
    }

    const char *copy = bxc_arena_text(arena, bxc_bytes_of(name));
    const char **names =
        bxc_arena_grow(arena, (void *)outline->variables, outline->variable_count, sizeof *names);
    if (copy == nullptr || names == nullptr)
        return;
    names[outline->variable_count++] = copy;
    outline->variables = names;
}

static void add_variables(struct survey *survey, const struct bxc_node *node)
{
    struct bxc_segment segment;

    for (const struct bxc_clause *clause = node->clauses; clause != nullptr; clause = clause->next)
        add_variable(survey, clause->name);
    for (const struct bxc_argument *at = node->arguments; at != nullptr; at = at->next) {
        for (struct bxc_bytes rest = bxc_bytes_of(at->text);
             bxc_template_next(&rest, bxc_node_is_text(node), &segment);)
            add_variable(survey, segment.name);
    }
    for (const struct bxc_node *child = node->children; child != nullptr; child = child->next) {
        if (child->has_variables)
            add_variables(survey, child);
    }
}

/* ---- The whole */

static void survey_source(struct survey *survey)
{
    struct bxc_pass *pass = &survey->pass;
    struct bxc_counts counts;

    pass->root = bxc_settle_source(pass);
    pass->setup = bxc_compile_setup(pass);
    if (pass->setup == nullptr)
        return;
    survey->outline->panel = pass->setup->panel;
    survey->counters = bxc_compile_counters(pass);
    survey->live_values =
        bxc_counters_count(survey->counters, pass->options->today, survey->live_values, &counts);
    for (const struct bxc_node *block = bxc_node_first(pass->root, "program"); block != nullptr;
         block = bxc_node_next(block))
        add_program(survey, block);
    for (const struct bxc_node *block = bxc_node_first(pass->root, "live"); block != nullptr;
         block = bxc_node_next(block))
        add_live(survey, block);
    survey->live_values = nullptr;
    add_variables(survey, &pass->source->root);
}

enum bxc_status bxc_outline(struct bxc_source *source, const struct bxc_compile_options *options,
                            const struct bxc_variables *live_values, struct bxc_outline *outline,
                            struct bxc_error *error)
{
    struct bxc_diagnostics unseen = {};
    struct survey survey = {
        {source, options, .diagnostics = &unseen}, .live_values = live_values, outline};

    *outline = (struct bxc_outline){};
    survey_source(&survey);
    survey.pass.pending = nullptr; /* its warnings went unseen, so a compilation must do it again */
    bxc_pass_finish(&survey.pass);
    bxc_diagnostics_clear(&unseen);
    return source->arena.failed ? BXC_NO_MEMORY(error) : BXC_OK;
}
