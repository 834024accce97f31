#include "base/random.h"
#include "cli/render.h"
#include "formats/crc.h"
#include "formats/explain/capture_report.h"
#include "formats/explain/mend.h"
#include "formats/message.h"
#include "tests/support/process.h"

static size_t no_foreign_frames([[maybe_unused]] struct bxc_bytes bytes,
                                [[maybe_unused]] bool in_noise)
{
    return 0;
}

/* A JSON document whose list "pieces" explains the bytes. */
static const char *explain(struct bxc_bytes bytes)
{
    struct bxc_dump dump = {};
    struct bxc_capture capture = {};
    struct bxc_explainer explainer = {.dump = &dump};
    struct bxc_report *report = bxc_report_new(test_arena());
    struct bxc_report *pieces = bxc_report_list(report, "pieces");
    struct bxc_buffer json = {};
    struct bxc_error error;
    size_t covered = 0;

    assert_ok(bxc_dump_read_raw(&dump, bytes, &error), &error);
    assert_ok(bxc_capture_cut(&capture, &dump, no_foreign_frames, &error), &error);
    for (size_t i = 0; i < capture.count; i++) {
        struct bxc_report *group = bxc_report_group(pieces, nullptr);

        assert_int_equal(capture.pieces[i].offset, covered);
        covered += capture.pieces[i].size;
        if (bxc_piece_describe(&explainer, &capture.pieces[i], group, &error) != BXC_OK)
            bxc_report_format(group, "error", "%s", error.message);
    }
    assert_int_equal(covered, bytes.size);
    cli_put_json(&json, report, true, "");
    bxc_explainer_clear(&explainer);
    bxc_capture_clear(&capture);
    bxc_dump_clear(&dump);
    return (const char *)keep(&json).data;
}

static struct bxc_bytes joined(struct bxc_bytes first, struct bxc_bytes second)
{
    struct bxc_buffer both = {};

    bxc_put_bytes(&both, first);
    bxc_put_bytes(&both, second);
    return keep(&both);
}

/* A frame as a client that knows nothing of escapes sends it. */
static struct bxc_bytes unescaped_frame(uint16_t address, struct bxc_bytes data)
{
    struct bxc_buffer frame = {};

    bxc_put_fill(&frame, 0xA5, 8);
    bxc_put_le16(&frame, address);
    bxc_put_bytes(&frame, hex("00 80 00 00 00 00 00 00 fe 02"));
    bxc_put_le16(&frame, data.size);
    bxc_put_bytes(&frame, data);
    bxc_put_le16(&frame, bxc_crc(bxc_bytes_from(bxc_buffer_bytes(&frame), 8)));
    bxc_put_u8(&frame, 0x5A);
    return keep(&frame);
}

static struct bxc_bytes frame_of(struct bxc_bytes data)
{
    struct bxc_frame frame = bxc_frame_request(1, data);
    struct bxc_buffer line = {};

    bxc_frame_encode(&frame, &line);
    return keep(&line);
}

static struct bxc_bytes block_of(struct bxc_bytes file, uint32_t offset, size_t size)
{
    struct bxc_message message = {
        BXC_CMD_WRITE_BLOCK,
        .block = {{"P000"},
                  offset,
                  bxc_bytes_slice(file, offset, size),
                  offset + size >= file.size},
    };
    struct bxc_buffer data = {};

    bxc_message_encode(&message, &data);
    return frame_of(keep(&data));
}

TEST(every_vendor_frame_is_one_sound_known_command)
{
    for (size_t i = 0; vendor_label(i) != nullptr; i++) {
        const char *json = explain(vendor_frame(vendor_label(i)));

        assert_string_equal(json_at(json, "pieces.0.status"), "sound");
        assert_string_equal(json_at(json, "pieces.0.error"), "(missing)");
        assert_string_not_equal(json_at(json, "pieces.0.command"), "unknown");
        assert_string_equal(json_at(json, "pieces.1"), "(missing)");
    }
}

TEST(a_live_area_is_shown_in_full_with_its_text_in_utf8)
{
    const char *json = explain(vendor_frame("sdk-live-speaking-other"));

    assert_string_equal(json_at(json, "pieces.0.fields.areas.0.text"), "\\C2重量 12.50t");
    assert_string_equal(json_at(json, "pieces.0.fields.areas.0.speech.text"), "请上磅");
    assert_string_equal(json_at(json, "pieces.0.fields.areas.0.hold_ms"), "3000");
    assert_string_equal(json_at(json, "pieces.0.fields.areas.1"), "(missing)");
}

TEST(a_refusal_is_a_sound_reply_with_the_cards_error)
{
    const char *json = explain(vendor_frame("doc-nack-checksum"));

    assert_string_equal(json_at(json, "pieces.0.direction"), "reply");
    assert_string_equal(json_at(json, "pieces.0.card_error_code"), "5");
}

