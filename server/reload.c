/* Reading the source and the fleet again, and putting an edition in force. */
#include <stdlib.h>
#include <string.h>

#include "server/publisher.h"
#include "server/saver.h"
#include "server/server_parts.h"

static enum bxc_status refuse_dial_in(const struct bxc_fleet *fleet, struct bxc_error *error)
{
    for (size_t i = 0; i < fleet->count; i++) {
        if (fleet->members[i]->target.kind == BXC_TARGET_DIAL_IN)
            return BXC_FAIL(error, BXC_BAD_USAGE, "%s: a card that dials in needs --accept",
                            fleet->members[i]->name);
    }
    return BXC_OK;
}

enum bxc_status bxc_server_review(struct bxc_server *server, const struct bxc_edition *edition,
                                  struct bxc_error *error)
{
    const struct bxc_server_options *options = &server->options;

    if (edition == nullptr)
        return BXC_NO_MEMORY(error);
    for (size_t i = 0; i < edition->warning_count; i++)
        bxc_server_log(server, nullptr, BXC_LOG_WARNING, "%s", edition->warnings[i]);
    if (options->diagnose != nullptr && bxc_edition_diagnostics(edition)->count > 0)
        options->diagnose(options->context, bxc_edition_diagnostics(edition));
    *error = edition->error;
    if (error->status != BXC_OK)
        return error->status;
    if (server->acceptor == nullptr)
        BXC_TRY(refuse_dial_in(&edition->deployment.fleet, error));
    return bxc_inputs_check(server->inputs, &edition->deployment.fleet, error);
}

/* ---- Putting an edition in force */

/* Gives each of the edition's signs a keeper: the one that has its card now, or else one that has
 * yet to start. */
static enum bxc_status find_keepers(const struct bxc_edition *older, struct bxc_edition *edition,
                                    struct bxc_error *error)
{
    bool fits = true;

    for (size_t i = 0; older != nullptr && i < older->sign_count; i++) {
        struct bxc_keeper *keeper = older->signs[i].keeper;
        const struct bxc_member *member =
            bxc_fleet_find_card(&edition->deployment.fleet, keeper->member);

        if (member != nullptr && member->index != SIZE_MAX)
            edition->signs[member->index].keeper = keeper;
    }
    for (size_t i = 0; i < edition->sign_count; i++) {
        if (edition->signs[i].keeper == nullptr)
            edition->signs[i].keeper = (struct bxc_keeper *)bxc_server_sign_new();
        fits &= edition->signs[i].keeper != nullptr;
    }
    for (size_t i = 0; i < edition->sign_count && !fits; i++) {
        struct bxc_keeper *keeper = edition->signs[i].keeper;

        if (keeper != nullptr && keeper->host == nullptr)
            free(keeper);
    }
    return fits ? BXC_OK : BXC_NO_MEMORY(error);
}

static void move_signs(struct bxc_server *server, struct bxc_reload_outcome *outcome)
{
    struct bxc_adoption adoption = {.edition = server->edition};

    for (size_t i = 0; i < server->edition->sign_count; i++) {
        struct bxc_server_sign *sign = bxc_server_sign_at(server, i);

        if (sign->server == nullptr) {
            bxc_server_sign_start(sign, server, i);
            outcome->added_count++;
            continue;
        }
        bxc_runner_move(server->runner, &sign->job, server->edition->deployment.fleet.members[i]);
        outcome->changed_count += bxc_keeper_renew(&sign->keeper, &adoption, i);
    }
    bxc_adoption_clear(&adoption);
}

/* Nobody will keep a removed sign's live areas true, so they are taken off. But a sign that only
 * has a new address on its line is very likely the same card, which is being sent them now. */
static void retire_signs(struct bxc_server *server, const struct bxc_edition *older,
                         struct bxc_reload_outcome *outcome)
{
    for (size_t i = 0; i < older->sign_count; i++) {
        struct bxc_keeper *keeper = older->signs[i].keeper;

        if (keeper->edition != older)
            continue;

        const struct bxc_server_sign *heir = bxc_server_find(server, keeper->member->name);
        bxc_server_sign_evict_guests((struct bxc_server_sign *)keeper);
        bxc_keeper_abandon(keeper, heir == nullptr || strcmp(heir->job.member->line_key,
                                                             keeper->member->line_key) != 0);
        if (heir == nullptr)
            bxc_server_log(server, (struct bxc_server_sign *)keeper, BXC_LOG_NOTE,
                           "no longer kept");
        outcome->removed_count++;
    }
}

