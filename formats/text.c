#include "formats/text.h"

#include <string.h>

#include "base/unicode.h"

#define ESCAPE_LETTERS "nFCTDW"

/* UTF-16 spells a character past FFFF as two units of ten bits each. */
enum {
    HIGH_SURROGATE = 0xD800,
    LOW_SURROGATE = 0xDC00,
    SURROGATE_BITS = 0x3FF,
    PAST_BMP = 0x10000
};

/* \C1 to \C7. Cyan and magenta are not in the order of their bits. */
static const enum bxc_color escape_colors[] = {BXC_RED,  BXC_GREEN,   BXC_YELLOW, BXC_BLUE,
                                               BXC_CYAN, BXC_MAGENTA, BXC_WHITE};

/* Takes one byte if it is among `allowed`, and gives it; otherwise 0. */
static char take_one_of(struct bxc_reader *reader, const char *allowed)
{
    struct bxc_reader ahead = *reader;
    char c = (char)bxc_take_u8(&ahead);

    if (c == '\0' || strchr(allowed, c) == nullptr)
        return '\0';
    *reader = ahead;
    return c;
}

/* Takes a double-byte code if one is next, else one byte. */
static uint16_t take_code(struct bxc_reader *reader)
{
    struct bxc_reader ahead = *reader;
    uint16_t code = bxc_take_be16(&ahead);
    size_t cell;

    if (!bxc_charset_cell(BXC_GBK, code, &cell))
        return bxc_take_u8(reader);
    *reader = ahead;
    return code;
}

/* Completes a file name whose letter is known. */
static bool take_file_number(struct bxc_reader *reader, char letter, struct bxc_name *name)
{
    name->text[0] = letter;
    for (size_t i = 1; i < BXC_NAME_SIZE && name->text[i - 1] != '\0'; i++)
        name->text[i] = take_one_of(reader, letter == 'K' && i == 1 ? "0123456789A" : "0123456789");
    return name->text[BXC_NAME_SIZE - 1] != '\0';
}

/* Each of these reads what follows its letter, and returns the problem or null. */

static const char *take_font(struct bxc_reader *reader, struct bxc_text_item *item)
{
    item->kind = BXC_TEXT_FONT;
    if (!take_file_number(reader, take_one_of(reader, "EOK"), &item->file))
        return _("\\F takes a font's name, as in \\FO000 or \\FE000");
    return nullptr;
}

static const char *take_color(struct bxc_reader *reader, struct bxc_text_item *item)
{
    char digit = take_one_of(reader, "1234567");

    item->kind = BXC_TEXT_COLOR;
    if (digit == '\0')
        return _("\\C takes a colour from 1 to 7: red, green, yellow, blue, cyan, magenta, white");
    item->color = escape_colors[digit - '1'];
    return nullptr;
}

static const char *take_picture(struct bxc_reader *reader, struct bxc_text_item *item)
{
    item->kind = BXC_TEXT_PICTURE;
    if (!take_file_number(reader, 'T', &item->file))
        return _("\\T takes a library's number, a picture's name and a bar, as in \\T000star|");

    struct bxc_reader ahead = *reader;
    for (size_t size = 0; size <= BXC_PICTURE_NAME_SIZE; size = ahead.offset - reader->offset) {
        uint16_t code = take_code(&ahead);

        if (code == '|' && size > 0) {
            item->picture = bxc_take_bytes(reader, size);
            *reader = ahead;
            return nullptr;
        }
        if (code < ' ' || code == '|' || code == '\\')
            break;
    }
    return _("a picture's name has 1 to 8 bytes and ends with a bar, as in \\T000star|");
}

static const char *take_clock(struct bxc_reader *reader, struct bxc_text_item *item)
{
    item->kind = BXC_TEXT_CLOCK;
    item->field = take_one_of(reader, "YLDWHMS");
    if (item->field == '\0')
        return _("\\D takes Y (year), L (month), D (day), W (weekday), H, M or S");
    return nullptr;
}

static const char *take_temperature(struct bxc_reader *reader, struct bxc_text_item *item)
{
    char decimals = '\0';

    item->kind = BXC_TEXT_TEMPERATURE;
    item->field = take_one_of(reader, "CF");
    if (item->field != '\0' && take_one_of(reader, "01") != '\0')
        decimals = take_one_of(reader, "01");
    if (decimals == '\0')
        return _("\\W takes C or F, a sensor (0 or 1) and the decimals (0 or 1), as in \\WC01");
    item->decimals = decimals == '1';
    return nullptr;
}

static const char *take_escape(struct bxc_reader *reader, struct bxc_text_item *item)
{
    switch (take_one_of(reader, ESCAPE_LETTERS)) {
    case 'n':
        item->kind = BXC_TEXT_NEWLINE;
        return nullptr;
    case 'F':
        return take_font(reader, item);
    case 'C':
        return take_color(reader, item);
    case 'T':
        return take_picture(reader, item);
    case 'D':
        return take_clock(reader, item);
    case 'W':
        return take_temperature(reader, item);
    default:
        return _(
            "the card's escapes are \\F, \\C, \\D, \\T, \\W and \\n; for a backslash, write ＼");
    }
}

static void take_item(struct bxc_bytes *text, struct bxc_text_item *item)
{
    struct bxc_reader reader = bxc_reader_of(*text);

    *item = (struct bxc_text_item){.kind = BXC_TEXT_CHARACTER, .code = take_code(&reader)};
    if (item->code == '\\')
        item->problem = take_escape(&reader, item);
    else if (item->code >= 0x80 && item->code <= 0xFF)
        item->problem = _("half of a double-byte character");
    if (item->problem != nullptr)
        item->kind = BXC_TEXT_BAD;
    item->bytes = bxc_bytes_slice(*text, 0, reader.offset);
    *text = bxc_bytes_from(*text, reader.offset);
}

