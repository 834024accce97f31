/* Where a source's areas are, on the sign and in the text, for an editor that moves them.
 *
 * An outline does not need a source that compiles: an area that was dragged over another must be
 * there to be dragged back. */
#ifndef BXC_COMPILER_OUTLINE_H
#define BXC_COMPILER_OUTLINE_H

#include "compiler/compile.h"

/* An area's `at` or `size`: the statement that counts, once the `when`s are settled. */
struct bxc_outline_setting {
    struct bxc_place value; /* with a null file if there is no such statement */
    bool varies;            /* it has a variable */
    bool conditional;       /* it is in a `when` inside the area's block */
};

struct bxc_outline_area {
    struct bxc_name program; /* empty for a live area */
    const char *name;        /* of a live area, or "" */
    uint16_t x_px, y_px;
    struct bxc_size size;
    struct bxc_place block; /* from its keyword to its closing brace, over any number of lines */
    uint32_t body_offset;   /* just after its opening brace */
    struct bxc_outline_setting at, sized;
    bool damaged; /* a syntax error may have hidden some of its statements */
};

/* The lists live in the source. */
struct bxc_outline {
    struct bxc_panel panel;
    struct bxc_outline_area
        *areas; /* each program's and then the live ones, if they have a place */
    size_t area_count;
    const char **variables; /* every one that the source mentions, but for its counters */
    size_t variable_count;
};

enum { BXC_OUTLINE_MAX_AREAS = 1024, BXC_OUTLINE_MAX_VARIABLES = 256 }; /* more are left out */

/* The `when`s of live blocks are settled by `live_values`. It reports no mistake, and fails only
 * when memory runs out. */
enum bxc_status bxc_outline(struct bxc_source *source, const struct bxc_compile_options *options,
                            const struct bxc_variables *live_values, struct bxc_outline *outline,
                            struct bxc_error *error);

#endif
