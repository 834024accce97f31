/* The routes of a running bxc serve, with simulated cards. Every reply that call() gets is held to
 * openapi.json. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "server/http/api.h"
#include "tests/support/openapi.h"
#include "tests/support/serve.h"
#include "tests/support/sim.h"

#define TOKEN "s3cret-of-the-site"
#define SOURCE \
    "sign { model BX-6K3; size 128x32 }\n" \
    "font E000 { size 8x16; from \"DejaVu Sans Mono\" }\n" \
    "program { area { size 128x16; text \"Spaces\" } }\n" \
    "live spaces { at 0,16; color green; text \"${free}\" }\n"

/* Names that mean something in a URL, in JSON, in a metric's label or in printf. */
static const char *const odd_names[] = {"东门 1/2", "a\"b\\c", "100%25 %s?#&+", "values", ".."};

static struct sim sim;
static struct serve serve;

static struct http_reply call_with(const char *method, const char *path, const char *headers,
                                   const char *body)
{
    struct http_reply reply = http_request(serve.port, method, path, headers, body);
    struct bxc_route_match match;
    struct bxc_error error;

    assert_ok(bxc_route_find(bxc_routes, method, path, test_arena(), &match, &error), &error);
    assert_non_null(match.route);
    openapi_check(openapi_operation(method, match.route->path), reply);
    return reply;
}

static struct http_reply call(int status, const char *method, const char *path, const char *body)
{
    struct http_reply reply = call_with(method, path, serve.headers, body);

    assert_status(reply, status);
    return reply;
}

static const char *get(const char *path, const char *member)
{
    return json_at(call(200, "GET", path, nullptr).body, member);
}

static const char *refusal(int status, const char *method, const char *path, const char *body)
{
    return json_at(call(status, method, path, body).body, "error");
}

static void await_online(size_t count)
{
    for (size_t i = 0; i < count; i++)
        serve_await(&serve, "/api/signs", formatted("signs.%zu.state", i), "online");
}

static void start_site(size_t count)
{
    sim = sim_start("--count %zu", count);
    write_text("site.led", SOURCE);
    serve = serve_start("site.led --fleet '%s' --timeout 500ms", sim.fleet);
    await_online(count);
}

static void start_oddly_named_site(const char *options)
{
    struct bxc_buffer fleet = {};

    sim = sim_start("--count %zu", BXC_COUNT(odd_names));
    bxc_put_text(&fleet, "name,target\n");
    for (size_t i = 0; i < BXC_COUNT(odd_names); i++) {
        bxc_put_u8(&fleet, '"');
        for (const char *c = odd_names[i]; *c != '\0'; c++)
            bxc_put_fill(&fleet, *c, *c == '"' ? 2 : 1);
        bxc_put_format(&fleet, "\",%s",
                       run_ok("sed -n %zup '%s' | cut -d, -f2", i + 2, sim.fleet).out);
    }
    write_bytes("odd.csv", keep(&fleet));
    write_text("site.led", SOURCE);
    serve = serve_start("site.led --fleet odd.csv %s", options);
    await_online(BXC_COUNT(odd_names));
}

/* Gives the simulator's summary. */
static const char *stop_site(void)
{
    serve_stop(&serve);
    return sim_stop(&sim);
}

static const char *example_path(const struct bxc_route *route)
{
    const char *hole = strstr(route->path, "{name}");

    if (route->handle == bxc_api_get_page_file)
        return "/web/shell.js";
    return hole == nullptr ? route->path
                           : formatted("%.*ssign1%s", (int)(hole - route->path), route->path,
                                       hole + strlen("{name}"));
}

/* The description's example, or null. */
static const char *example_body(const struct bxc_route *route)
{
    const char *example = json_at(
        read_text("server/http/openapi.json"),
        formatted("paths.%s.post.requestBody.content.application/json.example", route->path));

    return example[0] == '{' ? example : nullptr;
}

/* ---- The description */

