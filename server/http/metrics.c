/* The server's figures in Prometheus's text format. The names are a promise to dashboards. */
#include <inttypes.h>
#include <stddef.h>
#include <string.h>

#include "base/unicode.h"
#include "fleet/dial_in/acceptor.h"
#include "fleet/input/inputs.h"
#include "server/http/api.h"

/* ---- The format */

struct writer {
    struct bxc_buffer out;
    struct bxc_arena *arena;
    const char *name; /* of the metric that is being written */
};

/* Counters, and only they, are named ..._total. */
static void begin(struct writer *writer, const char *name, const char *help)
{
    bool counter = strcmp(strrchr(name, '_'), "_total") == 0;

    writer->name = name;
    bxc_put_format(&writer->out, "# HELP %s %s\n# TYPE %s %s\n", name, help, name,
                   counter ? "counter" : "gauge");
}

/* key="text", whatever the text holds. */
static const char *label(struct writer *writer, const char *key, const char *text)
{
    struct bxc_buffer printable = {}, out = {};

    bxc_put_printable(&printable, bxc_bytes_of(text));
    bxc_put_format(&out, "%s=\"", key);
    for (const char *c = bxc_buffer_text(&printable); *c != '\0'; c++) {
        if (*c == '"' || *c == '\\')
            bxc_put_u8(&out, '\\');
        bxc_put_u8(&out, (uint8_t)*c);
    }
    bxc_put_u8(&out, '"');
    out.failed |= printable.failed;
    bxc_buffer_clear(&printable);
    return (const char *)bxc_arena_keep(writer->arena, &out).data;
}

/* There is a line of these for each sign and metric, so they are put together with no printf. */
static void sample(struct writer *writer, const char *labels, const char *more, uint64_t value)
{
    uint8_t digits[20];
    size_t first = sizeof digits;

    bxc_put_text(&writer->out, writer->name);
    bxc_put_u8(&writer->out, '{');
    bxc_put_text(&writer->out, labels);
    if (more != nullptr) {
        bxc_put_u8(&writer->out, ',');
        bxc_put_text(&writer->out, more);
    }
    bxc_put_text(&writer->out, "} ");
    do
        digits[--first] = (uint8_t)('0' + value % 10);
    while ((value /= 10) > 0);
    bxc_put_bytes(&writer->out, (struct bxc_bytes){digits + first, sizeof digits - first});
    bxc_put_u8(&writer->out, '\n');
}

static void single(struct writer *writer, const char *name, const char *help, double value)
{
    begin(writer, name, help);
    bxc_put_format(&writer->out, "%s %.15g\n", name, value);
}

/* ---- Signs */

struct sign_row {
    const struct bxc_server_sign *sign;
    const char *label;
    struct bxc_sign_status status;
};

#define COUNT_OF(member) offsetof(struct bxc_sign_counts, member)

static const struct {
    const char *name;
    size_t offset;
    const char *help;
} sign_counters[] = {
    {"bxc_sign_requests_total", COUNT_OF(requests), "Requests sent to the card."},
    {"bxc_sign_retries_total", COUNT_OF(retries), "Requests that had to be sent again."},
    {"bxc_sign_sent_bytes_total", COUNT_OF(sent_bytes), "Bytes sent to the card."},
    {"bxc_sign_received_bytes_total", COUNT_OF(received_bytes), "Bytes received from the card."},
    {"bxc_sign_live_updates_total", COUNT_OF(live_updates), "Updates of live areas that it took."},
    {"bxc_sign_uploads_total", COUNT_OF(uploads), "Uploads that had something to write."},
    {"bxc_sign_failed_uploads_total", COUNT_OF(failed_uploads), "Uploads that failed."},
    {"bxc_sign_outages_total", COUNT_OF(outages), "Times that it stopped answering."},
    {"bxc_sign_clock_settings_total", COUNT_OF(clock_settings), "Times that its clock was set."},
};

static void put_states(struct writer *writer, const struct sign_row *rows, size_t count)
{
    size_t totals[BXC_SIGN_STATE_COUNT] = {};
    const char *states[BXC_SIGN_STATE_COUNT];

    for (int state = 0; state < BXC_SIGN_STATE_COUNT; state++)
        states[state] = label(writer, "state", bxc_sign_state_name((enum bxc_sign_state)state));

    begin(writer, "bxc_sign_state", "1 for the state that the sign is in.");
    for (size_t i = 0; i < count; i++) {
        sample(writer, rows[i].label, states[rows[i].status.state], 1);
        totals[rows[i].status.state]++;
    }
    begin(writer, "bxc_signs", "Signs in each state.");
    for (int state = 0; state < BXC_SIGN_STATE_COUNT; state++)
        sample(writer, states[state], nullptr, totals[state]);
}

