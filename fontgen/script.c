#include "fontgen/script.h"

#include <fribidi.h>
#include <utf8proc.h>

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

static utf8proc_category_t category_of(uint32_t character)
{
    return utf8proc_category((utf8proc_int32_t)character);
}

bool bxc_is_alphanumeric(uint32_t character)
{
    /* Below À, Latin-1's only letters are signs: ª, µ and º. */
    utf8proc_category_t category =
        character >= 0x80 && character < 0xC0 ? UTF8PROC_CATEGORY_SO : category_of(character);

    return category == UTF8PROC_CATEGORY_LU || category == UTF8PROC_CATEGORY_LL ||
           category == UTF8PROC_CATEGORY_LT || category == UTF8PROC_CATEGORY_LO ||
           category == UTF8PROC_CATEGORY_ND;
}

bool bxc_is_graphic(uint32_t character)
{
    static const uint_least32_t blanks[] = U"\u115F\u1160\u2800\u3164\uFFA0\uFFFC";
    char kind = utf8proc_category_string((utf8proc_int32_t)character)[0];

    return (kind == 'L' || kind == 'N' || kind == 'P' || kind == 'S') && !among(character, blanks);
}

bool bxc_is_mark(uint32_t character)
{
    return utf8proc_category_string((utf8proc_int32_t)character)[0] == 'M';
}

bool bxc_arrange(uint32_t *text, size_t length, int *sources)
{
    FriBidiChar seen[BXC_ARRANGED_MAX];
    FriBidiParType direction = FRIBIDI_PAR_ON;
    bool leftwards = false;

    for (size_t i = 0; i < length; i++)
        leftwards |= FRIBIDI_IS_RTL(fribidi_get_bidi_type(text[i])) != 0;
    if (!leftwards || length > BXC_ARRANGED_MAX ||
        fribidi_log2vis(text, (FriBidiStrIndex)length, &direction, seen, nullptr, sources,
                        nullptr) == 0)
        return false;
    for (size_t i = 0; i < length; i++)
        text[i] = seen[i] != FRIBIDI_CHAR_FILL ? seen[i] : 0;
    return true;
}

bool bxc_is_rule(uint32_t character)
{
    static const struct range ranges[] = {{'_', '_'},       {0x2014, 0x2015}, {0x2500, 0x259F},
                                          {0xFE49, 0xFE4F}, {0xFF3F, 0xFF3F}, {0xFFE3, 0xFFE3}};

    return WITHIN(character, ranges);
}

bool bxc_is_space(uint32_t character)
{
    return category_of(character) == UTF8PROC_CATEGORY_ZS;
}

bool bxc_is_invisible(uint32_t character)
{
    /* Hangul's fillers are ignorable letters, which a shaper draws like any other. */
    return utf8proc_get_property((utf8proc_int32_t)character)->ignorable &&
           category_of(character) != UTF8PROC_CATEGORY_LO;
}

bool bxc_has_direction(uint32_t character)
{
    return FRIBIDI_IS_LETTER(fribidi_get_bidi_type(character)) != 0;
}

bool bxc_starts_right_to_left(const uint32_t *text, size_t length)
{
    int isolates = 0; /* text between U+2066 and U+2069 has no say in what surrounds it */

    for (size_t i = 0; i < length; i++) {
        FriBidiCharType type = fribidi_get_bidi_type(text[i]);

        if (type == FRIBIDI_TYPE_PDI)
            isolates -= isolates > 0;
        else if (FRIBIDI_IS_ISOLATE(type))
            isolates++;
        else if (isolates == 0 && FRIBIDI_IS_LETTER(type))
            return FRIBIDI_IS_RTL(type) != 0;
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
