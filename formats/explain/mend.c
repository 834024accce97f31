#include "formats/explain/mend.h"

#include "base/message.h"
#include "formats/crc.h"

enum {
    CHECKSUM_SIZE = 2,
    LONGEST_HEADER_SIZE = BXC_FRAME_HEADER_SIZE + BXC_BARCODE_SIZE,
};

/* One way of reading a frame. */
struct attempt {
    struct bxc_bytes bytes;
    size_t offset;
    bool honour_escapes; /* some clients escape the data but not the CRC, or only A5 and 5A */
};

static size_t start_span(struct bxc_bytes bytes)
{
    size_t count = 0;

    while (count < bytes.size && bytes.data[count] == BXC_FRAME_START)
        count++;
    return count;
}

/* Reads on until `body` has `size` bytes or the input ends. */
static void read_body(struct attempt *attempt, size_t size, struct bxc_buffer *body,
                      struct bxc_mended *mended)
{
    const struct bxc_bytes bytes = attempt->bytes;

    for (; body->size < size && attempt->offset < bytes.size && !body->failed; mended->effort++) {
        uint8_t byte = bytes.data[attempt->offset++];
        uint8_t next = attempt->offset < bytes.size ? bytes.data[attempt->offset] : 0;
        bool opens_escape = byte == BXC_FRAME_START + 1 || byte == BXC_FRAME_END + 1;

        if (attempt->honour_escapes && opens_escape && (next == 1 || next == 2)) {
            byte = (uint8_t)(byte + 1 - next);
            attempt->offset++;
        } else if (bxc_frame_escapes(byte) && mended->bare_count++ == 0) {
            mended->first_bare = attempt->offset - 1;
        }
        bxc_put_u8(body, byte);
    }
}

static bool try_reading(struct attempt attempt, struct bxc_buffer *body, struct bxc_mended *mended)
{
    struct attempt ahead = attempt;

    bxc_buffer_truncate(body, 0);
    read_body(&ahead, LONGEST_HEADER_SIZE, body, mended);

    struct bxc_received header = bxc_frame_parse(bxc_buffer_bytes(body));
    size_t header_size = header.frame.has_barcode ? LONGEST_HEADER_SIZE : BXC_FRAME_HEADER_SIZE;
    size_t size = header_size + header.stated_size + CHECKSUM_SIZE;
    if (header.stated_size == 0 || size > BXC_FRAME_MAX_SIZE)
        return false; /* zeros alone have a good CRC */

    bxc_buffer_truncate(body, 0);
    mended->bare_count = 0;
    read_body(&attempt, size, body, mended);
    if (attempt.offset == attempt.bytes.size || attempt.bytes.data[attempt.offset] != BXC_FRAME_END)
        return false;
    mended->received = bxc_frame_parse(bxc_buffer_bytes(body));
    mended->received.line_size = attempt.offset + 1;
    return mended->received.fault == BXC_FRAME_SOUND;
}

bool bxc_frame_mend(struct bxc_bytes bytes, struct bxc_buffer *body, struct bxc_mended *mended)
{
    size_t start = start_span(bytes);

    *mended = (struct bxc_mended){};
    /* The last A5 may be the low byte of the address. */
    for (size_t back = 0; back <= (start > 1); back++) {
        if (try_reading((struct attempt){bytes, start - back, true}, body, mended) ||
            try_reading((struct attempt){bytes, start - back, false}, body, mended))
            return true;
    }
    return false;
}

/* CRC-16/MODBUS starts from FFFF, which comes to the same as inverting the first two bytes. */
static uint16_t modbus_crc(struct bxc_bytes bytes)
{
    struct bxc_buffer copy = {};

    for (size_t i = 0; i < bytes.size; i++)
        bxc_put_u8(&copy, i < 2 ? (uint8_t)~bytes.data[i] : bytes.data[i]);

    uint16_t crc = bxc_crc(bxc_buffer_bytes(&copy));
    bxc_buffer_clear(&copy);
    return crc;
}

/* The size on the line of bytes that were escaped. */
static size_t escaped_size(struct bxc_bytes bytes)
{
    size_t size = bytes.size;

    for (size_t i = 0; i < bytes.size; i++)
        size += bxc_frame_escapes(bytes.data[i]);
    return size;
}

static const char *crc_cause(const struct bxc_received *received, struct bxc_bytes line,
                             struct bxc_bytes body)
{
    struct bxc_bytes covered = bxc_bytes_slice(body, 0, body.size - CHECKSUM_SIZE);
    size_t start = start_span(line);
    uint16_t stated = received->stated_checksum;

    if (stated == (uint16_t)(received->computed_checksum << 8 | received->computed_checksum >> 8))
        return _("its bytes are swapped, and the low one must go first");
    if (stated == bxc_crc(bxc_bytes_slice(line, start, escaped_size(covered))))
        return _("it was worked out after escaping, and must be before");
    if (stated == bxc_crc(bxc_bytes_slice(line, 0, start + escaped_size(covered))))
        return _("it covers the start bytes, and must not");
    if (stated == bxc_crc(received->frame.data))
        return _("it covers only the data, and must cover the header too");
    if (stated == modbus_crc(covered))
        return _("it starts from FFFF as in Modbus, and must start from 0");
    return nullptr;
}

void bxc_put_frame_fault(struct bxc_buffer *out, const struct bxc_received *received,
                         struct bxc_bytes line, struct bxc_bytes body)
{
    const struct bxc_frame *frame = &received->frame;
    const char *cause = nullptr;

    if (received->fault == BXC_FRAME_BAD_CHECKSUM) {
        bxc_put_message(out, "bad %s: the frame has %04X, but its bytes give %04X",
                        frame->check_mode == BXC_CHECK_SUM ? _("checksum") : "CRC",
                        received->stated_checksum, received->computed_checksum);
        cause = crc_cause(received, line, body);
    } else if (received->fault == BXC_FRAME_BAD_LENGTH) {
        bxc_put_message(out, "bad length: the header says %u bytes of data, but there are %zu",
                        received->stated_size, frame->data.size);
        if (received->stated_size == escaped_size(frame->data))
            cause = _("they were counted after escaping, and must be before");
        else if (received->stated_size == (uint16_t)(frame->data.size << 8 | frame->data.size >> 8))
            cause = _("its bytes are swapped, and the low one must go first");
        else if (received->stated_size > frame->data.size)
            cause = _("bytes were lost, or a 5A with no escape ended the frame early");
    } else {
        bxc_put_text(out, bxc_frame_fault_text(received->fault));
    }
    if (cause != nullptr)
        bxc_put_format(out, "; %s", cause);
}
