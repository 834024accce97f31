/* An argument as a template: literal text, and ${name:width.decimals|default} where a value
 * goes. All but the name may be left out. */
#ifndef BXC_COMPILER_TEMPLATE_H
#define BXC_COMPILER_TEMPLATE_H

#include "base/error.h"
#include "base/variables.h"

enum { BXC_VARIABLE_NAME_MAX_BYTES = 63, BXC_VALUE_MAX_WIDTH = 255, BXC_DEFAULT_MAX_BYTES = 255 };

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
    bool rounds, has_default;
    int decimals;
    struct bxc_bytes default_text;
    const char *problem; /* what is wrong with the ${...}, or null */
};

/* Takes the next segment off the front of `rest`; false at its end.
 *
 * \" is a quote. In card text \$ is a dollar sign; elsewhere that backslash stays, for paths such
 * as "icons\${name}.png". */
bool bxc_template_next(struct bxc_bytes *rest, bool card_text, struct bxc_segment *segment);

/* Copies a name in lower case to room like a segment's. Returns what is wrong with it, or null. */
const char *bxc_variable_name_parse(struct bxc_bytes text, char *name);

/* Whether a value is null or only spaces, as an empty cell and a JSON null are. */
bool bxc_value_is_blank(const char *value);

/* What a variable stands for: its value, or its default if that is blank. False for neither. */
bool bxc_segment_value(const struct bxc_segment *segment, const struct bxc_variables *variables,
                       struct bxc_bytes *value);

/* The variable whose name is nearly this one, or null. */
const char *bxc_variable_like(const struct bxc_variables *variables, const char *name);

/* Fails with the error for a name that has no value, which suggests one that has. */
enum bxc_status bxc_variable_missing(const struct bxc_variables *variables, const char *name,
                                     struct bxc_error *error);

#endif
