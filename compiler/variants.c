#include "compiler/variants.h"

#include "compiler/overlay.h"

/* What is sure on every way to a variant, as a bit for each `when` so far. */
struct knowledge {
    bool reached;
    uint64_t held, failed;
};

struct search {
    struct bxc_pass *pass;
    struct bxc_branch *branches;
    size_t branch_count;
    const struct bxc_node *blocks[BXC_LIVE_MAX_VARIANTS];
    struct knowledge before[BXC_LIVE_MAX_VARIANTS], after[BXC_LIVE_MAX_VARIANTS];
    size_t count;
};

/* The earlier `when`s that bear on one: those that it cannot hold with, those that must hold if it
 * does, and those that make it hold. */
struct relations {
    uint64_t conflicts, needs, follows;
};

static struct relations relate(const struct search *search, const struct bxc_clause *own)
{
    struct relations relations = {};

    for (size_t i = 0; i < search->branch_count; i++) {
        const struct bxc_clause *other = search->branches[i].when->clauses;

        relations.conflicts |= (uint64_t)bxc_conditions_conflict(other, own) << i;
        relations.needs |= (uint64_t)bxc_condition_implies(own, other) << i;
        relations.follows |= (uint64_t)bxc_condition_implies(other, own) << i;
    }
    return relations;
}

static void reach(struct knowledge *known, uint64_t held, uint64_t failed)
{
    *known = known->reached ? (struct knowledge){true, known->held & held, known->failed & failed}
                            : (struct knowledge){true, held, failed};
}

/* The number of the variant with these statements, which is added if it is new. */
static uint16_t number_of(struct search *search, const struct bxc_node *block)
{
    struct bxc_pass *pass = search->pass;
    uint16_t number = 0;

    while (number < search->count && search->blocks[number] != block)
        number++;
    if (number < search->count)
        return number;
    if (pass->variant_count++ < BXC_LIVE_MAX_VARIANTS) {
        search->blocks[search->count++] = block;
        return number;
    }
    pass->over_limit = true;
    bxc_error_at(pass->diagnostics, block->place,
                 "the 'when' blocks combine in too many ways: the limit for a sign is %d",
                 BXC_LIVE_MAX_VARIANTS);
    return 0;
}

static void add_branch(struct search *search, const struct bxc_node *when)
{
    struct relations relations = relate(search, when->clauses);
    uint64_t bit = UINT64_C(1) << search->branch_count;
    size_t count = search->count;
    uint16_t *next = bxc_arena_alloc(&search->pass->source->arena, count, sizeof *next);

    for (size_t i = 0; i < count; i++) {
        search->before[i] = search->after[i];
        search->after[i].reached = false;
    }
    for (size_t i = 0; i < count && !bxc_pass_stopped(search->pass); i++) {
        struct knowledge known = search->before[i];

        if (known.reached && !(known.held & relations.follows))
            reach(&search->after[i], known.held, known.failed | bit);
        if (known.reached && !(known.held & relations.conflicts) &&
            !(known.failed & relations.needs)) {
            next[i] = number_of(search, bxc_overlay(search->pass, search->blocks[i], when));
            reach(&search->after[next[i]], known.held | bit, known.failed);
        }
    }
    search->branches[search->branch_count++] = (struct bxc_branch){when, next};
}

/* These say which area it is and how its values are kept, so no value can decide them. */
static void check_branch(struct bxc_pass *pass, const struct bxc_node *when)
{
    static const char *const keywords[] = {"id", "stale"};

    for (size_t i = 0; i < BXC_COUNT(keywords); i++) {
        const struct bxc_node *node = bxc_node_first(when, keywords[i]);

        if (node != nullptr)
            bxc_error_at(pass->diagnostics, node->place,
                         "'%s' cannot follow the feed; put it outside the 'when'", keywords[i]);
    }
    if (bxc_conditions_conflict(when->clauses, when->clauses))
        bxc_warn_at(pass->diagnostics, BXC_WARN_NO_EFFECT, bxc_node_value_place(when),
                    "this can never hold");
}

struct bxc_variants bxc_variants_of(struct bxc_pass *pass, const struct bxc_node *block)
{
    size_t room = BXC_MIN(bxc_node_count(block, "when"), BXC_LIVE_MAX_WHENS);
    struct search search = {
        pass, .branches = bxc_arena_alloc(&pass->source->arena, room, sizeof *search.branches)};
    const struct bxc_node *when = bxc_node_first(block, "when");

    reach(&search.after[number_of(&search, bxc_overlay(pass, block, nullptr))], 0, 0);
    for (; search.branch_count < room && !bxc_pass_stopped(pass); when = bxc_node_next(when)) {
        check_branch(pass, when);
        add_branch(&search, when);
    }
    if (bxc_pass_stopped(pass))
        return (struct bxc_variants){};
    if (when != nullptr)
        bxc_error_at(pass->diagnostics, when->place,
                     "too many 'when' blocks: the limit for a live area is %d", BXC_LIVE_MAX_WHENS);
    for (size_t i = 1; i < search.count; i++) {
        if (!search.after[i].reached)
            search.blocks[i] = nullptr;
    }

    struct bxc_bytes blocks =
        bxc_source_share(pass->source, (struct bxc_bytes){(const uint8_t *)search.blocks,
                                                          search.count * sizeof *search.blocks});
    return (struct bxc_variants){search.branches, search.branch_count, (const void *)blocks.data,
                                 blocks.size / sizeof *search.blocks};
}

size_t bxc_variants_choose(const struct bxc_variants *variants, uint64_t holding)
{
    size_t number = 0;

    for (size_t i = 0; i < variants->branch_count; i++) {
        if (holding >> i & 1)
            number = variants->branches[i].next[number];
    }
    return variants->blocks[number] != nullptr ? number : 0;
}
