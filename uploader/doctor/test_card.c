#include "uploader/doctor/test_card.h"

#include <string.h>

#include "formats/font.h"
#include "formats/frame.h"
#include "formats/pictures.h"

enum {
    CELL_WIDTH_PX = 8,
    CELL_HEIGHT_PX = 16, /* and bytes */
    PICTURE_PX = 16,
    EXPIRY_S = 15 * 60, /* the test card goes by itself if the doctor is killed */
};

void bxc_put_test_program(struct bxc_buffer *out, struct bxc_name name, struct bxc_time now,
                          bool plays_now)
{
    struct bxc_program program = bxc_program_default();
    struct bxc_area area = bxc_area_default();
    int hour = (now.hour + (plays_now ? 0 : 12)) % 24;

    area.size = (struct bxc_size){CELL_WIDTH_PX, CELL_HEIGHT_PX};
    area.text = bxc_bytes_of(" ");
    program.name = name;
    program.has_hours = true;
    program.from = (struct bxc_time){(uint8_t)BXC_MAX(hour - 1, 0), 0, 0};
    program.until = (struct bxc_time){(uint8_t)BXC_MIN(hour + 1, 23), 59, 59};
    program.areas = &area;
    program.area_count = 1;
    bxc_program_write(&program, out);
}

void bxc_put_test_font(struct bxc_buffer *out, struct bxc_name name)
{
    /* Three dots by five, an octal digit a row. Each dot becomes two LEDs by two. */
    static const uint16_t digits[] = {075557, 026227, 071747, 071717, 055711,
                                      074717, 074757, 071111, 075757, 075717};
    static const uint8_t widened[] = {0x00, 0x06, 0x18, 0x1E, 0x60, 0x66, 0x78, 0x7E};
    uint8_t cells[UINT8_MAX + 1][CELL_HEIGHT_PX] = {};
    struct bxc_font font = {name, .cell = {CELL_WIDTH_PX, CELL_HEIGHT_PX},
                            .glyphs = {(const uint8_t *)cells, sizeof cells}};

    for (size_t digit = 0; digit < BXC_COUNT(digits); digit++) {
        for (int row = 0; row < 10; row++)
            cells['0' + digit][3 + row] = widened[digits[digit] >> 3 * (4 - row / 2) & 7];
    }
    memset(cells['#'], UINT8_MAX, CELL_HEIGHT_PX);

    /* Bytes that need escaping make one block shorter than the rest, as in any real font. */
    memset(cells[0x80], BXC_FRAME_START, CELL_HEIGHT_PX);
    bxc_font_write(&font, out);
}

/* A triangle in the bottom left corner, which looks different mirrored, turned or inverted. */
void bxc_put_test_pictures(struct bxc_buffer *out, struct bxc_name name, enum bxc_colors colors)
{
    uint8_t pixels[PICTURE_PX * PICTURE_PX] = {};
    struct bxc_bitmap bitmap = {{PICTURE_PX, PICTURE_PX}, pixels};

    for (int y = 4; y < PICTURE_PX - 2; y++) {
        for (int x = 2; x <= y - 2; x++)
            bxc_bitmap_set(&bitmap, x, y, BXC_RED);
    }
    bxc_pictures_write(name, &(struct bxc_named_bitmap){bxc_bytes_of("test"), &bitmap}, 1, colors,
                       out);
}

