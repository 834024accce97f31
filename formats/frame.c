#include "formats/frame.h"

#include "base/reader.h"
#include "formats/crc.h"

/* An escape is the byte after a delimiter, then 02 for the delimiter or 01 for itself. */
enum { START_ESCAPE = BXC_FRAME_START + 1, END_ESCAPE = BXC_FRAME_END + 1 };
enum { CHECKSUM_SIZE = 2, LAST_HOST_ADDRESS = 0xDFFF };

struct bxc_frame bxc_frame_request(uint16_t address, struct bxc_bytes data)
{
    return (struct bxc_frame){
        .destination = address,
        .source = BXC_ADDRESS_HOST,
        .device_type = BXC_DEVICE_ANY,
        .version = BXC_PROTOCOL_VERSION,
        .data = data,
    };
}

struct bxc_frame bxc_frame_reply(const struct bxc_frame *request, struct bxc_bytes data)
{
    struct bxc_frame reply = bxc_frame_request(request->source, data);

    reply.source = request->destination;
    reply.device_type = request->device_type;
    return reply;
}

static bool is_host(uint16_t address)
{
    return address >= BXC_ADDRESS_HOST && address <= LAST_HOST_ADDRESS;
}

bool bxc_frame_is_reply(const struct bxc_frame *frame)
{
    /* A card on TCP may be addressed in the hosts' range too; that is a request. */
    return is_host(frame->destination) && !is_host(frame->source);
}

/* Where a reply has its error, every request asks for an answer (1) or for none (2). */
bool bxc_frame_reads_as_reply(const struct bxc_frame *frame)
{
    enum { ANSWER_GROUP = 0xA0 };
    struct bxc_bytes data = frame->data;

    return data.size > 2 && (data.data[0] == ANSWER_GROUP || data.data[2] == 0 || data.data[2] > 2);
}

bool bxc_frame_escapes(uint8_t byte)
{
    return byte == BXC_FRAME_START || byte == START_ESCAPE || byte == BXC_FRAME_END ||
           byte == END_ESCAPE;
}

static uint16_t checksum(uint8_t mode, struct bxc_bytes bytes)
{
    uint16_t sum = 0;

    if (mode != BXC_CHECK_SUM)
        return bxc_crc(bytes);
    for (size_t i = 0; i < bytes.size; i++)
        sum = (uint16_t)(sum + bytes.data[i]);
    return sum;
}

/* Escapes the buffer's bytes from `start` on, in place, from the back. */
static void escape_from(struct bxc_buffer *out, size_t start)
{
    size_t from = out->size;
    size_t extra = 0;

    for (size_t i = start; i < from; i++)
        extra += bxc_frame_escapes(out->data[i]);
    if (bxc_buffer_extend(out, extra) == nullptr)
        return;
    for (size_t to = out->size; to > from;) {
        uint8_t byte = out->data[--from];
        bool delimiter = byte == BXC_FRAME_START || byte == BXC_FRAME_END;

        if (bxc_frame_escapes(byte))
            out->data[--to] = delimiter ? 2 : 1;
        out->data[--to] = (uint8_t)(byte + delimiter);
    }
}

void bxc_frame_encode(const struct bxc_frame *frame, struct bxc_buffer *out)
{
    bxc_put_fill(out, BXC_FRAME_START, BXC_FRAME_START_COUNT);

    size_t start = out->size;
    bxc_put_le16(out, frame->destination);
    bxc_put_le16(out, frame->source);
    bxc_put_bytes(out, (struct bxc_bytes){frame->reserved, sizeof frame->reserved});
    bxc_put_u8(out, frame->has_barcode);
    if (frame->has_barcode)
        bxc_put_bytes(out, (struct bxc_bytes){frame->barcode, sizeof frame->barcode});
    bxc_put_u8(out, frame->check_mode);
    bxc_put_u8(out, frame->display_mode);
    bxc_put_u8(out, frame->device_type);
    bxc_put_u8(out, frame->version);
    bxc_put_le16(out, (uint16_t)frame->data.size);
    bxc_put_bytes(out, frame->data);
    bxc_put_le16(out, checksum(frame->check_mode, bxc_bytes_from(bxc_buffer_bytes(out), start)));
    escape_from(out, start);
    bxc_put_u8(out, BXC_FRAME_END);
}

const char *bxc_frame_fault_text(enum bxc_frame_fault fault)
{
    static const char *const texts[] = {
        [BXC_FRAME_SOUND] = N_("sound"),
        [BXC_FRAME_CUT] = N_("another frame begins before this one ends"),
        [BXC_FRAME_TOO_LONG] = N_("the frame is longer than the limit of 20 KiB"),
        [BXC_FRAME_BAD_ESCAPE] = N_("an A6 or 5B is not followed by 01 or 02"),
        [BXC_FRAME_SHORT] = N_("the frame is too short for a header and a checksum"),
        [BXC_FRAME_BAD_LENGTH] = N_("the length in the header is not that of the data"),
        [BXC_FRAME_BAD_CHECKSUM] = N_("the CRC is wrong"),
    };

    return _(texts[fault]);
}

