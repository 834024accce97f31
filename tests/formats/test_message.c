/* Requests and replies against the vendor's frames and the protocol document's tables. */
#include <string.h>

#include "base/random.h"
#include "cli/render.h"
#include "formats/command.h"
#include "formats/explain/message_report.h"
#include "tests/support/process.h"

static struct bxc_error error;

static struct bxc_message decode(struct bxc_bytes data, bool is_reply)
{
    struct bxc_message message;

    assert_ok(bxc_message_decode(data, is_reply, &message, &error), &error);
    return message;
}

static struct bxc_message request(const char *data)
{
    return decode(hex(data), false);
}

static struct bxc_message reply(const char *data)
{
    return decode(hex(data), true);
}

static struct bxc_bytes encode(struct bxc_message message)
{
    struct bxc_buffer data = {};

    bxc_message_encode(&message, &data);
    return keep(&data);
}

static const char *describe(struct bxc_message message)
{
    struct bxc_report *report = bxc_report_new(test_arena());
    struct bxc_codec codec = {};
    struct bxc_buffer json = {};

    bxc_message_describe_fields(&message, &codec, report);
    bxc_codec_clear(&codec);
    cli_put_json(&json, report, true, "");
    return (const char *)keep(&json).data;
}

#define assert_json(document, path, expected) assert_string_equal(json_at(document, path), expected)

#define STATUS_START "a1 02 00 00 00  01 09  26 20 12 21 01 09 30 15  02  50 30 30 31"
#define STATUS_AREAS " 01 03  02 00 04"
#define SIXTEEN_CHARACTERS " 41 42 43 44 45 46 47 48 49 4a 4b 4c 4d 4e 4f 50"
#define NETWORK_ID " 42 58 2d 4e 45 54 00 00 00 00 00 00"
#define STATUS STATUS_START STATUS_AREAS SIXTEEN_CHARACTERS NETWORK_ID
#define PARAMS(colors) \
    "a2 0a 00 00 00  02 01 63 02  80 00 20 00 " colors " 01 00 05 04 00 06 10 07 01" \
    " 00 00 00 00 00 00 00"
#define HEARTBEAT \
    "a4 08 01 00 00  01 00 00 00  c0 00 02 0a ff ff ff 00 c0 00 02 01 8d 13" \
    " 02 00 00 12 34 56" NETWORK_ID

TEST(every_vendor_frame_is_known_in_range_and_encodes_to_itself)
{
    for (size_t i = 0; vendor_label(i) != nullptr; i++) {
        struct bxc_bytes data = vendor_data(vendor_label(i));
        struct bxc_message message = decode(data, false);
        struct bxc_bytes again = encode(message);

        assert_int_not_equal(message.command, BXC_CMD_UNKNOWN);
        assert_int_equal(message.extra.size, message.command == BXC_CMD_SCREEN_TEST);
        assert_ok(bxc_message_check(&message, &error), &error);
        if (strcmp(vendor_label(i), "doc-set-clock") == 0)
            assert_bytes(again, hex("a2 03 01 00 00 13 20 01 25 11 17 26 05"));
        else
            assert_bytes(again, data);
    }
}

TEST(a_file_is_written_as_the_document_shows)
{
    struct bxc_bytes file = vendor_file("doc-example-9");
    struct bxc_name name = {"P000"};
    struct bxc_bytes block =
        encode((struct bxc_message){BXC_CMD_WRITE_BLOCK, .block = {name, 0, file, true}});

    assert_bytes(encode((struct bxc_message){BXC_CMD_START_WRITE, .start = {true, name, 0x47}}),
                 vendor_data("doc-start-write"));
    assert_bytes(block, vendor_data("doc-example-9"));
    assert_int_equal(block.size - file.size, BXC_BLOCK_HEADER_SIZE);
}

