#include "base/locale.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "base/system.h"
#include "base/words.h"

/* A little-endian .mo file. Its header gives the number of messages and the places of two tables,
 * of the sorted originals and of their translations. A row of either is a length and an offset. */
static const uint8_t catalogue[] = {
#embed "po/zh_CN.mo"
};

enum { COUNT_AT = 8, ORIGINALS_AT = 12, TRANSLATIONS_AT = 16, ROW_BYTES = 8, OFFSET_IN_ROW = 4 };

/* The one setting that is not passed as an argument, since every call that can fail would need it.
 */
static _Atomic enum bxc_locale process_language = BXC_LOCALE_ENGLISH;
static thread_local enum bxc_locale thread_language;

static size_t number_at(size_t offset)
{
    const uint8_t *at = catalogue + offset;

    return at[0] | (size_t)at[1] << 8 | (size_t)at[2] << 16 | (size_t)at[3] << 24;
}

static const char *text_in(size_t table_at, size_t row)
{
    size_t row_at = number_at(table_at) + row * ROW_BYTES;

    return (const char *)catalogue + number_at(row_at + OFFSET_IN_ROW);
}

bool bxc_catalogue_entry(size_t index, struct bxc_catalogue_entry *entry)
{
    size_t row = index + 1; /* the first is the catalogue's header */

    if (row >= number_at(COUNT_AT))
        return false;

    /* A plural follows its singular's NUL, within the row's length. */
    const char *english = text_in(ORIGINALS_AT, row);
    size_t length = strlen(english);
    bool has_plural = length < number_at(number_at(ORIGINALS_AT) + row * ROW_BYTES);
    *entry = (struct bxc_catalogue_entry){english, has_plural ? english + length + 1 : nullptr,
                                          text_in(TRANSLATIONS_AT, row)};
    return true;
}

static const char *look_up(const char *text)
{
    for (size_t low = 0, high = number_at(COUNT_AT); low < high;) {
        size_t middle = low + (high - low) / 2;
        int order = strcmp(text, text_in(ORIGINALS_AT, middle));

        if (order == 0)
            return text_in(TRANSLATIONS_AT, middle);
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return text;
}

const char *bxc_translate(const char *text)
{
    /* The empty text would find the catalogue's header. */
    return bxc_locale_now() == BXC_LOCALE_CHINESE && text[0] != '\0' ? look_up(text) : text;
}

const char *bxc_plural(uint64_t count, const char *one, const char *many)
{
    /* Chinese has a single form, which the catalogue keeps under the singular. */
    return count == 1 || bxc_translate(one) != one ? one : many;
}

void bxc_locale_set(enum bxc_locale language)
{
    process_language = language;
}

enum bxc_locale bxc_locale_override(enum bxc_locale language)
{
    enum bxc_locale before = thread_language;

    thread_language = language;
    return before;
}

enum bxc_locale bxc_locale_now(void)
{
    return thread_language != BXC_LOCALE_OF_PROCESS ? thread_language : process_language;
}

/* Whether the first `length` characters of the text are one of the words. */
static bool is_one_of(const char *text, size_t length, const struct bxc_word *words)
{
    char word[16] = "";

    if (length >= sizeof word)
        return false;
    memcpy(word, text, length);
    for (char *dash = strchr(word, '-'); dash != nullptr; dash = strchr(dash, '-'))
        *dash = '_';
    return bxc_word_find(words, word) != nullptr;
}

/* A locale's name is LANGUAGE[_COUNTRY][.CHARSET][@VARIANT], and in a list it ends at a colon. */
static bool allows_utf8(const char *name)
{
    static const struct bxc_word utf8[] = {{"UTF_8", 0}, {"UTF8", 0}, {}};
    const char *dot = name + strcspn(name, ".:");

    return *dot != '.' || is_one_of(dot + 1, strcspn(dot + 1, "@:"), utf8);
}

enum bxc_locale bxc_locale_named(const char *name)
{
    static const struct bxc_word simplified[] = {
        {"zh", 0}, {"zh_CN", 0}, {"zh_SG", 0}, {"zh_Hans", 0}, {"zh_Hans_CN", 0}, {},
    };
    bool chinese = is_one_of(name, strcspn(name, ".@:"), simplified);

    return chinese && allows_utf8(name) ? BXC_LOCALE_CHINESE : BXC_LOCALE_ENGLISH;
}

static const char *variable_or(const char *name, const char *otherwise)
{
    const char *value = getenv(name);

    return value != nullptr && value[0] != '\0' ? value : otherwise;
}

enum bxc_locale bxc_locale_of_user(void)
{
    char system_locale[32];

    bxc_system_language(system_locale, sizeof system_locale);

    const char *locale =
        variable_or("LC_ALL", variable_or("LC_MESSAGES", variable_or("LANG", system_locale)));

    if (locale[0] == '\0' || strcmp(locale, "C") == 0 || strcmp(locale, "POSIX") == 0 ||
        !allows_utf8(locale))
        return BXC_LOCALE_ENGLISH;
    for (const char *name = variable_or("LANGUAGE", locale); *name != '\0';) {
        if (bxc_locale_named(name) == BXC_LOCALE_CHINESE)
            return BXC_LOCALE_CHINESE;
        if (strncmp(name, "en", 2) == 0)
            break;
        name += strcspn(name, ":");
        name += *name == ':';
    }
    return BXC_LOCALE_ENGLISH;
}
