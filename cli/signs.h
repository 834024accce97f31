/* The options that say which signs a command is for and how to reach them, and running a task on
 * each of those signs. */
#ifndef BXC_CLI_SIGNS_H
#define BXC_CLI_SIGNS_H

#include "base/report.h"
#include "cli/command.h"
#include "formats/model.h"
#include "uploader/fleet.h"
#include "uploader/task.h"

struct cli_sign_options {
    struct cli_words to;
    const char *fleet;
    struct cli_words only;
    const char *address;
    uint32_t timeout_ms;
    int retries;
    int jobs;
    bool trace;
    bool dry_run;
};

/* Fills a struct cli_sign_options. */
extern const struct cli_option cli_sign_option_table[];

/* The signs that the options name: at least one. A dry run needs no target, and then has one sign.
 * `encoding` is --encoding's value or NULL. The caller clears the fleet, after a failure too. */
enum bxc_status cli_signs_load(struct cli *cli, const struct cli_sign_options *options,
                               const char *encoding, struct bxc_fleet *fleet);

/* Fails with BXC_BAD_USAGE if one of them has the address that no card answers. */
enum bxc_status cli_signs_must_answer(struct cli *cli, const struct bxc_fleet *fleet);

/* One sign's part in a run. */
struct cli_job {
    const struct bxc_member *member;
    struct bxc_task *task;
    const struct bxc_panel *panel; /* what a dry run takes the card to be; may be NULL */
    struct bxc_traffic traffic;    /* filled in as it runs */
};

/* Runs the tasks side by side until all have ended, with --trace, Ctrl-C and, on a terminal,
 * progress. Each task's error then says how it went; this fails only if the run could not start.
 *
 * Under --dry-run nothing is connected. Each task talks to an empty simulated card instead, and its
 * frames are printed (as "frames", under --json): the caller then prints nothing more, and returns
 * this call's status. */
enum bxc_status cli_signs_run(struct cli *cli, const struct cli_sign_options *options,
                              struct cli_job *jobs, size_t count);

/* A source of work that shares the run's loop: a live feed. */
struct bxc_runner;
struct uv_loop_s;
struct cli_companion {
    enum bxc_status (*start)(void *context, struct uv_loop_s *loop, struct bxc_runner *runner,
                             struct bxc_error *error);
    void (*stop)(void *context); /* closes its handles; called only if it started */
    void *context;
};

/* cli_signs_run() for tasks that wait on a companion. Every line is then open at once, and there is
 * no progress display. */
enum bxc_status cli_signs_run_with(struct cli *cli, const struct cli_sign_options *options,
                                   struct cli_job *jobs, size_t count,
                                   const struct cli_companion *companion);

/* Adds a group to the list with the sign's "name", "target", "address" and "ok", and "error" if
 * its task failed. */
struct bxc_report *cli_job_report(struct bxc_report *list, const struct cli_job *job);

/* Prints "NAME  result  detail" as a result, with the name padded to the widest of the jobs'. */
size_t cli_name_columns(const struct cli_job *jobs, size_t count);
void cli_job_line(const struct cli *cli, const struct cli_job *job, size_t name_columns,
                  const char *result, const char *detail);

/* BXC_OK if no task failed. Otherwise BXC_DEVICE_FAILED, with an error that names the sign and the
 * cause if there is one sign, and counts the failures if there are more. */
enum bxc_status cli_jobs_outcome(struct cli *cli, const struct cli_job *jobs, size_t count);

#endif
