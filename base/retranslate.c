#include "base/retranslate.h"

#include <ctype.h>
#include <string.h>

#include "base/message.h"

enum { MAX_DEPTH = 8, MAX_TEXT_BYTES = 2048 };

/* A part of the text that stood for one argument of a format. */
struct piece {
    const char *start, *end; /* null for a `*`, which leaves no trace */
    bool may_be_message;
};

/* One way to account for a text. Some messages are made by adding a phrase to others, such as
 * " (%u attempts)", so a format may leave text before or after itself. */
struct match {
    const char *translation;
    size_t literal_bytes; /* the more that the format itself accounts for, the likelier it is */
    struct piece before, after;
    struct piece pieces[BXC_MESSAGE_MAX_ARGUMENTS];
    size_t count;
};

/* ---- Fitting a format to a text */

static const char *conversion_of(const char *directive)
{
    return directive + 1 + strspn(directive + 1, "0123456789-+ #.*hljzt");
}

/* Adds the piece of the directive that `format` is at, and moves on. Null if there are too many. */
static struct piece *add_piece(struct match *match, const char **format)
{
    const char *conversion = conversion_of(*format);

    for (; *format < conversion; ++*format) {
        if (**format == '*' && match->count < BXC_COUNT(match->pieces))
            match->pieces[match->count++] = (struct piece){};
    }
    *format += *conversion != '\0';
    return match->count < BXC_COUNT(match->pieces) ? &match->pieces[match->count++] : nullptr;
}

/* The end of the number or the character that the text begins with, or null. */
static const char *skip_converted(const char *text, char conversion)
{
    const char *digits = strchr("xX", conversion) != nullptr    ? "0123456789abcdefABCDEF"
                         : strchr("efg", conversion) != nullptr ? "0123456789.e+"
                                                                : "0123456789";

    if (conversion == 'c')
        return *text != '\0' ? text + 1 : nullptr;
    text += *text == '-' || *text == '+';
    return strspn(text, digits) > 0 ? text + strspn(text, digits) : nullptr;
}

/* Fits the format, as far as its next %s or its end, to the start of the text. Gives the rest of
 * the text, or null. */
static const char *fit_stretch(struct match *match, const char **format, const char *text)
{
    while (text != nullptr && **format != '\0') {
        char conversion =
            *(**format == '%' ? conversion_of(*format) : "%"); /* a literal is like %% */

        if (conversion == 's')
            break;
        if (conversion == '%') {
            text = *text == **format ? text + 1 : nullptr;
            *format += **format == '%' ? conversion_of(*format) + 1 - *format : 1;
            match->literal_bytes++;
            continue;
        }

        struct piece *piece = add_piece(match, format);
        if (piece == nullptr)
            return nullptr;
        *piece = (struct piece){text, skip_converted(text, conversion), false};
        text = piece->end;
    }
    return text;
}

/* The same at the first place where it fits, which ends the piece before it. The last stretch must
 * reach the end of the text, unless the format is `open` there. */
static const char *find_stretch(struct match *match, const char **format, const char *text,
                                struct piece *skipped, bool open)
{
    size_t count = match->count, literal_bytes = match->literal_bytes;

    skipped->start = text;
    for (skipped->end = text;; skipped->end++) {
        const char *after = *format;
        const char *rest = fit_stretch(match, &after, skipped->end);

        if (rest != nullptr && (*after != '\0' || *rest == '\0' || open)) {
            *format = after;
            return rest;
        }
        if (*skipped->end == '\0')
            return nullptr;
        match->count = count;
        match->literal_bytes = literal_bytes;
    }
}

static bool fits(struct match *match, const char *format, const char *text)
{
    const char *start = format;
    bool open = format[strlen(format) - 1] == ' ';

    match->count = match->literal_bytes = 0;
    match->before = (struct piece){text, text, true};
    text = strchr(" ,;:", *format) != nullptr
               ? find_stretch(match, &format, text, &match->before, open)
               : fit_stretch(match, &format, text);
    while (text != nullptr && *format != '\0') {
        bool quoted = format > start && strchr("'\"", format[-1]) != nullptr;
        struct piece *piece = add_piece(match, &format);

        if (piece == nullptr)
            return false;
        piece->may_be_message = !quoted;
        text = find_stretch(match, &format, text, piece, open);
    }
    if (text == nullptr || (*text != '\0' && !open))
        return false;
    match->after = (struct piece){text, text + strlen(text), true};
    return true;
}

