/* Tables of the words that users type for values, and "did you mean". */
#ifndef BXC_BASE_WORDS_H
#define BXC_BASE_WORDS_H

#include "base/buffer.h"

/* A table ends with {}. Where two words share a value, the first is its name and the rest are
 * accepted spellings. */
struct bxc_word {
    const char *name;
    int value;
};

/* on = 1 and off = 0; also yes/no and true/false. */
extern const struct bxc_word bxc_on_off_words[];

/* Equality that ignores the case of ASCII letters, whatever the locale. */
bool bxc_same_word(const char *a, const char *b);

/* The row for a word in any letter case, or null. */
const struct bxc_word *bxc_word_find(const struct bxc_word *words, const char *text);

/* The name of a value, or null. */
const char *bxc_word_name(const struct bxc_word *words, int value);

/* Like bxc_word_find(), with an error that suggests a word or lists them all. */
enum bxc_status bxc_word_parse(const struct bxc_word *words, const char *text, int *value,
                               struct bxc_error *error);

/* "a, b or c", without the alternative spellings. */
void bxc_put_words(struct bxc_buffer *buffer, const struct bxc_word *words);

/* Start from {.typed = word}, offer each candidate, then read `best`: null if none was near. */
struct bxc_suggestion {
    const char *typed;
    const char *best;
    size_t distance;
};

void bxc_suggestion_offer(struct bxc_suggestion *suggestion, const char *candidate);

/* Ends the error's message with "; did you mean 'x'?" if there is a suggestion, and returns the
 * error's status. */
enum bxc_status bxc_error_suggest(struct bxc_error *error, const struct bxc_suggestion *suggestion);

#endif
