/* The editor's routes, on a running bxc serve. Every reply is held to openapi.json. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "server/editor/editor.h"
#include "tests/support/openapi.h"
#include "tests/support/recode.h"
#include "tests/support/serve.h"
#include "tests/support/sim.h"

#define SIGN "sign { size 64x16 }\n"
#define HELLO SIGN "program { area { text \"Hello\" } }\n"

static struct serve serve;

static const char *call(int status, const char *route, const char *body)
{
    const char *method = body != nullptr ? "POST" : "GET",
               *path = formatted("/api/editor/%s", route);
    struct http_reply reply = http_request(serve.port, method, path, nullptr, body);

    assert_status(reply, status);
    openapi_check(openapi_operation(method, path), reply);
    return reply.body;
}

/* `more` is further members, each after a comma. */
static const char *with_text(const char *text, const char *more)
{
    json_t *string = json_string(text);
    char *quoted = json_dumps(string, JSON_ENCODE_ANY);
    const char *body = formatted("{\"text\": %s%s}", quoted, more);

    free(quoted);
    json_decref(string);
    return body;
}

static const char *draft(const char *text, const char *more)
{
    return call(200, "draft", with_text(text, more));
}

static const char *version(void)
{
    return formatted("\"version\": \"%s\"", json_at(call(200, "source", nullptr), "version"));
}

static const char *save(int status, const char *text)
{
    return call(status, "save", with_text(text, formatted(", %s", version())));
}

static const char *plan(int status)
{
    return call(status, "plan", formatted("{%s}", version()));
}

static const char *deploy(int status, const char *planned)
{
    return call(status, "deploy", formatted("{\"plan\": %s}", json_at(planned, "plan")));
}

static void start_alone(const char *text)
{
    write_text("site/sign.led", text);
    serve = serve_start("site/sign.led");
}

/* ---- The file */

TEST(a_save_keeps_the_encoding_the_mark_and_the_line_ends)
{
    static const char before[] = SIGN "# 欢迎光临\n", after[] = SIGN "# 欢迎光临\n# 谢谢惠顾\n";

    start_alone("");
    for (const struct saved_form *form = saved_forms; form->encoding != nullptr; form++) {
        const char *path = write_bytes("site/sign.led", saved_as(before, form));

        assert_string_equal(json_at(call(200, "source", nullptr), "text"), before);

        const char *saved = json_at(save(200, after), "version");
        assert_bytes(read_bytes(path), saved_as(after, form));
        assert_contains(version(), saved);
    }
    serve_stop(&serve);
}

TEST(text_that_the_old_form_cannot_hold_is_saved_as_marked_utf8)
{
    static const char *const rows[][2] = {
        {"# \xBB\xB6\xD3\xAD\xB9\xE2\xC1\xD9\r\n", "# 欢迎 한\n"},
        {"# plain\r\n", "# Ч\n"}, /* with no mark, its bytes might be a hanzi in GBK */
    };

    start_alone("");
    for (size_t i = 0; i < BXC_COUNT(rows); i++) {
        const char *path = write_text("site/sign.led", rows[i][0]), *text = rows[i][1];

        assert_string_equal(json_at(save(200, text), "encoding"), "UTF-8");
        assert_string_equal(read_text(path),
                            formatted("\xEF\xBB\xBF%.*s\r\n", (int)strlen(text) - 1, text));
    }
    serve_stop(&serve);
}

TEST(control_characters_and_mixed_line_ends_survive_a_visit)
{
    start_alone("# \x7F \xC2\x85 \u202E \u200B \x1B 中文\r\n# two\n");

    const char *text = json_at(call(200, "source", nullptr), "text");
    assert_string_equal(text, "# \x7F \xC2\x85 \u202E \u200B \x1B 中文\n# two\n");
    save(200, text);
    assert_contains(read_text(scratch("site/sign.led")), "中文\r\n# two\n");
    write_text("site/sign.led", "# \xFF\xFF\xFF");
    assert_contains(call(422, "source", nullptr), "--encoding");
    serve_stop(&serve);
}

TEST(a_save_is_refused_if_the_file_has_changed)
{
    start_alone(HELLO);

    const char *old = version();
    const char *path = write_text("site/sign.led", "# theirs\n");
    assert_contains(call(409, "save", with_text("# mine\n", formatted(", %s", old))),
                    "changed on disk");
    call(409, "plan", formatted("{%s}", old));
    assert_string_equal(read_text(path), "# theirs\n");
    serve_stop(&serve);
}

