/* `when` blocks laid over the blocks that they stand in.
 *
 * The result is a tree like any other, so no other stage knows of them. Its nodes are the source's
 * one copy of each, which makes equal results equal pointers: signs whose conditions come out the
 * same share all their work. */
#ifndef BXC_COMPILER_OVERLAY_H
#define BXC_COMPILER_OVERLAY_H

#include "compiler/condition.h"
#include "compiler/pass.h"

/* The source's tree with each `when` settled, but for those that a live block leaves to its feed.
 * Those are its last statements, none is inside another, and their clauses have their constants. */
const struct bxc_node *bxc_settle_source(struct bxc_pass *pass);

/* The block with the statements of a `when` over its own, and with no `when` left in it. With null
 * it is only stripped of those. */
const struct bxc_node *bxc_overlay(struct bxc_pass *pass, const struct bxc_node *block,
                                   const struct bxc_node *when);

#endif
