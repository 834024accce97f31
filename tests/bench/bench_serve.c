/* bxc serve: how soon a value is on its card, and its memory at scale and over time.
 *
 * Delay. One publisher sends a message every millisecond to a mosquitto on loopback. Every other
 * one is for a sign, so each of 1,000 signs gets a value every 2 s. That is timed until a simulated
 * card, on its own TCP connection, has decoded the frame. The messages between are for the bare
 * subscriber: a libmosquitto client on a thread of its own, which only notes when each arrives. It
 * sends nothing on, so it has one hop less. The two are measured over the same 30 seconds and
 * neither waits behind the other's message.
 *
 * Memory is the resident size of the whole `bxc serve` process. */
#include <mosquitto.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "simulator/site.h"
#include "tests/bench/bench.h"
#include "tests/support/broker.h"
#include "tests/support/serve.h"
#include "tests/support/sim.h"

enum { SIGNS = 1000, ROUNDS = 15, VALUES = SIGNS * ROUNDS, STEP_NS = 1000000 };

static void write_source(const char *title)
{
    write_text("site.led", formatted("sign { model BX-6K3; size 128x32 }\n"
                                     "font E000 { size 8x16; from \"DejaVu Sans Mono\" }\n"
                                     "program { area { size 128x16; text \"%s ${name}\" } }\n"
                                     "live spaces { at 0,16; text \"${free}\" }\n",
                                     title));
}

/* The value of the metric's line that starts so. */
static double metric(const struct serve *serve, const char *start)
{
    const char *line = strstr(http_get(serve->port, "/metrics").body, formatted("\n%s ", start));

    assert_non_null(line);
    return strtod(line + strlen(start) + 2, nullptr);
}

static void await_online(const struct serve *serve, size_t count)
{
    for (int tries = 0; metric(serve, "bxc_signs{state=\"online\"}") < (double)count; tries++) {
        assert_true(tries < 150);
        sleep(2);
    }
}

/* ---- Delay */

/* By the value, which is the number of its message. */
struct timings {
    double published[VALUES], arrived[VALUES];
};

static struct timings to_cards, to_subscriber;

static void note_arrival(struct timings *timings, const char *value)
{
    double now = now_seconds();
    size_t number = strtoul(value, nullptr, 10);

    if (number < VALUES && timings->arrived[number] == 0)
        timings->arrived[number] = now;
}

static void on_card_log([[maybe_unused]] void *context, const struct bxc_card *, const char *line)
{
    if (strncmp(line, "live ", strlen("live ")) == 0 && strstr(line, ": ") != nullptr)
        note_arrival(&to_cards, strrchr(line, ' ') + 1);
}

static void on_message(struct mosquitto *, void *context, const struct mosquitto_message *message)
{
    note_arrival(context, message->payload);
}

static struct mosquitto *connect_client(const struct broker *broker)
{
    struct mosquitto *client = mosquitto_new(nullptr, true, &to_subscriber);

    assert_non_null(client);
    mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
    assert_int_equal(mosquitto_connect(client, "127.0.0.1", broker->port, 600), MOSQ_ERR_SUCCESS);
    return client;
}

static struct mosquitto *start_subscriber(const struct broker *broker)
{
    struct mosquitto *client = connect_client(broker);

    mosquitto_message_callback_set(client, on_message);
    mosquitto_subscribe(client, nullptr, "bare/+/+", 0);
    mosquitto_loop_start(client);
    await_text(broker->log, " bare/+/+");
    return client;
}

static void publish_all(struct mosquitto *client)
{
    struct timespec due;

    clock_gettime(CLOCK_MONOTONIC, &due);
    for (size_t step = 0; step < (size_t)2 * VALUES; step++) {
        size_t number = step / 2;
        bool bare = step % 2 == 1;
        const char *topic =
            formatted("%s/sign%zu/free", bare ? "bare" : "site", number % SIGNS + 1);
        const char *value = formatted("%zu", number);

        due.tv_sec += (due.tv_nsec + STEP_NS) / 1000000000;
        due.tv_nsec = (due.tv_nsec + STEP_NS) % 1000000000;
        clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, nullptr);
        (bare ? &to_subscriber : &to_cards)->published[number] = now_seconds();
        assert_int_equal(
            mosquitto_publish(client, nullptr, topic, (int)strlen(value), value, 0, false),
            MOSQ_ERR_SUCCESS);
    }
    sleep(2);
}

