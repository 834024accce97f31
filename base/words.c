#include "base/words.h"

#include <string.h>

enum { LONGEST_LIST_BYTES = 300, LONGEST_COMPARED = 48 };

const struct bxc_word bxc_on_off_words[] = {
    {"on", 1}, {"off", 0}, {"yes", 1}, {"no", 0}, {"true", 1}, {"false", 0},
    {"开", 1}, {"是", 1},  {"关", 0},  {"否", 0}, {},
};

static int fold(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool bxc_same_word(const char *a, const char *b)
{
    for (; fold(*a) == fold(*b); a++, b++) {
        if (*a == '\0')
            return true;
    }
    return false;
}

const struct bxc_word *bxc_word_find(const struct bxc_word *words, const char *text)
{
    for (; words->name != nullptr; words++) {
        if (bxc_same_word(words->name, text))
            return words;
    }
    return nullptr;
}

const char *bxc_word_name(const struct bxc_word *words, int value)
{
    while (words->name != nullptr && words->value != value)
        words++;
    return words->name;
}

void bxc_put_words(struct bxc_buffer *buffer, const struct bxc_word *words)
{
    const char *held = nullptr;
    size_t written = 0;

    for (const struct bxc_word *word = words; word->name != nullptr; word++) {
        if (bxc_word_name(words, word->value) != word->name)
            continue;
        if (held != nullptr)
            bxc_put_format(buffer, "%s%s", written++ > 0 ? ", " : "", held);
        held = word->name;
    }
    if (held != nullptr)
        bxc_put_format(buffer, "%s%s", written > 0 ? _(" or ") : "", held);
}

enum bxc_status bxc_word_parse(const struct bxc_word *words, const char *text, int *value,
                               struct bxc_error *error)
{
    const struct bxc_word *found = bxc_word_find(words, text);

    if (found != nullptr) {
        *value = found->value;
        return BXC_OK;
    }

    struct bxc_suggestion suggestion = {.typed = text};
    struct bxc_buffer list = {};
    for (const struct bxc_word *word = words; word->name != nullptr; word++)
        bxc_suggestion_offer(&suggestion, word->name);
    bxc_put_words(&list, words);
    /* A long list is cut, so that the message has room for the mistake and the suggestion. */
    bxc_error_set(error, BXC_BAD_INPUT, "expected %.*s%s, not '%.60s'", LONGEST_LIST_BYTES,
                  bxc_buffer_text(&list), list.size > LONGEST_LIST_BYTES ? "..." : "", text);
    bxc_buffer_clear(&list);
    bxc_error_suggest(error, &suggestion);
    return BXC_BAD_INPUT;
}

/* Insertions, deletions, changes and swaps of neighbours. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1];

    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            size_t best = cost[i - 1][j - 1] + (fold(a[i - 1]) != fold(b[j - 1]));
            best = BXC_MIN(best, BXC_MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && fold(a[i - 1]) == fold(b[j - 2]) &&
                fold(a[i - 2]) == fold(b[j - 1]))
                best = BXC_MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[a_length][b_length];
}

void bxc_suggestion_offer(struct bxc_suggestion *suggestion, const char *candidate)
{
    size_t typed_length = strnlen(suggestion->typed, LONGEST_COMPARED + 1);
    size_t length = strnlen(candidate, LONGEST_COMPARED + 1);

    if (typed_length > LONGEST_COMPARED || length > LONGEST_COMPARED)
        return;

    size_t distance = edit_distance(suggestion->typed, typed_length, candidate, length);
    bool near = distance <= (BXC_MAX(typed_length, length) + 1) / 3;
    if (near && (suggestion->best == nullptr || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

enum bxc_status bxc_error_suggest(struct bxc_error *error, const struct bxc_suggestion *suggestion)
{
    if (suggestion->best != nullptr)
        bxc_error_set(error, error->status, "%s; did you mean '%s'?", error->message,
                      suggestion->best);
    return error->status;
}
