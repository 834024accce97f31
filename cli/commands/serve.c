/* bxc serve */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/console.h"
#include "base/retranslate.h"
#include "base/system.h"
#include "cli/output.h"
#include "cli/signs.h"
#include "cli/traffic.h"
#include "fleet/dial_in/acceptor.h"
#include "server/http/http.h"
#include "server/server.h"
#include "uploader/blocks.h"

struct options {
    struct cli_deployment_options deployment;
    struct cli_words from;
    const char *listen, *accept, *state, *publish, *id;
    uint32_t interval_ms, check_ms, block_bytes;
    bool cover, yes;
    struct bxc_upload_options upload;
};

#define FIELD(name) offsetof(struct options, name)

static const struct cli_option option_table[] = {
    {"from", 0, CLI_TEXTS, FIELD(from), "INPUT",
     .help = "where values come from, as for 'bxc live'; may be repeated"},
    {"listen", 0, CLI_TEXT, FIELD(listen), "HOST:PORT",
     .help = "where to answer HTTP, if not 127.0.0.1:8050; beyond loopback it needs BXC_TOKEN"},
    {"accept", 0, CLI_TEXT, FIELD(accept), "HOST:PORT",
     .help = "where cards dial in; their targets are dial-in:ID"},
    {"state", 0, CLI_TEXT, FIELD(state), "FILE",
     .help = "keep the values and their ages in this file, across restarts"},
    {"publish", 0, CLI_TEXT, FIELD(publish), "URL",
     .help = "keep each sign's state in retained topics under mqtt://HOST/PREFIX"},
    {"id", 0, CLI_TEXT, FIELD(id), "NAME", .help = "this server's name in those topics"},
    {"interval", 0, CLI_DURATION, FIELD(interval_ms), "TIME", "1s", 0, 3600000,
     .help = "the least time between two updates of a card's live areas"},
    {"check", 0, CLI_DURATION, FIELD(check_ms), "TIME", "10s", 100, 3600000,
     .help = "how often each card is asked how it is"},
    {"cover", .offset = FIELD(cover),
     .help = "show live areas in place of the program, rather than beside it"},
    {"prune", .offset = FIELD(upload.prune), .help = "delete programs that the source lacks"},
    {"force", 'f', .offset = FIELD(upload.any_card),
     .help = "send to a card even if it is of another size or generation"},
    {"keep-fonts", .offset = FIELD(upload.keep_fonts),
     .help = "on a card that cannot be asked about files, trust its list of fonts"},
    {"block-size", 0, CLI_NUMBER, FIELD(block_bytes), "BYTES", nullptr, BXC_MIN_BLOCK_BYTES,
     BXC_MAX_BLOCK_BYTES, .help = "send files in blocks of exactly this size"},
    {"yes", 'y', .offset = FIELD(yes), .help = "write C000 to the cards that need it"},
    {},
};

static const struct cli_option_group groups[] = {
    {cli_sign_option_table, FIELD(deployment.signs)},
    {option_table, 0},
    {cli_source_option_table, FIELD(deployment.source)},
    {},
};

struct session {
    struct cli *cli;
    enum bxc_locale language; /* the user's, which is that of the log */
    uv_loop_t loop;
    uv_signal_t signals[BXC_STOP_SIGNAL_COUNT + 1]; /* and the one to reload */
    struct bxc_server *server;
    struct bxc_http *http;
    uint64_t interrupted_ms; /* or 0 */
};

/* ---- The log */

static const char *for_user(const struct session *session, struct bxc_arena *arena,
                            const char *english)
{
    return (const char *)bxc_retranslate(arena, bxc_bytes_of(english), session->language).data;
}

static void on_log(void *context, enum bxc_log_level level, const char *sign, const char *message)
{
    const struct session *session = context;
    struct bxc_arena arena = {};
    char stamp[40];

    if (level == BXC_LOG_NOTE && session->cli->quiet)
        return;
    bxc_format_local_time(stamp, sizeof stamp, time(nullptr));

    enum bxc_locale before = bxc_locale_override(session->language);
    const char *label = level == BXC_LOG_ERROR ? _("error") : _("warning");
    bool labelled = level != BXC_LOG_NOTE;
    cli_trace("%s %s%s%s%s%s", stamp, labelled ? label : "", labelled ? ": " : "",
              sign != nullptr ? sign : "", sign != nullptr ? ": " : "",
              for_user(session, &arena, message));
    bxc_locale_override(before);
    bxc_arena_clear(&arena);
}