static void put_gauges(struct writer *writer, const struct sign_row *rows, size_t count)
{
    struct bxc_sign_notice notice;

    begin(writer, "bxc_sign_up", "1 if the sign is online or updating, 0 if offline or failed.");
    for (size_t i = 0; i < count; i++)
        sample(writer, rows[i].label, nullptr,
               rows[i].status.state == BXC_SIGN_ONLINE ||
                   rows[i].status.state == BXC_SIGN_UPDATING);

    begin(writer, "bxc_sign_last_seen_timestamp_seconds", "When the card last answered, or 0.");
    for (size_t i = 0; i < count; i++)
        sample(writer, rows[i].label, nullptr, (uint64_t)rows[i].status.last_seen_s);

    begin(writer, "bxc_sign_notices", "Things that keep the sign's content from being seen.");
    for (size_t i = 0; i < count; i++) {
        size_t notices = 0;

        while (bxc_server_sign_notice(rows[i].sign, notices, &notice))
            notices++;
        sample(writer, rows[i].label, nullptr, notices);
    }
}

static void put_counters(struct writer *writer, const struct sign_row *rows, size_t count)
{
    for (size_t c = 0; c < BXC_COUNT(sign_counters); c++) {
        begin(writer, sign_counters[c].name, sign_counters[c].help);
        for (size_t i = 0; i < count; i++) {
            uint64_t value;

            memcpy(&value, (const char *)&rows[i].status.counts + sign_counters[c].offset,
                   sizeof value);
            sample(writer, rows[i].label, nullptr, value);
        }
    }
}

static void put_signs(struct writer *writer, const struct bxc_server *server)
{
    size_t count = bxc_server_sign_count(server);
    struct sign_row *rows = bxc_arena_alloc(writer->arena, count + 1, sizeof *rows);

    if (rows == nullptr)
        return;
    for (size_t i = 0; i < count; i++) {
        rows[i].sign = bxc_server_sign_at(server, i);
        rows[i].status = bxc_server_sign_status(rows[i].sign);
        rows[i].label = label(writer, "sign", rows[i].status.member->name);
    }
    put_states(writer, rows, count);
    put_gauges(writer, rows, count);
    put_counters(writer, rows, count);
}

/* ---- The rest */

static void put_inputs(struct writer *writer, const struct bxc_inputs *inputs)
{
    const struct bxc_input_state *input;

    begin(writer, "bxc_input_up", "1 if the input is open.");
    for (size_t i = 0; (input = bxc_inputs_state(inputs, i)) != nullptr; i++)
        sample(writer, label(writer, "input", input->name), nullptr, input->open);

    begin(writer, "bxc_input_messages_total", "Messages, lines or frames from the input.");
    for (size_t i = 0; (input = bxc_inputs_state(inputs, i)) != nullptr; i++)
        sample(writer, label(writer, "input", input->name), nullptr, input->message_count);

    begin(writer, "bxc_input_bad_messages_total", "Those that could not be used.");
    for (size_t i = 0; (input = bxc_inputs_state(inputs, i)) != nullptr; i++)
        sample(writer, label(writer, "input", input->name), nullptr, input->bad_count);
}

static void put_strangers(struct writer *writer, const struct bxc_acceptor *acceptor)
{
    struct bxc_stranger stranger;
    size_t connected = 0;

    for (size_t i = 0; acceptor != nullptr && bxc_acceptor_stranger(acceptor, i, &stranger); i++)
        connected += stranger.connected;
    single(writer, "bxc_strangers", "Cards that are dialled in, but are not in the fleet.",
           (double)connected);
}

static void put_server(struct writer *writer, const struct bxc_api *api)
{
    struct bxc_server_counts counts = bxc_server_counts(api->server);

    begin(writer, "bxc_build_info", "Always 1, with the version of bxc as a label.");
    sample(writer, label(writer, "version", BXC_VERSION), nullptr, 1);
    single(writer, "bxc_values_total", "Values set. A batch for every sign counts as one.",
           (double)counts.values);
    single(writer, "bxc_reloads_total", "Reloads.", (double)counts.reloads);
    single(writer, "bxc_failed_reloads_total", "Reloads that were refused for errors.",
           (double)counts.failed_reloads);

    begin(writer, "bxc_http_responses_total", "HTTP responses, by their status.");
    for (size_t code = 0; code < BXC_COUNT(api->replies); code++) {
        if (api->replies[code] > 0)
            bxc_put_format(&writer->out, "%s{code=\"%zu\"} %" PRIu64 "\n", writer->name, code,
                           api->replies[code]);
    }
}

static void put_process(struct writer *writer, const struct bxc_api *api)
{
    uv_rusage_t usage;
    size_t resident;

    single(writer, "process_start_time_seconds", "When the server started.",
           (double)api->started_s);
    if (uv_resident_set_memory(&resident) == 0)
        single(writer, "process_resident_memory_bytes", "Memory in use.", (double)resident);
    if (uv_getrusage(&usage) == 0)
        single(writer, "process_cpu_seconds_total", "Processor time used.",
               (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                   (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6);
}

void bxc_api_get_metrics(struct bxc_http_request *request)
{
    struct bxc_arena arena = {};
    struct writer writer = {.arena = &arena};

    put_server(&writer, request->api);
    put_process(&writer, request->api);
    put_inputs(&writer, bxc_server_inputs(request->api->server));
    put_strangers(&writer, bxc_server_acceptor(request->api->server));
    put_signs(&writer, request->api->server);
    writer.out.failed |= arena.failed;
    bxc_arena_clear(&arena);
    bxc_http_reply(request, MHD_HTTP_OK, "text/plain; version=0.0.4; charset=utf-8", &writer.out);
}
