#include "base/system.h"

#include <fcntl.h>
#include <locale.h>
#include <regex.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const bool bxc_system_is_windows = false;

int bxc_thread_start(pthread_t *thread, size_t stack_bytes, void *(*run)(void *), void *context)
{
    pthread_attr_t attributes;
    sigset_t all;
    sigset_t before;

    pthread_attr_init(&attributes);
    if (stack_bytes != 0)
        pthread_attr_setstacksize(&attributes, stack_bytes);

    /* A new thread inherits the mask. */
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    int failure = pthread_create(thread, &attributes, run, context);
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    pthread_attr_destroy(&attributes);
    return failure;
}

size_t bxc_processor_count(void)
{
    long count = sysconf(_SC_NPROCESSORS_ONLN);

    return count > 0 ? (size_t)count : 1;
}

bool bxc_errno_words(int errno_value, char *words, size_t size)
{
    return strerror_r(errno_value, words, size) == 0;
}

bool bxc_run_with_plain_numbers(void (*job)(void *context), void *context)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);

    if (plain == (locale_t)0)
        return false;

    locale_t before = uselocale(plain);
    job(context);
    uselocale(before);
    freelocale(plain);
    return true;
}

void bxc_system_language(char *name, size_t size)
{
    snprintf(name, size, "%s", "");
}

const char *bxc_font_configuration(struct bxc_arena *)
{
    return nullptr;
}

/* ---- Time zones */

void bxc_format_local_time(char *text, size_t size, time_t time)
{
    struct tm parts = {};

    localtime_r(&time, &parts);
    strftime(text, size, "%Y-%m-%dT%H:%M:%S%z", &parts);
}

const char bxc_zone_advice[] =
    N_("write one such as Asia/Shanghai, which needs the tzdata package, or CST-8");

/* POSIX's way of spelling a zone out: CST-8, or CET-1CEST,M3.5.0,M10.5.0/3. */
#define ZONE_NAME "([A-Za-z]{3,}|<[A-Za-z0-9+-]{3,}>)"
#define ZONE_OFFSET "[+-]?[0-9]{1,2}(:[0-9]{1,2}){0,2}"
#define ZONE_RULE "^" ZONE_NAME ZONE_OFFSET "(" ZONE_NAME "(" ZONE_OFFSET ")?(,.+)?)?$"

/* These are right as UTC, so they need no file on a system that has none. */
#define UTC_NAMES "^(Etc/)?(UTC|UCT|GMT|Universal|Zulu)$"

static bool matches(const char *pattern, const char *text)
{
    regex_t compiled;

    if (regcomp(&compiled, pattern, REG_EXTENDED | REG_NOSUB) != 0)
        return false;

    bool found = regexec(&compiled, text, 0, nullptr, 0) == 0;
    regfree(&compiled);
    return found;
}

static bool is_zone_file(const char *zone)
{
    static const char mark[] = "TZif";
    const char *folder = getenv("TZDIR");
    char path[1024];
    char start[sizeof mark] = "";

    if (folder == nullptr || folder[0] == '\0')
        folder = "/usr/share/zoneinfo";
    snprintf(path, sizeof path, "%s/%s", zone[0] == '/' ? "" : folder, zone);

    int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        return false;

    bool found = read(descriptor, start, strlen(mark)) > 0 && strcmp(start, mark) == 0;
    close(descriptor);
    return found;
}

bool bxc_zone_is_known(const char *zone)
{
    zone += zone[0] == ':';
    return zone[0] == '\0' || matches(ZONE_RULE, zone) || matches(UTC_NAMES, zone) ||
           is_zone_file(zone);
}
