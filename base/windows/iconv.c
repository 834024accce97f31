/* One character at a time, so that a failure is at its very place. A character is written only if
 * it reads back the same, which keeps out Windows' near misses. The Chinese charsets are held to
 * the cells that glibc gives them, so that a font has the same bytes on every system. */
#include "base/windows/iconv.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/windows/native.h"

enum { MOST_BYTES = 4, NONE = -1 };

/* Windows' numbers. It converts none of the wide ones itself. */
enum {
    GBK = 936,
    UTF16LE = 1200,
    UTF16BE,
    UTF32LE = 12000,
    UTF32BE,
    GB2312 = 20936,
    GB18030 = 54936
};

struct bxc_converter {
    UINT from, to;
};

/* ---- Names */

static UINT code_page_named(const char *name)
{
    /* A name that ends in # is followed by a number, which is added. */
    static const struct {
        const char *name;
        UINT code_page;
    } names[] = {
        {"utf8", CP_UTF8},  {"utf16", UTF16LE},   {"utf16le", UTF16LE}, {"utf16be", UTF16BE},
        {"utf32", UTF32LE}, {"utf32le", UTF32LE}, {"utf32be", UTF32BE}, {"ucs4be", UTF32BE},
        {"gb2312", GB2312}, {"euccn", GB2312},    {"gbk", GBK},         {"gb18030", GB18030},
        {"big5", 950},      {"shiftjis", 932},    {"sjis", 932},        {"eucjp", 20932},
        {"euckr", 949},     {"koi8r", 20866},     {"koi8u", 21866},     {"tis620", 874},
        {"ascii", 20127},   {"latin1", 28591},    {"latin2", 28592},    {"iso8859#", 28590},
        {"windows#", 0},    {"cp#", 0},
    };
    char plain[24] = "";

    for (size_t kept = 0; *name != '\0' && kept + 1 < sizeof plain; name++) {
        if (*name != '-' && *name != '_')
            plain[kept++] = (char)tolower((unsigned char)*name);
    }
    for (size_t i = 0; i < BXC_COUNT(names); i++) {
        size_t length = strcspn(names[i].name, "#");
        const char *rest = plain + length;
        bool numbered = names[i].name[length] == '#';

        if (strncmp(plain, names[i].name, length) == 0 && numbered == (*rest != '\0') &&
            rest[strspn(rest, "0123456789")] == '\0')
            return names[i].code_page + strtoul(rest, nullptr, 10);
    }
    return 0;
}

static size_t unit_size(UINT code_page)
{
    if (code_page == UTF32LE || code_page == UTF32BE)
        return 4;
    return code_page == UTF16LE || code_page == UTF16BE ? 2 : 1;
}

/* 0 if there is none. A system that lacks GB18030 can still read the most of it, which is GBK. */
static UINT find_code_page(const char *name)
{
    UINT code_page = code_page_named(name);

    if (unit_size(code_page) > 1 || code_page == GB2312 || IsValidCodePage(code_page))
        return code_page;
    return code_page == GB18030 ? GBK : 0;
}

iconv_t iconv_open(const char *to, const char *from)
{
    struct bxc_converter pages = {find_code_page(from), find_code_page(to)};

    errno = EINVAL;

    iconv_t converter = pages.from != 0 && pages.to != 0 ? malloc(sizeof pages) : nullptr;
    if (converter == nullptr)
        return (iconv_t)-1;
    *converter = pages;
    return converter;
}

int iconv_close(iconv_t converter)
{
    free(converter);
    return 0;
}

/* ---- One character */

/* Code page 936 stands for both Chinese charsets. It has private characters where they have none,
 * and within GB2312's square it has 33 cells that came only with GBK. */
