#include "cli/sim/session.h"

#include "cli/output.h"
#include "cli/service.h"
#include "cli/sim/monitor.h"
#include "cli/sim/summary.h"
#include "cli/traffic.h"
#include "simulator/responder.h"

enum { TICK_MS = 100 };

struct session {
    struct cli *cli;
    const struct cli_sim_plan *plan;
    struct cli_service service;
    uv_timer_t timer;
    struct bxc_site *site;
    struct bxc_responder *responder;
    struct bxc_target search_place;
    struct cli_sim_monitor monitor;
};

/* A line for whoever is watching, at once. Under --json, standard output is the summary's. */
static void say(struct session *session, const char *name, const char *text)
{
    cli_sim_monitor_erase(&session->monitor);
    if (session->cli->json)
        cli_trace("%s%s", name, text);
    else
        cli_result(session->cli, "%s%s", name, text);
    fflush(stdout);
}

static void on_log(void *context, const struct bxc_card *card, const char *line)
{
    struct session *session = context;
    char name[32] = "";

    if (session->site->card_count > 1)
        snprintf(name, sizeof name, BXC_SITE_CARD_NAME ": ", card->settings.serial);
    say(session, name, line);
}

static void on_warning(void *context, const struct bxc_error *error)
{
    struct session *session = context;

    cli_sim_monitor_erase(&session->monitor);
    cli_warning("%s", error->message);
}

static void on_trace(void *context, const struct bxc_site_line *line, bool sent,
                     struct bxc_bytes bytes)
{
    struct bxc_target target = bxc_site_line_target(line);
    struct session *session = context;
    struct bxc_buffer name = {};

    cli_sim_monitor_erase(&session->monitor);
    bxc_put_target(&name, &target);
    cli_trace_bytes(nullptr, bxc_buffer_text(&name), !sent, bytes);
    bxc_buffer_clear(&name);
}

static enum bxc_status catch_up(struct session *session, struct bxc_error *error)
{
    bxc_site_tick(session->site);
    return cli_sim_monitor_update(&session->monitor,
                                  &session->site->cards[session->plan->shown_card],
                                  uv_now(&session->service.loop), error);
}

static void on_tick(uv_timer_t *timer)
{
    struct bxc_error error;

    if (catch_up(timer->data, &error) != BXC_OK)
        on_warning(timer->data, &error);
}

/* Each line takes two descriptors: a port and a connection, or the two sides of a terminal. */
static enum bxc_status allow_files(struct cli *cli, size_t line_count)
{
    size_t spare = bxc_spare_descriptors();

    if (spare <= line_count)
        return BXC_FAIL(&cli->error, BXC_SYSTEM_FAILED,
                        "the limit on open files (ulimit -Hn) is too low for %zu lines",
                        line_count);
    if (spare < 2 * line_count)
        cli_warning("the limit on open files (ulimit -Hn) leaves room for about %zu connections at "
                    "once",
                    spare - line_count);
    return BXC_OK;
}

/* Scripts wait for these lines, so everything else is ready by then. */
static void announce(struct session *session)
{
    struct cli *cli = session->cli;
    const struct bxc_site *site = session->site;
    size_t count = session->plan->fleet_path != nullptr ? 1 : site->settings.line_count;

    for (size_t i = 0; i < count; i++)
        say(session, site->settings.listener.dials ? "dialling as " : "listening on ",
            cli_target_name(cli, bxc_site_line_target(&site->lines[i])));
    if (count < site->settings.line_count && !cli->quiet)
        say(session, _("the other lines are in "), session->plan->fleet_path);
    if (session->responder != nullptr)
        say(session, "answering searches on ", cli_target_name(cli, session->search_place));
}

static enum bxc_status open_responder(struct session *session)
{
    struct bxc_site *site = session->site;
    struct bxc_error error;

    session->search_place = bxc_listener_target(site->lines[0].listener);
    session->search_place.port = session->plan->search_port;
    if (bxc_responder_open(&session->service.loop, &session->search_place, site->cards,
                           site->card_count, &session->responder, &error) == BXC_OK)
        return BXC_OK;
    if (session->plan->must_be_searchable)
        return BXC_FAIL(&session->cli->error, error.status, "%s", error.message);
    cli_note(session->cli, "%s", error.message);
    return BXC_OK;
}

static enum bxc_status open_site(struct session *session)
{
    const struct cli_sim_plan *plan = session->plan;
    struct cli *cli = session->cli;
    struct bxc_site_settings settings = plan->site;

    settings.context = session;
    settings.log = cli->quiet ? nullptr : on_log;
    settings.warn = on_warning;
    settings.trace = plan->trace ? on_trace : nullptr;
    BXC_TRY(allow_files(cli, settings.line_count));
    BXC_TRY(bxc_site_open(&session->service.loop, &settings, &session->site, &cli->error));
    for (size_t i = 0; i < plan->dead_count; i++)
        session->site->cards[plan->dead[i]].settings.traits |= BXC_TRAIT(DEAD);
    return plan->searchable ? open_responder(session) : BXC_OK;
}

static enum bxc_status serve(struct session *session)
{
    struct cli *cli = session->cli;

    BXC_TRY(open_site(session));
    if (session->plan->fleet_path != nullptr)
        BXC_TRY(cli_sim_write_fleet(cli, session->site, session->plan->fleet_path));
    BXC_TRY(catch_up(session, &cli->error)); /* a picture that cannot be written fails here */
    announce(session);
    session->monitor.prints = session->plan->prints_screen;

    uv_timer_init(&session->service.loop, &session->timer);
    session->timer.data = session;
    uv_timer_start(&session->timer, on_tick, 0, TICK_MS);
    uv_run(&session->service.loop, UV_RUN_DEFAULT);
    on_tick(&session->timer);
    return cli_sim_print_summary(cli, session->site);
}

enum bxc_status cli_sim_run(struct cli *cli, const struct cli_sim_plan *plan)
{
    struct session session = {
        .cli = cli, .plan = plan, .monitor = {.png_path = plan->png_path, .scale = plan->scale}};

    BXC_TRY(cli_service_open(&session.service, &cli->error));

    enum bxc_status status = serve(&session);
    cli_sim_monitor_clear(&session.monitor);
    bxc_responder_close(session.responder);
    bxc_site_close(session.site);
    bxc_loop_close(&session.service.loop);
    return status;
}
