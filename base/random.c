#include "base/random.h"

uint32_t bxc_random_below(struct bxc_random *random, uint32_t bound)
{
    random->state += 0x9e3779b97f4a7c15U;

    uint64_t mixed = random->state;
    mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9U;
    mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111ebU;
    return (uint32_t)((mixed ^ mixed >> 31) % bound);
}