static void log_warning(void *session, const char *message)
{
    on_log(session, BXC_LOG_WARNING, nullptr, message);
}

static void on_diagnostics(void *context, const struct bxc_diagnostics *diagnostics)
{
    const struct session *session = context;
    enum bxc_locale before = bxc_locale_override(session->language);
    struct bxc_buffer text = {};
    struct bxc_arena arena = {};

    for (size_t i = 0; i < diagnostics->count; i++) {
        struct bxc_diagnostic item = diagnostics->items[i];

        item.message = for_user(session, &arena, item.message);
        if (item.subject != nullptr)
            item.subject = for_user(session, &arena, item.subject);
        bxc_put_diagnostic(&text, &item, cli_wants_color(stderr));
    }
    fputs(bxc_buffer_text(&text), stderr);
    bxc_locale_override(before);
    bxc_buffer_clear(&text);
    bxc_arena_clear(&arena);
}

/* ---- Signals */

static void on_stopped(void *context)
{
    uv_stop(&((struct session *)context)->loop);
}

static void on_signal(uv_signal_t *handle, int number)
{
    struct session *session = handle->data;
    uint64_t now_ms = uv_now(&session->loop);
    struct bxc_error refused;

    if (number == bxc_reload_signal) {
        bxc_server_reload(session->server, nullptr, &refused);
    } else if (session->interrupted_ms == 0) {
        session->interrupted_ms = now_ms;
        on_log(session, BXC_LOG_NOTE, nullptr, N_("stopping, once each sign is left in order"));
        bxc_server_stop(session->server, on_stopped);
    } else if (number == SIGINT && now_ms - session->interrupted_ms > CLI_BOUNCE_MS) {
        uv_stop(&session->loop);
    }
}

/* Before the compiling, so that a SIGHUP in that time is a reload and not the end. */
static void catch_signals(struct session *session)
{
    for (size_t i = 0; i < BXC_COUNT(session->signals); i++) {
        int number = i < BXC_STOP_SIGNAL_COUNT ? bxc_stop_signals[i] : bxc_reload_signal;

        if (i < BXC_STOP_SIGNAL_COUNT && number == bxc_reload_signal)
            continue;
        uv_signal_init(&session->loop, &session->signals[i]);
        session->signals[i].data = session;
        uv_signal_start(&session->signals[i], on_signal, number);
    }
}

/* ---- Running */

static enum bxc_status describe_content(struct cli *cli, const struct options *options,
                                        struct bxc_server_content *content)
{
    const struct cli_sign_options *signs = &options->deployment.signs;

    *content = (struct bxc_server_content){
        .source_path = cli->operands.items[0],
        .fleet_path = signs->fleet,
        .targets = signs->to.items,
        .target_count = signs->to.count,
        .filters = signs->only.items,
        .filter_count = signs->only.count,
    };
    if (signs->via != nullptr)
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE,
                        "a server owns its lines, so it takes no --via");
    if (signs->dry_run)
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE,
                        "a server has no dry run; 'bxc upload --plan' shows what it would send");
    if (strcmp(content->source_path, "-") == 0 || (signs->fleet && strcmp(signs->fleet, "-") == 0))
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE,
                        "a server reads its files again, so neither can be standard input");
    if (options->id != nullptr && options->id[0] == '\0')
        return BXC_FAIL(&cli->error, BXC_BAD_USAGE, "--id needs a name");
    BXC_TRY(cli_signs_check(cli, signs, &content->address));
    return cli_source_settings(cli, &options->deployment.source, &content->settings);
}

static enum bxc_status open_session(struct session *session, const struct options *options)
{
    struct cli *cli = session->cli;
    const struct cli_sign_options *signs = &options->deployment.signs;
    const struct bxc_http_settings http = {options->listen, getenv("BXC_TOKEN"),
                                           .warner = {log_warning, session}};
    struct bxc_server_options settings = {
        .inputs = options->from.items,
        .input_count = options->from.count,
        .line = {signs->timeout_ms, (unsigned)signs->retries, signs->gap_ms,
                 .trace = signs->trace ? cli_trace_bytes : nullptr},
        .upload = options->upload,
        .most_uploads = (size_t)signs->jobs,
        .check_ms = options->check_ms,
        .interval_ms = options->interval_ms,
        .cover = options->cover,
        .accept = options->accept,
        .state_path = options->state,
        .publish = options->publish,
        .id = options->id,
        .log = on_log,
        .diagnose = on_diagnostics,
        .context = session,
    };

