/* Where a device is: HOST[:PORT], or a serial device such as /dev/ttyUSB0, each with an optional
 * @BAUD. After a host, the rate is that of the line behind a serial server. A device that
 * makes the connection itself is dial-in:ID. */
#ifndef BXC_LINK_TARGET_H
#define BXC_LINK_TARGET_H

#include "base/buffer.h"

/* How long anything that talks to a device waits for an answer, and how often it asks again. */
enum {
    BXC_DEFAULT_TIMEOUT_MS = 2000,
    BXC_MAX_TIMEOUT_MS = 600000,
    BXC_DEFAULT_RETRIES = 6,
    BXC_MAX_RETRIES = 1000,
};

#define BXC_DIAL_IN_PREFIX "dial-in:"

enum { BXC_DIAL_IN_ID_BYTES = 12, BXC_DIAL_IN_PORT = 8118 };

enum bxc_target_kind { BXC_TARGET_TCP, BXC_TARGET_SERIAL, BXC_TARGET_DIAL_IN };

struct bxc_target {
    enum bxc_target_kind kind;
    char place[256]; /* a host in lower case, a path or an id */
    uint16_t port;
    uint32_t baud; /* 0 if not stated */
};

/* Fails with BXC_BAD_INPUT. An IPv6 address goes in brackets. */
enum bxc_status bxc_target_parse(const char *text, uint16_t default_port, struct bxc_target *target,
                                 struct bxc_error *error);

/* Fails with BXC_BAD_INPUT unless the text can be the id of a dial-in target. */
enum bxc_status bxc_target_check_id(const char *id, struct bxc_error *error);

/* "192.0.2.7:5005", "/dev/ttyUSB0" or "dial-in:GATE", without the rate. */
void bxc_put_target(struct bxc_buffer *out, const struct bxc_target *target);

/* The same text for targets that are one line, as a device and a link to it are. */
void bxc_put_target_key(struct bxc_buffer *out, const struct bxc_target *target);

/* How long that many bytes take at a rate, with start and stop bits; 0 if the rate is 0. */
uint64_t bxc_transmit_time_ms(uint64_t size_bytes, uint32_t baud);

#endif
