/* The variants of a live block: what its statements can come to, as its `when`s hold or not.
 *
 * Each is compiled and checked like an area of its own, so a feed only has to choose one. Sets of
 * `when`s that give the same statements are one variant, and those that plainly cannot hold
 * together are none: they would bring warnings and pictures for what is never shown. */
#ifndef BXC_COMPILER_VARIANTS_H
#define BXC_COMPILER_VARIANTS_H

#include "compiler/condition.h"
#include "compiler/pass.h"

enum {
    BXC_LIVE_MAX_WHENS = 64,      /* in one block: a bit each */
    BXC_LIVE_MAX_VARIANTS = 1024, /* in all of a sign's blocks */
};

/* A `when`, as a step from what the earlier ones came to. */
struct bxc_branch {
    const struct bxc_node *when;
    const uint16_t *next; /* by variant: the one that it makes of that, if it holds */
};

/* The lists live in the source. The first variant is the block by itself. */
struct bxc_variants {
    const struct bxc_branch *branches;
    size_t branch_count;
    const struct bxc_node *const *blocks; /* null for one that is only ever on the way to another */
    size_t count;
};

/* For a settled live block. There are none only if the pass has stopped. */
struct bxc_variants bxc_variants_of(struct bxc_pass *pass, const struct bxc_node *block);

/* The number of the variant for the `when`s that have a bit in `holding`. */
size_t bxc_variants_choose(const struct bxc_variants *variants, uint64_t holding);

#endif