TEST(it_starts_on_a_source_with_mistakes_or_none_yet)
{
    start_alone("sign { size");
    assert_string_equal(json_at(call(200, "source", nullptr), "text"), "sign { size");
    serve_stop(&serve);

    serve = serve_start("site/new.led");
    assert_string_equal(json_at(call(200, "source", nullptr), "exists"), "false");
    assert_string_equal(json_at(draft(HELLO, ""), "show.width"), "64");
    save(200, HELLO);
    assert_string_equal(read_text(scratch("site/new.led")), HELLO);
    serve_stop(&serve);
    assert_exit(run("bxc serve absent/new.led --listen 127.0.0.1:0"), 1);
}

/* ---- Drafts */

TEST(a_draft_gives_its_mistakes_with_their_places)
{
    start_alone(HELLO);
    write_text("site/part.led", "\nlive a { colour puce; text \"a\" }\n");

    const char *reply = draft("# 门\nsine { }\ninclude \"part.led\"\n", "");
    assert_string_equal(json_at(reply, "diagnostics.1.line"), "2");
    assert_string_equal(json_at(reply, "diagnostics.1.from"), "6");
    assert_string_equal(json_at(reply, "diagnostics.1.to"), "10");
    assert_string_equal(json_at(reply, "diagnostics.0.path"), "site/part.led");
    assert_string_equal(json_at(reply, "diagnostics.0.from"), "(missing)");
    assert_string_equal(json_at(reply, "show"), "(missing)");
    assert_string_equal(read_text(scratch("site/sign.led")), HELLO);
    serve_stop(&serve);
}

TEST(a_draft_says_why_an_area_cannot_be_moved)
{
    start_alone(HELLO);
    write_text("site/area.led", "area { at 0,8; size 8x8 }");
    write_text("site/place.led", "at 16,0");

    const char *reply = draft(SIGN "program { include \"area.led\"\n"
                                   "area { include \"place.led\"; size 8x8 }\n"
                                   "area { at ${x|32},0 } }",
                              "");
    assert_string_equal(json_at(reply, "areas.0.block.path"), "site/area.led");
    assert_string_equal(json_at(reply, "areas.0.size.lock"), "included");
    assert_string_equal(json_at(reply, "areas.1.at.path"), "site/place.led");
    assert_string_equal(json_at(reply, "areas.1.size.lock"), "(missing)");
    assert_string_equal(json_at(reply, "areas.2.at.lock"), "variable");
    assert_string_equal(json_at(reply, "areas.2.width"), "32");
    serve_stop(&serve);
}

TEST(the_show_has_the_pixels_of_bxc_preview)
{
    static const char text[] = "font O000 { from \"WenQuanYi Zen Hei\" }\n"
                               "sign { size 128x32 }\n"
                               "program { area { size 128x16; text \"欢迎 \\DH:\\DM\" } }\n"
                               "live a { at 0,16; color green; text \"${who}\" }\n";

    start_alone(text);
    write_text("strip.txt", json_at(draft(text, ", \"at\": \"2026-03-04T05:06\", \"values\": "
                                                "{\"who\": \"王先生\"}"),
                                    "show.png"));
    run_ok("bxc preview site/sign.led --at 2026-03-04T05:06 -D who=王先生 --scale 1 -o real.png && "
           "base64 -d strip.txt | cmp - real.png");
    serve_stop(&serve);
}

TEST(the_show_moves_and_follows_the_time_and_the_program)
{
    static const char text[] = SIGN "program P001 { hours 22:00..06:00; area { effect scroll-left; "
                                    "hold 0s; text \"Good night all\" } }\n"
                                    "program P002 { hours 08:00..09:00; area { text \"Day\" } }\n";

    start_alone(HELLO);

    const char *night = draft(text, ", \"at\": \"2026-03-04T03:00\"");
    assert_string_equal(json_at(night, "show.frames.1.program"), "P001"); /* and not its part */
    assert_string_not_equal(
        json_at(draft(text, ", \"at\": \"2026-03-04T03:00\", \"from_ms\": 500"), "show.png"),
        json_at(night, "show.png"));
    assert_string_equal(
        json_at(draft(text, ", \"at\": \"2026-03-04T12:00\""), "show.frames.0.program"), "");
    assert_string_equal(json_at(draft(text, ", \"program\": \"P002\""), "show.frames"),
                        "[{\"duration_ms\":1000,\"program\":\"P002\"}]");
    serve_stop(&serve);
}

