/* Repeatable pseudo-random numbers (SplitMix64), for simulated faults and tests. */
#ifndef BXC_BASE_RANDOM_H
#define BXC_BASE_RANDOM_H

#include <stdint.h>

struct bxc_random {
    uint64_t state; /* any value is a good seed */
};

/* A number from 0 to bound - 1. The bound is not 0. */
uint32_t bxc_random_below(struct bxc_random *random, uint32_t bound);

#endif
