#include "fleet/input/retry.h"

#include <string.h>

void bxc_retry_succeed(struct bxc_retry *retry, uint64_t now_ms)
{
    *retry = (struct bxc_retry){retry->delay_ms, .up = true, .up_ms = now_ms};
}

uint64_t bxc_retry_fail(struct bxc_retry *retry, uint64_t now_ms)
{
    if (retry->delay_ms == 0 || (retry->up && now_ms - retry->up_ms >= BXC_RETRY_MOST_MS))
        retry->delay_ms = BXC_RETRY_FIRST_MS;
    else
        retry->delay_ms = BXC_MIN(2 * retry->delay_ms, BXC_RETRY_MOST_MS);
    retry->up = false;
    return retry->delay_ms;
}

bool bxc_retry_is_news(struct bxc_retry *retry, const struct bxc_error *error)
{
    uint64_t hash = bxc_bytes_hash(bxc_bytes_of(error->message));

    for (size_t i = 0; i < BXC_COUNT(retry->told); i++) {
        if (retry->told[i] == hash)
            return false;
    }
    memmove(retry->told + 1, retry->told, sizeof retry->told - sizeof *retry->told);
    retry->told[0] = hash;
    return true;
}
