/* What compiling a live block leaves for rendering it. */
#ifndef BXC_COMPILER_LIVE_PLAN_H
#define BXC_COMPILER_LIVE_PLAN_H

#include "compiler/blocks.h"
#include "compiler/counters.h"
#include "compiler/variants.h"

struct bxc_live_plan {
    const struct bxc_setup *setup;
    const struct bxc_node *block;
    struct bxc_counters counters;
    struct bxc_variants variants;
    struct bxc_area_block *compiled; /* by variant; zeros for one that is never chosen */
    size_t limit_bytes;              /* for bxc_live_line_size() */
};

/* The most that an area may take on the line to this model, which may be null. */
size_t bxc_live_limit(const struct bxc_model *model);

/* What the area takes on the line, with the frame's escapes. It is written to `scratch`. */
size_t bxc_live_line_size(const struct bxc_area *area, struct bxc_buffer *scratch);

/* Fills in the outcome for a variant, whose variables all have values or defaults. */
void bxc_live_compose(const struct bxc_live *live, const struct bxc_area_block *variant,
                      const struct bxc_variables *variables, struct bxc_live_render *render);

/* Adds "live NAME: SUBJECT: MESSAGE" to the outcome's warnings, unless it is there. */
void bxc_live_warn(const struct bxc_live *live, struct bxc_live_render *render,
                   struct bxc_bytes subject, const char *message);

#endif
