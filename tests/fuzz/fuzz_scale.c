/* A weighing indicator's stream. The first byte picks the format, and 0xFF is a silence. Whatever
 * comes out as a weight must be a plain number. */
#include <stdlib.h>
#include <string.h>

#include "fleet/input/scale.h"

static void check(struct bxc_scale_news news)
{
    const char *weight = news.weighing.weight;
    const char *digits = weight + (weight[0] == '-');
    char *end;

    if (!news.weighed || weight[0] == '\0')
        return;

    double value = strtod(weight, &end);
    if (*end != '\0' || digits[strspn(digits, "0123456789.")] != '\0' || news.weighing.overload ||
        (value == 0 && digits != weight) || digits[0] == '.' || end[-1] == '.' ||
        (digits[0] == '0' && digits[1] != '.' && digits[1] != '\0'))
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct bxc_scale scale = {.format = size > 0 ? data[0] % (BXC_SCALE_LINE + 1) : 0};
    uint64_t now_ms = 0;

    for (size_t i = 1; i < size; i++) {
        now_ms += data[i] == 0xFF ? BXC_SCALE_BREAK_MS / 2 : 1;
        check(data[i] == 0xFF ? bxc_scale_wait(&scale, now_ms)
                              : bxc_scale_take(&scale, data[i], now_ms));
    }
    return 0;
}
