/* Opening, stopping and closing a server, and what joins its parts. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "base/disk.h"
#include "base/inside.h"
#include "base/path.h"
#include "base/system_clock.h"
#include "server/publisher.h"
#include "server/saver.h"
#include "server/server_parts.h"

enum {
    DEFAULT_UPLOADS = 64,
    STOP_POLL_MS = 10,
    STOP_GRACE_MS =
        BXC_LIVE_LAST_WAIT_MS + 1000, /* for the last values; uploads take what they need */
};

void bxc_server_log(struct bxc_server *server, struct bxc_server_sign *sign,
                    enum bxc_log_level level, const char *format, ...)
{
    char message[1024];
    va_list args;

    va_start(args, format);
    vsnprintf(message, sizeof message, format, args);
    va_end(args);
    if (sign != nullptr)
        bxc_server_sign_add_event(sign, level, message);
    if (server->options.log != nullptr)
        server->options.log(server->options.context, level,
                            sign != nullptr ? sign->keeper.member->name : nullptr, message);
}

static void log_warning(void *server, const char *message)
{
    bxc_server_log(server, nullptr, BXC_LOG_WARNING, "%s", message);
}

struct bxc_server_counts bxc_server_counts(const struct bxc_server *server)
{
    return server->counts;
}

struct bxc_feed_sink *bxc_server_sink(struct bxc_server *server)
{
    return &server->sink;
}

const struct bxc_inputs *bxc_server_inputs(const struct bxc_server *server)
{
    return server->inputs;
}

const struct bxc_acceptor *bxc_server_acceptor(const struct bxc_server *server)
{
    return server->acceptor;
}

/* ---- What is done from the loop, rather than from inside a line's turn */

static void answer_settled(struct bxc_server *server)
{
    while (server->settled != nullptr) {
        struct bxc_settings_change *change = server->settled;

        server->settled = change->next;
        change->done(change, &change->outcome);
    }
}

/* A card that does not answer is not waited for, unless its screen may be dark. */
static bool must_wait(const struct bxc_server *server)
{
    bool patient = uv_now(server->loop) - server->stop_ms < STOP_GRACE_MS;

    for (const struct bxc_server_sign *sign = server->signs; sign != nullptr; sign = sign->next) {
        const struct bxc_keeper *keeper = &sign->keeper;

        if (!sign->ended &&
            (keeper->files.writing || (patient && keeper->presence == BXC_CARD_THERE)))
            return true;
    }
    return false;
}

static void on_timer(uv_timer_t *timer)
{
    struct bxc_server *server = ((struct bxc_server_timer *)timer)->server;
    void (*stopped)(void *context) = server->stopped;
    bool ends = stopped != nullptr && !must_wait(server);

    for (struct bxc_server_sign *sign = server->signs; ends && sign != nullptr; sign = sign->next) {
        bxc_runner_withdraw(server->runner, &sign->job, &sign->keeper.task);
        bxc_keeper_refuse_changes(&sign->keeper);
    }
    answer_settled(server);
    if (ends) {
        server->stopped = nullptr;
        stopped(server->options.context);
    } else if (stopped != nullptr) {
        uv_timer_start(timer, on_timer, STOP_POLL_MS, 0);
    }
}

/* ---- For the keepers */

/* A gateway with no battery starts in 1970, and learns the time only when its network is up. */
static bool tell_local_time(void *context, struct bxc_moment *moment)
{
    struct bxc_server *server = context;
    struct bxc_error why = server->zone_error;

    tzset(); /* the system's zone, or its rules, may have been changed since the start */
    *moment = bxc_moment_now();

    bool unfit =
        why.status != BXC_OK || bxc_clock_check_with(moment->date, nullptr, &why) != BXC_OK;
    if (unfit && !server->clock_unfit)
        bxc_server_log(server, nullptr, BXC_LOG_WARNING, "the cards' clocks are left alone: %s",
                       why.message);
    else if (!unfit && server->clock_unfit)
        bxc_server_log(server, nullptr, BXC_LOG_NOTE, "this computer's clock has been set");
    server->clock_unfit = unfit;
    return !unfit;
}

static void on_log(void *server, struct bxc_keeper *keeper, enum bxc_log_level level,
                   const char *message)
{
    bxc_server_log(server, (struct bxc_server_sign *)keeper, level, "%s", message);
}

static void on_changed(void *context, struct bxc_keeper *keeper)
{
    const struct bxc_server *server = context;

    bxc_publisher_announce(server->publisher, keeper);
}

static void on_wake(void *context, struct bxc_keeper *keeper)
{
    const struct bxc_server *server = context;

    if (server->runner != nullptr)
        bxc_runner_wake(server->runner, keeper->member);
}

