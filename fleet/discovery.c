#include "fleet/discovery.h"

#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 3, PACKET_MAX_BYTES = 2048 };

struct search {
    const struct bxc_discovery *discovery;
    struct bxc_arena *arena;
    struct bxc_found_cards *found;
    struct bxc_error *error;
    enum bxc_status status;
    struct bxc_buffer frame;
    unsigned rounds;
    uv_udp_t socket;
    uv_timer_t timer;
    char packet[PACKET_MAX_BYTES];
};

void bxc_put_search(struct bxc_buffer *out)
{
    struct bxc_buffer data = {};

    bxc_message_encode(&(struct bxc_message){.command = BXC_CMD_DISCOVER}, &data);

    struct bxc_frame frame = bxc_frame_request(BXC_ADDRESS_ANY, bxc_buffer_bytes(&data));
    bxc_frame_encode(&frame, out);
    out->failed |= data.failed;
    bxc_buffer_clear(&data);
}

enum bxc_status bxc_discovery_address(const struct bxc_target *place, struct sockaddr_in *address,
                                      struct bxc_error *error)
{
    if (place->kind != BXC_TARGET_TCP || uv_ip4_addr(place->place, place->port, address) != 0)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "a search goes to an IPv4 address such as 192.0.2.255, not to '%.60s'",
                        place->place);
    return BXC_OK;
}

/* Cards that leave the factory together may share either address, but not both once installed. */
static int compare_cards(const void *left, const void *right)
{
    const struct bxc_heartbeat *a = left;
    const struct bxc_heartbeat *b = right;
    int order = memcmp(a->ip.address, b->ip.address, sizeof a->ip.address);

    return order != 0 ? order : memcmp(a->mac, b->mac, sizeof a->mac);
}

static void add_card(struct search *search, const struct bxc_heartbeat *card)
{
    struct bxc_found_cards *found = search->found;

    for (size_t i = 0; i < found->count; i++) {
        if (compare_cards(&found->items[i], card) == 0)
            return;
    }
    found->overflowed |= found->count == BXC_DISCOVERY_MAX_CARDS;
    if (found->overflowed)
        return;

    struct bxc_heartbeat *items =
        bxc_arena_grow(search->arena, found->items, found->count, sizeof *items);
    if (items == nullptr) {
        search->status = BXC_NO_MEMORY(search->error);
        return;
    }
    items[found->count++] = *card;
    found->items = items;
}

/* Anything may arrive on a UDP port, so what is not a sound heartbeat is passed over. */
static void read_packet(struct search *search, struct bxc_bytes packet)
{
    struct bxc_deframer deframer = {};
    struct bxc_received received;
    struct bxc_message message;
    struct bxc_error ignored;

    while (bxc_deframer_next(&deframer, &packet, &received)) {
        if (received.fault == BXC_FRAME_SOUND &&
            bxc_message_decode(received.frame.data, false, &message, &ignored) == BXC_OK &&
            message.command == BXC_CMD_DISCOVER && message.is_reply && !message.bare)
            add_card(search, &message.heartbeat);
    }
    bxc_deframer_clear(&deframer);
}

static void lend_buffer(uv_handle_t *socket, [[maybe_unused]] size_t suggested_size,
                        uv_buf_t *buffer)
{
    struct search *search = socket->data;

    *buffer = uv_buf_init(search->packet, sizeof search->packet);
}

static void on_packet(uv_udp_t *socket, ssize_t size, const uv_buf_t *buffer,
                      const struct sockaddr *sender, [[maybe_unused]] unsigned flags)
{
    struct search *search = socket->data;
    char peer[INET6_ADDRSTRLEN] = "";

    if (size <= 0 || sender == nullptr)
        return;

    struct bxc_bytes packet = {(const uint8_t *)buffer->base, (size_t)size};
    uv_ip4_name((const struct sockaddr_in *)sender, peer, sizeof peer);
    if (search->discovery->trace != nullptr)
        search->discovery->trace(peer, false, packet);
    read_packet(search, packet);
}

static enum bxc_status send_to(struct search *search, const struct bxc_target *place)
{
    uv_buf_t packet = uv_buf_init((char *)search->frame.data, (unsigned)search->frame.size);
    struct sockaddr_in address;

    BXC_TRY(bxc_discovery_address(place, &address, search->error));

    int result = uv_udp_try_send(&search->socket, &packet, 1, (const struct sockaddr *)&address);
    if (result < 0 && result != UV_EAGAIN) /* a full queue is one more lost packet */
        return BXC_FAIL(search->error, BXC_DEVICE_FAILED, "%s: cannot send the search: %s",
                        place->place, _(uv_strerror(result)));
    if (search->discovery->trace != nullptr)
        search->discovery->trace(place->place, true, bxc_buffer_bytes(&search->frame));
    return BXC_OK;
}

static void on_round(uv_timer_t *timer)
{
    struct search *search = timer->data;
    const struct bxc_discovery *discovery = search->discovery;
    bool ended = search->rounds++ == ROUNDS;

    for (size_t i = 0; i < discovery->place_count && !ended && search->status == BXC_OK; i++)
        search->status = send_to(search, &discovery->places[i]);
    if (ended || search->status != BXC_OK)
        uv_stop(timer->loop);
}

/* Returns libuv's error code. */
static int start(struct search *search, uv_loop_t *loop)
{
    int result = uv_udp_init_ex(loop, &search->socket, AF_INET);

    if (result != 0)
        return result;
    uv_timer_init(loop, &search->timer);
    search->socket.data = search->timer.data = search;
    result = uv_udp_set_broadcast(&search->socket, 1);
    if (result == 0)
        result = uv_udp_recv_start(&search->socket, lend_buffer, on_packet);
    if (result == 0)
        uv_timer_start(&search->timer, on_round, 0, search->discovery->wait_ms / ROUNDS + 1);
    return result;
}

static enum bxc_status run(struct search *search)
{
    uv_loop_t loop;

    BXC_TRY(bxc_buffer_check(&search->frame, search->error));
    BXC_TRY(bxc_loop_open(&loop, search->error));

    int result = start(search, &loop);
    if (result == 0)
        uv_run(&loop, UV_RUN_DEFAULT);
    bxc_loop_close(&loop);
    if (result != 0)
        return BXC_FAIL(search->error, BXC_SYSTEM_FAILED, "cannot open a UDP socket: %s",
                        _(uv_strerror(result)));
    return search->status;
}

enum bxc_status bxc_discover(const struct bxc_discovery *discovery, struct bxc_arena *arena,
                             struct bxc_found_cards *found, struct bxc_error *error)
{
    struct search search = {.discovery = discovery, .arena = arena, .found = found, .error = error};

    *found = (struct bxc_found_cards){};
    bxc_put_search(&search.frame);

    enum bxc_status status = run(&search);
    bxc_buffer_clear(&search.frame);
    if (found->count > 0)
        qsort(found->items, found->count, sizeof *found->items, compare_cards);
    return status;
}
