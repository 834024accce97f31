#include "layout/flow.h"

#include <string.h>

#include "formats/font.h"

enum { FULL_WIDTH_FIRST = 0xA3A1, FULL_WIDTH_LAST = 0xA3FE, SPEECH_MARK_SIZE = 4 };

/* ---- Pieces */

static void choose_font(const struct bxc_flow *flow, struct bxc_pen *pen, struct bxc_name name)
{
    const struct bxc_sizes *sizes = flow->sizes;
    struct bxc_flow_piece font = {BXC_FLOW_GLYPH, .file = name};

    if (sizes == nullptr || sizes->font == nullptr ||
        !sizes->font(sizes->context, name, &font.size))
        bxc_font_default_cell(name, &font.size);
    if (name.text[0] == 'K')
        pen->last_font = BXC_FLOW_K_FONT;
    else
        pen->last_font = name.text[0] == 'O' ? BXC_FLOW_O_FONT : BXC_FLOW_E_FONT;
    pen->fonts[pen->last_font] = font;
}

/* Clock fields and temperatures are no characters of the text, and keep to the E font. */
static void set_glyph(struct bxc_pen *pen, uint16_t code)
{
    if (pen->item.utf16)
        pen->last_font = BXC_FLOW_K_FONT;
    else
        pen->last_font = code > UINT8_MAX ? BXC_FLOW_O_FONT : BXC_FLOW_E_FONT;
    pen->piece = pen->fonts[pen->last_font];
    pen->piece.code = code;
}

static void set_picture(const struct bxc_flow *flow, struct bxc_pen *pen)
{
    const struct bxc_sizes *sizes = flow->sizes;
    uint16_t side_px = pen->fonts[pen->last_font].size.height_px;

    pen->piece = (struct bxc_flow_piece){BXC_FLOW_PICTURE, .file = pen->item.file};
    if (sizes == nullptr || sizes->picture == nullptr ||
        !sizes->picture(sizes->context, pen->item.file, pen->item.picture, &pen->piece.size))
        pen->piece.size = (struct bxc_size){side_px, side_px};
}

static unsigned clock_value(struct bxc_moment moment, char field)
{
    switch (field) {
    case 'Y':
        return moment.date.year;
    case 'L':
        return moment.date.month;
    case 'D':
        return moment.date.day;
    case 'W':
        return bxc_date_valid(moment.date) ? bxc_date_weekday(moment.date) : 0;
    case 'H':
        return moment.time.hour;
    case 'M':
        return moment.time.minute;
    default:
        return moment.time.second;
    }
}

static void set_clock(const struct bxc_flow *flow, struct bxc_pen *pen)
{
    unsigned value = clock_value(flow->moment, pen->item.field);

    if (pen->item.field != 'W') {
        pen->digits[0] = (char)('0' + value % 10);
        value /= 10;
    }
    set_glyph(pen, (uint16_t)('0' + value % 10));
}

/* There is no sensor here, so it is always a mild day. */
static void set_temperature(struct bxc_pen *pen)
{
    const char *reading = pen->item.field == 'C' ? "23.0" : "73.4";

    memcpy(pen->digits, reading + 1, pen->item.decimals > 0 ? sizeof pen->digits : 1);
    set_glyph(pen, (uint8_t)reading[0]);
}

/* After a '[': the rest of [n1], [g1] or [h1], which steer the voice of an area that is read out.
 */
static bool skip_speech_mark(const struct bxc_flow *flow, struct bxc_pen *pen)
{
    const uint8_t *mark = pen->text.rest.data;

    if (flow->area->speech.mode != BXC_SPEAK_AREA_TEXT ||
        pen->text.rest.size < SPEECH_MARK_SIZE - 1 ||
        (mark[0] != 'n' && mark[0] != 'g' && mark[0] != 'h') || mark[1] < '0' || mark[1] > '2' ||
        mark[2] != ']')
        return false;
    pen->text.rest = bxc_bytes_from(pen->text.rest, SPEECH_MARK_SIZE - 1);
    return true;
}

/* Acts on the pen's item. True if that gave a piece. */
static bool apply_item(const struct bxc_flow *flow, struct bxc_pen *pen)
{
    switch (pen->item.kind) {
    case BXC_TEXT_CHARACTER:
        if (pen->item.code == '[' && !pen->item.utf16 && skip_speech_mark(flow, pen))
            return false;
        set_glyph(pen, pen->item.code);
        return true;
    case BXC_TEXT_NEWLINE:
        pen->piece = (struct bxc_flow_piece){.kind = BXC_FLOW_BREAK};
        return true;
    case BXC_TEXT_PICTURE:
        set_picture(flow, pen);
        return true;
    case BXC_TEXT_CLOCK:
        set_clock(flow, pen);
        return true;
    case BXC_TEXT_TEMPERATURE:
        set_temperature(pen);
        return true;
    case BXC_TEXT_FONT:
        choose_font(flow, pen, pen->item.file);
        return false;
    case BXC_TEXT_COLOR:
        pen->color = pen->item.color;
        return false;
    default:
        return false;
    }
}

void bxc_flow_advance(const struct bxc_flow *flow, struct bxc_pen *pen)
{
    if (pen->digits[0] != '\0') {
        set_glyph(pen, (uint8_t)pen->digits[0]);
        memmove(pen->digits, pen->digits + 1, sizeof pen->digits - 1);
        pen->digits[sizeof pen->digits - 1] = '\0';
        return;
    }
    while (bxc_text_read(&pen->text, &pen->item)) {
        if (apply_item(flow, pen))
            return;
    }
    pen->piece = (struct bxc_flow_piece){.kind = BXC_FLOW_END};
}