static void on_settled(void *context, struct bxc_settings_change *change)
{
    struct bxc_server *server = context;

    change->next = server->settled;
    server->settled = change;
    uv_timer_start(&server->timer->handle, on_timer, 0, 0);
}

/* ---- For the runner and the inputs */

static void on_trace(void *context, const char *name, bool sent, struct bxc_bytes bytes)
{
    const struct bxc_server_options *options = &((struct bxc_server *)context)->options;

    options->line.trace(options->context, name, sent, bytes);
}

static void on_ended(void *context, struct bxc_task *task)
{
    struct bxc_server *server = context;
    struct bxc_server_sign *sign = (struct bxc_server_sign *)bxc_keeper_of(task);

    if (sign == nullptr) /* a guest's, which stays until it is dismissed */
        return;
    sign->ended = true;
    if (sign->keeper.edition == server->edition)
        return;
    bxc_server_sign_free(sign);
    bxc_server_expect_cards(server);
}

static void on_dialled(void *context, const char *line_key, const char *peer)
{
    struct bxc_server *server = context;
    const struct bxc_fleet *fleet = &server->edition->deployment.fleet;
    const struct bxc_member *first = bxc_map_get(&fleet->lines, bxc_bytes_of(line_key));

    for (size_t i = 0; first != nullptr && i < fleet->count; i++) {
        if (fleet->members[i]->line_key != first->line_key)
            continue;

        struct bxc_server_sign *sign = bxc_server_sign_at(server, i);
        if (peer != nullptr)
            bxc_server_log(server, sign, BXC_LOG_NOTE, "dialled in from %s", peer);
        bxc_keeper_look_now(&sign->keeper);
        bxc_runner_wake(server->runner, sign->job.member);
    }
}

static struct bxc_feed_own *own_values_of(void *context, const struct bxc_member *member)
{
    const struct bxc_server *server = context;

    return &server->edition->signs[member->index].live.own;
}

static void on_value(void *context, const struct bxc_member *member)
{
    struct bxc_server *server = context;

    server->counts.values++;
    bxc_runner_wake(server->runner, member);
    bxc_saver_note_change(server->saver);
}

static void on_input_changed(void *server, const struct bxc_input_state *state, bool again)
{
    if (state->open)
        bxc_server_log(server, nullptr, BXC_LOG_NOTE, again ? N_("%s: open again") : N_("%s: open"),
                       state->name);
    else
        bxc_server_log(server, nullptr, BXC_LOG_WARNING, "%s: %s; still trying", state->name,
                       state->lost.message);
}

/* ---- Opening */

static enum bxc_status open_runner(struct bxc_server *server, struct bxc_error *error)
{
    struct bxc_runner_options options = {server->options.line, SIZE_MAX, .keeps_links = true,
                                         .ended = on_ended};

    options.line.trace = options.line.trace != nullptr ? on_trace : nullptr;
    options.line.context = server;
    options.served_at = server->options.served_at;
    if (server->options.accept != nullptr) {
        const struct bxc_acceptor_options accepting = {server->options.accept, BXC_DIAL_IN_TIMES,
                                                       on_dialled, server,
                                                       .warner = {log_warning, server}};

        if (bxc_acceptor_open(server->loop, &accepting, &server->acceptor, error) != BXC_OK)
            return BXC_FAIL(error, error->status == BXC_BAD_INPUT ? BXC_BAD_USAGE : error->status,
                            "--accept: %s", error->message);
        options.dial_in = bxc_acceptor_carrier(server->acceptor);
    }
    return bxc_runner_new(server->loop, &options, &server->runner, error);
}

/* A folder that is not there is likelier to be a slip of the keyboard. */
static bool is_yet_to_be_written(const char *path)
{
    struct bxc_arena arena = {};
    const char *folder = bxc_path_sibling(&arena, path, ".");
    bool awaited = folder != nullptr && bxc_disk_is_folder(folder) && bxc_path_is_absent(path) &&
                   bxc_path_has_extension(path, ".led");

    bxc_arena_clear(&arena);
    return awaited;
}

/* With no signs the server is there to edit the source, so its mistakes must not keep it shut. */
static bool is_only_a_draft(const struct bxc_server *server, const struct bxc_edition *edition)
{
    const struct bxc_server_content *content = &server->options.content;

    return content->fleet_path == nullptr && content->target_count == 0 &&
           (bxc_edition_diagnostics(edition)->error_count > 0 ||
            (edition != nullptr && is_yet_to_be_written(content->source_path)));
}

static enum bxc_status open_edition(struct bxc_server *server, struct bxc_error *error)
{
    struct bxc_edition *edition = bxc_edition_read(&server->options);
    struct bxc_reload_outcome outcome = {};
    enum bxc_status status = bxc_server_review(server, edition, error);

