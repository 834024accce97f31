#include "base/windows/fnmatch.h"

#include <stddef.h>

static unsigned char take_literal(const char **pattern)
{
    *pattern += (*pattern)[0] == '\\' && (*pattern)[1] != '\0';
    return (unsigned char)*(*pattern)++;
}

/* Reads what follows a [, and gives what follows its ]; or null if it has none. */
static const char *take_set(const char *pattern, unsigned char byte, bool *fits)
{
    bool negated = *pattern == '!' || *pattern == '^';

    pattern += negated;
    *fits = negated;
    do {
        if (*pattern == '\0')
            return nullptr;

        unsigned char low = take_literal(&pattern);
        unsigned char high = low;
        if (pattern[0] == '-' && pattern[1] != ']' && pattern[1] != '\0') {
            pattern++;
            high = take_literal(&pattern);
        }
        if (byte >= low && byte <= high)
            *fits = !negated;
    } while (*pattern != ']');
    return pattern + 1;
}

/* What follows the pattern's first item, or null if the byte does not fit that. */
static const char *match_one(const char *pattern, unsigned char byte)
{
    bool fits;
    const char *rest = *pattern == '[' ? take_set(pattern + 1, byte, &fits) : nullptr;

    if (rest != nullptr)
        return fits ? rest : nullptr;
    if (*pattern == '?')
        return pattern + 1;
    return take_literal(&pattern) == byte ? pattern : nullptr;
}

/* On a mismatch, only the latest star need take one byte more. */
int fnmatch(const char *pattern, const char *text, [[maybe_unused]] int flags)
{
    const char *after_star = nullptr;
    const char *starred_to = nullptr;

    while (*text != '\0' || *pattern == '*') {
        if (*pattern == '*') {
            after_star = ++pattern;
            starred_to = text;
        } else if ((pattern = match_one(pattern, (unsigned char)*text++)) == nullptr) {
            if (after_star == nullptr)
                return FNM_NOMATCH;
            pattern = after_star;
            text = ++starred_to;
        }
    }
    return *pattern == '\0' ? 0 : FNM_NOMATCH;
}
