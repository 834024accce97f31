#include "tests/fontgen/truetype.h"

#include <string.h>

#define PUT(out, ...) \
    put_words((out), (const int[]){__VA_ARGS__}, BXC_COUNT(((int[]){__VA_ARGS__})))

enum table { COLR, CPAL, OS2, CMAP, FVAR, GLYF, GVAR, HEAD, HHEA, HMTX, LOCA, MAXP, NAME, TABLES };
enum { MOST_POINTS = 256, PHANTOM_POINTS = 4 };

static const char tags[] = "COLRCPALOS/2cmapfvarglyfgvarheadhheahmtxlocamaxpname";

static void put_words(struct bxc_buffer *out, const int *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        bxc_put_be16(out, (uint16_t)words[i]);
}

/* The corners of the art's rectangles, clockwise from the bottom left, as x and y in squares. */
static int trace(const char *art, int (*points)[2])
{
    int stride = (int)strcspn(art, " ") + 1;
    int rows = ((int)strlen(art) + 1) / stride;
    int count = 0;

    for (const char *at = art; (at = strchr(at, '#')) != nullptr; at += strspn(at, "#")) {
        int left = (int)(at - art) % stride;
        int bottom = rows - 1 - (int)(at - art) / stride;

        for (int corner = 0; corner < 4; corner++, count++) {
            points[count][0] = left + (corner >= 2) * (int)strspn(at, "#");
            points[count][1] = bottom + (corner == 1 || corner == 2);
        }
    }
    return count;
}

/* How the points move at the heaviest weight: one tuple, with a word for each x and zeros for y. */
static void put_variation(struct bxc_buffer *out, int count, int square)
{
    int all = count + PHANTOM_POINTS;

    PUT(out, 1, 10, 1 + 3 * all + all, 0xA000, 0x4000);
    bxc_put_u8(out, 0);
    for (int i = 0; i < all; i++) {
        bxc_put_u8(out, 0x40);
        PUT(out, i < count && i % 4 >= 2 ? 4 * square : 0);
    }
    bxc_put_fill(out, 0x80, all);
    bxc_put_u8(out, 0);
}

static void put_glyph(struct bxc_buffer *tables, struct bxc_buffer *variations, const char *art,
                      int square)
{
    int points[MOST_POINTS][2];
    int count = trace(art, points);
    int width = (int)strcspn(art, " ") * square;

    PUT(&tables[HMTX], width, 0);
    if (count > 0) {
        PUT(&tables[GLYF], count / 4, 0, 0, width, points[1][1] * square);
        for (int i = 3; i < count; i += 4)
            PUT(&tables[GLYF], i);
        PUT(&tables[GLYF], 0);
        bxc_put_fill(&tables[GLYF], 1, count);
        for (int axis = 0; axis < 2; axis++) {
            for (int i = 0; i < count; i++)
                PUT(&tables[GLYF], (points[i][axis] - (i > 0 ? points[i - 1][axis] : 0)) * square);
        }
        put_variation(variations, count, square);
    }
    PUT(&tables[LOCA], (int)tables[GLYF].size / 2);
    PUT(&tables[GVAR], (int)variations->size / 2);
}

static void put_map(struct bxc_buffer *out, const struct drawn_font *font, int count)
{
    PUT(out, 0, 2, 1, 0, 0, 20, 3, font->symbol ? 0 : 10, 0, 30);
    PUT(out, 6, 10, 0, 0, 0);
    PUT(out, 12, 0, 0, 16 + 12 * count, 0, 0, 0, count);
    for (int i = 0; i < count; i++) {
        int character = (int)font->glyphs[i].character;

        PUT(out, character >> 16, character, character >> 16, character, 0, i + 1);
    }
}

static void put_names(struct bxc_buffer *out, const struct drawn_font *font)
{
    int family = (int)strlen(font->family);
    int style = (int)strlen(font->style);

    PUT(out, 0, 4, 54, 1, 0, 0, 1, family, 0, 1, 0, 0, 2, style, family);
    PUT(out, 1, 0, 0, 256, 4, family + style, 1, 0, 0, 257, 4, family + style + 4);
    bxc_put_format(out, "%s%sBoldwght", font->family, font->style);
}

