/* Counters: variables of live areas that count the days since or until a date. */
#ifndef BXC_COMPILER_COUNTERS_H
#define BXC_COMPILER_COUNTERS_H

#include "compiler/pass.h"

enum { BXC_MAX_COUNTERS = 32 };

struct bxc_counter {
    const char *name; /* in lower case */
    int32_t day;      /* as bxc_date_days() gives it */
    int32_t step;     /* 1 for `since`, and -1 for `until` */
};

/* The list lives in the source, which holds equal ones once. */
struct bxc_counters {
    const struct bxc_counter *items;
    size_t count;
};

struct bxc_counters bxc_compile_counters(struct bxc_pass *pass);

/* The lasting copy of a counter's name, or null if there is none such. */
const char *bxc_counters_find(struct bxc_counters counters, const char *name);

/* Room for the counters' values on some day. */
struct bxc_counts {
    struct bxc_variables variables;
    struct bxc_variable items[BXC_MAX_COUNTERS];
    char texts[BXC_MAX_COUNTERS][12];
};

/* Lays them over other variables. On a date that is not valid, each is missing. */
const struct bxc_variables *bxc_counters_count(struct bxc_counters counters, struct bxc_date today,
                                               const struct bxc_variables *outer,
                                               struct bxc_counts *counts);

#endif
