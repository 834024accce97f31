/* The program's standard streams, its terminal, and the signals that stop it. These are settings of
 * the whole process, so they are for a front end and not for the library. */
#ifndef BXC_BASE_CONSOLE_H
#define BXC_BASE_CONSOLE_H

#include <sys/types.h>

#include "base/bytes.h"

/* The first thing in main(). From then on the standard streams carry bytes as they are, a terminal
 * takes UTF-8 and colours, and a closed pipe or a limit on file size is a failed write. */
void bxc_console_open(void);

bool bxc_is_terminal(int fd);

/* Each is 0 where it is not known. */
void bxc_terminal_size(int fd, size_t *columns, size_t *rows);

/* Whether standard output is a pipe whose reader has had enough, as `head` has after its lines. */
bool bxc_output_reader_has_gone(void);

/* As read() on standard input. What is typed at a terminal comes as UTF-8. */
ssize_t bxc_read_input(void *bytes, size_t size);

/* The same, but a stop signal ends the wait with EINTR, even while those are held. */
ssize_t bxc_read_answer(void *bytes, size_t size);

/* For uv_signal_start(): SIGINT, SIGTERM, and the one for a terminal that has closed. */
enum { BXC_STOP_SIGNAL_COUNT = 3 };
extern const int bxc_stop_signals[BXC_STOP_SIGNAL_COUNT];

/* The one that asks a server to read its files again: SIGHUP, or Ctrl-Break on Windows. */
extern const int bxc_reload_signal;

/* Whether this is the signal that nohup ignores, and the program was started so. */
bool bxc_signal_is_waived(int number);

/* While they are held, stop signals wait. Gives whether they were held before. */
bool bxc_hold_stop_signals(bool hold);

#endif
