#include "link/serial.h"

#include <string.h>

#include "base/words.h"

static const struct bxc_word rates[] = {
    {"1200", 1200},   {"2400", 2400},   {"4800", 4800},     {"9600", 9600},     {"19200", 19200},
    {"38400", 38400}, {"57600", 57600}, {"115200", 115200}, {"230400", 230400}, {},
};

enum bxc_status bxc_serial_parse_baud(const char *text, uint32_t *baud, struct bxc_error *error)
{
    int rate;

    if (bxc_word_parse(rates, text, &rate, error) != BXC_OK)
        return bxc_error_prefix(error, "the baud rate");
    *baud = (uint32_t)rate;
    return BXC_OK;
}

enum bxc_status bxc_serial_check_baud(uint32_t baud, struct bxc_error *error)
{
    for (const struct bxc_word *rate = rates; rate->name != nullptr; rate++) {
        if ((uint32_t)rate->value == baud)
            return BXC_OK;
    }
    return BXC_FAIL(error, BXC_DEVICE_FAILED, "%u is not a standard baud rate", baud);
}

const char *bxc_serial_server_host(const struct bxc_target *server)
{
    bool everywhere = strcmp(server->place, "0.0.0.0") == 0 || strcmp(server->place, "::") == 0;

    if (everywhere)
        return "127.0.0.1";
    return strchr(server->place, ':') == nullptr ? server->place : "HOST";
}

enum bxc_status bxc_serial_fail_in_use(const char *host, unsigned port, struct bxc_error *error)
{
    if (port == 0)
        return BXC_FAIL(error, BXC_DEVICE_FAILED, "another program is using the port");
    return BXC_FAIL(error, BXC_DEVICE_FAILED,
                    "a server, 'bxc serve', is using the port; to take turns with it, give "
                    "--via %s:%u --only NAME in place of --to",
                    host, port);
}
