/* Named values for ${name}: from -D, from a fleet file's columns or from a live feed. */
#ifndef BXC_BASE_VARIABLES_H
#define BXC_BASE_VARIABLES_H

#include <stddef.h>

struct bxc_variable {
    const char *name;
    const char *value; /* UTF-8, and untrusted; null for none, whatever an outer list has */
};

/* A borrowed list, laid over an outer one: a fleet row over the -D values. */
struct bxc_variables {
    const struct bxc_variable *items;
    size_t count;
    const struct bxc_variables *outer; /* may be null */
};

/* The value of a name in any letter case, or null. A later item hides an earlier one. */
const char *bxc_variables_get(const struct bxc_variables *variables, const char *name);

#endif