TEST(acknowledgements_are_the_documents)
{
    assert_bytes(encode(bxc_message_acknowledge(BXC_ERR_NONE)), vendor_data("doc-ack"));
    assert_bytes(encode(bxc_message_acknowledge(BXC_ERR_CHECKSUM)),
                 vendor_data("doc-nack-checksum"));
    assert_int_equal(reply("a0 01 03").error, BXC_ERR_BUSY);
}

TEST(a_live_update_carries_its_areas)
{
    struct bxc_message update = decode(vendor_data("sdk-live"), false);
    struct bxc_reader list = bxc_reader_of(update.live.areas);
    struct bxc_area area = bxc_take_live_area(&list);
    struct bxc_buffer areas = {};

    assert_int_equal(area.y_px, 16);
    assert_int_equal(area.expire_s, 30);
    bxc_put_live_area(&areas, &area);
    assert_bytes(encode((struct bxc_message){BXC_CMD_LIVE, .live = {.areas = keep(&areas)}}),
                 vendor_data("sdk-live"));
    assert_json(describe(update), "areas.0.text", "\\C2重量 12.50t");
}

TEST(a_wrong_area_length_is_reported_and_not_refused)
{
    struct bxc_bytes data = bxc_arena_copy(test_arena(), vendor_data("doc-live"));

    ((uint8_t *)data.data)[7] = 99;
    assert_json(describe(decode(data, false)), "areas.0.wrong_length_bytes", "99");
    assert_json(describe(decode(data, false)), "areas.0.text", "欢迎光临");
}

TEST(status_has_the_weekday_after_the_day)
{
    const char *json = describe(reply(STATUS));

    assert_json(json, "power", "on");
    assert_json(json, "clock", "2026-12-21T09:30:15");
    assert_json(json, "weekday", "mon");
    assert_json(json, "playing", "P001");
    assert_json(json, "special_pages", "3");
    assert_json(json, "live_areas", "[0,4]");
    assert_json(json, "barcode", "ABCDEFGHIJKLMNOP");
    assert_json(json, "network_id", "BX-NET");
    assert_bytes(encode(reply(STATUS)), hex(STATUS));
}

TEST(sunday_is_seven)
{
    struct bxc_clock sunday = {.moment = {{2026, 12, 27}, {1, 2, 3}}};

    assert_bytes(encode((struct bxc_message){BXC_CMD_SET_CLOCK, .clock = sunday}),
                 hex("a2 03 01 00 00 26 20 12 27 01 02 03 07"));
}

TEST(two_colours_are_read_in_either_spelling)
{
    const char *json = describe(reply(PARAMS("02")));

    assert_json(json, "address", "258");
    assert_json(json, "model", "BX-6K3");
    assert_json(json, "baud", "57600");
    assert_json(json, "width_px", "128");
    assert_json(json, "colors", "red-green");
    assert_json(json, "data_polarity", "high");
    assert_json(json, "scan_rows", "16");
    assert_json(json, "lattice", "green-red");
    assert_int_equal(reply(PARAMS("07")).params.colors, BXC_COLORS_RGB);
    assert_bytes(encode(reply(PARAMS("03"))), hex(PARAMS("02")));
}

TEST(three_replies_come_with_or_without_reserved_bytes)
{
    struct bxc_font_entry font = {{"O001"}, {24, 24}, .charset = BXC_GBK};
    struct bxc_buffer entry = {};
    struct bxc_buffer entry_hex = {};

    bxc_put_font_entry(&entry, &font);
    bxc_put_hex(&entry_hex, keep(&entry));

    const char *fields = (const char *)keep(&entry_hex).data;
    const char *const reserved[] = {"", "00 00", "07 00"};
    for (size_t i = 0; i < BXC_COUNT(reserved); i++) {
        const char *gap = reserved[i];

        assert_bytes(reply(formatted("a2 09 00 %s 02 00 08 10 01 10 10", gap)).font_sizes,
                     hex("00 08 10 01 10 10"));
        assert_int_equal(reply(formatted("a2 09 00 %s 00", gap)).font_sizes.size, 0);
        assert_string_equal(reply(formatted("a2 0b 00 %s" SIXTEEN_CHARACTERS, gap)).client.text,
                            "ABCDEFGHIJKLMNOP");
        assert_json(describe(reply(formatted("a2 11 00 %s 01 %s", gap, fields))), "fonts.0",
                    "{\"name\":\"O001\",\"width_px\":24,\"height_px\":24,\"charset\":\"gbk\"}");
    }
}

