#include "fontgen/script.h"

struct range {
    uint32_t first, last;
};

#define WITHIN(character, ranges) within((character), (ranges), BXC_COUNT(ranges))

/* The ranges are in order. */
static bool within(uint32_t character, const struct range *ranges, size_t count)
{
    for (size_t i = 0; i < count && character >= ranges[i].first; i++) {
        if (character <= ranges[i].last)
            return true;
    }
    return false;
}

static bool among(uint32_t character, const uint_least32_t *list)
{
    while (*list != 0 && *list != character)
        list++;
    return *list != 0;
}

/* Scripts that are written without spaces and may break after any character. */
static bool is_east_asian(uint32_t character)
{
    static const struct range ranges[] = {{0x2E80, 0x9FFF}, {0xAC00, 0xD7AF}, {0xF900, 0xFAFF},
                                          {0xFE30, 0xFE6F}, {0xFF00, 0xFFEF}, {0x20000, 0x3FFFF}};

    return WITHIN(character, ranges);
}

static bool is_full_width_letter(uint32_t character)
{
    static const struct range ranges[] = {{0xFF10, 0xFF19}, {0xFF21, 0xFF3A}, {0xFF41, 0xFF5A}};

    return WITHIN(character, ranges);
}

bool bxc_is_square(uint32_t character)
{
    static const struct range symbols[] = {{0x2100, 0x27BF}};

    return WITHIN(character, symbols) ||
           (is_east_asian(character) && !is_full_width_letter(character));
}

bool bxc_is_alphanumeric(uint32_t character)
{
    static const struct range ranges[] = {{'0', '9'},       {'A', 'Z'},         {'a', 'z'},
                                          {0xC0, 0xD6},     {0xD8, 0xF6},       {0xF8, 0x2AF},
                                          {0x370, 0x1FFF},  {0x3040, 0xD7AF},   {0xF900, 0xFDFF},
                                          {0xFE70, 0xFEFC}, {0x10000, 0x1EFFF}, {0x20000, 0x3FFFF}};

    return WITHIN(character, ranges) || is_full_width_letter(character);
}

bool bxc_is_rule(uint32_t character)
{
    static const struct range ranges[] = {{'_', '_'},       {0x2014, 0x2015}, {0x2500, 0x259F},
                                          {0xFE49, 0xFE4F}, {0xFF3F, 0xFF3F}, {0xFFE3, 0xFFE3}};

    return WITHIN(character, ranges);
}

bool bxc_is_space(uint32_t character)
{
    static const struct range ranges[] = {
        {' ', ' '}, {0xA0, 0xA0}, {0x2000, 0x200A}, {0x202F, 0x202F}, {0x3000, 0x3000}};

    return WITHIN(character, ranges);
}

bool bxc_is_invisible(uint32_t character)
{
    static const struct range ranges[] = {{0xAD, 0xAD},     {0x34F, 0x34F},   {0x61C, 0x61C},
                                          {0x200B, 0x200F}, {0x202A, 0x202E}, {0x2060, 0x2069},
                                          {0xFE00, 0xFE0F}, {0xFEFF, 0xFEFF}};

    return WITHIN(character, ranges);
}

bool bxc_starts_right_to_left(const uint32_t *text, size_t length)
{
    enum { LEFT_TO_RIGHT_MARK = 0x200E };
    static const struct range digits[] = {{'0', '9'}, {0x660, 0x66C}, {0x6F0, 0x6F9}};
    static const struct range leftward[] = {{0x590, 0x8FF},     {0x200F, 0x200F},
                                            {0xFB1D, 0xFDFF},   {0xFE70, 0xFEFC},
                                            {0x10800, 0x10FFF}, {0x1E800, 0x1EFFF}};

    for (size_t i = 0; i < length; i++) {
        if (WITHIN(text[i], digits))
            continue;
        if (WITHIN(text[i], leftward))
            return true;
        if (text[i] == LEFT_TO_RIGHT_MARK || bxc_is_alphanumeric(text[i]))
            return false;
    }
    return false;
}

/* Thai and Lao have no spaces between words, and finding the words takes a dictionary. But these
 * vowels are written first in their syllable, and those last. */
static const uint_least32_t leading_vowels[] = U"เแโใไເແໂໃໄ";
static const uint_least32_t closing_vowels[] = U"ะำๆฯ\u0E4Cະຳໆ";

enum bxc_break bxc_break_between(uint32_t before, uint32_t after)
{
    static const uint_least32_t glue[] = U"\u00A0\u202F\u2060\u200D";
    static const uint_least32_t openers[] = U"([{‘“«（［｛〈《「『【〔￥＄\u0E31";
    static const uint_least32_t closers[] =
        U")]},.:;!?%’”»…℃）］｝〉》」』】〕，。、：；！？％ー々าๅາ";

    if (among(before, glue) || among(after, glue) || bxc_is_space(after))
        return BXC_BREAK_AWKWARD;
    if (bxc_is_space(before) || among(before, U"\u200B"))
        return BXC_BREAK_WORD;
    if (among(before, openers) || among(before, leading_vowels) || among(after, closers) ||
        among(after, closing_vowels))
        return BXC_BREAK_AWKWARD;
    if (is_east_asian(before) || is_east_asian(after) ||
        (among(before, U"-–—\u0F0B") && (after < '0' || after > '9')))
        return BXC_BREAK_WORD;
    if (among(after, leading_vowels) || among(before, closing_vowels) || before == '/')
        return BXC_BREAK_SYLLABLE;
    return BXC_BREAK_LETTER;
}
