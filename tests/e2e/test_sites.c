/* The samples as whole sites, each run by one bxc serve: the car park from a broker, and the
 * weighbridge from its indicator. */
#include <string.h>
#include <unistd.h>

#include "tests/support/broker.h"
#include "tests/support/serve.h"
#include "tests/support/sim.h"
#include "tests/support/terminal.h"

#define CAR_PARK "\"$ROOT\"/samples/carpark.led"
#define WEIGHBRIDGE "\"$ROOT\"/samples/weighbridge.led"

/* The samples' live areas are calls of pictures, which mean nothing to a reader. This gives the
 * line that a card logs for an area when it is sent those values directly. */
static const char *logged_for(const char *card, const char *source, const char *values, int id)
{
    struct sim sim = sim_start("%s", card);

    run_ok("bxc live %s --to %s %s --once", source, sim.target, values);
    sim_stop(&sim);

    const char *line = strstr(read_text(sim.log), formatted("live %d: ", id));
    assert_non_null(line);
    return formatted("%.*s\n", (int)strcspn(line, "\n"), line);
}

/* ---- The car park */

static const char *count_logged(int width, int height, const char *free)
{
    return logged_for(formatted("--size %dx%d", width, height), CAR_PARK,
                      formatted("-D width=%d -D height=%d -D free=%s", width, height, free), 0);
}

TEST(the_car_park_runs_from_a_broker)
{
    struct sim east = sim_start("--size 128x32");
    struct sim west = sim_start("--size 224x64");
    struct sim visitors = sim_start("--size 80x32");
    struct broker broker = broker_start(0);

    run_ok("sed 's/127.0.0.1:5005,/%s,/; s/127.0.0.1:5006,/%s,/; s/127.0.0.1:5007,/%s,/' "
           "\"$ROOT\"/samples/signs.csv > signs.csv",
           east.target, west.target, visitors.target);
    broker_publish(&broker, "parking/east/free", "128", true);

    struct serve serve =
        serve_start(CAR_PARK " --fleet signs.csv --from '%s/parking/{sign}/{name}'", broker.url);
    await_text(east.log, count_logged(128, 32, "128"));
    broker_publish(&broker, "parking/west/free", "7", false);
    broker_publish(&broker, "parking/visitors/free", "0", false);
    await_text(west.log, count_logged(224, 64, "7"));
    await_text(visitors.log, count_logged(80, 32, "0"));

    broker_stop(&broker);
    broker_resume(&broker);
    broker_publish(&broker, "parking/east/free", "127", true);
    await_text(east.log, count_logged(128, 32, "127"));
    for (int i = 0; i < 3; i++)
        serve_await(&serve, "/api/signs", formatted("signs.%d.state", i), "online");
    serve_stop(&serve);
    broker_stop(&broker);

    struct sim *const cards[] = {&east, &west, &visitors};
    for (size_t i = 0; i < BXC_COUNT(cards); i++) {
        assert_contains(json_at(sim_stop(cards[i]), "cards.0.files"), "P000");
        assert_lacks(read_text(cards[i]->log), "warning");
    }
}

/* ---- The weighbridge */

#define SPEAKING_CARD "--model BX-6K3-YY"

struct weighbridge {
    struct sim sim;
    struct terminal_device indicator;
    const char *(*frame)(int kg, bool moving);
};

static const char *yaohua_frame(int kg, [[maybe_unused]] bool moving)
{
    const char *body = formatted("+%06d0", kg);
    int check = 0;

    for (const char *c = body; *c != '\0'; c++)
        check ^= *c;
    return formatted("\002%s%02X\003", body, check);
}

static const char *toledo_frame(int kg, bool moving)
{
    return formatted("\002*%c %6d     0\r", moving ? '8' : '0', kg);
}

/* The weight swings and then settles. The indicator repeats it until the card has shown it as
 * stable, and for some frames more. */
static void settle_at(const struct weighbridge *site, int kg, const char *logged)
{
    size_t seen = read_bytes(site->sim.log).size;
    double deadline = now_seconds() + 30;
    const char *frames = formatted("%s%s%s", site->frame(6000, true), site->frame(kg + 40, true),
                                   site->frame(kg, true));

    terminal_send(&site->indicator, frames);
    for (int more = 5; more > 0;
         more -= strstr(read_text(site->sim.log) + seen, logged) != nullptr) {
        if (now_seconds() > deadline)
            fail_msg("the card never logged %s%s", logged, read_text(site->sim.log));
        terminal_send(&site->indicator, site->frame(kg, false));
        usleep(50000);
    }
}

static const char *all_speech(const char *log)
{
    static const char label[] = "speaks: ";
    const char *speech = "";

    while ((log = strstr(log, label)) != nullptr) {
        log += strlen(label);
        speech = formatted("%s%.*s;", speech, (int)strcspn(log, "\n"), log);
    }
    return speech;
}

static void weigh_lorries(const char *format, const char *(*frame)(int kg, bool moving))
{
    static const int weights_kg[] = {12500, 0, 12500, 0, 31040};
    struct weighbridge site = {sim_start("--pty " SPEAKING_CARD), terminal_plug_in(format), frame};
    const char *logged[BXC_COUNT(weights_kg)];
    const char *plate = logged_for(SPEAKING_CARD, WEIGHBRIDGE, "-D plate=京A12345", 0);

    for (size_t i = 0; i < BXC_COUNT(weights_kg); i++)
        logged[i] = logged_for(SPEAKING_CARD, WEIGHBRIDGE,
                               formatted("-D weight=%d -D stable=1", weights_kg[i]), 1);

    struct serve serve = serve_start(WEIGHBRIDGE " --to %s --from %s:%s@1200 --interval 100ms",
                                     site.sim.target, format, site.indicator.path);
    serve_await(&serve, "/api/signs", "signs.0.state", "online");
    for (size_t i = 0; i < BXC_COUNT(weights_kg); i++) {
        settle_at(&site, weights_kg[i], logged[i]);

        /* The camera reads the first lorry's plate while it stands there. */
        if (i == 0)
            assert_status(http_post(serve.port, "/api/values", "{\"plate\": \"京A12345\"}"), 200);
        await_text(site.sim.log, plate);
    }
    serve_stop(&serve);
    sim_stop(&site.sim);
    terminal_unplug(&site.indicator);
    assert_string_equal(all_speech(read_text(site.sim.log)),
                        "重量12500公斤;重量12500公斤;重量31040公斤;");
    assert_lacks(read_text(site.sim.log), "warning");
}

TEST(each_lorry_is_spoken_once_by_the_indicators_flag)
{
    weigh_lorries("toledo", toledo_frame);
}

TEST(each_lorry_is_spoken_once_when_its_weight_stands_still)
{
    weigh_lorries("yaohua", yaohua_frame);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_car_park_runs_from_a_broker),
        cmocka_unit_test(each_lorry_is_spoken_once_by_the_indicators_flag),
        cmocka_unit_test(each_lorry_is_spoken_once_when_its_weight_stands_still),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
