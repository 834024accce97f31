/* What a sign is meant to have and to show, as against what its card has acknowledged. The rules of
 * server.h hold here too. */
#ifndef BXC_SERVER_PREVIEW_H
#define BXC_SERVER_PREVIEW_H

#include "server/server.h"

/* Those that the source makes for this sign. */
struct bxc_files bxc_server_sign_files(const struct bxc_server_sign *sign);

/* The sign as it would look, switched on and with the source's files, if it were sent these values:
 * a JSON object as for bxc_feed_sink_take_json(). Nothing is set or sent. The warner hears of each
 * value that could not be used, or shown as it is. The lists and texts go in the arena. */
enum bxc_status bxc_server_sign_preview(const struct bxc_server_sign *sign, struct bxc_bytes json,
                                        struct bxc_warner warner, struct bxc_arena *arena,
                                        struct bxc_sign_screen *screen, struct bxc_error *error);

#endif
