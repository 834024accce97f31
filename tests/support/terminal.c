#include "tests/support/terminal.h"

#include <fcntl.h>
#include <pty.h>
#include <string.h>
#include <unistd.h>

struct terminal_device terminal_plug_in(const char *name)
{
    struct terminal_device device = {.path = scratch(name)};

    assert_int_equal(openpty(&device.fd, &device.port_fd, nullptr, nullptr, nullptr), 0);
    fcntl(device.fd, F_SETFD, FD_CLOEXEC);
    fcntl(device.port_fd, F_SETFD, FD_CLOEXEC);

    const char *port = ttyname(device.port_fd);
    assert_non_null(port);
    assert_int_equal(symlink(port, device.path), 0);
    return device;
}

void terminal_unplug(struct terminal_device *device)
{
    assert_int_equal(unlink(device->path), 0);
    close(device->fd);
    close(device->port_fd);
}

void terminal_send(const struct terminal_device *device, const char *text)
{
    assert_int_equal(write(device->fd, text, strlen(text)), strlen(text));
}
