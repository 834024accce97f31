/* Previews against pictures made here, from the bytes of .DZK tables and positions worked out by
 * hand. Nothing of formats/ or layout/ has a part in the expected picture. */
#include "base/random.h"
#include "tests/layout/fixtures.h"
#include "tests/support/process.h"

enum { WIDTH = 96, HEIGHT = 40, RED = 0xFF0000, GREEN = 0x00FF00, YELLOW = 0xFFFF00 };

enum table { LATIN_8X16, HANZI_16X16, LATIN_6X12, HANZI_12X12, TABLE_COUNT };

static const struct {
    const char *font, *file;
    int width, height, cells;
} tables[] = {
    {"E000", "En_12_816.DZK", 8, 16, 256},
    {"O000", "SongTi_12_1616_GB2312.DZK", 16, 16, 8836},
    {"E001", "En_9_612.DZK", 6, 12, 256},
    {"O001", "SongTi_9_1212_GB2312.DZK", 12, 12, 8836},
};

/* Characters side by side, from a corner. Hanzi are in GB2312. */
struct run {
    enum table table;
    int x, y, color;
    const char *codes;
};

#define HUAN_YING "\xBB\xB6\xD3\xAD"
#define GUANG_LIN "\xB9\xE2\xC1\xD9"

static const struct picture {
    const char *name, *areas;
    struct run runs[9];
} pictures[] = {
    {"colours",
     "area { text \"A\\C2欢迎\\C3g\\C4B\\C5C\\C6D\\C7E\\C1F\" }",
     {{LATIN_8X16, 0, 0, RED, "A"},
      {HANZI_16X16, 8, 0, GREEN, HUAN_YING},
      {LATIN_8X16, 40, 0, YELLOW, "g"},
      {LATIN_8X16, 48, 0, 0x0000FF, "B"},
      {LATIN_8X16, 56, 0, 0x00FFFF, "C"},
      {LATIN_8X16, 64, 0, 0xFF00FF, "D"},
      {LATIN_8X16, 72, 0, 0xFFFFFF, "E"},
      {LATIN_8X16, 80, 0, RED, "F"}}},
    {"line breaks",
     "area { font E001 O001; line-spacing 2; text \"欢迎\\nP1\"; text \"\\C2光临\" }",
     {{HANZI_12X12, 0, 0, RED, HUAN_YING},
      {LATIN_6X12, 0, 14, RED, "P1"},
      {HANZI_12X12, 0, 28, GREEN, GUANG_LIN}}},
    {"wrapping",
     "area { text \"Onbon欢迎光临 bxc\" }",
     {{LATIN_8X16, 0, 0, RED, "Onbon"},
      {HANZI_16X16, 40, 0, RED, HUAN_YING "\xB9\xE2"},
      {HANZI_16X16, 0, 16, RED, "\xC1\xD9"},
      {LATIN_8X16, 16, 16, RED, " bxc"}}},
    {"centring",
     "area { align center; valign middle; text \"欢迎光临\"; text \"IN!\" }",
     {{HANZI_16X16, 16, 4, RED, HUAN_YING GUANG_LIN}, {LATIN_8X16, 36, 20, RED, "IN!"}}},
    {"centring with an odd pixel, and the far corner",
     "area { at 3,1; size 45x15; font E001; align center; valign middle; text \"42\" }\n"
     "area { at 48,0; align right; valign bottom; color yellow; text \"光临\" }",
     {{LATIN_6X12, 19, 2, RED, "42"}, {HANZI_16X16, 64, 24, YELLOW, GUANG_LIN}}},
    {"clock fields",
     "area { text \"\\DY年\\DL月\\DD日\"; text \"\\C2\\DH:\\DM:\\DS\" }",
     {{LATIN_8X16, 0, 0, RED, "27"},
      {HANZI_16X16, 16, 0, RED, "\xC4\xEA"},
      {LATIN_8X16, 32, 0, RED, "03"},
      {HANZI_16X16, 48, 0, RED, "\xD4\xC2"},
      {LATIN_8X16, 64, 0, RED, "14"},
      {HANZI_16X16, 80, 0, RED, "\xC8\xD5"},
      {LATIN_8X16, 0, 16, GREEN, "09:26:53"}}},
    {"scrolling text at rest",
     "area { at 0,8; size 96x16; effect scroll-left; text \"0123456789ABCDEF\" }",
     {{LATIN_8X16, 0, 8, RED, "0123456789AB"}}},
};

