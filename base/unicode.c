#include "base/unicode.h"

#include <string.h>
#include <utf8proc.h>

bool bxc_utf8_next(struct bxc_bytes text, size_t *offset, uint32_t *character)
{
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    uint8_t lead = text.data[(*offset)++];

    if (lead < 0x80) {
        *character = lead;
        return true;
    }
    *character = BXC_REPLACEMENT_CHARACTER;
    size_t trail = (size_t)(lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
    if (trail == 0 || lead > 0xF4 || trail > text.size - *offset)
        return false;

    uint32_t value = lead & (0x3FU >> trail);
    for (size_t i = 0; i < trail; i++) {
        uint8_t byte = text.data[*offset + i];

        if ((byte & 0xC0) != 0x80)
            return false;
        value = value << 6 | (byte & 0x3FU);
    }
    if (value < smallest[trail] || value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF))
        return false;
    *offset += trail;
    *character = value;
    return true;
}

void bxc_put_utf8(struct bxc_buffer *buffer, uint32_t character)
{
    static const uint8_t leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    int trail = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);

    bxc_put_u8(buffer, (uint8_t)(leads[trail] | character >> 6 * trail));
    while (trail-- > 0)
        bxc_put_u8(buffer, (uint8_t)(0x80 | (character >> 6 * trail & 0x3F)));
}

bool bxc_is_control(uint32_t character)
{
    const utf8proc_property_t *property = utf8proc_get_property((utf8proc_int32_t)character);

    switch (property->bidi_class) {
    case UTF8PROC_BIDI_CLASS_LRE:
    case UTF8PROC_BIDI_CLASS_RLE:
    case UTF8PROC_BIDI_CLASS_LRO:
    case UTF8PROC_BIDI_CLASS_RLO:
    case UTF8PROC_BIDI_CLASS_PDF:
    case UTF8PROC_BIDI_CLASS_LRI:
    case UTF8PROC_BIDI_CLASS_RLI:
    case UTF8PROC_BIDI_CLASS_FSI:
    case UTF8PROC_BIDI_CLASS_PDI:
        return true;
    default:
        return property->category == UTF8PROC_CATEGORY_CC ||
               property->category == UTF8PROC_CATEGORY_ZL ||
               property->category == UTF8PROC_CATEGORY_ZP;
    }
}

char bxc_ascii_twin(uint32_t character)
{
    static const struct {
        uint32_t character;
        char twin;
    } twins[] = {
        {0x00A0, ' '}, {0x00D7, 'x'}, {0x2010, '-'}, {0x2013, '-'},  {0x2014, '-'},
        {0x2212, '-'}, {0x201C, '"'}, {0x201D, '"'}, {0x2018, '\''}, {0x2019, '\''},
        {0x202F, ' '}, {0x3000, ' '}, {0x3001, ','}, {0x3002, '.'},
    };

    if (character >= 0xFF01 && character <= 0xFF5E)
        return (char)(character - 0xFF01 + '!');
    for (size_t i = 0; i < BXC_COUNT(twins); i++) {
        if (twins[i].character == character)
            return twins[i].twin;
    }
    return '\0';
}

bool bxc_is_among(uint32_t character, const char *characters)
{
    int ascii = character < 0x80 ? (int)character : bxc_ascii_twin(character);

    return ascii != 0 && strchr(characters, ascii) != nullptr;
}

bool bxc_is_digit(uint32_t character)
{
    return bxc_is_among(character, "0123456789");
}

/* The size of the space that the text starts with, or 0. */
static size_t space_size(struct bxc_bytes text)
{
    size_t size = 0;
    uint32_t c = 0;

    if (text.size > 0)
        bxc_utf8_next(text, &size, &c);
    return c == ' ' || (c >= '\t' && c <= '\r') || (c > 0x7F && bxc_ascii_twin(c) == ' ') ? size
                                                                                          : 0;
}

struct bxc_bytes bxc_trim(struct bxc_bytes text)
{
    enum { LONGEST_SPACE = 3 };

    for (size_t size; (size = space_size(text)) > 0;)
        text = bxc_bytes_from(text, size);
    for (size_t size = 1; size <= BXC_MIN(text.size, LONGEST_SPACE); size++) {
        if (space_size(bxc_bytes_from(text, text.size - size)) == size) {
            text.size -= size;
            size = 0;
        }
    }
    return text;
}

void bxc_put_printable(struct bxc_buffer *buffer, struct bxc_bytes text)
{
    for (size_t offset = 0; offset < text.size;) {
        uint32_t character;

        if (!bxc_utf8_next(text, &offset, &character))
            bxc_put_format(buffer, "\\x%02X", text.data[offset - 1]);
        else if (!bxc_is_control(character))
            bxc_put_utf8(buffer, character);
        else if (character < 0x80)
            bxc_put_format(buffer, "\\x%02X", character);
        else
            bxc_put_format(buffer, "\\u%04X", character);
    }
}

size_t bxc_display_width(struct bxc_bytes text)
{
    size_t width = 0;

    for (size_t offset = 0; offset < text.size;) {
        uint32_t character;

        bxc_utf8_next(text, &offset, &character);
        /* wcwidth() would tie the answer to the locale, which a library must not set. */
        width += (size_t)utf8proc_charwidth((utf8proc_int32_t)character);
    }
    return width;
}