TEST(the_routes_and_their_description_list_each_other)
{
    size_t route_count = 0, operation_count = 0;
    json_t *paths = json_object_get(openapi_document(), "paths");

    for (const struct bxc_route *route = bxc_routes; route->path != nullptr;
         route++, route_count++) {
        const json_t *operation = openapi_operation(route->method, route->path);

        if (operation == nullptr)
            fail_msg("%s %s is not described", route->method, route->path);
        assert_int_equal(json_is_array(json_object_get(operation, "security")), route->public);
    }
    for (void *at = json_object_iter(paths); at != nullptr; at = json_object_iter_next(paths, at)) {
        const json_t *item = json_object_iter_value(at);

        operation_count +=
            json_object_size(item) - (json_object_get(item, "parameters") != nullptr);
    }
    assert_int_equal(operation_count, route_count);
}

TEST(every_route_answers_as_described_and_refuses_other_methods)
{
    start_site(1);
    for (const struct bxc_route *route = bxc_routes; route->path != nullptr; route++) {
        const char *path = example_path(route);
        bool gets = strcmp(route->method, "GET") == 0;
        struct http_reply reply = call_with(route->method, path, nullptr, example_body(route));

        /* No example can know the source's version, or a plan's number. */
        if (reply.status != MHD_HTTP_UPGRADE_REQUIRED &&
            (reply.status != MHD_HTTP_CONFLICT || strstr(path, "/editor/") == nullptr))
            assert_status(reply, 200);

        struct http_reply head = http_request(serve.port, "HEAD", path, nullptr, nullptr);
        assert_status(head, gets ? reply.status : 405);
        if (gets)
            assert_string_equal(http_header(head, "Content-Type"),
                                http_header(reply, "Content-Type"));

        struct http_reply other = http_request(serve.port, "DELETE", path, nullptr, nullptr);
        assert_status(other, 405);
        assert_string_equal(http_header(other, "Allow"), gets ? "GET, HEAD" : "POST");
    }
    assert_bytes(call(200, "GET", "/api/openapi.json", nullptr).bytes,
                 read_bytes("server/http/openapi.json"));
    stop_site();
}

TEST(what_is_not_there_is_a_404_that_says_so)
{
    static const char *const paths[] = {
        "/api",      "/api/signs/",    "/api/signs/sign1/x",  "/api%2Fsigns",
        "//healthz", "/../etc/passwd", "/a/b/c/d/e/f/g/h/i/j"};

    start_site(1);
    for (size_t i = 0; i < BXC_COUNT(paths); i++) {
        struct http_reply reply = http_get(serve.port, paths[i]);

        assert_status(reply, 404);
        assert_contains(json_at(reply.body, "error"), paths[i]);
    }
    assert_contains(refusal(404, "GET", "/api/signs/gate", nullptr), "no sign named 'gate'");
    assert_contains(refusal(404, "GET", "/api/signs/%FF%1B/screen.png", nullptr), "\uFFFD");
    call(404, "POST", "/api/signs/gate/values", "{\"free\": 1}");
    call(404, "POST", "/api/signs/gate/settings", "{\"power\": true}");
    assert_status(http_get(serve.port, "/api/signs/sign1%00x"), 400);
    stop_site();
}

/* ---- Signs and values */

TEST(a_sign_tells_where_it_is_and_when_it_was_heard)
{
    time_t before = time(nullptr);

    setenv("TZ", "CST-8", 1);
    start_site(2);
    unsetenv("TZ");
    assert_string_equal(get("/api/signs", "signs.1.name"), "sign2");
    assert_string_equal(get("/api/signs/SIGN1?x=y", "target"), sim.target);
    assert_string_equal(get("/api/signs/sign1", "error"), "null");
    assert_string_equal(get("/api/signs/sign1", "values"), "{\"free\":null}");

    struct tm seen = {};
    assert_non_null(strptime(get("/api/signs/sign1", "last_seen"), "%Y-%m-%dT%H:%M:%SZ", &seen));
    assert_in_range(timegm(&seen), before - 1, time(nullptr) + 1);
    stop_site();
}

