/* Serial ports, raw and 8N1. Most of this is in posix/ and windows/. */
#ifndef BXC_LINK_SERIAL_H
#define BXC_LINK_SERIAL_H

#include "link/target.h"

/* One of the standard rates from 1200 to 230400. */
enum bxc_status bxc_serial_parse_baud(const char *text, uint32_t *baud, struct bxc_error *error);
enum bxc_status bxc_serial_check_baud(uint32_t baud, struct bxc_error *error);

/* "/dev/ttyUSB0" or "COM3", for messages. */
extern const char bxc_serial_example[];

/* Whether a target, with any @BAUD, is spelt as this system's ports are. */
bool bxc_serial_is_named(const char *target);

/* The same text for every name of one port. */
void bxc_put_serial_device(struct bxc_buffer *out, const char *name);

struct bxc_serial {
    int fd;                           /* for uv_pipe_open() */
    struct bxc_serial_bridge *bridge; /* on Windows, what joins that to the port */
};

/* Opens the port without blocking, locks it against another bxc, and throws away what was waiting
 * in it. The caller closes the descriptor, and then releases the rest, which accepts {}. */
enum bxc_status bxc_serial_open(const char *name, uint32_t baud, struct bxc_serial *serial,
                                struct bxc_error *error);
void bxc_serial_release(struct bxc_serial *serial);

enum bxc_status bxc_serial_set_baud(const struct bxc_serial *serial, uint32_t baud,
                                    struct bxc_error *error);

/* Leaves word on an open port that the server at that numeric address holds it, which the error of
 * whoever else tries to open it then says. The word goes when the port is closed. */
void bxc_serial_mark_served(const struct bxc_serial *serial, const struct bxc_target *server);

/* For that error: the IPv4 address at which to reach a server, or "HOST"; and the error itself,
 * with a port of 0 if no server has left word. */
const char *bxc_serial_server_host(const struct bxc_target *server);
enum bxc_status bxc_serial_fail_in_use(const char *host, unsigned port, struct bxc_error *error);

#endif
