/* Serial ports, raw and 8N1, through termios. */
#ifndef BXC_LINK_SERIAL_H
#define BXC_LINK_SERIAL_H

#include "link/target.h"

/* One of the standard rates from 1200 to 230400. */
enum bxc_status bxc_serial_parse_baud(const char *text, uint32_t *baud, struct bxc_error *error);

/* Opens the port without blocking, locks it against another bxc, and throws away what was waiting
 * in it. The caller closes the descriptor. */
enum bxc_status bxc_serial_open(const char *path, uint32_t baud, int *fd, struct bxc_error *error);

/* Leaves word on an open port that the server at that numeric address holds it, which the error of
 * whoever else tries to open it then says. The word goes when the port is closed. */
void bxc_serial_mark_served(int fd, const struct bxc_target *server);

enum bxc_status bxc_serial_set_baud(int fd, uint32_t baud, struct bxc_error *error);

#endif
