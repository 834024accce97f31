#include "tests/bench/bench.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_WORDS = 64 };

static bool missed;

void bench_title(const char *format, ...)
{
    va_list args;

    va_start(args, format);
    printf("\n%s\n", bxc_arena_vformat(test_arena(), format, args));
    va_end(args);
    fflush(stdout);
}

static void print_row(const char *label, double value, const char *unit, const char *target)
{
    printf("  %-52s %10.2f %-4s %s\n", label, value, unit, target);
    fflush(stdout);
}

void bench_figure(const char *label, double value, const char *unit)
{
    print_row(label, value, unit, "");
}

void bench_at_most(const char *label, double value, double limit, const char *unit)
{
    missed |= value > limit;
    print_row(label, value, unit,
              formatted("at most %g: %s", limit, value > limit ? "MISSED" : "ok"));
}

void bench_at_least(const char *label, double value, double limit, const char *unit)
{
    missed |= value < limit;
    print_row(label, value, unit,
              formatted("at least %g: %s", limit, value < limit ? "MISSED" : "ok"));
}

int bench_verdict(void)
{
    return missed;
}

static void become(const char *command)
{
    char *words[MOST_WORDS + 1] = {};
    char *rest = bxc_arena_text(test_arena(), bxc_bytes_of(command));
    int nowhere = open("/dev/null", O_RDWR);

    for (size_t i = 0; i < MOST_WORDS && rest != nullptr; i++)
        words[i] = strsep(&rest, " ");
    for (int fd = 0; fd <= STDERR_FILENO; fd++)
        dup2(nowhere, fd);
    if (words[0] != nullptr && chdir(scratch("")) == 0)
        execvp(words[0], words);
    _exit(127);
}

static struct outcome time_once(const char *command)
{
    struct rusage usage;
    int status;
    double started = now_seconds();
    pid_t pid = fork();

    if (pid == 0)
        become(command);
    assert_int_equal(wait4(pid, &status, 0, &usage), pid);
    return outcome_of(status, &usage, now_seconds() - started);
}

void bench_race(const char *const *commands, size_t count, int rounds, struct outcome *fastest)
{
    run_ok("true"); /* puts bxc on PATH */
    for (int round = 0; round < rounds; round++) {
        for (size_t i = 0; i < count; i++) {
            struct outcome outcome = time_once(commands[i]);

            if (round == 0 || outcome.seconds < fastest[i].seconds)
                fastest[i] = outcome;
        }
    }
}

struct sims sims_start(size_t sign_count, const char *arguments)
{
    struct sims sims = {.count = (sign_count + SIGNS_A_SIMULATOR - 1) / SIGNS_A_SIMULATOR};

    write_text("signs.csv", "name,target,address\n");
    for (size_t i = 0; i < sims.count; i++) {
        sims.each[i] = sim_start("--quiet --count %zu %s", sign_count / sims.count, arguments);
        run_ok("sed '1d; s/^/%zu/' %s >> signs.csv", i, sims.each[i].fleet);
    }
    return sims;
}

void sims_stop(struct sims *sims)
{
    for (size_t i = 0; i < sims->count; i++)
        sim_stop(&sims->each[i]);
}