static bool belongs(UINT code_page, const uint8_t *bytes, size_t size, int32_t character)
{
    unsigned code = size == 2 ? (unsigned)bytes[0] << 8 | bytes[1] : bytes[0];

    if (code < 0x80 || (code_page != GBK && code_page != GB2312))
        return true;
    if (character >= 0xE000 && character <= 0xF8FF)
        return false;
    return code_page == GBK ||
           (size == 2 && bytes[0] >= 0xA1 && bytes[1] >= 0xA1 &&
            !(code >= 0xA2A1 && code <= 0xA2AA) && !(code >= 0xA6E0 && code <= 0xA6F5) &&
            !(code >= 0xA8BB && code <= 0xA8C0));
}

/* Where the lowest byte of a unit is, the next, and so on. */
static size_t place_of(UINT code_page, size_t byte)
{
    return code_page == UTF16BE || code_page == UTF32BE ? byte ^ (unit_size(code_page) - 1) : byte;
}

/* Gives the number of bytes, or 0 if the code page lacks the character. */
static size_t encode(UINT code_page, int32_t character, uint8_t bytes[MOST_BYTES])
{
    bool paired = character > 0xFFFF;
    wchar_t units[] = {(wchar_t)(paired ? 0xD7C0 + (character >> 10) : character),
                       (wchar_t)(0xDC00 | (character & 0x3FF))};
    size_t unit = unit_size(code_page);

    if (unit == 1)
        return (size_t)WideCharToMultiByte(code_page == GB2312 ? GBK : code_page, 0, units,
                                           1 + paired, (char *)bytes, MOST_BYTES, nullptr, nullptr);

    size_t size = paired ? MOST_BYTES : unit;
    memcpy(bytes, unit == 2 ? (void *)units : &character, size);

    uint8_t lowest_first[MOST_BYTES];
    memcpy(lowest_first, bytes, size);
    for (size_t i = 0; i < size; i++)
        bytes[place_of(code_page, i)] = lowest_first[i];
    return size;
}

/* The one character that is exactly these bytes, or NONE. */
static int32_t decode(UINT code_page, const uint8_t *bytes, size_t size)
{
    union {
        uint8_t bytes[MOST_BYTES];
        wchar_t units[2];
        int32_t whole;
    } read = {{}};
    size_t unit = unit_size(code_page);
    size_t count = size / unit;

    if (size % unit != 0)
        return NONE;
    if (unit == 1)
        count =
            (size_t)MultiByteToWideChar(code_page == GB2312 ? GBK : code_page, MB_ERR_INVALID_CHARS,
                                        (const char *)bytes, (int)size, read.units, 2);
    for (size_t i = 0; unit > 1 && i < size; i++)
        read.bytes[i] = bytes[place_of(code_page, i)];
    if (count == 2 && IS_SURROGATE_PAIR(read.units[0], read.units[1]))
        return ((read.units[0] - 0xD7C0) << 10) + (read.units[1] & 0x3FF);
    if (count != 1 || read.whole < 0 || read.whole > 0x10FFFF || read.whole >> 11 == 0xD800 >> 11)
        return NONE;
    return belongs(code_page, bytes, size, read.whole) ? read.whole : NONE;
}

static size_t fail(int errno_value)
{
    errno = errno_value;
    return (size_t)-1;
}

size_t iconv(iconv_t converter, char **in, size_t *in_left, char **out, size_t *out_left)
{
    while (in != nullptr && *in_left > 0) {
        int32_t character = NONE;
        uint8_t bytes[MOST_BYTES];
        size_t taken = 0;

        while (character == NONE && taken < BXC_MIN(*in_left, MOST_BYTES))
            character = decode(converter->from, (const uint8_t *)*in, ++taken);

        size_t size = character != NONE ? encode(converter->to, character, bytes) : 0;
        if (size == 0 || decode(converter->to, bytes, size) != character)
            return fail(EILSEQ);
        if (size > *out_left)
            return fail(E2BIG);
        memcpy(*out, bytes, size);
        *in += taken;
        *in_left -= taken;
        *out += size;
        *out_left -= size;
    }
    return 0;
}
