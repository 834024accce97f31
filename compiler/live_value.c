#include "compiler/live_value.h"

#include <string.h>
#include <utf8proc.h>

#include "base/unicode.h"
#include "compiler/numeral.h"
#include "fontgen/script.h"

enum {
    MAX_PARTS = 18,  /* the longest decomposition in Unicode */
    OVERLAY = 1,     /* the combining class of the stroke in ≠, which reverses the meaning */
    PLAIN_STYLE = 0, /* in place of a utf8proc_decomp_type_t */
};

struct rewriter {
    const struct bxc_text_job *job;
    const struct bxc_value_place *place;
    enum bxc_charset charset;
    uint32_t last;  /* of the characters written */
    int last_style; /* of the character that it stands for */
    bool after_control, had_control;
    bool told_of_lack, told_of_lookalike;
};

/* A character with the combining marks that follow it. */
struct cluster {
    struct bxc_bytes typed;
    uint32_t character; /* composed with as many of them as Unicode allows */
    bool lost_mark, lost_overlay;
};

/* What is shown for a cluster. No part is spelt with more than two characters. */
struct spelling {
    uint32_t characters[2 * MAX_PARTS];
    size_t count;
    int style;
};

/* ---- Reading */

static const utf8proc_property_t *property_of(uint32_t character)
{
    return utf8proc_get_property((utf8proc_int32_t)character);
}

static struct cluster take_cluster(struct bxc_bytes *text)
{
    struct cluster cluster = {};
    size_t size = 0;

    bxc_utf8_next(*text, &size, &cluster.character);
    for (size_t ahead = size; ahead < text->size; size = ahead) {
        uint32_t mark;

        bxc_utf8_next(*text, &ahead, &mark);
        if (!bxc_is_mark(mark))
            break;

        utf8proc_int32_t pair[] = {(utf8proc_int32_t)cluster.character, (utf8proc_int32_t)mark};
        if (utf8proc_normalize_utf32(pair, 2, UTF8PROC_COMPOSE | UTF8PROC_STABLE) == 1) {
            cluster.character = (uint32_t)pair[0];
        } else if (!bxc_is_invisible(mark)) {
            cluster.lost_mark = true;
            cluster.lost_overlay |= property_of(mark)->combining_class == OVERLAY;
        }
    }
    cluster.typed = bxc_bytes_slice(*text, 0, size);
    *text = bxc_bytes_from(*text, size);
    return cluster;
}

/* ---- Spelling */

static bool card_has(const struct rewriter *rewriter, uint32_t character)
{
    if (rewriter->job->alphabet != nullptr)
        return bxc_alphabet_has(rewriter->job->alphabet, character);
    if (rewriter->place->wide_font.text[0] == 'K')
        return bxc_k_character_problem(character) == nullptr;
    return bxc_codec_encode(rewriter->job->codec, rewriter->charset, character) != 0;
}

/* Characters that Unicode does not take apart, as they are typed where there is only ASCII. */
static const char *in_ascii(uint32_t character)
{
    static const struct {
        uint32_t character;
        char text[3];
    } spellings[] = {
        {U'ß', "ss"}, {U'Æ', "AE"}, {U'æ', "ae"}, {U'Œ', "OE"}, {U'œ', "oe"},
        {U'Þ', "Th"}, {U'þ', "th"}, {U'Ø', "O"},  {U'ø', "o"},  {U'Ł', "L"},
        {U'ł', "l"},  {U'Đ', "D"},  {U'đ', "d"},  {U'Ð', "D"},  {U'ð', "d"},
        {U'ı', "i"},  {U'⁄', "/"},  {U'«', "\""}, {U'»', "\""}, {U'„', "\""},
    };

    for (size_t i = 0; i < BXC_COUNT(spellings); i++) {
        if (spellings[i].character == character)
            return spellings[i].text;
    }
    if (property_of(character)->category == UTF8PROC_CATEGORY_PD)
        return "-";
    return bxc_is_space(character) ? " " : "";
}