    if (status != BXC_OK && is_only_a_draft(server, edition)) {
        bxc_server_log(server, nullptr, BXC_LOG_WARNING, "only the editor can use this source: %s",
                       error->message);
        status = BXC_OK;
    }
    if (status == BXC_OK) {
        status = bxc_server_install(server, edition, &outcome);
        *error = outcome.error;
    }
    bxc_edition_release(edition);
    uv_update_time(server->loop);
    return status;
}

static enum bxc_status open_parts(struct bxc_server *server, struct bxc_error *error)
{
    const struct bxc_server_options *options = &server->options;
    const struct bxc_warner warner = {log_warning, server};
    const struct bxc_input_owner owner = {&server->sink, options->content.settings.encoding, warner,
                                          on_input_changed, server};
    const struct bxc_date any_true_day = {BXC_LAST_YEAR, 1, 1};

    bxc_clock_check_with(any_true_day, getenv("TZ"), &server->zone_error);
    BXC_TRY(bxc_inputs_new(options->inputs, options->input_count, &server->inputs, error));
    BXC_TRY(bxc_server_open_reader(server, error));
    BXC_TRY(open_runner(server, error));
    BXC_TRY(open_edition(server, error));
    if (options->state_path != nullptr)
        BXC_TRY(bxc_saver_open(server->loop, options->state_path, &server->edition, warner,
                               &server->saver, error));
    if (options->publish != nullptr)
        BXC_TRY(bxc_publisher_open(server, &server->publisher, error));
    if (BXC_MIN(server->edition->sign_count, server->edition->deployment.fleet.lines.count) >
        bxc_spare_descriptors())
        bxc_warn(warner, "only %zu lines can be open at once; raise the limit on open files",
                 bxc_spare_descriptors());
    return bxc_inputs_open(server->inputs, server->loop, &owner, error);
}

enum bxc_status bxc_server_open(uv_loop_t *loop, const struct bxc_server_options *options,
                                struct bxc_server **opened, struct bxc_error *error)
{
    struct bxc_server *server = malloc(sizeof *server);
    struct bxc_server_timer *timer = malloc(sizeof *timer);

    *opened = nullptr;
    if (server == nullptr || timer == nullptr) {
        free(server);
        free(timer);
        return BXC_NO_MEMORY(error);
    }
    *server = (struct bxc_server){
        .loop = loop,
        .options = *options,
        .host = {options->upload,
                 options->check_ms > 0 ? options->check_ms : BXC_LIVE_CHECK_MS,
                 {.most_count =
                      options->most_uploads > 0 ? options->most_uploads : DEFAULT_UPLOADS},
                 tell_local_time,
                 on_log,
                 on_changed,
                 on_wake,
                 on_settled,
                 .context = server},
        .sink = {own_values_of, on_value, .context = server},
        .timer = timer,
    };
    uv_timer_init(loop, &timer->handle);
    timer->handle.data = timer;
    timer->server = server;

    enum bxc_status status = open_parts(server, error);
    if (status == BXC_OK)
        *opened = server;
    else
        bxc_server_close(server);
    return status;
}

/* ---- Stopping */

void bxc_server_stop(struct bxc_server *server, void (*stopped)(void *context))
{
    if (server->stopping)
        return;
    server->stopping = true;
    server->stopped = stopped;
    server->stop_ms = uv_now(server->loop);
    for (struct bxc_server_sign *sign = server->signs; sign != nullptr; sign = sign->next) {
        bxc_server_sign_evict_guests(sign);
        bxc_task_cancel(&sign->keeper.task);
    }
    bxc_runner_wake(server->runner, nullptr);
    bxc_server_close_reader(server);
    uv_timer_start(&server->timer->handle, on_timer, 0, 0);
}

void bxc_server_close(struct bxc_server *server)
{
    if (server == nullptr)
        return;
    server->stopping = true;
    bxc_server_close_reader(server);
    for (struct bxc_server_sign *sign = server->signs; sign != nullptr; sign = sign->next)
        bxc_server_sign_evict_guests(sign);
    bxc_inputs_free(server->inputs);
    bxc_saver_close(server->saver);
    bxc_publisher_close(server->publisher);
    bxc_runner_free(server->runner);
    server->runner = nullptr;
    bxc_acceptor_close(server->acceptor);
    for (struct bxc_server_sign *sign = server->signs, *next; sign != nullptr; sign = next) {
        next = sign->next;
        bxc_server_sign_free(sign);
    }
    answer_settled(server);
    bxc_edition_release(server->edition);
    bxc_feed_sink_clear(&server->sink);

    uv_close((uv_handle_t *)&server->timer->handle, bxc_free_handle_data);
    free(server);
}