/* Gives the socket, without waiting for the reply. */
static int begin_post(const char *route, const char *body)
{
    int fd = http_connect(serve.port);

    http_send(fd, formatted("POST /api/editor/%s HTTP/1.1\r\nHost: 127.0.0.1\r\n"
                            "Content-Type: application/json\r\nContent-Length: %zu\r\n\r\n%s",
                            route, strlen(body), body));
    return fd;
}

TEST(the_server_answers_and_stops_in_order_while_the_editor_is_at_work)
{
    start_alone(HELLO);
    write_text("site/sign.led", "font O000 { size 32x32; from \"WenQuanYi Zen Hei\" }");

    const char *body = formatted("{%s}", version());
    int sockets[] = {begin_post("plan", body), begin_post("draft", with_text(HELLO, "")),
                     begin_post("plan", body)};
    close(sockets[1]);
    assert_status(http_get(serve.port, "/healthz"), 200);
    serve_stop(&serve);
    close(sockets[0]);
    close(sockets[2]);
}

TEST(of_many_drafts_at_once_the_newest_is_drawn_and_none_is_lost)
{
    enum { COUNT = 30 };
    const char *body = with_text(SIGN "live a { typeface \"DejaVu Sans\"; text \"${a}\" }", "");
    int sockets[COUNT], drawn_count = 0;

    start_alone(HELLO);
    for (size_t i = 0; i < COUNT; i++)
        sockets[i] = begin_post("draft", body);
    for (size_t i = 0; i < COUNT; i++) {
        struct http_reply reply = http_receive(sockets[i], false);

        drawn_count += reply.status == 200;
        if (reply.status != 200)
            assert_contains(reply.body, "a newer draft");
        close(sockets[i]);
    }
    assert_true(drawn_count >= 2); /* the first, which had begun, and the last to come */
    serve_stop(&serve);
}

TEST(bad_requests_are_refused_with_the_cause)
{
    static const char *const rows[][2] = {
        {"[", "not JSON"},
        {"{}", "text"},
        {"{\"text\": \"a\\u0000\"}", "not JSON"},
        {"{\"text\": \"a\\r\\n\"}", "line"},
        {"{\"text\": \"\", \"sing\": \"a\"}", "sing"},
        {"{\"text\": \"\", \"at\": \"noon\"}", "at: "},
        {"{\"text\": \"\", \"from_ms\": -1}", "from_ms"},
        {"{\"text\": \"\", \"values\": {\"a\": 1}}", "'a' must be a string"},
    };

    start_alone(HELLO);
    for (size_t i = 0; i < BXC_COUNT(rows); i++)
        assert_contains(call(400, "draft", rows[i][0]), rows[i][1]);
    assert_contains(
        call(400, "draft", with_text(formatted("%*s", BXC_EDITOR_MAX_TEXT_BYTES + 1, ""), "")),
        "1 MiB");
    call(404, "draft", with_text("", ", \"sign\": \"gate\""));
    call(400, "save", with_text("", ""));
    assert_contains(json_at(draft("sign { size 8192x8192 }", ""), "notes"), "too large to draw");
    serve_stop(&serve);
}

/* ---- The folder */

TEST(a_name_outside_the_folder_is_neither_drawn_nor_saved_nor_deployed)
{
    static const char *const texts[] = {
        "include \"../secret.led\"",
        "include \"link.led\"",
        "when zone = later { pictures T000 { picture a \"../secret.led\" } }",
    };

    write_text("secret.led", "hidden-words\n");
    start_alone(HELLO);
    assert_int_equal(symlink("../secret.led", scratch("site/link.led")), 0);
    for (size_t i = 0; i < BXC_COUNT(texts); i++) {
        const char *reply = draft(texts[i], "");

        assert_contains(reply, "outside the source's folder");
        assert_lacks(reply, "hidden");
        assert_contains(save(422, texts[i]), "outside the source's folder");
        assert_string_equal(read_text(scratch("site/sign.led")), HELLO);
    }
    write_text("site/sign.led", texts[0]);
    assert_lacks(plan(422), "hidden");
    serve_stop(&serve);
}

TEST(a_signs_own_value_cannot_be_borrowed_to_leave_the_folder)
{
    struct sim sim = sim_start(" ");

    write_text("site/sign.led", HELLO);
    write_text("signs.csv", formatted("name,target,up\ngate,%s,..\n", sim.target));
    serve = serve_start("site/sign.led --fleet signs.csv");
    assert_contains(save(422, "pictures T000 { picture a \"${up}/a.png\" }"), "outside");
    save(200, "pictures T000 { picture a \"${name}/a.png\" }");
    serve_stop(&serve);
    sim_stop(&sim);
}

