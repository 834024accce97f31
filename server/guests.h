/* Guests: commands that come by --via, each with a relay on the line of one of a server's signs.
 * The server goes on feeding a sign that has guests. */
#ifndef BXC_SERVER_GUESTS_H
#define BXC_SERVER_GUESTS_H

#include "fleet/via/relay.h"
#include "server/server.h"

/* Set up the first two and zero the rest. */
struct bxc_guest {
    struct bxc_relay relay;

    /* The sign has left the fleet, or the server is stopping. The guest has been dismissed. */
    void (*evicted)(struct bxc_guest *guest);

    struct bxc_server_sign *sign; /* while it is admitted, which may be through reloads */
    bool reserved;
    struct bxc_guest *next;
};

size_t bxc_server_guest_count(const struct bxc_server *server);

/* What a guest must know of a line. The rate is as stated or found, and otherwise 0. */
uint32_t bxc_server_timeout_ms(const struct bxc_server *server);
uint32_t bxc_server_sign_baud(const struct bxc_server_sign *sign);

/* Starts the relay, and borrows the guest until it is dismissed. */
enum bxc_status bxc_server_admit(struct bxc_server_sign *sign, struct bxc_guest *guest,
                                 struct bxc_error *error);

/* Has its relay asked again, soon. */
void bxc_server_wake_guest(struct bxc_guest *guest);

/* Asks for the sole use of the card's files, and gives whether it has that yet: another guest's use
 * must end first, and so must an upload that the server has begun. Until they are released, the
 * server starts no upload there and leaves the clock alone. */
bool bxc_server_reserve(struct bxc_guest *guest);

/* If the guest has changed the files, the server sees that the screen is lit, and leaves them as
 * they are until a reload. If it stopped half way, the server puts the source's back. */
void bxc_server_release(struct bxc_guest *guest);

/* Releases the files and withdraws the relay; so not from inside a line's turn. Does nothing for a
 * guest that is not admitted. */
void bxc_server_dismiss(struct bxc_guest *guest);

#endif
