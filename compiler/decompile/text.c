/* Card text to the strings of a source. */
#include <stdlib.h>

#include "base/unicode.h"
#include "compiler/decompile/writer.h"

size_t bxc_font_number(struct bxc_name name)
{
    return strtoul(name.text + 1, nullptr, 10);
}

static void follow_font(const struct bxc_text_item *item, size_t *font)
{
    if (item->kind == BXC_TEXT_FONT && item->file.text[0] == 'O')
        *font = bxc_font_number(item->file);
}

/* The character that the compiler would turn into this very code, or 0. */
static uint32_t character_of(struct bxc_writer *writer, enum bxc_charset charset, uint16_t code)
{
    uint32_t character = bxc_codec_decode(&writer->codec, charset, code);

    return bxc_codec_encode(&writer->codec, charset, character) == code ? character : 0;
}

void bxc_survey_text(struct bxc_writer *writer, struct bxc_bytes text)
{
    struct bxc_text_item item;
    size_t font = 0;

    for (struct bxc_text_reader reader = {.rest = text}; bxc_text_read(&reader, &item);) {
        follow_font(&item, &font);
        if (item.kind == BXC_TEXT_COLOR && (item.color & BXC_BLUE))
            writer->colors = BXC_COLORS_RGB;
        if (item.kind == BXC_TEXT_CHARACTER && !item.utf16 &&
            writer->fonts[font] == BXC_FONT_UNSTATED &&
            character_of(writer, BXC_GB2312, item.code) == 0 &&
            character_of(writer, BXC_GBK, item.code) != 0)
            writer->fonts[font] = BXC_FONT_NEEDS_GBK;
    }
}

/* `rest` is the text that follows. */
static bool put_character(struct bxc_buffer *out, uint32_t character, struct bxc_text_reader rest)
{
    struct bxc_text_item next;

    if (character == '"' || (character == '$' && bxc_text_read(&rest, &next) && next.code == '{'))
        bxc_put_u8(out, '\\');
    bxc_put_utf8(out, character != 0 ? character : '?');
    return character != 0;
}

/* A picture's name is no font's business, so it may be anything that GBK has. */
bool bxc_put_picture_name(struct bxc_buffer *out, struct bxc_writer *writer, struct bxc_bytes name)
{
    struct bxc_text_item item;
    bool exact = true;

    for (struct bxc_text_reader rest = {.rest = name}; bxc_text_read(&rest, &item);)
        exact &= put_character(out, character_of(writer, BXC_GBK, item.code), rest);
    return exact;
}

static bool put_item(struct bxc_buffer *out, struct bxc_writer *writer,
                     const struct bxc_text_item *item, struct bxc_text_reader rest, size_t font)
{
    enum bxc_charset charset = writer->fonts[font] >= BXC_FONT_IS_GBK ? BXC_GBK : BXC_GB2312;

    if (item->utf16)
        return put_character(out, bxc_k_character_problem(item->character) ? 0 : item->character,
                             rest);
    if (item->kind == BXC_TEXT_PICTURE) {
        bxc_put_format(out, "\\%s", item->file.text);
        bool exact = bxc_put_picture_name(out, writer, item->picture);
        bxc_put_u8(out, '|');
        return exact;
    }
    if (item->kind == BXC_TEXT_CHARACTER || item->code != '\\')
        return put_character(out, character_of(writer, charset, item->code), rest);
    if (item->kind != BXC_TEXT_BAD) {
        bxc_put_bytes(out, item->bytes);
        return true;
    }
    /* What a broken escape took after its backslash is letters and digits. */
    bxc_put_text(out, "＼");
    bxc_put_bytes(out, bxc_bytes_from(item->bytes, 1));
    return false;
}

/* A text on its way into strings. */
struct quoting {
    struct bxc_text_reader text;
    size_t font; /* the number of the O font in use */
    bool exact;  /* nothing has had to be replaced */
};

/* Takes the text to its end, or with `split` to its next \n. True if it stopped at a \n. */
static bool put_string(struct bxc_buffer *out, struct bxc_writer *writer, struct quoting *quoting,
                       bool split)
{
    struct bxc_text_item item;

    while (bxc_text_read(&quoting->text, &item)) {
        if (split && item.kind == BXC_TEXT_NEWLINE)
            return true;
        follow_font(&item, &quoting->font);
        quoting->exact &= put_item(out, writer, &item, quoting->text, quoting->font);
    }
    return false;
}

void bxc_write_text(struct bxc_writer *writer, const char *keyword, struct bxc_bytes text,
                    bool split)
{
    struct quoting quoting = {.text.rest = text, .exact = true};
    struct bxc_buffer string = {};
    bool more;

    do {
        bxc_buffer_truncate(&string, 0);
        more = put_string(&string, writer, &quoting, split);
        bxc_write_line(writer, "%s \"%s\"", keyword, bxc_buffer_text(&string));
    } while (more);

    struct bxc_error error;
    if (!quoting.exact && bxc_charset_check(BXC_GB2312, &error) != BXC_OK)
        bxc_write_loss(writer, "in '%s', ? may stand for Chinese: %s", keyword, error.message);
    else if (!quoting.exact)
        bxc_write_loss(writer,
                       "in '%s', ? stands for bytes that are no character of the font's, and "
                       "＼ for a backslash that begins no escape",
                       keyword);
    writer->text.failed |= string.failed;
    bxc_buffer_clear(&string);
}
