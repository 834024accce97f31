/* bxc serve as a process: its start, its signals, its log, and its state file. The policy for one
 * sign is in tests/server/test_keeper.c. */
#include <signal.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "tests/support/serve.h"
#include "tests/support/sim.h"

#define PANEL "sign { model BX-6K3-YY; size 128x32 }\n"
#define PROGRAM(text) "program P000 { area { size 128x16; text \"" text "\" } }\n"
#define SPACES "live spaces { at 0,16; text \"free ${free}\" }\n"

static size_t count_of(const char *text, const char *part)
{
    size_t count = 0;

    for (; (text = strstr(text, part)) != nullptr; text++)
        count++;
    return count;
}

static void await_online(const struct serve *serve, size_t count)
{
    for (size_t i = 0; i < count; i++)
        serve_await(serve, "/api/signs", formatted("signs.%zu.state", i), "online");
}

static void post(const struct serve *serve, const char *path, const char *json)
{
    assert_status(http_post(serve->port, path, json), 200);
}

TEST(a_sign_gets_its_files_its_values_and_the_time)
{
    struct sim sim = sim_start("--at 2020-01-01T00:00");

    write_text("a.led", PANEL PROGRAM("Hello") SPACES);

    struct serve serve = serve_start("a.led --to %s", sim.target);
    await_online(&serve, 1);
    post(&serve, "/api/values", "{\"free\": 42}");
    await_text(sim.log, "free 42");

    const char *log = serve_stop(&serve);
    assert_contains(log, formatted("%s: sending P000\n", sim.target));
    assert_contains(log, formatted("%s: clock set; it was ", sim.target));
    assert_contains(log, formatted("%s: online\n", sim.target));
    run_ok("! grep -Ev '^20[0-9-]{8}T[0-9:]{8}[-+][0-9]{4} ' '%s'", serve.log);
    run_ok("bxc verify a.led --to %s", sim.target);
    assert_string_equal(json_at(sim_stop(&sim), "cards.0.live.0.text"), "free 42");
}

TEST(a_reload_touches_only_what_has_changed_and_nothing_after_an_error)
{
    struct sim sim = sim_start("--count 3");
    const char *rows = read_text(sim.fleet);

    write_text("b.led", PANEL PROGRAM("${title|Old}") SPACES);
    run_ok("head -3 '%s' > b.csv", sim.fleet);

    struct serve serve = serve_start("b.led --fleet b.csv");
    await_online(&serve, 2);
    post(&serve, "/api/values", "{\"free\": 1}");
    post(&serve, "/api/signs/sign2/values", "{\"free\": 2}");
    await_text(sim.log, "free 2");

    write_text("b.led", PANEL "program P000 { colour }\n");
    kill(serve.process.pid, SIGHUP);
    assert_contains(await_text(serve.log, "not reloaded, so nothing has changed"), "b.led:2:");
    post(&serve, "/api/signs/sign2/values", "{\"free\": 3}");
    await_text(sim.log, "free 3");

    /* The first sign goes, the second stays as it is, and the third comes. */
    write_text("b.led", PANEL PROGRAM("${title|Old}") SPACES);
    write_text("all.csv", rows);
    run_ok("sed 2d all.csv > b.csv");
    post(&serve, "/api/reload", "{}");
    await_text(serve.log, "reloaded: 1 added, 1 removed, 0 with new files");
    await_online(&serve, 2);
    await_text(sim.log, "live 0 deleted");
    serve_stop(&serve);

    const char *cards = sim_stop(&sim);
    assert_string_equal(json_at(cards, "cards.0.live"), "[]");
    assert_string_equal(json_at(cards, "cards.1.live.0.text"), "free 3");
    assert_string_equal(json_at(cards, "cards.2.live.0.text"), "free 1");
    assert_string_equal(json_at(cards, "totals.flash_writes"), "3");
}

TEST(sigterm_in_the_middle_of_an_upload_lights_the_screen)
{
    struct sim sim = sim_start("--baud 9600");

    write_text("c.led", PANEL "font O000 { from \"WenQuanYi Zen Hei\" }\n" PROGRAM("东门"));

    struct serve serve = serve_start("c.led --to %s@9600", sim.target);
    await_text(sim.log, "screen blanked");
    serve_await(&serve, "/api/signs", "signs.0.state", "updating");
    serve_stop(&serve);
    assert_string_equal(json_at(sim_stop(&sim), "cards.0.lit"), "true");
}

