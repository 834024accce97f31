/* Running the program, for end-to-end tests and benchmarks.
 *
 * A command is a line for sh, run in the scratch folder with the built bxc first on PATH and the
 * project's root in $ROOT. Anything left running is killed when the test program ends. */
#ifndef BXC_TESTS_PROCESS_H
#define BXC_TESTS_PROCESS_H

#include <sys/resource.h>
#include <sys/types.h>

#include "tests/support/support.h"

struct outcome {
    int status; /* the exit status, or 128 plus the signal */
    const char *out, *err;
    double seconds, cpu_seconds;
    long peak_kib;
};

struct process {
    pid_t pid;
    int input; /* a pipe to its standard input */
    const char *out_path, *err_path;
    double started;
};

/* Runs a command, with no input, to its end. */
BXC_PRINTF(1) struct outcome run(const char *format, ...);

/* The same, failing the test unless it exits with 0. */
BXC_PRINTF(1) struct outcome run_ok(const char *format, ...);

/* Skips the test, saying why, unless the program is installed. */
void need_program(const char *name);

/* Starts one simple command in the background. */
BXC_PRINTF(1) struct process start(const char *format, ...);

/* Writes to its standard input. */
void feed(const struct process *process, const char *text);

/* Waits until the file holds `text`, and returns the file's contents. Fails after 30 seconds. */
const char *await_text(const char *path, const char *text);

/* Closes its input, sends the signal unless that is 0, and waits for the end. */
struct outcome finish(struct process *process, int signal_number);

/* A value in a JSON document, by a path such as "signs.0.result": a string's text, anything else
 * as compact JSON, or "(missing)". Fails the test if the document is not valid. */
const char *json_at(const char *document, const char *path);

/* What wait4() told. */
struct outcome outcome_of(int wait_status, const struct rusage *usage, double seconds);

/* Seconds on a clock that only goes forward. */
double now_seconds(void);

#define assert_exit(outcome, expected) check_exit((outcome), (expected), __FILE__, __LINE__)
void check_exit(struct outcome outcome, int expected, const char *file, int line);

#endif