/* Appends the character or its lookalike; false if the card has neither. */
static bool spell_whole(const struct rewriter *rewriter, uint32_t character,
                        struct spelling *spelling)
{
    uint32_t twin = bxc_character_twin(character);
    size_t start = spelling->count;

    /* A twin in ASCII wins even where GBK has the character, since it is counted as one column. */
    if ((twin != 0 && twin < 0x80 && card_has(rewriter, twin)) || !card_has(rewriter, character))
        character = twin != 0 ? twin : character;
    if (card_has(rewriter, character)) {
        spelling->characters[spelling->count++] = character;
        return true;
    }
    for (const char *text = in_ascii(character); *text != '\0'; text++)
        spelling->characters[spelling->count++] = (uint8_t)*text;
    return spelling->count > start;
}

/* Appends the character's compatibility form without its accents: "o" for ö, "m2" for ㎡. */
static bool spell_in_parts(const struct rewriter *rewriter, uint32_t character,
                           struct spelling *spelling)
{
    utf8proc_int32_t parts[MAX_PARTS];
    utf8proc_ssize_t count = utf8proc_decompose_char((utf8proc_int32_t)character, parts, MAX_PARTS,
                                                     UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT, nullptr);

    for (utf8proc_ssize_t i = 0; i < count && count <= MAX_PARTS; i++) {
        uint32_t part = (uint32_t)parts[i];

        if (bxc_is_mark(part) ? property_of(part)->combining_class == OVERLAY
                              : !spell_whole(rewriter, part, spelling))
            return false;
    }
    spelling->style = property_of(character)->decomp_type;
    return spelling->count > 0;
}

/* ---- Writing */

static void put(struct rewriter *rewriter, uint32_t character)
{
    rewriter->last = character;
    bxc_put_utf8(rewriter->job->live_value, character == '\\' ? U'＼' : character);
}

/* Whether digits in this style are a number of their own, as those of ², ½ and ⑳ are. */
static bool stands_apart(int style)
{
    return style != PLAIN_STYLE && style != UTF8PROC_DECOMP_TYPE_FONT &&
           style != UTF8PROC_DECOMP_TYPE_SMALL;
}

/* What must go in front of the spelling so that it does not run into the digits before it, or 0.
 * Otherwise 10² would be 102, and a weight would take in the checksum after its ETX. */
static char separator_before(const struct rewriter *rewriter, const struct spelling *spelling)
{
    int style = spelling->style;
    bool in_row = style == UTF8PROC_DECOMP_TYPE_SUPER || style == UTF8PROC_DECOMP_TYPE_SUB;

    if (!bxc_is_among(spelling->characters[0], "0123456789+-.,"))
        return '\0';
    if (rewriter->after_control && bxc_is_among(rewriter->last, "0123456789.,"))
        return '?';
    if (!bxc_is_digit(rewriter->last) || (in_row && style == rewriter->last_style))
        return '\0';
    if (style == UTF8PROC_DECOMP_TYPE_SUPER)
        return '^';
    return stands_apart(style) ||
                   (stands_apart(rewriter->last_style) && bxc_is_digit(spelling->characters[0]))
               ? ' '
               : '\0';
}