TEST(a_font_with_details_shows_them)
{
    struct bxc_font_entry font = {{"E000"}, {8, 16}, BXC_ASCII, true, {.bold = true}, 4096};
    struct bxc_buffer list = {};

    bxc_put_font_entry(&list, &font);

    struct bxc_bytes data =
        encode((struct bxc_message){BXC_CMD_FONT_DETAILS, true, .fonts = keep(&list)});
    assert_int_equal(data.size, 6 + 31);
    assert_json(describe(decode(data, true)), "fonts.0.bold", "true");
    assert_json(describe(decode(data, true)), "fonts.0.glyph_bytes", "4096");
}

TEST(file_replies_have_their_own_codes_and_untrusted_lengths)
{
    struct bxc_message info = reply("a1 8a 00 00 00 0c 00 50 30 30 30 47 00 00 00 0f 18");
    const char *contents = "a1 8b 00 00 00 0b 00 01 50 30 30 30 45 00 00 00 0f 18";

    assert_int_equal(info.command, BXC_CMD_FILE_INFO);
    assert_int_equal(info.file.size_bytes, 0x47);
    assert_int_equal(info.file.crc, 0x180F);
    assert_bytes(encode(info), hex("a1 8a 00 00 00 0a 00 50 30 30 30 47 00 00 00 0f 18"));
    assert_true(reply(contents).block.last);
    assert_bytes(reply(contents).block.bytes, hex("0f 18"));
    assert_bytes(encode(reply(contents)), hex(contents));
    assert_bytes(encode((struct bxc_message){BXC_CMD_READ_FILE, .block = {{"P000"}, 0x45}}),
                 hex("a1 0b 01 00 00 08 00 50 30 30 30 45 00 00 00"));
}

TEST(a_refusal_may_lack_its_fields)
{
    assert_true(reply("a1 8a 06 00 00").bare);
    assert_true(reply("a1 8a 06 00 00 00 00").bare);
    assert_true(reply("a2 09 02 00 00 00").bare);
    assert_int_equal(reply("a1 8b 02 00 00").error, BXC_ERR_NO_COMMAND);
    assert_false(reply("a1 06 10 00 00 90 01 00 00").bare);
    assert_int_equal(reply("a1 06 10 00 00 90 01 00 00").next_offset, 400);
    assert_string_equal(bxc_card_error_text(reply("a0 01 04 00 00").error),
                        "the card's memory is full");
    assert_contains(bxc_card_error_text(200), "not documented");
}

TEST(a_heartbeat_is_a_reply_without_an_error_byte)
{
    struct bxc_message heartbeat = request(HEARTBEAT);

    assert_true(heartbeat.is_reply);
    assert_int_equal(heartbeat.error, BXC_ERR_NONE);
    assert_json(describe(heartbeat), "ip", "192.0.2.10");
    assert_json(describe(heartbeat), "mac", "02:00:00:12:34:56");
    assert_bytes(encode(heartbeat), hex(HEARTBEAT));
}

TEST(oddities_are_kept)
{
    assert_bytes(decode(vendor_data("doc-set-clock"), false).reserved, hex("08 00"));
    assert_bytes(request("a2 00 02 00 00 99").extra, hex("99"));
    assert_true(request("a2 00 02 00 00").silent);
    assert_false(request("a2 00 00 00 00").silent);
    assert_json(describe(request("a3 00 01 00 00 07")), "power", "unknown (7)");
    assert_json(describe(request("a2 03 01 00 00 ff ff 13 40 00 00 00 01")), "clock", "null");
}

