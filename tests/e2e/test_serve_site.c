/* Whole sites: a broker, a fleet and its servers, each of which may die. */
#include <netinet/in.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/random.h"
#include "tests/support/broker.h"
#include "tests/support/serve.h"
#include "tests/support/sim.h"

static void write_source(int revision)
{
    write_text("site.led", formatted("sign { size 128x32 }\n"
                                     "font E000 { from \"DejaVu Sans Mono\" }\n"
                                     "program P000 { area { size 128x16; text \"${name} r%d\" } }\n"
                                     "live spaces { at 0,16; text \"free ${free}\" }\n",
                                     revision));
}

/* ---- Two servers */

/* What a reader who comes now finds under the prefix. */
static const char *retained(const struct broker *broker)
{
    struct process reader = broker_watch(broker, "state/#");

    broker_publish(broker, "state/end", "of what is retained", false);
    await_text(reader.out_path, "of what is retained");
    return finish(&reader, SIGTERM).out;
}

static const char *payload_of(const char *messages, const char *topic)
{
    const char *found = strstr(messages, formatted("%s ", topic));

    if (found == nullptr)
        return "(none)";
    found += strlen(topic) + 1;
    return formatted("%.*s", (int)strcspn(found, "\n"), found);
}

static const char *await_retained(const struct broker *broker, const char *topic,
                                  const char *payload)
{
    for (double deadline = now_seconds() + 30;; usleep(20000)) {
        const char *messages = retained(broker);

        if (strcmp(payload_of(messages, topic), payload) == 0)
            return messages;
        if (now_seconds() > deadline)
            fail_msg("%s never was %s:\n%s", topic, payload, messages);
    }
}

/* The topic in which the server of a sign says whether it is alive. */
static const char *server_topic(const char *messages, const char *sign)
{
    return formatted("state/servers/%s/state",
                     payload_of(messages, formatted("state/%s/server", sign)));
}

TEST(two_servers_split_a_fleet_and_the_topics_show_which_has_died)
{
    struct broker broker = broker_start(0);
    struct sim sim = sim_start("--count 3");
    const char *common = formatted("site.led --fleet split.csv --from '%s/site/{sign}/{name}' "
                                   "--publish %s/state",
                                   broker.url, broker.url);

    write_source(0);
    run_ok("cut -d, -f1,2 '%s' | sed '1s/$/,zone/; 2s/$/,north/; 3,$s/$/,south/; "
           "s|^sign3|东/+#%%|' > split.csv",
           sim.fleet);

    struct serve north = serve_start("%s --only zone=north", common);
    struct serve south = serve_start("%s --only zone=south", common);
    broker_publish(&broker, "site/sign1/free", "11", true);
    broker_publish(&broker, "site/sign2/free", "22", true);
    await_text(sim.log, "free 11");
    await_text(sim.log, "free 22");
    assert_status(http_get(north.port, "/api/signs/sign2"), 404);

    /* This broker keeps nothing through a restart, so both must say everything again. */
    broker_stop(&broker);
    broker_resume(&broker);
    await_retained(&broker, "state/sign1/state", "online");
    await_retained(&broker, "state/sign2/state", "online");

    const char *messages = await_retained(&broker, "state/东%2F%2B%23%25/state", "online");
    const char *north_topic = server_topic(messages, "sign1");
    const char *south_topic = server_topic(messages, "sign2");
    assert_string_not_equal(north_topic, south_topic);
    await_retained(&broker, north_topic, "online");
    await_retained(&broker, south_topic, "online");

    finish(&north.process, SIGKILL);
    assert_string_equal(payload_of(await_retained(&broker, north_topic, "offline"), south_topic),
                        "online");
    north = serve_start("%s --only zone=north", common);
    await_retained(&broker, north_topic, "online");

    /* One sign changes servers, and one leaves the fleet. */
    run_ok("sed -i '3s/south/north/; 4s/^[^,]*/sign3/' split.csv");
    assert_status(http_post(north.port, "/api/reload", "{}"), 200);
    assert_status(http_post(south.port, "/api/reload", "{}"), 200);
    await_retained(&broker, "state/东%2F%2B%23%25/state", "(none)");
    await_retained(&broker, "state/sign2/server", payload_of(messages, "state/sign1/server"));

    sim_stop(&sim);
    await_retained(&broker, "state/sign3/state", "offline");
    serve_stop(&north);
    serve_stop(&south);
    await_retained(&broker, south_topic, "offline");
    broker_stop(&broker);
}

/* ---- The soak */

enum { SIGNS = 200, ROUNDS = 16 };

struct site {
    struct bxc_random random;
    struct broker broker;
    struct sim sim;
    struct serve serve;
    int first_port, revision;
    int values[SIGNS];
};

