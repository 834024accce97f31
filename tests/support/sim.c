#include "tests/support/sim.h"

#include <signal.h>
#include <string.h>

struct sim sim_start(const char *format, ...)
{
    static int serial;
    va_list args;

    va_start(args, format);
    const char *arguments = bxc_arena_vformat(test_arena(), format, args);
    va_end(args);

    bool dials = strstr(arguments, "--dial") != nullptr;
    const char *ready = dials ? "dialling as " : "listening on ";
    bool placed =
        dials || strstr(arguments, "--pty") != nullptr || strstr(arguments, "--listen") != nullptr;
    struct sim sim = {.fleet = write_text(formatted(".sims/%d.csv", serial++), "")};

    sim.process = start("bxc sim --json --write-fleet '%s' %s %s", sim.fleet,
                        placed ? "" : "--listen 127.0.0.1:0", arguments);
    sim.log = sim.process.err_path;

    const char *line = strstr(await_text(sim.log, ready), ready);
    assert_non_null(line);
    line += strlen(ready);
    sim.target = formatted("%.*s", (int)strcspn(line, "\n"), line);
    return sim;
}

const char *sim_stop(struct sim *sim)
{
    struct outcome outcome = finish(&sim->process, SIGTERM);

    assert_exit(outcome, 0);
    return outcome.out;
}