struct bxc_received bxc_frame_parse(struct bxc_bytes body)
{
    struct bxc_received received = {.fault = BXC_FRAME_SHORT};
    struct bxc_frame *frame = &received.frame;
    struct bxc_reader reader = bxc_reader_of(body);

    frame->destination = bxc_take_le16(&reader);
    frame->source = bxc_take_le16(&reader);
    bxc_take_into(&reader, frame->reserved, sizeof frame->reserved);
    frame->has_barcode = bxc_take_u8(&reader) & 1;
    if (frame->has_barcode)
        bxc_take_into(&reader, frame->barcode, sizeof frame->barcode);
    frame->check_mode = bxc_take_u8(&reader);
    frame->display_mode = bxc_take_u8(&reader);
    frame->device_type = bxc_take_u8(&reader);
    frame->version = bxc_take_u8(&reader);
    received.stated_size = bxc_take_le16(&reader);
    if (bxc_reader_left(&reader) < CHECKSUM_SIZE)
        return received;

    frame->data = bxc_take_bytes(&reader, bxc_reader_left(&reader) - CHECKSUM_SIZE);
    received.computed_checksum =
        checksum(frame->check_mode, bxc_bytes_slice(body, 0, reader.offset));
    received.stated_checksum = bxc_take_le16(&reader);
    if (frame->data.size != received.stated_size)
        received.fault = BXC_FRAME_BAD_LENGTH;
    else if (frame->check_mode != BXC_CHECK_NONE &&
             received.stated_checksum != received.computed_checksum)
        received.fault = BXC_FRAME_BAD_CHECKSUM;
    else
        received.fault = BXC_FRAME_SOUND;
    return received;
}

void bxc_deframer_clear(struct bxc_deframer *deframer)
{
    bxc_buffer_clear(&deframer->body);
    *deframer = (struct bxc_deframer){};
}

static void unescape(struct bxc_deframer *deframer, uint8_t byte)
{
    uint8_t escape = deframer->escape;

    deframer->escape = 0;
    if (escape != 0 && (byte == 1 || byte == 2)) {
        bxc_put_u8(&deframer->body, (uint8_t)(escape + 1 - byte));
        return;
    }
    if (escape != 0) {
        deframer->bad_escape = true;
        bxc_put_u8(&deframer->body, escape);
    }
    if (byte == START_ESCAPE || byte == END_ESCAPE)
        deframer->escape = byte;
    else
        bxc_put_u8(&deframer->body, byte);
}

/* Takes at once the bytes that stand for themselves, short of making the frame too long. */
static void take_plain(struct bxc_deframer *deframer, struct bxc_bytes *input)
{
    size_t most = BXC_MIN(input->size, BXC_FRAME_MAX_SIZE - deframer->body.size);
    size_t size = 0;

    while (size < most && !bxc_frame_escapes(input->data[size]))
        size++;
    if (size == 0)
        return;
    bxc_put_bytes(&deframer->body, (struct bxc_bytes){input->data, size});
    deframer->line_size += size;
    *input = bxc_bytes_from(*input, size);
}

/* Describes the frame in progress and goes back to looking for one. */
static bool end_frame(struct bxc_deframer *deframer, enum bxc_frame_fault fault,
                      struct bxc_received *received)
{
    if (deframer->escape != 0)
        bxc_put_u8(&deframer->body, deframer->escape);
    if (fault == BXC_FRAME_SOUND && (deframer->bad_escape || deframer->escape != 0))
        fault = BXC_FRAME_BAD_ESCAPE;
    *received = bxc_frame_parse(bxc_buffer_bytes(&deframer->body));
    received->line_size = deframer->line_size;
    if (fault != BXC_FRAME_SOUND)
        received->fault = fault;
    *deframer = (struct bxc_deframer){.body = deframer->body};
    return true;
}

bool bxc_deframer_next(struct bxc_deframer *deframer, struct bxc_bytes *input,
                       struct bxc_received *received)
{
    while (input->size > 0) {
        uint8_t byte = input->data[0];

        if (byte == BXC_FRAME_START && deframer->in_body)
            return end_frame(deframer, BXC_FRAME_CUT, received); /* the A5 starts the next */
        input->data++;
        input->size--;
        if (byte != BXC_FRAME_START && deframer->line_size == 0)
            continue;
        if (deframer->line_size++ == 0) {
            bxc_buffer_truncate(&deframer->body, 0);
            deframer->body.failed = false; /* a frame that lost bytes that way was damaged */
        }
        if (byte == BXC_FRAME_START)
            continue;
        if (byte == BXC_FRAME_END)
            return end_frame(deframer, BXC_FRAME_SOUND, received);
        deframer->in_body = true;
        unescape(deframer, byte);
        if (deframer->body.size > BXC_FRAME_MAX_SIZE)
            return end_frame(deframer, BXC_FRAME_TOO_LONG, received);
        if (deframer->escape == 0)
            take_plain(deframer, input);
    }
    return false;
}
