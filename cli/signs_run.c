/* The event loop under every command that talks to signs. */
#include <signal.h>

#include "base/console.h"
#include "cli/dry_run.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "cli/traffic.h"
#include "fleet/via/tunnel.h"

enum { REDRAW_MS = 200, TUNNELS_AT_ONCE = 32 };

struct run {
    struct cli *cli;
    struct bxc_job *jobs;
    size_t count, ended_count;
    uv_loop_t loop;
    struct bxc_runner *runner;
    const struct cli_sign_options *options;
    struct cli_dry_run dry_run;
    uv_signal_t signals[BXC_STOP_SIGNAL_COUNT];
    uint64_t interrupted_ms; /* or 0 */
    uv_timer_t redraw;
    uint64_t started_ms;
    size_t shown_lines;
};

static struct bxc_bytes on_pretend(void *context, const struct bxc_job *job, struct bxc_bytes frame)
{
    return cli_dry_run_answer(&((struct run *)context)->dry_run, job, frame);
}

static void on_trace(void *context, const char *name, bool sent, struct bxc_bytes bytes)
{
    const struct cli_sign_options *options = ((struct run *)context)->options;

    if (options->trace)
        cli_trace_bytes(nullptr, name, sent, bytes);
    if (options->transcript != nullptr) {
        bxc_put_text(options->transcript, sent ? "> " : "< ");
        bxc_put_hex(options->transcript, bytes);
        bxc_put_u8(options->transcript, '\n');
    }
}

static void on_ended(void *context, struct bxc_task *)
{
    struct run *run = context;

    if (++run->ended_count == run->count)
        uv_stop(&run->loop);
}

static void on_redraw(uv_timer_t *timer)
{
    struct run *run = timer->data;
    struct bxc_buffer text = {};

    cli_put_progress(&text, run->jobs, run->count, uv_now(&run->loop) - run->started_ms,
                     cli_terminal_columns(stderr));
    cli_redraw(bxc_buffer_text(&text), &run->shown_lines);
    bxc_buffer_clear(&text);
}

static void abandon(struct run *run)
{
    for (size_t i = 0; i < run->count; i++) {
        if (!run->jobs[i].traffic.ended)
            bxc_error_set(&run->jobs[i].task->error, BXC_DEVICE_FAILED,
                          "abandoned; if its screen is dark, upload again");
    }
    uv_stop(&run->loop);
}

/* The first signal lets the tasks tidy up. Only a second Ctrl-C cuts that short. */
static void on_signal(uv_signal_t *handle, int number)
{
    struct run *run = handle->data;

    if (run->interrupted_ms != 0) {
        if (number == SIGINT && uv_now(&run->loop) - run->interrupted_ms > CLI_BOUNCE_MS)
            abandon(run);
        return;
    }
    run->interrupted_ms = uv_now(&run->loop);
    cli_redraw("", &run->shown_lines);
    cli_note(run->cli, "stopping, once each sign is left in order; Ctrl-C again stops at once");
    bxc_runner_cancel(run->runner);
}

static void open_handles(struct run *run, bool show_progress)
{
    for (size_t i = 0; i < BXC_STOP_SIGNAL_COUNT; i++) {
        uv_signal_init(&run->loop, &run->signals[i]);
        run->signals[i].data = run;
        if (!bxc_signal_is_waived(bxc_stop_signals[i]))
            uv_signal_start(&run->signals[i], on_signal, bxc_stop_signals[i]);
    }
    uv_timer_init(&run->loop, &run->redraw);
    run->redraw.data = run;
    run->started_ms = uv_now(&run->loop);
    if (show_progress)
        uv_timer_start(&run->redraw, on_redraw, REDRAW_MS, REDRAW_MS);
}

static enum bxc_status make_runner(struct run *run, const struct cli_sign_options *options,
                                   bool all_at_once)
{
    struct bxc_error *error = &run->cli->error;
    struct bxc_runner_options settings = {
        .line = {options->timeout_ms, (unsigned)options->retries, options->gap_ms,
                 options->trace || options->transcript != nullptr ? on_trace : nullptr,
                 .context = run},
        .most_lines = bxc_spare_descriptors(),
        .ended = on_ended,
        .pretend = options->dry_run ? on_pretend : nullptr,
    };

    if (run->cli->via != nullptr && !options->dry_run) {
        settings.via = &run->cli->via->carrier;
        if (options->jobs == 0)
            settings.most_lines = TUNNELS_AT_ONCE;
    }
    if (all_at_once)
        settings.most_lines = SIZE_MAX; /* any beyond the limit on files then say so */
    else if (options->dry_run)
        settings.most_lines = 1;
    else if (options->jobs > 0)
        settings.most_lines = BXC_MIN(settings.most_lines, (size_t)options->jobs);
    BXC_TRY(bxc_runner_new(&run->loop, &settings, &run->runner, error));
    for (size_t i = 0; i < run->count; i++)
        BXC_TRY(bxc_runner_start(run->runner, &run->jobs[i], run->jobs[i].task, error));
    return BXC_OK;
}

enum bxc_status cli_signs_run(struct cli *cli, const struct cli_sign_options *options,
                              struct bxc_job *jobs, size_t count, struct bxc_feed_input *input)
{
    struct run run = {cli, jobs, count, .options = options, .dry_run.cli = cli};

    BXC_TRY(bxc_loop_open(&run.loop, &cli->error));

    enum bxc_status status = make_runner(&run, options, input != nullptr);
    if (status == BXC_OK) {
        if (input != nullptr)
            bxc_feed_input_start(input, &run.loop, run.runner);
        open_handles(&run, input == nullptr && !cli->quiet && !options->trace &&
                               !options->dry_run && cli_is_terminal(stderr));
        bool held = bxc_hold_stop_signals(false);
        uv_run(&run.loop, UV_RUN_DEFAULT);
        bxc_hold_stop_signals(held);
        cli_redraw("", &run.shown_lines);
        if (input != nullptr)
            bxc_feed_input_stop(input);
    }
    bxc_runner_free(run.runner);
    bxc_loop_close(&run.loop);
    return status == BXC_OK && options->dry_run ? cli_dry_run_end(&run.dry_run) : status;
}