TEST(a_capture_may_begin_and_end_at_any_byte)
{
    struct bxc_bytes frame = vendor_frame("doc-live");
    struct bxc_bytes ack = vendor_frame("doc-ack");

    for (size_t cut = 1; cut < frame.size; cut++) {
        const char *late = explain(joined(bxc_bytes_from(frame, cut), ack));
        const char *early = explain(joined(ack, bxc_bytes_slice(frame, 0, cut)));

        assert_string_equal(json_at(late, "pieces.0.status"), cut <= 8 ? "sound" : "tail");
        assert_string_equal(json_at(late, "pieces.1.command"), "ack");
        assert_string_equal(json_at(early, "pieces.1.status"), cut < 3 ? "stray" : "unfinished");
        assert_lacks(late, "\"error\"");
        assert_lacks(early, "\"error\"");
    }
}

TEST(a_frame_cut_short_does_not_take_the_next_with_it)
{
    struct bxc_bytes frame = vendor_frame("doc-example-9");

    for (size_t cut = 9; cut < frame.size; cut++) {
        const char *json = explain(joined(bxc_bytes_slice(frame, 0, cut), vendor_frame("doc-ack")));

        assert_contains(json_at(json, "pieces.0.error"), "another frame begins");
        assert_string_equal(json_at(json, "pieces.1.status"), "sound");
    }
}

