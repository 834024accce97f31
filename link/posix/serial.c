#include "link/serial.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <pty.h>
#include <stdlib.h>
#include <sys/file.h>
#include <termios.h>
#include <unistd.h>

#include "link/system.h"

/* ---- Names */

const char bxc_serial_example[] = "/dev/ttyUSB0";

bool bxc_serial_is_named(const char *target)
{
    return target[0] == '/' || target[0] == '.';
}

void bxc_put_serial_device(struct bxc_buffer *out, const char *name)
{
    char *device = realpath(name, nullptr);

    bxc_put_text(out, device != nullptr ? device : name);
    free(device);
}

/* ---- Ports */

static speed_t speed_of(uint32_t baud)
{
    static const struct {
        uint32_t baud;
        speed_t speed;
    } speeds[] = {
        {1200, B1200},   {2400, B2400},   {4800, B4800},     {9600, B9600},     {19200, B19200},
        {38400, B38400}, {57600, B57600}, {115200, B115200}, {230400, B230400},
    };

    for (size_t i = 0; i < BXC_COUNT(speeds); i++) {
        if (speeds[i].baud == baud)
            return speeds[i].speed;
    }
    return B0;
}

enum bxc_status bxc_serial_set_baud(const struct bxc_serial *serial, uint32_t baud,
                                    struct bxc_error *error)
{
    struct termios settings;
    int fd = serial->fd;

    BXC_TRY(bxc_serial_check_baud(baud, error));
    if (tcgetattr(fd, &settings) != 0)
        return BXC_FAIL(error, BXC_DEVICE_FAILED, "not a serial port");
    cfmakeraw(&settings);
    /* With IGNPAR left on by another program, a damaged byte would vanish from a number unseen. */
    settings.c_iflag &= ~(tcflag_t)(IXOFF | IXANY | IGNPAR);
    settings.c_cflag &= ~(tcflag_t)(CSTOPB | CRTSCTS);
    settings.c_cflag |= CLOCAL | CREAD;
    cfsetspeed(&settings, speed_of(baud));
    if (tcsetattr(fd, TCSANOW, &settings) != 0)
        return BXC_FAIL_ERRNO(error, BXC_DEVICE_FAILED, errno, "cannot set %u baud", baud);
    tcflush(fd, TCIFLUSH);
    return BXC_OK;
}

/* The word is a lock on a range of the device's bytes, which guards nothing: it starts at the
 * server's port after MARK_START, and its length is the IPv4 address and 1. Any user can read that,
 * and unlike a file it cannot outlast the server. */
static constexpr int64_t MARK_START = INT64_C(0x627863) << 16;

void bxc_serial_mark_served(const struct bxc_serial *serial, const struct bxc_target *server)
{
    struct in_addr address = {}; /* for IPv6, which does not fit */

    inet_pton(AF_INET, bxc_serial_server_host(server), &address);

    struct flock mark = {.l_type = F_RDLCK,
                         .l_start = MARK_START + server->port,
                         .l_len = (off_t)ntohl(address.s_addr) + 1};
    fcntl(serial->fd, F_SETLK, &mark);
}

static enum bxc_status fail_in_use(int fd, struct bxc_error *error)
{
    struct flock mark = {.l_type = F_WRLCK};
    char host[INET_ADDRSTRLEN] = "HOST";

    if (fcntl(fd, F_GETLK, &mark) != 0 || mark.l_type != F_RDLCK || mark.l_start <= MARK_START ||
        mark.l_start > MARK_START + UINT16_MAX)
        return bxc_serial_fail_in_use(host, 0, error);
    if (mark.l_len > 1)
        inet_ntop(AF_INET, &(struct in_addr){htonl((uint32_t)(mark.l_len - 1))}, host, sizeof host);
    return bxc_serial_fail_in_use(host, (unsigned)(mark.l_start - MARK_START), error);
}

enum bxc_status bxc_serial_open(const char *name, uint32_t baud, struct bxc_serial *serial,
                                struct bxc_error *error)
{
    enum bxc_status status;

    *serial = (struct bxc_serial){.fd = open(name, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)};
    if (serial->fd < 0 && errno == EACCES)
        return BXC_FAIL(
            error, BXC_DEVICE_FAILED,
            "cannot open the port: permission denied; is this user in the dialout group?");
    if (serial->fd < 0)
        return BXC_FAIL_ERRNO(error, BXC_DEVICE_FAILED, errno, "cannot open the port");
    if (flock(serial->fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        status = fail_in_use(serial->fd, error);
    else
        status = bxc_serial_set_baud(serial, baud, error);
    if (status != BXC_OK)
        close(serial->fd);
    return status;
}

void bxc_serial_release(struct bxc_serial *)
{
}

/* ---- Pseudo-terminals */

static enum bxc_status set_up_pty(struct bxc_pty *pty, uint32_t baud, struct bxc_error *error)
{
    fcntl(pty->fd, F_SETFD, FD_CLOEXEC);
    fcntl(pty->client_fd, F_SETFD, FD_CLOEXEC);
    BXC_TRY(bxc_serial_set_baud(&(struct bxc_serial){.fd = pty->client_fd}, baud, error));
    if (ttyname_r(pty->client_fd, pty->path, sizeof pty->path) != 0)
        return BXC_FAIL(error, BXC_SYSTEM_FAILED, "cannot name a pseudo-terminal");
    return BXC_OK;
}

enum bxc_status bxc_pty_open(uint32_t baud, struct bxc_pty *pty, struct bxc_error *error)
{
    struct bxc_pty opened = {.baud = baud};

    if (openpty(&opened.fd, &opened.client_fd, nullptr, nullptr, nullptr) != 0)
        return BXC_FAIL_ERRNO(error, BXC_SYSTEM_FAILED, errno, "cannot open a pseudo-terminal");
    if (set_up_pty(&opened, baud, error) != BXC_OK) {
        close(opened.fd);
        close(opened.client_fd);
        return error->status;
    }
    *pty = opened;
    return BXC_OK;
}

void bxc_pty_close(struct bxc_pty *pty)
{
    if (pty->path[0] != '\0')
        close(pty->client_fd);
}

bool bxc_pty_is_at_rate(const struct bxc_pty *pty)
{
    struct termios settings;

    return tcgetattr(pty->client_fd, &settings) == 0 &&
           cfgetospeed(&settings) == speed_of(pty->baud);
}
