#include "cli/preview/loop.h"

#include <signal.h>

#include "cli/output.h"
#include "cli/preview/show.h"
#include "cli/preview/watch.h"
#include "layout/film.h"

enum { TICK_MS = BXC_FILM_FRAME_MS };

static volatile sig_atomic_t stopping;

static void stop([[maybe_unused]] int signal_number)
{
    stopping = 1;
}

static struct timespec read_clock(clockid_t clock)
{
    struct timespec now = {};

    clock_gettime(clock, &now);
    return now;
}

static uint64_t now_ms(void)
{
    struct timespec now = read_clock(CLOCK_MONOTONIC);

    return (uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000;
}

static bool going_on(void)
{
    return !stopping && fflush(stdout) == 0 && !ferror(stdout);
}

/* Waits for a change or the end, and meanwhile plays the sign if there is one. */
static enum bxc_status linger(struct cli *cli, struct preview_sign *sign,
                              struct preview_watch *watch)
{
    struct preview_player player = {};
    enum bxc_status status = BXC_OK;
    uint64_t start_ms = now_ms();

    while (status == BXC_OK && going_on() && !preview_watch_look(watch)) {
        if (sign != nullptr)
            status = preview_play(cli, sign, now_ms() - start_ms, &player);
        if (going_on())
            nanosleep(&(struct timespec){.tv_nsec = TICK_MS * 1000000L}, nullptr);
    }
    bxc_buffer_clear(&player.shown);
    return status;
}

/* One version of the files. While watching, a mistake in them waits for the next. */
static enum bxc_status show_version(struct cli *cli, const struct preview_options *options,
                                    struct preview_watch *watch, struct preview_sign *sign)
{
    struct timespec read_at = read_clock(CLOCK_REALTIME);

    if (options->watch && options->output == nullptr && cli_is_terminal(stdout)) {
        fputs("\033[H\033[2J", stdout);
        fflush(stdout);
    }

    enum bxc_status status = preview_sign_open(cli, options, sign);
    if (status == BXC_OK && !options->play)
        status = preview_show(cli, options, sign);
    if (status != BXC_OK && (!options->watch || status == BXC_BAD_USAGE))
        return status;
    if (status != BXC_OK && cli->error.message[0] != '\0')
        cli_error("%s", cli->error.message);
    if (options->watch) {
        BXC_TRY(preview_watch_add(watch, preview_sign_paths(sign), read_at, &cli->error));
        cli_note(cli, "watching for changes; Ctrl-C stops");
    }
    return linger(cli, status == BXC_OK && options->play ? sign : nullptr, watch);
}

enum bxc_status preview_until_stopped(struct cli *cli, const struct preview_options *options)
{
    struct preview_watch watch = {};
    enum bxc_status status = BXC_OK;

    signal(SIGINT, stop);
    signal(SIGTERM, stop);
    if (options->watch)
        status = preview_watch_add(&watch, cli->operands, read_clock(CLOCK_REALTIME), &cli->error);
    while (status == BXC_OK && going_on()) {
        /* An arena of its own, so that a day of editing does not add up. */
        struct cli version = {.quiet = cli->quiet, .operands = cli->operands};
        struct preview_sign sign = {};

        status = show_version(&version, options, &watch, &sign);
        if (status != BXC_OK)
            cli->error = version.error;
        preview_sign_close(&sign);
        bxc_arena_clear(&version.arena);
    }
    preview_watch_clear(&watch);
    return status;
}
