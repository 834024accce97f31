/* The routes that the page uses. tests/web/ has the page itself. */
#include <stdlib.h>
#include <string.h>
#include <uv.h>

#include "tests/support/openapi.h"
#include "tests/support/serve.h"
#include "tests/support/sim.h"

#define SOURCE \
    "sign { model BX-6K3; size 128x32 }\n" \
    "font E000 { size 8x16; from \"DejaVu Sans Mono\" }\n" \
    "program { area { size 128x16; text \"${name}\" } }\n" \
    "live spaces { at 0,16; size 64x16; text \"${free:3}\" }\n" \
    "live lane { at 64,16; text \"${lane.way|-}\" }\n"

static struct sim sim;
static struct serve serve;

/* Holds the reply to the description of `route`. */
static const char *call(int status, const char *route, const char *path, const char *body)
{
    const char *method = body != nullptr ? "POST" : "GET";
    struct http_reply reply = http_request(serve.port, method, path, nullptr, body);

    assert_status(reply, status);
    openapi_check(openapi_operation(method, route), reply);
    return reply.body;
}

static const char *wall(int status, const char *query)
{
    return call(status, "/api/wall", formatted("/api/wall?%s", query), nullptr);
}

static const char *details(const char *sign, const char *member)
{
    return json_at(
        call(200, "/api/signs/{name}/details", formatted("/api/signs/%s/details", sign), nullptr),
        member);
}

static const char *preview(int status, const char *sign, const char *values)
{
    return call(status, "/api/signs/{name}/preview", formatted("/api/signs/%s/preview", sign),
                values);
}

/* The digits that end the names on the wall, in order. */
static const char *order(const char *query)
{
    const char *body = wall(200, query), *digits = "", *name;

    for (int i = 0;
         strncmp(name = json_at(body, formatted("tiles.%d.sign.name", i)), "sign", 4) == 0; i++)
        digits = formatted("%s%s", digits, name + 4);
    return digits;
}

/* Four signs, of which the third is dead. */
static void start_site(const char *source, const char *options)
{
    sim = sim_start("--count 4 --dead sign3");
    write_text("more.csv", "zone,title\nNorth,东门\nnorth,South gate\nsouth,a=b\n,西门\n");
    run_ok("tr -d '\\r' < '%s' | paste -d, - more.csv > signs.csv", sim.fleet);
    write_text("site.led", source);
    serve = serve_start("site.led --fleet signs.csv --timeout 500ms --interval 0 %s", options);
    serve_await(&serve, "/api/wall", "counts",
                "{\"all\":4,\"trouble\":1,\"updating\":0,\"well\":3}");
}

static const char *stop_site(void)
{
    serve_stop(&serve);
    return sim_stop(&sim);
}

static void await_new_tag(const char *sign, const char *old)
{
    for (int tries = 0; strcmp(details(sign, "tile.picture.tag"), old) == 0; tries++) {
        assert_true(tries < 600);
        uv_sleep(50);
    }
}

static const char *screen_in_base64(const char *sign)
{
    write_bytes("screen.png",
                http_get(serve.port, formatted("/api/signs/%s/screen.png", sign)).bytes);
    return run_ok("base64 -w0 screen.png").out;
}

TEST(the_page_allows_nothing_inline_and_nothing_from_elsewhere)
{
    write_text("site.led", "sign { size 64x16 }\nprogram { area { text \"a\" } }\n");
    serve = serve_start("site.led");

    const char *policy = http_header(http_get(serve.port, "/"), "Content-Security-Policy");
    assert_contains(policy, "default-src 'none'; script-src 'self'; style-src 'self';");
    assert_lacks(policy, "unsafe");
    assert_bytes(http_get(serve.port, "/web/wall-strings.js").bytes,
                 read_bytes("server/web/wall-strings.js"));
    call(404, "/web/{name}", "/web/site.led", nullptr);
    assert_string_equal(json_at(wall(200, ""), "total"), "0");
    serve_stop(&serve);
}

