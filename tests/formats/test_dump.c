#include <string.h>

#include "formats/explain/dump.h"
#include "tests/support/support.h"

static struct bxc_dump read_hex(const char *text)
{
    struct bxc_dump dump = {};
    struct bxc_error error;

    assert_ok(bxc_dump_read_hex(&dump, bxc_bytes_of(text), &error), &error);
    return dump;
}

/* Each stream's bytes, with a bar between streams. */
static const char *streams_of(const char *text)
{
    struct bxc_dump dump = read_hex(text);
    struct bxc_buffer all = {};

    for (size_t i = 0; i < dump.stream_count; i++) {
        bxc_put_text(&all, i > 0 ? " | " : "");
        bxc_put_hex(&all, bxc_buffer_bytes(&dump.streams[i]->bytes));
    }
    bxc_dump_clear(&dump);
    return (const char *)keep(&all).data;
}

static const char *refusal_of(const char *text)
{
    struct bxc_dump dump = {};
    struct bxc_error error;

    assert_int_equal(bxc_dump_read_hex(&dump, bxc_bytes_of(text), &error), BXC_BAD_INPUT);
    bxc_dump_clear(&dump);
    return formatted("%s", error.message);
}

TEST(every_way_of_writing_hex_gives_the_same_bytes)
{
    static const char *const forms[] = {
        "a5 12 00 05 31 5a",
        "A5120005315A",
        "a512 0005 315a",
        "A5\n12\n00 05\n\n31 5A\n",
        "A5-12-00-05-31-5A",
        "a5:12:00:05:31:5a",
        "A5,12,00,05,31,5A,",
        "A5\t12\t00\t05\t31\t5A",
        "A5H 12H 00H 05H 31H 5AH",
        "A5 12 0 5 31 5A",
        "[A5][12][00][05][31][5A]",
        "$A5 $12 $00 $05 $31 $5A",
        "b'\\xa5\\x12\\x00\\x05\\x31\\x5a'",
        "unsigned char p[] = {\n  0xa5, 0x12, 0x00, 0x05,\n  0x31, 0x5a\n};\nint p_len = 6;",
        "byte[] p = {(byte)0xA5, 0x12, 0x0, (byte) 0x5, 0x31, 0x5A};",
        "[09:12:30.123]发→◇A5 12 00 05 31 5A □",
        "[2026-12-21 09:12:30.123]# RECV HEX FROM 192.0.2.10 :5005>\nA5 12 00 05 31 5A",
        "2026-12-21 09:12:30 a5 12 00 05 31 5a",
        "2026-12-21T09:12:30,123 INFO send 6 bytes: a5120005315a",
        "09:12:30.123 -> A5 12 00 05\n09:12:30.170 -> 31 5A",
        "09:12:30.123 > A5 12 00 05\n09:12:30.170 > 31 5A",
        "TX(6): A5 12 00 05 31 5A",
        "RX [06] A5 12 00 05 31\nRX [01] 5A",
        "COM1 opened at 9600 8N1\na5 12 00 05 31 5a  # a remark\nclosed after 20 s",
        "> 2026/12/21 09:12:30.000123  length=6 from=0 to=5\n a5 12 00 05 31 5a",
        "00000000: a512 0005 315a                           ....1Z",
        "00000000  a5 12 00 05 31 5a                                 |....1Z|\n00000006",
        "0000000 12a5 0500 5a31\n0000006",
        "0000   a5 12 00 05 31 5a   ....1Z",
        "\t0x0000:  a512 0005 315a  ....1Z",
    };

    for (size_t i = 0; i < BXC_COUNT(forms); i++) {
        const char *bytes = streams_of(forms[i]);

        if (bytes == nullptr || strcmp(bytes, "a5 12 00 05 31 5a") != 0)
            fail_msg("%s gives %s", forms[i], bytes);
    }
}

TEST(characters_beside_a_table_are_not_hex)
{
    assert_string_equal(streams_of("00000000: 6162 6364  abcd"), "61 62 63 64");
    assert_string_equal(streams_of("00000000  31 32 33 34 35 36 37 38  39 30   12345678 90"),
                        "31 32 33 34 35 36 37 38 39 30");
}

TEST(a_star_repeats_the_row_and_the_last_offset_drops_padding)
{
    assert_string_equal(streams_of("0000000 0201\n*\n0000006 0003\n0000007"),
                        "01 02 01 02 01 02 03");
}

TEST(a_trace_has_a_stream_for_each_sign_and_direction)
{
    const char *trace = "a5 > 01 02\n"
                        "gate 12 > 03\n"
                        "bxc: warning: 12 signs are slow\n"
                        "a5 < 04\n"
                        "192.0.2.1:5005 < 05\n"
                        "a5 > 06\n";
    struct bxc_dump dump = read_hex(trace);

    assert_string_equal(streams_of(trace), "01 02 06 | 03 | 04 | 05");
    assert_string_equal(dump.streams[1]->link, "gate 12");
    assert_int_equal(dump.skipped_lines, 1);
    assert_int_equal(bxc_stream_line(dump.streams[0], 1), 1);
    assert_int_equal(bxc_stream_line(dump.streams[0], 2), 6);
    bxc_dump_clear(&dump);
}

TEST(a_monitors_directions_are_kept_apart)
{
    assert_string_equal(streams_of("Tx: 01 02\nRx: 03 04\nTx: 05\n"), "01 02 05 | 03 04");
}

TEST(a_slip_in_the_hex_is_refused_with_its_line)
{
    assert_string_equal(refusal_of("a5\na5 a5 a5 fe fg 00 80"), "line 2: 'fg' is not hex");
    assert_string_equal(refusal_of("a5a5a5a5fef"),
                        "line 1: 'a5a5a5a5fef' has an odd number of hex digits");
}

TEST(a_star_cannot_stand_for_more_than_the_limit)
{
    assert_contains(refusal_of("00000000  01 02\n*\n7ffffff0"), "at most 32 MiB");
}

TEST(links_have_a_limit)
{
    struct bxc_buffer text = {};

    for (int i = 0; i <= BXC_CAPTURE_MAX_STREAMS; i++)
        bxc_put_format(&text, "sign-%d > 00\n", i);
    assert_contains(refusal_of(bxc_buffer_text(&text)), "at most 50000 links");
    bxc_buffer_clear(&text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_way_of_writing_hex_gives_the_same_bytes),
        cmocka_unit_test(characters_beside_a_table_are_not_hex),
        cmocka_unit_test(a_star_repeats_the_row_and_the_last_offset_drops_padding),
        cmocka_unit_test(a_trace_has_a_stream_for_each_sign_and_direction),
        cmocka_unit_test(a_monitors_directions_are_kept_apart),
        cmocka_unit_test(a_slip_in_the_hex_is_refused_with_its_line),
        cmocka_unit_test(a_star_cannot_stand_for_more_than_the_limit),
        cmocka_unit_test(links_have_a_limit),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
