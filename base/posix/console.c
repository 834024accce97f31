#include "base/console.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/select.h>
#include <unistd.h>

const int bxc_stop_signals[BXC_STOP_SIGNAL_COUNT] = {SIGINT, SIGTERM, SIGHUP};
const int bxc_reload_signal = SIGHUP;

void bxc_console_open(void)
{
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

bool bxc_is_terminal(int fd)
{
    return isatty(fd);
}

void bxc_terminal_size(int fd, size_t *columns, size_t *rows)
{
    struct winsize size = {};

    ioctl(fd, TIOCGWINSZ, &size);
    *columns = size.ws_col;
    *rows = size.ws_row;
}

bool bxc_output_reader_has_gone(void)
{
    struct pollfd output = {.fd = STDOUT_FILENO};

    return poll(&output, 1, 0) == 1 && (output.revents & (POLLERR | POLLHUP)) != 0;
}

ssize_t bxc_read_input(void *bytes, size_t size)
{
    return read(STDIN_FILENO, bytes, size);
}

static void wake([[maybe_unused]] int number)
{
}

/* Lets the stop signals in for just as long as it waits. False if one came. */
static bool await_input(void)
{
    struct sigaction before[BXC_STOP_SIGNAL_COUNT];
    sigset_t none;
    fd_set input;

    sigemptyset(&none);
    FD_ZERO(&input);
    FD_SET(STDIN_FILENO, &input);
    for (size_t i = 0; i < BXC_STOP_SIGNAL_COUNT; i++)
        sigaction(bxc_stop_signals[i], &(struct sigaction){.sa_handler = wake}, &before[i]);

    bool stopped =
        pselect(STDIN_FILENO + 1, &input, nullptr, nullptr, nullptr, &none) < 0 && errno == EINTR;
    for (size_t i = 0; i < BXC_STOP_SIGNAL_COUNT; i++)
        sigaction(bxc_stop_signals[i], &before[i], nullptr);
    return !stopped;
}

ssize_t bxc_read_answer(void *bytes, size_t size)
{
    if (await_input())
        return bxc_read_input(bytes, size);
    errno = EINTR;
    return -1;
}

bool bxc_signal_is_waived(int number)
{
    struct sigaction action;

    return number == SIGHUP && sigaction(number, nullptr, &action) == 0 &&
           action.sa_handler == SIG_IGN;
}

bool bxc_hold_stop_signals(bool hold)
{
    sigset_t signals;
    sigset_t before;

    sigemptyset(&signals);
    for (size_t i = 0; i < BXC_STOP_SIGNAL_COUNT; i++)
        sigaddset(&signals, bxc_stop_signals[i]);
    pthread_sigmask(hold ? SIG_BLOCK : SIG_UNBLOCK, &signals, &before);
    return sigismember(&before, SIGINT) == 1;
}
