#include "link/serial.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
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
        status = BXC_FAIL(error, BXC_DEVICE_FAILED, "another program is using the port");
    else
        status = bxc_serial_set_baud(*fd, baud, error);
    if (status != BXC_OK)
        close(*fd);
    return status;
}
