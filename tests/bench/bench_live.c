/* A feed's memory and time over many values, piped to `bxc live` with a simulator on loopback. They
 * go through decimals, `stale` and two `when`s.
 *
 * The interval is 1 ms rather than 1 s, so that the longer run also sends thousands of frames, as a
 * feed does in hours. Each run is the best of three. */
#include <sys/stat.h>

#include "tests/bench/bench.h"
#include "tests/support/sim.h"

static struct outcome feed_values(const struct sim *sim, long count)
{
    struct outcome best = {};

    for (int round = 0; round < 3; round++) {
        struct process source = start("sh -c 'seq -f kg=%%.0f %ld > values'", count);
        struct outcome outcome =
            run_ok("exec bxc live weight.led --interval 1ms --to %s < values", sim->target);

        finish(&source, 0);
        if (round == 0 || outcome.cpu_seconds < best.cpu_seconds)
            best = outcome;
    }
    return best;
}

int main(void)
{
    struct sim sim = sim_start("--quiet");

    write_text("weight.led",
               "live weight { size 128x16; stale 30s; color green; text \"重量${kg:10.1|--} t\"\n"
               "  when kg > 50000 { color yellow }\n"
               "  when kg > 500000 and kg < 5000000 { color red; speak \"${kg}\" } }");
    assert_int_equal(mkfifo(scratch("values"), 0600), 0);

    struct outcome few = feed_values(&sim, 100000);
    struct outcome some = feed_values(&sim, 1000000);
    struct outcome many = feed_values(&sim, 10000000);
    sim_stop(&sim);

    bench_title("A live feed");
    bench_figure("peak memory for 100,000 values", (double)few.peak_kib / 1024, "MiB");
    bench_figure("peak memory for 10 million", (double)many.peak_kib / 1024, "MiB");
    bench_at_most("10 million against 100,000", (double)many.peak_kib / (double)few.peak_kib, 1.1,
                  "x");
    bench_figure("CPU time for 10 million", many.cpu_seconds, "s");
    bench_at_most("10 million against 1 million", many.cpu_seconds / some.cpu_seconds, 12, "x");
    return bench_verdict();
}
