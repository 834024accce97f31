/* The cards on one line, and that line's faults. No I/O and no clock, so a test can run thousands
 * of schedules:
 *
 *     struct bxc_bus bus = {.cards = &card, .count = 1, .faults = {.random = {seed}}};
 *     bxc_faults_parse(&bus.faults, "all=10%", &error);
 *     while (bxc_deframer_next(&deframer, &input, &received)) {
 *         struct bxc_reaction reaction = bxc_bus_hear(&bus, &received, now_ms, &answer);
 *         ...
 */
#ifndef BXC_SIMULATOR_BUS_H
#define BXC_SIMULATOR_BUS_H

#include "simulator/card.h"
#include "simulator/faults.h"

struct bxc_bus {
    struct bxc_card *cards; /* borrowed */
    size_t count;
    struct bxc_faults faults;
    uint64_t fault_count; /* so far */
};

struct bxc_reaction {
    enum bxc_fault fault;
    uint32_t delay_ms; /* before the answer is sent */
    bool cut;          /* the connection drops, and there is no answer */
};

/* Offers a frame to every card, and replaces the bytes of `answer` with what comes back: perhaps
 * nothing. Where several cards answer at once, it is one damaged frame. */
struct bxc_reaction bxc_bus_hear(struct bxc_bus *bus, const struct bxc_received *received,
                                 uint64_t now_ms, struct bxc_buffer *answer);

#endif
