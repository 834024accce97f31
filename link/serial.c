#include "link/serial.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <termios.h>
#include <unistd.h>

#include "base/words.h"

static const struct bxc_word rates[] = {
    {"1200", B1200},     {"2400", B2400},
    {"4800", B4800},     {"9600", B9600},
    {"19200", B19200},   {"38400", B38400},
    {"57600", B57600},   {"115200", B115200},
    {"230400", B230400}, {0},
};

static uint32_t baud_of(const struct bxc_word *rate)
{
    return (uint32_t)strtoul(rate->name, NULL, 10);
}

enum bxc_status bxc_serial_parse_baud(const char *text, uint32_t *baud, struct bxc_error *error)
{
    int speed;

    if (bxc_word_parse(rates, text, &speed, error) != BXC_OK)
        return bxc_error_prefix(error, "the baud rate");
    *baud = baud_of(bxc_word_find(rates, text));
    return BXC_OK;
}

enum bxc_status bxc_serial_set_baud(int fd, uint32_t baud, struct bxc_error *error)
{
    const struct bxc_word *rate = rates;
    struct termios settings;

    while (rate->name != NULL && baud_of(rate) != baud)
        rate++;
    if (rate->name == NULL)
        return BXC_FAIL(error, BXC_DEVICE_FAILED, "%u is not a standard baud rate", baud);
    if (tcgetattr(fd, &settings) != 0)
        return BXC_FAIL(error, BXC_DEVICE_FAILED, "not a serial port");
    cfmakeraw(&settings);
    /* With IGNPAR left on by another program, a damaged byte would vanish from a number unseen. */
    settings.c_iflag &= ~(tcflag_t)(IXOFF | IXANY | IGNPAR);
    settings.c_cflag &= ~(tcflag_t)(CSTOPB | CRTSCTS);
    settings.c_cflag |= CLOCAL | CREAD;
    cfsetspeed(&settings, (speed_t)rate->value);
    if (tcsetattr(fd, TCSANOW, &settings) != 0)
        return BXC_FAIL_ERRNO(error, BXC_DEVICE_FAILED, errno, "cannot set %u baud", baud);
    tcflush(fd, TCIFLUSH);
    return BXC_OK;
}

/* The word is a lock on a range of the device's bytes, which guards nothing: it starts at the
 * server's port after MARK_START, and its length is the IPv4 address and 1. Any user can read that,
 * and unlike a file it cannot outlast the server. */
#define MARK_START (INT64_C(0x627863) << 16)

void bxc_serial_mark_served(int fd, const struct bxc_target *server)
{
    struct in_addr address = {0}; /* for IPv6, which does not fit */
    bool everywhere = strcmp(server->place, "0.0.0.0") == 0 || strcmp(server->place, "::") == 0;

    inet_pton(AF_INET, everywhere ? "127.0.0.1" : server->place, &address);

    struct flock mark = {.l_type = F_RDLCK,
                         .l_start = MARK_START + server->port,
                         .l_len = (off_t)ntohl(address.s_addr) + 1};
    fcntl(fd, F_SETLK, &mark);
}

static enum bxc_status fail_in_use(int fd, struct bxc_error *error)
{
    struct flock mark = {.l_type = F_WRLCK};
    char host[INET_ADDRSTRLEN] = "HOST";

    if (fcntl(fd, F_GETLK, &mark) != 0 || mark.l_type != F_RDLCK || mark.l_start <= MARK_START ||
        mark.l_start > MARK_START + UINT16_MAX)
        return BXC_FAIL(error, BXC_DEVICE_FAILED, "another program is using the port");
    if (mark.l_len > 1)
        inet_ntop(AF_INET, &(struct in_addr){htonl((uint32_t)(mark.l_len - 1))}, host, sizeof host);
    return BXC_FAIL(error, BXC_DEVICE_FAILED,
                    "a server, 'bxc serve', is using the port; to take turns with it, give "
                    "--via %s:%u --only NAME in place of --to",
                    host, (unsigned)(mark.l_start - MARK_START));
}

enum bxc_status bxc_serial_open(const char *path, uint32_t baud, int *fd, struct bxc_error *error)
{
    enum bxc_status status;

    *fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (*fd < 0 && errno == EACCES)
        return BXC_FAIL(
            error, BXC_DEVICE_FAILED,
            "cannot open the port: permission denied; is this user in the dialout group?");
    if (*fd < 0)
        return BXC_FAIL_ERRNO(error, BXC_DEVICE_FAILED, errno, "cannot open the port");
    if (flock(*fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        status = fail_in_use(*fd, error);
    else
        status = bxc_serial_set_baud(*fd, baud, error);
    if (status != BXC_OK)
        close(*fd);
    return status;
}
