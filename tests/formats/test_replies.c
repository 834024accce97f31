/* Replies in every form that a card could fairly give them. */
#include <string.h>

#include "base/random.h"
#include "cli/render.h"
#include "formats/explain/message_report.h"
#include "tests/support/process.h"

static struct bxc_error error;

static struct bxc_bytes encode(struct bxc_message message)
{
    struct bxc_buffer data = {};

    bxc_message_encode(&message, &data);
    return keep(&data);
}

static struct bxc_message decode(struct bxc_bytes data)
{
    struct bxc_message message;

    assert_ok(bxc_message_decode(data, true, &message, &error), &error);
    return message;
}

static struct bxc_report *report_of(struct bxc_message message)
{
    struct bxc_report *report = bxc_report_new(test_arena());
    struct bxc_codec codec = {};

    bxc_message_describe_fields(&message, &codec, report);
    bxc_codec_clear(&codec);
    return report;
}

static const char *json_of(struct bxc_message message)
{
    struct bxc_buffer json = {};

    cli_put_json(&json, report_of(message), true, "");
    return (const char *)keep(&json).data;
}

/* The reply's fields as JSON. They must be the same after it is encoded and read again. */
static const char *describe(struct bxc_bytes data)
{
    const char *json = json_of(decode(data));

    assert_string_equal(json_of(decode(encode(decode(data)))), json);
    return json;
}

static const char *table_of(const char *data)
{
    struct bxc_buffer table = {};

    cli_put_table(&table, report_of(decode(hex(data))), 0);
    return (const char *)keep(&table).data;
}

#define assert_field(data, path, expected) \
    assert_string_equal(json_at(describe(hex(data)), path), expected)

#define STATUS_START "a1 02 00 00 00  01 09  20 26 12 21 01 09 30 45  02  50 30 30 31 "
#define BARCODE " 41 42 43 44 45 46 47 48 49 4a 4b 4c 4d 4e 4f 50"
#define TWELVE_ZEROS " 00 00 00 00 00 00 00 00 00 00 00 00"
#define PARAMS "a2 0a 00 00 00  02 01 63 02  80 00 20 00  02 01 00 05 04 00 06 10 07 01"
#define NO_DETAILS " ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff "

TEST(the_encoder_sends_what_the_sdk_reads_properly)
{
    struct bxc_card_status status = {
        BXC_POWER_ON,
        9,
        {.moment = {{2026, 12, 21}, {9, 30, 45}}},
        2,
        {"P001"},
        .live_ids = hex("01 03"),
        .barcode = "BBBBBBBBBBBBBBBB",
    };
    struct bxc_firmware firmware = {"F001", "V1.2.3.4", "2020-02-17 09:06:31"};

    assert_bytes(encode((struct bxc_message){BXC_CMD_STATUS, true, .status = status}),
                 vendor_data("mock-status-century-first"));
    status.clock.weekday_last = true;
    assert_bytes(encode((struct bxc_message){BXC_CMD_STATUS, true, .status = status}),
                 vendor_data("mock-status-demo-order"));
    assert_bytes(
        encode((struct bxc_message){BXC_CMD_FONTS, true, .font_sizes = hex("00 08 10 01 10 10")}),
        vendor_data("mock-fonts-reply"));
    assert_bytes(encode((struct bxc_message){BXC_CMD_CLIENT_TEXT, true, .client.text = "ACME"}),
                 vendor_data("mock-client-text-reply"));
    assert_bytes(encode((struct bxc_message){BXC_CMD_FIRMWARE, true, .firmware = firmware}),
                 vendor_data("mock-firmware-reply"));
}

