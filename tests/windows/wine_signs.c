/* bxc.exe and bxc.dll with signs. Only this program uses COM ports, since they are the prefix's. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/support/broker.h"
#include "tests/support/serve.h"
#include "tests/windows/wine.h"

static int write_source([[maybe_unused]] void **state)
{
    write_text("地磅/牌.led", "sign { size 128x32 }\n"
                              "font E000 { size 8x16; from \"DejaVu Sans Mono\" }\n"
                              "program { area { size 128x16; text \"Gate\" } }\n"
                              "live w { at 0,16; text \"${weight}\" }\n");
    return 0;
}

/* What follows `before` in the file, to the end of that line. */
static const char *await_rest_of_line(const char *path, const char *before)
{
    const char *rest = strstr(await_text(path, before), before);

    assert_non_null(rest);
    rest += strlen(before);
    return formatted("%.*s", (int)strcspn(rest, "\n"), rest);
}

static struct serve start_server(const char *arguments)
{
    struct serve serve = {
        .process =
            start("env TZ=CST-8 " EXE "serve 地磅/牌.led --listen 127.0.0.1:0 %s", arguments)};

    serve.port = (int)strtol(
        await_rest_of_line(serve.process.out_path, "listening on http://127.0.0.1:"), nullptr, 10);
    serve.address = formatted("127.0.0.1:%d", serve.port);
    serve.log = serve.process.err_path;
    return serve;
}

/* ---- Uploads */

TEST(it_uploads_over_tcp)
{
    struct sim sim = sim_start("--fault all=5%%");
    const char *target = formatted("localhost%s", strchr(sim.target, ':'));

    run_ok(EXE "upload 地磅/牌.led --to %s --timeout 500ms --retries 20", target);
    run_ok("bxc verify 地磅/牌.led --to %s --full --timeout 500ms --retries 20", sim.target);
    sim_stop(&sim);

    struct outcome outcome = run(EXE "ctl ping --to %s --retries 0", sim.target);
    assert_exit(outcome, 3);
    assert_contains(formatted("%s%s", outcome.out, outcome.err), "connection refused");
}

TEST(it_uploads_over_com_ports_at_the_rate_given)
{
    const struct {
        int number;
        const char *name;
    } ports[] = {{3, "COM3"}, {12, "com12"}, {12, "\\\\.\\COM12"}};

    for (size_t i = 0; i < BXC_COUNT(ports); i++) {
        struct sim sim = sim_start("--pty --baud 57600");

        wine_map_port(ports[i].number, sim.target);
        run_ok(EXE "upload 地磅/牌.led --to '%s@57600'", ports[i].name);
        run_ok("bxc verify 地磅/牌.led --to %s@57600 --full", sim.target);
        assert_exit(run(EXE "ctl ping --to '%s@9600' --retries 0 --timeout 300ms", ports[i].name),
                    3);
        sim_stop(&sim);
    }
}

TEST(it_finds_the_rate_of_a_card_by_itself)
{
    struct sim sim = sim_start("--pty --baud 9600");

    wine_map_port(3, sim.target);
    run_ok(EXE "ctl ping --to COM3");
    sim_stop(&sim);
}

TEST(what_windows_lacks_is_said_plainly)
{
    assert_contains(run(EXE "ctl ping --to /dev/absent").err,
                    "expected HOST[:PORT] or COM3[@BAUD]");
    assert_contains(run(EXE "upload --help").out, "--to COM3@9600");
    assert_contains(run(EXE "sim --pty").err, "Windows has no pseudo-terminals");
}

TEST(it_simulates_a_card)
{
    struct process sim = start(EXE "sim --listen 127.0.0.1:0 --store 卡");

    run_ok("bxc upload 地磅/牌.led --to %s", await_rest_of_line(sim.out_path, "listening on "));
    assert_exit(finish(&sim, SIGINT), 0);
    run_ok("bxc 地磅/牌.led -o wanted/ && cmp wanted/P000 卡/P000");
}

/* ---- Feeds */