bool bxc_text_next(struct bxc_bytes *text, struct bxc_text_item *item)
{
    if (text->size == 0)
        return false;

    /* Laying a text out reads it several times, so plain characters take a short way. */
    const uint8_t *at = text->data;
    size_t size = at[0] < 0x80 ? 1 : 2;
    uint16_t code = (uint16_t)(size == 2 && text->size >= 2 ? at[0] << 8 | at[1] : at[0]);
    size_t cell;

    if (code == '\\' || (size == 2 && !bxc_charset_cell(BXC_GBK, code, &cell))) {
        take_item(text, item);
    } else {
        *item = (struct bxc_text_item){BXC_TEXT_CHARACTER, {at, size}, .code = code};
        *text = (struct bxc_bytes){at + size, text->size - size};
    }
    return true;
}

/* ---- K fonts */

static bool is_surrogate(uint32_t unit, uint32_t kind)
{
    return (unit & ~(uint32_t)SURROGATE_BITS) == kind;
}

static void take_k_character(struct bxc_bytes *text, struct bxc_text_item *item)
{
    struct bxc_reader reader = bxc_reader_of(*text);
    uint32_t first = bxc_take_be16(&reader);
    uint32_t second = bxc_take_be16(&reader);
    size_t size = BXC_MIN(text->size, 2);

    *item = (struct bxc_text_item){BXC_TEXT_CHARACTER, .utf16 = true, .character = first};
    if (is_surrogate(first, HIGH_SURROGATE) && is_surrogate(second, LOW_SURROGATE)) {
        item->character = PAST_BMP + ((first & SURROGATE_BITS) << 10 | (second & SURROGATE_BITS));
        size = 4;
    } else if (size < 2 || is_surrogate(first, HIGH_SURROGATE) ||
               is_surrogate(first, LOW_SURROGATE)) {
        *item =
            (struct bxc_text_item){BXC_TEXT_BAD, .utf16 = true,
                                   .problem = _("half of a character: a K font's text is UTF-16")};
    }
    item->code = item->character < PAST_BMP ? (uint16_t)item->character : BXC_REPLACEMENT_CHARACTER;
    item->bytes = bxc_bytes_slice(*text, 0, size);
    *text = bxc_bytes_from(*text, size);
}

/* A backslash is also the high byte of U+5C00 to U+5CFF, so only a sound escape counts as one. */
static void take_k_item(struct bxc_bytes *text, struct bxc_text_item *item)
{
    struct bxc_bytes rest = *text;

    if (text->data[0] == '\\' && bxc_text_next(&rest, item) && item->kind != BXC_TEXT_BAD)
        *text = rest;
    else
        take_k_character(text, item);
}

bool bxc_text_read(struct bxc_text_reader *text, struct bxc_text_item *item)
{
    if (text->k_font.text[0] != '\0' && text->rest.size > 0)
        take_k_item(&text->rest, item);
    else if (!bxc_text_next(&text->rest, item))
        return false;
    bxc_follow_k_font(&text->k_font, item);
    return true;
}

void bxc_follow_k_font(struct bxc_name *k_font, const struct bxc_text_item *item)
{
    if (item->kind == BXC_TEXT_FONT)
        *k_font = item->file.text[0] == 'K' ? item->file : (struct bxc_name){};
}

struct bxc_name bxc_k_font_after(struct bxc_bytes text)
{
    struct bxc_text_reader reader = {.rest = text};
    struct bxc_text_item item;

    while (bxc_text_read(&reader, &item))
        continue;
    return reader.k_font;
}

const char *bxc_k_character_problem(uint32_t character)
{
    if (bxc_is_control(character) || character == '\\' || character == BXC_REPLACEMENT_CHARACTER)
        return _("cannot be shown");
    if (character >> 8 == '\\' && (uint8_t)character != 0 &&
        strchr(ESCAPE_LETTERS, (uint8_t)character))
        return _("would be taken for an escape in a K font's text");
    return nullptr;
}

void bxc_put_k_character(struct bxc_buffer *out, uint32_t character)
{
    if (character >= PAST_BMP) {
        bxc_put_be16(out, (uint16_t)(HIGH_SURROGATE | (character - PAST_BMP) >> 10));
        character = LOW_SURROGATE | (character & SURROGATE_BITS);
    }
    bxc_put_be16(out, (uint16_t)character);
}

/* ---- Writing */

void bxc_put_decoded_text(struct bxc_buffer *out, struct bxc_codec *codec, struct bxc_bytes text)
{
    struct bxc_text_item item;

    for (struct bxc_text_reader reader = {.rest = text}; bxc_text_read(&reader, &item);) {
        if (!item.utf16) {
            bxc_put_decoded(out, codec, item.bytes);
        } else if (bxc_k_character_problem(item.character) == nullptr) {
            bxc_put_utf8(out, item.character);
        } else {
            for (size_t i = 0; i < item.bytes.size; i++)
                bxc_put_format(out, "\\x%02X", item.bytes.data[i]);
        }
    }
}

void bxc_put_color_escape(struct bxc_buffer *out, enum bxc_color color)
{
    for (size_t i = 0; i < BXC_COUNT(escape_colors); i++) {
        if (escape_colors[i] == color)
            bxc_put_format(out, "\\C%zu", i + 1);
    }
}
