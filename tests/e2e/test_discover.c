/* `bxc ctl discover`, against cards that a UDP socket on loopback plays. */
#include <arpa/inet.h>
#include <poll.h>
#include <unistd.h>

#include "fleet/discovery.h"
#include "tests/support/process.h"

struct listener {
    int socket;
    unsigned port;
    struct sockaddr_in asker;
};

static struct listener listen_on_loopback(void)
{
    struct sockaddr_in address = {AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    struct listener listener = {.socket = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0)};
    socklen_t size = sizeof address;

    assert_true(listener.socket >= 0);
    assert_int_equal(bind(listener.socket, (struct sockaddr *)&address, size), 0);
    assert_int_equal(getsockname(listener.socket, (struct sockaddr *)&address, &size), 0);
    listener.port = ntohs(address.sin_port);
    return listener;
}

static void await_search(struct listener *listener)
{
    socklen_t size = sizeof listener->asker;
    uint8_t packet[64];

    assert_int_equal(poll(&(struct pollfd){listener->socket, POLLIN, 0}, 1, 30000), 1);
    assert_true(recvfrom(listener->socket, packet, sizeof packet, 0,
                         (struct sockaddr *)&listener->asker, &size) >= 30);
    assert_bytes(((struct bxc_bytes){packet + 22, 5}), hex("a4 07 01 00 00"));
}

static void send_packet(const struct listener *listener, struct bxc_bytes packet)
{
    assert_int_equal(sendto(listener->socket, packet.data, packet.size, 0,
                            (const struct sockaddr *)&listener->asker, sizeof listener->asker),
                     packet.size);
}

/* The frame of a card whose IP and MAC addresses end in `number`. */
static struct bxc_bytes heartbeat(unsigned number)
{
    struct bxc_frame search = bxc_frame_request(BXC_ADDRESS_ANY, hex(""));
    struct bxc_frame frame = bxc_frame_reply(
        &search, hex(formatted("a4 08 01 00 00 00 00 00 00 c0 00 02 %02x ff ff ff 00 c0 00 02 01"
                               " 8d 13 02 00 00 00 %04x 1b 5b 32 4a 00 00 00 00 00 00 00 00",
                               number % 256, number)));
    struct bxc_buffer packet = {};

    bxc_frame_encode(&frame, &packet);
    return keep(&packet);
}

static struct outcome discover_two_cards(const char *options)
{
    struct listener listener = listen_on_loopback();
    struct process process =
        start("bxc ctl discover --to 127.0.0.1:%u --timeout 1500ms %s", listener.port, options);

    await_search(&listener);
    send_packet(&listener, heartbeat(20));
    send_packet(&listener, bxc_bytes_of("not a frame"));
    send_packet(&listener, vendor_frame("doc-ack"));
    send_packet(&listener, bxc_bytes_slice(heartbeat(5), 0, 40));
    send_packet(&listener, heartbeat(9));
    send_packet(&listener, heartbeat(20));

    struct outcome outcome = finish(&process, 0);
    close(listener.socket);
    assert_exit(outcome, 0);
    return outcome;
}

TEST(each_card_is_listed_once_by_address)
{
    const char *json = discover_two_cards("--json").out;

    assert_string_equal(json_at(json, "cards.0.ip"), "192.0.2.9");
    assert_string_equal(json_at(json, "cards.1.mac"), "02:00:00:00:00:14");
    assert_string_equal(json_at(json, "cards.1.port"), "5005");
    assert_string_equal(json_at(json, "cards.2"), "(missing)");
}

TEST(a_card_cannot_write_to_the_terminal)
{
    struct outcome outcome = discover_two_cards("--trace");

    assert_contains(outcome.out, "192.0.2.20  255.255.255.0");
    assert_lacks(outcome.out, "\033");
    assert_contains(outcome.err, "a4 07 01");
}

TEST(silence_is_a_failure_after_three_tries)
{
    struct listener listener = listen_on_loopback();
    struct outcome outcome =
        run("bxc ctl discover --to 127.0.0.1:%u --timeout 60ms", listener.port);

    assert_exit(outcome, 3);
    assert_contains(outcome.err, "no card answered");
    for (int i = 0; i < 3; i++)
        await_search(&listener);
    close(listener.socket);
}

/* Tracing runs inside the search, so each packet heard can prompt the next with none dropped. */
static struct listener crowd;
static unsigned crowd_sent;

static void answer_from_crowd([[maybe_unused]] const char *peer, bool sent,
                              [[maybe_unused]] struct bxc_bytes bytes)
{
    struct bxc_buffer packet = {};

    if (sent)
        await_search(&crowd);
    for (int i = 0; i < 20 && crowd_sent <= BXC_DISCOVERY_MAX_CARDS; i++)
        bxc_put_bytes(&packet, heartbeat(crowd_sent++));
    if (packet.size > 0)
        send_packet(&crowd, keep(&packet));
}

TEST(the_list_stops_at_its_limit)
{
    crowd = listen_on_loopback();

    struct bxc_target place = {BXC_TARGET_TCP, "127.0.0.1", crowd.port, 0};
    struct bxc_discovery discovery = {&place, 1, 0, answer_from_crowd};
    struct bxc_found_cards found = {};
    struct bxc_error error;

    /* A busy machine may need longer. */
    for (discovery.wait_ms = 500; !found.overflowed; discovery.wait_ms *= 3) {
        assert_true(discovery.wait_ms < 60000);
        crowd_sent = 0;
        assert_ok(bxc_discover(&discovery, test_arena(), &found, &error), &error);
    }
    assert_int_equal(found.count, BXC_DISCOVERY_MAX_CARDS);
    close(crowd.socket);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_card_is_listed_once_by_address),
        cmocka_unit_test(a_card_cannot_write_to_the_terminal),
        cmocka_unit_test(silence_is_a_failure_after_three_tries),
        cmocka_unit_test(the_list_stops_at_its_limit),
    };

    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
