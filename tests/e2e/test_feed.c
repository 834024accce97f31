/* Feeds as real devices send them, from standard input to the card. */
#include <sys/socket.h>
#include <unistd.h>

#include "tests/support/sim.h"

static int write_source([[maybe_unused]] void **state)
{
    write_text("one.led", "sign { model BX-6K3; size 128x32 }\nlive { text \"[${v}]\" }\n");
    return 0;
}

/* The frames that a feed ends in. */
static const char *last_frame(const char *options, const char *text)
{
    write_text("feed", text);
    return run_ok("bxc live %s --dry-run --interval 0 < feed | tail -n 1", options).out;
}

TEST(the_weighbridge_shows_and_says_a_padded_weight)
{
    const char *sample =
        write_text("scale.led", "live w { size 128x16; overflow \"无效\"\n"
                                "text \"${kg:6} kg\"; speak \"重量${kg:6}公斤\" }");
    static const char *const cases[][2] = {
        {"kg=+012500\n", "12500"},       {"kg=-   450\n", "-450"},
        {"kg=\00212500\003\n", "12500"}, {"\002kg=\002+0012500\003\r\n", "12500"},
        {"kg=-0000450\n", "-450"},       {"{\"kg\":1.25e4,\"t\":NaN}\n", "12500"},
        {"kg=1234567\n", "无效"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_string_equal(last_frame(sample, cases[i][0]),
                            run_ok("bxc live %s -D kg=%s --dry-run", sample, cases[i][1]).out);
}

TEST(a_member_that_cannot_be_shown_does_not_leave_the_old_value)
{
    struct sim sim = sim_start("--count 2");

    write_text("feed", "{\"v\":1,\"humidity\":NaN}\n{\"Sign\":\"sign1\",\"v\":NaN}\n");

    const char *warnings = run_ok("bxc live one.led --fleet %s < feed", sim.fleet).err;
    const char *cards = sim_stop(&sim);
    assert_string_equal(json_at(cards, "cards.0.live.0.text"), "[]");
    assert_string_equal(json_at(cards, "cards.1.live.0.text"), "[1]");
    assert_contains(warnings, "input line 2: 'v' is NaN or infinite");
    assert_lacks(warnings, "humidity");
}

TEST(the_last_letter_is_not_held_back_by_the_encoding)
{
    static const char *const encodings[] = {"cp1258", "cp1255", "tcvn"};

    for (size_t i = 0; i < BXC_COUNT(encodings); i++)
        assert_string_equal(
            last_frame(formatted("one.led --encoding %s", encodings[i]), "v=OPEN\n"),
            last_frame("one.led", "v=OPEN\n"));
    /* In this one the final alef waits to see whether a point follows it. */
    assert_string_equal(last_frame("one.led --encoding cp1255", "v=1\xE0\n"),
                        last_frame("one.led", "v=1?\n"));
}

TEST(a_nul_at_switching_on_is_not_taken_for_utf16)
{
    assert_string_equal(
        run_ok("printf '\\000v=1\\nv=2\\n' | bxc live one.led --dry-run | tail -n 1").out,
        last_frame("one.led", "v=2\n"));
}

/* Feeds `count` lines and half of another through a socket that is then reset. */
static void check_reset_after(int count)
{
    enum { SHELL_FD = 9 }; /* the highest that every shell can name */
    struct sim sim = sim_start(" ");
    struct bxc_buffer lines = {};
    int ends[2];

    for (int i = 1; i <= count; i++)
        bxc_put_format(&lines, "v=%d\n", i);
    bxc_put_text(&lines, "v=12");

    struct bxc_bytes bytes = keep(&lines);
    assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM, 0, ends), 0);
    assert_int_equal(write(ends[1], bytes.data, bytes.size), bytes.size);
    assert_int_equal(write(ends[0], "?", 1), 1); /* closing with a byte unread is a reset */
    close(ends[1]);
    assert_int_equal(dup2(ends[0], SHELL_FD), SHELL_FD);

    struct outcome outcome = run("timeout 20 bxc live one.led --to %s <&%d", sim.target, SHELL_FD);
    close(SHELL_FD);
    close(ends[0]);
    assert_exit(outcome, 1);
    assert_contains(outcome.err, "cannot read");
    assert_string_equal(json_at(sim_stop(&sim), "cards.0.live.0.text"), formatted("[%d]", count));
}

TEST(a_reset_ends_the_feed_after_its_last_whole_line)
{
    check_reset_after(1);
    check_reset_after(12000); /* more than one read() takes */
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_weighbridge_shows_and_says_a_padded_weight),
        cmocka_unit_test(a_member_that_cannot_be_shown_does_not_leave_the_old_value),
        cmocka_unit_test(the_last_letter_is_not_held_back_by_the_encoding),
        cmocka_unit_test(a_nul_at_switching_on_is_not_taken_for_utf16),
        cmocka_unit_test(a_reset_ends_the_feed_after_its_last_whole_line),
    };

    return cmocka_run_group_tests(tests, write_source, nullptr);
}
