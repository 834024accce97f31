/* The condition of a `when`: clauses that must all hold.
 *
 * This is no expression language. A clause compares one variable with one constant, so a value can
 * decide which of the source's statements count, and nothing more. */
#ifndef BXC_COMPILER_CONDITION_H
#define BXC_COMPILER_CONDITION_H

#include "compiler/tree.h"

enum { BXC_CONDITION_MAX_CLAUSES = 8 };

/* A comparison is the set of outcomes for which it holds. */
enum bxc_test {
    BXC_TEST_LESS = 1,
    BXC_TEST_EQUAL = 2,
    BXC_TEST_GREATER = 4,
    BXC_TEST_UNLIKE = 8, /* a number and a word, which differ but have no order */
    BXC_TEST_MISSING = 16,
};

struct bxc_clause {
    const char *name; /* in lower case */
    struct bxc_place place;
    unsigned test;                       /* of enum bxc_test */
    const struct bxc_argument *argument; /* what it is compared with; null for `missing` */
    const char *constant;                /* that, once a compilation has put its values in */
    struct bxc_clause *next;
};

/* Fills in the statement's clauses from its arguments. False after an error. */
bool bxc_condition_parse(struct bxc_node *when, struct bxc_arena *arena,
                         struct bxc_diagnostics *diagnostics);

/* The one outcome that a value has, which is null if there is none. */
enum bxc_test bxc_clause_outcome(const struct bxc_clause *clause, const char *value);

/* Whether the clause asks which is greater, and fails only because one side is no number. */
bool bxc_clause_is_baffled(const struct bxc_clause *clause, enum bxc_test outcome);

/* For two lists of clauses: whether it is plain that they never both hold, and that `b` holds
 * whenever `a` does. Where it is not plain, they give false. */
bool bxc_conditions_conflict(const struct bxc_clause *a, const struct bxc_clause *b);
bool bxc_condition_implies(const struct bxc_clause *a, const struct bxc_clause *b);

#endif
