#include "compiler/lexer.h"

#include <string.h>

#include "base/unicode.h"

enum { OPENING_QUOTE = 0x201C, ZERO_WIDTH_SPACE = 0x200B, BYTE_ORDER_MARK = 0xFEFF };

/* The character at the cursor. */
struct peeked {
    uint32_t character; /* 0 at the end: a source holds no NUL */
    char ascii;         /* itself, its twin, or 0 */
    size_t end;
};

static char ascii_of(uint32_t character)
{
    /* Neither can be seen; one comes from web pages and the other from joining files. */
    if (character == ZERO_WIDTH_SPACE || character == BYTE_ORDER_MARK)
        return ' ';
    if (character < 0x80)
        return (char)character;
    return bxc_ascii_twin(character);
}

static struct peeked peek_wide(const struct bxc_lexer *lexer)
{
    struct peeked next = {.end = lexer->offset};

    bxc_utf8_next(lexer->file->text, &next.end, &next.character);
    next.ascii = ascii_of(next.character);
    return next;
}

/* Nearly all of a source is ASCII, which needs no decoding. */
static inline struct peeked peek(const struct bxc_lexer *lexer)
{
    struct bxc_bytes text = lexer->file->text;

    if (lexer->offset == text.size)
        return (struct peeked){.end = text.size};

    uint8_t byte = text.data[lexer->offset];
    return byte < 0x80 ? (struct peeked){byte, (char)byte, lexer->offset + 1} : peek_wide(lexer);
}

static bool ends_line(struct peeked next)
{
    return next.character == 0 || next.character == '\n';
}

static bool is_space(char c)
{
    return c == ' ' || c == '\t' || c == '\f';
}

static bool is_mark(char c)
{
    return c == '{' || c == '}' || c == ';' || c == '#' || c == '"';
}

static void skip_line(struct bxc_lexer *lexer)
{
    for (struct peeked next = peek(lexer); !ends_line(next); next = peek(lexer))
        lexer->offset = next.end;
}

static struct bxc_token token_from(const struct bxc_lexer *lexer, enum bxc_token_kind kind,
                                   size_t start)
{
    size_t size = lexer->offset - start;

    return (struct bxc_token){kind,
                              {lexer->file, (uint32_t)start, (uint32_t)size},
                              bxc_bytes_slice(lexer->file->text, start, size)};
}

/* Reports a fault that spoils the rest of the line. */
static struct bxc_token fail_line(struct bxc_lexer *lexer, size_t start, const char *message)
{
    skip_line(lexer);

    struct bxc_token token = token_from(lexer, BXC_TOKEN_BAD, start);
    bxc_error_at(lexer->diagnostics, token.place, "%s", message);
    return token;
}

/* A string in straight quotes ends only at a straight quote, so it can hold typographic ones. One
 * in typographic quotes ends at the partner of its first. */
static struct bxc_token scan_string(struct bxc_lexer *lexer, struct peeked quote)
{
    size_t start = lexer->offset;
    size_t depth = 0;
    bool escaped = false;
    bool saw_typographic = false;

    lexer->offset = quote.end;
    for (struct peeked next = peek(lexer); !ends_line(next); next = peek(lexer)) {
        size_t content_end = lexer->offset;
        bool is_quote = next.ascii == '"' && !escaped;

        lexer->offset = next.end;
        escaped = next.character == '\\' && !escaped;
        saw_typographic |= is_quote;
        if (!is_quote || (quote.character == '"' && next.character != '"'))
            continue;
        if (quote.character == OPENING_QUOTE && next.character == OPENING_QUOTE) {
            depth++;
        } else if (depth > 0) {
            depth--;
        } else {
            struct bxc_token token = token_from(lexer, BXC_TOKEN_STRING, start);
            token.content = bxc_bytes_slice(lexer->file->text, quote.end, content_end - quote.end);
            return token;
        }
    }
    return fail_line(lexer, start,
                     saw_typographic
                         ? _("this string is not closed: its typographic quotes (“ ”) do "
                             "not pair up; put a straight \" at each end")
                         : _("this string is not closed before the end of the line"));
}

/* word: everything up to a space or a mark of the language. The braces of ${name} are not marks. */
static struct bxc_token scan_word(struct bxc_lexer *lexer)
{
    size_t start = lexer->offset;
    bool in_variable = false;
    char previous = '\0';

    for (struct peeked next = peek(lexer); !ends_line(next); next = peek(lexer)) {
        if (in_variable)
            in_variable = next.ascii != '}';
        else if (previous == '$' && next.ascii == '{')
            in_variable = true;
        else if (is_space(next.ascii) || is_mark(next.ascii))
            break;
        previous = next.ascii;
        lexer->offset = next.end;
    }

    struct bxc_token token = token_from(lexer, BXC_TOKEN_WORD, start);
    const uint8_t *word = token.content.data;
    if (token.content.size > 1 && word[0] == '/' && (word[1] == '/' || word[1] == '*'))
        return fail_line(lexer, start, _("a comment begins with #"));
    return token;
}

static struct bxc_token scan_mark(struct bxc_lexer *lexer, struct peeked mark,
                                  enum bxc_token_kind kind)
{
    size_t start = lexer->offset;

    lexer->offset = mark.end;
    return token_from(lexer, kind, start);
}

struct bxc_token bxc_lexer_next(struct bxc_lexer *lexer)
{
    struct peeked next = peek(lexer);

    for (; is_space(next.ascii) || next.ascii == '#'; next = peek(lexer)) {
        lexer->offset = next.end;
        if (next.ascii == '#')
            skip_line(lexer);
    }
    if (next.character == 0)
        return scan_mark(lexer, next, BXC_TOKEN_END);
    switch (next.ascii) {
    case '\n':
        return scan_mark(lexer, next, BXC_TOKEN_NEWLINE);
    case ';':
        return scan_mark(lexer, next, BXC_TOKEN_SEMICOLON);
    case '{':
        return scan_mark(lexer, next, BXC_TOKEN_OPEN);
    case '}':
        return scan_mark(lexer, next, BXC_TOKEN_CLOSE);
    case '"':
        return scan_string(lexer, next);
    case '\'':
        return fail_line(lexer, lexer->offset,
                         _("a string goes in double quotes (\"), not single ones"));
    default:
        return scan_word(lexer);
    }
}

char *bxc_word_fold(struct bxc_arena *arena, struct bxc_bytes word)
{
    char *folded = bxc_arena_alloc(arena, word.size + 1, 1);
    size_t length = 0;

    for (size_t offset = 0; folded != nullptr && offset < word.size;) {
        size_t start = offset;
        uint32_t character;

        bxc_utf8_next(word, &offset, &character);
        if (ascii_of(character) != '\0') {
            folded[length++] = ascii_of(character);
        } else {
            memcpy(folded + length, word.data + start, offset - start);
            length += offset - start;
        }
    }
    return folded;
}
