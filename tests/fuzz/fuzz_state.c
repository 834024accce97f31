/* A state file. Whatever is restored from one must be saved as a file that opens. */
#include <stdlib.h>

#include "fleet/report_json.h"
#include "server/state_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const struct bxc_state_time now = {1000, INT64_C(1800000000000)};
    struct bxc_edition_sign sign = {.live.name = "east"};
    struct bxc_edition edition = {.signs = &sign, .sign_count = 1};
    struct bxc_feed *feed = &edition.show.feed;
    struct bxc_buffer saved = {};
    struct bxc_arena arena = {};
    struct bxc_error error;

    bxc_fleet_add(&edition.deployment.fleet, "east", "dial-in:EAST", 1, 0, (struct bxc_variables){},
                  &error);
    bxc_feed_declare(feed, "free", &error);
    bxc_feed_declare(feed, "note", &error);
    if (bxc_state_restore(&edition, (struct bxc_bytes){data, size}, now, &error) !=
            BXC_STATE_FILE_READ &&
        feed->stamp != 0)
        abort();
    bxc_put_json(&saved, bxc_state_report(&edition, now, &arena));
    if (bxc_state_restore(&edition, bxc_buffer_bytes(&saved), now, &error) != BXC_STATE_FILE_READ)
        abort();
    bxc_arena_clear(&arena);
    bxc_buffer_clear(&saved);
    bxc_feed_own_clear(feed, &sign.live.own);
    bxc_feed_clear(feed);
    bxc_fleet_clear(&edition.deployment.fleet);
    return 0;
}
