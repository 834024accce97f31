#include "cli/starter.h"

#include "base/unicode.h"

struct starter_font {
    struct bxc_name name;
    struct bxc_size cell;
    bool on_card, gbk;
};

/* The card's first font of that letter and, unless it is 0, that height; or false. */
static bool find_on_card(struct bxc_bytes card_fonts, char letter, uint16_t height_px,
                         uint16_t most_px, struct starter_font *font)
{
    for (struct bxc_reader list = bxc_reader_of(card_fonts); bxc_reader_left(&list) > 0;) {
        struct bxc_font_entry entry = bxc_take_font_entry(&list);

        if (entry.name.text[0] == letter && bxc_name_kind(entry.name) == BXC_FILE_FONT &&
            bxc_cell_bytes(entry.cell) > 0 && entry.cell.height_px <= most_px &&
            (height_px == 0 || entry.cell.height_px == height_px)) {
            *font = (struct starter_font){entry.name, entry.cell, true, entry.charset == BXC_GBK};
            return true;
        }
    }
    return false;
}

/* The first name that would not replace one of the card's fonts. */
static struct bxc_name free_name(struct bxc_bytes card_fonts, char letter)
{
    struct bxc_name name = {{letter, '0', '0', '0'}};
    struct bxc_reader list = bxc_reader_of(card_fonts);

    while (bxc_reader_left(&list) > 0 && name.text[3] < '9') {
        if (bxc_name_equal(bxc_take_font_entry(&list).name, name)) {
            name.text[3]++;
            list = bxc_reader_of(card_fonts);
        }
    }
    return name;
}

static void put_font(struct bxc_buffer *out, const struct starter_font *font, const char *family)
{
    bxc_put_format(out, "font %s { size %ux%u", font->name.text, font->cell.width_px,
                   font->cell.height_px);
    if (font->on_card)
        bxc_put_format(out, "%s }    # already on the sign\n", font->gbk ? "; charset gbk" : "");
    else
        bxc_put_format(out, "; from \"%s\" }\n", family);
}

static void put_sign(struct bxc_buffer *out, const char *file_name, const struct bxc_panel *panel)
{
    const char *colors = bxc_word_name(bxc_colors_words, (int)panel->colors);

    bxc_put_text(out, "# See it:   bxc preview ");
    bxc_put_printable(out, bxc_bytes_of(file_name));
    bxc_put_text(out, "\n# Send it:  bxc upload ");
    bxc_put_printable(out, bxc_bytes_of(file_name));
    bxc_put_text(out, " --to HOST    (or --to /dev/ttyUSB0)\n\nsign {\n");
    if (panel->model != nullptr)
        bxc_put_format(out, "  model %s\n", panel->model->name);
    else
        bxc_put_text(out, "  # model BX-6K3    # with the model, bxc checks its limits\n");
    bxc_put_format(out, "  size %ux%u\n  colors %s\n}\n\n", panel->size.width_px,
                   panel->size.height_px, colors != nullptr ? colors : "red-green");
}

void cli_put_starter(struct bxc_buffer *out, const char *file_name, const struct bxc_panel *panel,
                     struct bxc_bytes card_fonts)
{
    enum { USUAL_PX = 16, SMALLEST_HANZI_PX = 12, GREETING_COLUMNS = 12, CLOCK_COLUMNS = 5 };
    struct bxc_size size = panel->size;
    uint16_t line_px = BXC_MIN(size.height_px, USUAL_PX);
    uint16_t narrow_px = line_px < SMALLEST_HANZI_PX ? 6 : line_px / 2;
    struct starter_font narrow = {free_name(card_fonts, 'E'), .cell = {narrow_px, line_px}};

    find_on_card(card_fonts, 'E', 0, size.height_px, &narrow);
    line_px = narrow.cell.height_px;

    struct starter_font wide = {free_name(card_fonts, 'O'), .cell = {line_px, line_px}};
    bool chinese =
        find_on_card(card_fonts, 'O', line_px, line_px, &wide) || line_px >= SMALLEST_HANZI_PX;
    bool fits = size.width_px >=
                GREETING_COLUMNS * BXC_MAX(narrow.cell.width_px, (wide.cell.width_px + 1) / 2);
    bool clock =
        size.height_px >= 2 * line_px && size.width_px >= CLOCK_COLUMNS * narrow.cell.width_px;

    put_sign(out, file_name, panel);
    put_font(out, &narrow, "DejaVu Sans Mono");
    if (chinese)
        put_font(out, &wide, "WenQuanYi Zen Hei");
    bxc_put_format(out, "\nprogram P000 {\n  area {\n    size %ux%u\n    font %s %s\n    %s\n",
                   size.width_px, line_px, narrow.name.text, chinese ? wide.name.text : "",
                   fits ? "align center" : "lines single; effect scroll-left");
    bxc_put_format(out, "    text \"%sWelcome\"\n  }\n", chinese ? "欢迎 " : "");
    if (clock)
        bxc_put_format(out,
                       "  area {\n    at 0,%u\n    font %s\n    align center\n    color %s\n"
                       "    text \"\\DH:\\DM\"    # the card's own clock\n  }\n",
                       line_px, narrow.name.text,
                       panel->colors == BXC_COLORS_RED ? "red" : "green");
    bxc_put_text(out, "}\n");
}
