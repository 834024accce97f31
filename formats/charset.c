#include "formats/charset.h"

#include <stdlib.h>

#include "base/encoding.h"
#include "base/reader.h"
#include "base/unicode.h"

enum { GB2312_FIRST = 0xA1, GB2312_SIDE = 94, GBK_FIRST = 0x81, GBK_ROWS = 126, GBK_ROW = 190 };
enum direction { ENCODE, DECODE };

const struct bxc_word bxc_charset_words[] = {
    {"ascii", BXC_ASCII}, {"gb2312", BXC_GB2312}, {"gbk", BXC_GBK}, {}};

static const char *const iconv_names[] = {[BXC_GB2312] = "GB2312", [BXC_GBK] = "GBK"};

/* Windows-1252 from 80 to 9F; the rest is Latin-1. With this, E fonts need nothing of iconv. */
static const uint_least32_t windows_1252[] = U"€\0‚ƒ„…†‡ˆ‰Š‹Œ\0Ž\0\0‘’“”•–—˜™š›œ\0žŸ";

/* iconv's GB2312 gives these two cells characters that nobody types. `typed` is what Windows, the
 * keyboards and GBK use. */
static const struct {
    uint16_t code;
    uint32_t typed, standard;
} aliases[] = {{0xA1A4, 0x00B7, 0x30FB}, {0xA1AA, 0x2014, 0x2015}};

size_t bxc_charset_cell_count(enum bxc_charset charset)
{
    if (charset == BXC_ASCII)
        return 256;
    return charset == BXC_GB2312 ? GB2312_SIDE * GB2312_SIDE : GBK_ROWS * GBK_ROW;
}

bool bxc_charset_cell(enum bxc_charset charset, uint16_t code, size_t *cell)
{
    size_t lead = code >> 8;
    size_t trail = code & 0xFF;

    if (charset == BXC_ASCII) {
        *cell = code;
        return lead == 0;
    }
    if (lead == 0xFF || trail == 0xFF)
        return false;
    if (charset == BXC_GB2312) {
        *cell = (lead - GB2312_FIRST) * GB2312_SIDE + (trail - GB2312_FIRST);
        return lead >= GB2312_FIRST && trail >= GB2312_FIRST;
    }
    *cell = (lead - GBK_FIRST) * GBK_ROW + (trail - (trail < 0x7F ? 0x40 : 0x41));
    return lead >= GBK_FIRST && trail >= 0x40 && trail != 0x7F;
}

uint16_t bxc_charset_code(enum bxc_charset charset, size_t cell)
{
    if (charset == BXC_ASCII)
        return (uint16_t)cell;
    if (charset == BXC_GB2312)
        return (uint16_t)((GB2312_FIRST + cell / GB2312_SIDE) << 8 |
                          (GB2312_FIRST + cell % GB2312_SIDE));

    size_t trail = 0x40 + cell % GBK_ROW;
    return (uint16_t)((GBK_FIRST + cell / GBK_ROW) << 8 | (trail + (trail >= 0x7F)));
}

static bool is_open(const struct bxc_codec *codec, size_t charset, size_t direction)
{
    return codec->tried[charset][direction] &&
           (intptr_t)codec->converters[charset][direction] != -1;
}

void bxc_codec_clear(struct bxc_codec *codec)
{
    for (size_t charset = BXC_ASCII; charset <= BXC_GBK; charset++) {
        for (size_t direction = ENCODE; direction <= DECODE; direction++) {
            if (is_open(codec, charset, direction))
                iconv_close(codec->converters[charset][direction]);
        }
        free(codec->codes[charset]);
    }
    *codec = (struct bxc_codec){};
}

/* UCS-4 is built into the C library, so only the card's side has a module to load. */
static bool open_converter(struct bxc_codec *codec, enum bxc_charset charset,
                           enum direction direction)
{
    if (!codec->tried[charset][direction]) {
        codec->tried[charset][direction] = true;
        codec->converters[charset][direction] = direction == ENCODE
                                                    ? iconv_open(iconv_names[charset], "UCS-4BE")
                                                    : iconv_open("UCS-4BE", iconv_names[charset]);
    }
    return is_open(codec, charset, direction);
}

enum bxc_status bxc_charset_check(enum bxc_charset charset, struct bxc_error *error)
{
    struct bxc_codec codec = {};
    bool works = charset == BXC_ASCII || open_converter(&codec, charset, DECODE);

    bxc_codec_clear(&codec);
    return works ? BXC_OK : bxc_encoding_fail_absent(iconv_names[charset], error);
}

/* Converts one character, given and returned as a big-endian number; 0 if there is no exact one. */
static uint32_t convert(struct bxc_codec *codec, enum bxc_charset charset, enum direction direction,
                        uint32_t value)
{
    if (!open_converter(codec, charset, direction))
        return 0;

    uint8_t input[] = {(uint8_t)(value >> 24), (uint8_t)(value >> 16), (uint8_t)(value >> 8),
                       (uint8_t)value};
    uint8_t output[4];
    size_t size = direction == ENCODE ? sizeof input : 1U + (value > 0xFF);
    size_t room = sizeof output;
    char *in = (char *)input + sizeof input - size;
    char *out = (char *)output;
    if (iconv(codec->converters[charset][direction], &in, &size, &out, &room) != 0)
        return 0;

    value = 0;
    for (size_t i = 0; i < sizeof output - room; i++)
        value = value << 8 | output[i];
    return value;
}

