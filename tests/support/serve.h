/* A running `bxc serve` for a test to talk to.
 *
 *     struct serve serve = serve_start("sign.led --fleet '%s'", sim.fleet);
 *     serve_await(&serve, "/api/signs", "signs.0.state", "online");
 *     assert_status(http_post(serve.port, "/api/values", "{\"free\": 7}"), 200);
 *     serve_stop(&serve);
 */
#ifndef BXC_TESTS_SERVE_H
#define BXC_TESTS_SERVE_H

#include "tests/support/http.h"

struct serve {
    struct process process;
    int port;
    const char *address;   /* HOST:PORT, for --via */
    const char *accepting; /* HOST:PORT for cards to dial, or null without --accept */
    const char *log;       /* the path of its log, for await_text() */
    const char *headers;   /* for http_request(): the token, if BXC_TOKEN was set at the start */
};

/* Starts one with these arguments and waits until it listens: on a free loopback port, unless they
 * have --listen. */
BXC_PRINTF(1) struct serve serve_start(const char *format, ...);

/* Asks for `path` until the reply has `expected` at `member`, which is as for json_at(), and
 * returns that reply's body. Fails after 30 seconds. */
const char *serve_await(const struct serve *serve, const char *path, const char *member,
                        const char *expected);

/* Stops it with SIGTERM, checks that it ended well, and returns its log. */
const char *serve_stop(struct serve *serve);

#endif