static void paint(int expected[HEIGHT][WIDTH], const struct run *run, const uint8_t *table)
{
    int width = tables[run->table].width;
    int height = tables[run->table].height;
    int row_bytes = (width + 7) / 8;
    int left = run->x;

    for (const uint8_t *code = (const uint8_t *)run->codes; *code != 0; left += width) {
        int cell = code[0] < 0x80 ? code[0] : (code[0] - 0xA1) * 94 + code[1] - 0xA1;

        for (int y = 0; y < height; y++) {
            for (int x = 0; x < width; x++) {
                if (table[(cell * height + y) * row_bytes + x / 8] & 0x80 >> x % 8)
                    expected[run->y + y][left + x] = run->color;
            }
        }
        code += code[0] < 0x80 ? 1 : 2;
    }
}

static void check_picture(const struct picture *picture, const char *fonts,
                          const struct bxc_bytes *bytes)
{
    int expected[HEIGHT][WIDTH] = {};

    for (const struct run *run = picture->runs; run->codes != nullptr; run++)
        paint(expected, run, bytes[run->table].data);
    write_text("sign.led", formatted("sign { size %dx%d; colors rgb }\n%sprogram {\n%s\n}\n", WIDTH,
                                     HEIGHT, fonts, picture->areas));
    run_ok("bxc preview sign.led --scale 1 --at 2027-03-14T09:26:53 -o sign.png");

    struct rgb_image image = decode_png(read_bytes(scratch("sign.png")));
    assert_int_equal(image.width_px, WIDTH);
    assert_int_equal(image.height_px, HEIGHT);
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        const uint8_t *rgb = image.pixels + 3 * i;

        if ((rgb[0] << 16 | rgb[1] << 8 | rgb[2]) != expected[i / WIDTH][i % WIDTH])
            fail_msg("%s: the pixel at %d,%d is wrong", picture->name, i % WIDTH, i / WIDTH);
    }
}

static void check_pictures(const struct bxc_bytes *bytes)
{
    const char *fonts = "";

    for (int i = 0; i < TABLE_COUNT; i++) {
        write_bytes(tables[i].file, bytes[i]);
        fonts = formatted("%sfont %s { size %dx%d; from \"%s\" }\n", fonts, tables[i].font,
                          tables[i].width, tables[i].height, tables[i].file);
    }
    for (size_t i = 0; i < BXC_COUNT(pictures); i++)
        check_picture(&pictures[i], fonts, bytes);
}

TEST(previews_with_the_vendors_fonts_are_exact)
{
    struct bxc_bytes bytes[TABLE_COUNT];

    for (int i = 0; i < TABLE_COUNT; i++)
        bytes[i] = read_bytes(vendor_font_path(tables[i].file));
    check_pictures(bytes);
}

/* These need no vendor's file, and light the cells' edges, which real glyphs leave dark. */
TEST(previews_with_glyphs_of_noise_are_exact)
{
    struct bxc_random random = {1};
    struct bxc_bytes bytes[TABLE_COUNT];

    for (int i = 0; i < TABLE_COUNT; i++) {
        struct bxc_buffer table = {};

        for (int row = 0; row < tables[i].cells * tables[i].height; row++) {
            for (int left = tables[i].width; left > 0; left -= 8)
                bxc_put_u8(&table, bxc_random_below(&random, 256) << BXC_MAX(8 - left, 0));
        }
        bytes[i] = keep(&table);
    }
    check_pictures(bytes);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(previews_with_the_vendors_fonts_are_exact),
        cmocka_unit_test(previews_with_glyphs_of_noise_are_exact),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