TEST(the_mock_cards_replies_are_read)
{
    static const char *const cases[][3] = {
        {"mock-status-century-first", "clock", "2026-12-21T09:30:45"},
        {"mock-status-century-first", "live_areas", "[1,3]"},
        {"mock-status-demo-order", "clock", "2026-12-21T09:30:45"},
        {"mock-status-demo-order", "weekday", "mon"},
        {"mock-fonts-reply", "fonts.1.width_px", "16"},
        {"mock-client-text-reply", "text", "ACME"},
        {"mock-firmware-reply", "name", "F001"},
        {"mock-firmware-reply", "version", "V1.2.3.4"},
        {"mock-firmware-reply", "date", "2020-02-17 09:06:31"},
        {"mock-last-block-own-address", "next_offset_bytes", "4000"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_string_equal(json_at(describe(vendor_data(cases[i][0])), cases[i][1]), cases[i][2]);
}

TEST(a_clock_is_read_in_any_spelling)
{
    static const char *const cases[][2] = {
        {"26 20 12 21 01 09 30 45", "2026-12-21T09:30:45"},
        {"26 20 12 21 45 09 30 01", "2026-12-21T09:30:45"},
        {"20 26 12 21 05 09 30 01", "2026-12-21T09:30:05"}, /* Monday fits, and Friday does not */
        {"20 26 12 21 02 09 30 45", "2026-12-21T09:30:45"}, /* the week counted from Sunday */
        {"20 26 12 21 45 09 30 00", "2026-12-21T09:30:45"},
        {"20 19 01 01 02 00 00 00", "2019-01-01T00:00:00"},
        {"19 20 01 01 02 00 00 00", "2019-01-01T00:00:00"},
        {"19 99 12 31 05 23 59 59", "1999-12-31T23:59:59"},
        {"00 26 12 21 01 09 30 45", "2026-12-21T09:30:45"},
        {"ea 07 0c 15 01 09 1e 2d", "2026-12-21T09:30:45"},
        {"14 1a 0c 15 01 09 1e 2d", "2026-12-21T09:30:45"},
        {"00 00 00 00 00 00 00 00", "null"},
        {"ff ff ff ff ff ff ff ff", "null"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++)
        assert_field(formatted("a1 02 00 00 00 01 09 %s", cases[i][0]), "clock", cases[i][1]);
}

TEST(every_moment_of_the_century_is_read_in_every_order)
{
    struct bxc_random random = {11};

    for (int round = 0; round < 20000; round++) {
        int64_t day = 10957 + (int64_t)bxc_random_below(&random, 36525);
        int64_t seconds = day * BXC_DAY_SECONDS + bxc_random_below(&random, BXC_DAY_SECONDS);
        struct bxc_clock sent = {bxc_moment_at(seconds), 0, round & 1, round & 2};
        struct bxc_message status = {BXC_CMD_STATUS, true, .status.clock = sent};

        assert_int_equal(bxc_moment_seconds(decode(encode(status)).status.clock.moment), seconds);
    }
}

TEST(a_status_is_read_with_or_without_its_special_area_and_its_tail)
{
    static const char *const specials[] = {"", "00 00", "01 03", "ff ff"};
    static const char *const areas[][2] = {
        {"00", "[]"},          {"01 00", "[0]"},      {"01 04", "[4]"},
        {"02 00 01", "[0,1]"}, {"02 01 00", "[1,0]"}, {"03 00 01 02", "[0,1,2]"},
    };
    static const char *const tails[][2] = {
        {"", "null"},
        {BARCODE, "ABCDEFGHIJKLMNOP"},
        {BARCODE TWELVE_ZEROS, "ABCDEFGHIJKLMNOP"},
        {BARCODE TWELVE_ZEROS " 00 00 00 00", "ABCDEFGHIJKLMNOP"},
        {TWELVE_ZEROS " 00 00 00 00", ""},
        {TWELVE_ZEROS " 00 00 00 00" TWELVE_ZEROS, ""},
    };

    for (size_t s = 0; s < BXC_COUNT(specials); s++) {
        for (size_t a = 0; a < BXC_COUNT(areas); a++) {
            for (size_t t = 0; t < BXC_COUNT(tails); t++) {
                const char *data =
                    formatted(STATUS_START "%s %s%s", specials[s], areas[a][0], tails[t][0]);
                struct bxc_message reply = decode(hex(data));

                assert_field(data, "live_areas", areas[a][1]);
                assert_field(data, "barcode", tails[t][1]);
                assert_int_equal(bxc_message_has(&reply, &reply.status.special_pages), s > 0);
            }
        }
    }
}

TEST(what_a_short_reply_lacks_is_absent_and_not_zero)
{
    struct bxc_bytes params = hex(PARAMS);
    struct bxc_message reply;

    for (size_t size = 7; size <= params.size; size++) {
        reply = decode(bxc_bytes_slice(params, 0, size));
        assert_int_equal(reply.params.address, 258);
        assert_int_equal(bxc_message_has(&reply, &reply.params.device_type), size >= 8);
        assert_int_equal(reply.params.size.width_px, size >= 13 ? 128 : 0); /* never half a size */
        assert_int_equal(bxc_message_has(&reply, &reply.params.lattice), size == params.size);
        assert_string_equal(json_at(describe(bxc_bytes_slice(params, 0, size)), "colors"),
                            size >= 14 ? "red-green" : "null");
    }
    assert_field(STATUS_START, "playing", "P001");
    assert_field(STATUS_START, "live_areas", "null");
    assert_field("a1 02 00 00 00 01 09 20 26", "brightness", "9");
    assert_field("a1 02 00 00 00 01 09 20 26", "program_count", "null");
    assert_field("a1 8a 00 00 00 08 00 50 30 30 30 47 00 00 00", "crc", "null");
    assert_true(decode(hex("a2 04 02 00 00")).bare);
    assert_field("a2 04 00 00 00 46 30 30 31", "version", "null");
    assert_int_equal(bxc_message_decode(hex("a2 0a 00 00 00"), true, &reply, &error),
                     BXC_BAD_INPUT);
}

TEST(a_table_tells_an_id_from_a_count_and_absent_from_none)
{
    assert_contains(table_of(STATUS_START "00 00 01 00"), "live areas     1 (id 0)\n");
    assert_contains(table_of(STATUS_START "00 00 02 00 04"), "live areas     2 (ids 0, 4)\n");
    assert_contains(table_of(STATUS_START "00 00 00"), "live areas     none\n");
    assert_contains(table_of(STATUS_START), "live areas     not reported\n");
}

TEST(font_lists_are_read_in_either_form_whatever_follows)
{
    static const char *const reserved[] = {"", "00 00", "07 00"};
    static const char *const trailing[] = {"", "00", "00 00", "ff ff ff ff"};

    for (size_t r = 0; r < BXC_COUNT(reserved); r++) {
        for (size_t t = 0; t < BXC_COUNT(trailing); t++) {
            struct bxc_message reply = decode(
                hex(formatted("a2 09 00 %s 02 00 08 10 01 10 10 %s", reserved[r], trailing[t])));

            assert_bytes(reply.font_sizes, hex("00 08 10 01 10 10"));
            assert_int_equal(reply.unreserved, r == 0);
            assert_field(formatted("a2 11 00 %s 01 1e 4f 30 30 31 18 18" NO_DETAILS "02 %s",
                                   reserved[r], trailing[t]),
                         "fonts.0.charset", "gbk");
        }
    }
}

TEST(a_font_entry_may_have_any_length_however_it_is_counted)
{
    static const char *const entries[] = {
        "22 %s" NO_DETAILS "%s 01 02 03 04", /* longer */
        "23 %s" NO_DETAILS "%s 01 02 03 04", /* and counting itself */
        "1f %s" NO_DETAILS "%s",
        "17 %s" NO_DETAILS "%s", /* counting only the details */
        "07 %s %s",              /* with none */
    };

    for (size_t i = 0; i < BXC_COUNT(entries) * 2; i++) {
        const char *data = formatted("a2 11 00 %s 02 %s %s", i % 2 ? "00 00" : "",
                                     formatted(entries[i / 2], "45 30 30 30 08 10", "00"),
                                     formatted(entries[i / 2], "6f 30 30 31 18 18", "02"));

        assert_field(data, "fonts",
                     "[{\"name\":\"E000\",\"width_px\":8,\"height_px\":16,\"charset\":\"ascii\"},"
                     "{\"name\":\"O001\",\"width_px\":24,\"height_px\":24,\"charset\":\"gbk\"}]");
    }
}

TEST(client_text_is_read_in_any_encoding_and_padding)
{
    static const char *const cases[][2] = {
        {"41 00 43 00 4d 00 45 00 00 00 00 00 00 00 00 00", "ACME"},
        {"47 00 41 00 54 00 45 00 2d 00 31 00 32 00 33 00", "GATE-123"},
        {"0a 4e 77 6d" TWELVE_ZEROS, "上海"},
        {"c9 cf ba a3" TWELVE_ZEROS, "上海"},
        {"41 00 00 00" TWELVE_ZEROS, "A"},
        {"41 42 00 44" TWELVE_ZEROS, "AB"},
        {"41 43 4d 45 ff ff ff ff ff ff ff ff ff ff ff ff", "ACME"},
        {"ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff", ""},
        {"41 43 4d 45", "ACME"},
    };

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        assert_field(formatted("a2 0b 00 00 00 %s", cases[i][0]), "text", cases[i][1]);
        assert_field(formatted("a2 0b 00 %s", cases[i][0]), "text", cases[i][1]);
    }
}

TEST(file_replies_may_differ_in_code_length_status_and_case)
{
    static const char *const infos[] = {
        "a1 0a 00 00 00 0a 00 50 30 30 30 47 00 00 00 0f 18",
        "a1 8a 00 00 00 0c 00 50 30 30 30 47 00 00 00 0f 18 00 00",
        "a1 8a 01 00 00 00 00 70 30 30 30 47 00 00 00 0f 18",
    };

    for (size_t i = 0; i < BXC_COUNT(infos); i++) {
        assert_int_equal(decode(hex(infos[i])).error, BXC_ERR_NONE);
        assert_field(infos[i], "name", "P000");
        assert_field(infos[i], "crc", "180F");
    }
    assert_int_equal(decode(hex("a1 8a 02 00 00" TWELVE_ZEROS)).error, BXC_ERR_NO_COMMAND);
    for (int status = 0; status <= 2; status++) {
        struct bxc_message reply =
            decode(hex(formatted("a1 0b %02x 00 00 00 00 ff 70 30 30 30 00 00 00 00 2a", status)));

        assert_int_equal(reply.error, BXC_ERR_NONE);
        assert_true(reply.block.last);
        assert_string_equal(reply.block.name.text, "P000");
    }
    assert_field("a1 02 00 00 00 01 09 20 26 12 21 01 09 30 45 00 ff ff ff ff", "playing", "");
}

TEST(an_acceptance_needs_nothing_after_its_error)
{
    static const char *const acceptances[] = {"a0 00 00", "a0 00 00 00 00 00", "a1 06 00",
                                              "a1 06 00 00 00"};

    for (size_t i = 0; i < BXC_COUNT(acceptances); i++)
        assert_int_equal(decode(hex(acceptances[i])).command, BXC_CMD_ACK);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_encoder_sends_what_the_sdk_reads_properly),
        cmocka_unit_test(the_mock_cards_replies_are_read),
        cmocka_unit_test(a_clock_is_read_in_any_spelling),
        cmocka_unit_test(every_moment_of_the_century_is_read_in_every_order),
        cmocka_unit_test(a_status_is_read_with_or_without_its_special_area_and_its_tail),
        cmocka_unit_test(what_a_short_reply_lacks_is_absent_and_not_zero),
        cmocka_unit_test(a_table_tells_an_id_from_a_count_and_absent_from_none),
        cmocka_unit_test(font_lists_are_read_in_either_form_whatever_follows),
        cmocka_unit_test(a_font_entry_may_have_any_length_however_it_is_counted),
        cmocka_unit_test(client_text_is_read_in_any_encoding_and_padding),
        cmocka_unit_test(file_replies_may_differ_in_code_length_status_and_case),
        cmocka_unit_test(an_acceptance_needs_nothing_after_its_error),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
