/* Host names to addresses, hundreds at a time.
 *
 * libuv's own lookups run two at a time, so that a fleet's would queue for longer than any timeout,
 * and its threads do not survive a fork. Here each name gets a thread for as long as it takes.
 *
 * The search for a name outlives those who asked for it. Whoever asks again joins it, or takes the
 * answer that nobody was left to hear, so a name server that is slower than the timeout for
 * connecting costs some retries and not the sign. */
#ifndef BXC_LINK_RESOLVER_H
#define BXC_LINK_RESOLVER_H

#include "link/loop.h"

enum { BXC_RESOLVER_MAX_THREADS = 256 }; /* further names wait their turn */

/* One asker's wait for an address. Fill the first two and zero the rest. */
struct bxc_host_query {
    void (*answered)(void *context);
    void *context;

    int result;                       /* 0, or one of libuv's errors */
    union bxc_socket_address address; /* with no port; IPv4 where there is a choice */

    struct bxc_host_query *next, **from; /* among those who wait for the same name */
};

/* Null when memory runs out. Stopping waits for the searches that have begun, and answers nobody.
 * Free the resolver once the loop has closed its handles. */
struct bxc_resolver *bxc_resolver_new(uv_loop_t *loop);
void bxc_resolver_stop(struct bxc_resolver *resolver);
void bxc_resolver_free(struct bxc_resolver *resolver);

/* For a forked child, which has none of them. */
void bxc_resolver_forget_threads(struct bxc_resolver *resolver);

/* True if the query has its answer already, as for an IP address. Otherwise it is borrowed until
 * the loop calls `answered`, or until it is cancelled. */
bool bxc_host_query_start(struct bxc_resolver *resolver, const char *host,
                          struct bxc_host_query *query);

/* Does nothing to a query that is not waiting. */
void bxc_host_query_cancel(struct bxc_host_query *query);

#endif
