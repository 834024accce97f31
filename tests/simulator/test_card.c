/* Which frames a card takes, and how it answers. Expected bytes are the protocol document's. */
#include <string.h>

#include "tests/simulator/rig.h"

static struct bxc_frame ping_to(uint16_t address)
{
    return bxc_frame_request(address, vendor_data("sdk-ping"));
}

TEST(a_ping_gets_the_documents_ack)
{
    struct rig *rig = rig_open((struct bxc_card_settings){});

    assert_bytes(rig_send(rig, vendor_frame("sdk-ping")), vendor_frame("doc-ack"));
    assert_int_equal(rig->card.counts.requests, 1);
    assert_int_equal(rig->card.counts.received_bytes, vendor_frame("sdk-ping").size);
    assert_int_equal(rig->card.counts.sent_bytes, vendor_frame("doc-ack").size);
    rig_close(rig);
}

TEST(a_wrong_crc_gets_the_documents_nack)
{
    struct rig *rig = rig_open((struct bxc_card_settings){});
    struct bxc_buffer line = {};

    bxc_put_bytes(&line, vendor_frame("sdk-power-off"));
    line.data[line.size - 2] ^= 1;
    assert_bytes(rig_send(rig, keep(&line)), vendor_frame("doc-nack-checksum"));
    assert_true(bxc_card_lit(&rig->card));
    rig_close(rig);
}

TEST(only_its_own_address_and_the_broadcasts_are_answered)
{
    struct rig *rig = rig_open((struct bxc_card_settings){.address = 7});
    struct bxc_frame silent = bxc_frame_request(BXC_ADDRESS_SILENT, vendor_data("sdk-power-off"));

    assert_string_equal(rig_ask_line(rig, rig_framed(ping_to(7))), RIG_ACK);
    assert_int_equal(rig_deframed(rig_send(rig, rig_framed(ping_to(7)))).frame.source, 7);
    assert_string_equal(rig_ask_line(rig, rig_framed(ping_to(0x8000))), RIG_ACK);
    assert_string_equal(rig_ask_line(rig, rig_framed(ping_to(1))), "");
    assert_string_equal(rig_ask_vendor(rig, "doc-ack"), "");
    assert_string_equal(rig_ask_line(rig, rig_framed(silent)), "");
    assert_false(bxc_card_lit(&rig->card));
    assert_string_equal(rig_ask(rig, "a3 00 02 00 00 01"), ""); /* asks for no answer */
    assert_true(bxc_card_lit(&rig->card));
    rig_close(rig);
}

TEST(a_barcode_or_a_device_type_picks_a_card)
{
    struct rig *rig = rig_open((struct bxc_card_settings){.serial = 12});
    struct bxc_frame frame = ping_to(1);

    frame.device_type = 0x58; /* a BX-6K3 stands in for a BX-5K2 */
    assert_string_equal(rig_ask_line(rig, rig_framed(frame)), RIG_ACK);
    frame.device_type = 0x51;
    assert_string_equal(rig_ask_line(rig, rig_framed(frame)), "");
    frame.device_type = 0x63;
    frame.has_barcode = true;
    assert_string_equal(rig_ask_line(rig, rig_framed(frame)), "");
    memcpy(frame.barcode, rig->card.barcode, sizeof frame.barcode);
    assert_string_equal(rig_ask_line(rig, rig_framed(frame)), RIG_ACK);
    rig_close(rig);
}

/* A ping of that size on the line, padded with bytes that need escaping. */
static struct bxc_bytes ping_of_size(size_t line_size)
{
    for (size_t plain = 0;; plain++) {
        struct bxc_buffer data = {};

        bxc_put_bytes(&data, vendor_data("sdk-ping"));
        bxc_put_fill(&data, 0xA5, 20);
        bxc_put_fill(&data, 0, plain);

        struct bxc_bytes line = rig_framed(bxc_frame_request(1, keep(&data)));
        if (line.size >= line_size)
            return line;
    }
}

