/* The far end of a link, on a libuv loop: a TCP port or a pseudo-terminal that behaves like a slow
 * line. It knows nothing of what it carries. The process must ignore or block SIGPIPE. */
#ifndef BXC_LINK_LISTENER_H
#define BXC_LINK_LISTENER_H

#include "link/link.h"

struct bxc_listener;

/* A TCP connection; or whoever has the pseudo-terminal open, which is one peer for good. */
struct bxc_peer;

/* {} is a free port on 127.0.0.1 with no delays. */
struct bxc_listener_settings {
    bool pty;
    const char *host; /* null for 127.0.0.1 */
    uint16_t port;    /* 0 picks a free one */
    bool dials;       /* connects to that host and port instead, and again whenever that ends */

    /* Bytes take their time at this rate, both ways, and a pseudo-terminal that its client has set
     * to another rate hears nothing. 0 is instant, at any rate. */
    uint32_t baud;
    uint32_t latency_ms; /* added to all that is sent, and so to each round trip */
    bool echo;           /* sends back what it hears, as some RS-485 adapters do */
};

/* Events come from the loop, except that bxc_listener_close() gives `closed` for each peer. */
struct bxc_listener_events {
    size_t peer_state_size; /* of bxc_peer_state() */
    void (*received)(void *context, struct bxc_peer *peer, struct bxc_bytes bytes);
    void (*closed)(void *context, struct bxc_peer *peer); /* its last event; may be null */
    void (*opened)(void *context, struct bxc_peer *peer); /* its first, on TCP; may be null */
    void (*alarm)(void *context, struct bxc_peer *peer);  /* see bxc_peer_set_alarm() */
};

/* Reads HOST[:PORT], :PORT or PORT, where the port may be 0. Fails with BXC_BAD_INPUT. */
enum bxc_status bxc_listen_parse(const char *text, uint16_t default_port, struct bxc_target *target,
                                 struct bxc_error *error);

/* The two steps of listening, for a server that takes its connections itself. The first may wait
 * for a name server. The second leaves the numeric address and the real port in `place`. */
enum bxc_status bxc_listen_resolve(uv_loop_t *loop, const struct bxc_target *place,
                                   union bxc_socket_address *address, struct bxc_error *error);
enum bxc_status bxc_listen_start(uv_tcp_t *socket, const union bxc_socket_address *address,
                                 uv_connection_cb connected, struct bxc_target *place,
                                 struct bxc_error *error);

/* Clients can connect as soon as this returns. `events` is borrowed. */
enum bxc_status bxc_listener_open(uv_loop_t *loop, const struct bxc_listener_settings *settings,
                                  const struct bxc_listener_events *events, void *context,
                                  struct bxc_listener **listener, struct bxc_error *error);

/* Where a client finds it: a numeric address with the real port, or the terminal's path. */
struct bxc_target bxc_listener_target(const struct bxc_listener *listener);

/* Not from inside an event. The memory is freed when the loop next runs. Accepts null. */
void bxc_listener_close(struct bxc_listener *listener);

/* Room for the owner's use, such as a frame in progress. It starts as zeros. */
void *bxc_peer_state(struct bxc_peer *peer);

/* "192.0.2.7:49152", cut to fit. */
void bxc_peer_address(const struct bxc_peer *peer, char *text, size_t size);

/* Has `alarm` called once, after that long, in place of any earlier alarm. */
void bxc_peer_set_alarm(struct bxc_peer *peer, uint32_t delay_ms);

/* Sends a copy of the bytes after `delay_ms`, the latency and their time on the line. Bytes never
 * overtake each other. If memory runs out they are lost, as they may be on any line. */
void bxc_peer_send(struct bxc_peer *peer, struct bxc_bytes bytes, uint32_t delay_ms);

/* Loses whatever is on its way, and closes a TCP connection. */
void bxc_peer_cut(struct bxc_peer *peer);

#endif
