/* Who may come in: the rules, with no I/O.
 *
 * On loopback, the danger is a web page in the operator's browser. It can send a request to any
 * address, and can have its own name resolve to 127.0.0.1, but it cannot forge Host or Origin, nor
 * send JSON to another origin unasked. Beyond loopback the danger is anyone, and the token guards
 * against that. */
#ifndef BXC_SERVER_HTTP_ACCESS_H
#define BXC_SERVER_HTTP_ACCESS_H

#include <uv.h>

#include "base/error.h"

struct bxc_access {
    bool loopback;
    const char *host;  /* that it was told to listen on */
    const char *token; /* or null */
};

/* The rules for a server at `address`, which `host` resolved to. The strings are borrowed, and an
 * empty token is none. Fails with BXC_BAD_USAGE beyond loopback without a token, and for a token
 * that no client could send. */
enum bxc_status bxc_access_init(struct bxc_access *access, const struct sockaddr *address,
                                const char *host, const char *token, struct bxc_error *error);

/* What the rules look at. A header that is absent is null. */
struct bxc_access_request {
    const char *host, *origin, *authorization, *content_type;
    bool posts, has_body;
    bool public; /* its route needs no token */
};

/* 0 if the request may come in. Otherwise the status to refuse it with, and the reason in `error`,
 * which never quotes a token. */
unsigned bxc_access_refusal(const struct bxc_access *access,
                            const struct bxc_access_request *request, struct bxc_error *error);

#endif