TEST(the_buffer_holds_the_whole_frame_as_sent)
{
    const struct {
        struct bxc_card_settings settings;
        size_t limit;
    } cases[] = {{{.address = 1}, 1024},
                 {{.panel.model = bxc_model_of(0x51)}, 512},
                 {{.buffer_bytes = 200}, 200}};

    for (size_t i = 0; i < BXC_COUNT(cases); i++) {
        struct rig *rig = rig_open(cases[i].settings);

        assert_string_equal(rig_ask_line(rig, ping_of_size(cases[i].limit)), RIG_ACK);
        assert_string_equal(rig_ask_line(rig, ping_of_size(cases[i].limit + 1)), "");
        assert_int_equal(rig->card.counts.largest_frame_bytes, cases[i].limit + 1);
        assert_contains(rig_log(rig), "the buffer holds");
        rig_close(rig);
    }
}

TEST(what_it_lacks_or_cannot_read_is_refused)
{
    struct rig *rig = rig_open((struct bxc_card_settings){});

    assert_string_equal(rig_ask(rig, "b7 00 01 00 00"), "a0 01 01 00 00");
    assert_string_equal(rig_ask(rig, "a2 7f 01 00 00"), "a0 01 02 00 00");
    assert_string_equal(rig_ask(rig, "a3 02 01 00 00 01 10"), "a0 01 02 00 00"); /* brightness 16 */
    assert_string_equal(rig_ask(rig, "a2 03 01 00 00 26 20 02 30 00 00 00 01"), "a0 01 0e 00 00");
    assert_string_equal(rig_ask(rig, "a3 01 01 00 00 01 22 00 06 00"), "a0 01 0e 00 00");
    assert_int_equal(rig->card.counts.refusals, 5);
    assert_contains(rig_log(rig), "refused brightness with error 2: level: 16");
    rig_close(rig);
}

TEST(traits_take_commands_away)
{
    struct rig *rig = rig_open(
        (struct bxc_card_settings){.traits = BXC_TRAIT(NO_READ_BACK) | BXC_TRAIT(NO_PARAMS) |
                                             BXC_TRAIT(NO_CLEAR) | BXC_TRAIT(PLAIN_ACK)});
    const char *const lacked[] = {"a1 0a 01 00 00 04 00 50 30 30 30",
                                  "a1 0b 01 00 00 08 00 50 30 30 30 00 00 00 00", "a2 0a 01 00 00",
                                  "a3 10 01 00 00"};

    for (size_t i = 0; i < BXC_COUNT(lacked); i++)
        assert_string_equal(rig_ask(rig, lacked[i]), "a0 01 02 00 00");
    assert_string_equal(rig_ask_vendor(rig, "doc-start-write"), RIG_ACK);
    assert_string_equal(rig_ask_vendor(rig, "doc-example-9"), RIG_ACK);
    rig->card.settings.traits = BXC_TRAIT(DEAD);
    assert_string_equal(rig_ask_vendor(rig, "sdk-ping"), "");
    assert_false(bxc_card_lit(&rig->card));
    rig_close(rig);
}

TEST(every_model_fits_the_slots)
{
    for (const struct bxc_model *model = bxc_models; model->name != nullptr; model++)
        assert_true(model->max_live_areas <= BXC_CARD_LIVE_SLOTS);
}

TEST(every_vendor_request_is_understood_and_no_truncation_goes_unanswered)
{
    struct rig *rig = rig_open((struct bxc_card_settings){});

    for (size_t i = 0; vendor_label(i) != nullptr; i++) {
        const char *label = vendor_label(i);
        struct bxc_bytes data = vendor_data(label);

        if (data.data[0] == 0xA0)
            continue;
        for (size_t size = 0; size <= data.size; size++) {
            struct bxc_frame frame =
                bxc_frame_request(BXC_ADDRESS_ANY, bxc_bytes_slice(data, 0, size));
            const char *answer = rig_ask_line(rig, rig_framed(frame));

            assert_string_not_equal(answer, "");
            if (size == data.size)
                assert_string_not_equal(answer, "a0 01 02 00 00");
        }
    }
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_ping_gets_the_documents_ack),
        cmocka_unit_test(a_wrong_crc_gets_the_documents_nack),
        cmocka_unit_test(only_its_own_address_and_the_broadcasts_are_answered),
        cmocka_unit_test(a_barcode_or_a_device_type_picks_a_card),
        cmocka_unit_test(the_buffer_holds_the_whole_frame_as_sent),
        cmocka_unit_test(what_it_lacks_or_cannot_read_is_refused),
        cmocka_unit_test(traits_take_commands_away),
        cmocka_unit_test(every_model_fits_the_slots),
        cmocka_unit_test(every_vendor_request_is_understood_and_no_truncation_goes_unanswered),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
