#include "compiler/overlay.h"

#include <string.h>

#include "compiler/mentions.h"

/* Lists of statements are arrays of pointers in a buffer. */
static const struct bxc_node **items_of(const struct bxc_buffer *list, size_t *count)
{
    *count = list->size / sizeof(struct bxc_node *);
    return (void *)list->data;
}

/* Counts statements that are copied or compared. False, after an error, once there are too many. */
static bool spend(struct bxc_pass *pass, size_t count, const struct bxc_node *block)
{
    pass->overlay_count += count;
    if (pass->overlay_count > BXC_PASS_MAX_OVERLAYS && !pass->over_limit) {
        pass->over_limit = true;
        bxc_error_at(pass->diagnostics, block->place,
                     "too many statements lie under 'when' blocks: the limit is %d million pairs",
                     BXC_PASS_MAX_OVERLAYS >> 20);
    }
    return !pass->over_limit;
}

/* The source's one copy of a node, with these links. */
static struct bxc_node *share_node(struct bxc_pass *pass, const struct bxc_node *like,
                                   struct bxc_node *children, struct bxc_node *next)
{
    struct bxc_node node;

    /* Field by field, so that the padding is zero and equal nodes are equal bytes. */
    memset(&node, 0, sizeof node);
    node.keyword = like->keyword;
    node.place = like->place;
    node.arguments = like->arguments;
    node.clauses = like->clauses;
    node.is_block = like->is_block;
    node.has_variables = like->has_variables;
    node.damaged = like->damaged;
    node.children = children;
    node.next = next;
    return (void *)bxc_source_share(pass->source,
                                    (struct bxc_bytes){(const uint8_t *)&node, sizeof node})
        .data;
}

/* The block with the listed statements for its own. Frees the list. */
static const struct bxc_node *rebuild(struct bxc_pass *pass, const struct bxc_node *block,
                                      struct bxc_buffer *list)
{
    static const struct bxc_node nothing = {.keyword = ""};
    size_t count;
    const struct bxc_node **items = items_of(list, &count);
    struct bxc_node *children = nullptr;

    spend(pass, count, block);
    while (count-- > 0)
        children = share_node(pass, items[count], items[count]->children, children);
    bxc_source_release(pass->source, list);

    const struct bxc_node *made = share_node(pass, block, children, nullptr);
    return pass->source->arena.failed ? &nothing : made;
}

/* ---- Laying statements over others */

static bool is_one_of(const struct bxc_node *node, const char *const *keywords)
{
    while (*keywords != nullptr && strcmp(*keywords, node->keyword) != 0)
        keywords++;
    return *keywords != nullptr;
}

/* Whether it is one of several that are told apart by name. In an area, `font` is a plain setting.
 */
static bool is_named(const struct bxc_node *node)
{
    static const char *const blocks[] = {"font", "pictures", "program", "live", nullptr};
    static const char *const statements[] = {"picture", "counter", nullptr};

    return is_one_of(node, statements) || (node->is_block && is_one_of(node, blocks));
}

static bool replaces(struct bxc_pass *pass, const struct bxc_node *over,
                     const struct bxc_node *under)
{
    static const char *const cumulative[] = {"area", "allow", nullptr};

    if (strcmp(over->keyword, under->keyword) != 0 || is_one_of(over, cumulative))
        return false;
    if (!is_named(over))
        return true;
    if (over->arguments == nullptr || under->arguments == nullptr)
        return over->arguments == under->arguments && strcmp(over->keyword, "program") == 0;

    const char *a = bxc_pass_expand(pass, over->arguments);
    const char *b = bxc_pass_expand(pass, under->arguments);
    return a != nullptr && b != nullptr &&
           (strcmp(over->keyword, "picture") == 0 ? strcmp(a, b) == 0 : bxc_same_word(a, b));
}

/* The first of the statements from `first` on that replaces this one, or null. */
static const struct bxc_node *replacement(struct bxc_pass *pass, const struct bxc_node *first,
                                          const struct bxc_node *under)
{
    while (first != nullptr && spend(pass, 1, first) && !replaces(pass, first, under))
        first = first->next;
    return first;
}

/* A named statement takes the place of the one that it replaces, since live blocks get their ids in
 * order. The others follow what is left of the list. */
static void lay_over(struct bxc_pass *pass, struct bxc_buffer *list, const struct bxc_node *when)
{
    size_t count;
    const struct bxc_node **items = items_of(list, &count);
    size_t kept = 0;

    for (size_t i = 0; i < count; i++) {
        const struct bxc_node *over = replacement(pass, when->children, items[i]);

        if (over == nullptr || is_named(over))
            items[kept++] = over != nullptr ? over : items[i];
    }
    bxc_buffer_truncate(list, kept * sizeof *items);
    for (const struct bxc_node *over = when->children; over != nullptr && spend(pass, kept, over);
         over = over->next) {
        size_t i = 0;

        items = items_of(list, &count);
        while (i < kept && items[i] != over)
            i++;
        if (i == kept)
            BXC_PUT_VALUE(list, over);
    }
}

const struct bxc_node *bxc_overlay(struct bxc_pass *pass, const struct bxc_node *block,
                                   const struct bxc_node *when)
{
    struct bxc_buffer list = {};

    for (const struct bxc_node *node = block->children; node != nullptr; node = node->next) {
        if (node->clauses == nullptr)
            BXC_PUT_VALUE(&list, node);
    }
    if (when != nullptr)
        lay_over(pass, &list, when);
    return rebuild(pass, block, &list);
}

/* ---- Settling conditions */

