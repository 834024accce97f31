/* A redraw in the editor after a keystroke, beside a cold bxc preview of the same source.
 *
 * Both are wall-clock times, the fastest of several taken in turn. A redraw is the whole request
 * that the page makes, over a new connection. Each has a hanzi that no earlier one had. */
#include "tests/bench/bench.h"
#include "tests/support/serve.h"

enum { ROUNDS = 9 };

/* `quote` is a double quote as the source or JSON has it. */
static const char *source_with(int cell_px, const char *typed, const char *quote)
{
    return formatted(
        "sign { size 192x%d }; "
        "font E000 { size %dx%d; from %sDejaVu Sans Mono%s }; "
        "font O000 { size %dx%d; from %sWenQuanYi Zen Hei%s }; "
        "program { area { size 192x%d; effect scroll-left; text %s欢迎光临 Welcome %s%s }; "
        "area { at 0,%d; text %s今日营业至晚上十点%s } }",
        2 * cell_px, cell_px / 2, cell_px, quote, quote, cell_px, cell_px, quote, quote, cell_px,
        quote, typed, quote, cell_px, quote, quote);
}

static double redraw_seconds(const struct serve *serve, int cell_px, const char *typed)
{
    const char *body =
        formatted("{\"text\": \"%s\", \"duration_ms\": 600}", source_with(cell_px, typed, "\\\""));
    double start = now_seconds();
    struct http_reply reply = http_post(serve->port, "/api/editor/draft", body);
    double seconds = now_seconds() - start;

    assert_string_equal(json_at(reply.body, "show.width"), "192");
    return seconds;
}

static void race(int cell_px)
{
    static const char *const keystrokes[ROUNDS] = {"春", "夏", "秋", "冬", "东",
                                                   "南", "西", "北", "中"};
    static const char *const command = "bxc preview shop.led -o shop.png";
    double cold_seconds = 1e9, warm_seconds = 1e9;

    write_text("shop.led", source_with(cell_px, "", "\""));

    struct serve serve = serve_start("shop.led");
    redraw_seconds(&serve, cell_px, "");
    for (int i = 0; i < ROUNDS; i++) {
        double seconds = redraw_seconds(&serve, cell_px, keystrokes[i]);
        struct outcome preview;

        bench_race(&command, 1, 1, &preview);
        warm_seconds = BXC_MIN(warm_seconds, seconds);
        cold_seconds = BXC_MIN(cold_seconds, preview.seconds);
    }
    serve_stop(&serve);
    bench_figure(formatted("%d px font: a cold preview", cell_px), 1000 * cold_seconds, "ms");
    bench_figure(formatted("%d px font: a redraw", cell_px), 1000 * warm_seconds, "ms");
    bench_at_most(formatted("%d px font: a redraw, against a cold preview", cell_px),
                  warm_seconds / cold_seconds, 1.0 / 3, "x");
}

int main(void)
{
    bench_title("The editor");
    race(16); /* copied from the font's own bitmaps, which is the cold preview's best case */
    race(24);
    return bench_verdict();
}