TEST(each_bare_byte_is_named_with_its_escape)
{
    static const char *const cases[][2] = {
        {"5a 41", "the 5A at byte 30 must be sent as 5B 02"},
        {"5b 41", "the 5B at byte 30 must be sent as 5B 01"},
        {"a5 41", "the A5 at byte 30 must be sent as A6 02"},
        {"41 a6", "the A6 at byte 31 must be sent as A6 01"},
        {"a6 02", "the A6 at byte 30 must be sent as A6 01"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct bxc_bytes data = joined(hex("a4 02 01 00 00 00 02 00"), hex(cases[i][0]));
        const char *json = explain(joined(unescaped_frame(1, data), vendor_frame("doc-ack")));

        assert_contains(json_at(json, "pieces.0.error"), cases[i][1]);
        assert_bytes(hex(json_at(json, "pieces.0.corrected")), frame_of(data));
        assert_string_equal(json_at(json, "pieces.1.command"), "ack");
    }
}

TEST(any_frame_sent_with_no_escapes_is_read_whole)
{
    static const uint8_t likely[] = {0xA5, 0xA6, 0x5A, 0x5B, 1, 2, 0x41, 0};
    struct bxc_random random = {1};

    for (int round = 0; round < 2000; round++) {
        struct bxc_buffer data = {};
        struct bxc_buffer body = {};
        struct bxc_mended mended;

        for (uint32_t left = 5 + bxc_random_below(&random, 200); left > 0; left--)
            bxc_put_u8(&data, likely[bxc_random_below(&random, sizeof likely)]);

        struct bxc_bytes line = unescaped_frame(likely[round % 7], bxc_buffer_bytes(&data));
        assert_true(bxc_frame_mend(line, &body, &mended));
        assert_int_equal(mended.received.line_size, line.size);
        assert_bytes(mended.received.frame.data, keep(&data));
        bxc_buffer_clear(&body);
    }
}

TEST(a_client_that_escapes_all_but_the_crc_is_found_out)
{
    /* The SDK's frame ends 88 5B 02 5A. */
    struct bxc_bytes frame = vendor_frame("sdk-live-speaking-other");
    const char *json = explain(joined(bxc_bytes_slice(frame, 0, frame.size - 3), hex("5a 5a")));

    assert_string_equal(json_at(json, "pieces.0.missing_escapes"), "1");
    assert_bytes(hex(json_at(json, "pieces.0.corrected")), frame);
}

TEST(a_bad_crc_or_length_is_given_with_its_cause)
{
    static const char *const cases[][2] = {
        {"05 00 a2 00 01 00 00 00 00", "bad CRC: the frame has 0000, but its bytes give F868"},
        {"05 00 a2 00 01 00 00 f8 68", "its bytes are swapped"},
        {"05 00 a2 00 01 00 00 4c dc", "as in Modbus"},
        {"06 00 a2 00 01 00 5b 02 00 00", "counted after escaping"},
        {"00 05 a2 00 01 00 00 00 00",
         "says 1280 bytes of data, but there are 5; its bytes are swapped"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        const char *json = explain(
            hex(formatted("a5 a5 a5 a5 01 00 00 80 00 00 00 00 00 00 fe 02 %s 5a", cases[i][0])));

        assert_contains(json_at(json, "pieces.0.error"), cases[i][1]);
        assert_string_equal(json_at(json, "pieces.0.command"), "ping");
    }
}

TEST(what_clients_in_the_field_send_is_reported_and_not_refused)
{
    const char *json =
        explain(frame_of(hex("a3 06 00 2c 07 00 01 40 00  09 00 00 00 00 10 00 10 00 "
                             "00 00 05 00 00 00 00 00 02 02 01 00 30 0a "
                             "03 00 00 00 e4 b8 ad")));
    static const char *const expected[] = {
        "response byte is 0", "process mode 44", "its length says 64 bytes", "type 9",
        "run mode 5",         "speed 48",        "the text is UTF-8 (中)",   "reserved bytes",
    };

    assert_string_equal(json_at(json, "pieces.0.error"), "(missing)");
    for (size_t i = 0; i < BXC_COUNT(expected); i++)
        assert_contains(json_at(json, "pieces.0.oddities"), expected[i]);
}

TEST(a_file_is_put_together_from_blocks_some_of_them_sent_twice)
{
    struct bxc_bytes file = vendor_file("doc-example-10");
    struct bxc_bytes line = {};
    static const uint32_t offsets[] = {0, 0, 30, 60, 30, 90, 90};

    for (size_t i = 0; i < BXC_COUNT(offsets); i++)
        line = joined(line, block_of(file, offsets[i], 30));

    const char *json = explain(line);
    assert_string_equal(json_at(json, "pieces.5.file.areas.1.text"), "1234");
    assert_string_equal(json_at(json, "pieces.6.oddities"), "[]");
}

TEST(a_file_that_a_card_reads_back_is_explained_too)
{
    /* Section 8.1.9: the length, the flag of the last block, the name and the offset. */
    struct bxc_bytes data = joined(hex("a1 8b 00 00 00 50 00 01 50 30 30 30 00 00 00 00"),
                                   vendor_file("doc-example-9"));
    struct bxc_frame request = bxc_frame_request(1, data);
    struct bxc_frame reply = bxc_frame_reply(&request, data);
    struct bxc_buffer line = {};

    bxc_frame_encode(&reply, &line);
    assert_string_equal(json_at(explain(keep(&line)), "pieces.0.file.areas.0.text"),
                        "欢迎光临Onbon");
}

TEST(a_missing_block_and_a_damaged_file_are_told_apart)
{
    struct bxc_bytes file = vendor_file("doc-example-10");
    const char *gap = explain(joined(block_of(file, 0, 30), block_of(file, 90, 30)));
    const char *damaged = explain(block_of(bxc_bytes_slice(file, 0, 90), 0, 90));

    assert_contains(json_at(gap, "pieces.1.oddities"), "lacks its block at offset 30");
    assert_contains(json_at(damaged, "pieces.0.error"), "P000: offset 5:");
}

TEST(the_sdks_recorded_upload_carries_its_font)
{
    const char *json = explain(vendor_upload());

    assert_string_equal(json_at(json, "pieces.11.file.size_bytes"), "4110");
    assert_string_equal(json_at(json, "pieces.11.file.cell_count"), "256");
}

TEST(pieces_have_a_limit)
{
    struct bxc_buffer bytes = {};
    struct bxc_dump dump = {};
    struct bxc_capture capture = {};
    struct bxc_error error;

    for (int i = 0; i <= BXC_CAPTURE_MAX_PIECES; i++)
        bxc_put_text(&bytes, "\xA5\xA5\xA5\x5A");
    assert_ok(bxc_dump_read_raw(&dump, keep(&bytes), &error), &error);
    assert_int_equal(bxc_capture_cut(&capture, &dump, no_foreign_frames, &error), BXC_BAD_INPUT);
    assert_contains(error.message, "at most 250000 frames");
    bxc_capture_clear(&capture);
    bxc_dump_clear(&dump);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_vendor_frame_is_one_sound_known_command),
        cmocka_unit_test(a_live_area_is_shown_in_full_with_its_text_in_utf8),
        cmocka_unit_test(a_refusal_is_a_sound_reply_with_the_cards_error),
        cmocka_unit_test(a_capture_may_begin_and_end_at_any_byte),
        cmocka_unit_test(a_frame_cut_short_does_not_take_the_next_with_it),
        cmocka_unit_test(each_bare_byte_is_named_with_its_escape),
        cmocka_unit_test(any_frame_sent_with_no_escapes_is_read_whole),
        cmocka_unit_test(a_client_that_escapes_all_but_the_crc_is_found_out),
        cmocka_unit_test(a_bad_crc_or_length_is_given_with_its_cause),
        cmocka_unit_test(what_clients_in_the_field_send_is_reported_and_not_refused),
        cmocka_unit_test(a_file_is_put_together_from_blocks_some_of_them_sent_twice),
        cmocka_unit_test(a_file_that_a_card_reads_back_is_explained_too),
        cmocka_unit_test(a_missing_block_and_a_damaged_file_are_told_apart),
        cmocka_unit_test(the_sdks_recorded_upload_carries_its_font),
        cmocka_unit_test(pieces_have_a_limit),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
