#include "link/resolver.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "base/map.h"
#include "base/system.h"
#include "link/system.h"

enum { STACK_BYTES = 512 * 1024, UNHEARD_ANSWER_LIFE_MS = 30000 };

/* The search for one name. While it runs, its thread owns the answer; all else is the loop's. */
struct search {
    struct bxc_resolver *resolver;
    const char *host;
    enum { IDLE, QUEUED, RUNNING, UNHEARD } state;
    struct bxc_host_query *askers;
    struct search *next; /* in the queue, or among those that run */
    pthread_t thread;
    atomic_bool finished;

    int result;
    union bxc_socket_address address;
    uint64_t answered_ms;
};

struct bxc_resolver {
    uv_async_t alarm; /* rung by each thread as it ends */
    struct bxc_arena arena;
    struct bxc_map by_host;
    struct search *queue, **queue_end, *running;
    size_t running_count;
};

static uint64_t now_ms(void)
{
    return uv_hrtime() / 1000000;
}

static int error_of(int failure)
{
    switch (failure) {
    case EAI_AGAIN:
        return UV_EAI_AGAIN;
    case EAI_FAIL:
        return UV_EAI_FAIL;
    case EAI_MEMORY:
        return UV_ENOMEM;
    default:
        return bxc_lookup_other_error(failure);
    }
}

static void *run_search(void *context)
{
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM};
    struct search *search = context;
    struct addrinfo *found = nullptr;
    int failure = getaddrinfo(search->host, nullptr, &hints, &found);

    search->result = error_of(failure);
    if (failure == 0 && found != nullptr) {
        const struct addrinfo *chosen = found;

        /* The devices speak IPv4, so that is preferred where a name has both kinds of address. */
        while (chosen != nullptr && chosen->ai_family != AF_INET)
            chosen = chosen->ai_next;
        chosen = chosen != nullptr ? chosen : found;
        memcpy(&search->address, chosen->ai_addr,
               BXC_MIN(chosen->ai_addrlen, sizeof search->address));
        search->result = 0;
        freeaddrinfo(found);
    }
    search->answered_ms = now_ms();
    atomic_store(&search->finished, true);
    uv_async_send(&search->resolver->alarm);
    return nullptr;
}

/* Returns 0 or one of libuv's errors. */
static int start_thread(struct search *search)
{
    struct bxc_resolver *resolver = search->resolver;

    atomic_store(&search->finished, false);

    int failure = bxc_thread_start(&search->thread, STACK_BYTES, run_search, search);
    if (failure != 0)
        return failure == EAGAIN ? UV_EAGAIN : UV_ENOMEM;
    search->state = RUNNING;
    search->next = resolver->running;
    resolver->running = search;
    resolver->running_count++;
    return 0;
}

/* Each asker may cancel others, or ask again, and so start the next search for this name. */
static void answer(struct search *search, int result)
{
    const union bxc_socket_address address = search->address;
    struct bxc_host_query *askers = search->askers;

    search->result = result;
    search->state = askers != nullptr ? IDLE : UNHEARD;
    search->askers = nullptr;
    if (askers != nullptr)
        askers->from = &askers;
    while (askers != nullptr) {
        struct bxc_host_query *query = askers;

        bxc_host_query_cancel(query);
        query->result = result;
        query->address = address;
        query->answered(query->context);
    }
}

/* A name that nobody waits for any longer is passed over. */
static void start_queued(struct bxc_resolver *resolver)
{
    while (resolver->queue != nullptr && resolver->running_count < BXC_RESOLVER_MAX_THREADS) {
        struct search *search = resolver->queue;
        struct search *next = search->next;
        int result = search->askers != nullptr ? start_thread(search) : 0;

        if (result != 0 && resolver->running_count > 0)
            return; /* the system allows no more threads until one has ended */
        resolver->queue = next;
        if (next == nullptr)
            resolver->queue_end = &resolver->queue;
        if (result != 0)
            answer(search, result);
        else if (search->askers == nullptr)
            search->state = IDLE;
    }
}

static void on_alarm(uv_async_t *alarm)
{
    struct bxc_resolver *resolver = alarm->data;

    for (struct search **at = &resolver->running; *at != nullptr;) {
        struct search *search = *at;

        if (!atomic_load(&search->finished)) {
            at = &search->next;
            continue;
        }
        pthread_join(search->thread, nullptr);
        *at = search->next;
        resolver->running_count--;
        answer(search, search->result);
    }
    start_queued(resolver);
    if (resolver->running_count == 0)
        uv_unref((uv_handle_t *)alarm);
}

struct bxc_resolver *bxc_resolver_new(uv_loop_t *loop)
{
    struct bxc_resolver *resolver = calloc(1, sizeof *resolver);

    if (resolver == nullptr || uv_async_init(loop, &resolver->alarm, on_alarm) != 0) {
        free(resolver);
        return nullptr;
    }
    resolver->alarm.data = resolver;
    resolver->queue_end = &resolver->queue;
    uv_unref((uv_handle_t *)&resolver->alarm);
    return resolver;
}

void bxc_resolver_forget_threads(struct bxc_resolver *resolver)
{
    resolver->running = nullptr;
    resolver->running_count = 0;
}

void bxc_resolver_stop(struct bxc_resolver *resolver)
{
    for (struct search *search = resolver->running; search != nullptr; search = search->next)
        pthread_join(search->thread, nullptr);
    bxc_resolver_forget_threads(resolver);
}

void bxc_resolver_free(struct bxc_resolver *resolver)
{
    bxc_map_clear(&resolver->by_host);
    bxc_arena_clear(&resolver->arena);
    free(resolver);
}

/* Makes what it does not find, and gives null when memory runs out. */
static struct search *search_for(struct bxc_resolver *resolver, const char *host)
{
    struct search *search = bxc_map_get(&resolver->by_host, bxc_bytes_of(host));

    if (search != nullptr)
        return search;
    search = bxc_arena_alloc(&resolver->arena, 1, sizeof *search);
    host = bxc_arena_text(&resolver->arena, bxc_bytes_of(host));
    if (search == nullptr || host == nullptr ||
        !bxc_map_put(&resolver->by_host, bxc_bytes_of(host), search))
        return nullptr;
    search->resolver = resolver;
    search->host = host;
    return search;
}

bool bxc_host_query_start(struct bxc_resolver *resolver, const char *host,
                          struct bxc_host_query *query)
{
    if (uv_ip4_addr(host, 0, &query->address.v4) == 0)
        return true;

    struct search *search = search_for(resolver, host);
    if (search == nullptr) {
        query->result = UV_ENOMEM;
        return true;
    }
    if (search->state == UNHEARD && now_ms() - search->answered_ms < UNHEARD_ANSWER_LIFE_MS) {
        query->result = search->result;
        query->address = search->address;
        search->state = IDLE;
        return true;
    }
    query->next = search->askers;
    query->from = &search->askers;
    if (query->next != nullptr)
        query->next->from = &query->next;
    search->askers = query;
    if (search->state == IDLE || search->state == UNHEARD) {
        search->state = QUEUED;
        search->next = nullptr;
        *resolver->queue_end = search;
        resolver->queue_end = &search->next;

        /* The loop starts it, so that even a failure to do so is not reported from in here. */
        uv_ref((uv_handle_t *)&resolver->alarm);
        uv_async_send(&resolver->alarm);
    }
    return false;
}

void bxc_host_query_cancel(struct bxc_host_query *query)
{
    if (query->from == nullptr)
        return;
    *query->from = query->next;
    if (query->next != nullptr)
        query->next->from = query->from;
    query->from = nullptr;
}
