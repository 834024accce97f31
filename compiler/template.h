/* An argument as a template: literal text, and ${name} or ${name:width} where a value goes. */
#ifndef BXC_COMPILER_TEMPLATE_H
#define BXC_COMPILER_TEMPLATE_H

#include "base/error.h"
#include "base/variables.h"

enum { BXC_VARIABLE_NAME_MAX_BYTES = 63, BXC_VALUE_MAX_WIDTH = 255 };

enum bxc_padding {
    BXC_PAD_BEFORE, /* ${kg:6} and ${kg:>6} */
    BXC_PAD_AFTER,  /* ${kg:<6} */
    BXC_PAD_ZEROS,  /* ${kg:06} */
};

struct bxc_segment {
    struct bxc_bytes text; /* the literal text, or all of the ${...}; in the template */
    char name[BXC_VARIABLE_NAME_MAX_BYTES + 1]; /* in lower case; empty for literal text */
    size_t width;                               /* or 0 */
    enum bxc_padding padding;
    const char *problem; /* what is wrong with the ${...}, or NULL */
};

/* Takes the next segment off the front of `rest`; false at its end.
 *
 * \" is a quote. In card text \$ is a dollar sign; elsewhere that backslash stays, for paths such
 * as "icons\${name}.png". */
bool bxc_template_next(struct bxc_bytes *rest, bool card_text, struct bxc_segment *segment);

/* Fails with the error for a name that has no value, which suggests one that has. */
enum bxc_status bxc_variable_missing(const struct bxc_variables *variables, const char *name,
                                     struct bxc_error *error);

#endif
