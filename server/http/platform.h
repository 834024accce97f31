/* Running libmicrohttpd on a libuv loop, with no thread.
 *
 * On Linux the library's sockets are behind one epoll descriptor. Its other way of sharing a loop,
 * the sets of MHD_get_fdset(), cannot hold a descriptor past 1,023 there, and a server with a
 * thousand signs has no other. Windows has no such bound, and no epoll, so it watches those sets.
 */
#ifndef BXC_SERVER_HTTP_PLATFORM_H
#define BXC_SERVER_HTTP_PLATFORM_H

#include <microhttpd.h>
#include <uv.h>

#include "base/error.h"
#include "link/socket.h"

/* Runs the library whenever it has work. */
struct bxc_pump;

/* Starts the library, with no socket to listen on. `options` ends with MHD_OPTION_END. */
enum bxc_status bxc_pump_open(uv_loop_t *loop, MHD_AccessHandlerCallback handler,
                              const struct MHD_OptionItem *options, struct bxc_pump **pump,
                              struct bxc_error *error);

/* Gives the library a copy of a connection's socket, and runs it. Not from one of its callbacks. */
void bxc_pump_add(struct bxc_pump *pump, const uv_tcp_t *connection);

/* Has the library run on the loop's next turn. */
void bxc_pump_wake(struct bxc_pump *pump);

/* Lets the library send what it can, then stops it, which ends its connections. None may be
 * suspended. The memory is freed when the loop next runs. Accepts null. */
void bxc_pump_close(struct bxc_pump *pump);

#endif