static void make_tables(struct bxc_buffer *tables, const struct drawn_font *font)
{
    int em = font->em_units != 0 ? font->em_units : 1000;
    int weight = font->weight != 0 ? font->weight : 400;
    struct bxc_buffer variations = {};
    int count = 0;

    while (font->glyphs[count].character != 0)
        count++;
    PUT(&tables[LOCA], 0);
    PUT(&tables[GVAR], 1, 0, 1, 0, 0, 0, count + 1, 0, 0, 20 + 2 * (count + 2), 0);
    for (int i = 0; i <= count; i++)
        put_glyph(tables, &variations, i > 0 ? font->glyphs[i - 1].art : ".",
                  font->square_units != 0 ? font->square_units : 100);
    bxc_put_bytes(&tables[GVAR], keep(&variations));
    put_map(&tables[CMAP], font, count);
    put_names(&tables[NAME], font);
    PUT(&tables[HEAD], 1, 0, 1, 0, 0, 0, 0x5F0F, 0x3CF5, 0, em, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, em,
        em, weight >= 700, 1, 2, 0, 0);
    PUT(&tables[HHEA], 1, 0, em, 0, 0, em, 0, 0, em, 1, 0, 0, 0, 0, 0, 0, 0, count + 1);
    PUT(&tables[MAXP], 1, 0, count + 1, MOST_POINTS, MOST_POINTS, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0);
    PUT(&tables[OS2], 1, em / 2, weight, 5);
    bxc_put_fill(&tables[OS2], 0, 78);
    if (font->variable) /* its one named style is Bold */
        PUT(&tables[FVAR], 1, 0, 16, 2, 1, 20, 1, 8, 0x7767, 0x6874, weight, 0, weight, 0, 900, 0,
            0, 257, 256, 0, 700, 0);
    else
        bxc_buffer_clear(&tables[GVAR]);
    if (font->color) {
        PUT(&tables[COLR], 0, 1, 0, 14, 0, 20, 1, 1, 0, 1, 0, 0, 0, 0);
        PUT(&tables[CPAL], 0, 1, 1, 1, 0, 14, 0, 0, 0xFFFF);
    }
}

/* The font's directory goes first, and counts its offsets from the start of the file. */
static void put_font(struct bxc_buffer *file, size_t start, const struct drawn_font *font)
{
    struct bxc_buffer tables[TABLES] = {};
    struct bxc_buffer body = {};
    int count = 0;

    make_tables(tables, font);
    for (int i = 0; i < TABLES; i++)
        count += tables[i].size > 0;
    start += file->size + 12 + 16 * (size_t)count;
    PUT(file, 1, 0, count, 0, 0, 0);
    for (int i = 0; i < TABLES; i++) {
        if (tables[i].size == 0)
            continue;
        bxc_put_format(file, "%.4s", tags + 4 * i);
        PUT(file, 0, 0, 0, (int)(start + body.size), 0, (int)tables[i].size);
        bxc_put_bytes(&body, keep(&tables[i]));
        bxc_put_fill(&body, 0, -body.size % 4);
    }
    bxc_put_bytes(file, keep(&body));
}

const char *write_truetype(const char *name, const struct drawn_font *fonts, size_t count)
{
    size_t header_size = count > 1 ? 12 + 4 * count : 0;
    struct bxc_buffer file = {};
    struct bxc_buffer faces = {};

    if (count > 1)
        PUT(&file, 0x7474, 0x6366, 1, 0, 0, (int)count);
    for (size_t i = 0; i < count; i++) {
        if (count > 1)
            PUT(&file, 0, (int)(header_size + faces.size));
        put_font(&faces, header_size, &fonts[i]);
    }
    bxc_put_bytes(&file, keep(&faces));
    return write_bytes(name, keep(&file));
}
