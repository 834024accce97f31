/* What the rest of link/ needs of posix/ or windows/, which also supply socket.h, standard_input.h
 * and parts of loop.h and serial.h directly. */
#ifndef BXC_LINK_SYSTEM_H
#define BXC_LINK_SYSTEM_H

#include "base/error.h"

/* Sees to it that libuv can start another loop without aborting the process. */
enum bxc_status bxc_loop_prepare(struct bxc_error *error);

/* libuv's error for a failure of getaddrinfo() that not every system has a name for. */
int bxc_lookup_other_error(int failure);

/* A pseudo-terminal, whose client finds it by its path. */
struct bxc_pty {
    int fd;        /* our side, which is the caller's to close */
    int client_fd; /* held open, or ours would fail whenever it has no client */
    char path[64];
    uint32_t baud;
};

/* If it fails, as it always does on Windows, `pty` is untouched. Closing accepts {}. */
enum bxc_status bxc_pty_open(uint32_t baud, struct bxc_pty *pty, struct bxc_error *error);
void bxc_pty_close(struct bxc_pty *pty);

/* Whether the client has it at the rate with which it was opened. */
bool bxc_pty_is_at_rate(const struct bxc_pty *pty);

#endif
