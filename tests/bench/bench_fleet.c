/* Deploying at scale, against simulators on loopback that share the machine.
 *
 * Each sign gets an 8x16 font, which all share, and a program with its own name in it. Times and
 * memory are those of the whole `bxc upload` process. */
#include <stdlib.h>

#include "tests/bench/bench.h"
#include "tests/support/sim.h"

static struct outcome deploy(size_t count, const char *line)
{
    struct sims sims = sims_start(count, line);
    struct outcome outcome = run_ok("exec bxc upload fleet.led --fleet signs.csv --quiet");

    sims_stop(&sims);
    return outcome;
}

static void bench_latency(void)
{
    struct outcome one = deploy(1, "--latency 300ms");
    struct outcome many = deploy(1000, "--latency 300ms");

    bench_title("Signs at 300 ms a round trip");
    bench_figure("1 sign", one.seconds, "s");
    bench_figure("1,000 signs", many.seconds, "s");
    bench_at_most("1,000 against 1", many.seconds / one.seconds, 1.5, "x");
}

/* The run of three that took least CPU time: most of that is the kernel's, and varies by a fifth.
 */
static struct outcome cheapest(size_t count)
{
    struct outcome best = deploy(count, "--latency 300ms");

    for (int i = 1; i < 3; i++) {
        struct outcome next = deploy(count, "--latency 300ms");

        best = next.cpu_seconds < best.cpu_seconds ? next : best;
    }
    return best;
}

static void bench_growth(void)
{
    struct outcome thousand = cheapest(1000);
    struct outcome ten_thousand = cheapest(10000);

    bench_title("Ten times the signs");
    bench_figure("CPU time for 1,000", thousand.cpu_seconds, "s");
    bench_figure("CPU time for 10,000", ten_thousand.cpu_seconds, "s");
    bench_at_most("10,000 against 1,000", ten_thousand.cpu_seconds / thousand.cpu_seconds, 12, "x");
    bench_figure("peak memory for 1,000", (double)thousand.peak_kib / 1024, "MiB");
    bench_at_most("peak memory for 10,000", (double)ten_thousand.peak_kib * 1024 / 1e6, 200, "MB");
}

static void bench_efficiency(void)
{
    struct sim sim = sim_start("--quiet");

    run_ok("bxc font 'WenQuanYi Zen Hei' --size 16x16 -o O000 && bxc upload O000 --to %s",
           sim.target);

    const char *card = sim_stop(&sim);
    double line_bytes = strtod(json_at(card, "totals.received_bytes"), nullptr) +
                        strtod(json_at(card, "totals.sent_bytes"), nullptr);
    bench_title("A 16x16 GB2312 font to a 6K card, as counted by the card");
    bench_at_most("round trips", strtod(json_at(card, "totals.requests"), nullptr), 295, "");
    bench_at_least("file bytes among the bytes on the line, both ways",
                   100 * (double)read_bytes(scratch("O000")).size / line_bytes, 91, "%");
}

static void bench_unchanged(void)
{
    struct sim sim = sim_start("--quiet");

    write_text("one.led", "font O000 { from \"WenQuanYi Zen Hei\" }\n"
                          "program { area { size 128x32; text \"欢迎 Welcome\" } }\n");
    run_ok("bxc font 'DejaVu Sans Mono' --size 8x16 -o E000 && bxc upload E000 one.led --to %s",
           sim.target);

    const char *again = run_ok("bxc upload one.led --to %s --json", sim.target).out;
    sim_stop(&sim);
    bench_title("That font and a program, unchanged");
    bench_at_most("round trips", strtod(json_at(again, "signs.0.requests"), nullptr), 6, "");
}

int main(void)
{
    write_text("fleet.led", "sign { model BX-6K3; size 128x32 }\n"
                            "font E000 { from \"DejaVu Sans Mono\" }\n"
                            "program { area { text \"${name}\" } }\n");
    bench_latency();
    bench_growth();
    bench_efficiency();
    bench_unchanged();
    return bench_verdict();
}
