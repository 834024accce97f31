/* What a preview costs beside compiling the same source, and how that grows with the text.
 *
 * Each figure is the whole process's CPU time, from the fastest of several runs taken in turn. The
 * sign is 128x32 with a GB2312 and an ASCII font built from installed families, a ticker and a
 * clock. */
#include "tests/bench/bench.h"

enum { ROUNDS = 7, USUAL_PHRASES = 100 };

static void write_sign(const char *name, int phrase_count)
{
    struct bxc_buffer text = {};

    for (int i = 0; i < phrase_count; i++)
        bxc_put_text(&text, "欢迎光临 Welcome ");
    write_text(name, formatted("sign { size 128x32 }\n"
                               "font E000 { size 8x16; from \"DejaVu Sans Mono\" }\n"
                               "font O000 { size 16x16; from \"WenQuanYi Zen Hei\" }\n"
                               "program {\n"
                               "  area { size 128x16; effect scroll-left; text \"%s\" }\n"
                               "  area { at 0,16; text \"\\DH:\\DM:\\DS\" }\n"
                               "}\n",
                               bxc_buffer_text(&text)));
    bxc_buffer_clear(&text);
}

int main(void)
{
    enum { COMPILE, PNG, GIF, USUAL, TENFOLD, COUNT };
    static const char *const commands[COUNT] = {
        [COMPILE] = "bxc short.led -o files/",
        [PNG] = "bxc preview short.led -o sign.png",
        [GIF] = "bxc preview short.led -o sign.gif",
        [USUAL] = "bxc preview usual.led -o sign.gif --duration 20s",
        [TENFOLD] = "bxc preview tenfold.led -o sign.gif --duration 20s",
    };
    struct outcome fastest[COUNT];

    write_sign("short.led", 2);
    write_sign("usual.led", USUAL_PHRASES);
    write_sign("tenfold.led", 10 * USUAL_PHRASES);
    bench_race(commands, COUNT, ROUNDS, fastest);

    bench_title("Previews");
    bench_figure("a PNG", 1000 * fastest[PNG].cpu_seconds, "ms");
    bench_figure("a GIF", 1000 * fastest[GIF].cpu_seconds, "ms");
    bench_at_most("a PNG, against compiling",
                  fastest[PNG].cpu_seconds / fastest[COMPILE].cpu_seconds, 1.5, "x");
    bench_at_most("a GIF with ten times the text",
                  fastest[TENFOLD].cpu_seconds / fastest[USUAL].cpu_seconds, 10, "x");
    return bench_verdict();
}
