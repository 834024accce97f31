/* The options that say which signs a command is for and how to reach them, and running a task on
 * each of those signs. */
#ifndef BXC_CLI_SIGNS_H
#define BXC_CLI_SIGNS_H

#include "cli/source.h"
#include "fleet/deployment.h"
#include "fleet/feed_input.h"

struct cli_sign_options {
    struct cli_words to;
    const char *fleet;
    const char *via;
    struct cli_words only;
    const char *address;
    uint32_t timeout_ms;
    int retries;
    uint32_t gap_ms;
    int jobs;
    bool trace;
    bool dry_run;
    struct bxc_buffer *transcript; /* no option: if set, gets a line "> hex" or "< hex" a frame */
};

/* Fills a struct cli_sign_options. */
extern const struct cli_option cli_sign_option_table[];

/* Refuses options that contradict each other, and gives the value of --address. */
enum bxc_status cli_signs_check(struct cli *cli, const struct cli_sign_options *options,
                                uint16_t *address);

/* The signs that the options name: at least one. A dry run needs no target, and then has one sign.
 * `encoding` is --encoding's value or null. The caller clears the fleet, after a failure too. */
enum bxc_status cli_signs_load(struct cli *cli, const struct cli_sign_options *options,
                               const char *encoding, struct bxc_fleet *fleet);

struct cli_deployment_options {
    struct cli_sign_options signs;
    struct cli_source_options source;
};

/* bxc_deployment_open() for the operands and those signs. */
enum bxc_status cli_deployment_open(struct cli *cli, const struct cli_deployment_options *options,
                                    enum bxc_build build, struct bxc_deployment *deployment);

/* Runs the tasks side by side until all have ended, with --trace, Ctrl-C and, on a terminal,
 * progress. Each task's error then says how it went; this fails only if the run could not start.
 *
 * Under --dry-run nothing is connected. Each task talks to an empty simulated card instead, and its
 * frames are printed (as "frames", under --json): the caller then prints nothing more, and returns
 * this call's status.
 *
 * With an `input` for the tasks to wait on, every line is open at once and there is no progress. */
enum bxc_status cli_signs_run(struct cli *cli, const struct cli_sign_options *options,
                              struct bxc_job *jobs, size_t count, struct bxc_feed_input *input);

/* A second Ctrl-C that comes sooner than this is a bounce of the key, or a copy passed on by make.
 */
enum { CLI_BOUNCE_MS = 500 };

/* Adds a group to the list with the sign's "name", "target", "address" and "ok", and "error" if
 * its task failed. */
struct bxc_report *cli_job_report(struct bxc_report *list, const struct bxc_job *job);

/* Prints "NAME  result  detail" as a result, with the name padded to the widest of the jobs'. */
size_t cli_name_columns(const struct bxc_job *jobs, size_t count);
void cli_job_line(const struct cli *cli, const struct bxc_job *job, size_t name_columns,
                  const char *result, const char *detail);

/* BXC_OK if no task failed. Otherwise BXC_DEVICE_FAILED, with an error that names the sign and the
 * cause if there is one sign, and counts the failures if there are more. */
enum bxc_status cli_jobs_outcome(struct cli *cli, const struct bxc_job *jobs, size_t count);

#endif
