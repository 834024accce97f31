/* What compiling a live block leaves for rendering it. */
#ifndef BXC_COMPILER_LIVE_PLAN_H
#define BXC_COMPILER_LIVE_PLAN_H

#include "compiler/letters.h"

struct bxc_live_plan {
    const struct bxc_setup *setup;
    const struct bxc_node *block;
    struct bxc_text_style style;
    struct bxc_bytes prefix;
    const char *mark;
    size_t limit_bytes; /* for bxc_live_line_size() */
};

/* The most that an area may take on the line to this model, which may be NULL. */
size_t bxc_live_limit(const struct bxc_model *model);

/* What the area takes on the line, with the frame's escapes. It is written to `scratch`. */
size_t bxc_live_line_size(const struct bxc_area *area, struct bxc_buffer *scratch);

#endif