TEST(values_reach_every_card_or_one)
{
    start_site(3);
    call(200, "POST", "/api/values", "{\"free\": 10}");
    call(200, "POST", "/api/values", "{\"sign\": \"sign2\", \"free\": 20}");
    call(200, "POST", "/api/signs/sign3/values", "{\n  \"free\": \"\\\"3\\\"\"\n}\n");
    assert_string_equal(get("/api/signs", "signs.2.values.free"), "\"3\"");

    const char *cards = stop_site();
    assert_contains(json_at(cards, "cards.0.live.0.text"), "10");
    assert_contains(json_at(cards, "cards.1.live.0.text"), "20");
    assert_contains(json_at(cards, "cards.2.live.0.text"), "\"3\"");
}

TEST(bad_values_are_refused_and_unused_ones_are_warned_of)
{
    static const char *const bad[] = {"",
                                      "free=7",
                                      "[7]",
                                      "7",
                                      "{\"free\": 7",
                                      "{\"free\": \"\xff\"}",
                                      "{\"sign\": \"gate\", \"free\": 7}"};
    struct bxc_buffer many = {};

    start_site(1);
    for (size_t i = 0; i < BXC_COUNT(bad); i++)
        call(400, "POST", "/api/values", bad[i]);
    call(413, "POST", "/api/values", formatted("{\"free\": 7}%65536s", ""));
    assert_string_equal(get("/api/signs/sign1", "values.free"), "null");

    for (int i = 0; i < 100; i++)
        bxc_put_format(&many, "\"fre%d\": 1, ", i);

    const char *taken =
        call(200, "POST", "/api/values", formatted("{%s\"free\": 8}", keep(&many).data)).body;
    assert_contains(json_at(taken, "warnings.0"), "did you mean 'free'");
    assert_string_equal(json_at(taken, "warnings.20"), "and 80 more");
    assert_string_equal(get("/api/signs/sign1", "values.free"), "8");
    stop_site();
}

TEST(odd_names_stay_text_in_paths_json_and_labels)
{
    start_oddly_named_site("");
    for (size_t i = 0; i < BXC_COUNT(odd_names); i++) {
        const char *path = formatted("/api/signs/%s", http_escaped(odd_names[i]));

        call(200, "POST", formatted("%s/values", path), formatted("{\"free\": %zu}", i));
        assert_string_equal(get(path, "name"), odd_names[i]);
        assert_string_equal(get("/api/signs", formatted("signs.%zu.values.free", i)),
                            formatted("%zu", i));
    }

    const char *metrics = call(200, "GET", "/metrics", nullptr).body;
    assert_contains(metrics, "\nbxc_sign_up{sign=\"东门 1/2\"} 1\n");
    assert_contains(metrics, "\nbxc_sign_state{sign=\"a\\\"b\\\\c\",state=\"online\"} 1\n");
    assert_contains(metrics, "\nbxc_sign_uploads_total{sign=\"100%25 %s?#&+\"} 1\n");
    assert_contains(metrics, "\nbxc_signs{state=\"online\"} 5\n");
    assert_contains(metrics, "\nbxc_values_total 5\n");
    stop_site();
}

TEST(promtool_finds_nothing_wrong_with_the_metrics)
{
    need_program("promtool");
    start_oddly_named_site(formatted("--from 'lines:%s'", scratch("\"absent\"")));
    write_text("metrics", call(200, "GET", "/metrics", nullptr).body);
    stop_site();
    assert_contains(read_text(scratch("metrics")), "/\\\"absent\\\"\"} 0\n");
    run_ok("promtool check metrics < metrics");
}

TEST(a_card_that_dials_in_is_a_stranger_until_the_fleet_has_it)
{
    write_text("site.led", SOURCE);
    write_text("dialling.csv", "name,target\nknown,dial-in:KNOWN\n");
    serve = serve_start("site.led --fleet dialling.csv --accept 127.0.0.1:0");
    assert_string_equal(get("/api/signs", "strangers"), "[]");

    struct process card = start("bxc sim --dial %s --id NEWCOMER001 --gprs", serve.accepting);
    serve_await(&serve, "/api/signs", "strangers.0.id", "NEWCOMER001");
    assert_string_equal(get("/api/signs", "strangers.0.kind"), "gprs");
    assert_contains(call(200, "GET", "/metrics", nullptr).body, "\nbxc_strangers 1\n");

    write_text("dialling.csv", "name,target\nnew,dial-in:NEWCOMER001\n");
    call(200, "POST", "/api/reload", nullptr);
    await_online(1);
    assert_string_equal(get("/api/signs", "strangers"), "[]");
    assert_string_equal(get("/api/signs/new", "target"), "dial-in:NEWCOMER001");
    serve_stop(&serve);
    finish(&card, SIGTERM);
}

