#include "tests/support/process.h"

static int write_capture([[maybe_unused]] void **state)
{
    struct bxc_buffer bytes = {};

    for (size_t i = 0; vendor_label(i) != nullptr; i++)
        bxc_put_bytes(&bytes, vendor_frame(vendor_label(i)));
    write_bytes("all.bin", keep(&bytes));
    return 0;
}

static const char *hex_of(const char *label)
{
    struct bxc_buffer text = {};

    bxc_put_hex(&text, vendor_frame(label));
    return (const char *)keep(&text).data;
}

TEST(raw_bytes_and_every_dump_of_them_give_the_same_frames)
{
    static const char *const dumps[] = {
        "cat", "od -tx1", "od -An -v -tx1", "od -Ax -tx1z", "od -x",
    };

    for (size_t i = 0; i < BXC_COUNT(dumps); i++) {
        struct outcome outcome = run_ok("%s all.bin | bxc decode --json", dumps[i]);

        assert_string_equal(json_at(outcome.out, "frame_count"), "68");
        assert_string_equal(json_at(outcome.out, "frames.68"), "(missing)");
        assert_string_equal(json_at(outcome.out, "frames.4.file.areas.0.text"), "欢迎光临Onbon");
    }
}

TEST(a_log_from_chinese_windows_reads_in_any_encoding)
{
    static const char *const encodings[] = {"UTF-8", "GBK", "UTF-16"};

    write_text("log.txt", formatted("[09:00:01.120]发→◇%s □\r\n[09:00:01.250]收←◆%s\r\n",
                                    hex_of("doc-ping"), hex_of("doc-ack")));
    for (size_t i = 0; i < BXC_COUNT(encodings); i++)
        assert_string_equal(run_ok("iconv -f UTF-8 -t %s log.txt | bxc decode", encodings[i]).out,
                            "line 1: ping request (A2 00) to card 1, 30 bytes\n"
                            "line 2: ack reply (A0 00) from any card, 31 bytes\n"
                            "2 sound frames\n");
}

TEST(a_trace_keeps_each_signs_frames_together_and_in_order)
{
    const char *ack = hex_of("doc-ack");

    write_text("trace.txt", formatted("north < %.29s\nsouth > %s\nnorth < %s\n", ack,
                                      hex_of("sdk-power-off"), ack + 30));

    const char *json = run_ok("bxc decode trace.txt --json").out;
    assert_string_equal(json_at(json, "frames.0.link"), "north");
    assert_string_equal(json_at(json, "frames.0.command"), "ack");
    assert_string_equal(json_at(json, "frames.1.command"), "power");
    assert_string_equal(json_at(json, "frames.1.line"), "2");
}

TEST(video_frames_are_recognised_among_a_cards)
{
    const char *json = run_ok("echo 3A 01 04 01 00 01 0A 00 01 3A %s "
                              "05 01 27 00 00 00 00 00 00 00 00 00 23 | bxc decode --json",
                              hex_of("doc-ping"))
                           .out;

    assert_string_equal(json_at(json, "frames.0.device"), "a6000");
    assert_string_equal(json_at(json, "frames.1.device"), "card");
    assert_string_equal(json_at(json, "frames.2.device"), "lvp");
}

TEST(every_documented_video_frame_decodes)
{
    const char *rows = "grep -v '^#' $ROOT/tests/data/video.tsv";
    const char *json = run_ok("%s | cut -f 3 | bxc decode --json", rows).out;

    assert_string_equal(json_at(json, "frame_count"),
                        run_ok("%s | wc -l | tr -d ' \\n'", rows).out);
    assert_lacks(json, "stray");
}

TEST(a_faulty_frame_is_status_1_and_quiet_shows_only_that)
{
    write_text("bad.txt", formatted("%s\n%.81s00 00 5a\n", hex_of("doc-ack"), hex_of("doc-ping")));

    struct outcome text = run("bxc decode --quiet bad.txt");
    assert_exit(text, 1);
    assert_string_equal(text.out,
                        "line 2: ping request (A2 00) to card 1, 30 bytes\n"
                        "  error: bad CRC: the frame has 0000, but its bytes give F868\n");
    assert_contains(text.err, "1 of 2 frames is faulty");

    const char *json = run("bxc decode --json bad.txt").out;
    assert_string_equal(json_at(json, "ok"), "false");
    assert_string_equal(json_at(json, "frames.0.ok"), "true");
    assert_string_equal(json_at(json, "frames.1.status"), "damaged");
}

TEST(a_links_name_cannot_reach_the_terminal)
{
    write_text("odd.txt", formatted("\033[2J > %s\n", hex_of("doc-ping")));
    assert_lacks(run_ok("bxc decode odd.txt").out, "\033");
}

TEST(what_is_no_capture_is_refused_with_the_reason)
{
    static const char *const cases[][2] = {
        {"bxc decode --json", "the capture is empty"},
        {"echo hello there | bxc decode --json", "has no hex in it"},
        {"echo 01 02 03 | bxc decode --json", "no whole frame in 3 bytes"},
        {"echo a5 a5 a5 zz 00 00 | bxc decode --json", "standard input: line 1: 'zz' is not hex"},
        {"bxc decode --json /dev/zero", "32 MiB"},
        {"bxc decode --json absent.txt", "absent.txt: "},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct outcome outcome = run("%s", cases[i][0]);

        assert_exit(outcome, 1);
        assert_contains(json_at(outcome.out, "error"), cases[i][1]);
    }
}

TEST(a_good_sum_alone_makes_no_video_frame_in_noise)
{
    const char *noise = formatted("%0100d", 0);
    const char *chance = "05 11 22 33 44 55 66 77 88 99 aa bb 05";
    const char *real = "05 01 27 00 00 00 00 00 00 00 00 00 23";
    const char *json =
        run_ok("echo %s %s %s 00 %s | bxc decode --json", noise, chance, real, chance).out;

    assert_string_equal(json_at(json, "frames.0.size_bytes"), "63");
    assert_string_equal(json_at(json, "frames.1.device"), "lvp");
    assert_string_equal(json_at(json, "frames.3.device"), "lvp"); /* one stray byte is no noise */
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(raw_bytes_and_every_dump_of_them_give_the_same_frames),
        cmocka_unit_test(a_log_from_chinese_windows_reads_in_any_encoding),
        cmocka_unit_test(a_trace_keeps_each_signs_frames_together_and_in_order),
        cmocka_unit_test(video_frames_are_recognised_among_a_cards),
        cmocka_unit_test(every_documented_video_frame_decodes),
        cmocka_unit_test(a_faulty_frame_is_status_1_and_quiet_shows_only_that),
        cmocka_unit_test(a_links_name_cannot_reach_the_terminal),
        cmocka_unit_test(what_is_no_capture_is_refused_with_the_reason),
        cmocka_unit_test(a_good_sum_alone_makes_no_video_frame_in_noise),
    };

    return cmocka_run_group_tests(tests, write_capture, nullptr);
}
