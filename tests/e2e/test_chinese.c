/* What a user with LANG=zh_CN.UTF-8 sees, and what must stay as it is for such a user. */
#include <ctype.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "base/unicode.h"
#include "cli/command.h"
#include "libbxc/bxc.h"
#include "tests/support/markdown.h"
#include "tests/support/serve.h"
#include "tests/support/sim.h"

static int choose_chinese([[maybe_unused]] void **state)
{
    run_ok("cp -r \"$ROOT\"/samples/. ."); /* the first command sets LANGUAGE */
    unsetenv("LANGUAGE");
    unsetenv("LC_ALL");
    unsetenv("LC_MESSAGES");
    return setenv("LANG", "zh_CN.UTF-8", 1);
}

static bool has_hanzi(const char *text)
{
    return strpbrk(text, "\xE4\xE5\xE6\xE7\xE8\xE9") != nullptr;
}

static size_t width_of(const char *text, size_t length)
{
    return bxc_display_width((struct bxc_bytes){(const uint8_t *)text, length});
}

/* Keywords and commands are English too, but only a sentence has words such as these. */
static void assert_no_english(const char *text)
{
    static const char *const words[] = {"the", "a",    "an",  "is",   "are", "of",    "to",
                                        "and", "or",   "not", "with", "has", "for",   "it",
                                        "its", "that", "no",  "was",  "be",  "cannot"};

    for (const char *line; (line = next_between(&text, "", "\n")) != nullptr;) {
        bool is_example = strncmp(line, "  ", 2) == 0 && strstr(line, "bxc ") && !has_hanzi(line);

        for (size_t i = 0; i < BXC_COUNT(words) && !is_example; i++) {
            if (strstr(formatted(" %s", line), formatted(" %s ", words[i])) != nullptr)
                fail_msg("English: %s", line);
        }
    }
}

/* Gives all that the command printed. */
static const char *in_chinese(const char *command)
{
    const char *text = run("(%s) 2>&1", command).out;

    assert_no_english(text);
    return text;
}

/* Every label is translated, and in a run of rows with one indent the values start in one column.
 * Gives the number of rows. */
static size_t check_tables(const char *text)
{
    size_t count = 0, last_indent = 0, last_column = 0;

    for (const char *line; (line = next_between(&text, "", "\n")) != nullptr;) {
        size_t indent = strspn(line, " -");
        const char *gap = strstr(line + indent, "  ");
        size_t column =
            gap != nullptr ? width_of(line, (size_t)(gap - line) + strspn(gap, " ")) : 0;

        if (gap != nullptr && islower((unsigned char)line[indent]) &&
            !has_hanzi(formatted("%.*s", (int)(gap - line), line)))
            fail_msg("an English label: %s", line);
        if (gap != nullptr && last_column != 0 && indent == last_indent && column != last_column)
            fail_msg("out of line: %s", line);
        count += gap != nullptr;
        last_indent = indent;
        last_column = column;
    }
    return count;
}

static void check_help(const char *words)
{
    const char *text = in_chinese(formatted("bxc %s --help", words));

    assert_contains(text, "用法：");
    for (const char *line; (line = next_between(&text, "", "\n")) != nullptr;) {
        if (has_hanzi(line) && width_of(line, strlen(line)) > 80 && !strstr(line, "  bxc "))
            fail_msg("too wide: %s", line);
        line += strspn(line, " ");
        assert_true(strncmp(line, "，", 3) != 0 && strncmp(line, "。", 3) != 0);
    }
}

TEST(all_help_is_chinese_and_fits_the_terminal)
{
    const char *actions = run_ok("bxc help --complete -- ctl ''").out;

    check_help("");
    for (const struct cli_command *const *command = cli_commands; *command != nullptr; command++)
        check_help((*command)->name);
    assert_contains(actions, "brightness\n");
    for (const char *action; (action = next_between(&actions, "", "\n")) != nullptr;)
        check_help(formatted("ctl %s", action));
    check_help("video a6000 border");
}

static const char *aimed_at(const char *target, const char *commands)
{
    const char *done = "";

    for (const char *before; (before = next_between(&commands, "", "127.0.0.1")) != nullptr;)
        done = formatted("%s%s%s", done, before, target);
    return formatted("%s%s", done, commands);
}

