/* When to try a lost connection again, and whether a failure is worth telling. Start from {}. */
#ifndef BXC_FLEET_INPUT_RETRY_H
#define BXC_FLEET_INPUT_RETRY_H

#include "base/error.h"

enum {
    BXC_RETRY_FIRST_MS = 250,
    BXC_RETRY_MOST_MS = 5000,
    BXC_RETRY_PATIENCE_MS = 10000, /* for one attempt to connect */
};

struct bxc_retry {
    uint64_t delay_ms;
    bool up;
    uint64_t up_ms;
    uint64_t told[4]; /* hashes of the latest reasons given since it was last up */
};

void bxc_retry_succeed(struct bxc_retry *retry, uint64_t now_ms);

/* Gives how long to wait. That doubles each time, until a connection has lasted a while. */
uint64_t bxc_retry_fail(struct bxc_retry *retry, uint64_t now_ms);

/* False for a reason that was already given in this outage. Several are kept in mind, since a host
 * that is down may time out and be unreachable by turns. */
bool bxc_retry_is_news(struct bxc_retry *retry, const struct bxc_error *error);

#endif
