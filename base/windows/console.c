#include "base/console.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include <uv.h>

#include "base/windows/native.h"

/* libuv gives SIGHUP as the console's window closes, and leaves a few seconds to tidy up. */
const int bxc_stop_signals[BXC_STOP_SIGNAL_COUNT] = {SIGINT, SIGTERM, SIGHUP};
const int bxc_reload_signal = SIGBREAK;

/* The console is the shell's too, so it is put back as it was found. */
static struct {
    UINT code_page;
    DWORD modes[STDERR_FILENO + 1];
} found;

static atomic_bool holding;
static atomic_bool interrupted; /* while holding */

static HANDLE handle_of(int fd)
{
    return (HANDLE)_get_osfhandle(fd);
}

/* ---- Setting it up */

static void restore_console(void)
{
    fflush(stdout);
    for (int fd = STDERR_FILENO; fd >= STDOUT_FILENO; fd--) {
        if (found.modes[fd] != 0)
            SetConsoleMode(handle_of(fd), found.modes[fd]);
    }
    if (found.code_page != 0)
        SetConsoleOutputCP(found.code_page);
}

/* Handlers are asked from the newest to the oldest, so this one is reached only when nothing else
 * wants the event, and the program is about to be ended. */
static BOOL WINAPI before_sudden_end(DWORD)
{
    if (found.code_page != 0)
        SetConsoleOutputCP(found.code_page);
    return FALSE;
}

void bxc_console_open(void)
{
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        _setmode(fd, _O_BINARY);
    for (int fd = STDOUT_FILENO; fd <= STDERR_FILENO; fd++) {
        if (!GetConsoleMode(handle_of(fd), &found.modes[fd]))
            continue;
        SetConsoleMode(handle_of(fd), found.modes[fd] | ENABLE_PROCESSED_OUTPUT |
                                          ENABLE_VIRTUAL_TERMINAL_PROCESSING);

        /* Each text then goes out whole. Byte by byte, some consoles would garble its UTF-8. */
        setvbuf(fd == STDOUT_FILENO ? stdout : stderr, nullptr, _IONBF, 0);
        if (found.code_page == 0)
            found.code_page = GetConsoleOutputCP();
        SetConsoleOutputCP(CP_UTF8);
    }
    atexit(restore_console);
    SetConsoleCtrlHandler(before_sudden_end, TRUE);
}

/* isatty() would say so of NUL and of a serial port too. */
bool bxc_is_terminal(int fd)
{
    DWORD mode;

    return GetConsoleMode(handle_of(fd), &mode);
}

void bxc_terminal_size(int fd, size_t *columns, size_t *rows)
{
    CONSOLE_SCREEN_BUFFER_INFO screen;

    *columns = *rows = 0;
    if (GetConsoleScreenBufferInfo(handle_of(fd), &screen)) {
        *columns = (size_t)(screen.srWindow.Right - screen.srWindow.Left + 1);
        *rows = (size_t)(screen.srWindow.Bottom - screen.srWindow.Top + 1);
    }
}

/* It is asked only after a write has failed, and a pipe fails for no other reason. */
bool bxc_output_reader_has_gone(void)
{
    return GetFileType(handle_of(STDOUT_FILENO)) == FILE_TYPE_PIPE;
}

/* ---- Reading */

/* Ctrl-Z at the start of a line ends the input, and Ctrl-C makes the read come back empty. */
static ssize_t read_console(HANDLE console, void *bytes, size_t size)
{
    enum { MOST_UNITS = 1024, MOST_BYTES_A_UNIT = 3, CTRL_Z = 0x1A };
    wchar_t typed[MOST_UNITS + 1];
    DWORD room = (DWORD)BXC_MIN(size / MOST_BYTES_A_UNIT - 1, MOST_UNITS);
    DWORD count = 0;
    DWORD more = 0;

    if (!ReadConsoleW(console, typed, room, &count, nullptr) &&
        GetLastError() != ERROR_OPERATION_ABORTED)
        return 0;
    if (count == 0) {
        errno = EINTR;
        return -1;
    }
    if (typed[0] == CTRL_Z)
        return 0;
    if (IS_HIGH_SURROGATE(typed[count - 1]))
        ReadConsoleW(console, typed + count, 1, &more, nullptr);
    return WideCharToMultiByte(CP_UTF8, 0, typed, (int)(count + more), bytes, (int)size, nullptr,
                               nullptr);
}

/* Not through the C library, whose lock a thread that waits here would hold as the program ends. */
ssize_t bxc_read_input(void *bytes, size_t size)
{
    HANDLE input = GetStdHandle(STD_INPUT_HANDLE);
    DWORD count;

    if (GetConsoleMode(input, &count))
        return read_console(input, bytes, size);
    if (ReadFile(input, bytes, (DWORD)size, &count, nullptr))
        return count;
    if (GetLastError() == ERROR_BROKEN_PIPE || GetLastError() == ERROR_HANDLE_EOF)
        return 0;
    errno = bxc_last_errno();
    return -1;
}

ssize_t bxc_read_answer(void *bytes, size_t size)
{
    enum { HANDLER_MS = 100 };

    if (!atomic_load(&interrupted)) {
        ssize_t count = bxc_read_input(bytes, size);

        if (count >= 0 || errno != EINTR)
            return count;
        Sleep(HANDLER_MS); /* for the same Ctrl-C to be noted, so that it counts only once */
    }
    atomic_store(&interrupted, false);
    errno = EINTR;
    return -1;
}

/* ---- Ctrl-C */

bool bxc_signal_is_waived([[maybe_unused]] int number)
{
    return false;
}

static BOOL WINAPI keep_interruption(DWORD event)
{
    if (event == CTRL_C_EVENT)
        atomic_store(&interrupted, true);
    return event == CTRL_C_EVENT;
}

/* libuv has no call that raises a signal for its own handles, but this one of its insides does. */
int uv__signal_dispatch(int number);

bool bxc_hold_stop_signals(bool hold)
{
    bool held = atomic_exchange(&holding, hold);

    if (hold != held)
        SetConsoleCtrlHandler(keep_interruption, hold);
    if (!hold && atomic_exchange(&interrupted, false) && !uv__signal_dispatch(SIGINT))
        raise(SIGINT);
    return held;
}