TEST(a_sign_that_is_away_holds_up_neither_the_start_nor_the_end)
{
    struct sim sim = sim_start("--count 2 --dead sign1");

    write_text("d.led", PANEL PROGRAM("Hello"));

    struct serve serve = serve_start("d.led --fleet '%s' --timeout 600s", sim.fleet);
    serve_await(&serve, "/api/signs/sign2", "state", "online");
    serve_stop(&serve);
    sim_stop(&sim);
}

TEST(with_no_signs_it_starts_even_on_a_source_with_errors)
{
    write_text("e.led", "program P000 { colour }\n");

    struct serve serve = serve_start("e.led");
    assert_string_equal(json_at(http_get(serve.port, "/api/signs").body, "signs"), "[]");
    assert_status(http_post(serve.port, "/api/reload", "{}"), 422);
    write_text("e.led", PANEL PROGRAM("Hello"));
    post(&serve, "/api/reload", "{}");
    assert_contains(serve_stop(&serve), "e.led:1:");
}

TEST(what_cannot_be_served_is_refused_at_the_start)
{
    static const struct {
        const char *arguments;
        int status;
        const char *words;
    } cases[] = {
        {"bad.led --to 127.0.0.1:1", 1, "bad.led:1:"},
        {"empty.led --to 127.0.0.1:1", 1, "no file and no live area"},
        {"missing.led --to 127.0.0.1:1", 1, "missing.led"},
        {"- --to 127.0.0.1:1", 2, "standard input"},
        {"f.led --to 127.0.0.1:1 --dry-run", 2, "no dry run"},
        {"f.led --to 127.0.0.1:1 --address FFFF", 2, "needs answers"},
        {"f.led --to 127.0.0.1:1 --only other", 1, "no sign matches 'other'"},
        {"f.led --to dial-in:GATE", 2, "needs --accept"},
        {"f.led --publish mqtt://127.0.0.1:1/a/+", 2, "no + or #"},
        {"f.led --state nowhere/state.json", 1, "nowhere/state.json"},
        {"f.led --state f.led", 1, "not a state file"},
    };

    write_text("f.led", PANEL PROGRAM("Hello"));
    write_text("empty.led", PANEL);
    write_text("bad.led", "program P000 { colour }\n");
    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct outcome outcome = run("bxc serve %s --listen 127.0.0.1:0", cases[i].arguments);

        assert_contains(outcome.err, cases[i].words);
        assert_exit(outcome, cases[i].status);
        assert_string_equal(outcome.out, "");
    }
    assert_string_equal(read_text(scratch("f.led")), PANEL PROGRAM("Hello"));
}

TEST(a_card_that_dials_in_is_kept_like_any_other)
{
    write_text("g.led", PANEL PROGRAM("Hello") SPACES);

    struct serve serve = serve_start("g.led --to dial-in:GATE --accept 127.0.0.1:0 -D free=5");
    run_ok("head -1 '%s' | grep '^accepting cards on'", serve.process.out_path);

    struct process card = start("bxc sim --dial %s --id GATE --gprs", serve.accepting);
    assert_contains(await_text(card.out_path, "free 5"), "stored P000");
    assert_contains(serve_stop(&serve), "dial-in:GATE: dialled in from 127.0.0.1:");
    finish(&card, SIGTERM);
}

/* ---- The state file */

#define WEIGHT \
    "live weight { size 128x16; stale 1h; text \"kg ${kg|--}\"\n" \
    "              when kg > 0 { speak \"weighs ${kg}\" } }\n"

TEST(values_outlast_a_kill_and_a_reload_and_are_spoken_once)
{
    struct sim sim = sim_start("--model BX-6K3-YY");
    const char *arguments = formatted("h.led --to %s --state h.json --interval 0s", sim.target);

    write_text("h.led", PANEL WEIGHT SPACES);

    struct serve serve = serve_start("%s", arguments);
    post(&serve, "/api/values", "{\"kg\": 900, \"free\": \"\\\"满\\\"\"}");
    await_text(sim.log, "weighs 900");
    await_text(scratch("h.json"), "900");
    finish(&serve.process, SIGKILL);
    run_ok("bxc ctl clear --to %s", sim.target);

    serve = serve_start("%s", arguments);
    await_online(&serve, 1);
    write_text("h.led", PANEL WEIGHT "live spaces { at 0,16; text \"left ${free}\" }\n");
    post(&serve, "/api/reload", "{}");
    await_text(sim.log, "left \"满\"");
    post(&serve, "/api/values", "{\"kg\": 1000}");
    serve_stop(&serve);
    assert_contains(read_text(scratch("h.json")), "1000");
    assert_int_equal(count_of(read_text(sim.log), "kg 900"), 2);
    assert_int_equal(count_of(read_text(sim.log), "weighs 900"), 1);
    assert_int_equal(count_of(read_text(sim.log), "weighs 1000"), 1);
    sim_stop(&sim);
}

