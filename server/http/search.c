#include "server/http/search.h"

#include <string.h>

static int lower(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static bool contains(const char *text, const char *part)
{
    for (; text != nullptr; text++) {
        size_t same = 0;

        while (part[same] != '\0' && lower(text[same]) == lower(part[same]))
            same++;
        if (part[same] == '\0')
            return true;
        if (text[same] == '\0')
            break;
    }
    return false;
}

static struct bxc_search_word read_word(const char *start, size_t size, struct bxc_arena *arena)
{
    struct bxc_search_word word = {.text = bxc_arena_format(arena, "%.*s", (int)size, start)};
    const char *equals = word.text != nullptr ? strchr(word.text, '=') : nullptr;

    if (equals != nullptr) {
        word.column = bxc_arena_format(arena, "%.*s", (int)(equals - word.text), word.text);
        word.value = equals + 1;
    }
    return word;
}

enum bxc_status bxc_search_parse(const char *text, struct bxc_arena *arena,
                                 struct bxc_search *search, struct bxc_error *error)
{
    *search = (struct bxc_search){};
    if (strlen(text) > BXC_SEARCH_MAX_BYTES)
        return BXC_FAIL(error, BXC_BAD_INPUT, "the search is over the limit of %d bytes",
                        BXC_SEARCH_MAX_BYTES);
    for (text += strspn(text, " "); *text != '\0'; text += strspn(text, " ")) {
        size_t size = strcspn(text, " ");

        if (search->count == BXC_SEARCH_MAX_WORDS)
            return BXC_FAIL(error, BXC_BAD_INPUT, "the search is over the limit of %d words",
                            BXC_SEARCH_MAX_WORDS);
        search->words[search->count++] = read_word(text, size, arena);
        text += size;
    }
    return arena->failed ? BXC_NO_MEMORY(error) : BXC_OK;
}

static bool has_word(const struct bxc_member *member, const struct bxc_search_word *word)
{
    const struct bxc_variables *cells = &member->variables;
    const char *cell = word->column != nullptr ? bxc_variables_get(cells, word->column) : nullptr;

    if (cell != nullptr)
        return contains(cell, word->value);
    for (size_t i = 0; i < cells->count; i++) {
        if (contains(cells->items[i].value, word->text))
            return true;
    }
    return contains(member->name, word->text);
}

bool bxc_search_finds(const struct bxc_search *search, const struct bxc_member *member)
{
    for (size_t i = 0; i < search->count; i++) {
        if (!has_word(member, &search->words[i]))
            return false;
    }
    return true;
}