struct bxc_pen bxc_flow_start(const struct bxc_flow *flow)
{
    struct bxc_pen pen = {.color = BXC_RED, .text.rest = flow->area->text};

    choose_font(flow, &pen, (struct bxc_name){"O000"});
    choose_font(flow, &pen, (struct bxc_name){"E000"});
    bxc_flow_advance(flow, &pen);
    return pen;
}

/* ---- Numbers */

static bool is_one_of(uint16_t code, const char *characters)
{
    if (code >= FULL_WIDTH_FIRST && code <= FULL_WIDTH_LAST)
        code &= 0x7F;
    return code > 0 && code < 0x80 && strchr(characters, code) != nullptr;
}

char bxc_flow_numeral(uint16_t code)
{
    return (char)(is_one_of(code, "0123456789+-.,:") ? code & 0x7F : 0);
}

/* Whether a break in front of the pen's piece falls inside a number. */
static bool splits_number(const struct bxc_flow *flow, uint16_t before_last, uint16_t last,
                          const struct bxc_pen *pen)
{
    static const char digits[] = "0123456789";
    static const char separators[] = ".,:";

    if (is_one_of(pen->piece.code, digits))
        return is_one_of(last, digits) || is_one_of(last, "+-") ||
               (is_one_of(last, separators) && is_one_of(before_last, digits));
    if (!is_one_of(pen->piece.code, separators) || !is_one_of(last, digits))
        return false;

    struct bxc_pen ahead = *pen;
    bxc_flow_advance(flow, &ahead);
    return is_one_of(ahead.piece.code, digits);
}

/* ---- Lines and pages */

int64_t bxc_flow_length(const struct bxc_flow *flow, struct bxc_size size)
{
    return flow->in_columns ? size.height_px : size.width_px;
}

static int64_t depth_of(const struct bxc_flow *flow, struct bxc_size size)
{
    return flow->in_columns ? size.width_px : size.height_px;
}

bool bxc_flow_line(const struct bxc_flow *flow, struct bxc_pen *pen, struct bxc_flow_line *line)
{
    uint16_t before_last = 0;
    uint16_t last = 0;

    *line = (struct bxc_flow_line){};
    if (pen->piece.kind == BXC_FLOW_END)
        return false;
    while (pen->piece.kind == BXC_FLOW_GLYPH || pen->piece.kind == BXC_FLOW_PICTURE) {
        int64_t length_px = line->length_px + bxc_flow_length(flow, pen->piece.size) +
                            (line->piece_count > 0 ? flow->area->letter_spacing_px : 0);

        if (flow->wraps && line->piece_count > 0 && length_px > flow->length_px) {
            line->splits_number = splits_number(flow, before_last, last, pen);
            return true;
        }
        line->piece_count++;
        line->length_px = length_px;
        line->depth_px = BXC_MAX(line->depth_px, depth_of(flow, pen->piece.size));
        before_last = last;
        last = pen->piece.code;
        bxc_flow_advance(flow, pen);
    }
    if (line->piece_count == 0)
        line->depth_px = depth_of(flow, pen->fonts[pen->last_font].size);
    bxc_flow_advance(flow, pen);
    return true;
}

bool bxc_flow_page(const struct bxc_flow *flow, struct bxc_pen *pen, struct bxc_page *page)
{
    struct bxc_pen ahead = *pen;
    struct bxc_flow_line line;

    *page = (struct bxc_page){.start = *pen};
    while (bxc_flow_line(flow, &ahead, &line)) {
        int64_t depth_px = page->depth_px + line.depth_px +
                           (page->line_count > 0 ? flow->area->line_spacing_px : 0);

        if (page->line_count > 0 && depth_px > flow->depth_px)
            break;
        page->line_count++;
        page->depth_px = depth_px;
        page->length_px = BXC_MAX(page->length_px, line.length_px);
        *pen = ahead;
        if (flow->area->lines == BXC_SINGLE_LINE)
            break;
    }
    return page->line_count > 0;
}

/* Whether two lines of this text can never share the area. */
static bool holds_one_line(const struct bxc_flow *flow)
{
    if (flow->area->lines == BXC_SINGLE_LINE)
        return true;
    for (struct bxc_pen pen = bxc_flow_start(flow); pen.piece.kind != BXC_FLOW_END;
         bxc_flow_advance(flow, &pen)) {
        if (2 * depth_of(flow, pen.piece.size) + flow->area->line_spacing_px > flow->depth_px)
            return true;
    }
    return false;
}

struct bxc_flow bxc_flow_of(const struct bxc_area *area, const struct bxc_sizes *sizes,
                            struct bxc_moment moment)
{
    bool sideways = area->effect == BXC_SCROLL_LEFT || area->effect == BXC_SCROLL_RIGHT;
    bool upright = area->effect == BXC_SCROLL_UP || area->effect == BXC_SCROLL_DOWN;
    struct bxc_flow flow = {.area = area, .sizes = sizes, .moment = moment};

    flow.in_columns =
        area->direction == BXC_DOWN_THEN_RIGHT || area->direction == BXC_DOWN_THEN_LEFT;
    flow.scrolls_along = flow.in_columns ? upright : sideways;
    flow.scrolls_across = flow.in_columns ? sideways : upright;
    flow.length_px = bxc_flow_length(&flow, area->size);
    flow.depth_px = depth_of(&flow, area->size);
    /* One line that scrolls along itself is a ticker, which has no reason to break. */
    flow.wraps = area->wrap != BXC_WRAP_MANUAL && !(flow.scrolls_along && holds_one_line(&flow));
    return flow;
}
