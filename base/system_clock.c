#include "base/system_clock.h"

#include <fcntl.h>
#include <regex.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* An unset clock starts in 1970, in 2000 or when its system was built. None of bxc is this old. */
enum { EARLIEST_TRUE_YEAR = 2025 };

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

    bool found = regexec(&compiled, text, 0, NULL, 0) == 0;
    regfree(&compiled);
    return found;
}

static bool is_zone_file(const char *zone)
{
    static const char mark[] = "TZif";
    const char *folder = getenv("TZDIR");
    char path[1024];
    char start[sizeof mark] = "";

    if (folder == NULL || folder[0] == '\0')
        folder = "/usr/share/zoneinfo";
    snprintf(path, sizeof path, "%s/%s", zone[0] == '/' ? "" : folder, zone);

    int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        return false;

    bool found = read(descriptor, start, strlen(mark)) > 0 && strcmp(start, mark) == 0;
    close(descriptor);
    return found;
}

static bool is_zone(const char *zone)
{
    zone += zone[0] == ':';
    return zone[0] == '\0' || matches(ZONE_RULE, zone) || matches(UTC_NAMES, zone) ||
           is_zone_file(zone);
}

enum bxc_status bxc_clock_check_with(struct bxc_date today, const char *zone,
                                     struct bxc_error *error)
{
    if (today.year < EARLIEST_TRUE_YEAR || today.year > BXC_LAST_YEAR)
        return BXC_FAIL(error, BXC_SYSTEM_FAILED,
                        "this computer's clock is not set: it says %04u-%02u-%02u", today.year,
                        today.month, today.day);
    if (zone != NULL && !is_zone(zone))
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "TZ is '%.60s', a time zone that this computer does not know; write one "
                        "such as Asia/Shanghai, which needs the tzdata package, or CST-8",
                        zone);
    return BXC_OK;
}

enum bxc_status bxc_clock_check(struct bxc_error *error)
{
    return bxc_clock_check_with(bxc_moment_now().date, getenv("TZ"), error);
}

int64_t bxc_wall_clock_ms(void)
{
    struct timespec now = {0};

    clock_gettime(CLOCK_REALTIME, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}
