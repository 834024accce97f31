/* A line of text, cut into the runs that HarfBuzz can shape: each has one direction, one script and
 * one face. */
#ifndef BXC_FONTGEN_RUNS_H
#define BXC_FONTGEN_RUNS_H

#include <hb.h>

#include "base/arena.h"

struct bxc_run {
    size_t start, count; /* in the text, as it is read */
    hb_script_t script;
    bool right_to_left;
};

struct bxc_runs {
    struct bxc_run *items; /* from left to right, as they are seen */
    size_t count;
};

/* `faces` has a number for each character, and `count` is not 0. The runs live in the arena. False
 * if memory runs out. */
bool bxc_runs_find(const uint32_t *characters, const uint8_t *faces, size_t count,
                   bool right_to_left, struct bxc_arena *arena, struct bxc_runs *runs);

#endif