/* A misspelt name would otherwise only make its condition false. */
static void check_spelling(struct bxc_pass *pass, const struct bxc_clause *clause)
{
    const char *near = bxc_variable_like(pass->options->variables, clause->name);

    if (near != nullptr &&
        bxc_source_mentions(pass->source, BXC_BUILD_ALL, near) == BXC_UNMENTIONED)
        bxc_warn_at(pass->diagnostics, BXC_WARN_NO_EFFECT, clause->place,
                    "'%s' has no value here; did you mean '%s'?", clause->name, near);
}

static bool holds_now(struct bxc_pass *pass, const struct bxc_clause *clause)
{
    const char *value = bxc_variables_get(pass->options->variables, clause->name);
    enum bxc_test outcome = bxc_clause_outcome(clause, value);

    if (value == nullptr)
        check_spelling(pass, clause);
    if (bxc_clause_is_baffled(clause, outcome))
        bxc_warn_at(pass->diagnostics, BXC_WARN_NO_EFFECT, clause->place,
                    "'%.40s' and '%.40s' are not both numbers, so this does not hold", value,
                    clause->constant);
    return outcome & clause->test;
}

/* A feed cannot change the panel, so a live block may depend on its size like any other. */
static bool describes_sign(const struct bxc_pass *pass, const char *name)
{
    const struct bxc_node *sign = bxc_node_first(&pass->source->root, "sign");

    return sign != nullptr && bxc_node_mentions(sign, name) != BXC_UNMENTIONED;
}

/* The source's one copy of a clause with its constant, or null. */
static struct bxc_clause *share_clause(struct bxc_pass *pass, const struct bxc_clause *like,
                                       struct bxc_clause *next)
{
    const char *constant =
        like->argument != nullptr ? bxc_pass_expand(pass, like->argument) : nullptr;
    struct bxc_clause clause;

    if (like->argument != nullptr && constant == nullptr)
        return nullptr;
    memset(&clause, 0, sizeof clause);
    clause.name = like->name;
    clause.place = like->place;
    clause.test = like->test;
    if (constant != nullptr)
        clause.constant = (const char *)bxc_source_share(pass->source, bxc_bytes_of(constant)).data;
    clause.next = next;
    return (void *)bxc_source_share(pass->source,
                                    (struct bxc_bytes){(const uint8_t *)&clause, sizeof clause})
        .data;
}

/* A block that is being settled. */
struct settling {
    struct bxc_pass *pass;
    bool in_live;
    struct bxc_buffer statements; /* a list, as is the next */
    struct bxc_buffer open;       /* the `when`s that wait for a feed */
};

/* False if the condition fails already. The clauses that wait for a feed go in front of `open`. */
static bool may_hold(const struct settling *settling, const struct bxc_node *when,
                     struct bxc_clause **open)
{
    struct bxc_pass *pass = settling->pass;
    bool possible = true;

    for (const struct bxc_clause *at = when->clauses; at != nullptr; at = at->next) {
        struct bxc_clause *clause = share_clause(pass, at, *open);

        if (clause != nullptr && settling->in_live && !describes_sign(pass, clause->name))
            *open = clause;
        else if (clause == nullptr || !holds_now(pass, clause))
            possible = false;
    }
    return possible;
}

static const struct bxc_node *settle(struct bxc_pass *pass, const struct bxc_node *block);

/* Lists a block's statements, each settled in its turn, without the `when`s among them. */
static void list_settled(struct bxc_pass *pass, const struct bxc_node *block,
                         struct bxc_buffer *list)
{
    for (const struct bxc_node *node = block->children; node != nullptr; node = node->next) {
        if (node->clauses == nullptr) {
            const struct bxc_node *settled = settle(pass, node);

            BXC_PUT_VALUE(list, settled);
        }
    }
}

/* It is laid over the open ones before it too, since it is to win whether they hold or not. */
static void apply(struct settling *settling, const struct bxc_node *when)
{
    size_t count;
    const struct bxc_node **open = items_of(&settling->open, &count);

    lay_over(settling->pass, &settling->statements, when);
    for (size_t i = 0; i < count; i++)
        open[i] = bxc_overlay(settling->pass, open[i], when);
}

/* A `when` inside another comes straight after it, with the clauses of both. */
static void settle_whens(struct settling *settling, const struct bxc_node *block,
                         struct bxc_clause *outer)
{
    struct bxc_pass *pass = settling->pass;

    for (const struct bxc_node *when = bxc_node_first(block, "when");
         when != nullptr && !bxc_pass_stopped(pass); when = bxc_node_next(when)) {
        struct bxc_node like = *when;
        struct bxc_buffer list = {};

        like.clauses = outer;
        if (!may_hold(settling, when, &like.clauses))
            continue;
        list_settled(pass, when, &list);

        const struct bxc_node *own = rebuild(pass, &like, &list);
        if (like.clauses == nullptr)
            apply(settling, own);
        else
            BXC_PUT_VALUE(&settling->open, own);
        settle_whens(settling, when, like.clauses);
    }
}

static const struct bxc_node *settle(struct bxc_pass *pass, const struct bxc_node *block)
{
    struct settling settling = {pass, .in_live = strcmp(block->keyword, "live") == 0};

    if (!block->has_conditions || bxc_build_skips(pass->options->build, block))
        return block;
    list_settled(pass, block, &settling.statements);
    settle_whens(&settling, block, nullptr);
    bxc_put_bytes(&settling.statements, bxc_buffer_bytes(&settling.open));
    bxc_source_release(pass->source, &settling.open);
    return rebuild(pass, block, &settling.statements);
}

const struct bxc_node *bxc_settle_source(struct bxc_pass *pass)
{
    return settle(pass, &pass->source->root);
}