void bxc_server_expect_cards(struct bxc_server *server)
{
    struct bxc_error error;

    if (server->acceptor != nullptr && server->sign_count == server->edition->sign_count &&
        bxc_acceptor_expect(server->acceptor, &server->edition->deployment.fleet, &error) != BXC_OK)
        bxc_server_log(server, nullptr, BXC_LOG_ERROR, "new cards cannot dial in: %s",
                       error.message);
}

enum bxc_status bxc_server_install(struct bxc_server *server, struct bxc_edition *edition,
                                   struct bxc_reload_outcome *outcome)
{
    struct bxc_edition *older = server->edition;

    BXC_TRY(find_keepers(older, edition, &outcome->error));
    server->edition = bxc_edition_hold(edition);
    bxc_feed_sink_point(&server->sink, &edition->show.feed, &edition->deployment.fleet);
    move_signs(server, outcome);
    bxc_server_expect_cards(server);
    if (older == nullptr)
        return BXC_OK;
    bxc_edition_inherit_values(edition, older);
    retire_signs(server, older, outcome);
    bxc_publisher_renew(server->publisher, older);
    bxc_edition_release(older);
    bxc_inputs_refresh(server->inputs);
    bxc_runner_wake(server->runner, nullptr);
    return BXC_OK;
}

/* ---- Reloading */

static void answer(struct bxc_reload **waiting, const struct bxc_reload_outcome *outcome)
{
    struct bxc_reload *reload = *waiting;

    *waiting = nullptr;
    for (struct bxc_reload *next; reload != nullptr; reload = next) {
        next = reload->next;
        reload->done(reload, outcome);
    }
}

static void log_outcome(struct bxc_server *server, const struct bxc_reload_outcome *outcome)
{
    server->counts.reloads++;
    server->counts.failed_reloads += outcome->error.status != BXC_OK;
    if (outcome->error.status != BXC_OK)
        bxc_server_log(server, nullptr, BXC_LOG_ERROR, "not reloaded, so nothing has changed: %s",
                       outcome->error.message);
    else
        bxc_server_log(server, nullptr, BXC_LOG_NOTE,
                       "reloaded: %zu added, %zu removed, %zu with new files", outcome->added_count,
                       outcome->removed_count, outcome->changed_count);
}

void bxc_server_take_edition(struct bxc_server *server, struct bxc_edition *edition,
                             struct bxc_reload_outcome *outcome)
{
    *outcome = (struct bxc_reload_outcome){.diagnostics = bxc_edition_diagnostics(edition)};
    if (bxc_server_review(server, edition, &outcome->error) == BXC_OK)
        bxc_server_install(server, edition, outcome);
    log_outcome(server, outcome);
}

static void start_reading(struct bxc_server *server)
{
    server->served = server->queued;
    server->queued = nullptr;
    server->rereads = false;
    bxc_worker_start(server->reader);
}

static void read_edition(void *context)
{
    struct bxc_server *server = context;

    server->reading = bxc_edition_read(&server->options);
}

static void on_read(void *context)
{
    struct bxc_server *server = context;
    struct bxc_edition *edition = server->reading;
    struct bxc_reload_outcome outcome;
    struct bxc_reload *served = server->served;

    server->reading = nullptr;
    server->served = nullptr;
    bxc_server_take_edition(server, edition, &outcome);
    if (server->rereads)
        start_reading(server);
    answer(&served, &outcome);
    bxc_edition_release(edition);
}

enum bxc_status bxc_server_reload(struct bxc_server *server, struct bxc_reload *reload,
                                  struct bxc_error *error)
{
    if (server->stopping)
        return BXC_FAIL(error, BXC_SYSTEM_FAILED, "the server is stopping");
    if (reload != nullptr) {
        reload->next = server->queued;
        server->queued = reload;
    }

    /* The reading under way may have begun before the change that this is for. */
    server->rereads = true;
    if (!bxc_worker_is_busy(server->reader))
        start_reading(server);
    return BXC_OK;
}

enum bxc_status bxc_server_open_reader(struct bxc_server *server, struct bxc_error *error)
{
    return bxc_worker_new(server->loop, read_edition, on_read, server, &server->reader, error);
}

void bxc_server_close_reader(struct bxc_server *server)
{
    const struct bxc_reload_outcome refusal = {{BXC_SYSTEM_FAILED, "the server is stopping"},
                                               .diagnostics = bxc_edition_diagnostics(nullptr)};

    bxc_worker_free(server->reader);
    bxc_edition_release(server->reading);
    server->reader = nullptr;
    server->reading = nullptr;
    answer(&server->served, &refusal);
    answer(&server->queued, &refusal);
}
