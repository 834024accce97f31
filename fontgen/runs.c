#include "fontgen/runs.h"

#include <fribidi.h>

/* ---- Scripts */

/* Each opening mark is followed by its closing one. */
static const uint_least32_t pairs[] = U"()<>[]{}«»‘’“”‹›〈〉《》「」『』【】〔〕〖〗〘〙〚〛";

/* A bracket or a quotation mark that has not been closed, and the script around it. */
struct opening {
    uint32_t closer;
    hb_script_t script;
};

struct openings {
    struct opening *items;
    size_t count;
};

/* For a character of no script of its own: that of the text before it, except that a closing mark
 * goes back to the script of its opening one. */
static hb_script_t script_of_common(uint32_t character, hb_script_t before, struct openings *open)
{
    size_t at = 0;

    while (pairs[at] != 0 && pairs[at] != character)
        at++;
    if (pairs[at] == 0)
        return before;
    if (at % 2 == 0) {
        open->items[open->count++] = (struct opening){pairs[at + 1], before};
        return before;
    }
    while (open->count > 0 && open->items[open->count - 1].closer != character)
        open->count--;
    return open->count > 0 ? open->items[open->count - 1].script : before;
}

static bool is_shared(hb_script_t script)
{
    return script == HB_SCRIPT_COMMON || script == HB_SCRIPT_INHERITED;
}

/* Digits, punctuation and accents take the script of what they follow, or at the start of the line
 * that of what follows them. */
static hb_script_t *find_scripts(const uint32_t *characters, size_t count, struct bxc_arena *arena)
{
    hb_script_t *scripts = bxc_arena_alloc(arena, count, sizeof *scripts);
    struct openings open = {bxc_arena_alloc(arena, count, sizeof *open.items), 0};

    if (scripts == nullptr || open.items == nullptr)
        return nullptr;
    for (size_t i = 0; i < count; i++) {
        scripts[i] = hb_unicode_script(hb_unicode_funcs_get_default(), characters[i]);
        if (i > 0 && scripts[i] == HB_SCRIPT_COMMON)
            scripts[i] = script_of_common(characters[i], scripts[i - 1], &open);
        else if (i > 0 && scripts[i] == HB_SCRIPT_INHERITED)
            scripts[i] = scripts[i - 1];
    }
    for (size_t i = count - 1; i > 0; i--) {
        if (is_shared(scripts[i - 1]))
            scripts[i - 1] = scripts[i];
    }
    return scripts;
}

/* ---- Directions */

/* Each character's depth of embedding, which is odd where the text runs from right to left. */
static FriBidiLevel *find_levels(const uint32_t *characters, size_t count, bool right_to_left,
                                 struct bxc_arena *arena)
{
    FriBidiCharType *types = bxc_arena_alloc(arena, count, sizeof *types);
    FriBidiBracketType *brackets = bxc_arena_alloc(arena, count, sizeof *brackets);
    FriBidiLevel *levels = bxc_arena_alloc(arena, count, sizeof *levels);
    FriBidiParType direction = right_to_left ? FRIBIDI_PAR_RTL : FRIBIDI_PAR_LTR;
    FriBidiStrIndex length = (FriBidiStrIndex)count;

    if (arena->failed)
        return nullptr;
    fribidi_get_bidi_types(characters, length, types);
    fribidi_get_bracket_types(characters, length, types, brackets);
    if (fribidi_get_par_embedding_levels_ex(types, brackets, length, &direction, levels) == 0)
        return nullptr;

    /* Spaces at the end of a line go the way of the paragraph. */
    for (size_t i = count; i > 0 && FRIBIDI_IS_EXPLICIT_OR_BN_OR_WS(types[i - 1]); i--)
        levels[i - 1] = (FriBidiLevel)right_to_left;
    return levels;
}

static void reverse(struct bxc_run *first, struct bxc_run *end)
{
    for (; end - first > 1; first++, end--) {
        struct bxc_run kept = *first;

        *first = end[-1];
        end[-1] = kept;
    }
}

/* Rule L2 of Unicode's bidirectional algorithm: from the deepest level up, turn round each stretch
 * that is at least that deep. */
static void reorder(struct bxc_runs runs, const FriBidiLevel *levels)
{
    FriBidiLevel deepest = 0;

    for (size_t i = 0; i < runs.count; i++) {
        if (levels[runs.items[i].start] > deepest)
            deepest = levels[runs.items[i].start];
    }
    for (FriBidiLevel level = deepest; level > 0; level--) {
        for (size_t first = 0, end = 0; first < runs.count; first = ++end) {
            while (end < runs.count && levels[runs.items[end].start] >= level)
                end++;
            reverse(runs.items + first, runs.items + end);
        }
    }
}

bool bxc_runs_find(const uint32_t *characters, const uint8_t *faces, size_t count,
                   bool right_to_left, struct bxc_arena *arena, struct bxc_runs *runs)
{
    const hb_script_t *scripts = find_scripts(characters, count, arena);
    const FriBidiLevel *levels = find_levels(characters, count, right_to_left, arena);

    *runs = (struct bxc_runs){bxc_arena_alloc(arena, count, sizeof *runs->items), 0};
    if (scripts == nullptr || levels == nullptr || runs->items == nullptr)
        return false;
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || levels[i] != levels[i - 1] || scripts[i] != scripts[i - 1] ||
            faces[i] != faces[i - 1])
            runs->items[runs->count++] = (struct bxc_run){i, 0, scripts[i], levels[i] % 2 != 0};
        runs->items[runs->count - 1].count++;
    }
    reorder(*runs, levels);
    return true;
}
