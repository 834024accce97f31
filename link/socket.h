/* Bare sockets, for sharing a connection with another library or another loop. */
#ifndef BXC_LINK_SOCKET_H
#define BXC_LINK_SOCKET_H

#include <uv.h>

#include "base/bytes.h"

#define BXC_NO_SOCKET ((uv_os_sock_t) - 1)

/* The handle's own, or BXC_NO_SOCKET. */
uv_os_sock_t bxc_socket_of(const uv_tcp_t *connection);

/* Another for the same connection, which lasts until both are closed; or BXC_NO_SOCKET, with errno
 * set. */
uv_os_sock_t bxc_socket_copy(uv_os_sock_t socket);

void bxc_socket_close(uv_os_sock_t socket);

/* Ends a connection both ways, at once and for every copy of its socket. */
void bxc_socket_end(uv_os_sock_t socket);

/* If the other end has finished and all is read, wakes whoever watches the socket once more. One
 * who hears only of changes, and reads once for each, misses an end that came with the last bytes.
 * The socket must not block. */
void bxc_socket_repeat_end(uv_os_sock_t socket);

/* Takes any one socket out of the set. False if it is empty. */
bool bxc_socket_take(fd_set *set, uv_os_sock_t *socket);

#endif
