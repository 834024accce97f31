#include "base/system.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <winsock2.h>

#include "base/path.h"
#include "base/quiet.h"
#include "base/scan.h"
#include "base/windows/native.h"

const bool bxc_system_is_windows = true;

/* Ctrl-C comes on a thread of its own, so there is nothing to keep from this one. A stack is never
 * smaller than the program's own, and takes memory only as it is used. */
int bxc_thread_start(pthread_t *thread, [[maybe_unused]] size_t stack_bytes, void *(*run)(void *),
                     void *context)
{
    return pthread_create(thread, nullptr, run, context);
}

int bxc_run_quietly(void (*job)(void *context), void *context, char *said,
                    [[maybe_unused]] size_t size)
{
    said[0] = '\0';
    job(context);
    return 0;
}

size_t bxc_processor_count(void)
{
    SYSTEM_INFO system;

    GetSystemInfo(&system);
    return system.dwNumberOfProcessors;
}

/* MinGW gives sockets errno values that the C library has no words for. */
bool bxc_errno_words(int errno_value, char *words, size_t size)
{
    static const struct {
        int errno_value;
        const char *words;
    } additions[] = {
        {EBUSY, N_("another program has it open")},
        {ECONNREFUSED, N_("connection refused")},
        {ECONNRESET, N_("connection reset by peer")},
        {ETIMEDOUT, N_("connection timed out")},
        {WSAECONNREFUSED, N_("connection refused")},
        {WSAECONNRESET, N_("connection reset by peer")},
        {WSAETIMEDOUT, N_("connection timed out")},
        {WSAEHOSTUNREACH, N_("no route to host")},
        {WSAENETUNREACH, N_("network is unreachable")},
    };

    for (size_t i = 0; i < BXC_COUNT(additions); i++) {
        if (additions[i].errno_value == errno_value)
            return snprintf(words, size, "%s", additions[i].words) > 0;
    }
    return errno_value < sys_nerr && strerror_s(words, size, errno_value) == 0;
}

/* This C library has one locale for all threads. It is "C" unless a program that shares the library
 * has changed it, which bxc.exe does not; and only bxc.exe reads workbooks. */
bool bxc_run_with_plain_numbers(void (*job)(void *context), void *context)
{
    job(context);
    return true;
}

void bxc_system_language(char *name, size_t size)
{
    LCID locale = MAKELCID(GetUserDefaultUILanguage(), SORT_DEFAULT);
    char language[9];
    char country[9];

    if (GetLocaleInfoA(locale, LOCALE_SISO639LANGNAME, language, sizeof language) > 0 &&
        GetLocaleInfoA(locale, LOCALE_SISO3166CTRYNAME, country, sizeof country) > 0)
        snprintf(name, size, "%s_%s", language, country);
    else
        snprintf(name, size, "%s", "");
}

/* ---- Time zones */

/* The C library's %z is the zone's name. */
void bxc_format_local_time(char *text, size_t size, time_t time)
{
    struct tm parts = {};

    localtime_r(&time, &parts);

    size_t length = strftime(text, size, "%Y-%m-%dT%H:%M:%S", &parts);
    int minutes = (int)((_mkgmtime(&parts) - time) / 60);
    snprintf(text + length, size - length, "%c%02d%02d", minutes < 0 ? '-' : '+', abs(minutes) / 60,
             abs(minutes) % 60);
}

const char bxc_zone_advice[] = N_("unset it to use that of Windows, or write one such as CST-8");

/* The C library reads three letters and an offset. It would take anything after those for summer
 * time by the rules of the United States. */
bool bxc_zone_is_known(const char *zone)
{
    uint64_t number;

    if (zone[0] == '\0' || strcmp(zone, "UTC") == 0 || strcmp(zone, "GMT") == 0)
        return true;
    for (int i = 0; i < 3; i++) {
        if (!isalpha((unsigned char)*zone++))
            return false;
    }

    struct bxc_scan scan = bxc_scan_of(zone + (*zone == '+' || *zone == '-'));
    do {
        if (bxc_scan_digits(&scan, 10, &number) == 0)
            return false;
    } while (bxc_scan_text(&scan, ":"));
    return bxc_scan_ended(&scan);
}

/* ---- Fonts */

/* The folder of the file that this code is in: bxc.exe, or bxc.dll. */
static void put_own_folder(struct bxc_buffer *out)
{
    char path[4 * MAX_PATH] = "";
    HMODULE module = nullptr;

    GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS |
                           GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
                       bxc_zone_advice, &module);
    GetModuleFileNameA(module, path, sizeof path - 1);

    /* Fontconfig wants UTF-8 in its XML, and hands that to the narrow calls. So the name is kept to
     * ASCII if it can be, in case the program's code page is some other. */
    if (GetACP() != CP_UTF8)
        GetShortPathNameA(path, path, sizeof path);
    for (const char *at = path, *end = bxc_path_base(path); at < end; at++) {
        if (*at == '&')
            bxc_put_text(out, "&amp;");
        else
            bxc_put_u8(out, *at < 0 && GetACP() != CP_UTF8 ? '?' : (uint8_t)*at);
    }
}

/* The names in capitals are Fontconfig's own. */
const char *bxc_font_configuration(struct bxc_arena *arena)
{
    struct bxc_buffer xml = {};

    if (getenv("FONTCONFIG_FILE") != nullptr)
        return nullptr;
    bxc_put_text(&xml, "<fontconfig><dir>WINDOWSFONTDIR</dir><dir>WINDOWSUSERFONTDIR</dir><dir>");
    put_own_folder(&xml);
    bxc_put_text(&xml,
                 "fonts</dir><cachedir>LOCAL_APPDATA_FONTCONFIG_CACHE</cachedir></fontconfig>");
    return (const char *)bxc_arena_keep(arena, &xml).data;
}
