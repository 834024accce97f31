/* What the benchmarks share. Each prints its figures and exits with bench_verdict(). */
#ifndef BXC_TESTS_BENCH_H
#define BXC_TESTS_BENCH_H

#include "tests/support/sim.h"

BXC_PRINTF(1) void bench_title(const char *format, ...);

/* A figure with no target. */
void bench_figure(const char *label, double value, const char *unit);

/* A figure and its target. */
void bench_at_most(const char *label, double value, double limit, const char *unit);
void bench_at_least(const char *label, double value, double limit, const char *unit);

/* 0 if every target was met. */
int bench_verdict(void);

/* Runs the commands in turn, `rounds` times over, and keeps each one's fastest run: the one least
 * disturbed by the rest of the machine. A command is words separated by spaces, run with no shell
 * in the scratch folder, and its output is thrown away. */
void bench_race(const char *const *commands, size_t count, int rounds, struct outcome *fastest);

/* A simulator needs two descriptors a sign, and many machines allow no more than 20,000. */
enum { SIGNS_A_SIMULATOR = 5000, MOST_SIMULATORS = 2 };

struct sims {
    struct sim each[MOST_SIMULATORS];
    size_t count;
};

/* Starts as many simulators as that many signs need, and writes their fleet to signs.csv. */
struct sims sims_start(size_t sign_count, const char *arguments);
void sims_stop(struct sims *sims);

#endif
