/* A pseudo-terminal that stands in for the serial port of a device, such as a weighing indicator.
 *
 * Its path is a link in the scratch folder, so that it can be unplugged and come back under the
 * same name. It starts in the mode that any port does, with echo and line editing. */
#ifndef BXC_TESTS_TERMINAL_H
#define BXC_TESTS_TERMINAL_H

#include "tests/support/support.h"

struct terminal_device {
    const char *path;
    int fd, port_fd;
};

struct terminal_device terminal_plug_in(const char *name);
void terminal_unplug(struct terminal_device *device);
void terminal_send(const struct terminal_device *device, const char *text);

#endif