/* ---- The screen */

static void await_screen(const char *path, struct bxc_bytes expected)
{
    double deadline = now_seconds() + 30;

    while (!bxc_bytes_equal(call(200, "GET", path, nullptr).bytes, expected)) {
        assert_true(now_seconds() < deadline);
        usleep(20000);
    }
}

static struct bxc_bytes preview(const char *arguments)
{
    run_ok("bxc preview %s -o expected.png", arguments);
    return read_bytes(scratch("expected.png"));
}

TEST(the_screen_is_what_the_card_has_taken_and_not_what_it_is_yet_to_get)
{
    const char *path = "/api/signs/sign1/screen.png";

    start_site(1);
    call(200, "POST", "/api/values", "{\"free\": 42}");
    await_screen(path, preview("site.led -D free=42"));
    await_screen(formatted("%s?scale=1", path), preview("site.led -D free=42 --scale 1"));
    assert_contains(refusal(400, "GET", formatted("%s?scale=33", path), nullptr), "scale");

    kill(sim.process.pid, SIGSTOP);
    call(200, "POST", "/api/values", "{\"free\": 43}");
    assert_bytes(call(200, "GET", path, nullptr).bytes, preview("site.led -D free=42"));
    kill(sim.process.pid, SIGCONT);
    await_screen(path, preview("site.led -D free=43"));

    write_text("dark.led", "sign { size 128x32 }\nprogram { area { text \" \" } }\n");
    call(200, "POST", "/api/signs/sign1/settings", "{\"power\": false}");
    await_screen(path, preview("dark.led"));
    stop_site();
}

/* ---- Settings and reloads */

TEST(settings_reach_the_card_and_wrong_ones_do_not)
{
    static const struct {
        const char *body, *words;
    } bad[] = {
        {"", "not JSON"},
        {"{}", "must be an object such as"},
        {"[true]", "must be an object such as"},
        {"{\"power\": 1}", "true or false"},
        {"{\"power\": true, \"power\": false}", "duplicate"},
        {"{\"power\": true, \"brightness\": 16}", "from 0 to 15"},
        {"{\"brightness\": -1}", "from 0 to 15"},
        {"{\"brightness\": 2.5}", "whole number"},
        {"{\"brightness\": \"9\"}", "whole number"},
        {"{\"power\": true, \"bright\": 3}", "'bright' is no setting"},
    };
    const char *path = "/api/signs/sign1/settings";

    start_site(2);
    call(200, "POST", path, "{\"power\": false, \"brightness\": 9.0}");
    for (size_t i = 0; i < BXC_COUNT(bad); i++)
        assert_contains(refusal(400, "POST", path, bad[i].body), bad[i].words);
    serve_await(&serve, "/api/signs/sign1", "notices.0.kind", "off");
    assert_string_equal(get("/api/signs/sign1", "power"), "false");
    assert_string_equal(get("/api/signs/sign1", "brightness"), "9");

    const char *cards = stop_site();
    assert_string_equal(json_at(cards, "cards.0.lit"), "false");
    assert_string_equal(json_at(cards, "cards.0.brightness"), "9");
    assert_string_equal(json_at(cards, "cards.1.lit"), "true");
}