TEST(a_value_that_went_stale_while_the_server_was_down_is_not_shown)
{
    struct sim sim = sim_start("--model BX-6K3-YY");

    write_text("j.led", PANEL WEIGHT SPACES);
    write_text("j.json", formatted("{\"bxc_state\": 1, \"saved_ms\": %lld000, \"values\": ["
                                   "{\"name\": \"kg\", \"text\": \"900\", \"age_ms\": 1860000},"
                                   "{\"name\": \"free\", \"text\": \"7\", \"age_ms\": 1860000}]}",
                                   (long long)time(nullptr) - 1800));

    struct serve serve = serve_start("j.led --to %s --state j.json", sim.target);
    await_text(sim.log, "free 7");
    serve_stop(&serve);
    assert_lacks(await_text(sim.log, "kg --"), "kg 900");
    sim_stop(&sim);
}

TEST(a_steady_feed_is_saved_seldom)
{
    struct sim sim = sim_start(" ");
    const char *saved = "";
    int write_count = 0;

    write_text("k.led", PANEL SPACES);

    struct serve serve = serve_start("k.led --to %s --state k.json", sim.target);
    double started = now_seconds();
    for (int i = 0; i < 120; i++, usleep(20000)) {
        const char *text = read_text(scratch("k.json"));

        write_count += strcmp(text, saved) != 0;
        saved = text;
        post(&serve, "/api/values", formatted("{\"free\": %d}", i));
    }
    assert_in_range(write_count, 1, 1 + 5 + (int)(now_seconds() - started) / 30);
    serve_stop(&serve);
    assert_string_equal(json_at(read_text(scratch("k.json")), "values.0.text"), "119");
    sim_stop(&sim);
}

TEST(a_damaged_state_file_is_put_aside_and_a_later_one_is_refused)
{
    static const char cut[] = "{\"bxc_state\": 1, \"saved_ms\": 17";
    static const char later[] = "{\"bxc_state\": 2}";

    write_text("i.led", PANEL SPACES);
    for (int i = 0; i < 2; i++) {
        write_text("i.json", cut);

        struct serve serve = serve_start("i.led --state i.json");
        assert_contains(serve_stop(&serve), "i.json is damaged");
        assert_string_equal(json_at(read_text(scratch("i.json")), "values"), "[]");
    }
    assert_string_equal(read_text(scratch("i.json.damaged")), cut);
    assert_string_equal(read_text(scratch("i.json.damaged-2")), cut);

    write_text("i.json", later);
    struct outcome outcome = run("bxc serve i.led --state i.json --listen 127.0.0.1:0");
    assert_exit(outcome, 1);
    assert_contains(outcome.err, "version 2, from a later bxc");
    assert_string_equal(read_text(scratch("i.json")), later);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sign_gets_its_files_its_values_and_the_time),
        cmocka_unit_test(a_reload_touches_only_what_has_changed_and_nothing_after_an_error),
        cmocka_unit_test(sigterm_in_the_middle_of_an_upload_lights_the_screen),
        cmocka_unit_test(a_sign_that_is_away_holds_up_neither_the_start_nor_the_end),
        cmocka_unit_test(with_no_signs_it_starts_even_on_a_source_with_errors),
        cmocka_unit_test(what_cannot_be_served_is_refused_at_the_start),
        cmocka_unit_test(a_card_that_dials_in_is_kept_like_any_other),
        cmocka_unit_test(values_outlast_a_kill_and_a_reload_and_are_spoken_once),
        cmocka_unit_test(a_value_that_went_stale_while_the_server_was_down_is_not_shown),
        cmocka_unit_test(a_steady_feed_is_saved_seldom),
        cmocka_unit_test(a_damaged_state_file_is_put_aside_and_a_later_one_is_refused),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
