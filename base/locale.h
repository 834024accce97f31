/* The language of messages, and the catalogue of their translations.
 *
 * The catalogue is gettext's (po/zh_CN.po), compiled by msgfmt and built in. gettext's own runtime
 * is not used: it needs the locale to be generated and made the process's, which a small gateway
 * has not done and a library may not do, and Windows lacks it. So the C locale stays in force, and
 * numbers and dates look the same in every language. */
#ifndef BXC_BASE_LOCALE_H
#define BXC_BASE_LOCALE_H

#include <stddef.h>
#include <stdint.h>

enum bxc_locale {
    BXC_LOCALE_OF_PROCESS, /* for a thread: whichever the process has */
    BXC_LOCALE_ENGLISH,
    BXC_LOCALE_CHINESE,
};

/* The language of a locale's name or a language tag: "zh_CN.UTF-8", "zh-Hans". English for any that
 * has no catalogue, or whose character set is not UTF-8. */
enum bxc_locale bxc_locale_named(const char *name);

/* What LANGUAGE, LC_ALL, LC_MESSAGES and LANG ask for, in gettext's order. Where none of the last
 * three is set, the language of Windows stands in. */
enum bxc_locale bxc_locale_of_user(void);

/* Sets the process's language, which starts as English. Any thread may call it at any time. */
void bxc_locale_set(enum bxc_locale language);

/* Overrules the process's language on this thread, for text that goes to a file or a program.
 * Returns what to pass when that is over. */
enum bxc_locale bxc_locale_override(enum bxc_locale language);

/* The language in force on this thread. */
enum bxc_locale bxc_locale_now(void);

/* The translation of a text, which lasts for ever, or else the text itself. Formats go to the calls
 * in base/message.h instead. */
const char *bxc_translate(const char *text);

/* The marks that xgettext looks for. _() translates; N_() is for a text in a table, which whoever
 * shows it translates. */
#define _(text) bxc_translate(text) /* NOLINT(bugprone-reserved-identifier,cert-dcl*) */
#define N_(text) text

/* The format for a count, to pass to a call that translates its format. */
[[gnu::format_arg(2), gnu::format_arg(3)]]
const char *bxc_plural(uint64_t count, const char *one, const char *many);

struct bxc_catalogue_entry {
    const char *english, *plural; /* the second is null if it has none */
    const char *translation;
};

/* The Chinese catalogue's messages, from 0 until it gives false. */
bool bxc_catalogue_entry(size_t index, struct bxc_catalogue_entry *entry);

#endif