const struct bxc_question bxc_questions[] = {
    [BXC_ASK_DIGITS] =
        {"digits", N_("Does the sign show these digits?"), "1234",
         .choices = {{"same", .words = N_("Yes, 1234")},
                     {"garbled", N_("They are garbled or mirrored"),
                      .advice = N_("if other text is garbled too, correct the panel's wiring in a "
                                   "'config' block; if not, try the other 'font-dialect'")},
                     {"none", N_("No digits at all"),
                      .advice = N_("the card took a font and does not show it; try the other "
                                   "'font-dialect'")}}},
    [BXC_ASK_COLORS] =
        {"colors", N_("Which colours are the 2s, from the left?"), "2\\C22\\C42",
         .choices = {{"red", N_("Only red"), .colors = BXC_COLORS_RED},
                     {"red-green", N_("Red, green, and no blue"), .colors = BXC_COLORS_RED_GREEN},
                     {"rgb", N_("Red, green, blue"), .colors = BXC_COLORS_RGB},
                     {"swapped", N_("Green comes first"),
                      .advice = N_("red and green are swapped; change 'lattice' in a 'config' "
                                   "block")}}},
    [BXC_ASK_PICTURE] =
        {"picture", N_("What follows the 3?"), "3", .has_picture = true,
         .choices = {{"same", .words = N_("A lit triangle, as drawn here")},
                     {"inverted", N_("A dark triangle in a lit square"),
                      .advice =
                          N_("pictures and 'typeface' text show inverted; please send us this "
                             "report")},
                     {"none", N_("Something else, or nothing"),
                      .advice = N_(
                          "pictures and 'typeface' text do not show properly; please send us this "
                          "report")}}},
    [BXC_ASK_UNITS] =
        {"units", N_("Where does the block before the 4 begin?"), "#4", 4, 20,
         .choices = {{"pixels", .words = N_("Four LEDs from the left edge")},
                     {"bytes", N_("Somewhere else, or it is missing"),
                      .advice = N_("the card counts in eights; keep each area's x and width to "
                                   "multiples of 8, and give it 'units bytes'")}}},
    [BXC_ASK_WRAPPING] =
        {"wrapping", N_("How does '5 6789' take turns?"), "5 6789",
         .choices = {{"anywhere", .words = N_("'5 67', then '89'")},
                     {"words", N_("'5', then '6789'"),
                      .advice =
                          N_("the card wraps at spaces, unlike previews; break lines yourself, "
                             "with \\n")},
                     {"cut", N_("Only '5 67' ever shows"),
                      .advice =
                          N_("the card cuts long lines, unlike previews; break them yourself, "
                             "with \\n")}}},
    [BXC_ASK_YEAR] =
        {"year", N_("The year follows the 6. In how many digits?"), "6 \\DY",
         .choices = {{"two-digits", .words = N_("Two")},
                     {"four-digits", N_("Four, two at a time"),
                      .advice = N_("\\DY has four digits, and previews draw two; leave room for "
                                   "them")}}},
    [BXC_ASK_MOVING] =
        {"moving", N_("Where is the 7?"), "7", 24, 8, .moves = true,
         .choices = {{"moved", .words = N_("Away from the left edge, as drawn")},
                     {"stuck", N_("At the left edge"),
                      .advice = N_("a live area moves only when it is set up anew; 'bxc live' does "
                                   "that, but a client of your own must set ProcessMode to 1")}}},
};

struct bxc_area bxc_test_area(enum bxc_question_id id, struct bxc_test_kit kit,
                              struct bxc_arena *arena)
{
    const struct bxc_question *question = &bxc_questions[id];
    struct bxc_area area = bxc_area_default();
    struct bxc_buffer text = {};

    bxc_put_format(&text, "\\F%s\\C1%s", kit.font.name.text, question->text);
    if (question->has_picture)
        bxc_put_format(&text, "\\%stest|", kit.pictures.name.text);
    area.text = bxc_arena_keep(arena, &text);
    area.x_px = question->x_px;
    area.size.width_px = question->width_px != 0 ? question->width_px : BXC_TEST_CARD_WIDTH_PX;
    area.size.height_px = BXC_TEST_CARD_HEIGHT_PX;
    area.x_in_pixels = area.width_in_pixels = area.x_px % 8 != 0;
    area.live_id = BXC_TEST_CARD_ID;
    area.run = BXC_RUN_UNTIL_EXPIRED;
    area.expire_s = EXPIRY_S;
    area.hold = 2000 / BXC_HOLD_UNIT_MS;
    return area;
}
