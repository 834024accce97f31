/* For the files in the windows/ folders: Windows' own text and errors, to and from bxc's.
 *
 * They use the wide calls throughout. bxc.exe's manifest makes UTF-8 the code page of the narrow
 * ones, but bxc.dll runs in programs that have some other. */
#ifndef BXC_BASE_WINDOWS_NATIVE_H
#define BXC_BASE_WINDOWS_NATIVE_H

#include <windows.h>

#include "base/buffer.h"

/* As UTF-16, for the caller to free; or null with errno set. Text that is not UTF-8 is taken to be
 * in the program's code page, as Fontconfig's paths are. */
wchar_t *bxc_widen(const char *text);

/* Appends `count` units of UTF-16 in a code page, such as CP_UTF8. False if that lacks one. */
bool bxc_put_narrow(struct bxc_buffer *out, UINT code_page, const wchar_t *text, size_t count);

/* GetLastError() as the nearest errno value. */
int bxc_last_errno(void);

#endif
