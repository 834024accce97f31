/* Small things that each operating system does in its own way. posix/ and windows/ each have a
 * system.c, and the Makefile builds one of the two folders. */
#ifndef BXC_BASE_SYSTEM_H
#define BXC_BASE_SYSTEM_H

#include <pthread.h>
#include <time.h>

#include "base/arena.h"

/* Whether this is Windows, for the few messages and names that its users need otherwise. */
extern const bool bxc_system_is_windows;

/* Starts a thread that takes none of the program's signals. A stack size of 0 is the default.
 * Returns 0 or an errno value. */
int bxc_thread_start(pthread_t *thread, size_t stack_bytes, void *(*run)(void *), void *context);

/* At least 1. */
size_t bxc_processor_count(void);

/* The C library's words for an errno value. False if it has none. */
bool bxc_errno_words(int errno_value, char *words, size_t size);

/* Runs `job` with this thread reading and writing numbers with a decimal point, whatever the
 * program's locale. False, without running it, if memory runs out. */
bool bxc_run_with_plain_numbers(void (*job)(void *context), void *context);

/* The language that the user has chosen for the system, as "zh_CN", cut to fit. It is "" where
 * only variables such as LANG tell, and those come first on Windows too. */
void bxc_system_language(char *name, size_t size);

/* As 2026-03-01T08:00:00+0800. */
void bxc_format_local_time(char *text, size_t size, time_t time);

/* Whether the C library will read this value of TZ as it is meant, and what to write otherwise. */
bool bxc_zone_is_known(const char *zone);
extern const char bxc_zone_advice[];

/* Where the installed fonts are, in Fontconfig's XML; null to let Fontconfig read its own files. */
const char *bxc_font_configuration(struct bxc_arena *arena);

#endif
