/* The compiler's speed.
 *
 * `bxc check` runs as a whole process on 32 programs of 10 areas, on ten times that and on a
 * hundred times, in turn with `bxc --version`; each keeps its fastest run. The cost of starting is
 * taken off before the sizes are compared. Then one source is compiled for the rows of a fleet, in
 * this process, by its CPU time. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "compiler/compile.h"
#include "tests/bench/bench.h"

enum { ROUNDS = 40, AREAS = 10 };

static const char *programs(int count, int areas_each, const char *last_text)
{
    struct bxc_buffer text = {};

    bxc_put_format(&text,
                   "sign { %ssize 256x%d }\nfont E000 { size 8x16 }\nfont O000 { size 16x16 }\n",
                   count <= 32 ? "model BX-6K3; " : "", areas_each * 16);
    for (int i = 0; i < count; i++) {
        bxc_put_format(&text, "program P%03d {\n  days mon-fri\n  hours 08:30..17:45\n", i);
        for (int area = 0; area < areas_each; area++)
            bxc_put_format(&text,
                           "  area {\n    at 0,%d; size 256x16\n    align center\n"
                           "    text \"\\C2欢迎光临 Gate %d \\C1\\DH:\\DM%s\"\n  }\n",
                           area * 16, i * areas_each + area,
                           i == count - 1 && area == 0 ? last_text : "");
        bxc_put_text(&text, "}\n");
    }
    return (const char *)keep(&text).data;
}

static void bench_check(void)
{
    static const char *const commands[] = {"bxc --version", "bxc check usual.led",
                                           "bxc check ten.led", "bxc check hundred.led",
                                           "bxc check drawn.led"};
    struct outcome fastest[BXC_COUNT(commands)];

    write_text("usual.led", programs(32, AREAS, ""));
    write_text("ten.led", programs(320, AREAS, ""));
    write_text("hundred.led", programs(800, 4 * AREAS, ""));
    run_ok("sed 's/8x16 }/8x16; from \"DejaVu Sans Mono\" }/; s/16x16 }/16x16; from \"WenQuanYi "
           "Zen Hei\" }/' usual.led > drawn.led");
    run_ok("for size in usual ten hundred drawn; do "
           "bxc check -Werror -Wno-model-limit $size.led || exit 1; done");
    bench_race(commands, BXC_COUNT(commands), ROUNDS, fastest);

    double start = fastest[0].seconds;
    bench_title("bxc check on 32 programs of 10 areas");
    bench_figure("bxc --version", start * 1000, "ms");
    bench_figure("bxc check", fastest[1].seconds * 1000, "ms");
    bench_at_most("check over --version", fastest[1].seconds / start, 2, "times");
    bench_figure("the same with two font families to find and open", fastest[4].seconds / start,
                 "times");
    bench_at_most("time at ten times the size",
                  (fastest[2].seconds - start) / (fastest[1].seconds - start), 12, "times");
    bench_at_most("memory at ten times the size",
                  (double)fastest[2].peak_kib / (double)fastest[1].peak_kib, 10, "times");
    bench_at_most("time at ten times that again",
                  (fastest[3].seconds - start) / (fastest[2].seconds - start), 12, "times");
    bench_at_most("memory at ten times that again",
                  (double)fastest[3].peak_kib / (double)fastest[2].peak_kib, 10, "times");
}

static double fleet_seconds(int row_count)
{
    struct bxc_diagnostics diagnostics = {};
    struct bxc_source *source;
    struct bxc_error error;
    char name[16];
    struct bxc_variables row = {&(struct bxc_variable){"name", name}, 1, nullptr};
    struct bxc_compile_options options = {.variables = &row};
    struct bxc_compiled compiled;

    assert_ok(bxc_source_parse(nullptr, bxc_bytes_of(programs(32, AREAS, " ${name}")), nullptr,
                               &diagnostics, &source, &error),
              &error);

    clock_t started = clock();
    for (int i = 0; i < row_count; i++) {
        snprintf(name, sizeof name, "%d", i);
        assert_ok(bxc_compile(source, &options, &diagnostics, &compiled, &error), &error);
    }

    double seconds = (double)(clock() - started) / CLOCKS_PER_SEC;
    bxc_source_free(source);
    bxc_diagnostics_clear(&diagnostics);
    return seconds;
}

int main(void)
{
    bench_check();

    double thousand = fleet_seconds(1000);
    double ten_thousand = fleet_seconds(10000);
    bench_title("The same source for a fleet, with one program that differs by row");
    bench_figure("10,000 rows", ten_thousand, "s");
    bench_at_most("10,000 rows over 1,000", ten_thousand / thousand, 12, "times");
    return bench_verdict();
}