TEST(an_unknown_command_keeps_its_bytes)
{
    struct bxc_message unknown = request("b7 01 01 00 00 12 34");

    assert_int_equal(unknown.command, BXC_CMD_UNKNOWN);
    assert_bytes(encode(unknown), hex("b7 01 01 00 00 12 34"));
    assert_int_equal(bxc_unknown_command_error(0xB7), BXC_ERR_NO_GROUP);
    assert_int_equal(bxc_unknown_command_error(0xA2), BXC_ERR_NO_COMMAND);
}

TEST(only_a_fitting_reply_answers_a_request)
{
    static const char ping[] = "a2 00 01 00 00";
    static const char status[] = "a1 02 01 00 00";
    static const char block[] = "a1 06 01 00 00 50 30 30 30 00 01 00 01 00 90 01 00 00 ff";
    static const char info[] = "a1 0a 01 00 00 04 00 50 30 30 30";
    static const char read[] = "a1 0b 01 00 00 08 00 50 30 30 30 05 00 00 00";
    static const struct {
        const char *request, *reply;
        bool answers;
    } cases[] = {
        {ping, "a0 00 00 00 00", true},
        {ping, "a0 01 03 00 00", true},
        {ping, "a0 01 00 00 00", false},
        {ping, "a2 00 00 00 00", true},
        {ping, STATUS, false},
        {status, STATUS, true},
        {status, "a0 00 00 00 00", false},
        {status, "a0 01 02 00 00", true},
        {block, "a0 00 00 00 00", true},
        {block, "a1 06 00 00 00 91 01 00 00", true},
        {block, "a1 06 00 00 00 90 01 00 00", true},
        {block, "a1 06 00 00 00 8f 01 00 00", false},
        {block, "a1 06 10 00 00 90 00 00 00", true},
        {info, "a1 8a 00 00 00 0a 00 50 30 30 30 47 00 00 00 0f 18", true},
        {info, "a1 8a 00 00 00 0a 00 50 30 30 31 47 00 00 00 0f 18", false},
        {info, "a1 8a 06 00 00", true},
        {info, "a1 8a 06 00 00 0a 00 00 00 00 00 00 00 00 00 00 00", true},
        {info, "a1 8a 06 00 00 0a 00 50 30 30 31 00 00 00 00 00 00", false},
        {read, "a1 8b 00 00 00 0a 00 00 50 30 30 30 05 00 00 00 ff", true},
        {read, "a1 8b 00 00 00 0a 00 00 50 30 30 30 04 00 00 00 ff", false},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct bxc_message asked = request(cases[i].request);
        struct bxc_message heard = reply(cases[i].reply);

        if (bxc_message_answers(&asked, &heard) != cases[i].answers)
            fail_msg("%s, then %s", cases[i].request, cases[i].reply);
        assert_false(bxc_message_answers(&asked, &asked));
    }
}