    settings.upload.spares_config = !options->yes;
    settings.upload.block_bytes = (uint16_t)options->block_bytes;
    BXC_TRY(describe_content(cli, options, &settings.content));
    BXC_TRY(bxc_http_open(&session->loop, &http, &session->http, &cli->error));
    if (session->http != nullptr)
        BXC_TRY(bxc_target_parse(bxc_http_url(session->http) + strlen("http://"), 0,
                                 &settings.served_at, &cli->error));

    /* From here a message may reach a reply or a broker as well as the log, so each is made in
     * English, and translated if it goes to the user. */
    bxc_locale_set(BXC_LOCALE_ENGLISH);
    if (bxc_server_open(&session->loop, &settings, &session->server, &cli->error) != BXC_OK) {
        bxc_locale_set(session->language);
        return BXC_FAIL(&cli->error, cli->error.status, "%s",
                        for_user(session, &cli->arena, cli->error.message));
    }
    bxc_http_serve(session->http, session->server);
    return BXC_OK;
}

/* Scripts wait for these lines, so they are printed under --quiet too. */
static enum bxc_status say_ready(struct session *session)
{
    struct cli *cli = session->cli;
    const struct bxc_acceptor *acceptor = bxc_server_acceptor(session->server);
    const char *url = bxc_http_url(session->http);
    struct bxc_report *report = bxc_report_new(&cli->arena);

    if (acceptor != nullptr) {
        const char *place = cli_target_name(cli, bxc_acceptor_target(acceptor));

        bxc_report_text(report, "accepting", bxc_bytes_of(place));
        cli_result(cli, "accepting cards on %s", place);
    }
    if (url != nullptr) {
        bxc_report_text(report, "listening", bxc_bytes_of(url));
        cli_result(cli, "listening on %s", url);
    }

    enum bxc_status status = cli->json ? cli_print_report(cli, report, BXC_OK) : BXC_OK;
    fflush(stdout);
    return status;
}

static enum bxc_status run(struct cli *cli, const void *values)
{
    struct session session = {.cli = cli, .language = bxc_locale_now()};

    BXC_TRY(bxc_loop_open(&session.loop, &cli->error));
    catch_signals(&session);

    enum bxc_status status = open_session(&session, values);
    if (status == BXC_OK)
        status = say_ready(&session);
    if (status == BXC_OK)
        uv_run(&session.loop, UV_RUN_DEFAULT);
    bxc_http_close(session.http);
    bxc_server_close(session.server);
    bxc_loop_close(&session.loop);
    return status;
}

static bool takes(struct cli_words, const struct cli_option *option)
{
    return strcmp(option->name, "dry-run") != 0 && strcmp(option->name, "via") != 0;
}

const struct cli_command cli_serve_command = {
    .name = "serve",
    .topic = CLI_SENDING,
    .summary = "keep signs up to date and fed, unattended, with an HTTP interface",
    .usage = "serve FILE.led [--to TARGET... | --fleet signs.csv] [--from INPUT]...",
    .details = "One process owns the lines, and keeps every sign as the source describes it:\n"
               "files, live values and clock. A sign that was away is caught up when it\n"
               "returns. SIGHUP reads the source and the fleet again, and changes nothing if\n"
               "they have errors. SIGTERM leaves every screen lit.",
    .examples = "bxc serve weighbridge.led --to /dev/ttyUSB0 --from yaohua:/dev/ttyS1\n"
                "bxc serve carpark.led --fleet signs.csv --from 'mqtt://192.0.2.1/{sign}/{name}'\n"
                "bxc serve carpark.led --fleet signs.csv --only zone=north --state north.json",
    .min_operands = 1,
    .max_operands = 1,
    .groups = groups,
    .options_size = sizeof(struct options),
    .run = run,
    .takes = takes,
};
