/* A running `bxc sim` for a test to talk to.
 *
 *     struct sim sim = sim_start("--store card --fault all=10%% --late-by 300ms");
 *     run_ok("bxc upload P000 --to %s", sim.target);
 *     assert_string_equal(json_at(sim_stop(&sim), "cards.0.files.0.name"), "P000");
 */
#ifndef BXC_TESTS_SIM_H
#define BXC_TESTS_SIM_H

#include "tests/support/process.h"

struct sim {
    struct process process;
    const char *target; /* for --to; with --count, the first */
    const char *fleet;  /* the path of a fleet file that has every card */
    const char *log;    /* the path of its log, for await_text() */
};

/* Starts one with more arguments (" " for none) and waits until it listens: on a free loopback
 * port, unless they have --pty, --listen or --dial. */
BXC_PRINTF(1) struct sim sim_start(const char *format, ...);

/* Stops it, and returns its summary as JSON: docs/simulator.md has the keys. */
const char *sim_stop(struct sim *sim);

#endif
