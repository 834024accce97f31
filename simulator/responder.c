#include "simulator/responder.h"

#include <stdlib.h>

struct bxc_responder {
    uv_udp_t socket;
    struct bxc_card *cards;
    size_t card_count;
    char packet[BXC_6K_BUFFER_BYTES];
};

static bool is_network_request(const struct bxc_received *received)
{
    struct bxc_message request;
    struct bxc_error ignored;

    return received->fault == BXC_FRAME_SOUND &&
           bxc_message_decode(received->frame.data, false, &request, &ignored) == BXC_OK &&
           !request.is_reply &&
           (request.command == BXC_CMD_DISCOVER || request.command == BXC_CMD_SET_NETWORK ||
            request.command == BXC_CMD_SET_MAC);
}

/* Each card answers in a packet of its own. */
static void answer(struct bxc_responder *responder, const struct bxc_received *received,
                   const struct sockaddr *sender)
{
    struct bxc_buffer frame = {};

    for (size_t i = 0; i < responder->card_count; i++) {
        bxc_buffer_truncate(&frame, 0);
        bxc_card_hear(&responder->cards[i], received, uv_now(responder->socket.loop), &frame);

        uv_buf_t packet = uv_buf_init((char *)frame.data, (unsigned)frame.size);
        if (frame.size > 0 && !frame.failed)
            uv_udp_try_send(&responder->socket, &packet, 1, sender);
    }
    bxc_buffer_clear(&frame);
}

static void on_allocate(uv_handle_t *socket, [[maybe_unused]] size_t suggested, uv_buf_t *buffer)
{
    struct bxc_responder *responder = socket->data;

    *buffer = uv_buf_init(responder->packet, sizeof responder->packet);
}

static void on_packet(uv_udp_t *socket, ssize_t size, const uv_buf_t *buffer,
                      const struct sockaddr *sender, [[maybe_unused]] unsigned flags)
{
    struct bxc_bytes packet = {(const uint8_t *)buffer->base, size > 0 ? (size_t)size : 0};
    struct bxc_deframer deframer = {};
    struct bxc_received received;

    if (bxc_deframer_next(&deframer, &packet, &received) && is_network_request(&received))
        answer(socket->data, &received, sender);
    bxc_deframer_clear(&deframer);
}

/* Gives a libuv error code. */
static int start(struct bxc_responder *responder, struct bxc_target *place)
{
    struct sockaddr_in address;
    int size = sizeof address;
    int code = uv_ip4_addr(place->place, place->port, &address);

    if (code == 0)
        code = uv_udp_bind(&responder->socket, (const struct sockaddr *)&address, 0);
    if (code == 0)
        code = uv_udp_getsockname(&responder->socket, (struct sockaddr *)&address, &size);
    if (code != 0)
        return code;
    place->port = ntohs(address.sin_port);
    return uv_udp_recv_start(&responder->socket, on_allocate, on_packet);
}

enum bxc_status bxc_responder_open(uv_loop_t *loop, struct bxc_target *place,
                                   struct bxc_card *cards, size_t card_count,
                                   struct bxc_responder **responder, struct bxc_error *error)
{
    struct bxc_responder *opened = malloc(sizeof *opened);

    *responder = nullptr;
    if (opened == nullptr)
        return BXC_NO_MEMORY(error);
    opened->cards = cards;
    opened->card_count = card_count;
    uv_udp_init(loop, &opened->socket);
    opened->socket.data = opened;

    int code = start(opened, place);
    if (code != 0) {
        bxc_responder_close(opened);
        return BXC_FAIL(error, BXC_SYSTEM_FAILED, "cannot answer searches on %s UDP port %u: %s",
                        place->place, place->port,
                        code == UV_EINVAL ? _("they need an IPv4 address") : _(uv_strerror(code)));
    }
    *responder = opened;
    return BXC_OK;
}

void bxc_responder_close(struct bxc_responder *responder)
{
    if (responder != nullptr)
        uv_close((uv_handle_t *)&responder->socket, bxc_free_handle_data);
}