/* ---- Deploying */

TEST(a_plan_says_which_sign_gets_what_and_a_deploy_sends_just_that)
{
    static const char next[] =
        SIGN "program { area { text \"Hello\"; when name = sign2 { text \"Bye\" } } }\n"
             "live a { size 8x8; text \"${free}\" }\n";
    struct sim sim = sim_start("--count 2 --size 64x16");

    write_text("site/sign.led", HELLO "program P001 { area { text \"Old\" } }\n"
                                      "live a { size 8x8; text \"${free}\" }\n");
    serve = serve_start("site/sign.led --fleet '%s'", sim.fleet);
    serve_await(&serve, "/api/signs", "signs.0.state", "online");
    serve_await(&serve, "/api/signs", "signs.1.state", "online");
    assert_status(http_post(serve.port, "/api/values", "{\"free\": 7}"), 200);
    assert_string_equal(
        json_at(draft(next, ", \"sign\": \"sign2\""), "variables"),
        "[{\"name\":\"name\",\"value\":\"sign2\"},{\"name\":\"free\",\"value\":\"7\"}]");
    save(200, next);

    const char *planned = plan(200);
    assert_string_equal(json_at(planned, "signs.0.send"), "[]");
    assert_string_equal(json_at(planned, "signs.0.delete"), "[\"P001\"]");
    assert_string_equal(json_at(planned, "signs.1.send.0.name"), "P000");
    assert_lacks(read_text(serve.log), "reloaded");

    write_text("site/sign.led", "# changed behind its back");
    deploy(200, planned);
    await_text(serve.log, "sign1: deleted P001");
    await_text(serve.log, "sign2: deleted P001");
    deploy(409, planned);
    save(200, "sign { size 96x16 }; config { }; program { area { text \"Wide\" } }");
    planned = plan(200);
    assert_string_equal(json_at(planned, "signs.0.resized"), "true");
    assert_string_equal(json_at(planned, "signs.0.withhold"), "[\"C000\"]");
    serve_stop(&serve);
    write_text("next.led", next);
    run_ok("bxc verify next.led --fleet '%s'", sim.fleet);
    sim_stop(&sim);
}

TEST(a_plan_is_spoilt_by_a_save_a_reload_or_a_newer_plan)
{
    start_alone(HELLO);

    const char *planned = plan(200);
    save(200, HELLO "# more\n");
    deploy(409, planned);
    planned = plan(200);
    assert_status(http_post(serve.port, "/api/reload", "{}"), 200);
    deploy(409, planned);
    planned = plan(200);
    plan(200);
    deploy(409, planned);
    save(200, "sine { }");
    assert_contains(json_at(plan(422), "diagnostics.0.message"), "unknown keyword 'sine'");
    serve_stop(&serve);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_save_keeps_the_encoding_the_mark_and_the_line_ends),
        cmocka_unit_test(text_that_the_old_form_cannot_hold_is_saved_as_marked_utf8),
        cmocka_unit_test(control_characters_and_mixed_line_ends_survive_a_visit),
        cmocka_unit_test(a_save_is_refused_if_the_file_has_changed),
        cmocka_unit_test(it_starts_on_a_source_with_mistakes_or_none_yet),
        cmocka_unit_test(a_draft_gives_its_mistakes_with_their_places),
        cmocka_unit_test(a_draft_says_why_an_area_cannot_be_moved),
        cmocka_unit_test(the_show_has_the_pixels_of_bxc_preview),
        cmocka_unit_test(the_show_moves_and_follows_the_time_and_the_program),
        cmocka_unit_test(the_server_answers_and_stops_in_order_while_the_editor_is_at_work),
        cmocka_unit_test(of_many_drafts_at_once_the_newest_is_drawn_and_none_is_lost),
        cmocka_unit_test(bad_requests_are_refused_with_the_cause),
        cmocka_unit_test(a_name_outside_the_folder_is_neither_drawn_nor_saved_nor_deployed),
        cmocka_unit_test(a_signs_own_value_cannot_be_borrowed_to_leave_the_folder),
        cmocka_unit_test(a_plan_says_which_sign_gets_what_and_a_deploy_sends_just_that),
        cmocka_unit_test(a_plan_is_spoilt_by_a_save_a_reload_or_a_newer_plan),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
