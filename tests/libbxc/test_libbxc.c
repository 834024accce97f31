#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "libbxc/bxc.h"
#include "tests/support/sim.h"

#define assert_done(call, sign) \
    do { \
        if ((call) != BXC_RESULT_OK) \
            fail_msg("%s: %s", #call, bxc_sign_error(sign)); \
    } while (0)

static const char source[] = "sign { size 128x32 }\nfont E000 { from \"DejaVu Sans Mono\" }\n"
                             "program { area { size 128x16; text \"${title}\" } }\n"
                             "live w { at 0,16; text \"${kg:3}\" }\n";

struct gateway {
    const char *target;
    const char *title;
    int failed;
};

static void *run_gateway(void *context)
{
    struct gateway *gateway = context;
    struct bxc_content *content = bxc_content_new();
    struct bxc_sign *sign = bxc_sign_new();

    gateway->failed = bxc_content_define(content, "title", gateway->title) ||
                      bxc_content_compile_text(content, source) ||
                      bxc_sign_open(sign, gateway->target, 1) ||
                      bxc_sign_upload(sign, content, 0) || bxc_sign_show(sign, content) ||
                      bxc_sign_set(sign, "kg", gateway->title) || bxc_sign_flush(sign);
    bxc_sign_free(sign);
    bxc_content_free(content);
    return nullptr;
}

TEST(separate_handles_work_on_separate_threads)
{
    enum { COUNT = 4 };
    struct sim sims[COUNT];
    struct gateway gateways[COUNT];
    pthread_t threads[COUNT];

    for (size_t i = 0; i < COUNT; i++) {
        sims[i] = sim_start(" ");
        gateways[i] = (struct gateway){sims[i].target, formatted("10%zu", i), -1};
    }
    for (size_t i = 0; i < COUNT; i++)
        assert_int_equal(pthread_create(&threads[i], nullptr, run_gateway, &gateways[i]), 0);
    for (size_t i = 0; i < COUNT; i++) {
        pthread_join(threads[i], nullptr);
        assert_int_equal(gateways[i].failed, 0);
        assert_string_equal(json_at(sim_stop(&sims[i]), "cards.0.live.0.text"), gateways[i].title);
    }
}

TEST(conditions_and_missing_values_work_through_the_library)
{
    static const char text[] = "when rows = 2 { sign { size 64x32 } }\n"
                               "live n { text \"${n:.1|--}\"; when n > 9 { color green } }";
    struct sim sim = sim_start(" ");
    struct bxc_content *content = bxc_content_new();
    struct bxc_sign *sign = bxc_sign_new();

    assert_false(bxc_content_define(content, "rows", "2") ||
                 bxc_content_compile_text(content, text) || bxc_sign_open(sign, sim.target, 1) ||
                 bxc_sign_show(sign, content) || bxc_sign_set(sign, "n", "21.299999") ||
                 bxc_sign_flush(sign));
    await_text(sim.log, "C221.3");
    assert_int_equal(bxc_sign_unset(sign, "m"), BXC_RESULT_BAD_INPUT);
    assert_false(bxc_sign_unset(sign, "n") || bxc_sign_flush(sign));
    bxc_sign_free(sign);
    bxc_content_free(content);
    assert_string_equal(json_at(sim_stop(&sim), "cards.0.live.0.text"), "--");
}

TEST(a_broken_fontconfig_prints_nothing_through_the_library)
{
    struct bxc_content *content = bxc_content_new();
    const char *path = write_text("family.led", source);
    int saved = dup(STDERR_FILENO);
    FILE *log = fopen(scratch("stderr.log"), "w");

    assert_non_null(log);
    setenv("FONTCONFIG_FILE", write_text("broken.conf", "<fontconfig><dir"), 1);
    dup2(fileno(log), STDERR_FILENO);
    bxc_content_define(content, "title", "a");
    enum bxc_result result = bxc_content_compile(content, path);
    dup2(saved, STDERR_FILENO);
    unsetenv("FONTCONFIG_FILE");
    close(saved);
    fclose(log);
    bxc_content_free(content);
    assert_int_equal(result, BXC_RESULT_OK);
    assert_string_equal(read_text(scratch("stderr.log")), "");
}

TEST(content_gives_files_and_diagnostics)
{
    struct bxc_content *content = bxc_content_new();
    const char *name = nullptr;
    size_t size = 0;

    assert_int_equal(bxc_content_compile_text(content, "program { area { sise 8x8 } }"),
                     BXC_RESULT_BAD_INPUT);
    assert_contains(bxc_content_error(content), "text:1:18:");
    assert_contains(bxc_content_diagnostics(content), "did you mean 'size'");
    assert_int_equal(
        bxc_content_compile(
            content,
            write_text("nine.led", "sign { model BX-6K3; size 128x32 }\n"
                                   "program { area { effect instant; text \"欢迎光临Onbon\" } }")),
        BXC_RESULT_OK);
    assert_string_equal(bxc_content_error(content), "");

    const unsigned char *bytes = bxc_content_file(content, 0, &name, &size);
    assert_bytes(((struct bxc_bytes){bytes, size}), vendor_file("doc-example-9"));
    assert_string_equal(name, "P000");
    assert_null(bxc_content_file(content, 1, &name, &size));
    assert_int_equal(bxc_content_compile_text(content, source), BXC_RESULT_BAD_USAGE);
    bxc_content_free(content);
}

TEST(commands_and_live_values_survive_a_restart_of_the_card)
{
    struct sim sim = sim_start(" ");
    struct bxc_content *content = bxc_content_new();
    struct bxc_sign *sign = bxc_sign_new();

    assert_true(!bxc_content_define(content, "title", "a") &&
                !bxc_content_compile_text(content, source));
    assert_done(bxc_sign_set_patience(sign, 2000, 1), sign);
    assert_done(bxc_sign_open(sign, sim.target, BXC_SIGN_ANY_ADDRESS), sign);
    assert_done(bxc_sign_show(sign, content), sign);
    assert_done(bxc_sign_set(sign, "kg", "1234"), sign);
    assert_done(bxc_sign_update(sign), sign);
    assert_contains(bxc_sign_warning(sign), "live w: ");
    assert_string_equal(json_at(sim_stop(&sim), "cards.0.live.0.text"), "###");
    assert_int_equal(bxc_sign_ping(sign), BXC_RESULT_DEVICE_FAILED);
    assert_contains(bxc_sign_error(sign), "refused");

    sim = sim_start("--listen %s", sim.target);
    assert_done(bxc_sign_flush(sign), sign);
    await_text(sim.log, "live 0: ###");
    assert_int_equal(bxc_sign_lock(sign, "P000"), BXC_RESULT_DEVICE_FAILED);
    assert_done(bxc_sign_upload(sign, content, BXC_SIGN_PRUNE), sign);
    assert_done(bxc_sign_lock(sign, "P000") || bxc_sign_unlock(sign, "P000") ||
                    bxc_sign_set_clock(sign),
                sign);
    assert_done(bxc_sign_brightness(sign, 9) || bxc_sign_power(sign, 0) || bxc_sign_clear(sign) ||
                    bxc_sign_flush(sign),
                sign);

    const char *card = sim_stop(&sim);
    assert_string_equal(json_at(card, "cards.0.brightness"), "9");
    assert_string_equal(json_at(card, "cards.0.lit"), "false");
    assert_string_equal(json_at(card, "cards.0.live"), "[]");
    bxc_sign_free(sign);
    bxc_content_free(content);
}

TEST(misuse_is_an_error_and_not_a_crash)
{
    struct bxc_sign *sign = bxc_sign_new();

    assert_int_equal(bxc_sign_ping(nullptr), BXC_RESULT_SYSTEM_FAILED);
    assert_string_equal(bxc_sign_error(nullptr), "out of memory");
    assert_int_equal(bxc_sign_ping(sign), BXC_RESULT_BAD_USAGE);
    assert_int_equal(bxc_sign_update(sign), BXC_RESULT_BAD_USAGE);
    assert_int_equal(bxc_sign_upload(sign, nullptr, 0), BXC_RESULT_BAD_USAGE);
    assert_int_equal(bxc_sign_open(sign, "\033[2J", 1), BXC_RESULT_BAD_INPUT);
    assert_lacks(bxc_sign_error(sign), "\033");
    assert_int_equal(bxc_sign_brightness(sign, 256), BXC_RESULT_BAD_INPUT);
    assert_int_equal(bxc_sign_open(sign, "127.0.0.1", 0xE000), BXC_RESULT_BAD_INPUT);
    assert_int_equal(bxc_sign_open(sign, "127.0.0.1", 0x8000), BXC_RESULT_OK);
    bxc_sign_free(sign);
}

static void need_installation(void)
{
    if (getenv("BXC_INSTALLED") == nullptr) {
        print_message("skipped: the installed library is made by 'make test'\n");
        skip();
    }
    setenv("PKG_CONFIG_PATH", formatted("%s/lib/pkgconfig", getenv("BXC_INSTALLED")), 1);
}

TEST(the_sample_builds_against_the_installed_library_and_shows_a_weight)
{
    const char *links[] = {"$(pkg-config --libs bxc) -Wl,-rpath,\"$BXC_INSTALLED/lib\"",
                           "$(pkg-config --static --libs bxc | sed 's/-lbxc/-l:libbxc.a/')"};

    need_installation();
    for (size_t i = 0; i < BXC_COUNT(links); i++) {
        struct sim sim = sim_start("--model BX-6K3-YY");

        run_ok("$BXC_CC -std=c99 -Wall -Wextra -Werror -pedantic \"$ROOT\"/samples/weight.c "
               "$(pkg-config --cflags bxc) %s -o weight",
               links[i]);

        struct process weight =
            start("./weight %s %s",
                  write_text("scale.led", "font E000 { from \"DejaVu Sans Mono\" }\n"
                                          "live w { size 128x16; text \"${weight:6} kg\" }"),
                  sim.target);
        feed(&weight, "980\n");
        await_text(sim.log, "980 kg");
        /* These come too soon to be sent at once, and nothing follows them. */
        feed(&weight, "6200\n12500\n");
        await_text(sim.log, "12500 kg");
        feed(&weight, formatted("+000450\r\n%070d\n", 7));

        struct outcome outcome = finish(&weight, 0);
        assert_exit(outcome, 0);
        assert_string_equal(formatted("%s%s", outcome.out, outcome.err),
                            "a line is too long to be a weight\n");
        assert_contains(json_at(sim_stop(&sim), "cards.0.live.0.text"), "   450 kg");
    }
}

TEST(the_shared_library_exports_its_header_and_neither_prints_nor_exits)
{
    need_installation();
    assert_contains(run_ok("readelf -d \"$BXC_INSTALLED\"/lib/libbxc.so").out, "[libbxc.so.1]");
    assert_string_equal(run_ok("nm -D --defined-only \"$BXC_INSTALLED\"/lib/libbxc.so | awk '$2 != "
                               "\"A\" { print $3 }' | sed 's/@.*//' | sort")
                            .out,
                        run_ok("grep -o '^[a-z].*bxc_[a-z_]*(' \"$BXC_INSTALLED\"/include/bxc.h | "
                               "grep -o 'bxc_[a-z_]*($' | tr -d '(' | sort")
                            .out);
    assert_string_equal(run("nm -u \"$BXC_INSTALLED\"/lib/libbxc.a | grep -wE "
                            "'printf|puts|perror|stdout|stderr|exit|abort'")
                            .out,
                        "");
    assert_string_equal(run("nm -g --defined-only \"$BXC_INSTALLED\"/lib/libbxc.a | awk 'NF == 3 "
                            "&& $3 !~ /^(bxc_|__)/'")
                            .out,
                        "");
}

TEST(the_clock_is_not_set_from_an_unknown_zone)
{
    struct bxc_sign *sign = bxc_sign_new();

    setenv("TZ", "Asia/Beijing", 1);
    assert_int_equal(bxc_sign_set_clock(sign), BXC_RESULT_BAD_INPUT);
    unsetenv("TZ");
    assert_contains(bxc_sign_error(sign), "Asia/Beijing");
    bxc_sign_free(sign);
}

TEST(a_nights_second_program_comes_and_goes_with_it)
{
    const char *hours[] = {"22:00..06:00", "22:00..23:00"};
    struct sim sim = sim_start("--store nights");
    struct bxc_sign *sign = bxc_sign_new();

    assert_done(bxc_sign_open(sign, sim.target, 1), sign);
    for (size_t i = 0; i < BXC_COUNT(hours); i++) {
        struct bxc_content *content = bxc_content_new();

        assert_int_equal(bxc_content_define(content, "hours", hours[i]), BXC_RESULT_OK);
        assert_int_equal(bxc_content_compile_text(
                             content, "program { hours ${hours}; area { size 8x16; text \"a\" } }"),
                         BXC_RESULT_OK);
        assert_done(bxc_sign_upload(sign, content, 0), sign);
        assert_true(exists(scratch("nights/P000")));
        assert_int_equal(exists(scratch("nights/P501")), i == 0);
        bxc_content_free(content);
    }
    bxc_sign_free(sign);
    sim_stop(&sim);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(separate_handles_work_on_separate_threads),
        cmocka_unit_test(a_nights_second_program_comes_and_goes_with_it),
        cmocka_unit_test(conditions_and_missing_values_work_through_the_library),
        cmocka_unit_test(a_broken_fontconfig_prints_nothing_through_the_library),
        cmocka_unit_test(content_gives_files_and_diagnostics),
        cmocka_unit_test(commands_and_live_values_survive_a_restart_of_the_card),
        cmocka_unit_test(misuse_is_an_error_and_not_a_crash),
        cmocka_unit_test(the_sample_builds_against_the_installed_library_and_shows_a_weight),
        cmocka_unit_test(the_shared_library_exports_its_header_and_neither_prints_nor_exits),
        cmocka_unit_test(the_clock_is_not_set_from_an_unknown_zone),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
