/* Keeps the state of a server and of its signs in retained MQTT topics:
 *
 *     PREFIX/NAME/state          online, updating, offline or failed
 *     PREFIX/NAME/server         the id of the server that says so
 *     PREFIX/servers/ID/state    online; or offline, which is the server's last will
 *
 * A will is a single message, so a dead server's signs keep their last states. The second topic is
 * how a reader knows which of those are void. */
#ifndef BXC_SERVER_PUBLISHER_H
#define BXC_SERVER_PUBLISHER_H

#include "server/keeper.h"

struct bxc_publisher;

/* Starts to connect to the broker in the server's `publish` option. */
enum bxc_status bxc_publisher_open(struct bxc_server *server, struct bxc_publisher **publisher,
                                   struct bxc_error *error);

/* These three accept a null publisher. */
void bxc_publisher_announce(struct bxc_publisher *publisher, const struct bxc_keeper *keeper);

/* After a reload: announces the signs that are new, and withdraws those that the fleet has lost. */
void bxc_publisher_renew(struct bxc_publisher *publisher, const struct bxc_edition *older);

/* The loop must run once more. */
void bxc_publisher_close(struct bxc_publisher *publisher);

/* Appends a name as one level of a topic: / + # % and whatever is not printable become %XX. */
void bxc_put_topic_level(struct bxc_buffer *out, const char *name);

#endif