TEST(it_feeds_from_a_pipe_and_from_a_file)
{
    struct sim sim = sim_start(" ");
    struct process live = start(EXE "live 地磅/牌.led --to %s", sim.target);

    feed(&live, "weight=980\r\n");
    await_text(sim.log, "980");
    feed(&live, "weight=超载\n");
    assert_exit(finish(&live, 0), 0);
    await_text(sim.log, "超载");
    run_ok("seq -f weight=%%.0f 50000 > values && " EXE "live 地磅/牌.led --to %s < values",
           sim.target);
    assert_string_equal(json_at(sim_stop(&sim), "cards.0.live.0.text"), "50000");
}

TEST(ctrl_c_stops_a_feed_in_order_while_its_input_is_open)
{
    struct sim sim = sim_start(" ");
    struct process live = start(EXE "live 地磅/牌.led --to %s", sim.target);

    feed(&live, "weight=980\n");
    await_text(sim.log, "980");

    int input = dup(live.input);
    struct outcome outcome = finish(&live, SIGINT);
    close(input);
    assert_exit(outcome, 0);
    assert_contains(outcome.err, "stopping, once each sign is left in order");
    sim_stop(&sim);
}

TEST(it_feeds_from_mqtt)
{
    struct broker broker = broker_start(0);
    struct sim sim = sim_start(" ");

    broker_publish(&broker, "scale/weight", "4321", true);

    struct process live =
        start(EXE "live 地磅/牌.led --to %s --from '%s/scale/{name}'", sim.target, broker.url);
    await_text(sim.log, "4321");
    broker_publish(&broker, "scale/weight", "8765", false);
    await_text(sim.log, "8765");
    assert_exit(finish(&live, SIGINT), 0);
    assert_contains(
        run(EXE "live 地磅/牌.led --to %s --from mqtts://127.0.0.1:%d/a", sim.target, broker.port)
            .err,
        "has no TLS");
    broker_stop(&broker);
    sim_stop(&sim);
}

/* ---- The server */

TEST(it_serves_its_page_and_keeps_a_sign_fed)
{
    struct sim sim = sim_start(" ");
    struct serve serve = start_server(formatted("--to %s --state 状态.json", sim.target));

    assert_contains(http_get(serve.port, "/").body, "<html");
    assert_bytes(http_get(serve.port, "/web/shell.js").bytes, read_bytes("server/web/shell.js"));
    serve_await(&serve, "/api/signs", "signs.0.state", "online");
    for (int weight = 700; weight < 720; weight++)
        assert_status(http_post(serve.port, "/api/values", formatted("{\"weight\": %d}", weight)),
                      200);
    await_text(sim.log, "719");
    assert_status(http_post(serve.port, "/api/reload", "{}"), 200);
    assert_exit(finish(&serve.process, SIGINT), 0);
    assert_contains(read_text(serve.log), "+0800 stopping");
    assert_contains(read_text(scratch("状态.json")), "719");
    sim_stop(&sim);
}

TEST(the_editor_saves_in_gbk_and_keeps_to_its_folder)
{
    const char *outside[] = {"../hidden.led", "..\\\\\\\\hidden.led", "C:/hidden.led", "nul"};
    const char *source = scratch("地磅/牌.led");

    write_text("hidden.led", "");
    write_text("地磅/牌.led", "# \xCA\xA3\xD3\xE0\xB3\xB5\xCE\xBB\r\n");

    struct serve serve = start_server("");
    for (size_t i = 0; i < BXC_COUNT(outside); i++)
        assert_contains(http_post(serve.port, "/api/editor/draft",
                                  formatted("{\"text\": \"include \\\"%s\\\"\"}", outside[i]))
                            .body,
                        "outside the source's folder");

    const char *version = json_at(http_get(serve.port, "/api/editor/source").body, "version");
    assert_status(
        http_post(serve.port, "/api/editor/save",
                  formatted("{\"text\": \"# 车位已满\\n\", \"version\": \"%s\"}", version)),
        200);
    assert_string_equal(read_text(source), "# \xB3\xB5\xCE\xBB\xD2\xD1\xC2\xFA\r\n");
    assert_exit(finish(&serve.process, SIGINT), 0);
}