TEST(a_card_that_is_slow_to_take_settings_holds_up_no_other_request)
{
    sim = sim_start(" ");
    write_text("site.led", SOURCE);
    serve = serve_start("site.led --to %s --timeout 20s", sim.target);
    await_online(1);
    kill(sim.process.pid, SIGSTOP);

    const char *request = formatted("POST /api/signs/%s/settings HTTP/1.1\r\nHost: localhost\r\n"
                                    "Content-Type: application/json\r\nContent-Length: 16\r\n\r\n"
                                    "{\"brightness\":3}",
                                    sim.target);
    int waiting = http_connect(serve.port), impatient = http_connect(serve.port);
    assert_true(http_send(waiting, request) && http_send(impatient, request));
    call(200, "GET", "/healthz", nullptr);
    close(impatient);
    call(200, "GET", "/api/signs", nullptr);

    kill(sim.process.pid, SIGCONT);
    assert_status(http_receive(waiting, false), 200);
    close(waiting);
    assert_string_equal(json_at(stop_site(), "cards.0.brightness"), "3");
}

TEST(a_sign_that_was_never_heard_says_why_and_takes_no_settings)
{
    sim = sim_start("--dead sign1");
    write_text("site.led", "live spaces { size 64x16; text \"${free}\" }\n");
    serve = serve_start("site.led --fleet '%s' --timeout 50ms --retries 0", sim.fleet);
    serve_await(&serve, "/api/signs/sign1", "state", "offline");
    assert_string_equal(get("/api/signs/sign1", "last_seen"), "null");
    assert_contains(refusal(502, "POST", "/api/signs/sign1/settings", "{\"power\": true}"),
                    "offline");
    assert_contains(refusal(409, "GET", "/api/signs/sign1/screen.png", nullptr), "no size");
    assert_contains(call(200, "GET", "/metrics", nullptr).body,
                    "\nbxc_sign_up{sign=\"sign1\"} 0\n");
    call(200, "GET", "/healthz", nullptr);
    stop_site();
}

TEST(a_reload_tells_what_changed_or_what_is_wrong)
{
    start_site(2);
    write_text("site.led", SOURCE "program P001 { area { colour purple } }\n");
    const char *refused = call(422, "POST", "/api/reload", nullptr).body;
    assert_string_equal(json_at(refused, "diagnostics.0.line"), "5");
    assert_contains(json_at(refused, "error"), "site.led:5:");

    write_text("site.led", SOURCE "program P001 { area { size 128x16; text \"New\" } }\n");
    run_ok("cp '%s' good.csv && echo 'third,,1' >> '%s'", sim.fleet, sim.fleet);
    refused = call(422, "POST", "/api/reload", "{}").body;
    assert_string_equal(json_at(refused, "errors"), "1");
    assert_contains(json_at(refused, "diagnostics.0.message"), ".csv:4");
    assert_string_equal(get("/api/signs", "signs.1.name"), "sign2");

    run_ok("head -n 2 good.csv > '%s'", sim.fleet);
    const char *done = call(200, "POST", "/api/reload", nullptr).body;
    assert_string_equal(json_at(done, "removed"), "1");
    assert_string_equal(json_at(done, "changed"), "1");
    call(404, "GET", "/api/signs/sign2", nullptr);
    await_text(sim.log, "stored P001");
    stop_site();
}

/* ---- Who may come in */

TEST(on_loopback_a_browser_cannot_be_turned_against_the_signs)
{
    static const struct {
        int status;
        const char *headers;
    } cases[] = {
        {403, "Host: rebound.example.com\r\n"},
        {403, "Origin: http://example.com\r\n"},
        {403, "Origin: null\r\n"},
        {415, "Content-Type: text/plain\r\n"},
        {415, "Content-Type: application/x-www-form-urlencoded\r\n"},
        {415, "Content-Type: multipart/form-data; boundary=x\r\n"},
    };

    start_site(1);
    for (const struct bxc_route *route = bxc_routes; route->path != nullptr; route++) {
        bool posts = strcmp(route->method, "POST") == 0;

        for (size_t i = 0; i < BXC_COUNT(cases) && (posts || cases[i].status == 403); i++)
            assert_status(call_with(route->method, example_path(route), cases[i].headers,
                                    posts ? "{\"free\": 1}" : nullptr),
                          cases[i].status);
    }
    assert_string_equal(get("/api/signs/sign1", "values.free"), "null");
    assert_status(call_with("POST", "/api/values",
                            formatted("Origin: http://%s\r\n", serve.address), "{\"free\": 1}"),
                  200);

    const char *first = strstr(read_text(serve.log), "refused a request from 127.0.0.1: Host");
    assert_non_null(first);
    assert_lacks(first + 1, "refused a request");
    stop_site();
}

