#include "link/system.h"

#include <errno.h>

#include "link/loop.h"
#include "link/socket.h"

/* ---- Loops. Sockets and ports are no descriptors here, and a broken one raises no signal. */

enum bxc_status bxc_hold_standard_descriptors(struct bxc_error *)
{
    return BXC_OK;
}

enum bxc_status bxc_loop_prepare(struct bxc_error *)
{
    return BXC_OK;
}

void bxc_loop_run_without_sigpipe(uv_loop_t *loop)
{
    uv_run(loop, UV_RUN_DEFAULT);
}

/* As many as there are ports to connect from. */
size_t bxc_spare_descriptors(void)
{
    return 16000;
}

int bxc_lookup_other_error([[maybe_unused]] int failure)
{
    return UV_EAI_NONAME;
}

/* ---- Sockets */

uv_os_sock_t bxc_socket_of(const uv_tcp_t *connection)
{
    uv_os_fd_t handle;

    return uv_fileno((const uv_handle_t *)connection, &handle) == 0 ? (SOCKET)handle
                                                                    : BXC_NO_SOCKET;
}

uv_os_sock_t bxc_socket_copy(uv_os_sock_t socket)
{
    WSAPROTOCOL_INFOW description;
    SOCKET copy = BXC_NO_SOCKET;

    if (WSADuplicateSocketW(socket, GetCurrentProcessId(), &description) == 0)
        copy = WSASocketW(FROM_PROTOCOL_INFO, FROM_PROTOCOL_INFO, FROM_PROTOCOL_INFO, &description,
                          0, WSA_FLAG_OVERLAPPED | WSA_FLAG_NO_HANDLE_INHERIT);
    if (copy == BXC_NO_SOCKET)
        errno = WSAGetLastError();
    return copy;
}

void bxc_socket_close(uv_os_sock_t socket)
{
    closesocket(socket);
}

void bxc_socket_end(uv_os_sock_t socket)
{
    shutdown(socket, SD_BOTH);
}

/* Here a socket that has ended stays readable to all who watch it. */
void bxc_socket_repeat_end(uv_os_sock_t)
{
}

bool bxc_socket_take(fd_set *set, uv_os_sock_t *socket)
{
    if (set->fd_count == 0)
        return false;
    *socket = set->fd_array[--set->fd_count];
    return true;
}

/* ---- Pseudo-terminals */

enum bxc_status bxc_pty_open([[maybe_unused]] uint32_t baud, struct bxc_pty *,
                             struct bxc_error *error)
{
    return BXC_FAIL(error, BXC_BAD_USAGE, "Windows has no pseudo-terminals; listen on TCP");
}

void bxc_pty_close(struct bxc_pty *)
{
}

bool bxc_pty_is_at_rate(const struct bxc_pty *)
{
    return false;
}
