#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "layout/image.h"
#include "tests/layout/fixtures.h"
#include "tests/support/process.h"

/* A sign of four letters in the font that can be read back. */
static void write_sign(const char *blocks)
{
    write_bytes("card/E000", readable_font().bytes);
    write_text("sign.led", formatted("sign { size 32x1 }\nfont E000 { size 8x1 }\n%s\n", blocks));
}

static const char *reading(const char *arguments)
{
    run_ok("bxc preview %s --scale 1 -o out.png", arguments);

    struct bxc_bitmap bitmap = pure_bitmap(decode_png(read_bytes(scratch("out.png"))));
    return reading_of(&bitmap);
}

static void write_png(const char *name, const char *rows)
{
    struct bxc_bitmap bitmap = bitmap_of(rows);
    struct bxc_buffer png = {};
    struct bxc_error error;

    assert_ok(bxc_png_write(&bitmap, 1, &png, &error), &error);
    write_bytes(name, keep(&png));
}

static const char shifts[] = "program P000 { hours 08:00..17:00; area { text \"DAY\" } }\n"
                             "program P001 { days sun; area { text \"REST\" } }";

TEST(at_and_program_choose_what_plays)
{
    write_sign(shifts);
    assert_string_equal(reading("sign.led card"), "DAY ");
    assert_string_equal(reading("sign.led card --at 2026-12-20T20:00"), "REST");
    assert_string_equal(reading("sign.led card --at 2026-12-21T20:00"), "    ");
    assert_string_equal(reading("sign.led card --at 2026-12-21T09:00 --program p001"), "REST");
    assert_string_equal(reading("sign.led card --after 6s"), "REST");
    assert_contains(run_ok("bxc preview sign.led --at 2026-12-21T20:00").err,
                    "no program plays at 2026-12-21T20:00:00");

    struct outcome outcome = run("bxc preview sign.led --program P007");
    assert_exit(outcome, 1);
    assert_contains(outcome.err, "there is no program P007; the programs are P000, P001");
}

TEST(a_pipe_gets_every_program_in_plain_half_blocks)
{
    write_sign(shifts);

    const char *out = run_ok("bxc preview sign.led card").out;
    assert_contains(out, "│ ▀   ▀   ▀     ▀ ▀ ▀▀  ▀        │\n");
    assert_contains(out, "┘\nP001\n┌");
    assert_lacks(out, "\033");
}

TEST(json_has_the_pixels_or_describes_the_file)
{
    write_sign(shifts);

    const char *out = run_ok("bxc preview sign.led card --json").out;
    assert_string_equal(json_at(out, "screens.0.rows.0"), ".R...R...R.....R.R.RR..R........");
    assert_string_equal(json_at(out, "screens.1.program"), "P001");
    assert_string_equal(json_at(out, "stand_ins"), "[]");

    out = run_ok("bxc preview sign.led card --json -o out.gif --scale 3").out;
    assert_string_equal(json_at(out, "frame_count"), "2");
    assert_string_equal(json_at(out, "duration_ms"), "10000");

    size_t count;
    assert_int_equal(decode_gif(read_bytes(scratch("out.gif")), &count)[1].width_px, 96);
}

TEST(live_areas_take_values_and_show_a_missing_one)
{
    write_sign("live weight { align right; text \"${kg}t\" }");
    assert_string_equal(reading("sign.led card -D kg=12"), " 12t");
    assert_string_equal(reading("sign.led card"), "  ?t");

    struct outcome outcome = run_ok("bxc preview sign.led card --json");
    assert_contains(outcome.err, "-D kg=");
    assert_string_equal(json_at(outcome.out, "missing_values.0"), "kg");
}

TEST(compiled_files_need_no_source)
{
    write_sign("program P000 { area { text \"OK\" } }");
    run_ok("bxc sign.led -o built/");
    assert_string_equal(reading("built card/E000 --size 48x2"), "OK    |      ");
    assert_string_equal(reading("built card"), "OK  ");
    assert_contains(run_ok("bxc preview built card").err, "taken from its areas: 32x1");

    struct outcome outcome = run("bxc preview card");
    assert_exit(outcome, 1);
    assert_contains(outcome.err, "nothing to show");
}

TEST(stand_ins_are_drawn_and_named)
{
    write_text("plain.led", "sign { size 64x24 }\nfont O001 { size 20x20 }\n"
                            "program { area { font O001; text \"欢\" } }\n");

    struct outcome outcome = run_ok("bxc preview plain.led");
    assert_contains(outcome.err, "font O001 is drawn with a stand-in (20x20)");
    assert_contains(outcome.out, "█");
}