/* ---- Choosing one, and filling its translation */

static bool has_two_words(struct piece piece)
{
    for (const char *at = piece.start; at != nullptr && piece.end - at > 2; at++) {
        if (islower((uint8_t)at[0]) && at[1] == ' ' && islower((uint8_t)at[2]))
            return true;
    }
    return false;
}

static bool joins_phrases(const struct match *match)
{
    bool found = has_two_words(match->before) || has_two_words(match->after);

    for (size_t i = 0; i < match->count; i++)
        found |= has_two_words(match->pieces[i]);
    return found;
}

static bool begins_with_place(struct piece piece)
{
    const char *space = memchr(piece.start, ' ', (size_t)(piece.end - piece.start));

    return space != nullptr && space > piece.start && space[-1] == ':';
}

/* "%s or %s" fits many a sentence that it never made, so such a format may join only words. And
 * "%s is too large" fits "a.led: it is too large", but the place is no part of what it says. */
static bool is_likely(const struct match *match, const char *format)
{
    enum { FEW_LETTERS = 3 };
    size_t letters = 0;

    for (const char *at = format; *at != '\0'; at += *at != '\0') {
        letters += isalpha((uint8_t)*at) != 0;
        at = *at == '%' ? conversion_of(at) : at;
    }
    if (letters > 0 && letters <= FEW_LETTERS && joins_phrases(match))
        return false;
    return strncmp(format, "%s", 2) != 0 || !begins_with_place(match->pieces[0]);
}

static void consider(struct match *best, const char *format, const char *translation,
                     const char *text)
{
    struct match match;

    match.translation = translation;
    if (format != nullptr && format[0] != '\0' && fits(&match, format, text) &&
        match.literal_bytes > best->literal_bytes && is_likely(&match, format))
        *best = match;
}

static const char *translate(struct bxc_arena *arena, struct piece piece, int depth);

static const char *fill(struct bxc_arena *arena, const struct match *match, int depth)
{
    const char *texts[BXC_MESSAGE_MAX_ARGUMENTS];
    struct bxc_buffer out = {};

    for (size_t i = 0; i < match->count; i++)
        texts[i] = match->pieces[i].start ? translate(arena, match->pieces[i], depth) : nullptr;
    bxc_put_text(&out, translate(arena, match->before, depth));
    bxc_put_translation(&out, match->translation, texts, match->count);
    bxc_put_text(&out, translate(arena, match->after, depth));
    return (const char *)bxc_arena_keep(arena, &out).data;
}

/* Never null; the arena says whether memory ran out. */
static const char *translate(struct bxc_arena *arena, struct piece piece, int depth)
{
    /* With no words of its own, a place and its cause are not in the catalogue. */
    static const char placed[] = "%s: %s";
    const char *text = bxc_arena_text(
        arena, (struct bxc_bytes){(const uint8_t *)piece.start, (size_t)(piece.end - piece.start)});
    struct bxc_catalogue_entry entry;
    struct match best = {};

    /* A single word is as likely to be somebody's name for a sign or a file. */
    if (text == nullptr || !piece.may_be_message || depth == MAX_DEPTH ||
        strchr(text, ' ') == nullptr)
        return text != nullptr ? text : "";
    consider(&best, placed, placed, text);
    for (size_t i = 0; bxc_catalogue_entry(i, &entry); i++) {
        consider(&best, entry.english, entry.translation, text);
        consider(&best, entry.plural, entry.translation, text);
    }

    const char *translated = best.translation != nullptr ? fill(arena, &best, depth + 1) : nullptr;
    return translated != nullptr ? translated : text;
}

struct bxc_bytes bxc_retranslate(struct bxc_arena *arena, struct bxc_bytes english,
                                 enum bxc_locale language)
{
    const char *start = (const char *)english.data;

    if (language != BXC_LOCALE_CHINESE || english.size == 0 || english.size > MAX_TEXT_BYTES ||
        memchr(start, '\0', english.size) != nullptr)
        return english;

    const char *text = translate(arena, (struct piece){start, start + english.size, true}, 0);
    return arena->failed ? english : bxc_bytes_of(text);
}
