#include "fleet/via/message.h"

#include "base/reader.h"

void bxc_put_via_message(struct bxc_buffer *out, struct bxc_via_message message)
{
    struct bxc_bytes body = bxc_bytes_slice(message.body, 0, BXC_VIA_MAX_BODY_BYTES);

    bxc_put_u8(out, message.kind);
    bxc_put_le16(out, (uint16_t)body.size);
    bxc_put_bytes(out, body);
}

bool bxc_take_via_message(struct bxc_bytes *input, struct bxc_via_message *message)
{
    struct bxc_reader reader = bxc_reader_of(*input);

    message->kind = bxc_take_u8(&reader);
    message->body = bxc_take_bytes(&reader, bxc_take_le16(&reader));
    if (!reader.failed)
        *input = bxc_bytes_from(*input, input->size - bxc_reader_left(&reader));
    return !reader.failed;
}
