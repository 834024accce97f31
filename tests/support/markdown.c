#include "tests/support/markdown.h"

#include <ctype.h>
#include <string.h>

#include "base/unicode.h"

#define FENCE "```"

enum { MOST_PIECES = 1000 };

const char *next_between(const char **text, const char *opening, const char *closing)
{
    const char *start = strstr(*text, opening);
    const char *end = start != nullptr ? strstr(start + strlen(opening), closing) : nullptr;

    if (end == nullptr)
        return nullptr;
    start += strlen(opening);
    *text = end + strlen(closing);
    return formatted("%.*s", (int)(end - start), start);
}

static bool begins(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static enum piece_kind kind_of(const char *line)
{
    size_t digits = strspn(line, "0123456789");

    if (begins(line, FENCE))
        return PIECE_CODE;
    if (line[0] == '#')
        return PIECE_HEADING;
    if (line[0] == '|')
        return PIECE_ROW;
    if (begins(line, "- ") || (digits > 0 && begins(line + digits, ". ")))
        return PIECE_ITEM;
    return PIECE_PARAGRAPH;
}

static void read_code(struct piece *piece, const char *fence, const char **text)
{
    const char *words = fence + strlen(FENCE);
    size_t first = strcspn(words, " ");

    piece->language = formatted("%.*s", (int)first, words);
    piece->file = words + first + strspn(words + first, " ");
    piece->text = next_between(text, "", FENCE);
    if (piece->text == nullptr)
        fail_msg("%s: this block has no end", piece->place);
}

static void read_prose(struct piece *piece, const char **text)
{
    while (**text != '\0' && **text != '\n' && kind_of(*text) == PIECE_PARAGRAPH)
        piece->text = formatted("%s %s", piece->text, next_between(text, "", "\n"));
}

struct page page_read(const char *path)
{
    const char *counted = formatted("%s\n", read_text(path));
    const char *text = counted;
    struct piece *pieces = bxc_arena_alloc(test_arena(), MOST_PIECES + 1, sizeof *pieces);
    size_t count = 0;
    int number = 1;

    for (const char *start = text, *line; (line = next_between(&text, "", "\n")) != nullptr;
         start = text) {
        for (; counted < start; counted++)
            number += *counted == '\n';
        if (line[0] == '\0')
            continue;

        struct piece piece = {kind_of(line), formatted("%s:%d", path, number), line, "", ""};
        if (piece.kind == PIECE_CODE)
            read_code(&piece, line, &text);
        else if (piece.kind == PIECE_PARAGRAPH || piece.kind == PIECE_ITEM)
            read_prose(&piece, &text);
        assert_true(count < MOST_PIECES);
        pieces[count++] = piece;
    }
    return (struct page){path, pieces, count};
}

/* Letters, digits, hanzi, '-' and '_' stay, a space becomes '-', and all else goes. */
static const char *anchor_of(const char *heading)
{
    struct bxc_bytes title = bxc_bytes_of(heading + strspn(heading, "# "));
    struct bxc_buffer anchor = {};
    uint32_t c;

    for (size_t offset = 0; offset < title.size;) {
        bxc_utf8_next(title, &offset, &c);
        if (c == ' ')
            bxc_put_u8(&anchor, '-');
        else if (c < 0x80 && (isalnum((int)c) || c == '-' || c == '_'))
            bxc_put_u8(&anchor, (uint8_t)tolower((int)c));
        else if (c >= 0x4E00 && c <= 0x9FFF)
            bxc_put_utf8(&anchor, c);
    }
    return (const char *)keep(&anchor).data;
}

int page_heading_index(const struct page *page, const char *anchor)
{
    int index = 0;

    for (size_t i = 0; i < page->count; i++) {
        if (page->pieces[i].kind != PIECE_HEADING)
            continue;
        if (strcmp(anchor_of(page->pieces[i].text), anchor) == 0)
            return index;
        index++;
    }
    return -1;
}