TEST(with_a_token_only_the_page_and_the_health_check_are_open)
{
    setenv("BXC_TOKEN", TOKEN, 1);
    start_site(1);
    unsetenv("BXC_TOKEN");
    for (const struct bxc_route *route = bxc_routes; route->path != nullptr; route++) {
        const char *path = example_path(route);
        bool open = strcmp(path, "/") == 0 || strncmp(path, "/web/", 5) == 0 ||
                    strcmp(path, "/healthz") == 0;
        struct http_reply wrong =
            call_with(route->method, path, "Authorization: Bearer " TOKEN "x\r\n", nullptr);

        assert_status(wrong, open ? 200 : 401);
        assert_contains(http_header(wrong, "WWW-Authenticate"), open ? "(missing)" : "Bearer");
        assert_status(
            call_with(route->method, formatted("%s?access_token=" TOKEN, path), nullptr, nullptr),
            open ? 200 : 401);
        assert_int_not_equal(call_with(route->method, path, serve.headers, nullptr).status, 401);
    }
    assert_status(http_get(serve.port, "/api/absent"), 401);
    assert_lacks(serve_stop(&serve), TOKEN);
    sim_stop(&sim);
}

/* It is refused before it opens any socket. */
TEST(beyond_loopback_it_does_not_start_without_a_token)
{
    write_text("site.led", SOURCE);

    struct outcome outcome =
        run("BXC_TOKEN= timeout 30 bxc serve site.led --listen 192.0.2.7:8050");
    assert_exit(outcome, 2);
    assert_contains(outcome.err, "set BXC_TOKEN");
    assert_string_equal(outcome.out, "");
}

TEST(a_port_that_is_taken_or_misspelt_is_an_error)
{
    write_text("site.led", SOURCE);
    serve = serve_start("site.led");
    assert_string_equal(get("/api/signs", "signs"), "[]");

    struct outcome taken = run("bxc serve site.led --listen %s", serve.address);
    assert_exit(taken, 1);
    assert_contains(taken.err, "already in use");
    assert_exit(run("bxc serve site.led --listen 127.0.0.1:99999"), 2);
    serve_stop(&serve);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_routes_and_their_description_list_each_other),
        cmocka_unit_test(every_route_answers_as_described_and_refuses_other_methods),
        cmocka_unit_test(what_is_not_there_is_a_404_that_says_so),
        cmocka_unit_test(a_sign_tells_where_it_is_and_when_it_was_heard),
        cmocka_unit_test(values_reach_every_card_or_one),
        cmocka_unit_test(bad_values_are_refused_and_unused_ones_are_warned_of),
        cmocka_unit_test(odd_names_stay_text_in_paths_json_and_labels),
        cmocka_unit_test(promtool_finds_nothing_wrong_with_the_metrics),
        cmocka_unit_test(a_card_that_dials_in_is_a_stranger_until_the_fleet_has_it),
        cmocka_unit_test(the_screen_is_what_the_card_has_taken_and_not_what_it_is_yet_to_get),
        cmocka_unit_test(settings_reach_the_card_and_wrong_ones_do_not),
        cmocka_unit_test(a_card_that_is_slow_to_take_settings_holds_up_no_other_request),
        cmocka_unit_test(a_sign_that_was_never_heard_says_why_and_takes_no_settings),
        cmocka_unit_test(a_reload_tells_what_changed_or_what_is_wrong),
        cmocka_unit_test(on_loopback_a_browser_cannot_be_turned_against_the_signs),
        cmocka_unit_test(with_a_token_only_the_page_and_the_health_check_are_open),
        cmocka_unit_test(beyond_loopback_it_does_not_start_without_a_token),
        cmocka_unit_test(a_port_that_is_taken_or_misspelt_is_an_error),
    };

    unsetenv("BXC_TOKEN");
    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
