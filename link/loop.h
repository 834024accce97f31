/* The libuv loops that links run on. libuv aborts the process in several states that a process may
 * well be in, so every loop is opened here, where those become errors or are put right. */
#ifndef BXC_LINK_LOOP_H
#define BXC_LINK_LOOP_H

#include <uv.h>

#include "base/error.h"

/* Room for an address of either family. */
union bxc_socket_address {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
};

/* Makes a loop ready for links, and uses its `data`. Closing it closes any handles that their
 * owners have not begun to close, and lets the others release their memory. */
enum bxc_status bxc_loop_open(uv_loop_t *loop, struct bxc_error *error);
void bxc_loop_close(uv_loop_t *loop);

/* Runs a loop until it is stopped. A write to a closed connection then raises no SIGPIPE, which a
 * library may not ignore for the whole process. */
void bxc_loop_run_without_sigpipe(uv_loop_t *loop);

/* The one that all of the loop's links share. */
struct bxc_resolver *bxc_loop_resolver(const uv_loop_t *loop);

/* A forked child shares the kernel's side of a loop with its parent. It must adopt such a loop
 * before it so much as closes a link, and after that the loop is good only for closing. */
bool bxc_loop_is_inherited(const uv_loop_t *loop);
enum bxc_status bxc_loop_adopt(uv_loop_t *loop, struct bxc_error *error);

/* Puts /dev/null on any of descriptors 0 to 2 that is closed. libuv aborts if one of its own has
 * such a number, and a link that had one would carry the program's output to the device. */
enum bxc_status bxc_hold_standard_descriptors(struct bxc_error *error);

/* For uv_close(), on a handle that lies inside the allocation that is its `data`. */
void bxc_free_handle_data(uv_handle_t *handle);

/* Raises the limit on open files as far as is allowed, and gives the number of links that fit under
 * it beside the program's own files: at least 1. */
size_t bxc_spare_descriptors(void);

#endif
