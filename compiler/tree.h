/* A parsed source: statements, some of which have a block of further statements.
 *
 * The tree knows the grammar alone. What the words mean is settled at each compilation, when the
 * variables have their values. */
#ifndef BXC_COMPILER_TREE_H
#define BXC_COMPILER_TREE_H

#include "compiler/diagnostics.h"

struct bxc_argument {
    const char *text; /* a word with ASCII twins folded, or what stands between a string's quotes */
    bool quoted;
    uint32_t text_offset; /* of a string's text, in its file */
    struct bxc_place place;
    struct bxc_argument *next;
};

struct bxc_node {
    const char *keyword; /* in lower case, with "color" for "colour" and hyphens for underscores */
    struct bxc_place place;
    struct bxc_argument *arguments;
    struct bxc_clause *clauses; /* of a `when`, and otherwise null */
    bool is_block;
    bool has_variables;  /* in it or anywhere below */
    bool has_conditions; /* a `when` is somewhere below */
    bool damaged;        /* a statement somewhere below was lost to a syntax error */
    struct bxc_node *children;
    struct bxc_node *next;
};

/* The block's first statement with that keyword, and the one after `node` with the same; or null.
 */
const struct bxc_node *bxc_node_first(const struct bxc_node *block, const char *keyword);
const struct bxc_node *bxc_node_next(const struct bxc_node *node);

/* Whether the block has such a statement, itself or in one of its `when`s. */
bool bxc_node_may_have(const struct bxc_node *block, const char *keyword);

/* Whether the statement's argument is card text: `text` or `speak`. */
bool bxc_node_is_text(const struct bxc_node *node);

/* How many statements with that keyword the block has. */
size_t bxc_node_count(const struct bxc_node *block, const char *keyword);

size_t bxc_node_argument_count(const struct bxc_node *node);

/* All of the statement's arguments, or its keyword if it has none. */
struct bxc_place bxc_node_value_place(const struct bxc_node *node);

/* The value of the block's statement with that keyword, or else the block's own keyword. */
struct bxc_place bxc_node_place_of(const struct bxc_node *block, const char *keyword);

#endif