struct cards {
    uv_loop_t loop;
    uv_async_t stopper;
    struct bxc_site *site;
    pthread_t thread;
};

static void on_stop(uv_async_t *stopper)
{
    uv_stop(stopper->loop);
}

static void *run_cards(void *loop)
{
    uv_run(loop, UV_RUN_DEFAULT);
    return nullptr;
}

/* They run in this process, so that they read the publisher's clock as each frame comes. */
static void start_cards(struct cards *cards)
{
    static const uint16_t address = 1;
    const struct bxc_site_settings settings = {
        .line_count = SIGNS, .addresses = &address, .address_count = 1, .log = on_card_log};
    struct bxc_buffer fleet = {};
    struct bxc_error error;

    bxc_spare_descriptors();
    assert_ok(bxc_loop_open(&cards->loop, &error), &error);
    assert_ok(bxc_site_open(&cards->loop, &settings, &cards->site, &error), &error);
    bxc_put_text(&fleet, "name,target\n");
    for (size_t i = 0; i < SIGNS; i++)
        bxc_put_format(&fleet, "sign%zu,127.0.0.1:%u\n", i + 1,
                       bxc_site_line_target(&cards->site->lines[i]).port);
    write_bytes("signs.csv", keep(&fleet));
    uv_async_init(&cards->loop, &cards->stopper, on_stop);
    assert_int_equal(pthread_create(&cards->thread, nullptr, run_cards, &cards->loop), 0);
}

static void stop_cards(struct cards *cards)
{
    uv_async_send(&cards->stopper);
    pthread_join(cards->thread, nullptr);
    bxc_site_close(cards->site);
    bxc_loop_close(&cards->loop);
}