TEST(a_failure_leaves_files_as_they_were)
{
    write_png("star.png", "RG");
    write_sign("pictures T000 { picture star \"star.png\" }\n"
               "program { area { text \"\\T000star|\" } }");

    struct bxc_bytes star = read_bytes(scratch("star.png"));
    assert_contains(run("bxc preview sign.led -o ./star.png").err, "the source uses this file");
    assert_exit(run("bxc preview sign.led --size 8192x8192 --scale 8 -o star.gif"), 1);
    assert_exit(run("bxc preview /dev/zero -o star.png"), 1);
    write_sign("program { aera {} }");

    struct outcome outcome = run("bxc preview sign.led -o star.png --json");
    assert_exit(outcome, 1);
    assert_string_equal(json_at(outcome.out, "diagnostics.0.line"), "3");
    assert_bytes(read_bytes(scratch("star.png")), star);
    assert_false(exists(scratch("star.gif")));
}

TEST(options_that_make_no_sense_are_bad_usage)
{
    static const char *const arguments[] = {
        "-o x.jpg", "--at noon", "--program 7",    "--scale 33",          "--duration 5s",
        "--play",   "sign.led",  "--watch --json", "-o x.gif --after 1s", "--watch --at noon"};

    write_sign(shifts);
    for (size_t i = 0; i < BXC_COUNT(arguments); i++)
        assert_exit(run("bxc preview sign.led %s", arguments[i]), 2);
}

TEST(watch_follows_every_kind_of_file_and_survives_mistakes)
{
    write_png("w/dot.png", "R...");
    write_bytes("w/f.DZK", (struct bxc_bytes){(const uint8_t[256]){['A'] = 0xC0}, 256});
    write_text("w/main.led", "sign { size 8x1 }\ninclude \"part.led\"\n");

    struct process watcher = start("bxc preview w/main.led --watch");
    await_text(watcher.err_path, "watching");
    write_text("w/part.led", "pictures T000 { picture dot \"dot.png\" }\n"
                             "font E000 { size 4x1; from \"f.DZK\" }\n"
                             "program { area { text \"\\T000dot|A\" } }\n");
    await_text(watcher.out_path, "│▀   ▀▀  │");
    write_png("w/dot.png", "RRR.");
    await_text(watcher.out_path, "│▀▀▀ ▀▀  │");
    write_bytes("w/f.DZK", (struct bxc_bytes){(const uint8_t[256]){['A'] = 0x10}, 256});
    await_text(watcher.out_path, "│▀▀▀    ▀│");
    write_text("w/main.led", "sign { sise 8x1 }\n");
    await_text(watcher.err_path, "sise");
    write_text("w/new", "sign { size 9x1 }\ninclude \"part.led\"\n");
    run_ok("mv w/new w/main.led");
    await_text(watcher.out_path, "│▀▀▀    ▀ │");
    assert_exit(finish(&watcher, SIGINT), 0);
}

static void read_until(int fd, struct bxc_buffer *seen, const char *text)
{
    while (strstr(bxc_buffer_text(seen), text) == nullptr) {
        uint8_t byte;

        assert_int_equal(poll(&(struct pollfd){fd, POLLIN, 0}, 1, 30000), 1);
        assert_int_equal(read(fd, &byte, 1), 1);
        bxc_put_u8(seen, byte);
        assert_in_range(seen->size, 1, 20000);
    }
}

TEST(play_draws_each_page_over_the_last)
{
    struct bxc_buffer seen = {};
    int reading_end, terminal;

    write_sign("program { area { hold 0.5s; text \"ABCDE\" } }");
    assert_int_equal(openpty(&reading_end, &terminal, nullptr, nullptr, nullptr), 0);

    struct process player =
        start("env TERM=xterm NO_COLOR=1 bxc preview sign.led card --play > %s", ttyname(terminal));
    read_until(reading_end, &seen, "\033[3A┌");
    read_until(reading_end, &seen, "│ ▀   ▀ ▀                        │");
    assert_exit(finish(&player, SIGINT), 0);
    bxc_buffer_clear(&seen);
    close(terminal);
    close(reading_end);
}

TEST(the_greetings_fit_and_are_drawn_in_their_colours)
{
    const char *out = run_ok("bxc preview \"$ROOT/samples/greetings.led\" -Werror --json").out;

    for (int i = 0; i < 4; i++) {
        const char *rows = json_at(out, formatted("screens.%d.rows", i));

        assert_contains(rows, "GGG");
        assert_contains(rows, "YYY");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(at_and_program_choose_what_plays),
        cmocka_unit_test(a_pipe_gets_every_program_in_plain_half_blocks),
        cmocka_unit_test(json_has_the_pixels_or_describes_the_file),
        cmocka_unit_test(live_areas_take_values_and_show_a_missing_one),
        cmocka_unit_test(compiled_files_need_no_source),
        cmocka_unit_test(stand_ins_are_drawn_and_named),
        cmocka_unit_test(a_failure_leaves_files_as_they_were),
        cmocka_unit_test(options_that_make_no_sense_are_bad_usage),
        cmocka_unit_test(watch_follows_every_kind_of_file_and_survives_mistakes),
        cmocka_unit_test(play_draws_each_page_over_the_last),
        cmocka_unit_test(the_greetings_fit_and_are_drawn_in_their_colours),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
