#include "link/target.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/disk.h"
#include "base/parse.h"
#include "link/serial.h"

/* A device's own name may hold an @, as those made from a device tree do. If the device is not
 * plugged in, the name is known by having more than digits there. */
static bool is_device_name(const char *path, const char *at)
{
    char before[sizeof((struct bxc_target *)nullptr)->place];

    snprintf(before, sizeof before, "%.*s", (int)(at - path), path);
    return bxc_disk_exists(path) ||
           (at[1 + strspn(at + 1, "0123456789")] != '\0' && !bxc_disk_exists(before));
}

/* Cuts "@BAUD" off the end of the place. */
static enum bxc_status split_baud(struct bxc_target *target, struct bxc_error *error)
{
    char *at = strrchr(target->place, '@');

    if (at == nullptr || strchr(at, '/') != nullptr ||
        (target->kind == BXC_TARGET_SERIAL && strchr(target->place, '/') != nullptr &&
         is_device_name(target->place, at)))
        return BXC_OK;
    *at = '\0';
    return bxc_serial_parse_baud(at + 1, &target->baud, error);
}

static bool is_windows_port(const char *place)
{
    return strncasecmp(place, "com", 3) == 0 && place[3] != '\0' &&
           place[3 + strspn(place + 3, "0123456789")] == '\0';
}

/* The resolver would read "192.0.2" or "192.0.2.010" as some other sign's address. */
static bool is_mistyped_ipv4(const char *host)
{
    size_t parts = 0;

    if (host[strspn(host, "0123456789.")] != '\0')
        return false;
    for (;; host++, parts++) {
        size_t digits = strcspn(host, ".");

        if (digits == 0 || digits > 3 || (digits > 1 && host[0] == '0') ||
            strtol(host, nullptr, 10) > 255)
            return true;
        host += digits;
        if (*host == '\0')
            return parts != 3;
    }
}

static enum bxc_status split_host(struct bxc_target *target, struct bxc_error *error)
{
    char *host = target->place;
    char *bracket = host[0] == '[' ? strchr(host, ']') : nullptr;
    char *colon = strchr(bracket != nullptr ? bracket : host, ':');
    int64_t port = target->port;

    if (colon != nullptr) {
        *colon = '\0';
        if (bxc_parse_number(colon + 1, 1, UINT16_MAX, &port, error) != BXC_OK)
            return bxc_error_prefix(error, "the port");
    }
    target->port = (uint16_t)port;
    if (bracket != nullptr && bracket[1] == '\0') {
        *bracket = '\0';
        memmove(host, host + 1, strlen(host));
    }
    for (char *c = host; *c != '\0'; c++)
        *c = (char)tolower((unsigned char)*c);
    if (is_windows_port(host))
        return BXC_FAIL(error, BXC_BAD_INPUT, "a serial port has a name such as %s here",
                        bxc_serial_example);
    if (host[0] == '\0' || host[0] == '-' ||
        host[strspn(host, "abcdefghijklmnopqrstuvwxyz0123456789.-_:%")] != '\0')
        return BXC_FAIL(error, BXC_BAD_INPUT, "expected HOST[:PORT] or %s[@BAUD]",
                        bxc_serial_example);
    if (is_mistyped_ipv4(host))
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "an IP address has four numbers from 0 to 255, with no leading zeros");
    return BXC_OK;
}

enum bxc_status bxc_target_check_id(const char *id, struct bxc_error *error)
{
    size_t length = strlen(id);
    bool valid =
        length > 0 && length <= BXC_DIAL_IN_ID_BYTES && id[0] != ' ' && id[length - 1] != ' ';

    for (size_t i = 0; i < length; i++)
        valid = valid && id[i] >= ' ' && id[i] <= '~' && id[i] != '@';
    if (!valid)
        return BXC_FAIL(error, BXC_BAD_INPUT,
                        "an id has 1 to %d ASCII characters, with no @ and no space at either end",
                        BXC_DIAL_IN_ID_BYTES);
    return BXC_OK;
}

static enum bxc_status parse_place(struct bxc_target *target, struct bxc_error *error)
{
    const size_t prefix_length = strlen(BXC_DIAL_IN_PREFIX);
    char *place = target->place;

    BXC_TRY(split_baud(target, error));
    if (strncasecmp(place, BXC_DIAL_IN_PREFIX, prefix_length) != 0)
        return target->kind == BXC_TARGET_TCP ? split_host(target, error) : BXC_OK;
    target->kind = BXC_TARGET_DIAL_IN;
    target->port = 0;
    memmove(place, place + prefix_length, strlen(place + prefix_length) + 1);
    return bxc_target_check_id(place, error);
}

enum bxc_status bxc_target_parse(const char *text, uint16_t default_port, struct bxc_target *target,
                                 struct bxc_error *error)
{
    bool serial = bxc_serial_is_named(text);
    size_t length = strlen(text);

    *target = (struct bxc_target){.kind = serial ? BXC_TARGET_SERIAL : BXC_TARGET_TCP};
    if (length >= sizeof target->place)
        return BXC_FAIL(error, BXC_BAD_INPUT, "a target has at most %zu bytes",
                        sizeof target->place - 1);
    memcpy(target->place, text, length);
    target->port = serial ? 0 : default_port;
    if (parse_place(target, error) != BXC_OK)
        return bxc_error_prefix(error, "target '%s'", text);
    return BXC_OK;
}

void bxc_put_target(struct bxc_buffer *out, const struct bxc_target *target)
{
    if (target->kind == BXC_TARGET_SERIAL)
        bxc_put_text(out, target->place);
    else if (target->kind == BXC_TARGET_DIAL_IN)
        bxc_put_format(out, BXC_DIAL_IN_PREFIX "%s", target->place);
    else if (strchr(target->place, ':') != nullptr)
        bxc_put_format(out, "[%s]:%u", target->place, target->port);
    else
        bxc_put_format(out, "%s:%u", target->place, target->port);
}

void bxc_put_target_key(struct bxc_buffer *out, const struct bxc_target *target)
{
    if (target->kind == BXC_TARGET_SERIAL)
        bxc_put_serial_device(out, target->place);
    else if (target->kind == BXC_TARGET_TCP && strcmp(target->place, "localhost") == 0)
        bxc_put_format(out, "127.0.0.1:%u", target->port);
    else
        bxc_put_target(out, target);
}

uint64_t bxc_transmit_time_ms(uint64_t size_bytes, uint32_t baud)
{
    return baud == 0 ? 0 : (size_bytes * 10 * 1000 + baud - 1) / baud;
}