static int compare_delays(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

struct delays {
    double median_ms, high_ms; /* the 99th percentile */
    size_t lost;
};

/* A value that never arrived counts as an hour late. */
static struct delays delays_of(const struct timings *timings)
{
    static double ms[VALUES];
    size_t lost = 0;

    for (size_t i = 0; i < VALUES; i++) {
        lost += timings->arrived[i] == 0;
        ms[i] =
            1000 * (timings->arrived[i] == 0 ? 3600 : timings->arrived[i] - timings->published[i]);
    }
    qsort(ms, VALUES, sizeof *ms, compare_delays);
    return (struct delays){ms[VALUES / 2], ms[VALUES * 99 / 100], lost};
}

static void report_delays(void)
{
    struct delays bare = delays_of(&to_subscriber), served = delays_of(&to_cards);

    bench_title("From publish to card, for 1,000 signs that each get a value every 2 s");
    bench_figure("median to a bare subscriber", bare.median_ms * 1000, "us");
    bench_figure("median to the card", served.median_ms * 1000, "us");
    bench_at_most("the card's against the subscriber's", served.median_ms / bare.median_ms, 3, "x");
    bench_figure("99th percentile to a bare subscriber", bare.high_ms * 1000, "us");
    bench_figure("99th percentile to the card", served.high_ms * 1000, "us");
    bench_at_most("the card's against the subscriber's", served.high_ms / bare.high_ms, 3, "x");
    bench_at_most("values that never arrived", (double)(served.lost + bare.lost), 0, "");
}

static void bench_delay(void)
{
    struct broker broker = broker_start(0);
    struct cards cards;

    /* The clients come before the cards, since libmosquitto's own loop uses select(). */
    mosquitto_lib_init();
    struct mosquitto *subscriber = start_subscriber(&broker);
    struct mosquitto *publisher = connect_client(&broker);
    start_cards(&cards);
    write_source("Gate");

    struct serve serve = serve_start(
        "site.led --fleet signs.csv --state state --from '%s/site/{sign}/{name}'", broker.url);
    await_online(&serve, SIGNS);
    await_text(broker.log, " site/+/+");

    publish_all(publisher);
    mosquitto_destroy(publisher);
    mosquitto_disconnect(subscriber);
    mosquitto_loop_stop(subscriber, false);
    mosquitto_destroy(subscriber);
    serve_stop(&serve);
    stop_cards(&cards);
    broker_stop(&broker);
    report_delays();
}

/* ---- Memory */

static double milliseconds_to_get(const struct serve *serve, const char *path)
{
    double started = now_seconds();

    assert_status(http_get(serve->port, path), 200);
    return 1000 * (now_seconds() - started);
}

/* The peak is over a whole life: the uploads, a value for each, the largest replies and a reload.
 */
static void bench_many_signs(void)
{
    enum { MANY = 10000 };

    struct sims sims = sims_start(MANY, "");
    write_source("Gate");

    struct serve serve = serve_start("site.led --fleet signs.csv --state many.state");
    await_online(&serve, MANY);
    assert_status(http_post(serve.port, "/api/values", "{\"free\": 42}"), 200);
    double list_ms = milliseconds_to_get(&serve, "/api/signs");
    double metrics_ms = milliseconds_to_get(&serve, "/metrics");
    double held = metric(&serve, "process_resident_memory_bytes");

    write_source("Exit");
    assert_status(http_post(serve.port, "/api/reload", nullptr), 200);
    await_online(&serve, MANY);

    const char *peak_kib =
        run_ok("awk '/^VmHWM/ { print $2 }' /proc/%d/status", serve.process.pid).out;
    serve_stop(&serve);
    sims_stop(&sims);
    bench_title("Serving 10,000 signs");
    bench_figure("memory, once all are online", held / 1e6, "MB");
    bench_at_most("peak memory, with a reload that changes them all",
                  strtod(peak_kib, nullptr) * 1024 / 1e6, 250, "MB");
    bench_figure("GET /api/signs", list_ms, "ms");
    bench_figure("GET /metrics", metrics_ms, "ms");
}

/* Each brings a program that was never seen before, and a value. Every tenth has an error. */
static double memory_after_reloads(const struct serve *serve, int first, int count)
{
    for (int i = first; i < first + count; i++) {
        bool wrong = i % 10 == 0;

        write_source(formatted(wrong ? "${absent%d}" : "%d", i));
        assert_status(http_post(serve->port, "/api/reload", nullptr), wrong ? 422 : 200);
        assert_status(http_post(serve->port, "/api/values", formatted("{\"free\": %d}", i)), 200);
    }
    await_online(serve, 100);
    return metric(serve, "process_resident_memory_bytes");
}

/* The allocator takes some hundreds of reloads to reach its high-water mark, which a leak never
 * does, so it is the second thousand that must be flat. */
static void bench_reloads(void)
{
    struct sim sim = sim_start("--quiet --count 100");

    write_source("Gate");

    struct serve serve = serve_start("site.led --fleet '%s' --state few.state", sim.fleet);
    double early = memory_after_reloads(&serve, 0, 100);
    double settled = memory_after_reloads(&serve, 100, 900);
    double late = memory_after_reloads(&serve, 1000, 1000);

    serve_stop(&serve);
    sim_stop(&sim);
    bench_title("Reloading 100 signs");
    bench_figure("memory after 100 reloads", early / 1e6, "MB");
    bench_figure("memory after 1,000", settled / 1e6, "MB");
    bench_figure("memory after 2,000", late / 1e6, "MB");
    bench_at_most("after 2,000 against after 1,000", late / settled, 1.05, "x");
}

int main(void)
{
    unsetenv("BXC_TOKEN");
    bench_delay();
    bench_many_signs();
    bench_reloads();
    return bench_verdict();
}
