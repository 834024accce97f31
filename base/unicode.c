#include "base/unicode.h"

struct range {
    uint32_t first, last;
};

/* wcwidth() would tie the answer to the locale, which a library must not set. */
static const struct range wide[] = {
    {0x1100, 0x115F}, {0x2E80, 0x303E},   {0x3041, 0xA4CF},   {0xAC00, 0xD7A3},
    {0xF900, 0xFAFF}, {0xFE10, 0xFE19},   {0xFE30, 0xFE6F},   {0xFF01, 0xFF60},
    {0xFFE0, 0xFFE6}, {0x1F300, 0x1FAFF}, {0x20000, 0x3FFFD},
};

static const struct range combining[] = {
    {0x0300, 0x036F}, {0x0483, 0x0489}, {0x0591, 0x05BD}, {0x064B, 0x065F}, {0x0900, 0x0902},
    {0x093C, 0x093C}, {0x0941, 0x0948}, {0x094D, 0x094D}, {0x0E31, 0x0E31}, {0x0E34, 0x0E3A},
    {0x0E47, 0x0E4E}, {0x200B, 0x200F}, {0x20D0, 0x20FF}, {0xFE00, 0xFE0F}, {0xFEFF, 0xFEFF},
};

static const struct range controls[] = {
    {0x00, 0x1F}, {0x7F, 0x9F}, {0x2028, 0x202E}, {0x2066, 0x2069}};

static bool within(uint32_t character, const struct range *ranges, size_t count)
{
    for (size_t i = 0; i < count && character >= ranges[i].first; i++) {
        if (character <= ranges[i].last)
            return true;
    }
    return false;
}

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
    return within(character, controls, BXC_COUNT(controls));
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
        if (!within(character, combining, BXC_COUNT(combining)))
            width += within(character, wide, BXC_COUNT(wide)) ? 2 : 1;
    }
    return width;
}