/* musl's iconv reads the Chinese charsets but does not write them, so every cell is read once. */
static uint16_t look_up_code(struct bxc_codec *codec, enum bxc_charset charset, uint32_t character)
{
    if (character > UINT16_MAX || !open_converter(codec, charset, DECODE))
        return 0;
    if (codec->codes[charset] == nullptr) {
        uint16_t *codes = calloc(UINT16_MAX + 1, sizeof *codes);

        if (codes == nullptr)
            return 0;
        for (size_t cell = 0; cell < bxc_charset_cell_count(charset); cell++) {
            uint16_t code = bxc_charset_code(charset, cell);

            codes[(uint16_t)bxc_codec_decode(codec, charset, code)] = code;
        }
        codec->codes[charset] = codes;
    }
    return codec->codes[charset][character];
}

uint16_t bxc_codec_encode(struct bxc_codec *codec, enum bxc_charset charset, uint32_t character)
{
    size_t cell;

    if (character < 0x80 || charset == BXC_ASCII)
        return character >= ' ' && character <= '~' ? (uint16_t)character : 0;

    uint32_t code = open_converter(codec, charset, ENCODE)
                        ? convert(codec, charset, ENCODE, character)
                        : look_up_code(codec, charset, character);
    if (code <= UINT16_MAX && bxc_charset_cell(charset, (uint16_t)code, &cell))
        return (uint16_t)code; /* which GBK's one-byte euro sign is not */
    for (size_t i = 0; i < BXC_COUNT(aliases); i++) {
        if (character == aliases[i].typed || character == aliases[i].standard)
            return aliases[i].code;
    }
    return 0;
}

uint32_t bxc_codec_decode(struct bxc_codec *codec, enum bxc_charset charset, uint16_t code)
{
    size_t cell;

    if (code < 0x80)
        return code >= ' ' && code <= '~' ? code : 0;
    if (!bxc_charset_cell(charset, code, &cell))
        return 0;
    if (charset == BXC_ASCII)
        return code < 0xA0 ? windows_1252[code - 0x80] : code;
    for (size_t i = 0; i < BXC_COUNT(aliases); i++) {
        if (code == aliases[i].code)
            return aliases[i].typed;
    }

    uint32_t character = convert(codec, charset, DECODE, code);
    bool private_use = character >= 0xE000 && character <= 0xF8FF;
    return private_use || bxc_is_control(character) ? 0 : character;
}

uint32_t bxc_character_alias(uint32_t character)
{
    for (size_t i = 0; i < BXC_COUNT(aliases); i++) {
        if (character == aliases[i].typed || character == aliases[i].standard)
            return aliases[i].typed + aliases[i].standard - character;
    }
    return 0;
}

uint32_t bxc_character_twin(uint32_t character)
{
    static const uint32_t twins[][2] = {
        {0x00A0, ' '},    {0x2009, ' '},    {0x202F, ' '},    {0x2010, '-'},    {0x2011, '-'},
        {0x2013, '-'},    {0x2212, '-'},    {0x00A2, 0xFFE0}, {0x00A3, 0xFFE1}, {0x00A5, 0xFFE5},
        {0x00B5, 0x03BC}, {0x2126, 0x03A9}, {0x2022, 0x00B7}, {0x2027, 0x00B7}, {0x2219, 0x00B7},
        {0x22EF, 0x2026}, {0x301C, 0xFF5E}, {0x00BA, 0x00B0}, {0x2206, 0x0394}, {0x2225, 0x2016},
    };

    for (size_t i = 0; i < BXC_COUNT(twins); i++) {
        if (twins[i][0] == character)
            return twins[i][1];
    }
    return 0;
}

void bxc_put_code(struct bxc_buffer *out, uint16_t code)
{
    if (code > 0xFF)
        bxc_put_be16(out, code);
    else
        bxc_put_u8(out, (uint8_t)code);
}

void bxc_put_decoded(struct bxc_buffer *out, struct bxc_codec *codec, struct bxc_bytes text)
{
    for (struct bxc_reader reader = bxc_reader_of(text); bxc_reader_left(&reader) > 0;) {
        struct bxc_reader pair = reader;
        uint16_t code = bxc_take_be16(&pair);
        size_t cell;
        bool wide = bxc_charset_cell(BXC_GBK, code, &cell);
        struct bxc_bytes bytes = bxc_take_bytes(&reader, wide ? 2 : 1);
        uint32_t character = bxc_codec_decode(codec, BXC_GBK, wide ? code : bytes.data[0]);

        if (character != 0)
            bxc_put_utf8(out, character);
        for (size_t i = 0; character == 0 && i < bytes.size; i++)
            bxc_put_format(out, "\\x%02X", bytes.data[i]);
    }
}