TEST(values_out_of_range_are_named)
{
    static const char *const cases[][2] = {
        {"a3 00 01 00 00 03", "power: 3 has no meaning"},
        {"a3 02 01 00 00 01 10", "level: 16 is above the limit of 15"},
        {"a3 02 01 00 00 02 00 01", "needs 48 levels"},
        {"a2 06 01 00 00 00 80", "address: 32768"},
        {"a2 03 01 00 00 26 20 02 30 00 00 00 01", "does not exist"},
        {"a3 01 01 00 00 01 22 00 06 00", "cannot cross midnight"},
        {"a3 01 01 00 00 01 07 00 2a 00", "impossible time"},
        {"a2 12 01 01 03", "relays: 3"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct bxc_message message = request(cases[i][0]);

        assert_int_equal(bxc_message_check(&message, &error), BXC_BAD_INPUT);
        assert_contains(error.message, cases[i][1]);
    }
}

TEST(every_truncation_is_refused_unless_the_rest_is_optional)
{
    for (size_t i = 0; vendor_label(i) != nullptr; i++) {
        struct bxc_bytes data = vendor_data(vendor_label(i));
        struct bxc_message whole = decode(data, false);
        size_t needed = data.size - whole.extra.size;

        needed -= whole.is_reply ? 2 : 0;
        needed -= whole.command == BXC_CMD_BRIGHTNESS ? BXC_HALF_HOURS : 0;
        needed -= whole.command == BXC_CMD_SPECIAL_AREA ? 6 : 0;
        for (size_t size = 0; size < data.size; size++) {
            struct bxc_bytes cut = bxc_arena_copy(test_arena(), bxc_bytes_slice(data, 0, size));
            struct bxc_message message;

            assert_int_equal(bxc_message_decode(cut, false, &message, &error),
                             size < needed ? BXC_BAD_INPUT : BXC_OK);
            assert_json(describe(message), "ok", "true");
        }
    }
}

TEST(what_decodes_encodes_to_a_fixed_point)
{
    struct bxc_random random = {8};
    size_t decoded = 0;

    for (int round = 0; round < 20000; round++) {
        const struct bxc_command_info *info =
            &bxc_commands[bxc_random_below(&random, BXC_CMD_COUNT)];
        bool is_reply = bxc_random_below(&random, 2);
        uint8_t data[96] = {info->group, info->code};
        struct bxc_message message;

        for (size_t i = 2; i < sizeof data; i++)
            data[i] = bxc_random_below(&random, bxc_random_below(&random, 2) ? 3 : 256);
        if (bxc_message_decode((struct bxc_bytes){data, bxc_random_below(&random, sizeof data)},
                               is_reply, &message, &error) != BXC_OK)
            continue;
        message.extra = (struct bxc_bytes){};
        message.unreserved = false;
        assert_bytes(encode(decode(encode(message), is_reply)), encode(message));
        decoded++;
    }
    assert_true(decoded > 5000);
}

TEST(the_table_is_whole_and_has_no_code_twice)
{
    for (size_t i = BXC_CMD_ACK; i < BXC_CMD_COUNT; i++) {
        const struct bxc_command_info *info = &bxc_commands[i];
        struct bxc_message message;

        assert_non_null(info->name);
        bxc_message_decode((struct bxc_bytes){(uint8_t[]){info->group, info->code, 1}, 3}, false,
                           &message, &error);
        assert_int_equal(message.command, i);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_vendor_frame_is_known_in_range_and_encodes_to_itself),
        cmocka_unit_test(a_file_is_written_as_the_document_shows),
        cmocka_unit_test(acknowledgements_are_the_documents),
        cmocka_unit_test(a_live_update_carries_its_areas),
        cmocka_unit_test(a_wrong_area_length_is_reported_and_not_refused),
        cmocka_unit_test(status_has_the_weekday_after_the_day),
        cmocka_unit_test(sunday_is_seven),
        cmocka_unit_test(two_colours_are_read_in_either_spelling),
        cmocka_unit_test(three_replies_come_with_or_without_reserved_bytes),
        cmocka_unit_test(a_font_with_details_shows_them),
        cmocka_unit_test(file_replies_have_their_own_codes_and_untrusted_lengths),
        cmocka_unit_test(a_refusal_may_lack_its_fields),
        cmocka_unit_test(a_heartbeat_is_a_reply_without_an_error_byte),
        cmocka_unit_test(oddities_are_kept),
        cmocka_unit_test(an_unknown_command_keeps_its_bytes),
        cmocka_unit_test(only_a_fitting_reply_answers_a_request),
        cmocka_unit_test(values_out_of_range_are_named),
        cmocka_unit_test(every_truncation_is_refused_unless_the_rest_is_optional),
        cmocka_unit_test(what_decodes_encodes_to_a_fixed_point),
        cmocka_unit_test(the_table_is_whole_and_has_no_code_twice),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
