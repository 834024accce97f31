/* Making a font: all of GB2312 at 24 px from DroidSansFallbackFull.ttf.
 *
 * Three whole processes run in turn, and each is judged by its fastest run: bxc; otf2bdf, given the
 * same characters; and this program again as a bare loop on one thread, which has FreeType render
 * those characters in black and white and throws the result away. */
#include <ft2build.h>
#include FT_FREETYPE_H
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "formats/charset.h"
#include "tests/bench/bench.h"
#include "tests/fontgen/material.h"

enum { SIZE_PX = 24, ROUNDS = 20, UNICODE_PLANE = 0x10000 };
enum runner { BXC, BXC_ONE_THREAD, BARE_LOOP, OTF2BDF, RUNNERS };

static void mark_gb2312(bool *wanted)
{
    struct bxc_codec codec = {};

    for (size_t cell = 0; cell < bxc_charset_cell_count(BXC_GB2312); cell++)
        wanted[bxc_codec_decode(&codec, BXC_GB2312, bxc_charset_code(BXC_GB2312, cell))] = true;
    wanted[0] = false;
    bxc_codec_clear(&codec);
}

static int bare_loop(const char *path, const bool *wanted)
{
    FT_Library library;
    FT_Face face;

    if (FT_Init_FreeType(&library) != 0 || FT_New_Face(library, path, 0, &face) != 0 ||
        FT_Set_Pixel_Sizes(face, 0, SIZE_PX) != 0)
        return 1;
    for (uint32_t character = 0; character < UNICODE_PLANE; character++) {
        FT_UInt glyph = wanted[character] ? FT_Get_Char_Index(face, character) : 0;

        if (glyph != 0 && FT_Load_Glyph(face, glyph, FT_LOAD_RENDER | FT_LOAD_TARGET_MONO) != 0)
            return 1;
    }
    return FT_Done_FreeType(library);
}

/* otf2bdf's list of characters. It takes spaces or tabs between them; a space would end the word.
 */
static const char *subset(const bool *wanted)
{
    struct bxc_buffer list = {};

    for (uint32_t character = 0; character < UNICODE_PLANE; character++) {
        if (wanted[character])
            bxc_put_format(&list, "%s%u", list.size > 0 ? "\t" : "", character);
    }
    return (const char *)keep(&list).data;
}

static void compare_with_otf2bdf(const struct outcome *fastest)
{
    double ratio = fastest[BXC].seconds / fastest[OTF2BDF].seconds;

    bench_figure("otf2bdf", fastest[OTF2BDF].seconds * 1000, "ms");
    bench_figure("glyphs that otf2bdf wrote",
                 strtod(run_ok("grep -c ^STARTCHAR font.bdf").out, nullptr), "");
    if (sysconf(_SC_NPROCESSORS_ONLN) >= 2)
        bench_at_most("bxc / otf2bdf", ratio, 0.5, "x");
    else
        bench_figure("bxc / otf2bdf (the target is for two cores)", ratio, "x");
}

int main(int argc, char **argv)
{
    static bool wanted[UNICODE_PLANE];
    struct outcome fastest[RUNNERS];

    mark_gb2312(wanted);
    if (argc == 2)
        return bare_loop(argv[1], wanted);

    char *self = realpath(argv[0], nullptr);
    run_ok("ln -s '%s' bare-loop && ln -s '%s' font.ttf", self, font_file("Droid Sans Fallback"));
    free(self);
    bool has_otf2bdf = run("command -v otf2bdf").status == 0;
    const char *commands[] = {
        [BXC] = "bxc font font.ttf --size 24x24 --jobs 2 -o O001",
        [BXC_ONE_THREAD] = "bxc font font.ttf --size 24x24 --jobs 1 -o O001",
        [BARE_LOOP] = "./bare-loop font.ttf",
        [OTF2BDF] = formatted("otf2bdf -p 24 -r 72 -l %s -o font.bdf font.ttf", subset(wanted)),
    };

    bench_title("A 24x24 GB2312 font from Droid Sans Fallback");
    bench_race(commands, has_otf2bdf ? RUNNERS : OTF2BDF, ROUNDS, fastest);
    for (int i = 0; i < OTF2BDF; i++) /* otf2bdf's status is not 0 even when it succeeds */
        assert_exit(fastest[i], 0);
    bench_figure("bxc font, two threads", fastest[BXC].seconds * 1000, "ms");
    bench_figure("bxc font, one thread", fastest[BXC_ONE_THREAD].seconds * 1000, "ms");
    bench_figure("bare FreeType loop", fastest[BARE_LOOP].seconds * 1000, "ms");
    bench_figure("bxc / bare loop", fastest[BXC].seconds / fastest[BARE_LOOP].seconds, "x");
    bench_at_most("bxc's peak memory", (double)fastest[BXC].peak_kib * 1024 / 1e6, 40, "MB");
    if (has_otf2bdf)
        compare_with_otf2bdf(fastest);
    else
        puts("  skipped the comparison with otf2bdf, which is not installed");
    return bench_verdict();
}