TEST(the_walk_through_shows_no_english_sentence)
{
    struct page page = page_read("docs/first-sign.md");
    struct process sim = start("bxc sim --listen 127.0.0.1:0 --discovery-port off");
    const char *log = await_text(sim.out_path, "\n");
    const char *target = next_between(&log, "listening on ", "\n");
    const char *shown = "";

    assert_non_null(target);
    for (const struct piece *piece = page.pieces; piece->text != nullptr; piece++) {
        if (strcmp(piece->language, "sh") == 0)
            shown = formatted("%s%s", shown,
                              run_ok("set -e; exec 2>&1\n%s", aimed_at(target, piece->text)).out);
    }
    assert_no_english(shown);
    assert_contains(shown, "  updated     已发送 ");
    assert_contains(shown, "  unchanged");
    assert_true(check_tables(in_chinese(formatted("bxc doctor --write -y --to %s", target))) > 30);
    assert_true(check_tables(in_chinese(formatted("bxc ctl status --to %s", target))) > 10);
    assert_true(check_tables(in_chinese(formatted("bxc ctl params --to %s", target))) > 10);
    assert_contains(in_chinese(formatted("bxc backup -o before/ --to %s", target)), "已存入");
    assert_contains(in_chinese(formatted("bxc upload corner.led --plan -f --to %s", target)),
                    "将发送");

    struct outcome summary = finish(&sim, SIGINT);
    assert_no_english(summary.out);
    assert_true(check_tables(strstr(summary.out, "合计")) > 10);
}

TEST(files_and_frames_are_explained_in_chinese)
{
    write_text("all.led", "sign { size 128x32; dialect spec }\nconfig { address 2 }\n"
                          "pictures T000 { picture cup \"cup.png\" }\n"
                          "font E000 { from \"DejaVu Sans Mono\" }\n"
                          "program { dates 2099-01-01..2099-02-01; hours 08:00..09:00\n"
                          "  area { text \"1\"; speak \"2\" } }\n");
    run_ok("bxc all.led -o all/");
    assert_true(check_tables(in_chinese("bxc inspect all/")) > 60);
    assert_true(
        check_tables(in_chinese("bxc upload all/P000 -n --to nowhere.invalid | bxc decode")) > 20);
}

TEST(a_caret_stands_under_its_place)
{
    write_text("bad.led", "sign { size 128x32 }\nprogram { area { text \"欢迎\"; colr red } }\n");
    assert_string_equal(run("bxc check bad.led").err,
                        "bad.led:2:29: 错误: area 中有未知的关键字 'colr'；是不是想写 'color'？\n"
                        "    2 | program { area { text \"欢迎\"; colr red } }\n"
                        "      |                               ^~~~\n"
                        "bxc: 错误: bad.led 有 1 个错误\n");
}

TEST(the_systems_errors_and_suggestions_are_chinese)
{
    const char *hint = run("bxc ctl power of --dry-run --to nowhere.invalid").err;

    assert_string_equal(run("bxc check none.led").err,
                        "bxc: 错误: none.led: 没有这个文件或文件夹\n");
    assert_non_null(strstr(hint, "是不是想写"));
    assert_null(strstr(strstr(hint, "是不是想写") + 1, "是不是想写"));
}

TEST(json_and_written_files_do_not_change_with_the_language)
{
    static const char *const commands[] = {
        "bxc check slip.led --json",
        "bxc check --nonsense --json",
        "bxc inspect same/ --json",
        "bxc decompile same/",
        "bxc help --man",
        "bxc help --complete -- ctl power ''",
        "bxc init -f -q new.led && cat new.led",
        "bxc signage.led -q -o again/ && cksum again/*",
    };

    write_text("slip.led", "program { colr red }\n");
    run_ok("bxc signage.led -o same/");
    for (size_t i = 0; i < BXC_COUNT(commands); i++) {
        const char *english = run("export LANGUAGE=en; %s", commands[i]).out;

        assert_true(strlen(english) > 5);
        assert_string_equal(run("%s", commands[i]).out, english);
    }
    assert_contains(run_ok("bxc decompile same/").out, "# warning: the glyphs are left out");
    assert_contains(run_ok("bxc decompile same/").err, "已略去字形");
}

