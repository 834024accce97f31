/* The samples that drive the shared library from other languages. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/sim.h"

#define WITH_LIBRARY "env LC_ALL=C.UTF-8 LD_LIBRARY_PATH=\"$BXC_INSTALLED/lib\" "

static void need_loadable_library(void)
{
    const char *compiler = getenv("BXC_CC");

    if (compiler == nullptr || strstr(compiler, "-fsanitize") != nullptr) {
        puts(
            "skipped: another language needs the library of 'make test', built without sanitizers");
        skip();
    }
}

static void drive_a_sign(const char *command)
{
    struct sim sim = sim_start(" ");
    const char *source = write_text("地磅/一号.led", "font E000 { from \"DejaVu Sans Mono\" }\n"
                                                     "font O000 { from \"WenQuanYi Zen Hei\" }\n"
                                                     "live w { size 128x16; text \"${weight}\" }");
    struct process weight = start(WITH_LIBRARY "%s '%s' %s", command, source, sim.target);

    feed(&weight, "980\n");
    await_text(sim.log, "980");
    feed(&weight, "6200\r\n12500\n"); /* too soon to be sent at once, and nothing follows them */
    await_text(sim.log, "12500");
    feed(&weight, "超载\n");

    struct outcome outcome = finish(&weight, 0);
    assert_exit(outcome, 0);
    assert_string_equal(outcome.err, "");

    const char *summary = sim_stop(&sim);
    assert_contains(json_at(summary, "cards.0.live.0.text"), "超载");
    assert_contains(json_at(summary, "cards.0.files"), "O000");

    outcome = run(WITH_LIBRARY "%s 没有.led %s", command, sim.target);
    assert_exit(outcome, 1);
    assert_string_equal(outcome.err, "没有.led: no such file or directory\n");
}

TEST(the_python_sample_uploads_and_shows_weights)
{
    need_loadable_library();
    need_program("python3");
    drive_a_sign("python3 \"$ROOT/samples/weight.py\"");
}

TEST(the_csharp_sample_uploads_and_shows_weights)
{
    need_loadable_library();
    need_program("mcs");
    need_program("mono");
    run_ok("mcs -langversion:5 -warnaserror \"$ROOT/samples/Weight.cs\" -out:Weight.exe");
    drive_a_sign("mono Weight.exe");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_python_sample_uploads_and_shows_weights),
        cmocka_unit_test(the_csharp_sample_uploads_and_shows_weights),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