static void start_cards(struct site *site, const char *faults)
{
    site->sim = sim_start("--listen 127.0.0.1:%d --count %d --store cards --discovery-port off "
                          "--latency 20ms --quiet --seed %u %s",
                          site->first_port, SIGNS, bxc_random_below(&site->random, 1000), faults);
}

static void start_server(struct site *site)
{
    site->serve = serve_start("site.led --fleet signs.csv --from '%s/site/{sign}/{name}' --state "
                              "state.json --publish %s/state --timeout 500ms --check 1s",
                              site->broker.url, site->broker.url);
}

/* Some of the cards come back empty. */
static void restart_cards(struct site *site, const char *faults)
{
    finish(&site->sim.process, SIGKILL);
    run_ok("rm -rf cards/sign%u?", 1 + bxc_random_below(&site->random, 19));
    start_cards(site, faults);
}

static void restart_server(struct site *site)
{
    assert_lacks(finish(&site->serve.process, SIGKILL).err, "Sanitizer");
    assert_string_equal(json_at(read_text(scratch("state.json")), "bxc_state"), "1");
    start_server(site);
    assert_lacks(read_text(site->serve.log), "damaged");
}

/* These first values reach no broker, so only the state file can bring them through. */
static void give_first_values(struct site *site)
{
    for (int i = 0; i < SIGNS; i++) {
        site->values[i] = 1000 + i;
        assert_status(http_post(site->serve.port, formatted("/api/signs/sign%d/values", i + 1),
                                formatted("{\"free\": %d}", site->values[i])),
                      200);
    }
    await_text(scratch("state.json"), formatted("\"%d\"", site->values[SIGNS - 1]));
}

static void publish_some(struct site *site)
{
    for (int i = 0; i < 5; i++) {
        uint32_t sign = bxc_random_below(&site->random, SIGNS);

        site->values[sign] = (int)bxc_random_below(&site->random, 1000);
        broker_publish(&site->broker, formatted("site/sign%u/free", sign + 1),
                       formatted("%d", site->values[sign]), true);
    }
}

/* Each four rounds have the four upsets once, in an order that the seed decides. */
static void upset(struct site *site, uint32_t kind)
{
    if (kind == 0) {
        restart_server(site);
    } else if (kind == 1) {
        restart_cards(site, "--fault all=3% --late-by 700ms");
    } else if (kind == 2) {
        broker_stop(&site->broker);
        broker_resume(&site->broker);
    } else {
        write_source(++site->revision);
        kill(site->serve.process.pid, SIGHUP);
    }
}

TEST(every_sign_ends_right_though_broker_cards_and_server_restart)
{
    const char *seed = getenv("BXC_SOAK_SEED");
    struct site site = {{seed != nullptr ? strtoull(seed, nullptr, 10) : 1},
                        broker_start(BROKER_PERSISTENT),
                        .first_port = lasting_ports(12000 + getpid() % 80 * SIGNS, SIGNS)};

    write_source(0);
    start_cards(&site, "--fault all=3% --late-by 700ms");
    run_ok("cp '%s' signs.csv", site.sim.fleet);
    start_server(&site);
    give_first_values(&site);
    for (uint32_t round = 0, order = 0; round < ROUNDS; round++) {
        order = round % 4 == 0 ? bxc_random_below(&site.random, 4) : order;
        publish_some(&site);
        upset(&site, (round % 4) ^ order);
        usleep(1000 * bxc_random_below(&site.random, 600));
    }

    /* The last cards have no faults, and show nothing until the server has found them. A reload is
     * how an operator says that the failing is over. */
    restart_cards(&site, "");
    assert_status(http_post(site.serve.port, "/api/reload", "{}"), 200);
    for (int i = 0; i < SIGNS; i++) {
        const char *path = formatted("/api/signs/sign%d", i + 1);

        serve_await(&site.serve, path, "values.free", formatted("%d", site.values[i]));
        for (double deadline = now_seconds() + 30;
             !exists(scratch(formatted("cards/sign%d/P000", i + 1))); usleep(20000)) {
            if (now_seconds() > deadline)
                fail_msg("sign%d has no program:\n%s", i + 1,
                         run("grep ' sign%d: ' '%s' | tail", i + 1, site.serve.log).out);
        }
        serve_await(&site.serve, path, "state", "online");
    }
    serve_stop(&site.serve);
    run_ok("bxc verify site.led --fleet signs.csv");

    const char *cards = sim_stop(&site.sim);
    assert_string_equal(json_at(cards, "totals.lit"), formatted("%d", SIGNS));
    for (int i = 0; i < SIGNS; i++)
        assert_string_equal(json_at(cards, formatted("cards.%d.live.0.text", i)),
                            formatted("free %d", site.values[i]));
    broker_stop(&site.broker);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_servers_split_a_fleet_and_the_topics_show_which_has_died),
        cmocka_unit_test(every_sign_ends_right_though_broker_cards_and_server_restart),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
