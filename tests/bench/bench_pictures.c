/* Time and memory grow in step with an image: a dithered picture from 0.3 and from 3 megapixels. */
#include "tests/bench/bench.h"
#include "tests/fontgen/material.h"

int main(void)
{
    static const char *const commands[] = {
        "bxc pictures small.png --dither --colors rgb -o T000",
        "bxc pictures large.png --dither --colors rgb -o T000",
    };
    struct outcome fastest[BXC_COUNT(commands)];

    write_bytes("small.png", png_of_art("RGB", 640, 480));
    write_bytes("large.png", png_of_art("RGB", 2048, 1500));
    bench_title("A picture ten times as large");
    bench_race(commands, BXC_COUNT(commands), 5, fastest);
    assert_exit(fastest[1], 0);
    bench_figure("3 megapixels", fastest[1].seconds * 1000, "ms");
    bench_at_most("time, against 0.3 megapixels", fastest[1].seconds / fastest[0].seconds, 12, "x");
    bench_at_most("memory, against 0.3 megapixels",
                  (double)fastest[1].peak_kib / (double)fastest[0].peak_kib, 12, "x");
    return bench_verdict();
}
