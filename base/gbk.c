#include "base/gbk.h"

/* The text's characters, read as GBK. */
struct census {
    size_t pairs;     /* those of two bytes */
    size_t everyday;  /* those of them that are punctuation or among GB2312's first 3,755 hanzi */
    size_t quads;     /* GB18030's, of four */
    size_t big5;      /* pairs that are everyday characters in Big5 */
    size_t shift_jis; /* likewise */
    size_t hangul;    /* pairs that are syllables in EUC-KR */
    size_t distinct_hangul;
};

static bool within(unsigned byte, unsigned low, unsigned high)
{
    return byte >= low && byte <= high;
}

/* 0 outside the text, on either side. */
static unsigned byte_at(struct bxc_bytes raw, size_t offset)
{
    return offset < raw.size ? raw.data[offset] : 0;
}

static struct census take_census(struct bxc_bytes raw)
{
    bool seen[0xC8 - 0xB0 + 1][256] = {{false}};
    struct census census = {};

    for (size_t i = 0; i < raw.size; i++) {
        unsigned lead = raw.data[i];
        unsigned trail = byte_at(raw, i + 1);

        if (lead > 0x80 && within(trail, '0', '9') && byte_at(raw, i + 2) > 0x80) {
            census.quads++;
            i += 3;
        } else if (lead > 0x80 && trail >= 0x40) {
            census.pairs++;
            census.everyday +=
                trail >= 0xA1 && (within(lead, 0xA1, 0xA3) || within(lead, 0xB0, 0xD7));
            census.big5 += within(lead, 0xA1, 0xC6) && !within(trail, 0x7F, 0xA0);
            census.shift_jis += within(lead, 0x81, 0x83) || within(lead, 0x88, 0x98);
            if (within(lead, 0xB0, 0xC8) && trail >= 0xA1) {
                census.hangul++;
                census.distinct_hangul += !seen[lead - 0xB0][trail];
                seen[lead - 0xB0][trail] = true;
            }
            i++;
        }
    }
    return census;
}

static bool is_letter(unsigned byte)
{
    return within(byte | 0x20, 'a', 'z');
}

/* Whether every byte above 7F is inside a Latin word: alone, as in "Müller", where GBK would
 * swallow the next letter with it; or as a pair, as in "Größe", that is no everyday hanzi. */
static bool looks_western(struct bxc_bytes raw, const struct census *census)
{
    for (size_t i = 0; i < raw.size; i++) {
        if (raw.data[i] < 0x80)
            continue;

        unsigned before = byte_at(raw, i - 1);
        unsigned after = byte_at(raw, i + 1);
        unsigned next = byte_at(raw, i + 2);
        if (after >= 0x80 && census->everyday == 0 && is_letter(before) && within(next, 'a', 'z'))
            i++;
        else if (!is_letter(after) || !(is_letter(before) || (after >= 'a' && is_letter(next))))
            return false;
    }
    return true;
}

/* Windows-1251 has its capitals at C0 to DF, its small letters above them, and a few of each, such
 * as Ё and і, below. Greek and Hebrew lie much the same, and are caught too. */
static bool looks_cyrillic(struct bxc_bytes raw, const struct census *census)
{
    enum { SURELY_CAPITALS = 12 }; /* fewer are often a Chinese name by chance, as 南门 is */
    bool seen[0x20] = {false};
    size_t distinct_capitals = 0;
    size_t small = 0;
    size_t strays = 0;

    for (size_t i = 0; i < raw.size; i++) {
        unsigned byte = raw.data[i];

        small += byte >= 0xE0;
        strays += within(byte, 0x80, 0xBF);
        if (!within(byte, 0xC0, 0xDF))
            continue;
        strays += byte_at(raw, i - 1) >= 0xE0; /* a capital in the middle of a word */
        distinct_capitals += !seen[byte - 0xC0];
        seen[byte - 0xC0] = true;
    }
    if (small == 0)
        return strays == 0 && distinct_capitals >= SURELY_CAPITALS;
    return strays <= small / 5 && 3 * census->everyday <= 2 * census->pairs;
}

const char *bxc_gbk_rival(struct bxc_bytes raw)
{
    enum { SURELY_HANGUL = 16 }; /* three everyday hanzi in five are also a syllable */
    struct census census = take_census(raw);

    if (census.pairs > 0 && looks_western(raw, &census))
        return "windows-1252";
    if (census.pairs < 2 || census.quads > 0)
        return nullptr;
    if (looks_cyrillic(raw, &census))
        return "windows-1251";
    if (census.shift_jis == census.pairs)
        return "shift_jis";
    if (census.big5 == census.pairs && 2 * census.everyday <= census.pairs)
        return "big5";
    return census.hangul == census.pairs && census.distinct_hangul >= SURELY_HANGUL ? "euc-kr"
                                                                                    : nullptr;
}

bool bxc_gbk_is_extended(struct bxc_bytes raw)
{
    struct census census = take_census(raw);

    return 2 * (census.everyday + census.quads) > census.pairs;
}
