/* The deframer, the decoder of requests and replies, and their describer. */
#include <stdlib.h>

#include "formats/explain/message_report.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* What has been encoded once must decode, and encode to the same bytes. */
static void check_round_trip(struct bxc_message message)
{
    struct bxc_buffer first = {};
    struct bxc_buffer second = {};
    struct bxc_error error;

    message.extra = (struct bxc_bytes){};
    message.unreserved = false; /* a few such replies can also be read as having those bytes */
    bxc_message_encode(&message, &first);
    if (bxc_message_decode(bxc_buffer_bytes(&first), message.is_reply, &message, &error) != BXC_OK)
        abort();
    bxc_message_encode(&message, &second);
    if (!bxc_bytes_equal(bxc_buffer_bytes(&first), bxc_buffer_bytes(&second)))
        abort();
    bxc_buffer_clear(&first);
    bxc_buffer_clear(&second);
}

static void read_message(struct bxc_bytes data, bool is_reply)
{
    static struct bxc_codec codec; /* kept, as opening iconv would take most of the time */
    struct bxc_arena arena = {};
    struct bxc_message message;
    struct bxc_error error;

    if (bxc_message_decode(data, is_reply, &message, &error) == BXC_OK) {
        bxc_message_check(&message, &error);
        bxc_message_answers(&message, &message);
        check_round_trip(message);
    }
    bxc_message_describe_fields(&message, &codec, bxc_report_new(&arena));
    bxc_arena_clear(&arena);
}

/* Returns a hash of the frames found, fed in pieces of that size. */
static uint64_t read_stream(struct bxc_bytes stream, size_t piece_size)
{
    struct bxc_deframer deframer = {};
    struct bxc_received received;
    uint64_t hash = 0;

    for (size_t offset = 0; offset < stream.size; offset += piece_size) {
        struct bxc_bytes piece = bxc_bytes_slice(stream, offset, piece_size);

        while (bxc_deframer_next(&deframer, &piece, &received)) {
            hash = hash * 31 + bxc_bytes_hash(received.frame.data) + received.fault;
            if (piece_size > 1)
                read_message(received.frame.data, bxc_frame_is_reply(&received.frame));
        }
    }
    bxc_deframer_clear(&deframer);
    return hash;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct bxc_bytes input = {data, size};

    if (read_stream(input, size) != read_stream(input, 1))
        abort();
    read_message(input, false);
    read_message(input, true);
    return 0;
}