TEST(a_saved_report_is_english)
{
    struct sim sim = sim_start(" ");

    run_ok("bxc doctor --to %s -o report.json", sim.target);
    assert_contains(read_text(scratch("report.json")), "the card has no fonts");
    assert_false(has_hanzi(read_text(scratch("report.json"))));
    sim_stop(&sim);
}

static const char *asked_in_chinese(const struct serve *serve, const char *path, const char *body)
{
    return http_request(serve->port, body ? "POST" : "GET", path, "Bxc-Language: zh\r\n", body)
        .body;
}

TEST(a_server_logs_in_chinese_and_answers_in_english_unless_it_is_asked)
{
    static const char draft[] = "/api/editor/draft";
    struct sim sim = sim_start(" ");

    write_text("gate.led", "live a { size 64x16; text \"${message}\" }\n");
    write_text("gate.csv", formatted("name,target\ngate,%s\n", sim.target));

    struct serve serve = serve_start("gate.led --fleet gate.csv --check 100ms --retries 0");
    serve_await(&serve, "/api/signs/gate", "state", "online");
    assert_false(has_hanzi(http_post(serve.port, "/api/values", "[").body));
    assert_true(has_hanzi(asked_in_chinese(&serve, "/api/values", "[")));
    assert_contains(http_post(serve.port, draft, "{\"text\": \"}\"}").body, "closes nothing");
    assert_contains(asked_in_chinese(&serve, draft, "{\"text\": \"}\"}"), "没有对应的");

    http_post(serve.port, "/api/values", "{\"message\": \"switched on\"}");
    write_text("gate.led", "}\n");
    assert_false(has_hanzi(http_post(serve.port, "/api/reload", "{}").body));
    assert_contains(asked_in_chinese(&serve, "/api/reload", "{}"), "没有对应的");
    sim_stop(&sim);
    assert_false(has_hanzi(serve_await(&serve, "/api/signs/gate", "state", "offline")));

    const char *details = asked_in_chinese(&serve, "/api/signs/gate/details", nullptr);
    assert_true(has_hanzi(json_at(details, "tile.sign.error")));
    assert_string_equal(json_at(details, "tile.sign.state"), "offline");
    assert_string_equal(json_at(details, "tile.sign.values.message"), "switched on");

    const char *log = serve_stop(&serve);
    assert_no_english(log);
    assert_contains(log, "警告: gate: offline: ");
    assert_contains(log, "gate.led:1:1: 错误: ");
    assert_contains(in_chinese("bxc serve gate.led --fleet gate.csv --listen 127.0.0.1:0"),
                    "bxc: 错误: ");
}

TEST(the_library_is_english_until_it_is_asked)
{
    struct bxc_content *content = bxc_content_new();

    bxc_content_compile_text(content, "}");
    assert_contains(bxc_content_error(content), "closes nothing");
    assert_string_equal(bxc_set_language(""), "zh_CN");
    bxc_content_compile_text(content, "}");
    assert_contains(bxc_content_error(content), "没有对应的");
    assert_contains(bxc_content_diagnostics(content), ":1:1: 错误: ");
    assert_string_equal(bxc_set_language("fr"), "en");
    assert_string_equal(bxc_set_language("zh-CN"), "zh_CN");
    assert_string_equal(bxc_set_language(nullptr), "en");
    bxc_content_compile_text(content, "}");
    assert_contains(bxc_content_error(content), "closes nothing");
    bxc_content_free(content);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_help_is_chinese_and_fits_the_terminal),
        cmocka_unit_test(the_walk_through_shows_no_english_sentence),
        cmocka_unit_test(files_and_frames_are_explained_in_chinese),
        cmocka_unit_test(a_caret_stands_under_its_place),
        cmocka_unit_test(the_systems_errors_and_suggestions_are_chinese),
        cmocka_unit_test(json_and_written_files_do_not_change_with_the_language),
        cmocka_unit_test(a_saved_report_is_english),
        cmocka_unit_test(a_server_logs_in_chinese_and_answers_in_english_unless_it_is_asked),
        cmocka_unit_test(the_library_is_english_until_it_is_asked),
    };

    return cmocka_run_group_tests(tests, choose_chinese, nullptr);
}
