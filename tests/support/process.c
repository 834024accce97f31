#include "tests/support/process.h"

#include <fcntl.h>
#include <jansson.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "base/path.h"

enum { PATIENCE_SECONDS = 30, MOST_RUNNING = 256 };

static pid_t running[MOST_RUNNING];

double now_seconds(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void kill_leftovers(void)
{
    for (size_t i = 0; i < MOST_RUNNING; i++) {
        if (running[i] != 0)
            kill(-running[i], SIGKILL);
    }
}

static void replace_running(pid_t old, pid_t new)
{
    for (size_t i = 0; i < MOST_RUNNING; i++) {
        if (running[i] == old) {
            running[i] = new;
            return;
        }
    }
}

static void prepare_environment(void)
{
    static bool prepared;
    char root[4096];

    if (prepared)
        return;
    prepared = true;
    assert_non_null(getcwd(root, sizeof root));
    const char *program = getenv("BXC") ? getenv("BXC") : formatted("%s/build/bxc", root);
    setenv("PATH", formatted("%s:%s", bxc_path_sibling(test_arena(), program, ""), getenv("PATH")),
           1);
    /* A sanitizer's report must not pass for "bad input". */
    setenv("ASAN_OPTIONS", "exitcode=99", 0);
    setenv("UBSAN_OPTIONS", "exitcode=99", 0);
    setenv("ROOT", root, 1);
    setenv("LANGUAGE", "en", 1); /* whatever the developer's */
    signal(SIGPIPE, SIG_IGN);
    atexit(kill_leftovers);
}

static void become(const struct process *process, int input, const char *command)
{
    setpgid(0, 0);
    signal(SIGPIPE, SIG_DFL);
    signal(SIGINT, SIG_DFL);
    dup2(input, STDIN_FILENO);
    dup2(open(process->out_path, O_WRONLY | O_APPEND | O_CLOEXEC), STDOUT_FILENO);
    dup2(open(process->err_path, O_WRONLY | O_APPEND | O_CLOEXEC), STDERR_FILENO);
    if (chdir(scratch("")) == 0)
        execl("/bin/sh", "sh", "-c", command, (char *)nullptr);
    _exit(127);
}

static struct process spawn(const char *command)
{
    static int serial;
    struct process process = {
        .out_path = write_text(formatted(".runs/%d.out", serial), ""),
        .err_path = write_text(formatted(".runs/%d.err", serial), ""),
    };
    int ends[2];

    serial++;
    prepare_environment();
    assert_int_equal(pipe(ends), 0);
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    process.started = now_seconds();
    process.pid = fork();
    assert_true(process.pid >= 0);
    if (process.pid == 0)
        become(&process, ends[0], command);
    close(ends[0]);
    process.input = ends[1];
    replace_running(0, process.pid);
    return process;
}

struct outcome outcome_of(int wait_status, const struct rusage *usage, double seconds)
{
    return (struct outcome){
        .status = WIFEXITED(wait_status) ? WEXITSTATUS(wait_status) : 128 + WTERMSIG(wait_status),
        .out = "",
        .err = "",
        .seconds = seconds,
        .cpu_seconds = (double)(usage->ru_utime.tv_sec + usage->ru_stime.tv_sec) +
                       (double)(usage->ru_utime.tv_usec + usage->ru_stime.tv_usec) / 1e6,
        .peak_kib = usage->ru_maxrss,
    };
}

struct outcome finish(struct process *process, int signal_number)
{
    struct rusage usage;
    int status;

    if (signal_number != 0)
        kill(process->pid, signal_number);
    close(process->input);
    assert_int_equal(wait4(process->pid, &status, 0, &usage), process->pid);
    struct outcome outcome = outcome_of(status, &usage, now_seconds() - process->started);
    replace_running(process->pid, 0);
    outcome.out = read_text(process->out_path);
    outcome.err = read_text(process->err_path);
    return outcome;
}

/* Declares `command` in a function whose last named parameter is `format`. */
#define FORMAT_COMMAND() \
    va_list args; \
    va_start(args, format); \
    const char *command = bxc_arena_vformat(test_arena(), format, args); \
    va_end(args)

struct outcome run(const char *format, ...)
{
    FORMAT_COMMAND();
    struct process process = spawn(command);

    return finish(&process, 0);
}

struct outcome run_ok(const char *format, ...)
{
    FORMAT_COMMAND();
    struct outcome outcome = run("%s", command);

    if (outcome.status != 0)
        print_error("%s\n", command);
    assert_exit(outcome, 0);
    return outcome;
}

void need_program(const char *name)
{
    if (run("command -v %s", name).status != 0) {
        print_message("skipped: %s is not installed\n", name);
        skip();
    }
}

struct process start(const char *format, ...)
{
    FORMAT_COMMAND();
    return spawn(formatted("exec %s", command));
}

void feed(const struct process *process, const char *text)
{
    assert_int_equal(write(process->input, text, strlen(text)), strlen(text));
}

const char *await_text(const char *path, const char *text)
{
    double deadline = now_seconds() + PATIENCE_SECONDS;
    const char *contents = "";

    while (strstr(contents, text) == nullptr && now_seconds() < deadline) {
        usleep(5000);
        contents = exists(path) ? read_text(path) : "";
    }
    assert_contains(contents, text);
    return contents;
}

const char *json_at(const char *document, const char *path)
{
    json_error_t problem;
    json_t *root = json_loads(document, JSON_ALLOW_NUL, &problem);
    json_t *node = root;

    if (root == nullptr)
        fail_msg("not JSON (%s):\n%s", problem.text, document);
    while (*path != '\0' && node != nullptr) {
        size_t length = strcspn(path, ".");

        node = json_is_array(node) ? json_array_get(node, strtoul(path, nullptr, 10))
                                   : json_object_get(node, formatted("%.*s", (int)length, path));
        path += length + (path[length] == '.');
    }
    char *dumped = node != nullptr ? json_dumps(node, JSON_ENCODE_ANY | JSON_COMPACT) : nullptr;
    const char *value = json_is_string(node) ? json_string_value(node) : dumped;
    value = formatted("%s", value != nullptr ? value : "(missing)");
    free(dumped);
    json_decref(root);
    return value;
}

void check_exit(struct outcome outcome, int expected, const char *file, int line)
{
    if (outcome.status == expected)
        return;
    fprintf(stderr, "exit status %d, expected %d\n--- out\n%.4000s--- err\n%.4000s", outcome.status,
            expected, outcome.out, outcome.err);
    _fail(file, line);
}