TEST(others_take_turns_with_a_server_on_its_com_port)
{
    struct sim sim = sim_start("--pty --baud 57600");

    wine_map_port(3, sim.target);

    struct serve serve = start_server("--to COM3@57600");
    serve_await(&serve, "/api/signs", "signs.0.state", "online");
    assert_contains(run(EXE "ctl ping --to com3").err, formatted("--via %s", serve.address));
    run_ok(EXE "verify 地磅/牌.led --via %s --full", serve.address);
    run_ok(EXE "doctor --via %s", serve.address);

    /* An adapter that is pulled out, and one that is put in its place. */
    sim_stop(&sim);
    run_ok("rm \"$WINEPREFIX/ports/com3\"");
    assert_status(http_post(serve.port, "/api/values", "{\"weight\": 55}"), 200);
    serve_await(&serve, "/api/signs", "signs.0.state", "offline");
    sim = sim_start("--pty --baud 57600");
    wine_map_port(3, sim.target);
    serve_await(&serve, "/api/signs", "signs.0.state", "online");
    assert_exit(finish(&serve.process, SIGINT), 0);
    sim_stop(&sim);
}

/* ---- The library */

TEST(the_dll_takes_chinese_paths_in_a_program_of_another_code_page)
{
    struct sim sim = sim_start("--pty --baud 57600");

    write_text("gateway.c",
               "#include <bxc.h>\n#include <stdio.h>\n"
               "int main(void) {\n"
               "  struct bxc_content *content = bxc_content_new();\n"
               "  struct bxc_sign *sign = bxc_sign_new();\n"
               "  int failed = bxc_content_compile(content, \"库/牌.led\") ||\n"
               "    bxc_sign_open(sign, \"COM12@57600\", BXC_SIGN_ANY_ADDRESS) ||\n"
               "    bxc_sign_upload(sign, content, 0) || bxc_sign_show(sign, content) ||\n"
               "    bxc_sign_set(sign, \"weight\", \"12吨\") || bxc_sign_flush(sign);\n"
               "  fprintf(stderr, \"%s%s\", bxc_content_error(content), bxc_sign_error(sign));\n"
               "  bxc_sign_free(sign);\n  bxc_content_free(content);\n  return failed;\n}\n");
    write_text("库/牌.led", "font E000 { size 8x16; from \"字体.ttf\" }\n"
                            "font E001 { size 12x24; from \"DejaVu Sans Bold\" }\n"
                            "live w { size 128x16; text \"${weight}\" }\n");
    run_ok("cd \"$BXC_WINDOWS\" && cp -R bxc.h bxc.lib bxc.dll fonts \"$OLDPWD\"");
    run_ok("cp fonts/DejaVuSansMono.ttf 库/字体.ttf");
    run_ok("x86_64-w64-mingw32-gcc-posix -I. gateway.c bxc.lib -o gateway.exe");
    wine_map_port(12, sim.target);
    run_ok("wine gateway.exe");
    run_ok("bxc verify 库/牌.led --to %s@57600", sim.target);
    assert_string_equal(json_at(sim_stop(&sim), "cards.0.live.0.text"), "12吨");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_uploads_over_tcp),
        cmocka_unit_test(it_uploads_over_com_ports_at_the_rate_given),
        cmocka_unit_test(it_finds_the_rate_of_a_card_by_itself),
        cmocka_unit_test(what_windows_lacks_is_said_plainly),
        cmocka_unit_test(it_simulates_a_card),
        cmocka_unit_test(it_feeds_from_a_pipe_and_from_a_file),
        cmocka_unit_test(ctrl_c_stops_a_feed_in_order_while_its_input_is_open),
        cmocka_unit_test(it_feeds_from_mqtt),
        cmocka_unit_test(it_serves_its_page_and_keeps_a_sign_fed),
        cmocka_unit_test_teardown(the_editor_saves_in_gbk_and_keeps_to_its_folder, write_source),
        cmocka_unit_test(others_take_turns_with_a_server_on_its_com_port),
        cmocka_unit_test(the_dll_takes_chinese_paths_in_a_program_of_another_code_page),
    };

    return cmocka_run_group_tests(tests, write_source, nullptr);
}