TEST(the_wall_is_searched_and_has_trouble_first)
{
    static const char *const cases[][2] = {
        {"", "3412"},
        {"group=trouble", "34"},
        {"group=well", "12"},
        {"group=updating", ""},
        {"first=1&count=2", "41"},
        {"first=4", ""},
        {"count=0", ""},
        {"search=NORTH", "12"},
        {"search=south", "32"},
        {"search=Zone%3Dsou", "3"},
        {"search=+north++gate+", "2"},
        {"search=%E9%97%A8", "41"},
        {"search=a%3Db", "3"},
        {"search=gn2", "2"},
        {"search=northern", ""},
        {"search=south&group=well", "2"},
    };

    start_site(SOURCE, "");
    assert_status(http_post(serve.port, "/api/signs/sign4/settings", "{\"power\": false}"), 200);
    serve_await(&serve, "/api/wall", "counts.trouble", "2");
    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_string_equal(order(cases[i][0]), cases[i][1]);
    assert_string_equal(json_at(wall(200, "search=south&count=0"), "counts.all"), "2");
    assert_string_equal(json_at(wall(200, "search=south&count=0"), "total"), "4");

    assert_contains(wall(400, "count=201"), "count: ");
    assert_contains(wall(400, "first=-1"), "first: ");
    assert_contains(wall(400, "group=truoble"), "did you mean 'trouble'");
    assert_contains(wall(400, "search=1+2+3+4+5+6+7+8+9"), "limit of 8 words");
    assert_contains(wall(400, formatted("search=%0401d", 0)), "limit of 400 bytes");
    stop_site();
}

TEST(details_tell_of_files_events_and_ages)
{
    start_site(SOURCE, "");
    assert_contains(details("sign1", "tile.columns"), "{\"name\":\"title\",\"value\":\"东门\"}");
    assert_lacks(details("sign4", "tile.columns"), "zone");
    assert_string_equal(details("sign1", "files.0.name"), "E000");
    assert_string_equal(details("sign1", "files.1.on_card"), "true");
    assert_string_equal(details("sign3", "files.1.on_card"), "false");
    assert_contains(details("sign1", "events"), "sending E000, P000");
    assert_string_equal(details("sign3", "events.0.level"), "warning");

    assert_status(http_post(serve.port, "/api/signs/sign1/values", "{\"free\": 1}"), 200);
    assert_contains(details("sign1", "ages_ms"), "free");
    assert_string_equal(details("sign2", "ages_ms"), "{}");
    call(404, "/api/signs/{name}/details", "/api/signs/gate/details", nullptr);
    stop_site();
}

TEST(a_tag_follows_the_clock_on_the_sign)
{
    start_site("sign { size 128x32 }\n"
               "font E000 { size 8x16; from \"DejaVu Sans Mono\" }\n"
               "program { area { text \"\\DS\" } }\n",
               "");
    await_new_tag("sign1", details("sign1", "tile.picture.tag"));
    stop_site();
}

static void check_that_a_preview_comes_true(const char *options)
{
    start_site(SOURCE, options);
    assert_status(http_post(serve.port, "/api/values", "{\"lane\": {\"way\": \"left\"}}"), 200);
    serve_await(&serve, "/api/signs/sign1", "state", "online");

    const char *promised = json_at(preview(200, "sign1", "{\"free\": 42}"), "png");
    assert_string_not_equal(json_at(preview(200, "sign1", "{\"free\": 777}"), "png"), promised);
    assert_string_equal(details("sign1", "tile.sign.values.free"), "null");

    const char *tag = details("sign1", "tile.picture.tag");
    assert_status(http_post(serve.port, "/api/signs/sign1/values", "{\"free\": 42}"), 200);
    for (int tries = 0; strcmp(screen_in_base64("sign1"), promised) != 0; tries++) {
        assert_true(tries < 600);
        uv_sleep(50);
    }
    assert_string_not_equal(details("sign1", "tile.picture.tag"), tag);
    assert_lacks(read_text(sim.log), ": 777");
    stop_site();
}

TEST(a_preview_sets_nothing_and_is_what_the_sign_then_shows)
{
    check_that_a_preview_comes_true("");
    check_that_a_preview_comes_true("--cover");
}

TEST(a_preview_warns_and_needs_no_card)
{
    start_site(SOURCE, "");

    const char *warnings =
        json_at(preview(200, "sign3", "{\"free\": 12345, \"fre\": 1}"), "warnings");
    assert_contains(warnings, "did you mean 'free'");
    assert_contains(warnings, "live spaces: ");
    assert_string_not_equal(json_at(preview(200, "sign3", "{}"), "png"), screen_in_base64("sign3"));
    preview(400, "sign1", "[1]");
    preview(404, "gate", "{}");
    stop_site();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_page_allows_nothing_inline_and_nothing_from_elsewhere),
        cmocka_unit_test(the_wall_is_searched_and_has_trouble_first),
        cmocka_unit_test(details_tell_of_files_events_and_ages),
        cmocka_unit_test(a_tag_follows_the_clock_on_the_sign),
        cmocka_unit_test(a_preview_sets_nothing_and_is_what_the_sign_then_shows),
        cmocka_unit_test(a_preview_warns_and_needs_no_card),
    };

    unsetenv("BXC_TOKEN");
    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
