#include "base/random.h"
#include "formats/crc.h"
#include "formats/frame.h"
#include "tests/support/support.h"

/* Feeds the stream in pieces, and lists what comes out: each sound frame encoded again, and a
 * byte for the fault of each other one. */
static struct bxc_bytes replay(struct bxc_bytes stream, size_t piece_size)
{
    struct bxc_deframer deframer = {};
    struct bxc_buffer out = {};
    struct bxc_received received;

    for (size_t offset = 0; offset < stream.size; offset += piece_size) {
        struct bxc_bytes piece = bxc_bytes_slice(stream, offset, piece_size);

        while (bxc_deframer_next(&deframer, &piece, &received)) {
            if (received.fault == BXC_FRAME_SOUND)
                bxc_frame_encode(&received.frame, &out);
            else
                bxc_put_u8(&out, received.fault);
        }
    }
    bxc_deframer_clear(&deframer);
    return keep(&out);
}

static struct bxc_bytes joined(struct bxc_bytes first, struct bxc_bytes second)
{
    struct bxc_buffer out = {};

    bxc_put_bytes(&out, first);
    bxc_put_bytes(&out, second);
    return keep(&out);
}

static struct bxc_bytes encoded(struct bxc_frame frame)
{
    struct bxc_buffer out = {};

    bxc_frame_encode(&frame, &out);
    return keep(&out);
}

TEST(crc_has_the_catalogued_check_value)
{
    assert_int_equal(bxc_crc(bxc_bytes_of("123456789")), 0xBB3D);
}

TEST(every_vendor_frame_decodes_whole_and_byte_by_byte)
{
    size_t count = 0;

    for (; vendor_label(count) != nullptr; count++) {
        struct bxc_bytes line = vendor_frame(vendor_label(count));
        struct bxc_bytes ours = bxc_bytes_from(line, line.data[8] == BXC_FRAME_START);

        assert_bytes(replay(line, line.size), ours);
        assert_bytes(replay(line, 1), ours);
    }
    assert_int_equal(count, 68);
}

TEST(requests_and_replies_are_addressed_as_the_vendor_does)
{
    struct bxc_frame ping = bxc_frame_request(BXC_ADDRESS_ANY, hex("a2 00 01 00 00"));
    struct bxc_frame ack = bxc_frame_reply(&ping, hex("a0 00 00 00 00"));

    assert_bytes(encoded(ping), vendor_frame("sdk-ping"));
    assert_bytes(encoded(ack), bxc_bytes_from(vendor_frame("doc-ack"), 1));
    assert_true(bxc_frame_is_reply(&ack) && !bxc_frame_is_reply(&ping));
}

TEST(all_four_bytes_are_escaped)
{
    assert_bytes(bxc_bytes_slice(encoded(bxc_frame_request(1, hex("a5 a6 5a 5b"))), 22, 8),
                 hex("a6 02 a6 01 5b 02 5b 01"));
}

TEST(the_decoder_finds_the_next_frame_after_any_cut)
{
    struct bxc_bytes first = vendor_frame("doc-program-11.2");
    struct bxc_bytes ping = vendor_frame("sdk-ping");

    for (size_t cut = BXC_FRAME_START_COUNT + 1; cut < first.size; cut++) {
        assert_bytes(replay(joined(bxc_bytes_slice(first, 0, cut), ping), 7),
                     joined(hex("01"), ping));
        assert_bytes(replay(joined(bxc_bytes_from(first, cut), ping), 7), ping);
    }
}

TEST(no_single_damaged_bit_passes)
{
    struct bxc_bytes line = vendor_frame("sdk-program-timed");
    uint8_t *bytes = (uint8_t *)line.data;

    for (size_t bit = 64; bit < 8 * line.size; bit++) {
        if (bit == 8 * 16 + 1)
            continue; /* check mode 2 turns the check off, by the protocol's own design */
        bytes[bit / 8] ^= 1 << bit % 8;
        assert_in_range(replay(line, line.size).size, 0, 2);
        bytes[bit / 8] ^= 1 << bit % 8;
    }
}

TEST(random_frames_survive_the_line)
{
    struct bxc_random random = {1};

    for (int round = 0; round < 500; round++) {
        struct bxc_buffer data = {};

        for (uint32_t left = bxc_random_below(&random, 300); left > 0; left--)
            bxc_put_u8(&data, "\xA5\xA6\x5A\x5B\x01\x02\x00"[bxc_random_below(&random, 7)]);

        struct bxc_frame frame = bxc_frame_request(bxc_random_below(&random, 65536), keep(&data));
        frame.has_barcode = round % 2;
        frame.check_mode = round % 3;
        assert_bytes(replay(encoded(frame), 1 + round % 9), encoded(frame));
    }
}

TEST(a_frame_past_the_limit_is_dropped)
{
    struct bxc_buffer endless = {};

    bxc_put_u8(&endless, BXC_FRAME_START);
    bxc_put_fill(&endless, 0, 100 * (size_t)BXC_FRAME_MAX_SIZE);
    assert_bytes(replay(joined(keep(&endless), vendor_frame("sdk-ping")), 4096),
                 joined(hex("02"), vendor_frame("sdk-ping")));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(crc_has_the_catalogued_check_value),
        cmocka_unit_test(every_vendor_frame_decodes_whole_and_byte_by_byte),
        cmocka_unit_test(requests_and_replies_are_addressed_as_the_vendor_does),
        cmocka_unit_test(all_four_bytes_are_escaped),
        cmocka_unit_test(the_decoder_finds_the_next_frame_after_any_cut),
        cmocka_unit_test(no_single_damaged_bit_passes),
        cmocka_unit_test(random_frames_survive_the_line),
        cmocka_unit_test(a_frame_past_the_limit_is_dropped),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