static void put_cluster(struct rewriter *rewriter, const struct cluster *cluster)
{
    struct bxc_buffer *out = rewriter->job->live_value;
    struct bxc_letter letter = rewriter->place->letter;
    struct spelling spelling = {};
    bool spelt =
        !cluster->lost_overlay && (spell_whole(rewriter, cluster->character, &spelling) ||
                                   spell_in_parts(rewriter, cluster->character, &spelling));
    size_t start = out->size;

    if (!spelt)
        spelling = (struct spelling){{'?'}, 1, PLAIN_STYLE};

    char separator = separator_before(rewriter, &spelling);
    if (separator != '\0')
        put(rewriter, (uint8_t)separator);
    for (size_t i = 0; i < spelling.count; i++)
        put(rewriter, spelling.characters[i]);
    rewriter->last_style = spelling.style;
    rewriter->after_control = false;

    bool changed = cluster->lost_mark || spelling.characters[0] != cluster->character;
    if (!spelt && !cluster->lost_overlay) {
        letter.character = cluster->character;
        if (!rewriter->told_of_lack)
            bxc_letter_complain_of_lack(rewriter->job, &letter, rewriter->place->wide_font);
        rewriter->told_of_lack = true;
    } else if (changed && !rewriter->told_of_lookalike && !out->failed) {
        bxc_letter_complain(
            rewriter->job, &letter, BXC_WARN_LOOKALIKE,
            "the %s lack '%.*s' (U+%04X), so it is shown as '%s'",
            rewriter->job->alphabet != nullptr ? _("area's 'characters'") : _("card's fonts"),
            (int)BXC_MIN(cluster->typed.size, 16), (const char *)cluster->typed.data,
            cluster->character, bxc_buffer_text(out) + start);
        rewriter->told_of_lookalike = true;
    }
}

static void put_characters(struct rewriter *rewriter, struct bxc_bytes value)
{
    while (value.size > 0) {
        struct cluster cluster = take_cluster(&value);

        if (bxc_is_invisible(cluster.character))
            continue;
        rewriter->had_control |= bxc_is_control(cluster.character);
        if (cluster.character >= '\t' && cluster.character <= '\r')
            cluster.character = ' ';
        if (bxc_is_control(cluster.character))
            rewriter->after_control = true;
        else
            put_cluster(rewriter, &cluster);
    }
}

/* ---- Numerals */

static size_t columns_in(struct bxc_bytes text)
{
    size_t columns = 0;

    for (size_t offset = 0; offset < text.size;) {
        uint32_t character;

        bxc_utf8_next(text, &offset, &character);
        columns += character < 0x80 ? 1 : 2;
    }
    return columns;
}

/* Removes a part of the text. Views of what comes before it stay good. */
static void remove_part(struct bxc_buffer *text, struct bxc_bytes part)
{
    size_t start = (size_t)(part.data - text->data);

    if (part.size == 0)
        return;
    memmove(text->data + start, part.data + part.size, text->size - start - part.size);
    bxc_buffer_truncate(text, text->size - part.size);
}

static void tighten(struct bxc_buffer *text, const struct bxc_numeral *numeral, size_t columns)
{
    struct bxc_bytes whole = bxc_buffer_bytes(text);
    bool too_wide = columns_in(whole) - columns_in(numeral->gap) > columns;
    struct bxc_bytes trimmed = bxc_trim(whole);
    size_t indent = (size_t)(trimmed.data - whole.data);

    if (too_wide) {
        bxc_buffer_truncate(text, indent + trimmed.size);
        remove_part(text, numeral->zeros);
    }
    /* A line could end in the gap, and a voice would not take the sign for a minus. */
    remove_part(text, numeral->gap);
    if (too_wide)
        bxc_buffer_consume(text, indent + (numeral->negative ? 0 : numeral->sign.size));
}

bool bxc_live_value_rewrite(const struct bxc_text_job *job, const struct bxc_value_place *place,
                            struct bxc_bytes value)
{
    struct bxc_absent_font font;
    struct bxc_numeral numeral;

    bxc_setup_describe_font(job->setup, place->wide_font, &font);

    struct rewriter rewriter = {job, place, font.charset, .last = place->within_number ? '0' : 0};
    bxc_buffer_truncate(job->live_value, 0);
    put_characters(&rewriter, value);

    bool is_numeral = bxc_numeral_parse(bxc_buffer_bytes(job->live_value), &numeral);
    /* Control characters round a number are its frame, such as STX and ETX, and no loss. */
    if (rewriter.had_control && !is_numeral)
        bxc_letter_complain(job, &place->letter, BXC_WARN_LOOKALIKE,
                            "the value's control characters are shown as spaces or left out");
    if (!is_numeral || place->within_number)
        return false;
    tighten(job->live_value, &numeral, place->columns);
    return true;
}
