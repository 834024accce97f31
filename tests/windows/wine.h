/* What the tests under wine share. tests/windows/run sets the variables. */
#ifndef BXC_TESTS_WINE_H
#define BXC_TESTS_WINE_H

#include "tests/support/sim.h"

/* The start of a command. */
#define EXE "wine \"$BXC_WINDOWS/bxc.exe\" "

/* Makes COM3 or COM12 the pseudo-terminal at `path`, and fails the test unless wine's port of that
 * number then leads there. Call it before naming a port, or wine may give one of the machine's. */
void wine_map_port(int number, const char *path);

/* Runs the arguments, which write to the folder $OUT, with each program. Both must succeed, and
 * leave the same files. */
void assert_same_on_both(const char *arguments);

#endif
